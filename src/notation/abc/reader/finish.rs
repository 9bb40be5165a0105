//! Puts the score together once a tune has been read.

use super::{ChordEvidence, Reader};
use crate::notation::abc::voice::VoiceReader;
use crate::notation::reading::Reading;
use crate::score::{Direction, Frac, Placed, Print};
use crate::source::Span;

impl Reader<'_> {
    pub fn finish(mut self) -> (Reading, ChordEvidence) {
        self.start_body();
        let mut voices = std::mem::take(&mut self.voices);
        voices.iter_mut().for_each(VoiceReader::close);
        self.set_out_staves(&voices);
        let several = voices.len() > 1;
        let order = self.parts.order(self.diagnostics);
        let fine = voices.iter().find_map(VoiceReader::fermata_ending);
        let score = &mut self.reading.score;
        for (index, mut voice) in voices.into_iter().enumerate() {
            if let Some(at) = voice.fermata_ending().or(fine) {
                voice.imply_fine(at);
            }
            let voice = voice.finish(
                several,
                self.parts.of_voice(index, &order),
                self.diagnostics,
            );
            score
                .voices
                .extend(Some(voice).filter(|voice| !voice.measures.is_empty()));
        }
        if let Some(first) = score.voices.first_mut() {
            let placed = |wish| Placed {
                offset: Frac::ZERO,
                what: Direction::Backing(wish),
                span: Span::default(),
            };
            first.measures[0]
                .directions
                .splice(..0, self.opening_wishes.into_iter().map(placed));
        }
        for (print, _) in self.waiting {
            if let Print::Paragraph(paragraph) = print {
                score.paper.after.push(paragraph);
            }
        }
        score.verbatim = true;
        (self.reading, self.chords)
    }

    fn set_out_staves(&mut self, voices: &[VoiceReader]) {
        let heard = || voices.iter().filter(|voice| !voice.measures.is_empty());
        let ids: Vec<_> = heard().map(|voice| voice.id.clone()).collect();
        let paper = &mut self.reading.score.paper;
        (paper.staves, paper.groups) = self.plan.resolve(&ids);
        if paper.staves.is_empty() && heard().any(|voice| voice.merges) {
            for (index, voice) in heard().enumerate() {
                match paper.staves.last_mut().filter(|_| voice.merges) {
                    Some(staff) => staff.push(index),
                    None => paper.staves.push(vec![index]),
                }
            }
        }
    }
}
