//! WAV files: 16-bit stereo, from the renderer that playback uses.

use crate::playback::Renderer;
use hound::{SampleFormat, WavSpec, WavWriter};
use std::io::{self, BufWriter, Seek, Write};

pub const RATE: u32 = 44_100;
/// A WAV file counts its bytes in 32 bits, which last a little longer than this.
pub const LONGEST_HOURS: f64 = 6.5;

/// `report` is told each step of progress, as a share of the whole, and may stop the work.
pub fn write(
    mut renderer: Renderer,
    file: impl Write + Seek,
    mut report: impl FnMut(f64) -> io::Result<()>,
) -> io::Result<()> {
    let spec = WavSpec {
        channels: 2,
        sample_rate: RATE,
        bits_per_sample: 16,
        sample_format: SampleFormat::Int,
    };
    let mut writer = WavWriter::new(BufWriter::new(file), spec).map_err(as_io)?;
    let mut done = 0.0;
    while let Some(block) = renderer.next_block() {
        let samples = block.as_flattened();
        if writer.len() as usize + samples.len() > i32::MAX as usize - 64 {
            return Err(too_long());
        }
        let mut chunk = writer.get_i16_writer(samples.len() as u32);
        for sample in samples {
            chunk.write_sample((sample * f32::from(i16::MAX)).round() as i16);
        }
        chunk.flush().map_err(as_io)?;
        let step = (renderer.progress() - done).max(0.0);
        done += step;
        report(step)?;
    }
    report(1.0 - done)?;
    writer.finalize().map_err(as_io)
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
