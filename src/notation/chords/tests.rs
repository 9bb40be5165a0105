use crate::notation::reading::Preamble;
use crate::notation::rewrite;
use crate::notation::table::Notation::{self, Chords};
use crate::notation::testing::{compile, problems};
use crate::score::Key;
use crate::source::Span;
use crate::timeline::Performance;

/// Each case is a song, its bass notes with their lengths, and its problems besides the hint that every sheet gets.
#[track_caller]
pub fn check_basses(notation: Notation, cases: &[(&str, &str, &str)]) {
    let fault = |&(text, bass, wanted): &(&str, &str, &str)| {
        let mut song = compile(notation, text, &Performance::AS_WRITTEN);
        song.diagnostics.retain(|it| it.code != "chord-per-bar");
        let chords = song.timeline.notes.chunk_by(|a, b| a.start == b.start);
        let name = |pitch: u8| Key::default().spell(pitch.into()).name;
        let found: Vec<_> = chords
            .map(|chord| format!("{}{}", name(chord[0].pitch), chord[0].length))
            .collect();
        let found = (found.join(" "), problems(&song, text));
        (found != (bass.into(), wanted.into())).then(|| format!("{text:?} gives {found:?}"))
    };
    let faults: Vec<_> = cases.iter().filter_map(fault).collect();
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

pub fn transposed(notation: Notation, text: &str, semitones: i32) -> String {
    let whole = Span::new(0, text.len());
    let found = notation.transpose(&Preamble::default(), text, whole, semitones);
    rewrite::apply(
        text,
        &found.unwrap_or_else(|why| panic!("{why}: {semitones} in\n{text}")),
    )
}

#[track_caller]
fn check(cases: &[(&str, &str, &str)]) {
    check_basses(Chords, cases);
}

#[test]
#[rustfmt::skip]
fn measures() {
    check(&[
        ("|8 <3:4> C*2 % _ N.C. G7/B| |2 _ D-C*1/2|", "C1 C1 B5/2 C1", ""),
        ("Time: 2/4\n|C G|", "C1 G1", ""),
        ("| C | G Am |", "C4 G2 A2", "hint shared-measure \"C\"; hint shared-bar-line \"G Am\""),
        ("|4 C G|", "C1 G1", "error bar-length \"4 C G\""),
        ("|2 C % 3|", "C2 C2", "error repeat-in-measure \"3\""),
        ("|1 C|\nSlower\n|1 G|", "C4 G4", "error stray \"Slower\""),
        ("|2 J G|", "G2", "error chord-symbol \"J\""),
        ("|2 C\nG||1 D| // |1 E|", "C2 G2 D4", ""),
    ]);
}

#[test]
#[rustfmt::skip]
fn everyday_bars() {
    check(&[
        ("| G . . D | C / Em / | . . A . |", "G3 D1 C2 E4 A2", ""),
        ("|G///| Am // C // | // C |", "G4 A2 C2", ""),
        ("| G - D | C - - A |", "G2 D2 C3 A1", ""),
        ("|C F G| % | % |", "C2 F1 G1 C2 F1 G1 C2 F1 G1", "hint uneven-measure \"C F G\""),
        ("Time: 9/8\n|C G|", "C3 G3/2", "hint uneven-measure \"C G\""),
        ("| (C) | G* | NC | D |", "C4 G4 D4", ""),
        ("| B | H7 | F/B |", "Bb4 B4 Bb4", ""),
        ("Key: G\nCapo on 2nd fret\n| G | D/F# |", "A4 G#4", ""),
    ]);
}

#[test]
#[rustfmt::skip]
fn form() {
    check(&[
        ("( |1 C| ( |1 D| ) %% ) %", "C4 D4 D4 D4 C4 D4 D4 D4", ""),
        ("|1 C| &1; % |1 D| @1; |1 E|", "C4 C4 E4", ""),
        ("|1 C| % |1 D| &;", "C4 C4 D4 C4 C4 D4", ""),
        ("|1 C| &1; ( |1 D| @1; |1 E| ) %", "C4 E4 D4 E4", ""),
        ("|2 C &1; D| @1; |1 _|", "C6", ""),
        ("@1; |1 C| @1; |1 D| &2;", "C4 D4", "error label \"@1;\"; error unknown-label \"&2;\""),
        ("|1 C| % 99999999999", "C4", "error limit \"% 99999999999\""),
    ]);
}

#[test]
#[rustfmt::skip]
fn everyday_form() {
    check(&[
        ("|: C |1. D :|2. E |]", "C4 D4 C4 E4", ""),
        ("|: C |1,2. D :|\n|3. E | F |", "C4 D4 C4 D4 C4 E4 F4", ""),
        ("| C || D :|: E :|", "C4 D4 D4 E4 E4", ""),
        ("|: C | D |", "C4 D4", "warning unclosed-repeat \"|:\""),
        ("| C |\n| D | E | (x2)\n| F |: G :| 3x", "C4 D4 E4 D4 E4 F4 G4 G4 G4", ""),
        ("| C |: D | x2\n| E :|", "C4 D4 C4 D4 E4", "warning crossed-repeat \":|\""),
        ("Intro:|: C :|\n[A]\n| D |\nIntro:\nChorus x2\n| E |\n[A]", "C4 C4 D4 C4 C4 E4 E4 D4", ""),
        ("[Verse]\n\n| C |\n\n[Verse]\n\n| D |", "C4 D4", ""),
    ]);
}

#[test]
fn only_a_strict_chart_stacks_an_eleventh_under_a_thirteenth() {
    let has_eleventh = |text| {
        let song = compile(Chords, text, &Performance::AS_WRITTEN);
        song.timeline.notes.iter().any(|note| note.pitch % 12 == 0)
    };
    assert_eq!(
        ["|1 G13| |1 D|", "|1 G13|1 D|", "|G13 . . .|", "| Gm13 |"].map(has_eleventh),
        [true, false, false, true]
    );
}

#[test]
fn abc_has_the_same_symbols() {
    let tune = "K:C\n\"Gsus(2)\"G \"D(2)\"G \"(C)\"G \"B\"G \"H7\"G";
    let song = compile(Notation::Abc, tune, &Performance::FULL);
    let symbols = song.timeline.chords.iter().flat_map(|it| &it.symbol);
    let symbols: Vec<_> = symbols.map(ToString::to_string).collect();
    assert_eq!(symbols, ["Gsus(2)", "D(2)", "(C)", "Bb", "B7"]);
    assert_eq!(
        transposed(Notation::Abc, tune, 2),
        "K:D\n\"Asus(2)\"A \"E(2)\"A \"(D)\"A \"C\"A \"C#7\"A"
    );
}

#[test]
fn transposing_moves_chords_and_keys_and_no_word() {
    let chart = "Title: A day\nKey: G\nEnding: | G . Em7(4) . | (D/F#) | x2 // C\n[Chorus]";
    assert_eq!(
        transposed(Chords, chart, 3),
        "Title: A day\nKey: Bb\nEnding: | Bb . Gm7(4) . | (F/A) | x2 // C\n[Chorus]"
    );
    assert_eq!(transposed(Chords, "| A | H | B |", 1), "| B | C | H |");
    assert_eq!(transposed(Chords, "| E | H | B |", 12), "| E | H | B |");
    assert_eq!(transposed(Chords, "| E | H7 |", -1), "| Eb | Bb7 |");
}
