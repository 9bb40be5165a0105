//! Edits that change or add pitches, spelled as the notation and the key want them.

use std::ops::Range;

use super::Document;
use super::change::Edit;
use crate::song::Song;
use crate::source::Span;
use crate::timeline::Performance;

impl Document {
    /// Transposes the selection, or else the tune at the cursor.
    pub fn transpose(&mut self, semitones: i32) -> Result<(), &'static str> {
        let selected = Some(self.selection.range()).filter(|range| !range.is_empty());
        let range = selected.unwrap_or_else(|| self.tune_range(self.current_tune()));
        self.transpose_range(range, semitones)
    }

    /// One undo step over every tune that `range` touches, or no change at all and the reason.
    pub fn transpose_range(
        &mut self,
        range: Range<usize>,
        semitones: i32,
    ) -> Result<(), &'static str> {
        let mut edits = Vec::new();
        for tune in (0..self.tune_count()).map(|tune| self.tune_range(tune)) {
            let (start, end) = (range.start.max(tune.start), range.end.min(tune.end));
            if start >= end {
                continue;
            }
            let replacements = self.notation().transpose(
                self.compiler.preamble(&self.text),
                &self.text.slice(tune.clone()),
                Span::new(start - tune.start, end - tune.start),
                semitones,
            )?;
            let edit = |(span, text): (Span, String)| {
                Edit::replace(span.shifted(tune.start).range(), text)
            };
            edits.extend(replacements.into_iter().map(edit));
        }
        if edits.is_empty() {
            return Err("There are no notes or chords here to transpose");
        }
        self.apply(edits);
        Ok(())
    }

    /// The tune at the cursor as it would be with `text` over the selection, and where in it that starts.
    pub fn trial(&self, text: &str) -> Option<(Song, usize)> {
        let (before, after) = self.around_selection()?;
        let (preamble, tune) = (
            self.compiler.preamble(&self.text),
            format!("{before}{text}{after}"),
        );
        let song = Song::compile(self.notation(), preamble, &tune, &Performance::AS_WRITTEN);
        Some((song, before.len()))
    }

    /// The rest of the tune, if the selection lies inside one.
    fn around_selection(&self) -> Option<(String, String)> {
        let (tune, selected) = (self.tune_range(self.current_tune()), self.selection.range());
        let text = |range| self.text.slice(range).to_string();
        (tune.start <= selected.start && selected.end <= tune.end).then(|| {
            (
                text(tune.start..selected.start),
                text(selected.end..tune.end),
            )
        })
    }

    /// Writes a MIDI note over the selection. Returns whether a note can stand there.
    pub fn write_note(&mut self, pitch: u8) -> bool {
        let Some((before, after)) = self.around_selection() else {
            return false;
        };
        let (text, selected) = (format!("{before}{after}"), self.selection.range());
        let preamble = self.compiler.preamble(&self.text);
        let note = self
            .notation()
            .note_text(preamble, &text, before.len(), pitch);
        note.map(|note| self.replace(selected, &note)).is_some()
    }
}
