//! Measurements of rendered samples.

use super::*;
use crate::playback::{LoadedFont, PlayerEvent, Practice, Renderer, SoundFont};

fn render(timeline: Arc<Timeline>, font: Option<&LoadedFont>, rate: u32) -> Vec<Frame> {
    let mut renderer = Renderer::new(timeline, &Practice::default(), font, rate);
    let mut frames = Vec::new();
    while let Some(block) = renderer.next_block() {
        frames.extend(block);
    }
    frames
}

fn playing(timeline: Arc<Timeline>, practice: Practice) -> Player {
    let mut player = Player::by_hand();
    player.load(timeline);
    player.set_practice(practice);
    player.play();
    player
}

/// The samples at which sound begins after total silence.
fn onsets(frames: &[Frame]) -> Vec<usize> {
    let is_silent = |index: usize| frames[index][0].abs() < 1e-9;
    (0..frames.len())
        .filter(|&index| !is_silent(index) && (index.saturating_sub(100)..index).all(is_silent))
        .collect()
}

fn cents_off(frames: &[Frame], hz: f64) -> i32 {
    let at = |cents: &i32| strength(frames, hz * (f64::from(*cents) / 1200.0).exp2());
    (-30..=30).max_by(|a, b| at(a).total_cmp(&at(b))).unwrap()
}

#[test]
fn instruments_are_in_tune_at_any_sample_rate() {
    for instrument in [
        PIANO,
        ORGAN,
        Instrument::Gm(24),
        Instrument::Gm(71),
        Instrument::Angklung,
    ] {
        for (pitch, rate) in [(45, 48_000), (69, 44_100), (93, 22_050), (60, 96_000)] {
            let frames = render(song([note(0.0, 0.6, pitch, instrument)]), None, rate);
            let off = cents_off(
                &frames[..rate as usize / 2],
                hertz(pitch) * RATE / f64::from(rate),
            );
            assert!(
                off.abs() <= 2,
                "{instrument:?} {pitch} at {rate} Hz is {off} cents off"
            );
        }
    }
}

#[test]
fn a_note_begins_on_its_own_sample() {
    let frames = render(
        song([note(1.0 / 3.0, 0.1, 60, PIANO), note(4.125, 0.1, 60, PIANO)]),
        None,
        Player::TEST_RATE,
    );
    assert_eq!(onsets(&frames), [16_000, 198_000]);
}

#[test]
fn every_instrument_is_heard_at_a_like_level_and_dies_away() {
    let drums = (35..=81).map(|key| (key, Instrument::Drums));
    for (pitch, instrument) in (0..128)
        .map(|program| (60, Instrument::Gm(program)))
        .chain(drums)
    {
        let frames = render(song([note(0.0, 0.3, pitch, instrument)]), None, 22_050);
        let level = peak(&frames);
        assert!(
            (0.03..0.6).contains(&level),
            "{instrument:?} {pitch} peaks at {level}"
        );
        assert!(
            peak(&frames[frames.len() - 100..]) < 1e-4,
            "{instrument:?} {pitch} is cut off"
        );
    }
}

#[test]
fn an_angklung_is_shaken_for_as_long_as_it_is_held() {
    let frames = render(
        song([note(0.0, 2.0, 72, Instrument::Angklung)]),
        None,
        Player::TEST_RATE,
    );
    let levels: Vec<_> = frames[48_000..96_000].chunks(960).map(peak).collect();
    let strikes = levels
        .windows(3)
        .filter(|near| near[1] > near[0] && near[1] >= near[2])
        .count();
    assert!(
        (10..=14).contains(&strikes),
        "{strikes} strikes in a second"
    );
}

#[test]
fn hundreds_of_loud_notes_do_not_clip() {
    let loud = |index: u8| Note {
        velocity: 127,
        voice: index.into(),
        ..note(0.0, 0.5, index % 128, Instrument::Gm(index % 128))
    };
    let level = peak(&render(song((0..=255).map(loud)), None, Player::TEST_RATE));
    assert!((0.5..1.0).contains(&level), "{level}");
}

#[test]
fn pausing_seeking_and_volume_changes_do_not_click() {
    let mut player = playing(song([note(0.0, 8.0, 48, ORGAN)]), Practice::default());
    let steepest = |frames: &[Frame]| {
        frames
            .windows(2)
            .map(|pair| (pair[1][0] - pair[0][0]).abs())
            .fold(0.0, f32::max)
    };
    let mut frames = player.advance(0.5);
    let steady = steepest(&frames);
    let actions: [fn(&mut Player); 5] = [
        |player| player.seek(3.0),
        |player| player.set_volume(0.0),
        |player| player.set_volume(1.0),
        Player::pause,
        Player::play,
    ];
    for action in actions {
        action(&mut player);
        frames.extend(player.advance(0.2));
    }
    assert!(steepest(&frames) < 1.6 * steady);
}

#[test]
fn an_edit_ahead_of_the_playhead_sounds_as_if_it_had_always_been_there() {
    let drone = note(0.0, 2.0, 48, PIANO);
    let edited = song([drone, note(1.0, 1.0, 67, PIANO), note(2.0, 1.0, 72, PIANO)]);
    let mut player = playing(
        song([drone, note(1.0, 1.0, 64, PIANO)]),
        Practice::default(),
    );
    let mut heard = player.advance(0.5);
    player.set_timeline(edited.clone());
    heard.extend(player.advance(2.25));
    assert!(heard == playing(edited, Practice::default()).advance(2.75));
    assert!(strength(&heard[100_000..], hertz(72)) > 0.01);
}

#[test]
fn a_loop_sounds_the_same_as_its_passes_written_out() {
    let pass = |start: f64| {
        [
            note(start, 0.25, 60, PIANO),
            note(start + 0.25, 0.25, 67, PIANO),
        ]
    };
    let practice = Practice {
        loop_range: Some(1.0..1.5),
        speed: 0.73,
        ..Practice::default()
    };
    let mut looped = playing(
        song(
            [note(0.0, 1.0, 40, PIANO), note(1.5, 1.0, 90, PIANO)]
                .into_iter()
                .chain(pass(1.0)),
        ),
        practice,
    );
    let mut written_out = playing(
        song((0..9).flat_map(|index| pass(0.5 * f64::from(index)))),
        Practice {
            speed: 0.73,
            ..Practice::default()
        },
    );
    let heard = looped.advance(5.0);
    assert!(peak(&heard) > 0.05 && heard == written_out.advance(5.0));
}

#[test]
fn the_metronome_and_the_count_in_fall_on_the_beat() {
    let silence = Arc::new(Timeline {
        end: Frac::whole(8),
        ..Timeline::clone(&song([]))
    });
    let practice = Practice {
        metronome: true,
        count_in: true,
        speed: 0.5,
        ..Practice::default()
    };
    let frames = playing(silence, practice).advance(11.0);
    let beats: Vec<_> = (0..6).map(|beat| beat * 96_000).collect();
    assert_eq!(onsets(&frames), beats);
    let is_high = |&onset: &usize| {
        strength(&frames[onset..onset + 2000], 1250.0)
            > strength(&frames[onset..onset + 2000], 880.0)
    };
    assert_eq!(
        beats.iter().map(is_high).collect::<Vec<_>>(),
        [true, false, false, false, true, false]
    );
}

#[test]
fn the_player_answers_at_once_and_reports_the_end_once() {
    let mut player = playing(song([note(0.0, 2.0, 60, PIANO)]), Practice::default());
    // More commands than the ring holds.
    (0..1000).for_each(|_| player.seek(1.0));
    assert_eq!((player.is_playing(), player.position()), (true, 1.0));
    player.advance(0.5);
    assert!((player.position() - 1.5).abs() < 1e-9 && player.poll().is_none());
    player.advance(0.6);
    assert_eq!((player.is_playing(), player.position()), (false, 0.0));
    assert_eq!(
        [player.poll(), player.poll()],
        [Some(PlayerEvent::Finished), None]
    );
}

#[test]
fn an_audition_sounds_while_stopped_and_ends_by_itself() {
    let mut player = Player::by_hand();
    player.audition(&[69], ORGAN);
    assert!(strength(&player.advance(0.3), 440.0) > 0.01);
    player.advance(3.0);
    assert_eq!(peak(&player.advance(0.1)), 0.0);
}

#[test]
fn a_broken_soundfont_gives_a_message() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("broken.sf2");
    assert!(
        SoundFont::File(path.clone())
            .load()
            .is_err_and(|message| message.contains("broken.sf2"))
    );
    std::fs::write(&path, b"RIFF\x20\0\0\0sfbkLIST").unwrap();
    assert!(
        SoundFont::File(path)
            .load()
            .is_err_and(|message| message.contains("damaged"))
    );
}

#[test]
fn the_system_soundfont_plays_in_tune_and_in_time() {
    let Some(font) = SoundFont::System.load().unwrap() else {
        return eprintln!("SKIPPED: this system has no General MIDI SoundFont");
    };
    let timeline = song([note(0.5, 1.0, 69, PIANO)]);
    let frames = render(timeline.clone(), Some(&font), Player::TEST_RATE);
    // A font's samples begin with some silence of their own.
    let at_once = render(
        song([note(0.0, 1.0, 69, PIANO)]),
        Some(&font),
        Player::TEST_RATE,
    );
    assert!(onsets(&frames)[0].abs_diff(onsets(&at_once)[0] + 24_000) <= 1);
    assert!(cents_off(&frames[24_000..48_000], 440.0).abs() <= 10);
    assert!(frames != render(timeline, None, Player::TEST_RATE));
}

#[test]
fn a_font_holds_its_pitch_through_loops_at_any_rate() {
    let Some(font) = SoundFont::System.load().unwrap() else {
        return eprintln!("SKIPPED: this system has no General MIDI SoundFont");
    };
    for (rate, seconds) in [(8000, 12.0), (384_000, 0.5)] {
        let clarinet = song([note(0.0, seconds, 69, Instrument::Gm(71))]);
        let frames = render(clarinet.clone(), Some(&font), rate);
        let end = &frames[..(seconds * f64::from(rate)) as usize];
        let end = &end[end.len() - rate as usize / 4..];
        let at = |hz: f64| strength(end, hz * f64::from(Player::TEST_RATE) / f64::from(rate));
        assert!(at(440.0) > 10.0 * at(415.3).max(at(466.2)), "{rate}");
        assert!(frames != render(clarinet, None, rate));
    }
}

/// The system's smallest font, after `change` to its bytes.
fn altered_font(change: impl FnOnce(&mut Vec<u8>)) -> Option<LoadedFont> {
    let Ok(mut bytes) = std::fs::read("/usr/share/sounds/sf2/TimGM6mb.sf2") else {
        eprintln!("SKIPPED: this system does not have the SoundFont TimGM6mb");
        return None;
    };
    change(&mut bytes);
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes).unwrap();
    SoundFont::File(file.path().into()).load().unwrap()
}

#[test]
fn a_font_may_describe_itself_in_ways_that_are_new() {
    let with_unknown_entry = |bytes: &mut Vec<u8>| {
        let size = u32::from_le_bytes(bytes[16..20].try_into().unwrap()) + 12;
        bytes[16..20].copy_from_slice(&size.to_le_bytes());
        bytes.splice(24..24, *b"DMOD\x04\0\0\0\0\0\0\0");
    };
    if let Some((new, plain)) = altered_font(with_unknown_entry).zip(altered_font(|_| ())) {
        let play = |font| render(song([note(0.0, 0.2, 69, PIANO)]), Some(font), 22_050);
        assert!(play(&new) == play(&plain));
    }
}

#[test]
fn the_builtin_drums_stand_in_where_a_font_has_none() {
    let without_drums = |bytes: &mut Vec<u8>| {
        let list = memchr::memmem::rfind(bytes, b"pdtaphdr").unwrap() + 8;
        let size = u32::from_le_bytes(bytes[list..][..4].try_into().unwrap());
        for preset in bytes[list + 4..][..size as usize].chunks_mut(38) {
            preset[22] &= 127;
        }
    };
    if let Some((bare, whole)) = altered_font(without_drums).zip(altered_font(|_| ())) {
        let play = |font| render(song([note(0.0, 0.2, 38, Instrument::Drums)]), font, 22_050);
        assert!(play(Some(&bare)) == play(None));
        assert!(play(Some(&whole)) != play(None));
    }
}
