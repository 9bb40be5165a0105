//! What arrives at a MIDI port.

use std::collections::BTreeSet;

use super::*;
use crate::playback::midi::{Encoder, Wire};
use crate::playback::music::Music;
use crate::playback::sequencer::Sequencer;
use crate::playback::{Focus, Practice, Trainer, VoiceMix};

/// A receiver that fails on a note-on for a key that is down, or a note-off for one that is up.
#[derive(Default)]
struct Receiver {
    millisecond: u32,
    messages: Vec<(u32, Vec<u8>)>,
    down: BTreeSet<(u8, u8)>,
}

impl Wire for Receiver {
    fn send(&mut self, message: &[u8]) {
        let key = (message[0] & 15, message[1]);
        assert!(message[1..].iter().all(|&byte| byte < 128));
        match message[0] >> 4 {
            9 => assert!(self.down.insert(key) && message[2] > 0),
            8 => assert!(self.down.remove(&key)),
            _ => {}
        }
        self.messages.push((self.millisecond, message.to_vec()));
    }
}

struct Rig {
    sequencer: Sequencer,
    port: Encoder<Receiver>,
}

impl Rig {
    fn playing(timeline: Arc<Timeline>, practice: Practice) -> Self {
        let mut rig = Self {
            sequencer: Sequencer::default(),
            port: Encoder::new(Receiver::default()),
        };
        rig.edit(timeline);
        rig.practise(practice);
        rig.sequencer.play(&mut rig.port);
        rig
    }

    fn edit(&mut self, timeline: Arc<Timeline>) {
        self.sequencer
            .swap_music(&mut Music::new(timeline), &mut self.port);
    }

    fn practise(&mut self, practice: Practice) {
        self.sequencer
            .swap_practice(&mut Box::new(practice), &mut self.port);
    }

    fn run(&mut self, milliseconds: u32) {
        for _ in 0..milliseconds {
            self.port.wire.millisecond += 1;
            self.sequencer.advance(0.001, &mut self.port);
        }
    }

    /// The time and the first data byte of each message of one kind.
    fn heard(&self, kind: u8) -> Vec<(u32, u8)> {
        self.port
            .wire
            .messages
            .iter()
            .filter(|(_, bytes)| bytes[0] >> 4 == kind)
            .map(|(time, bytes)| (*time, bytes[1]))
            .collect()
    }

    fn down(&self) -> Vec<u8> {
        self.port
            .wire
            .down
            .iter()
            .map(|&(_, pitch)| pitch)
            .collect()
    }
}

fn duet() -> Arc<Timeline> {
    song([
        note(0.0, 4.0, 60, PIANO),
        Note {
            voice: 1,
            ..note(0.0, 4.0, 64, ORGAN)
        },
    ])
}

#[test]
fn each_voice_gets_its_program_before_its_first_note() {
    let rig = Rig::playing(duet(), Practice::default());
    let bytes: Vec<_> = rig
        .port
        .wire
        .messages
        .into_iter()
        .flat_map(|(_, bytes)| bytes)
        .collect();
    assert_eq!(
        bytes,
        [
            0xC0, 0, 0xB0, 7, 100, 0x90, 60, 80, 0xC1, 16, 0xB1, 7, 100, 0x91, 64, 80
        ]
    );
}

#[test]
fn a_voice_plays_on_the_channel_that_the_song_asks_for() {
    let mut timeline = Timeline::clone(&duet());
    timeline.tracks[1].channel = Some(0);
    let rig = Rig::playing(Arc::new(timeline), Practice::default());
    assert_eq!(rig.port.wire.down, [(0, 64), (1, 60)].into());
}

#[test]
fn an_edit_keeps_common_notes_releases_removed_ones_and_plays_added_ones() {
    let mut rig = Rig::playing(
        song([note(0.0, 2.0, 60, PIANO), note(0.0, 2.0, 64, PIANO)]),
        Practice::default(),
    );
    rig.run(1000);
    let mut edited = Timeline::clone(&song([
        note(0.0, 3.0, 60, PIANO),
        note(3.0, 1.0, 67, PIANO),
    ]));
    edited.tempos = TempoMap::new(120.0, []);
    rig.edit(Arc::new(edited));
    rig.run(2000);
    assert_eq!(rig.heard(9), [(0, 60), (0, 64), (2000, 67)]);
    assert_eq!(rig.heard(8), [(1000, 64), (2000, 60), (2500, 67)]);
}

#[test]
fn text_that_is_empty_for_a_moment_does_not_stop_the_music() {
    let whole = song([note(3.0, 1.0, 60, PIANO)]);
    let mut rig = Rig::playing(whole.clone(), Practice::default());
    rig.run(1000);
    rig.edit(song([]));
    rig.run(1000);
    rig.edit(whole);
    rig.run(2000);
    assert_eq!(
        (rig.heard(9), rig.sequencer.finishes()),
        (vec![(3000, 60)], 1)
    );
}

#[test]
fn a_note_that_ends_never_cuts_another_of_the_same_pitch() {
    for voices in [1, 40] {
        let short = (0..40).map(|index| Note {
            voice: index % voices,
            ..note(1.0, 1.0, 60, PIANO)
        });
        let mut rig = Rig::playing(
            song(short.chain([note(0.0, 3.0, 60, PIANO)])),
            Practice::default(),
        );
        rig.run(2999);
        assert_eq!(rig.down(), [60]);
        rig.run(1);
        assert_eq!(rig.down(), [0u8; 0]);
    }
}

#[test]
fn the_trainer_speeds_up_each_pass_until_its_target() {
    let trainer = Some(Trainer {
        step: 0.5,
        target: 1.25,
    });
    let practice = Practice {
        loop_range: Some(0.0..1.0),
        speed: 0.5,
        trainer,
        ..Practice::default()
    };
    let mut rig = Rig::playing(song([note(0.0, 2.0, 60, PIANO)]), practice);
    rig.run(5000);
    assert_eq!(
        rig.heard(9),
        [0, 2000, 3000, 3800, 4600].map(|time| (time, 60))
    );
}

#[test]
fn the_mixer_transposition_and_focus_act_on_held_notes() {
    let mut rig = Rig::playing(duet(), Practice::default());
    let first_voice = |mix| Practice {
        voices: vec![mix],
        ..Practice::default()
    };
    let focus = Some(Focus {
        notes: [(Frac::ZERO, 64)].into(),
        others: 0.0,
    });
    for (practice, down) in [
        (
            first_voice(VoiceMix {
                mute: true,
                ..VoiceMix::default()
            }),
            vec![64],
        ),
        (
            first_voice(VoiceMix {
                solo: true,
                ..VoiceMix::default()
            }),
            vec![60],
        ),
        (
            Practice {
                transpose: -2,
                ..Practice::default()
            },
            vec![58, 62],
        ),
        (
            Practice {
                transpose: 65,
                ..Practice::default()
            },
            vec![125],
        ),
        (
            Practice {
                focus,
                ..Practice::default()
            },
            vec![64],
        ),
        (Practice::default(), vec![60, 64]),
    ] {
        rig.run(100);
        rig.practise(practice);
        assert_eq!(rig.down(), down);
    }
    rig.practise(first_voice(VoiceMix {
        volume: 0.25,
        ..VoiceMix::default()
    }));
    assert_eq!(rig.port.wire.messages.last().unwrap().1, [0xB0, 7, 50]);
    rig.practise(first_voice(VoiceMix {
        instrument: Some(Instrument::Gm(73)),
        ..VoiceMix::default()
    }));
    assert_eq!(rig.heard(0xC).last(), Some(&(600, 73)));
}

#[test]
fn the_count_in_leads_into_a_pickup_and_clicks_follow_the_meter() {
    let (waltz, jig) = (Meter::new(3, 4).unwrap(), Meter::new(6, 8).unwrap());
    let mut timeline = Timeline::clone(&song([note(0.0, 7.0, 60, PIANO)]));
    timeline.bars = vec![bar(0, 1, 2, waltz), bar(1, 3, 0, waltz), bar(4, 3, 0, jig)];
    let mut rig = Rig::playing(
        Arc::new(timeline),
        Practice {
            count_in: true,
            metronome: true,
            ..Practice::default()
        },
    );
    rig.run(13_000);
    let count_in = [(0, 76), (1000, 77), (2000, 77), (3000, 76), (4000, 77)];
    let music = [
        (5000, 60),
        (5000, 77),
        (6000, 76),
        (7000, 77),
        (8000, 77),
        (9000, 76),
        (10_500, 77),
    ];
    assert_eq!(rig.heard(9), [&count_in[..], &music].concat());
}

#[test]
fn ten_minutes_of_small_steps_do_not_drift() {
    let mut rig = Rig::playing(
        song((0..=1200).map(|index| note(0.5 * f64::from(index), 0.25, 60, PIANO))),
        Practice::default(),
    );
    rig.run(600_000);
    assert_eq!(
        rig.heard(9),
        (0..=1200)
            .map(|index| (500 * index, 60))
            .collect::<Vec<_>>()
    );
}

pub fn random_song(random: &mut fastrand::Rng) -> Arc<Timeline> {
    song((0..random.usize(..60)).map(|_| {
        let instrument = random
            .choice([PIANO, ORGAN, Instrument::Angklung, Instrument::Drums])
            .unwrap();
        let (start, length) = (
            f64::from(random.u8(..24)) / 6.0,
            f64::from(random.u8(..12)) / 4.0,
        );
        Note {
            voice: random.u16(..20),
            ..note(start, length, random.u8(60..64), instrument)
        }
    }))
}

pub fn random_practice(random: &mut fastrand::Rng) -> Practice {
    let mut mix = || VoiceMix {
        mute: random.bool(),
        solo: random.u8(..9) == 0,
        volume: random.f32(),
        instrument: random.bool().then_some(ORGAN),
    };
    Practice {
        voices: vec![mix(), mix()],
        loop_range: random
            .bool()
            .then(|| 3.0 * random.f64()..8.0 * random.f64()),
        speed: 3.0 * random.f64(),
        trainer: random.bool().then_some(Trainer {
            step: 0.1,
            target: 2.0,
        }),
        transpose: random.i32(-2..2),
        metronome: random.bool(),
        count_in: random.u8(..4) == 0,
        focus: None,
    }
}

#[test]
fn no_sequence_of_actions_leaves_a_note_sounding() {
    for seed in 0..300 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let mut rig = Rig::playing(random_song(random), Practice::default());
        for _ in 0..60 {
            let Rig { sequencer, port } = &mut rig;
            match random.u8(..12) {
                0 | 1 => sequencer.play(port),
                2 => sequencer.pause(port),
                3 => sequencer.stop(port),
                4 => sequencer.seek(8.0 * random.f64(), port),
                5 => sequencer.sound(random.u8(60..64), PIANO, 80, 0.3, port),
                6 => {
                    sequencer.silence(port);
                    assert!(
                        port.wire.down.is_empty(),
                        "seed {seed}: left on the old port"
                    );
                    *port = Encoder::new(Receiver::default());
                    sequencer.resume(port);
                }
                7 => rig.edit(random_song(random)),
                8 => rig.practise(random_practice(random)),
                _ => sequencer.advance(random.f64(), port),
            }
        }
        if random.bool() {
            rig.sequencer.pause(&mut rig.port);
        }
        rig.practise(Practice::default());
        rig.sequencer.advance(60.0, &mut rig.port);
        rig.run(100);
        assert!(
            !rig.sequencer.is_playing() && rig.down().is_empty(),
            "seed {seed}"
        );
    }
}
