//! A fixed number of voices, of which the least missed makes way for a new one.

use crate::playback::sink::Tone;

/// How long a voice takes to make way.
pub const CUT_SECONDS: f32 = 0.02;

pub trait Sounding {
    fn release(&mut self);
    /// Lets go of the note, which then takes at most `seconds` to die away.
    fn fade_out(&mut self, seconds: f32);
    /// The mixer's level.
    fn set_gain(&mut self, gain: f32);
    fn is_held(&self) -> bool;
    fn loudness(&self) -> f32;
    fn is_over(&self) -> bool;
}

pub struct Pool<V> {
    voices: Vec<(Tone, V)>,
    polyphony: usize,
}

impl<V: Sounding> Pool<V> {
    pub fn new(polyphony: usize) -> Self {
        Self {
            // The spare half is for voices that are making way.
            voices: Vec::with_capacity(polyphony + polyphony / 2),
            polyphony,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.voices.is_empty()
    }

    pub fn clear(&mut self) {
        self.voices.clear();
    }

    pub fn add(&mut self, tone: Tone, voice: V) {
        if self.voices.len() >= self.polyphony {
            let worth = |voice: &V| (voice.is_held(), voice.loudness().to_bits());
            let least = (0..self.voices.len())
                .min_by_key(|&index| worth(&self.voices[index].1))
                .unwrap_or_default();
            if self.voices.len() == self.voices.capacity() {
                self.voices.swap_remove(least);
            } else {
                self.voices[least].1.fade_out(CUT_SECONDS);
            }
        }
        self.voices.push((tone, voice));
    }

    pub fn matching(&mut self, wanted: impl Fn(Tone, &V) -> bool) -> impl Iterator<Item = &mut V> {
        let voices = self.voices.iter_mut();
        voices.filter_map(move |(tone, voice)| wanted(*tone, voice).then_some(voice))
    }

    pub fn held(&mut self, tone: Tone) -> impl Iterator<Item = &mut V> {
        self.matching(move |other, voice| other == tone && voice.is_held())
    }

    /// Renders each voice, and drops those that are then over.
    pub fn render(&mut self, mut render: impl FnMut(&mut V)) {
        self.voices.retain_mut(|(_, voice)| {
            render(voice);
            !voice.is_over()
        });
    }
}
