use super::heard::Timeline;
use super::performance::Performance;
use crate::notation::Notation;
use crate::notation::testing::{compile, notes};
use crate::score::{Frac, Instrument, Style};

fn perform(header: &str, music: &str, performance: &Performance) -> Timeline {
    let text = format!("X:1\nT:t\nM:4/4\nL:1/4\n{header}K:G\n{music}");
    (*compile(Notation::Abc, &text, performance).timeline).clone()
}

fn heard(music: &str) -> String {
    notes(&perform("", music, &Performance::FULL))
}

#[test]
fn ornaments_take_their_time_from_their_note_and_their_pitches_from_the_key() {
    assert_eq!(heard("{g}A B"), "G5:1/8 A4:7/8 B4");
    assert_eq!(
        heard("PE MG"),
        "E4:1/8 F#4:1/8 E4:3/4 G4:1/8 F#4:1/8 G4:3/4"
    );
    assert_eq!(heard("~G3/2"), "G4:1/2 A4:1/16 G4:7/16 F#4:1/16 G4:7/16");
    assert_eq!(heard("TA/2 .B"), "A4:1/8 B4:1/8 A4:1/4 B4:1/2");
}

#[test]
fn hornpipes_swing_their_even_pairs_only() {
    let swung = perform("R:hornpipe\n", "A/B/ A/B/4c/4", &Performance::FULL);
    assert_eq!(notes(&swung), "A4:2/3 B4:1/3 A4:1/2 B4:1/4 C5:1/4");
    let straight = perform(
        "R:hornpipe\n",
        "A/B/",
        &Performance {
            swing: false,
            ..Performance::FULL
        },
    );
    assert_eq!(notes(&straight), "A4:1/2 B4:1/2");
}

#[test]
fn a_hairpin_ramps_to_the_next_dynamic() {
    let timeline = perform("", "!p!!<(!A B c !<)!!f!d", &Performance::AS_WRITTEN);
    assert_eq!(
        timeline
            .notes
            .iter()
            .map(|note| note.velocity)
            .collect::<Vec<_>>(),
        [50, 65, 80, 95]
    );
}

#[test]
fn instruments_change_in_the_order_of_time_under_an_overlay_too() {
    let music = "G2 [I:MIDI program 40] A2 & B [I:MIDI program 41] c3 | d4 |";
    let notes = perform("", music, &Performance::AS_WRITTEN).notes;
    let programs: Vec<_> = notes.iter().map(|it| it.instrument.program()).collect();
    assert_eq!(programs, [0, 0, 41, 40, 40]);
}

#[test]
fn a_fermata_holds_up_the_clock() {
    assert_eq!(perform("", "A HB c", &Performance::FULL).seconds(), 2.0);
}

#[test]
fn accompaniment_suits_the_meter_and_can_be_switched_off() {
    let starts = |music, track: &str| {
        let timeline = perform("", music, &Performance::FULL);
        let notes = timeline
            .notes
            .iter()
            .filter(|note| timeline.tracks[usize::from(note.voice)].name == track);
        let mut starts: Vec<_> = notes.map(|note| note.start.to_string()).collect();
        starts.dedup();
        starts.join(" ")
    };
    assert_eq!(
        (
            starts("[M:3/4] \"G\"G3|", "Bass"),
            starts("[M:3/4] \"G\"G3|", "Accompaniment")
        ),
        ("0".into(), "1 2".into())
    );
    assert_eq!(starts("[M:6/8] D/ | \"G\"G3|", "Bass"), "1/2 2");
    assert_eq!(starts("%%MIDI gchord f3f\n\"G\"G4|", "Bass"), "0 3");
    assert_eq!(
        starts("%%MIDI drum dzdd 35 38 38\n%%MIDI drumon\nG4|", "Drums"),
        "0 2 3"
    );
    assert_eq!(heard("%%MIDI gchordoff\n\"G\"G4|"), "G4:4");
}

#[test]
fn every_style_has_bass_and_drums_and_keeps_to_the_chord() {
    for style in Style::ALL {
        let timeline = perform(
            "",
            "\"Am\"z4|z4|",
            &Performance {
                style: Some(style),
                ..Performance::FULL
            },
        );
        assert_eq!(timeline.tracks.len(), 4, "{style:?}");
        let mut pitched = timeline
            .notes
            .iter()
            .filter(|note| note.instrument != Instrument::Drums);
        assert!(
            pitched
                .all(|note| [9, 0, 4].contains(&(note.pitch % 12)) && note.end() <= Frac::whole(8)),
            "{style:?}"
        );
    }
}

#[test]
fn bars_keep_their_numbers_on_every_pass() {
    let timeline = perform("", "D | G4 | A3 :|", &Performance::AS_WRITTEN);
    assert_eq!(
        timeline
            .bars
            .iter()
            .map(|bar| bar.number)
            .collect::<Vec<_>>(),
        [0, 1, 2, 0, 1, 2]
    );
    assert_eq!(timeline.place_name(Frac::ZERO), "Pickup, beat 4");
    assert_eq!(
        timeline.place_name(Frac::new(5, 2)),
        "Bar 1, beat 2 and 1/2"
    );
}

#[test]
fn nothing_is_left_beyond_the_cut_of_an_overlong_song() {
    for music in [
        "C Hx66666666666666 [Q:1/4=50] \"G\"D|\nw:a b",
        "C & Hx66666666666666 D|",
        "[C66666666666666 D] HE|\nw:a b",
    ] {
        let timeline = perform("", music, &Performance::FULL);
        let notes = timeline.notes.iter().map(|note| note.end());
        let last = notes
            .chain(timeline.tempos.changes().iter().map(|tempo| tempo.start))
            .chain(timeline.chords.iter().map(|chord| chord.start))
            .chain(timeline.lyrics.iter().map(|it| it.start + it.length))
            .fold(timeline.end, Frac::max);
        assert_eq!(last, Frac::whole(1200), "{music}");
    }
}
