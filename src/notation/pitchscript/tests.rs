use crate::notation::table::Notation::Pitchscript;
use crate::notation::testing::check;

#[test]
fn the_write_head() {
    check(
        Pitchscript,
        "",
        &[
            ("c5.2.2 _1 .1", "C4:2 C4:2 @5 C4", ""),
            ("\"5 c e c.1 \"6 .1", "C4 @0 E4 C4 @1 E4", ""),
            ("c,6 d.1 e/8", "C3:6 @0 D3 E3:2", ""),
            ("c_3.7 d.1", "@3 C3:7 D3", ""),
            ("\"5\nc.1\n\ne&.1 // two voices", "C4 @0 Eb4", ""),
        ],
    );
}

#[test]
fn shapes_and_pivots() {
    check(
        Pitchscript,
        "\"5 ",
        &[
            ("a4'm/c.1", "C4 @0 E4 @0 A4", ""),
            ("c'/b&.1", "Bb3 @0 C4 @0 E4 @0 G4", ""),
            ("c'7sus4.1", "C4 @0 F4 @0 G4 @0 Bb4", ""),
            ("c'mb.1", "C4 @0 Eb4 @0 G4 @0 B4", ""),
        ],
    );
}

#[test]
fn mistakes() {
    check(
        Pitchscript,
        "",
        &[
            ("c. d.1", "D3", "error missing-number \".\""),
            ("c'odd.1", "C3", "error unknown-shape \"'odd\""),
            (
                ".1 c?.1",
                "@1 C3",
                "warning empty-head \".1\"; warning stray \"?\"",
            ),
            ("C.1 d . 2", "@1 D3:2", "warning stray \"C\""),
            ("c11.1 d.1", "@1 D3", "error pitch-range \"c11\""),
            (
                "c.99999999999999999999 d.1",
                "D3",
                "error limit \".99999999999999999999\"",
            ),
        ],
    );
}
