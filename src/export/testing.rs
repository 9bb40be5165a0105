//! Songs for the tests of the notations that are written and read back.

use crate::notation::Notation;
use crate::score::{
    Ending, Frac, Jump, JumpKind, Key, Measure, Meter, NoteName, Repeat, Score, Sound, Tone, Voice,
};
use crate::song::{Book, Song};
use crate::source::{Span, read_file};
use crate::timeline::{Performance, Timeline};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

pub fn read(notation: Notation, text: &str) -> Song {
    crate::notation::testing::compile(notation, text, &Performance::AS_WRITTEN)
}

/// As the writers of text get them.
pub fn bundled_songs() -> Vec<Song> {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/songs");
    let mut songs = Vec::new();
    for entry in walkdir::WalkDir::new(folder).sort_by_file_name() {
        let path = entry.unwrap().into_path();
        if let Some(notation) = Notation::of_extension(&path) {
            let text = read_file(&path).unwrap().text;
            let book = Book::new(notation, &text);
            songs
                .extend((0..book.tunes.len()).map(|it| book.compile(it, &Performance::AS_WRITTEN)));
        }
    }
    for song in songs.iter_mut().filter(|it| it.score.sheet.is_some()) {
        song.score = super::sheet::for_staff(&song.score).0.into_owned();
        let unheeded = &mut Default::default();
        song.timeline = Timeline::compile(&song.score, &Performance::AS_WRITTEN, unheeded).into();
    }
    assert!(!songs.is_empty());
    songs
}

pub fn seeded() -> Config {
    Config {
        cases: 300,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..Config::default()
    }
}

/// Any score, with chords, ties, holds, tones that ring on, odd bars, repeats and jumps.
pub fn scores() -> impl Strategy<Value = Score> {
    let meter = prop::sample::select(vec![(4, 4), (3, 4), (6, 8), (2, 2), (5, 8)]);
    let voices = meter.prop_flat_map(|(count, unit)| vec(voice(Meter { count, unit }), 1..3));
    voices.prop_map(|voices| Score {
        voices,
        ..Score::default()
    })
}

fn voice(meter: Meter) -> impl Strategy<Value = Voice> {
    let repeat = prop::option::of((0..8usize, 1..4usize, 2..4u32, any::<bool>()));
    let jump = prop::option::weighted(0.3, (0..8usize, 0..8usize, any::<bool>()));
    (vec(measure(meter), 1..8), repeat, jump).prop_map(|(measures, repeat, jump)| {
        let count = measures.len();
        let mut voice = Voice {
            measures,
            ..Voice::default()
        };
        voice
            .form
            .repeats
            .extend(repeat.map(|(start, length, passes, has_ending)| {
                let end = (start % count + length).min(count);
                let ending = Ending {
                    measures: end - 1..end,
                    passes: vec![1],
                };
                Repeat {
                    measures: start % count..end,
                    passes,
                    endings: has_ending.then_some(ending).into_iter().collect(),
                    signed: true,
                    span: Span::default(),
                }
            }));
        voice
            .form
            .jumps
            .extend(jump.map(|(from, to, returns)| Jump {
                from: from % count,
                offset: None,
                to: to % count,
                kind: if returns {
                    JumpKind::Return
                } else {
                    JumpKind::Plain
                },
                span: Span::default(),
            }));
        voice
    })
}

fn measure(meter: Meter) -> impl Strategy<Value = Measure> {
    let lengths = vec![
        (1, 1),
        (1, 2),
        (1, 4),
        (3, 2),
        (3, 4),
        (2, 1),
        (1, 3),
        (5, 4),
    ];
    let length = prop::sample::select(lengths).prop_map(|(num, den)| Frac::new(num, den));
    let event = (length, prop::collection::btree_set(57..75, 1..3), 0..12);
    (-3..4, vec(event, 1..6)).prop_map(move |(fifths, events)| {
        let key = Key::major(NoteName::of_fifths(fifths));
        let mut measure = Measure {
            meter: Some(meter),
            key,
            ..Measure::default()
        };
        for (length, pitches, kind) in events {
            let tone = |midi| Tone {
                tied: kind == 2,
                ..Tone::new(
                    key.spell(midi),
                    length * (1 + i64::from(kind == 3)),
                    Span::default(),
                )
            };
            let sound = match kind {
                0 => Sound::Rest,
                1 => Sound::Hold,
                _ => Sound::Tones(pitches.into_iter().map(tone).collect()),
            };
            measure.append(length, sound, Span::default());
        }
        measure
    })
}
