//! A looped passage, tied to its text so that it survives edits.

use std::ops::Range;

use crate::document::Document;
use crate::source::Span;
use crate::timeline::{Note, Timeline};

/// The text of its first and last notes is pinned in the document.
#[derive(Clone, Copy)]
pub enum Passage {
    WholeTune,
    Between { voice: u16, from: Edge, to: Edge },
}

#[derive(Clone, Copy)]
pub struct Edge {
    /// Which playing of the pinned note it is, since repeats play a note many times.
    pass: usize,
    /// In quarter notes from that note's own edge.
    offset: f64,
}

/// One playing of a written note, with its ornament and the silence beside it in its bar.
struct Step {
    span: Span,
    time: Range<f64>,
}

impl Passage {
    /// Ties a stretch of time to the notes in it. `None` if it has none.
    pub fn pin(document: &mut Document, time: &Range<f64>) -> Option<Self> {
        let timeline = &document.song().timeline;
        let within = |note: &&Note| time.contains(&note.start.to_f64());
        let voice = timeline
            .notes
            .iter()
            .filter(within)
            .map(|note| note.voice)
            .min()?;
        let steps = steps(timeline, voice);
        let first = steps.iter().position(|step| step.time.end > time.start)?;
        let last = steps.iter().rposition(|step| step.time.start < time.end)?;
        let edge = |index: usize, offset| Edge {
            pass: steps[..index]
                .iter()
                .filter(|it| it.span == steps[index].span)
                .count(),
            offset,
        };
        let text = document.place(steps[first].span).start..document.place(steps[last].span).end;
        document.pin(Some(text));
        Some(Self::Between {
            voice,
            from: edge(first, time.start - steps[first].time.start),
            to: edge(last, time.end - steps[last].time.end),
        })
    }

    /// Where it is in the tune as compiled now. `None` while its notes are not there.
    pub fn time(self, document: &Document) -> Option<Range<f64>> {
        let timeline = &document.song().timeline;
        let Self::Between { voice, from, to } = self else {
            return Some(0.0..timeline.end.to_f64());
        };
        let (text, steps) = (document.pinned()?, steps(timeline, voice));
        let spans = || steps.iter().map(|step| step.span);
        let playing = |span: Span, edge: Edge| {
            steps
                .iter()
                .filter(|step| step.span == span)
                .take(edge.pass + 1)
                .last()
        };
        let first = spans()
            .filter(|&span| document.place(span).end > text.start)
            .min()?;
        let last = spans()
            .filter(|&span| document.place(span).start < text.end)
            .max()?;
        let start = playing(first, from)?.time.start + from.offset;
        let end = playing(last, to)?.time.end + to.offset;
        Some(start.max(0.0)..end).filter(|time| !time.is_empty())
    }
}

/// When the selected notes or syllables are first played.
pub fn time_of_selection(document: &Document) -> Option<Range<f64>> {
    let (timeline, selection) = (&document.song().timeline, document.selection().range());
    let is_selected = |span: Span| {
        let text = document.place(span);
        text.start < selection.end && selection.start < text.end
    };
    let syllable = |note: &Note| Some(timeline.lyrics[note.lyric? as usize].syllable.span);
    let selected: Vec<&Note> = (timeline.notes.iter())
        .filter(|note| is_selected(note.span) || syllable(note).is_some_and(is_selected))
        .collect();
    let voice = selected.iter().map(|note| note.voice).min()?;
    let in_voice = || selected.iter().filter(|note| note.voice == voice);
    let last = in_voice().min_by_key(|note| (std::cmp::Reverse(note.span), note.start))?;
    let first = in_voice()
        .filter(|note| note.start <= last.start)
        .min_by_key(|note| (note.span, std::cmp::Reverse(note.start)))?;
    let steps = steps(timeline, voice);
    let step_of = |note: &Note| {
        let begun = |step: &&Step| step.time.start <= note.start.to_f64();
        steps
            .iter()
            .filter(begun)
            .rfind(|step| step.span == note.span)
    };
    Some(step_of(first)?.time.start..step_of(last)?.time.end)
}

/// A note is often played shorter than it is written, so a step lasts until the next one starts
/// or its bar ends.
fn steps(timeline: &Timeline, voice: u16) -> Vec<Step> {
    let notes: Vec<&Note> = timeline
        .notes
        .iter()
        .filter(|note| note.voice == voice)
        .collect();
    let bar_start = |note: &Note| timeline.bar_at(note.start.to_f64()).map(|bar| bar.start);
    let mut steps = Vec::new();
    for run in notes.chunk_by(|a, b| a.span == b.span) {
        let (first, last) = (run[0], run[run.len() - 1]);
        let earlier = &notes[..notes.partition_point(|note| note.start < first.start)];
        let after_silence = |&bar: &_| earlier.last().is_none_or(|note| note.end() <= bar);
        let start = bar_start(first)
            .filter(after_silence)
            .unwrap_or(first.start);
        let next = notes.get(notes.partition_point(|note| note.start <= last.start));
        let bars = &timeline.bars;
        let next_bar = bars.get(bars.partition_point(|bar| bar.start < last.end()));
        let bar_end = next_bar.map_or(timeline.end, |bar| bar.start);
        let end = next.map_or(bar_end, |next| next.start.min(bar_end));
        steps.push(Step {
            span: first.span,
            time: start.to_f64()..end.to_f64(),
        });
    }
    steps
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::document::Edit;
    use crate::notation::Notation;

    const HEAD: &str = "X:1\nM:4/4\nL:1/4\nK:C\n";

    fn tune(music: &str) -> Document {
        let mut document = Document::new(&format!("{HEAD}{music}"), Notation::default());
        document.finish_compiling();
        document
    }

    fn find(document: &Document, text: &str) -> Range<usize> {
        let start = document.text().to_string().rfind(text).unwrap();
        start..start + text.len()
    }

    #[test]
    fn a_selection_is_looped_for_its_written_length() {
        for (music, selected, time) in [
            ("C D E F|G A B c|", "E F|G", 2.0..5.0),
            ("C D .E F|", "D .E", 1.0..3.0),
            ("C4|z A B z|c4|", "z A B z", 4.0..8.0),
            ("C TD2 F|", "TD2", 1.0..3.0),
            ("[CEG]2 [DFA]2|", "[CEG]2", 0.0..2.0),
            ("|:C4|D4:|E4|", "D4", 4.0..8.0),
            ("|:C4|D4:|E4|", "D4:|E4", 12.0..20.0),
            ("C D E F|\nw:one two three four", "two three", 1.0..3.0),
        ] {
            let mut document = tune(music);
            document.select(find(&document, selected));
            assert_eq!(
                time_of_selection(&document),
                Some(time),
                "{selected} of {music}"
            );
        }
    }

    #[test]
    fn a_passage_stays_on_its_notes() {
        for (music, time, old, new, after) in [
            ("C4|D4|E4|", 4.0..8.0, "C4", "C4|G4", 8.0..12.0),
            ("C4|D4|E4|", 4.0..8.0, "D4", "d2 e2|f4", 4.0..12.0),
            ("C4|D4|E4|", 4.0..8.0, "E4", "e2 e2|f4", 4.0..8.0),
            ("|:C4|D4:|", 12.0..16.0, "C4", "C4|G4", 20.0..24.0),
            ("|:C4|D4:|", 4.0..12.0, "K:C", "K:C\nG4", 8.0..16.0),
        ] {
            let mut document = tune(music);
            let passage = Passage::pin(&mut document, &time).unwrap();
            assert_eq!(passage.time(&document), Some(time));
            document.apply([Edit::replace(find(&document, old), new)]);
            document.finish_compiling();
            assert_eq!(
                passage.time(&document),
                Some(after),
                "{old} to {new} in {music}"
            );
        }
    }
}
