//! Numbered notation: the notes cut into beats, one note at a time in each row.

mod beat;
mod grid;
mod lyrics;
mod page;
mod repeats;
#[cfg(test)]
mod tests;

use crate::notation::{Notation, Preamble};
use crate::score::{Dialect, Direction, Event, Form, Frac, Instrument, Key, Pitch, Score};
use crate::source::{Diagnostics, Span, limits, one_line};
use crate::timeline::{Note, Performance, Timeline};
use beat::Row;
use grid::Grid;
use page::Page;
use repeats::Signs;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

/// Starts each sentence that says the notes are not the song's own.
const INEXACT: &str = "The notes are inexact";

/// With repeat signs if the text then reads back as the same notes and words, and else in the order played.
pub fn write(score: &Score, dialect: Dialect) -> (String, Vec<String>) {
    let (text, mut losses) = write_with(score, &BTreeMap::new(), dialect);
    if score
        .voices
        .iter()
        .all(|voice| voice.form == Form::default())
    {
        return (text, losses);
    }
    let signed =
        repeats::once_through(score).map(|(flat, signs)| write_with(&flat, &signs, dialect));
    signed
        .filter(|(signed, _)| sung(&read(signed)) == sung(&read(&text)))
        .unwrap_or_else(|| {
            losses.push("The repeats and jumps are written out.".into());
            (text, losses)
        })
}

fn read(text: &str) -> Score {
    (Notation::Numbered.read(&Preamble::default(), text, &mut Diagnostics::default())).score
}

fn played(score: &Score) -> Timeline {
    Timeline::compile(score, &Performance::AS_WRITTEN, &mut Diagnostics::default())
}

/// The notes and their words, in order.
#[derive(Debug, PartialEq)]
struct Sung {
    notes: BTreeSet<(Frac, u8, Frac)>,
    count: usize,
    words: BTreeSet<(Frac, String)>,
}

/// A rest before a pickup moves every note alike, so times count from the first.
fn sung(score: &Score) -> Sung {
    let Timeline { notes, lyrics, .. } = played(score);
    let first = notes.first().map_or(Frac::ZERO, |note| note.start);
    let word = |note: &Note| {
        Some((
            note.start - first,
            // A hyphen would part the syllable, so it is written as a space.
            (lyrics[note.lyric? as usize].syllable.text).replace('-', " "),
        ))
    };
    Sung {
        notes: notes
            .iter()
            .map(|it| (it.start - first, it.pitch, it.length))
            .collect(),
        count: notes.len(),
        words: notes.iter().filter_map(word).collect(),
    }
}

fn write_with(
    score: &Score,
    signs: &BTreeMap<Frac, Signs>,
    dialect: Dialect,
) -> (String, Vec<String>) {
    let timeline = played(score);
    let mut losses = Vec::new();
    let mut grid = Grid::of(&timeline, signs, &mut losses);
    let rows = rows(score, &timeline, &grid, &mut losses);
    let names = names(score, &rows);
    // Leaves the reader room for bar lines, beams and beats of several notes.
    let most_beats = limits::WRITTEN_SIGNS / 8 / rows.len().max(1);
    if grid.shorten(most_beats) {
        losses.push(format!(
            "{INEXACT}: the song passes the limit of {most_beats} beats, so its end is left out."
        ));
    }
    let mut text = header(score, &timeline, &grid, dialect, &mut losses);
    if !Page::new(&timeline, &grid, &rows, &names, dialect).write(&mut text) {
        losses.push(format!(
            "{INEXACT}: some are too short for a beat to hold, and are rounded."
        ));
    }
    losses.extend(left_out(score, &timeline, &rows, &names));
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
    let (spellings, mut lyrics) = (spellings(score), lyrics::of(score, timeline));
    for note in notes {
        let midi = note.pitch.into();
        let spelt = spellings.get(&(note.span, midi)).copied();
        let pitch = spelt.unwrap_or_else(|| Key::default().spell(midi));
        let (start, end) = (grid.beats_at(note.start), grid.beats_at(note.end()));
        let free = (rows.iter()).position(|row| row.voice == note.voice && row.end() <= start);
        let words = lyrics.remove(&(note.voice, note.start)).unwrap_or_default();
        match free {
            Some(row) => rows[row].add(start, end, pitch, words),
            None if rows.len() == limits::VOICES => is_crowded = true,
            None => rows
                .push_mut(Row::new(note.voice))
                .add(start, end, pitch, words),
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

/// The voices' own names if all can stand before a line. Else lyrics need some, or the rows would follow one another.
fn names(score: &Score, rows: &[Row]) -> Vec<String> {
    let name = |row: &Row| {
        score
            .voices
            .get(usize::from(row.voice))
            .map(|voice| voice.name.clone())
    };
    let own: Vec<_> = rows.iter().filter_map(name).collect();
    let sample: String = own.iter().map(|name| format!("{name}: | 1 |\n")).collect();
    let is_fit = own.iter().all(|name| !name.is_empty())
        && read(&sample)
            .voices
            .iter()
            .map(|voice| &voice.name)
            .eq(&own);
    if is_fit {
        own
    } else if rows.len() > 1
        && rows
            .iter()
            .flat_map(|row| row.words.values())
            .any(|it| !it.is_empty())
    {
        (1..=rows.len())
            .map(|number| format!("V{number}"))
            .collect()
    } else {
        Vec::new()
    }
}

/// The song's own name for each note, by its place in the text and its MIDI pitch.
fn spellings(score: &Score) -> HashMap<(Span, i32), Pitch> {
    let measures = score.voices.iter().flat_map(|voice| &voice.measures);
    let tones = measures.flat_map(|it| &it.events).flat_map(Event::tones);
    tones
        .map(|it| ((it.span, it.pitch.midi()), it.pitch))
        .collect()
}

fn header(
    score: &Score,
    timeline: &Timeline,
    grid: &Grid,
    dialect: Dialect,
    losses: &mut Vec<String>,
) -> String {
    let first_degree = if dialect == Dialect::Jianpu {
        "1"
    } else {
        "Do"
    };
    let beats_a_minute = timeline.tempos.qpm_at(0.0) / grid.meter.beat().to_f64();
    let instrument = shared_instrument(timeline).filter(|&it| it != Instrument::Angklung);
    let fields = [
        ("Title", score.title.clone()),
        ("Composer", score.composer.clone()),
        ("Arr", score.arranger.clone()),
        ("Dialect", dialect.name().into()),
        ("Key", format!("{first_degree}={}", grid.first_do())),
        ("Time", format!("{}/{}", grid.meter.count, grid.meter.unit)),
        (
            "Tempo",
            Frac::nearest(beats_a_minute, 1000).to_f64().to_string(),
        ),
        ("Instrument", instrument.map_or("", Instrument::name).into()),
    ];
    let mut text = String::new();
    for (name, value) in fields.iter().filter(|(_, value)| !value.is_empty()) {
        let mut safe = one_line(value).replace("\\*", "\\ *");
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

fn left_out(score: &Score, timeline: &Timeline, rows: &[Row], names: &[String]) -> Vec<String> {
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
    let sung: HashSet<_> = rows
        .iter()
        .flat_map(|row| row.words.values())
        .flatten()
        .flatten()
        .collect();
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
            "some of the words",
            verses.flatten().any(|it| !sung.contains(it)),
        ),
        (
            "the names of voices",
            score
                .voices
                .iter()
                .any(|it| !it.name.is_empty() && !names.contains(&it.name)),
        ),
        ("the instruments", shared_instrument(timeline).is_none()),
        ("the kind of tune", !score.rhythm.is_empty()),
        ("the accompaniment", has_backing),
    ];
    let commented = [("chord symbols", !timeline.chords.is_empty())];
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
