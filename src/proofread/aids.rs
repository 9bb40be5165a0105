//! Chord sheets and fingerings keep inside the margins and clear of each other, whatever the song.

use std::fs;
use std::path::Path;

use super::ink;
use crate::export::{Format, PageSetup, PaperSize};
use crate::fingering::{Fretted, Tab};
use crate::layout::{Aids, View};
use crate::notation::Notation;
use crate::page::Rect;
use crate::song::Book;
use crate::timeline::Performance;
use crate::written::ChordOptions;

fn setups() -> Vec<PageSetup> {
    let on = |paper| PageSetup {
        paper,
        ..PageSetup::default()
    };
    let full = ChordOptions {
        two_columns: true,
        diagrams: Some(Fretted::Guitar),
        nashville: true,
    };
    let sheets = [
        (PaperSize::A4, ChordOptions::default()),
        (PaperSize::A5, full),
    ];
    let sheets = sheets.map(|(paper, chords)| PageSetup {
        view: View::Chords,
        aids: Aids { tab: None, chords },
        ..on(paper)
    });
    let tabs = [Tab::Whistle, Tab::Frets(Fretted::Guitar), Tab::Names].map(|tab| PageSetup {
        view: View::Staff,
        aids: Aids {
            tab: Some(tab),
            ..Aids::default()
        },
        ..on(PaperSize::A4)
    });
    sheets.into_iter().chain(tabs).collect()
}

#[track_caller]
fn check(notation: Notation, text: &str, setups: &[PageSetup]) {
    let score = Book::new(notation, text)
        .compile(0, &Performance::AS_WRITTEN)
        .score;
    for setup in setups {
        let sheet = setup.sheet();
        let frame = Rect::new(0.0, 0.0, sheet.width, sheet.height).grown(-sheet.margin);
        for page in setup.lay_out(&score, Format::Pdf).unwrap().0 {
            let mut faults = ink::outside(&page, frame);
            faults.extend(ink::overprints(&page));
            faults.retain(|it| it.kind != super::fault::Kind::Crossing);
            assert!(faults.is_empty(), "{text:.120}\n{setup:?}\n{faults:.3?}");
        }
    }
}

#[test]
fn bundled_songs_are_clean() {
    let folders = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("songs")).unwrap();
    for file in folders.flat_map(|it| fs::read_dir(it.unwrap().path()).unwrap()) {
        let path = file.unwrap().path();
        let notation = Notation::of_extension(&path).unwrap();
        check(notation, &fs::read_to_string(&path).unwrap(), &setups());
    }
}

#[test]
fn absurd_sheets_are_clean() {
    let sheet = Notation::of_extension(Path::new("song.cho")).unwrap();
    let songs = [
        format!("[C]{}[G]x", "long".repeat(90)),
        "[C#m7b5]a[Bbmaj7/F]".repeat(40),
        format!("[*{}]word [C]{}", "slow ".repeat(60), " ".repeat(300)),
        format!("| {} | C |", "F#m7b5 ".repeat(32)),
        format!(
            "{{sot}}\n{}{{eot}}",
            format!("e|{}|\n", "-12h14-".repeat(50)).repeat(6)
        ),
        "[G]la\n".repeat(150),
        "[Am]שָׁלוֹם [E7]עולם\n[C]茉莉[G]花".into(),
    ];
    for song in songs {
        check(sheet, &song, &setups()[..2]);
    }
}

#[test]
fn every_stage_of_typing_a_chart_is_clean() {
    let chart = "Key: Bb\nA: x2\n|: Bb . . F7 | % |1. <3:4> Eb :|2. N.C. ||\n@1; (|_| |C|) % &1;";
    for name in ["song.cho", "song.chords"] {
        let notation = Notation::of_extension(Path::new(name)).unwrap();
        for end in 0..=chart.len() {
            check(notation, &chart[..end], &setups()[..1]);
        }
    }
}
