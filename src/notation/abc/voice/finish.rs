//! From a voice that has been read to its end to the score's.

use super::VoiceReader;
use super::form::{self, Sign};
use super::parts::VoiceParts;
use crate::notation::bar_length;
use crate::score::{Decoration, Instrument, Landmark, Measure, Print, Voice};
use crate::source::Diagnostics;

impl VoiceReader {
    pub fn close(&mut self) {
        self.break_measure();
        self.keep_at_bar_line(true);
        self.measures.pop();
    }

    /// The first bar line that ends a section on a fermata, which is how old books mark the Fine.
    pub fn fermata_ending(&self) -> Option<usize> {
        let pauses = |measure: &Measure| {
            let last = measure
                .events
                .iter()
                .rfind(|event| event.layer == 0 && !event.tones().is_empty());
            let is_fermata = |print: &Print| matches!(print, Print::OnBarLine(sign) if sign.played() == Decoration::Fermata);
            last.is_some_and(|last| last.has_fermata())
                || measure.prints().any(|(_, print)| is_fermata(print))
        };
        self.signs
            .section_ends()
            .find(|&at| at > 0 && pauses(&self.measures[at - 1]))
    }

    /// For a D.C. that nothing else ends.
    pub fn imply_fine(&mut self, at: usize) {
        let landmarks = &mut self.signs.landmarks;
        let has_exit = landmarks.iter().any(|(landmark, ..)| {
            matches!(landmark, Landmark::Fine | Landmark::Coda | Landmark::ToCoda)
        });
        let da_capo = landmarks
            .iter()
            .find(|(landmark, bar, _)| *landmark == Landmark::DaCapo && bar.end > at);
        if let Some(&(_, _, span)) = da_capo.filter(|_| !has_exit) {
            landmarks.insert(0, (Landmark::Fine, at..at, span));
        }
    }

    pub fn finish(
        mut self,
        is_one_of_several: bool,
        parts: VoiceParts,
        diagnostics: &mut Diagnostics,
    ) -> Voice {
        let end = self.measures.len();
        let order = parts.stretches(end);
        for &at in parts.starts() {
            self.signs.insert(at, Sign::Part);
        }
        let hides_name =
            self.name.is_empty() && is_one_of_several && self.id.parse::<u32>().is_err();
        let instrument = self.first_instrument.unwrap_or_default();
        let has_drums =
            instrument == Instrument::Drums || self.settings.instrument == Instrument::Drums;
        let voice = Voice {
            name: if hides_name { self.id } else { self.name },
            hides_name,
            short_name: self.short_name,
            instrument,
            channel: self.settings.channel,
            spells_chords: false,
            measures: self.measures,
            form: form::resolve(&self.signs, end, order, diagnostics),
            repeat_signs: self.signs.as_written(),
            drums: if has_drums {
                self.settings.drums
            } else {
                Vec::new()
            },
        };
        let mut breaks = voice.section_breaks();
        self.signs
            .places()
            .for_each(|at| breaks[at.min(end)] = true);
        let changes_meter = |index: usize| {
            let next = voice.measures.get(index + 1);
            next.is_some_and(|next| next.meter != voice.measures[index].meter)
        };
        if end > 1 || self.signs.has_bar_lines {
            let may_be_short = |index| breaks[index] || breaks[index + 1] || changes_meter(index);
            bar_length::check(&voice.measures, may_be_short, diagnostics);
        }
        voice
    }
}
