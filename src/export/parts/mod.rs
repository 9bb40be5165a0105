//! Parts: some voices of a score, written out for those who sing or play them.

mod instrument;
mod names;
#[cfg(test)]
mod tests;
mod words;

pub use instrument::Transposing;
pub use names::voice_names;

use crate::score::{Score, Text};
use crate::source::Span;
use crate::written::{Choice, Rests, Written};
use std::io;

/// Whose music goes on the page. The default is the full score, as the song has it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Parts {
    /// From 0. None means all.
    pub voices: Vec<usize>,
    pub instrument: Option<Transposing>,
}

impl Parts {
    pub fn of_voice(voice: usize) -> Self {
        Self {
            voices: vec![voice],
            instrument: None,
        }
    }

    pub(super) fn rests(&self) -> Rests {
        match self.voices[..] {
            [] => Rests::AsWritten,
            _ => Rests::Gathered,
        }
    }

    #[cfg(test)]
    pub fn written(&self, score: &Score) -> io::Result<Written> {
        self.written_with(score, self.rests())
    }

    /// On staves.
    pub fn written_with(&self, score: &Score, rests: Rests) -> io::Result<Written> {
        self.written_by(score, rests, Written::chosen)
    }

    /// Fails if the score lacks one of the voices.
    pub(super) fn written_by(
        &self,
        score: &Score,
        rests: Rests,
        write: impl Fn(&Score, &Choice) -> Written,
    ) -> io::Result<Written> {
        let count = score.voices.len();
        if let Some(missing) = self.voices.iter().find(|&&voice| voice >= count) {
            let message = format!("there is no voice {}: the tune has {count}", missing + 1);
            return Err(io::Error::other(message));
        }
        let mut choice = Choice {
            voices: self.voices.clone(),
            rests,
            ..Choice::default()
        };
        if *self == Self::default() {
            return Ok(write(score, &choice));
        }
        let is_chosen = |voice: &usize| self.voices.is_empty() || self.voices.contains(voice);
        let chosen: Vec<_> = (0..count).filter(is_chosen).collect();
        let (mut score, mut caption) = (score.clone(), Vec::new());
        if chosen.len() < count {
            words::lend(&mut score, &chosen);
            let names = voice_names(&score);
            if let [only] = chosen[..] {
                // It is said once, under the title, rather than before each line.
                let voice = &mut score.voices[only];
                (voice.name, voice.short_name) = Default::default();
            }
            let names: Vec<_> = chosen.iter().map(|&voice| &*names[voice]).collect();
            caption.push(names.join(", "));
        }
        if let Some(instrument) = self.instrument {
            choice.transposition = instrument.interval(&score);
            caption.push(instrument.adapt(&mut score, &chosen));
        }
        let mut written = write(&score, &choice);
        let caption =
            (!caption.is_empty()).then(|| Text::new(caption.join(" · "), Span::default()));
        written.heading.subtitles.extend(caption);
        Ok(written)
    }
}
