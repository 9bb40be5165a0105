//! MusicXML 4, part by part.

mod attributes;
mod credits;
mod direction;
mod form;
mod harmony;
mod instruments;
mod marks;
mod measure;
mod note;
mod part;
mod prepare;
#[cfg(test)]
mod tests;
mod xml;

use crate::score::{Score, gcd};
use crate::written::{Staff, Written};
use part::Part;
use prepare::{Losses, NO_ACCOMPANIMENT};
use xml::Xml;

const DOCTYPE: &str = r#"score-partwise PUBLIC "-//Recordare//DTD MusicXML 4.0 Partwise//EN" "http://www.musicxml.org/dtds/partwise.dtd""#;

/// Readers keep durations in 32 bits.
const MOST_DIVISIONS: i64 = 1 << 17;

/// The document, and sentences that say what it could not hold.
pub fn write(score: &Score) -> (String, Vec<String>) {
    let mut losses = Losses::from_iter(score.style.map(|_| NO_ACCOMPANIMENT));
    let written = prepare::written(score, &mut losses);
    let divisions = divisions(&written).unwrap_or(MOST_DIVISIONS);
    let parts: Vec<&[Staff]> = written
        .staves
        .chunk_by(|a, b| a.parts[0].voice == b.parts[0].voice)
        .collect();
    let mut xml = Xml::new(DOCTYPE);
    xml.open("score-partwise", &[("version", "4.0")]);
    credits::write(&mut xml, score, &written);
    let channels = instruments::part_list(&mut xml, score, &written, &parts);
    for (index, staves) in parts.into_iter().enumerate() {
        let players = instruments::Players::of(score, staves);
        Part {
            xml: &mut xml,
            losses: &mut losses,
            score,
            written: &written,
            staves,
            index,
            divisions,
            channels: &channels,
            players,
            at: 0,
            manner: None,
        }
        .write();
    }
    xml.close("score-partwise");
    losses.extend(
        xml.cleaned
            .then_some("Control characters in the text are replaced with \u{fffd}"),
    );
    let losses = written
        .losses
        .into_iter()
        .chain(losses.into_iter().map(String::from));
    (xml.finish(), losses.collect())
}

/// The fewest that make every time a whole number.
fn divisions(written: &Written) -> Option<i64> {
    let measures = written.staves.iter().flat_map(|staff| &staff.measures);
    let mut times = measures.flat_map(|measure| {
        let lengths = measure.notes.iter().map(|note| note.length);
        lengths.chain(measure.marks.iter().map(|placed| placed.offset))
    });
    times.try_fold(1i64, |divisions, time| {
        let common = gcd(divisions.unsigned_abs(), time.den().unsigned_abs()) as i64;
        divisions
            .checked_mul(time.den() / common)
            .filter(|&all| all <= MOST_DIVISIONS)
    })
}
