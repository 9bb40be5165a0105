use super::*;
use crate::export::testing::{bundled_songs, read, scores, seeded};
use crate::notation::Notation;
use crate::score::Syllable;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

fn from_abc_as(dialect: Dialect, text: &str) -> (String, Vec<String>) {
    write(
        &read(Notation::Abc, &format!("X:1\n{text}\n")).score,
        dialect,
    )
}

fn from_abc(text: &str) -> (String, Vec<String>) {
    from_abc_as(Dialect::NotAngka, text)
}

fn assert_reads_back(score: &Score) {
    for dialect in Dialect::ALL {
        let (text, losses) = write(score, dialect);
        let copy = read(Notation::Numbered, &text);
        assert!(
            copy.diagnostics.iter().all(|it| it.code == "bar-length"),
            "{text}{:?}",
            copy.diagnostics
        );
        assert!(!losses.concat().contains(INEXACT), "{losses:?}");
        assert_eq!(copy.score.dialect, Some(dialect));
        assert_eq!(sung(&copy.score), sung(score), "{text}");
    }
}

#[test]
fn beams_stand_over_their_digits_and_lyrics_under_them() {
    let (text, losses) =
        from_abc("T:Air\nM:3/4\nL:1/8\nK:Dm\nA|d>e (3f^ga A2-|A6|]\nw:Oh sing * to me");
    let wanted = "Title: Air\nDialect: not angka\nKey: Do=F\nTime: 3/4\nTempo: 120\n\n\
        | --  | -==    -------   |       |\n\
        | 03  | 6*7    1'/2'3' 3 | . . . |\n  \
          Oh    sing _ to me\n";
    assert_eq!((text.as_str(), losses), (wanted, vec![]));
}

#[test]
fn repeats_and_verses_are_written_as_such() {
    let tune = "M:2/4\nL:1/8\nK:C\n|:C3^F|1G4:|2c4|]\nw:one and two *\nw:three and * four";
    let (text, losses) = from_abc_as(Dialect::Jianpu, tune);
    let wanted = " |: 1.    #4_ |[1 5   - :|[2 1'   - |\n1.  one   and     two        _\n2.  three and     _          four\n";
    assert_eq!((text.split("\n\n").nth(1), losses), (Some(wanted), vec![]));
    let (_, losses) = from_abc("M:2/4\nL:1/8\nK:C\n|:C|D4|E3:|");
    assert!(losses.contains(&"The repeats and jumps are written out.".into()));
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
    assert!(text.ends_with("      keyF#\n| 1 2 | 1 2 |\n"), "{text}");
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

const WORDS: [&str; 9] = ["la", "i", "A", "1", "of the", "河", "Intro", "keyA", "say:"];

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn any_score_reads_back(mut score in scores(), words in vec(select(&WORDS[..]), 0..20)) {
        // One note at a time, as a singer has.
        let events = score.voices[0].measures.iter_mut().flat_map(|measure| &mut measure.events);
        let mut events: Vec<_> = events.collect();
        let is_melody = |event: &&mut Event| event.tones().len() < 2;
        let words = words.iter().take(if events.iter().all(is_melody) { 20 } else { 0 });
        for (event, word) in events.iter_mut().filter(|event| !event.tones().is_empty()).zip(words) {
            let syllable = Syllable { text: (*word).into(), hyphen: word.len() == 2, ..Syllable::default() };
            event.marks_mut().verses.push(Some(syllable));
        }
        assert_reads_back(&score);
    }
}
