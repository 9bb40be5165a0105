use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

use crate::notation::reading::Preamble;
use crate::notation::rewrite::apply;
use crate::notation::table::Notation::{self, Numbered};
use crate::notation::testing::{check, compile, notes};
use crate::score::Dialect;
use crate::song::Song;
use crate::source::Span;
use crate::timeline::Performance;

const HEADER: &str = "Key: Do=C\nTime: 2/4\n\n";

#[test]
fn pitch_and_rhythm() {
    check(
        Numbered,
        HEADER,
        &[
            ("| /4 \\7, | 1'' 0 |", "F#4 Bb3 C6", ""),
            ("| - ==  |\n| 1/23 *|", "C4:1/2 Eb4:1/4 E4:5/4", ""),
            ("\t| -\n    | 12 3 |", "C4:1/3 D4:2/3 E4", ""),
            (
                "| 1 2 |\n| 3 * |\n\n| * 5 |\n\n| 6 6 |\n| * 7 |",
                "C4 @0 E4:2 @1 D4:2 G4 A4 A4 @5 B4",
                "",
            ),
        ],
    );
    check(
        Numbered,
        "",
        &[(
            "key: 1=G\nTIME: 6/8\n| 123 4 |",
            "G3:1/2 A3:1/2 B3:1/2 C4:3/2",
            "",
        )],
    );
}

#[test]
fn attributes() {
    check(
        Numbered,
        HEADER,
        &[
            (
                "      X keyD to%X\n| 1 2 | * 1 | 5 * |",
                "C4 D4:2 D4:2 D4 A4:2",
                "",
            ),
            ("   keyD\n| 1 2 |", "D4 E4", ""),
            (
                "      to%Y\n| 1 2 |",
                "C4 D4",
                "error unknown-label \"to%Y\"",
            ),
        ],
    );
}

#[test]
fn da_capo_and_dal_segno_stand_among_the_tones() {
    check(
        Numbered,
        "1=C 2/4\n",
        &[
            ("| 1 - | Fine\n| 2 - || D.C. al Fine", "C4:2 D4:2 C4:2", ""),
            ("| 1 - Fine | 2 - D.C. |", "C4:2 D4:2 C4:2", ""),
            (
                "| 1 - | Segno 2 - | 3 - | D.S.",
                "C4:2 D4:2 E4:2 D4:2 E4:2",
                "",
            ),
            (
                "| 1 - | 𝄋 2 - | To Coda 3 - | D.S. al Coda\n𝄌 | 4 - |",
                "C4:2 D4:2 E4:2 D4:2 F4:2",
                "",
            ),
            (
                "| 1 - | 2 - | D.S.",
                "C4:2 D4:2",
                "warning unknown-label \"D.S.\"",
            ),
        ],
    );
    let sung = "1=C 2/4\n| 1 2 |\nFine D.C.";
    let timeline = Song::compile(Numbered, &Preamble::default(), sung, &Performance::FULL).timeline;
    let words = timeline.lyrics.iter().map(|it| it.syllable.text.as_str());
    assert_eq!(
        (timeline.notes.len(), Vec::from_iter(words)),
        (2, vec!["Fine", "D.C."])
    );
}

#[test]
fn mistakes() {
    check(
        Numbered,
        HEADER,
        &[
            (
                "| 1 | 2 3 4 | 5 |",
                "C4 D4 E4 F4 G4",
                "warning bar-length \"2 3 4\"",
            ),
            (
                "| 1 | 2 2 |\n| 3 3 | 4 4 |",
                "C4 @0 E4 E4 D4 @2 F4 D4 @3 F4",
                "error voices-differ \"1\"",
            ),
            (
                "| 8 5. | 6, |",
                "@1 G4 A3",
                "error degree \"8\"; warning stray \".\"",
            ),
            ("| 1 ? 2 |", "C4 D4", "error stray \"?\""),
            ("|: 1 2 |", "C4 D4", "warning repeat \"|:\""),
            ("| (1 1 |", "C4 C4", "warning slur \"1\""),
            ("| 1 2 |\nla la lu", "C4 D4", "hint lyrics \"lu\""),
        ],
    );
}

fn read(text: &str) -> Song {
    compile(Numbered, text, &Performance::AS_WRITTEN)
}

/// Each note's syllable, or `_`.
fn words(song: &Song) -> String {
    let timeline = &song.timeline;
    let sung = timeline.notes.iter().map(|note| {
        note.lyric
            .map_or("_", |it| &timeline.lyrics[it as usize].syllable.text)
    });
    sung.collect::<Vec<_>>().join(" ")
}

fn transposed(text: &str, semitones: i32) -> String {
    let all = Span::new(0, text.len());
    apply(
        text,
        &Numbered
            .transpose(&Preamble::default(), text, all, semitones)
            .unwrap(),
    )
}

#[test]
#[rustfmt::skip]
fn not_angka() {
    check(Numbered, "Do = C\nBirama: 2/4\n", &[
        ("| 1 .2 | . . |\n3 4", "C4:3/2 D4:5/2 E4 F4", ""),
        ("| 5. 6.7. |", "G3 A3:1/2 B3:1/2", "hint dialect \"5.\""),
        ("| 4/ 7\\ | 4/5 i |", "F#4 Bb4 F4:1/2 G#4:1/2 C5", "hint stroke \"/5\""),
        ("| 1 2 | 3\n4 | 5 . |", "C4 D4 E4 F4 G4:2", ""),
        ("| 1 2 |\nDo=D 3/4\n| 1 2 3 | 1 . . |", "C4 D4 D4 E4 F#4 D4:3", ""),
        ("| (1 . | 1) (22) |", "C4:3 D4", ""),
    ]);
}

#[test]
#[rustfmt::skip]
fn jianpu() {
    check(Numbered, "Dialect: jianpu\n1=C 2/4\n", &[
        ("| 5. 67 | 5.6 56. |", "G4:3/2 A4:1/4 B4:1/4 G4:3/4 A4:1/4 G4:1/4 A4:3/4", ""),
        ("| 1 - |\n| - - |\n| 2- |", "C4:4 D4:2", ""),
        ("| 1_. 2__ 345 | 0_ 6̲ #4 |", "C4:3/4 D4:1/4 E4:1/3 F4:1/3 G4:1/3 @5/2 A4:1/2 F#4", ""),
        ("| 1̇ b7̣ |", "C5 Bb3", ""),
    ]);
}

#[test]
#[rustfmt::skip]
fn keys_and_times() {
    check(Numbered, "", &[
        ("1=bE 1/4\n| 1 |", "Eb4", ""),
        ("Nada dasar: Do=As\n1/4\n| 1 |", "G#3", ""),
        ("12\nLa=E, 1/4\n| 6 |", "E4", ""),
        ("调号：降B\n拍号：1/4\n| 1 |", "Bb3", ""),
        ("Do=C\n1 | 1 2 3 | 1", "C4 C4 D4 E4 C4", "hint missing-meter \"1 | 1 2 3 | 1\""),
        ("Do=C\n1 23\n4", "C4 D4:1/2 E4:1/2 F4", "hint no-bar-lines \"1 23\""),
        ("Time: 1/4\n| 1 |", "C4", "error missing-key \"| 1 |\""),
        ("", "", ""),
    ]);
}

#[test]
fn the_score_names_its_dialect() {
    let cases = [
        ("1=C\n| 1 2 |", Dialect::Jianpu),
        ("1=C\n| 1 . |", Dialect::NotAngka),
        ("Do=C\n| 1 - | 1 * |", Dialect::Jianpu),
        ("Do=C\n| 1 2 |\n小河", Dialect::Jianpu),
        ("Dialect: not angka\n1=C\n| 1 - |", Dialect::NotAngka),
    ];
    for (text, dialect) in cases {
        assert_eq!(read(text).score.dialect, Some(dialect), "{text}");
        assert_eq!(Notation::of_content(text), Some(Numbered), "{text}");
    }
}

#[test]
#[rustfmt::skip]
fn repeats_and_voices() {
    check(Numbered, "Do=C 1/4\n", &[
        ("| 1 :|: 2 :| 3 ||", "C4 C4 D4 D4 E4", ""),
        ("|: 1 |[1 2 :|\n[2 3 | 4 :|", "C4 D4 C4 E4 F4 F4", ""),
        ("|: 1 |[1,2 2 :|[3 3 |", "C4 D4 C4 D4 C4 E4", ""),
        ("|: 1 |[1 2 :|[2 3 :|[3 4 |", "C4 D4 C4 E4 C4 F4", ""),
        ("Intro: | 1 |\nReff: | 2 |", "C4 D4", ""),
        ("Sop: | 5 |\nAlto: | 1 |\n\nAlto: | 2 |", "G4 @0 C4 D4", ""),
        ("S: | 5 |\nS: | 6 |\nA: | 1 |\nA: | 2 |", "G4 @0 C4 A4 @1 D4", ""),
        ("S: | 5 |\nA: | 1 |\n\n| 6 |\n| 2 |", "G4 @0 C4 A4 @1 D4", ""),
    ]);
}

#[test]
fn words_go_to_struck_notes() {
    let cases = [
        (
            "| 1 (2 3) 0 | 4 . 5 6 |\nha - ti | i-ni _",
            "ha ti _ i ni _",
        ),
        ("| 1 2 3 4 |\n小河，山~坡 ya", "小 河， 山 坡 ya"),
        ("|: 1 |[1 2 :|[2 3 |\n1. a ba\n2. ca da", "a ba ca da"),
        ("| 1 2 |\nla lu\n  G Am\n| 3 4 |", "la lu _ _"),
    ];
    for (music, wanted) in cases {
        assert_eq!(words(&read(&format!("Do=C\n{music}"))), wanted, "{music}");
    }
}

#[test]
#[rustfmt::skip]
fn beams_that_have_slipped() {
    let beat = "C4 D4:1/2 E4:1/4 F4:1/4";
    check(Numbered, HEADER, &[
        ("| -== |\n| 1 234 |", beat, "warning beams \"| -== |\""),
        ("|\t-==\t|\n| 1     234     |", beat, ""),
        ("| –  -== |\n| 11  234 |", "C4:1/2 C4:1/2 D4:1/2 E4:1/4 F4:1/4", "hint typography \"| –  -== |\""),
    ]);
}

#[test]
fn transposing_keeps_the_songs_own_spelling() {
    let cases = [
        (
            "1=bB 2/4\n| 5. #4_ |\nA day",
            3,
            "1=bD 2/4\n| 5. #4_ |\nA day",
        ),
        ("Do=Fis 2/4\n| 5. 4/ |", 2, "Do=As 2/4\n| 5 4'/ |"),
        ("Do=G 2/4\n| 5. 1 |", -2, "Do=F 2/4\n| 5.. 1. |"),
        (
            "La=E 2/4\n  Em D\n| 6 5 |",
            2,
            "La=F# 2/4\n  F#m E\n| 6 5 |",
        ),
    ];
    for (text, semitones, wanted) in cases {
        assert_eq!(transposed(text, semitones), wanted);
    }
}

fn songs() -> impl Strategy<Value = String> {
    let angka = [
        "1", "5.", "6.7.", "4/", "7\\", ".", ".5", "0", "(2 2)", "i", "3'", "123",
    ];
    let jianpu = [
        "1", "5,", "6_7_", "#4", "b7", "-", "5. 6_", "0", "(2 3)", "2̇", "6̣_ 1_", "123",
    ];
    let styles = select(vec![("Do=", angka), ("La=", angka), ("1=", jianpu)]);
    let song = |(degree, beats): (&'static str, [&'static str; 12])| {
        let line = (vec(select(beats.to_vec()), 1..8), any::<bool>());
        (select(vec!["C", "Fis", "bB", "G", "Eb"]), vec(line, 1..4)).prop_map(
            move |(key, lines)| {
                let line = |(beats, repeats): &(Vec<&str>, bool)| {
                    format!(
                        "  C  Am\n| 1 {} {}|\nA day in Bb-land\n",
                        beats.join(" "),
                        if *repeats { ":" } else { "" }
                    )
                };
                format!(
                    "Ending\n{degree}{key} 4/4\n\n{}",
                    lines.iter().map(line).collect::<String>()
                )
            },
        )
    };
    styles.prop_flat_map(song)
}

proptest! {
    #![proptest_config(Config { cases: 100, rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..Config::default() })]

    #[test]
    fn transposing_up_and_back_gives_the_same_notes_and_words(text in songs(), semitones in 1..13) {
        let up = transposed(&text, semitones);
        let [before, moved, back] = [&text, &up, &transposed(&up, -semitones)].map(|text| read(text));
        let heard = compile(Numbered, &text, &Performance { transpose: semitones, ..Performance::AS_WRITTEN });
        prop_assert_eq!(notes(&moved.timeline), notes(&heard.timeline));
        prop_assert_eq!(notes(&back.timeline), notes(&before.timeline));
        prop_assert_eq!([words(&moved), words(&back)], [words(&before), words(&before)]);
        prop_assert_eq!(moved.score.title, "Ending");
    }
}
