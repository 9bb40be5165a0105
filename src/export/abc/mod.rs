//! ABC as a person would type it, in the forms that other programs read alike.

mod bar;
mod cell;
mod edges;
mod form;
mod header;
mod lines;
mod lyrics;
mod marks;
mod spelling;
mod staff;
mod systems;
#[cfg(test)]
mod tests;

use crate::notation::Notation;
use crate::score::{Decoration, Direction, Event, Frac, Instrument, Measure, Score, Voice};
use crate::song::Book;
use crate::source::Diagnostics;
use crate::timeline::{Note, Performance, Timeline};
use crate::written::Engraving;
use staff::Signs;

/// Signs cannot say everything, so reading back decides how much has to be written out.
pub fn write(score: &Score) -> (String, Vec<String>) {
    let own = Timeline::compile(score, &Performance::AS_WRITTEN, &mut Diagnostics::default());
    let is_exact = |(text, _): &(String, Vec<String>)| reads_as(text, &own);
    let as_it_is = score.verbatim.then(|| set(score)).filter(is_exact);
    let with_signs = || Some(set_fair(form::engrave(score))).filter(is_exact);
    as_it_is.or_else(with_signs).unwrap_or_else(|| {
        let mut written = set_fair(Engraving::written_out(score));
        if !is_exact(&written) {
            written.1.insert(
                0,
                "The notes are inexact: ABC cannot say all of them.".into(),
            );
        }
        written
    })
}

/// Only the bars of the first voice, for a tune that has this unit length and is in their key and meter.
pub fn passage(score: &Score, unit: Frac) -> String {
    // As it now stands, it ends with a plain bar line.
    let score = Score {
        verbatim: true,
        ..Engraving::of(score).in_note_values().score
    };
    let Some((voice, first)) = score.voices.first().zip(measures(&score).next()) else {
        return String::new();
    };
    let signs = Signs::of(&score, 0);
    let text = staff::write(&score, &signs.cells(voice, unit, first.setting()), true);
    text.trim_end().into()
}

fn reads_as(text: &str, own: &Timeline) -> bool {
    let copy = Book::new(Notation::Abc, text).compile(0, &Performance::AS_WRITTEN);
    let sounds = |note: &&Note| !note.length.is_zero();
    let essence = |note: &Note| (note.voice, note.start, note.length, note.pitch);
    let [copy, own] = [&*copy.timeline, own].map(|it| it.notes.iter().filter(sounds).map(essence));
    copy.eq(own)
}

fn set_fair(engraving: Engraving) -> (String, Vec<String>) {
    let Engraving { score, mut losses } = engraving.in_note_values();
    let (text, more) = set(&score);
    losses.extend(more);
    (text, losses)
}

fn set(score: &Score) -> (String, Vec<String>) {
    let unit = unit(score);
    let opening = measures(score)
        .next()
        .unwrap_or(&Measure::default())
        .setting();
    let mut text = header::fields(score, unit, opening);
    let shared = match score.voices.len() {
        1 => opening,
        _ => spelling::without_staff(opening),
    };
    text += &format!(
        "K:{}\n",
        spelling::key_field(shared, spelling::without_staff(opening))
    );
    let signs: Vec<_> = (0..score.voices.len())
        .map(|index| Signs::of(score, index))
        .collect();
    let (mut openings, mut cells) = (Vec::new(), Vec::new());
    for (index, voice) in score.voices.iter().enumerate() {
        let (mut setting, mut opening) = (shared, String::new());
        if score.voices.len() > 1 {
            setting = voice.measures.first().map_or(shared, |first| {
                spelling::with_staff(shared, first.setting())
            });
            let staff = spelling::staff_words(setting, shared);
            opening = format!("{}{staff}\n", header::voice_field(score, index));
        }
        openings.push(opening + &staff::instrument(voice));
        cells.push(signs[index].cells(voice, unit, setting));
    }
    let voices: Vec<_> = cells.iter().map(Vec::as_slice).collect();
    if systems::suit(score, &voices) {
        text += &(openings.concat() + &systems::write(score, &voices));
    } else {
        for (index, (opening, cells)) in openings.into_iter().zip(voices).enumerate() {
            text += &(opening + &staff::write(score, cells, index == 0));
        }
    }
    text += &header::closing(score);
    (text, left_out(score))
}

fn measures(score: &Score) -> impl Iterator<Item = &Measure> {
    score.voices.iter().flat_map(|voice| &voice.measures)
}

/// The unit length that leaves the least to type. An eighth is what readers expect, so it has to lose clearly.
fn unit(score: &Score) -> Frac {
    let cost = |unit: Frac| -> usize {
        let digits = |event: &Event| match event.as_printed(event.length) / unit {
            Frac::ONE => 0,
            units if units.is_whole() => 2,
            _ => 3,
        };
        measures(score).flat_map(|it| &it.events).map(digits).sum()
    };
    let units = [(Frac::new(1, 2), 2), (Frac::ONE, 3), (Frac::new(1, 4), 3)];
    let best = units
        .into_iter()
        .min_by_key(|&(unit, weight)| cost(unit) * weight);
    best.map_or(Frac::ONE, |(unit, _)| unit)
}

fn instruments(voice: &Voice) -> Vec<Instrument> {
    let directions = voice.measures.iter().flat_map(|it| &it.directions);
    let changes = directions.filter_map(|it| match it.what {
        Direction::Instrument(instrument) => Some(instrument),
        _ => None,
    });
    changes.chain([voice.instrument]).collect()
}

fn left_out(score: &Score) -> Vec<String> {
    let any_event = |test: fn(&Event) -> bool| measures(score).flat_map(|it| &it.events).any(test);
    let instruments: Vec<_> = score.voices.iter().map(instruments).collect();
    let mixes_drums = |all: &Vec<Instrument>| {
        all.contains(&Instrument::Drums) && all.iter().any(|&it| it != Instrument::Drums)
    };
    let falls_inside = |measure: &Measure| {
        let starts_note = |offset| {
            let mut layers = measure.events.chunk_by(|a, b| a.layer == b.layer);
            layers.any(|layer| layer.binary_search_by_key(&offset, |it| it.offset).is_ok())
        };
        let mut marks = measure
            .directions
            .iter()
            .filter(|it| !matches!(it.what, Direction::Print(_)));
        marks.any(|it| it.offset < measure.length && !starts_note(it.offset))
    };
    let losses = [
        (
            score.style.is_some(),
            "The style of accompaniment is left out.",
        ),
        (
            instruments
                .iter()
                .any(|all| all.contains(&Instrument::Angklung)),
            "ABC has no angklung, so a marimba plays.",
        ),
        (
            instruments.iter().any(mixes_drums),
            "A voice cannot change between drums and another instrument.",
        ),
        (
            any_event(|it| it.marks().decorations.contains(&Decoration::Legato)),
            "Legato marks are left out.",
        ),
        (
            any_event(|it| it.layer > 0 && it.marks().verses.iter().any(Option::is_some)),
            "Lyrics on notes that overlap the melody are left out.",
        ),
        (
            measures(score).any(falls_inside),
            "Chord symbols and other marks in the middle of a note are moved to the next one.",
        ),
    ];
    (losses.into_iter().filter(|it| it.0).map(|it| it.1.into())).collect()
}
