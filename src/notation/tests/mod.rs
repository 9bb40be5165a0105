//! What holds for every notation.

mod arrival;
mod fixes;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::table::Notation;
use super::testing::{compile, problems};
use crate::song::{Book, Song};
use crate::source::{self, Span};
use crate::timeline::Performance;

fn files(folder: &str) -> impl Iterator<Item = (PathBuf, String)> {
    let entries = walkdir::WalkDir::new(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder))
        .sort_by_file_name();
    let paths = entries.into_iter().map(|entry| entry.unwrap().into_path());
    paths.filter_map(|path| Some((path.clone(), source::read_file(&path).ok()?.text)))
}

/// Every template, and every tune of the bundled songs.
pub(super) fn tunes() -> Vec<(Notation, String)> {
    let mut tunes: Vec<_> = Notation::ALL
        .map(|notation| (notation, notation.template().to_owned()))
        .into();
    for (path, text) in files("songs") {
        let notation = Notation::of_extension(&path).unwrap();
        tunes.extend(
            Book::new(notation, &text)
                .tunes
                .iter()
                .map(|span| (notation, text[span.range()].to_owned())),
        );
    }
    tunes
}

#[track_caller]
fn assert_plays_cleanly(notation: Notation, text: &str) {
    let mut song = compile(notation, text, &Performance::FULL);
    // Every sheet with a chord outside bar lines is told how long that lasts.
    song.diagnostics.retain(|it| it.code != "chord-per-bar");
    assert_eq!(problems(&song, text), "", "in {text}");
    assert!(!song.timeline.notes.is_empty(), "in {text}");
}

#[test]
fn templates_play_cleanly() {
    Notation::ALL
        .into_iter()
        .for_each(|notation| assert_plays_cleanly(notation, notation.template()));
}

#[test]
fn the_manual_has_examples_of_each_notation_and_they_play_cleanly() {
    let pages: Vec<_> = files("docs").collect();
    for notation in Notation::ALL {
        let fence = format!("```{}\n", notation.name());
        let examples: Vec<_> = pages
            .iter()
            .flat_map(|(_, page)| page.split(&fence).skip(1))
            .collect();
        assert!(!examples.is_empty(), "{notation:?}");
        examples.iter().for_each(|example| {
            assert_plays_cleanly(notation, example.split("```").next().unwrap())
        });
    }
}

#[test]
fn songs_are_recognised_by_their_content() {
    for (notation, text) in tunes() {
        assert_eq!(Notation::of_content(&text), Some(notation), "{text}");
    }
    let bare = [
        ("|1 C| |1 G7|", Notation::Chords),
        ("c e g.2", Notation::Pitchscript),
        ("| 1 2 | 3 * |", Notation::Numbered),
        ("GABc dedB|", Notation::Abc),
    ];
    bare.into_iter().for_each(|(text, notation)| {
        assert_eq!(Notation::of_content(text), Some(notation), "{text}")
    });
    assert_eq!(
        Notation::of_content("Dear all,\nchoir starts at 7.30 this week."),
        None
    );
}

/// Checks that the notes written on the lines before `at` still sound after a change there.
#[track_caller]
fn assert_earlier_music_plays(notation: Notation, before: &[Span], changed: &str, at: usize) {
    let line_start = changed[..at].rfind('\n').unwrap_or(0);
    let song = compile(notation, changed, &Performance::FULL);
    let mut after: Vec<_> = song.timeline.notes.iter().map(|note| note.span).collect();
    after.sort_unstable();
    let earlier: Vec<_> = before
        .iter()
        .filter(|span| span.end() <= line_start)
        .collect();
    let lost = earlier
        .iter()
        .filter(|span| after.binary_search(span).is_err())
        .count();
    // A changed jump or ending may rightly skip some music, but never all of it.
    let is_form = changed[line_start..]
        .lines()
        .nth(1)
        .is_some_and(|line| line.contains(['&', '@', '%', ':', '[']));
    assert!(
        lost == 0 || (is_form && lost < earlier.len()),
        "{lost} notes lost by a change at {at} in\n{changed}"
    );
}

fn written_spans(notation: Notation, text: &str) -> Vec<Span> {
    let song = compile(notation, text, &Performance::FULL);
    song.timeline
        .notes
        .iter()
        .filter(|note| !note.added)
        .map(|note| note.span)
        .collect()
}

#[test]
fn no_prefix_of_a_song_silences_what_it_holds() {
    for (notation, text) in tunes() {
        let spans = written_spans(notation, &text);
        for (at, _) in text.char_indices() {
            assert_earlier_music_plays(notation, &spans, &text[..at], at);
        }
    }
}

#[test]
fn no_edit_of_one_character_silences_the_music_before_it() {
    const TYPED: &[u8] = b" \n\t|:[](){}\"'%#&@*/\\,.-_=<>!0179azCKwi;";
    let mut random = fastrand::Rng::with_seed(1);
    for (notation, text) in tunes() {
        let spans = written_spans(notation, &text);
        for _ in 0..300 {
            let at = text.floor_char_boundary(random.usize(..text.len()));
            let typed = char::from(TYPED[random.usize(..TYPED.len())]).to_string();
            let (end, typed) = random
                .choice([
                    (at, typed.as_str()),
                    (text.ceil_char_boundary(at + 1), &typed),
                    (text.ceil_char_boundary(at + 1), ""),
                ])
                .unwrap();
            assert_earlier_music_plays(
                notation,
                &spans,
                &format!("{}{typed}{}", &text[..at], &text[end..]),
                at,
            );
        }
    }
}

#[test]
fn transposing_the_text_moves_just_the_pitches_asked_for() {
    let mut random = fastrand::Rng::with_seed(2);
    for (notation, text) in tunes() {
        let before = compile(notation, &text, &Performance::AS_WRITTEN);
        for round in 0..12 {
            let mut edge =
                || before.timeline.notes[random.usize(..before.timeline.notes.len())].span;
            // Moving one note of a slur onto the other would tie them, which is refused.
            let has_slurs = notation == Notation::Numbered && text.contains('(');
            let range = if round % 2 == 0 || has_slurs {
                Span::new(0, text.len())
            } else {
                edge().to(edge())
            };
            let semitones = random.i32(-13..=13);
            let replacements = notation.transpose(&Default::default(), &text, range, semitones);
            let moved = super::rewrite::apply(
                &text,
                &replacements.unwrap_or_else(|_| panic!("{semitones} in {range:?} of\n{text}")),
            );
            let after = compile(notation, &moved, &Performance::AS_WRITTEN);
            // Chords are voiced anew, so there only the pitch classes must follow.
            let has_chords = before.score.sheet.is_some();
            let octave = if has_chords { 12 } else { 128 };
            let heard = |song: &Song, shift: &dyn Fn(Span) -> i32| -> BTreeSet<_> {
                let notes = song.timeline.notes.iter();
                notes
                    .map(|note| {
                        (
                            note.start,
                            note.length,
                            (i32::from(note.pitch) + shift(note.span)) % octave,
                        )
                    })
                    .collect()
            };
            // A % strikes whatever the chord before it has become, selected or not.
            if !has_chords || range.start() == 0 {
                let wanted = heard(&before, &|span| {
                    if range.to(span) == range {
                        semitones
                    } else {
                        0
                    }
                });
                assert!(
                    heard(&after, &|_| 0) == wanted,
                    "{semitones} in {range:?} gave\n{moved}"
                );
            }
            assert_eq!(moved.lines().count(), text.lines().count());
        }
    }
}

#[test]
fn what_would_take_too_long_is_refused_by_name() {
    let cases = [
        (Notation::Abc, format!("K:C\n{}", "[K:".repeat(100_000))),
        (Notation::Abc, format!("K:C\n[{}]", "A-".repeat(1000))),
        (Notation::Abc, format!("K:C\nA\nw:{}", "a ".repeat(600_000))),
        (Notation::Abc, "\n".repeat(600_000)),
        (
            Notation::Abc,
            format!("K:C\nA{}A\n", "(".repeat(600_000)).repeat(2),
        ),
        (Notation::Pitchscript, "c.1\n".repeat(300)),
        (Notation::Chords, format!("|1 C|{}", "&;".repeat(20_000))),
        (
            Notation::Chords,
            format!("{}|1 C|{}", "(".repeat(65), ")".repeat(65)),
        ),
    ];
    for (notation, text) in cases {
        let song = compile(notation, &text, &Performance::FULL);
        assert!(
            song.timeline.lyrics.len() < 2
                && song.diagnostics.iter().any(|found| found.code == "limit"),
            "{:?}",
            &text[..20]
        );
    }
}
