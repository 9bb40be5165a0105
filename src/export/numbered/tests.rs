use super::*;
use crate::export::testing::{bundled_songs, read, scores, seeded};
use crate::notation::Notation;
use proptest::prelude::*;

fn from_abc(text: &str) -> (String, Vec<String>) {
    write(&read(Notation::Abc, &format!("X:1\n{text}\n")).score)
}

/// The rest before a pickup moves every note alike, so times count from the first.
fn notes(timeline: &Timeline) -> Vec<(Frac, u8, Frac)> {
    let first = timeline.notes.first().map_or(Frac::ZERO, |note| note.start);
    let notes = timeline.notes.iter();
    let mut notes: Vec<_> = notes
        .map(|it| (it.start - first, it.pitch, it.length))
        .collect();
    notes.sort();
    notes
}

fn assert_reads_back(score: &Score) {
    let (text, losses) = write(score);
    let copy = read(Notation::Numbered, &text);
    let own = Timeline::compile(score, &Performance::AS_WRITTEN, &mut Diagnostics::default());
    assert!(!copy.has_errors(), "{text}");
    assert!(!losses.concat().contains(INEXACT), "{losses:?}");
    assert_eq!(notes(&copy.timeline), notes(&own), "{text}");
}

#[test]
fn beams_stand_over_their_digits_and_lyrics_under_them() {
    let (text, losses) = from_abc("T:Air\nM:3/4\nL:1/8\nK:Dm\nA|d>e (3f^ga A2-|A6|]\nw:Oh sing");
    let wanted = "Title: Air\nKey: Do=F\nTime: 3/4\nTempo: 120\n\n\
        | --  | -==  -------   |       |\n\
        | 03  | 6*7  1'/2'3' 3 | * * * |\n\
        //Oh    sing\n";
    assert_eq!(text, wanted);
    assert_eq!(losses, ["Kept only as comments: lyrics."]);
}

#[test]
fn a_chord_splits_into_voices_with_the_highest_first() {
    let (text, _) = from_abc("M:2/4\nL:1/4\nK:C\n[CEG] D|");
    let rows: Vec<_> = text
        .lines()
        .filter(|it| it.contains(['0', '2']) && it.starts_with('|'))
        .collect();
    assert_eq!(rows, ["| 5 2 |", "| 3 0 |", "| 1 0 |"]);
}

#[test]
fn a_change_of_key_stands_over_its_bar_line() {
    let (text, _) = from_abc("M:2/4\nL:1/4\nK:C\nCD|[K:F#]FG|");
    assert!(
        text.ends_with("      keyF#\n|     |     |\n| 1 2 | 1 2 |\n"),
        "{text}"
    );
}

#[test]
fn what_is_lost_is_listed() {
    let (_, losses) = from_abc("M:2/4\nL:1/4\nK:C\n!p!{d}C D/257 D256/257|[M:3/4]C3|[M:2/4]C2|");
    let wanted = [
        "The whole song has one time signature, 2/4.",
        "The notes are inexact: some are too short for a beat to hold, and are rounded.",
        "Left out: grace notes, dynamics.",
    ];
    assert_eq!(losses, wanted);
}

#[test]
fn every_bundled_song_reads_back() {
    for mut song in bundled_songs() {
        song.score
            .voices
            .retain(|voice| voice.instrument != Instrument::Drums);
        assert_reads_back(&song.score);
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn any_score_reads_back(score in scores()) {
        assert_reads_back(&score);
    }
}
