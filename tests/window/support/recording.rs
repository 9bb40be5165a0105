//! Listening to the desk's speakers.

use std::f32::consts::TAU;
use std::fs::File;
use std::io::Read;
use std::ops::RangeInclusive;
use std::process::{Command, Stdio};

use tempfile::NamedTempFile;

use super::{Desk, Process, wait_for};

const RATE: f32 = 48_000.0;
/// A tenth of a second, which tells semitones apart from the lowest of [`PITCHES`] up.
const FRAME: usize = 4800;
const PITCHES: RangeInclusive<u8> = 55..=96;
const QUIETEST_NOTE: f32 = 0.002;
/// A pitch counts as a note once it has led for this many frames in a row.
const STEADY_FRAMES: usize = 2;

pub struct Recording {
    _recorder: Process,
    file: File,
    unheard: Vec<u8>,
    /// The loudest pitch in each frame so far.
    frames: Vec<Option<u8>>,
}

impl Recording {
    /// Returns once samples are coming in.
    pub fn start(desk: &Desk) -> Self {
        let samples = NamedTempFile::new().unwrap();
        let mut parec = desk.seat(Command::new("parec"));
        parec.args(["--device=desk.monitor", "--latency-msec=50", "--raw"]);
        parec.args([
            "--format=float32le",
            "--channels=1",
            &format!("--rate={RATE}"),
        ]);
        let recorder = Process::spawn(parec.stdin(Stdio::null()).stdout(samples.reopen().unwrap()));
        let mut recording = Self {
            _recorder: recorder,
            file: samples.into_file(),
            unheard: Vec::new(),
            frames: Vec::new(),
        };
        wait_for(
            "the recording to start",
            || recording.frames().len(),
            |&count| count > 0,
        );
        recording
    }

    fn frames(&mut self) -> &[Option<u8>] {
        self.file.read_to_end(&mut self.unheard).unwrap();
        let (frames, rest) = self.unheard.as_chunks::<{ FRAME * size_of::<f32>() }>();
        self.frames
            .extend(frames.iter().map(|frame| loudest_pitch(frame)));
        self.unheard = rest.to_vec();
        &self.frames
    }

    /// The pitches heard so far, in order. A pitch that is repeated counts once.
    pub fn melody(&mut self) -> Vec<u8> {
        let runs = self.frames().chunk_by(PartialEq::eq);
        let steady = runs.filter(|run| run.len() >= STEADY_FRAMES);
        let mut melody: Vec<_> = steady.filter_map(|run| run[0]).collect();
        melody.dedup();
        melody
    }

    /// Waits until `pitch` has sounded for `seconds` more.
    #[track_caller]
    pub fn wait_to_hear(&mut self, pitch: u8, seconds: f32) {
        let from = self.frames().len();
        let heard = || {
            let frames = self.frames()[from..]
                .iter()
                .filter(|&&frame| frame == Some(pitch));
            ((frames.count() * FRAME) as f32 / RATE, self.melody())
        };
        wait_for(&format!("pitch {pitch}"), heard, |(so_far, _)| {
            *so_far >= seconds
        });
    }

    /// Waits for a whole second with no note in it.
    #[track_caller]
    pub fn wait_for_silence(&mut self) {
        let second = RATE as usize / FRAME;
        let quiet = || {
            self.frames()
                .iter()
                .rev()
                .take_while(|frame| frame.is_none())
                .count()
        };
        wait_for("silence", quiet, |&frames| frames >= second);
    }
}

fn loudest_pitch(frame: &[u8]) -> Option<u8> {
    let samples: Vec<_> = frame
        .as_chunks()
        .0
        .iter()
        .map(|&bytes| f32::from_le_bytes(bytes))
        .collect();
    let levels = PITCHES.map(|pitch| (pitch, amplitude(&samples, pitch)));
    let (pitch, level) = levels.max_by(|a, b| a.1.total_cmp(&b.1))?;
    (level > QUIETEST_NOTE).then_some(pitch)
}

/// Goertzel's algorithm: the amplitude of one frequency.
fn amplitude(samples: &[f32], pitch: u8) -> f32 {
    let hertz = 440.0 * ((f32::from(pitch) - 69.0) / 12.0).exp2();
    let feedback = 2.0 * (TAU * hertz / RATE).cos();
    let (a, b) = samples
        .iter()
        .fold((0.0, 0.0), |(a, b), sample| (sample + feedback * a - b, a));
    let power: f32 = a * a + b * b - feedback * a * b;
    2.0 * power.max(0.0).sqrt() / samples.len() as f32
}
