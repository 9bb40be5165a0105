//! Takes any bytes through everything that reads or writes a song. The targets in `fuzz/` call this.

use crate::export::{Format, PageSetup, PaperSize, midi};
use crate::fingering::{Fretted, Tab};
use crate::import::{self, Options};
use crate::layout::{Aids, View};
use crate::notation::{Notation, Tidying, rewrite};
use crate::page::Point;
use crate::page::paint::{Canvas, pdf, svg};
use crate::playback::{Practice, Renderer};
use crate::score::Score;
use crate::song::Book;
use crate::source::{self, Span};
use crate::timeline::Performance;
use crate::written::ChordOptions;

/// Longer songs only make a run slow; the limits have tests of their own.
const MOST_EXPORTED: usize = 2000;

/// Panics if anything does, or if a span does not fit the text.
pub fn exercise(notation: &str, bytes: &[u8]) {
    let notation = Notation::named(notation).expect("a notation's name");
    let Ok(decoded) = source::read(bytes) else {
        return;
    };
    assert_eq!(
        source::encode(&decoded.text, &decoded.encoding).as_deref(),
        Some(bytes)
    );
    let book = Book::new(notation, &decoded.text);
    for (index, tune) in book.tunes.iter().enumerate().take(3) {
        let (song, text) = (
            book.compile(index, &Performance::FULL),
            &book.text[tune.range()],
        );
        let marked = song.diagnostics.iter().flat_map(|found| {
            [
                found.span,
                found.fix.as_ref().map_or(found.span, |fix| fix.span),
            ]
        });
        for span in marked.chain(song.timeline.notes.iter().map(|note| note.span)) {
            assert!(
                text.get(span.range()).is_some(),
                "{span:?} is not in the text"
            );
        }
        if song.timeline.notes.len().max(song.timeline.bars.len()) > MOST_EXPORTED
            || song.timeline.seconds() > 3600.0
        {
            continue;
        }
        midly::Smf::parse(&midi::write(&song.timeline).0).expect("a readable MIDI file");
        for format in Format::ALL {
            format.text(&song.score);
        }
        print(&song.score, text);
        // Sound is slow to make, so only some inputs are heard, and only as they begin.
        if bytes.len().is_multiple_of(8) {
            let mut renderer =
                Renderer::new(song.timeline.clone(), &Practice::default(), None, 8000);
            assert!(
                renderer
                    .next_block()
                    .into_iter()
                    .flatten()
                    .flatten()
                    .all(|sample| sample.abs() <= 1.0)
            );
        }
        edit(notation, text);
    }
}

/// The text's length picks the paper and the painter, so that each input stays quick.
fn print(score: &Score, text: &str) {
    let setup = PageSetup {
        paper: PaperSize::ALL[text.len() % PaperSize::ALL.len()],
        landscape: text.len().is_multiple_of(5),
        scale: [1.0, 4.0, 0.25, 1.0][text.len() % 4],
        view: View::CHOICES[text.len() / 3 % View::CHOICES.len()].0,
        aids: Aids {
            tab: Tab::ALL.get(text.len() % 7).copied(),
            chords: ChordOptions {
                two_columns: text.len().is_multiple_of(2),
                diagrams: Fretted::STRUMMED.get(text.len() % 11).copied(),
                nashville: text.len().is_multiple_of(13),
            },
        },
        ..PageSetup::default()
    };
    let pages = setup.pages(score, &setup.written(score).expect("all voices are chosen"));
    for item in pages.iter().flat_map(|page| page.items()) {
        let bounds = item.bounds();
        assert!(
            text.get(item.span.range()).is_some(),
            "{item:?} is not in the text"
        );
        let sides = [bounds.left, bounds.top, bounds.right, bounds.bottom];
        assert!(
            bounds.is_nothing() || sides.into_iter().all(f32::is_finite),
            "{item:?} is nowhere"
        );
    }
    match text.len() % 7 {
        0 => drop(pdf::write(&pages, &score.title).expect("fonts that can be embedded")),
        1 => drop(svg::write(&pages[0], &score.title)),
        2 => {
            let mut canvas = Canvas::new(300, 200);
            canvas.page(&pages[0], Point::ZERO, 1.0, [0, 0, 0, u8::MAX]);
            canvas.finish();
        }
        _ => {}
    }
}

/// The same for the importers, whose text must open as one tune.
pub fn exercise_import(bytes: &[u8]) {
    let grid = bytes.len().is_multiple_of(4).then_some(16);
    if let Ok(imported) = import::read(bytes, "", Options { grid }) {
        assert_eq!(Book::new(Notation::Abc, &imported.abc).tunes.len(), 1);
    }
}

/// What the editor does with half-typed text.
fn edit(notation: Notation, text: &str) {
    let middle = text.floor_char_boundary(text.len() / 2);
    let before = &text[source::line_start(text, middle)..middle];
    notation.highlight(before);
    assert!(before.is_char_boundary(before.len() - notation.completions(before).replaces));
    let range = Span::new(middle * (text.len() % 2), text.len());
    if let Ok(replacements) = notation.transpose(
        &Default::default(),
        text,
        range,
        text.len() as i32 % 25 - 12,
    ) {
        rewrite::apply(text, &replacements);
    }
    notation.note_text(&Default::default(), text, middle, 61);
    if notation == Notation::Abc {
        let ways = [
            Tidying::Align,
            Tidying::BarsALine(2),
            Tidying::Unit(4),
            Tidying::Halve,
        ];
        ways[text.len() % ways.len()].applied(&Default::default(), text, None);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each of these files is cut down from one that made a fuzz target fail or stall.
    #[test]
    fn past_findings_stay_mended() {
        let findings = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/findings");
        for file in std::fs::read_dir(findings).unwrap() {
            let path = file.unwrap().path();
            let bytes = std::fs::read(&path).unwrap();
            match Notation::of_extension(&path) {
                Some(notation) => exercise(notation.name(), &bytes),
                None => exercise_import(&bytes),
            }
        }
    }
}
