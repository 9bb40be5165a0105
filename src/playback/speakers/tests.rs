use super::*;
use crate::playback::font::{Fetcher, SoundFont};
use crate::playback::link::{Command, Remote, link};
use crate::playback::music::Music;
use crate::playback::tests::allocations::heap_uses;
use crate::playback::tests::sequencing::{random_practice, random_song};
use crate::score::Instrument;

fn stream(channels: u16) -> (Remote, Stream, Controls) {
    let (remote, engine) = link();
    let (stream, controls) = Stream::new(
        engine,
        None,
        channels.try_into().unwrap(),
        44_100.try_into().unwrap(),
        Arc::default(),
    );
    (remote, stream, controls)
}

#[test]
fn the_audio_callback_neither_allocates_nor_frees() {
    let (mut remote, mut stream, mut controls) = stream(2);
    let (deliver, delivered) = std::sync::mpsc::channel();
    let _fetcher = Fetcher::start(SoundFont::System, Default::default(), move |font| {
        deliver.send(font).unwrap();
    });
    let font = delivered.recv().unwrap().unwrap();
    let random = &mut fastrand::Rng::with_seed(1);
    let mut energy = 0.0;
    for step in 1..400 {
        remote.send(match random.u8(..10) {
            0 | 1 => Command::Music(Music::new(random_song(random))),
            2 => Command::Practice(Box::new(random_practice(random))),
            3 => Command::Seek(4.0 * random.f64()),
            4 => Command::Stop,
            5 => Command::Audition(random.u8(..128), Instrument::Gm(random.u8(..128))),
            6 => Command::Volume(random.f32()),
            _ => Command::Play,
        });
        if step % 100 == 0 {
            controls.new_fonts.push(font.clone()).ok();
        }
        assert_eq!(
            heap_uses(|| energy += stream.by_ref().take(4000).map(f32::abs).sum::<f32>()),
            0
        );
    }
    assert!(energy > 100.0);
}

#[test]
fn sound_starts_in_the_next_block_on_the_first_two_channels() {
    for channels in [1, 2, 6] {
        let (mut remote, stream, _controls) = stream(channels);
        remote.send(Command::Audition(60, Instrument::Gm(0)));
        let channels = usize::from(channels);
        let samples: Vec<_> = stream.take(BLOCK * channels).collect();
        for channel in 0..channels {
            assert_eq!(
                samples[channel..]
                    .iter()
                    .step_by(channels)
                    .any(|sample| sample.abs() > 0.01),
                channel < 2
            );
        }
    }
}

#[test]
fn a_stream_is_idle_only_once_its_sound_has_died_away() {
    let (mut remote, mut stream, _controls) = stream(1);
    let mut idle_after = |frames: usize| {
        stream.nth(frames);
        stream.signals.idle_frames.load(Relaxed) > 0
    };
    assert!(idle_after(1000));
    remote.send(Command::Audition(60, Instrument::Gm(0)));
    assert!(!idle_after(22_050));
    assert!(idle_after(4 * 44_100));
}

#[test]
fn a_closed_stream_gives_the_engine_back_still_playing() {
    let (mut remote, mut stream, controls) = stream(2);
    remote.send(Command::Music(Music::new(random_song(
        &mut fastrand::Rng::with_seed(2),
    ))));
    remote.send(Command::Play);
    stream.nth(1000);
    drop(stream);
    let engine = controls.engine.try_recv().unwrap();
    assert!(engine.sequencer.is_playing() && engine.sequencer.position() > 0.0);
}
