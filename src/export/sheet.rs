//! A chart or song sheet made ready for the staff, where a chord symbol must name the notes under it.

use crate::score::{Direction, Event, Score, SheetLine, SheetMark, Syllable};
use std::borrow::Cow;

/// Also gives a sentence for each thing that only the sheet has.
pub fn for_staff(score: &Score) -> (Cow<'_, Score>, Vec<String>) {
    let Some(sheet) = &score.sheet else {
        return (Cow::Borrowed(score), Vec::new());
    };
    let (mut staff, interval) = (score.clone(), sheet.shapes.interval(sheet.capo.into()));
    for measure in staff.voices.iter_mut().flat_map(|it| &mut it.measures) {
        for placed in &mut measure.directions {
            if let Direction::Chord(Some(chord)) = &mut placed.what {
                *chord = chord.transposed(interval);
            }
        }
        measure.events.iter_mut().for_each(join_passing_words);
    }
    let has =
        |is_it: fn(&SheetLine) -> bool| sheet.passages.iter().flat_map(|it| &it.lines).any(is_it);
    let mut events = staff
        .voices
        .iter()
        .flat_map(|it| &it.measures)
        .flat_map(|it| &it.events);
    let sings_in_silence = events.any(|it| it.tones().is_empty() && !it.marks().verses.is_empty());
    let losses = [
        (
            sings_in_silence,
            "Words that are sung with no chord are left out.",
        ),
        (
            sheet.capo > 0,
            "The capo is left out: the chords are written as they sound.",
        ),
        (has(is_remark), "Comments and remarks are left out."),
        (
            has(|it| matches!(it, SheetLine::Text(_))),
            "Lines of text that are not sung to chords are left out.",
        ),
        (
            has(|it| matches!(it, SheetLine::Fixed(_))),
            "Tablature and chord diagrams are left out.",
        ),
    ];
    let losses = losses.into_iter().filter(|it| it.0).map(|it| it.1.into());
    (Cow::Owned(staff), losses.collect())
}

fn is_remark(line: &SheetLine) -> bool {
    let is_words = |(mark, _): &_| matches!(mark, SheetMark::Remark(text) if text.contains(|c: char| c.is_alphabetic() && c != 'x'));
    match line {
        SheetLine::Comment(_) => true,
        SheetLine::Sung(pieces) => pieces
            .iter()
            .filter_map(|it| it.above.as_ref())
            .any(is_words),
        SheetLine::Bars(row) => row.before.is_some() || row.after.is_some(),
        _ => false,
    }
}

/// A staff has one syllable for a note.
fn join_passing_words(event: &mut Event) {
    if event.marks().passing_words.is_empty() {
        return;
    }
    let marks = event.marks_mut();
    let (before, after): (Vec<_>, Vec<_>) = marks
        .passing_words
        .drain(..)
        .partition(|it| it.offset.is_zero());
    let own = marks.verses.pop().flatten();
    let [before, after] = [before, after].map(|words| words.into_iter().map(|it| it.what));
    let join = |first: Syllable, next: Syllable| Syllable {
        text: first.text + if first.hyphen { "" } else { " " } + &next.text,
        hyphen: next.hyphen,
        ..first
    };
    marks.verses = vec![before.chain(own).chain(after).reduce(join)];
}
