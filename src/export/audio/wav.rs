//! WAV files: 16-bit stereo.

use super::encoder::{Encoder, RATE, sixteen_bits};
use crate::playback::Frame;
use hound::{SampleFormat, WavSpec, WavWriter};
use std::io::{self, Seek, Write};

/// A WAV file counts its bytes in 32 bits, which last a little longer than this.
pub const LONGEST_HOURS: f64 = 6.5;

pub struct Wav<W: Write + Seek>(WavWriter<W>);

impl<W: Write + Seek> Wav<W> {
    pub fn new(file: W) -> io::Result<Self> {
        let spec = WavSpec {
            channels: 2,
            sample_rate: RATE,
            bits_per_sample: 16,
            sample_format: SampleFormat::Int,
        };
        WavWriter::new(file, spec).map(Self).map_err(as_io)
    }
}

impl<W: Write + Seek> Encoder for Wav<W> {
    fn write(&mut self, frames: &[Frame]) -> io::Result<()> {
        let samples = frames.as_flattened();
        if self.0.len() as usize + samples.len() > i32::MAX as usize - 64 {
            return Err(too_long());
        }
        let mut chunk = self.0.get_i16_writer(samples.len() as u32);
        for &sample in samples {
            chunk.write_sample(sixteen_bits(sample));
        }
        chunk.flush().map_err(as_io)
    }

    fn finish(self: Box<Self>) -> io::Result<()> {
        self.0.finalize().map_err(as_io)
    }
}

pub fn too_long() -> io::Error {
    io::Error::other(format!("a WAV file holds at most {LONGEST_HOURS} hours"))
}

fn as_io(error: hound::Error) -> io::Error {
    match error {
        hound::Error::IoError(error) => error,
        other => io::Error::other(other),
    }
}
