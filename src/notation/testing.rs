//! Lets a test of any notation be one line of data.

use super::table::Notation;
use crate::score::Frac;
use crate::song::{Book, Song};
use crate::timeline::{Performance, Timeline};

pub fn compile(notation: Notation, text: &str, performance: &Performance) -> Song {
    Book::new(notation, text).compile(0, performance)
}

/// Like `C4 D4:1/2 @2 E4`: a length unless it is a quarter, and a start unless the note before ends there.
/// Pitches are named as in C major, whatever their spelling.
pub fn notes(timeline: &Timeline) -> String {
    let mut now = Frac::ZERO;
    let mut words = Vec::new();
    for note in &timeline.notes {
        let start = if note.start == now {
            String::new()
        } else {
            format!("@{} ", note.start)
        };
        let length = if note.length == Frac::ONE {
            String::new()
        } else {
            format!(":{}", note.length)
        };
        words.push(format!(
            "{start}{}{length}",
            crate::score::Key::default().spell(note.pitch.into())
        ));
        now = note.end();
    }
    words.join(" ")
}

/// Like `error stray "?"; hint tie "C-D"`: each with the text that it marks.
pub fn problems(song: &Song, text: &str) -> String {
    let problems = song.diagnostics.iter().map(|d| {
        format!(
            "{} {} \"{}\"",
            d.severity.name(),
            d.code,
            &text[d.span.range()]
        )
    });
    problems.collect::<Vec<_>>().join("; ")
}

/// Each case is what follows `header`, its [`notes`] as written, and its [`problems`].
#[track_caller]
pub fn check(notation: Notation, header: &str, cases: &[(&str, &str, &str)]) {
    let fault = |&(music, wanted_notes, wanted_problems): &(&str, &str, &str)| {
        let text = format!("{header}{music}");
        let song = compile(notation, &text, &Performance::AS_WRITTEN);
        let found = (notes(&song.timeline), problems(&song, &text));
        (found != (wanted_notes.into(), wanted_problems.into()))
            .then(|| format!("{music:?} gives {found:?}"))
    };
    let faults: Vec<_> = cases.iter().filter_map(fault).collect();
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}
