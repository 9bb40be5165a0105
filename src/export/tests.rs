use super::testing::read;
use super::*;
use crate::notation::Notation;
use crate::playback::{Practice, SoundFont};
use crate::score::Score;
use std::f64::consts::TAU;
use std::fs;

fn scale() -> Score {
    read(
        Notation::Abc,
        "X:1\nL:1/4\nQ:1/4=120\n%%MIDI program 73\nK:C\nzCDE|FGAB|c",
    )
    .score
}

fn wav() -> Export {
    Export {
        format: Format::Wav,
        sound_font: SoundFont::Builtin,
        ..Export::default()
    }
}

/// The left channel.
fn record(export: &Export) -> Vec<f64> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("scale.wav");
    assert!(export.tune(&scale(), &path).unwrap().is_empty());
    let samples = hound::WavReader::open(path).unwrap().into_samples::<i16>();
    samples
        .step_by(2)
        .map(|it| f64::from(it.unwrap()) / 32768.0)
        .collect()
}

fn strongest_pitch(samples: &[f64], from: f64, to: f64) -> u8 {
    let rate = f64::from(wav::RATE);
    let window = &samples[(from * rate) as usize..(to * rate) as usize];
    let strength = |pitch: u8| {
        let step = TAU * 440.0 * ((f64::from(pitch) - 69.0) / 12.0).exp2() / rate;
        let sum = |wave: fn(f64) -> f64| -> f64 {
            (window.iter().zip(0..))
                .map(|(it, at)| it * wave(step * f64::from(at)))
                .sum()
        };
        sum(f64::sin).hypot(sum(f64::cos))
    };
    (48..85)
        .max_by(|&a, &b| strength(a).total_cmp(&strength(b)))
        .unwrap()
}

#[test]
fn the_wav_of_a_scale_has_its_pitches_at_their_times() {
    let export = wav();
    let samples = record(&export);
    for (beat, pitch) in (1..).zip([60, 62, 64, 65, 67, 69, 71, 72]) {
        let start = f64::from(beat) / 2.0;
        assert_eq!(strongest_pitch(&samples, start + 0.04, start + 0.14), pitch);
        assert_eq!(strongest_pitch(&samples, start + 0.38, start + 0.48), pitch);
    }
    let onset = samples.iter().position(|it| it.abs() > 0.001).unwrap();
    assert!((22_050..22_500).contains(&onset), "{onset}");
    assert!(samples.iter().all(|it| it.abs() < 0.99));
    assert!(samples.iter().rev().take(100).all(|it| it.abs() < 0.001));
    assert_eq!(export.progress.fraction(), 1.0);
}

#[test]
fn a_wav_follows_the_practice_settings() {
    let practice = Practice {
        speed: 0.5,
        transpose: 3,
        ..Practice::default()
    };
    assert_eq!(
        strongest_pitch(&record(&Export { practice, ..wav() }), 1.6, 1.8),
        63
    );
}

#[test]
fn cancelling_half_way_keeps_the_old_file_and_leaves_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("long.wav");
    fs::write(&path, "old").unwrap();
    let (export, long) = (wav(), read(Notation::Abc, "X:1\nQ:1/4=1\nK:C\nC200").score);
    let outcome = std::thread::scope(|scope| {
        let work = scope.spawn(|| export.tune(&long, &path));
        while export.progress.fraction() == 0.0 && !work.is_finished() {
            std::thread::yield_now();
        }
        export.progress.cancel();
        work.join().unwrap()
    });
    assert!(matches!(outcome, Err(Error::Cancelled)));
    assert_eq!(fs::read(&path).unwrap(), b"old");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[cfg(unix)]
#[test]
fn no_link_leads_an_export_over_its_source() {
    let folder = tempfile::tempdir().unwrap();
    let [source, hard, soft] = ["song", "hard", "soft"].map(|name| folder.path().join(name));
    fs::write(&source, "song").unwrap();
    fs::hard_link(&source, &hard).unwrap();
    std::os::unix::fs::symlink(&source, &soft).unwrap();
    let export = Export {
        source: Some(source.clone()),
        ..Export::default()
    };
    for path in [&source, &hard, &soft] {
        let error = export.tune(&scale(), path).unwrap_err();
        assert!(error.to_string().contains("the song itself"), "{error}");
    }
    assert_eq!(fs::read(&source).unwrap(), b"song");
}

#[test]
fn the_backup_of_a_replaced_song_is_among_the_remarks() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("air.abc");
    fs::write(&path, "older").unwrap();
    let remarks = Export::default().tune(&scale(), &path).unwrap();
    assert_eq!(
        remarks,
        ["The older text is kept in the backup “air.abc.bak”."]
    );
    assert_eq!(
        fs::read(folder.path().join("air.abc.bak")).unwrap(),
        b"older"
    );
}

#[test]
fn transposing_respells_the_key_notes_and_chords() {
    let score = read(Notation::Abc, "X:1\nL:1/4\nK:G\n\"D7\"F^cd2|").score;
    let (text, _) = Format::Abc.text(&transpose::transposed(&score, 3)).unwrap();
    assert!(
        text.contains("K:Bb\n") && text.contains("\"F7\"A =e f2"),
        "{text}"
    );
}
