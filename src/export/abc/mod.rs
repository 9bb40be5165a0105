//! ABC as a person would type it, in the forms that other programs read alike.

mod bar;
mod form;
mod lyrics;
mod marks;
mod spelling;
mod staff;
#[cfg(test)]
mod tests;

use crate::notation::Notation;
use crate::score::{Decoration, Direction, Event, Frac, Instrument, Measure, Score, Voice};
use crate::song::Book;
use crate::source::Diagnostics;
use crate::timeline::{Note, Performance, Timeline};
use crate::written::Engraving;
use spelling::escaped;
use staff::Setting;

pub fn write(score: &Score) -> (String, Vec<String>) {
    let own = Timeline::compile(score, &Performance::AS_WRITTEN, &mut Diagnostics::default());
    // Some ties into endings can only be said with the repeat written out, so reading back decides.
    let (text, losses) = set(form::engrave(score));
    if reads_as(&text, &own) {
        return (text, losses);
    }
    let (text, mut losses) = set(Engraving::written_out(score));
    if !reads_as(&text, &own) {
        losses.insert(
            0,
            "The notes are inexact: ABC cannot say all of them.".into(),
        );
    }
    (text, losses)
}

fn reads_as(text: &str, own: &Timeline) -> bool {
    let copy = Book::new(Notation::Abc, text).compile(0, &Performance::AS_WRITTEN);
    let sounds = |note: &&Note| !note.length.is_zero();
    let essence = |note: &Note| (note.voice, note.start, note.length, note.pitch);
    let [copy, own] = [&*copy.timeline, own].map(|it| it.notes.iter().filter(sounds).map(essence));
    copy.eq(own)
}

fn set(engraving: Engraving) -> (String, Vec<String>) {
    let Engraving { score, mut losses } = engraving.in_note_values();
    let unit = unit(&score);
    let opening = Setting::of(measures(&score).next().unwrap_or(&Measure::default()));
    let mut text = header(&score, unit, opening);
    if let [voice] = &score.voices[..] {
        text += &format!("K:{}\n", opening.key_field(Setting::default()));
        text += &staff::write(voice, unit, opening);
    } else {
        text += &format!("K:{}\n", spelling::key(opening.key));
        for (voice, number) in score.voices.iter().zip(1..) {
            let clef = voice.measures.first().map(|it| it.clef).unwrap_or_default();
            text += &format!(
                "V:{number}{} clef={}\n",
                name(voice),
                spelling::clef(clef).0
            );
            text += &staff::write(voice, unit, Setting { clef, ..opening });
        }
    }
    losses.extend(left_out(&score));
    (text, losses)
}

/// All but the `K:` line.
fn header(score: &Score, unit: Frac, opening: Setting) -> String {
    let title = Some(score.title.as_str()).filter(|it| !it.is_empty());
    let mut text = format!("X:1\nT:{}\n", escaped(title.unwrap_or("Untitled"), ""));
    for (field, words) in [
        ("C:", &score.composer),
        ("C:Arr. ", &score.arranger),
        ("R:", &score.rhythm),
    ] {
        if !words.is_empty() {
            text += &format!("{field}{}\n", escaped(words, ""));
        }
    }
    text += &format!("M:{}\nL:{}\n", spelling::meter(opening.meter), unit / 4);
    text += &format!("Q:{}\n", spelling::tempo(score.tempo, opening.meter));
    match &score.voices[..] {
        [voice] if !voice.name.is_empty() => text + &format!("V:1{}\n", name(voice)),
        _ => text,
    }
}

fn name(voice: &Voice) -> String {
    match voice.name.as_str() {
        "" => String::new(),
        name => format!(" name={}", spelling::quoted("", name)),
    }
}

fn measures(score: &Score) -> impl Iterator<Item = &Measure> {
    score.voices.iter().flat_map(|voice| &voice.measures)
}

/// The unit length that leaves the least to type. An eighth is what readers expect, so it has to lose clearly.
fn unit(score: &Score) -> Frac {
    let cost = |unit: Frac| -> usize {
        let digits = |event| match bar::shown_length(event) / unit {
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

fn left_out(score: &Score) -> Vec<String> {
    let any_event = |test: fn(&Event) -> bool| measures(score).flat_map(|it| &it.events).any(test);
    let changes = measures(score)
        .flat_map(|it| &it.directions)
        .filter_map(|it| match it.what {
            Direction::Instrument(instrument) => Some(instrument),
            _ => None,
        });
    let changes: Vec<_> = changes.collect();
    let opens_with = |instrument| score.voices.iter().any(|it| it.instrument == instrument);
    let falls_inside = |measure: &Measure| {
        let starts_note = |offset| {
            bar::melody(measure)
                .binary_search_by_key(&offset, |it| it.offset)
                .is_ok()
        };
        (measure.directions.iter()).any(|it| it.offset < measure.length && !starts_note(it.offset))
    };
    let losses = [
        (
            score.style.is_some(),
            "The style of accompaniment is left out.",
        ),
        (
            opens_with(Instrument::Angklung) || changes.contains(&Instrument::Angklung),
            "ABC has no angklung, so a marimba plays.",
        ),
        (
            changes.contains(&Instrument::Drums)
                || (opens_with(Instrument::Drums) && !changes.is_empty()),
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
