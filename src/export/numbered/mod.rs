//! Numbered notation: the notes in the order played, cut into beats, one note at a time in each row.

mod beat;
mod grid;
mod page;
#[cfg(test)]
mod tests;

use crate::score::{Direction, Event, Frac, Instrument, Key, Pitch, Score};
use crate::source::{Diagnostics, Span, limits};
use crate::timeline::{Note, Performance, Timeline};
use beat::Row;
use grid::Grid;
use std::collections::{HashMap, HashSet};

/// Starts each sentence that says the notes are not the song's own.
const INEXACT: &str = "The notes are inexact";

pub fn write(score: &Score) -> (String, Vec<String>) {
    let timeline = Timeline::compile(score, &Performance::AS_WRITTEN, &mut Diagnostics::default());
    let mut losses = Vec::new();
    let mut grid = Grid::of(&timeline, &mut losses);
    let rows = rows(score, &timeline, &grid, &mut losses);
    // Leaves the reader room for bar lines, beams and beats of several notes.
    let most_beats = limits::WRITTEN_SIGNS / 8 / rows.len().max(1);
    if grid.shorten(most_beats) {
        losses.push(format!(
            "{INEXACT}: the song passes the limit of {most_beats} beats, so its end is left out."
        ));
    }
    let mut text = header(score, &timeline, &grid, &mut losses);
    if !page::write(&mut text, &timeline, &grid, &rows) {
        losses.push(format!(
            "{INEXACT}: some are too short for a beat to hold, and are rounded."
        ));
    }
    losses.extend(left_out(score, &timeline));
    (text, losses)
}

fn rows(score: &Score, timeline: &Timeline, grid: &Grid, losses: &mut Vec<String>) -> Vec<Row> {
    let is_drum = |instrument| instrument == Instrument::Drums;
    let (mut notes, drums): (Vec<&Note>, Vec<_>) =
        (timeline.notes.iter()).partition(|note| !is_drum(note.instrument));
    if notes.is_empty() {
        notes = drums;
    } else if !drums.is_empty() {
        losses.push(format!("{INEXACT}: the drums are left out."));
    }
    notes.sort_by_key(|note| (note.voice, note.start, std::cmp::Reverse(note.pitch)));
    let mut rows: Vec<Row> = Vec::new();
    let mut is_crowded = false;
    let spellings = spellings(score);
    for note in notes {
        let midi = note.pitch.into();
        let spelt = spellings.get(&(note.span, midi)).copied();
        let pitch = spelt.unwrap_or_else(|| Key::default().spell(midi));
        let (start, end) = (grid.beats_at(note.start), grid.beats_at(note.end()));
        let free = (rows.iter()).position(|row| row.voice == note.voice && row.end() <= start);
        match free {
            Some(row) => rows[row].add(start, end, pitch),
            None if rows.len() == limits::VOICES => is_crowded = true,
            None => rows.push_mut(Row::new(note.voice)).add(start, end, pitch),
        }
    }
    if is_crowded {
        losses.push(format!(
            "{INEXACT}: those past {} voices are left out.",
            limits::VOICES
        ));
    }
    if rows.is_empty() {
        rows.push(Row::new(0));
    }
    rows
}

/// The song's own name for each note, by its place in the text and its MIDI pitch.
fn spellings(score: &Score) -> HashMap<(Span, i32), Pitch> {
    let measures = score.voices.iter().flat_map(|voice| &voice.measures);
    let tones = measures.flat_map(|it| &it.events).flat_map(Event::tones);
    tones
        .map(|it| ((it.span, it.pitch.midi()), it.pitch))
        .collect()
}

fn header(score: &Score, timeline: &Timeline, grid: &Grid, losses: &mut Vec<String>) -> String {
    let beats_a_minute = timeline.tempos.qpm_at(0.0) / grid.meter.beat().to_f64();
    let instrument = shared_instrument(timeline).filter(|&it| it != Instrument::Angklung);
    let fields = [
        ("Title", score.title.clone()),
        ("Composer", score.composer.clone()),
        ("Arr", score.arranger.clone()),
        ("Key", format!("Do={}", grid.first_do())),
        ("Time", format!("{}/{}", grid.meter.count, grid.meter.unit)),
        (
            "Tempo",
            Frac::nearest(beats_a_minute, 1000).to_f64().to_string(),
        ),
        ("Instrument", instrument.map_or("", Instrument::name).into()),
    ];
    let mut text = String::new();
    for (name, value) in fields.iter().filter(|(_, value)| !value.is_empty()) {
        let mut safe = super::one_line(value).replace("\\*", "\\ *");
        while safe.contains("//") {
            safe = safe.replace("//", "/ /");
        }
        if safe != *value {
            losses.push(format!(
                "The {name} line has spaces where it could not keep every sign."
            ));
        }
        text += &format!("{name}: {safe}\n");
    }
    text
}

/// A song that names no instrument goes to the angklung.
fn shared_instrument(timeline: &Timeline) -> Option<Instrument> {
    let mut instruments = timeline.notes.iter().map(|note| match note.instrument {
        piano if piano == Instrument::default() => Instrument::Angklung,
        other => other,
    });
    let first = instruments.next().unwrap_or(Instrument::Angklung);
    instruments.all(|other| other == first).then_some(first)
}

fn left_out(score: &Score, timeline: &Timeline) -> Vec<String> {
    let measures = || score.voices.iter().flat_map(|voice| &voice.measures);
    let any_event = |test: fn(&Event) -> bool| measures().flat_map(|it| &it.events).any(test);
    let any_direction = |test: fn(&Direction) -> bool| {
        (measures().flat_map(|it| &it.directions)).any(|placed| test(&placed.what))
    };
    let is_dynamic = |it: &Direction| {
        matches!(
            it,
            Direction::Dynamic(_) | Direction::Crescendo | Direction::Diminuendo
        )
    };
    let verses = measures()
        .flat_map(|it| &it.events)
        .flat_map(|it| &it.marks().verses);
    let sung: HashSet<_> = timeline.lyrics.iter().map(|it| &it.syllable).collect();
    let has_backing =
        score.style.is_some() || any_direction(|it| matches!(it, Direction::Backing(_)));
    let dropped = [
        ("grace notes", any_event(|it| !it.marks().graces.is_empty())),
        (
            "ornaments and articulation",
            any_event(|it| !it.marks().decorations.is_empty()),
        ),
        ("slurs", any_event(|it| it.slurs_opened > 0)),
        ("dynamics", any_direction(is_dynamic)),
        ("changes of tempo", timeline.tempos.changes().len() > 1),
        (
            "text over the notes",
            any_direction(|it| matches!(it, Direction::Words(_))),
        ),
        (
            "further verses",
            verses.flatten().any(|it| !sung.contains(it)),
        ),
        (
            "the names of voices",
            score.voices.iter().any(|it| !it.name.is_empty()),
        ),
        ("the instruments", shared_instrument(timeline).is_none()),
        ("the kind of tune", !score.rhythm.is_empty()),
        ("the accompaniment", has_backing),
    ];
    let commented = [
        ("lyrics", !timeline.lyrics.is_empty()),
        ("chord symbols", !timeline.chords.is_empty()),
    ];
    let sentence = |start: &str, things: &[(&str, bool)]| {
        let found: Vec<_> = things.iter().filter(|it| it.1).map(|it| it.0).collect();
        (!found.is_empty()).then(|| format!("{start}: {}.", found.join(", ")))
    };
    let sentences = [
        sentence("Left out", &dropped),
        sentence("Kept only as comments", &commented),
    ];
    sentences.into_iter().flatten().collect()
}
