//! The tones that are sounding, and when each must end.

use super::sink::{Sink, Tone};

/// Further notes are left out until some end.
pub const MAX_TONES: usize = 512;

/// Half for the song, and half for clicks and auditions.
const CAPACITY: usize = MAX_TONES / 2;

/// Every note-on and note-off goes through here, so none can be left sounding.
pub struct Held {
    /// Each tone with its end, on whichever clock the owner keeps.
    tones: Vec<(Tone, f64)>,
}

impl Default for Held {
    fn default() -> Self {
        Self {
            tones: Vec::with_capacity(CAPACITY),
        }
    }
}

impl Held {
    /// Starts a tone. If it is sounding already it is struck anew, and lasts until the later end.
    pub fn strike(&mut self, tone: Tone, velocity: u8, gain: f32, end: f64, sink: &mut impl Sink) {
        if self.extend(tone, end) {
            sink.note_off(tone);
        } else if self.tones.len() < CAPACITY {
            self.tones.push((tone, end));
        } else {
            return;
        }
        sink.note_on(tone, velocity, gain);
    }

    /// Makes a tone last until `end` at least, and says whether it is sounding.
    pub fn extend(&mut self, tone: Tone, end: f64) -> bool {
        let found = self.tones.iter_mut().find(|(other, _)| *other == tone);
        found
            .map(|(_, old_end)| *old_end = old_end.max(end))
            .is_some()
    }

    /// Makes every tone due for release, unless it is extended first.
    pub fn expire_all(&mut self) {
        self.tones
            .iter_mut()
            .for_each(|(_, end)| *end = f64::NEG_INFINITY);
    }

    pub fn release_until(&mut self, now: f64, sink: &mut impl Sink) {
        self.tones
            .extract_if(.., |(_, end)| *end <= now)
            .for_each(|(tone, _)| sink.note_off(tone));
    }

    pub fn release_all(&mut self, sink: &mut impl Sink) {
        self.release_until(f64::INFINITY, sink);
    }

    pub fn next_end(&self) -> f64 {
        self.tones
            .iter()
            .map(|&(_, end)| end)
            .fold(f64::INFINITY, f64::min)
    }

    pub fn tones(&self) -> impl Iterator<Item = Tone> {
        self.tones.iter().map(|&(tone, _)| tone)
    }
}
