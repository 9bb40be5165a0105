use crate::notation::table::Notation::Rethen;
use crate::notation::testing::{check, compile, notes};
use crate::timeline::Performance;

const BAR: &str = "create piece:\n\tcreate group:\n\t\tcreate staff:\n\t\t\tcreate bar:\n\t\t\t\t";

#[test]
fn sounds() {
    check(
        Rethen,
        BAR,
        &[
            (
                "[{C#4,'1/8.'},{R,1/16},{Bb}] # remark",
                "C#4:3/4 @1 Bb4",
                "",
            ),
            ("[{c1},{H},{C2},{f\\}]", "C4 B2 C0 F3", ""),
            (
                "[{C},{D},{E}] apply [1/8] for [3>i>=2, i=3]",
                "C4 D4:1/2 E4:1/2",
                "",
            ),
            (
                "[{C},\n{D}] repeat(2) & APPLY ['1/2'] for [4]",
                "C4 D4 C4 D4:2",
                "",
            ),
            (
                "[{C4},{D4},{e1}]",
                "C4 D4 E4",
                "error mixed-spelling \"e1\"",
            ),
            (
                "[{X},{D,dynamics(loud)},{E}]",
                "@1 D4 E4",
                "error sound \"X\"; error sound \"loud\"",
            ),
            ("[{C},{D", "C4 D4", "error sound \"D\""),
            (
                "[{C}] apply [1/8] for [i>1]",
                "C4",
                "error empty-selection \"i>1\"",
            ),
            (
                "[{C},{D}]\n\t\t\t\t[{E}]",
                "C4 @0 E4 D4",
                "error voices-differ \"[{E}]\"",
            ),
            ("[{C}] repeat(999999999)", "C4", "error limit \")\""),
        ],
    );
}

#[test]
fn the_nearest_attribute_wins_and_groups_start_again_together() {
    let text = "create piece:\n    sound_duration = '1/2'\n    clef: French violin\n    time signature: 2/4\n    create group repeat(2):\n        \
                create line:\n            create bar repeat(2):\n                [{C5}]\n        create staff:\n            \
                sound_duration = 1/4\n            create bar:\n                [{C3},{D3}]\n";
    let song = compile(Rethen, text, &Performance::AS_WRITTEN);
    assert_eq!(
        notes(&song.timeline),
        "C5:2 @0 C3 D3 C5:2 C5:2 @4 C3 D3 C5:2"
    );
    assert_eq!(song.diagnostics, []);
}

#[test]
fn dynamics_hold_ramp_and_strike() {
    let text = format!(
        "{BAR}[{{C,dynamics(p)}},{{C,dynamics(cresc)}},{{C}}]\n\t\t\tcreate bar:\n\t\t\t\t[{{C}},{{C,dynamics(f)}},{{C,dynamics(sf)}},{{C}}]"
    );
    let song = compile(Rethen, &text, &Performance::FULL);
    assert_eq!(
        song.timeline
            .notes
            .iter()
            .map(|note| note.velocity)
            .collect::<Vec<_>>(),
        [50, 50, 65, 80, 95, 127, 95]
    );
}

#[test]
fn keywords_are_offered_once_one_is_begun() {
    for (before, waits) in [
        ("[{C4}]", true),
        ("[{C4}] ", true),
        ("[{C4}] r", false),
        ("clef(", false),
    ] {
        let offer = super::completions(before);
        assert_eq!(
            (offer.only_if_asked, offer.items.is_empty()),
            (waits, false),
            "{before}"
        );
    }
}
