//! The `w:` lines under a line of music.

use super::spelling::escaped;
use crate::score::{Event, Syllable};

const SIGNS: &str = "-_*|~\u{2010}\u{2011}\u{2012}\u{2013}\u{2015}−";

pub fn verse_count<'a>(events: impl IntoIterator<Item = &'a Event>) -> usize {
    events
        .into_iter()
        .map(|it| it.marks().verses.len())
        .max()
        .unwrap_or(0)
}

/// Unless the song `marks_melismas` itself, a syllable is held until the next one or a rest.
pub fn lines(events: &[&Event], marks_melismas: bool) -> String {
    let verses = 0..verse_count(events.iter().copied());
    let lines: Vec<_> = verses
        .map(|verse| line(events, verse, marks_melismas))
        .collect();
    if lines.iter().all(|line| line == "*") {
        return String::new();
    }
    lines.iter().map(|line| format!("w: {line}\n")).collect()
}

fn line(events: &[&Event], verse: usize, marks_melismas: bool) -> String {
    let mut text = String::new();
    let (mut in_word, mut is_sung) = (false, false);
    for event in events {
        let is_marked = event
            .marks()
            .held_verses
            .checked_shr(verse as u32)
            .is_some_and(|bits| bits & 1 == 1);
        if event.tones().is_empty() {
            is_sung &= in_word;
        } else if let Some(syllable) = syllable(event, verse) {
            text += if in_word { "" } else { " " };
            text += &escaped(&syllable.text, SIGNS).replace(char::is_whitespace, "~");
            text += if syllable.hyphen { "-" } else { "" };
            (in_word, is_sung) = (syllable.hyphen, true);
        } else if is_marked || (is_sung && !marks_melismas) {
            text += if in_word {
                "-"
            } else if text.ends_with('*') {
                " _"
            } else {
                "_"
            };
        } else {
            text += " *";
            in_word = false;
        }
    }
    match text.trim_end_matches([' ', '*']).trim_start() {
        "" => "*".into(),
        text => text.into(),
    }
}

/// A note with fewer verses than its line sings its first one again.
fn syllable(event: &Event, verse: usize) -> Option<&Syllable> {
    let verses = &event.marks().verses;
    (verses.get(verse).or(verses.first())?.as_ref()).filter(|it| !it.text.is_empty())
}
