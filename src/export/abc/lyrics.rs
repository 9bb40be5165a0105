//! The `w:` lines under a line of music.

use super::spelling::escaped;
use crate::score::{Event, Measure, Syllable};

const SIGNS: &str = "-_*|~\u{2010}\u{2011}\u{2012}\u{2013}\u{2015}−";

pub fn verse_count(measure: &Measure) -> usize {
    (measure
        .events
        .iter()
        .map(|it| it.marks().verses.len())
        .max())
    .unwrap_or(0)
}

pub fn lines(measures: &[Measure]) -> String {
    let count = measures.iter().map(verse_count).max().unwrap_or(0);
    let lines: Vec<_> = (0..count).map(|verse| line(measures, verse)).collect();
    if lines.iter().all(|line| line == "*") {
        return String::new();
    }
    lines.iter().map(|line| format!("w: {line}\n")).collect()
}

fn line(measures: &[Measure], verse: usize) -> String {
    let events = measures
        .iter()
        .flat_map(|it| &it.events)
        .filter(|it| it.layer == 0);
    let mut text = String::new();
    let mut sung: Option<&Syllable> = None;
    for event in events {
        let in_word = sung.is_some_and(|it| it.hyphen);
        if event.tones().is_empty() {
            sung.take_if(|_| !in_word);
        } else if let Some(syllable) = syllable(event, verse) {
            text += if in_word { "" } else { " " };
            text += &escaped(&syllable.text, SIGNS).replace(char::is_whitespace, "~");
            text += if syllable.hyphen { "-" } else { "" };
            sung = Some(syllable);
        } else {
            text += match sung {
                Some(_) if in_word => "-",
                Some(_) => "_",
                None => " *",
            };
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
