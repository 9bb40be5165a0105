//! A hymn has its words once, under the top voice. The part of another singer needs them too.

use super::names::{may_be_sung, sings};
use crate::score::{Event, Frac, Instrument, Measure, Score, Syllable, Voice};

/// Gives words to the first singer among `chosen`, if none of them has any.
pub fn lend(score: &mut Score, chosen: &[usize]) {
    let voices = &mut score.voices;
    let is_singer = |voice: &Voice| {
        may_be_sung(voice) && voice.instrument != Instrument::Drums && !voice.spells_chords
    };
    if !chosen.iter().any(|&voice| sings(&voices[voice]))
        && let Some(&borrower) = chosen.iter().find(|&&voice| is_singer(&voices[voice]))
        && let Some(lender) = (0..borrower)
            .rev()
            .chain(borrower..voices.len())
            .find(|&it| sings(&voices[it]))
        && let Ok([lender, borrower]) = voices.get_disjoint_mut([lender, borrower])
    {
        copy_words(lender, borrower);
    }
}

/// Each syllable goes to the note that starts with it, or else during it, or else sounds on through it.
fn copy_words(lender: &Voice, borrower: &mut Voice) {
    let mut notes = Vec::new();
    let mut tied = false;
    for (start, measure) in starts(&borrower.measures)
        .into_iter()
        .zip(&mut borrower.measures)
    {
        for event in measure.events.iter_mut().filter(|it| it.layer == 0) {
            let is_tied_to = std::mem::replace(&mut tied, event.tones().iter().any(|it| it.tied));
            let time = start + event.offset..start + event.offset + event.length;
            match notes.last_mut() {
                _ if event.tones().is_empty() => {}
                Some((std::ops::Range { end, .. }, _)) if is_tied_to => *end = time.end,
                _ => notes.push((time, event)),
            }
        }
    }
    for (start, measure) in starts(&lender.measures).into_iter().zip(&lender.measures) {
        for sung in measure.events.iter().filter(|it| it.layer == 0) {
            let start = start + sung.offset;
            let next = notes.partition_point(|(time, _)| time.start < start);
            let is_own =
                (notes.get(next)).is_some_and(|(time, _)| time.start < start + sung.length);
            let held = next.checked_sub(1).filter(|&it| notes[it].0.end > start);
            if let Some(note) = is_own.then_some(next).or(held) {
                add_syllables(sung, notes[note].1);
            }
        }
    }
}

fn starts(measures: &[Measure]) -> Vec<Frac> {
    let mut end = Frac::ZERO;
    let start = |measure: &Measure| {
        end += measure.length;
        end - measure.length
    };
    measures.iter().map(start).collect()
}

/// Two syllables on one note are joined, so that no word is lost.
fn add_syllables(sung: &Event, note: &mut Event) {
    let lent = &sung.marks().verses;
    if lent.is_empty() {
        return;
    }
    let verses = &mut note.marks_mut().verses;
    verses.resize(verses.len().max(lent.len()), None);
    for (own, lent) in verses.iter_mut().zip(lent) {
        match (own, lent) {
            (_, None) => {}
            (Some(Syllable { text, hyphen, .. }), Some(lent)) => {
                text.extend((!*hyphen).then_some(' '));
                text.push_str(&lent.text);
                *hyphen = lent.hyphen;
            }
            (own, lent) => own.clone_from(lent),
        }
    }
}
