//! Each snippet in `tests/engraving` must look like the picture beside it.

use std::io::Cursor;
use std::path::Path;
use std::{env, fs};

use crate::fingering::{Fretted, Tab};
use crate::layout::style::Style;
use crate::layout::{Aids, View, strip};
use crate::notation::Notation;
use crate::page::paint::png as paint;
use crate::score::Dialect;
use crate::song::Book;
use crate::timeline::Performance;
use crate::written::Choice;

const RENEW: &str = "PLAINSONG_RENEW_PICTURES";
const WIDTH: f32 = 90.0;
/// Points to a staff space: ten pixels.
const SPACE: f32 = 3.1;
/// Processors round edges differently. A moved dot changes more pixels than this, and by more.
const MOST_CHANGED_PIXELS: usize = 4;
const SAME_GREY: u8 = 48;

fn greys(file: &[u8]) -> (u32, Vec<u8>) {
    let mut reader = png::Decoder::new(Cursor::new(file)).read_info().unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    (reader.next_frame(&mut pixels).unwrap().width, pixels)
}

fn look_alike(one: &[u8], other: &[u8]) -> bool {
    let ((width, one), (other_width, other)) = (greys(one), greys(other));
    let changed = one
        .iter()
        .zip(&other)
        .filter(|(a, b)| a.abs_diff(**b) > SAME_GREY);
    (width, one.len()) == (other_width, other.len()) && changed.count() <= MOST_CHANGED_PIXELS
}

/// The file's name gives the notation, the view and the aids.
fn picture(text: &str, file: &Path) -> Vec<u8> {
    let book = Book::new(Notation::of_extension(file).unwrap(), text);
    let score = book.compile(0, &Performance::AS_WRITTEN).score;
    let name = file.file_stem().unwrap().to_string_lossy();
    let view = Dialect::named(&name).map_or(View::Natural, |it| View::Numbered(Some(it)));
    let mut aids = Aids {
        tab: Tab::ALL.into_iter().find(|tab| tab.name() == name),
        ..Aids::default()
    };
    aids.chords.diagrams = (name == "song-sheet").then_some(Fretted::Guitar);
    let written = view.write(&score, &Choice::default(), aids);
    let flow = view.lay_out(&score, &written, &Style::endless(WIDTH));
    paint::write(&strip(&flow, SPACE), "").unwrap()
}

#[test]
fn snippets_look_like_their_pictures() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/engraving");
    let files = fs::read_dir(folder)
        .unwrap()
        .map(|file| file.unwrap().path());
    let snippets: Vec<_> = files
        .filter(|path| path.extension().is_some_and(|it| it != "png" && it != "md"))
        .collect();
    assert!(!snippets.is_empty());
    let mut changed = Vec::new();
    for snippet in snippets {
        let new = picture(&fs::read_to_string(&snippet).unwrap(), &snippet);
        let path = snippet.with_extension("png");
        if fs::read(&path).is_ok_and(|old| look_alike(&old, &new)) {
            continue;
        }
        match env::var_os(RENEW) {
            Some(_) => fs::write(path, new).unwrap(),
            None => changed.push(path),
        }
    }
    assert!(
        changed.is_empty(),
        "{changed:#?} changed. Run again with {RENEW}=1, and look at the new pictures"
    );
}

#[test]
fn one_staccato_dot_is_a_difference() {
    let [plain, dotted] =
        ["X:1\nK:C\ndd|", "X:1\nK:C\nd.d|"].map(|abc| picture(abc, Path::new("a.abc")));
    assert!(look_alike(&plain, &plain) && !look_alike(&plain, &dotted));
}
