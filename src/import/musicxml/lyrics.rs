//! Syllables, and the verses that they belong to.

use super::header::one_line;
use super::part::{Note, Sung};
use super::xml::Element;
use crate::import::losses::Losses;
use crate::score::{Measure, Syllable};
use crate::source::limits;

const MOST_VERSES: usize = 32;

pub fn read(note: &Element, sung: &mut Vec<Sung>, losses: &mut Losses) {
    let earlier = sung.len();
    for lyric in note.all("lyric") {
        let words: Vec<_> = lyric.all("text").map(Element::text).take(8).collect();
        let mut text = one_line(&words.join(" "));
        text.truncate(text.floor_char_boundary(limits::SYLLABLE_BYTES));
        let name = lyric.attribute("number").unwrap_or("1".into());
        let digits = name
            .rsplit(|c: char| !c.is_ascii_digit())
            .find(|it| !it.is_empty());
        let number = digits.and_then(|it| it.parse().ok()).unwrap_or(1);
        let mut verse = (number, name.chars().take(32).collect::<String>());
        if text.is_empty() {
            continue;
        } else if sung.len() == MOST_VERSES {
            return losses.left_out("Syllables of verses past the 32nd");
        }
        let syllabic = lyric.all("syllabic").last().map(Element::text);
        let hyphen = matches!(syllabic, Some("begin" | "middle"));
        // A grace note has had a syllable of this verse.
        if let Some(first) = sung[..earlier].iter_mut().find(|it| it.verse == verse) {
            let first = &mut first.syllable;
            if first.text != text && first.text.len() < limits::SYLLABLE_BYTES {
                first.text += if first.hyphen { "" } else { " " };
                (first.text, first.hyphen) = (format!("{}{text}", first.text), hyphen);
            }
            continue;
        }
        while sung.iter().any(|it| it.verse == verse) {
            verse.1.push('+');
        }
        sung.push(Sung {
            verse,
            syllable: Syllable {
                text,
                hyphen,
                ..Syllable::default()
            },
            is_held: hyphen
                || lyric
                    .child("extend")
                    .is_some_and(|it| !it.is("type", "stop")),
        });
    }
}

/// Numbers the verses of a part, and puts each syllable on its note.
pub fn give(notes: &mut [Note], losses: &mut Losses) {
    let mut verses: Vec<_> = (notes.iter().flat_map(|note| &note.sung))
        .map(|it| it.verse.clone())
        .collect();
    verses.sort();
    verses.dedup();
    verses.truncate(MOST_VERSES);
    // For each voice, a bit for each verse whose syllable is being held.
    let mut held = std::collections::BTreeMap::<u16, u32>::new();
    for note in notes.iter_mut().filter(|_| !verses.is_empty()) {
        let held = held.entry(note.voice).or_default();
        let is_rest = note.event.tones().is_empty();
        let mut begun = 0;
        for sung in std::mem::take(&mut note.sung) {
            let Some(verse) = verses.binary_search(&sung.verse).ok().filter(|_| !is_rest) else {
                losses.left_out("Syllables that have no note");
                continue;
            };
            let own = &mut note.event.marks_mut().verses;
            own.resize(own.len().max(verse + 1), None);
            own[verse] = Some(sung.syllable);
            *held &= !(1 << verse);
            begun |= u32::from(sung.is_held) << verse;
        }
        if is_rest {
            *held = 0;
        } else if *held != 0 {
            note.event.marks_mut().held_verses = *held;
        }
        *held |= begun;
    }
}

/// A note with only a first verse sings that on every pass, which is wrong where its neighbours have more.
pub fn level(measure: &mut Measure) {
    let counts = measure.events.iter().map(|it| it.marks().verses.len());
    let count = counts.max().unwrap_or_default();
    for event in &mut measure.events {
        if !event.marks().verses.is_empty() {
            event.marks_mut().verses.resize(count, None);
        }
    }
}
