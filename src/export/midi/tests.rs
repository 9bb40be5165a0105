use super::*;
use crate::notation::Notation;
use crate::song::Book;
use crate::timeline::Performance;
use midly::{MetaMessage, MidiMessage, Smf, Timing, TrackEventKind};

/// Ticks per quarter, and the first voice's presses and releases.
fn exported(music: &str) -> (u16, Vec<(u32, bool)>) {
    let text = format!("X:1\nT:t\nL:1/4\nK:C\n{music}");
    let (bytes, _) = write(
        &Book::new(Notation::Abc, &text)
            .compile(0, &Performance::AS_WRITTEN)
            .timeline,
    );
    let file = Smf::parse(&bytes).unwrap();
    let Timing::Metrical(ticks) = file.header.timing else {
        panic!("not metrical")
    };
    let mut now = 0;
    let keys = file.tracks[1].iter().filter_map(|event| {
        now += event.delta.as_int();
        match event.kind {
            TrackEventKind::Midi {
                message: MidiMessage::NoteOn { .. },
                ..
            } => Some((now, true)),
            TrackEventKind::Midi {
                message: MidiMessage::NoteOff { .. },
                ..
            } => Some((now, false)),
            _ => None,
        }
    });
    (ticks.as_int(), keys.collect())
}

#[test]
fn ticks_make_times_exact_where_they_can() {
    assert_eq!(exported("C/7").0, 3360);
    let (ticks, keys) = exported("C/7 C/11 C/13 z690/1001 C");
    assert_eq!(keys[6], (ticks.into(), true));
}

#[test]
fn a_short_note_does_not_cut_a_long_one_of_its_pitch() {
    assert_eq!(
        exported("C4 & z C z2 |").1,
        [(0, true), (480, false), (480, true), (1920, false)]
    );
}

#[test]
fn keys_are_let_go_in_the_order_of_time_however_long_the_wait() {
    let (_, keys) = exported("E40 & C z8999 D |");
    let quarters: Vec<_> = keys.iter().map(|(tick, _)| tick / 480).collect();
    assert_eq!(quarters, [0, 0, 1, 40, 9000, 9001]);
}

/// The time signatures and the words, each after its time in quarter notes; and the losses.
fn metas(text: &str) -> (Vec<String>, Vec<String>) {
    let song = Book::new(Notation::Abc, text).compile(0, &Performance::AS_WRITTEN);
    let (bytes, losses) = write(&song.timeline);
    let mut found = Vec::new();
    for track in Smf::parse(&bytes).unwrap().tracks {
        let mut now = 0.0;
        for event in track {
            now += f64::from(event.delta.as_int()) / 480.0;
            match event.kind {
                TrackEventKind::Meta(MetaMessage::TimeSignature(count, halvings, ..)) => {
                    found.push(format!("{now} {count}/{}", 1 << halvings));
                }
                TrackEventKind::Meta(MetaMessage::Lyric(text)) => {
                    found.push(format!("{now} {}", text.escape_ascii()));
                }
                _ => {}
            }
        }
    }
    (found, losses)
}

#[test]
fn a_pickup_has_a_signature_of_its_own_but_a_split_bar_has_none() {
    let (found, losses) = metas("X:1\nM:3/4\nL:1/4\nK:C\n|:G|cde|c2:|\n");
    assert_eq!(found, ["0 1/4", "1 3/4"]);
    assert!(losses.is_empty());
    let (found, _) = metas("X:1\nM:2/4\nL:1/8\nK:C\nG|c4|c3|c4|c4|\n");
    assert_eq!(found, ["0 1/8", "0.5 2/4", "2.5 3/8", "4 2/4"]);
}

#[test]
fn words_are_in_latin_1_and_their_lines_end() {
    let (found, losses) = metas("X:1\nM:2/4\nL:1/4\nK:C\nCD|\nw:Ca-fé\nE2|\nw:noir\n");
    assert_eq!(
        found[1..],
        ["0 Ca", r"1 f\xe9 ", r"2 \r", "2 noir ", r"4 \r"]
    );
    assert!(losses.is_empty());
}

#[test]
fn what_midi_cannot_hold_is_listed() {
    for (head, loss) in [
        ("M:4/4\nQ:1/4=2", "no tempo below"),
        ("M:4/3", "no time signature"),
        ("M:4/4\nK:C\nC8|\nM:none", "no free meter"),
        ("M:4/4\nT:茉莉花", "UTF-8"),
    ] {
        let (_, losses) = metas(&format!("X:1\n{head}\nL:1/4\nK:C\nC4|\n"));
        assert!(
            matches!(&losses[..], [only] if only.contains(loss)),
            "{head}: {losses:?}"
        );
    }
}
