//! Listening to finished files.

use super::{RATE, level::Meter};
use crate::playback::Frame;
use std::f64::consts::TAU;
use std::ops::Range;
use std::path::Path;
use std::process::Command;

/// What one of Debian's programs prints. Where it is missing the test is skipped, or in CI fails.
pub fn run(program: &str, arguments: &[&str], path: &Path) -> Option<Vec<u8>> {
    let Ok(output) = Command::new(program).args(arguments).arg(path).output() else {
        assert!(std::env::var_os("CI").is_none(), "{program} is missing");
        eprintln!("SKIPPED: {program} is not installed");
        return None;
    };
    assert!(output.status.success(), "{output:?}");
    Some(output.stdout)
}

/// By decoders that share no code with our encoders. An MP3 comes as floats, so nothing hides clipping.
pub fn decode(path: &Path) -> Option<Vec<Frame>> {
    let scale = |sample: i16| f32::from(sample) / 32768.0;
    let samples: Vec<f32> = match path.extension()?.to_str()? {
        "mp3" => {
            let bytes = run("mpg123", &["-q", "-s", "--stereo", "-e", "f32"], path)?;
            let samples = bytes.as_chunks().0.iter();
            samples.map(|&it| f32::from_ne_bytes(it)).collect()
        }
        "flac" => {
            let raw = [
                "-sdc",
                "--force-raw-format",
                "--endian=little",
                "--sign=signed",
            ];
            let bytes = run("flac", &raw, path)?;
            let samples = bytes.as_chunks().0.iter();
            samples.map(|&it| scale(i16::from_le_bytes(it))).collect()
        }
        _ => {
            let samples = hound::WavReader::open(path).unwrap().into_samples();
            samples.map(|it| scale(it.unwrap())).collect()
        }
    };
    Some(samples.as_chunks().0.to_vec())
}

pub fn lufs(frames: &[Frame]) -> f64 {
    let mut meter = Meter::new().unwrap();
    meter.add(frames).unwrap();
    meter.lufs().unwrap()
}

/// The amplitude of a MIDI pitch's fundamental during some seconds.
pub fn strength(frames: &[Frame], seconds: Range<f64>, pitch: u8) -> f64 {
    let rate = f64::from(RATE);
    let window = &frames[(seconds.start * rate) as usize..(seconds.end * rate) as usize];
    let step = TAU * 440.0 * ((f64::from(pitch) - 69.0) / 12.0).exp2() / rate;
    let sum = |wave: fn(f64) -> f64| -> f64 {
        (window.iter().zip(0..))
            .map(|(it, at)| f64::from(it[0] + it[1]) * wave(step * f64::from(at)))
            .sum()
    };
    sum(f64::sin).hypot(sum(f64::cos)) / window.len() as f64
}
