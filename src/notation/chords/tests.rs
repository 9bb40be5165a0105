use crate::notation::Notation::Chords;
use crate::notation::testing::{compile, problems};
use crate::timeline::Performance;

/// Each case is a chart, its bass notes with their lengths, and its problems.
#[track_caller]
fn check(cases: &[(&str, &str, &str)]) {
    for &(text, bass, wanted) in cases {
        let song = compile(Chords, text, &Performance::AS_WRITTEN);
        let lowest = song
            .timeline
            .notes
            .chunk_by(|a, b| a.start == b.start)
            .map(|chord| chord[0]);
        let name = |pitch: u8| crate::score::Key::default().spell(pitch.into()).name;
        let found: Vec<_> = lowest
            .map(|note| format!("{}{}", name(note.pitch), note.length))
            .collect();
        assert_eq!(
            (found.join(" ").as_str(), problems(&song, text).as_str()),
            (bass, wanted),
            "{text}"
        );
    }
}

#[test]
fn measures() {
    check(&[
        (
            "|8 <3:4> C*2 % _ N.C. G7/B| |2 _ D-C*1/2|",
            "C1 C1 B5/2 C1",
            "",
        ),
        ("Time: 2/4\n|C G|", "C1 G1", ""),
        (
            "| C | G Am | % |",
            "C4 G2 A2 G2 A2",
            "hint shared-measure \"C\"; hint shared-bar-line \"G Am\"",
        ),
        ("|4 C G|", "C1 G1", "error bar-length \"4 C G\""),
        ("|2 C % 3|", "C2 C2", "error repeat-in-measure \"3\""),
        ("|1 C|\nChorus\n|1 G|", "C4 G4", "error stray \"Chorus\""),
        ("|2 H G|", "G2", "error chord-symbol \"H\""),
    ]);
}

#[test]
fn form() {
    check(&[
        ("( |1 C| ( |1 D| ) %% ) %", "C4 D4 D4 D4 C4 D4 D4 D4", ""),
        ("|1 C| &1; % |1 D| @1; |1 E|", "C4 C4 E4", ""),
        ("|1 C| % |1 D| &;", "C4 C4 D4 C4 C4 D4", ""),
        ("|1 C| &1; ( |1 D| @1; |1 E| ) %", "C4 E4 D4 E4", ""),
        ("|2 C &1; D| @1; |1 _|", "C6", ""),
        (
            "@1; |1 C| @1; |1 D| &2;",
            "C4 D4",
            "error label \"@1;\"; error unknown-label \"&2;\"",
        ),
        ("|1 C| % 99999999999", "C4", "error limit \"% 99999999999\""),
    ]);
}
