use crate::notation::{Notation::Numbered, testing::check};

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
            ("| 1 - |", "C4", "error stray \"-\""),
            (
                "| 1 2 |\nla la",
                "C4 D4",
                "warning words-in-music \"la la\"",
            ),
            (
                "| 8 5. |",
                "@1 G4",
                "error degree \"8\"; warning stray \".\"",
            ),
        ],
    );
}
