//! Sound files. A song is rendered once into a take on disk, which is then levelled and encoded.

mod encoder;
mod flac;
mod level;
mod mp3;
mod take;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;
mod wav;

pub use encoder::{RATE, Tags};

use crate::playback::Renderer;
use encoder::Encoder;
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;
use take::Take;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Codec {
    Wav,
    Mp3,
    /// In mono and a third of the size, to be sent to phones.
    SmallMp3,
    Flac,
}

impl Codec {
    /// Refuses, before any work is done, music that is too long for the format.
    pub fn check_length(self, seconds: f64) -> io::Result<()> {
        if self == Self::Wav && seconds > wav::LONGEST_HOURS * 3600.0 {
            return Err(wav::too_long());
        }
        Ok(())
    }

    /// The take waits in `scratch`, since the system's temporary folder may be held in memory.
    /// `report` is told each step of progress, as a share of the whole, and may stop the work.
    pub fn record(
        self,
        renderer: Renderer,
        tags: &Tags,
        file: &mut File,
        scratch: &Path,
        report: impl Fn(f64) -> io::Result<()>,
    ) -> io::Result<()> {
        let encoding = self.share_of_work();
        let take = Take::record(renderer, scratch, |step| report(step * (1.0 - encoding)))?;
        let mut file = BufWriter::with_capacity(1 << 16, file);
        let mut encoder: Box<dyn Encoder> = match self {
            Self::Wav => Box::new(wav::Wav::new(&mut file)?),
            Self::Mp3 => Box::new(mp3::Mp3::new(&mut file, tags, 2, 192)?),
            Self::SmallMp3 => Box::new(mp3::Mp3::new(&mut file, tags, 1, 64)?),
            Self::Flac => Box::new(flac::Flac::new(&mut file, tags)?),
        };
        take.play(|frames, step| {
            encoder.write(frames)?;
            report(step * encoding)
        })?;
        encoder.finish()?;
        file.flush()
    }

    /// Roughly, so that a progress bar moves evenly.
    fn share_of_work(self) -> f64 {
        match self {
            Self::Wav => 0.125,
            Self::Flac | Self::SmallMp3 => 0.5,
            Self::Mp3 => 0.75,
        }
    }
}
