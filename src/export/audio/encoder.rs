//! What every format of sound file is given.

use std::io;

use crate::playback::Frame;
use crate::score::Score;
use crate::source::one_line;

pub const RATE: u32 = 44_100;

/// What a player shows about a track. Empty ones are left out.
#[derive(Clone, Debug, Default)]
pub struct Tags {
    pub title: String,
    pub artist: String,
    pub album: String,
}

pub trait Encoder {
    fn write(&mut self, frames: &[Frame]) -> io::Result<()>;
    fn finish(self: Box<Self>) -> io::Result<()>;
}

impl Tags {
    pub fn of(score: &Score) -> Self {
        Self {
            title: score.title.clone(),
            artist: score.composer.clone(),
            album: String::new(),
        }
    }

    /// Each under a format's own name for it.
    pub(super) fn named(
        &self,
        names: [&'static str; 3],
    ) -> impl Iterator<Item = (&'static str, String)> {
        const LONGEST: usize = 1000;
        let tidy = |text: &str| one_line(text).chars().take(LONGEST).collect();
        let texts: [String; 3] = [&self.title, &self.artist, &self.album].map(|it| tidy(it));
        (names.into_iter().zip(texts)).filter(|(_, text)| !text.is_empty())
    }
}

pub fn sixteen_bits(sample: f32) -> i16 {
    // `round` is a call into the maths library on most processors, and much slower.
    (sample * f32::from(i16::MAX) + 0.5_f32.copysign(sample)) as i16
}
