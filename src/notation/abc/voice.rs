//! One voice while it is being read: its measures, and what waits for its next note.

use super::form::{self, Landmark, Sign, Signs};
use super::lyrics::Slots;
use super::note::Written;
use super::parts::VoiceParts;
use super::reader::Reach;
use super::rewrite::TracedNote;
use super::settings::Settings;
use crate::notation::bar_length;
use crate::score::{
    BarLine, Direction, Event, Frac, Instrument, Marks, Measure, Pitch, Placed, Sound, Tuplet,
    Voice,
};
use crate::source::{Diagnostics, Span};

#[derive(Default)]
pub struct VoiceReader {
    pub id: String,
    pub name: String,
    pub settings: Settings,
    /// The last is still open.
    pub measures: Vec<Measure>,
    pub signs: Signs,
    pub slots: Slots,
    /// The instrument it starts with, once it has started.
    first_instrument: Option<Instrument>,
    position: Frac,
    layer: u8,
    /// Written so far in this bar.
    accidentals: Vec<Pitch>,
    /// The latest event's pitches as written, and its measure.
    latest: (Vec<Pitch>, usize),
    /// These wait for the next event.
    pub marks: Marks,
    pub slurs: u8,
    pub landmarks: Vec<(Landmark, Span)>,
    directions: Vec<(Direction, Span)>,
    broken: Option<Frac>,
    /// With how many notes it still takes.
    tuplet: Option<(Tuplet, u32)>,
}

impl VoiceReader {
    pub fn new(id: &str, settings: Settings) -> Self {
        Self {
            id: id.into(),
            settings,
            measures: vec![Measure::default()],
            ..Self::default()
        }
    }

    /// The index of the open measure, which is also that of the bar line before it.
    pub fn here(&self) -> usize {
        self.measures.len() - 1
    }

    fn open(&mut self) -> &mut Measure {
        let here = self.here();
        &mut self.measures[here]
    }

    pub fn has_started(&self) -> bool {
        self.first_instrument.is_some()
    }

    pub fn last_event(&mut self) -> Option<&mut Event> {
        self.measures
            .iter_mut()
            .rev()
            .take(2)
            .find_map(|measure| measure.events.last_mut())
    }

    pub fn direct(&mut self, direction: Direction, span: Span) {
        self.directions.push((direction, span));
    }

    /// The pitch as written, and whether the other reach of accidentals would give another.
    pub fn pitch(&mut self, note: &Written, reach: Reach) -> (Pitch, bool) {
        let natural = note.name.in_octave(note.octave);
        let with = |alter| note.name.altered(alter).in_octave(note.octave);
        if let Some(alter) = note.accidental {
            self.accidentals
                .retain(|earlier| earlier.steps() != natural.steps());
            self.accidentals.push(with(alter));
            return (with(alter), false);
        }
        if let Some(tied) = self.tied_from(natural) {
            return (tied, false);
        }
        let alter = |reach: Reach| reach.alter(&self.accidentals, natural, self.settings.signature);
        (
            with(alter(reach)),
            alter(Reach::Octave) != alter(Reach::AllOctaves),
        )
    }

    pub fn trace(&self, pitch: Pitch, span: Span, reach: Reach, voice: usize) -> TracedNote {
        let Settings { key, signature, .. } = self.settings;
        let is_tied = self.tied_from(pitch) == Some(pitch);
        TracedNote {
            span,
            pitch,
            key,
            signature,
            reach,
            voice,
            bar: (self.here(), self.layer),
            is_tied,
        }
    }

    /// A tied note keeps its accidental over a bar line.
    fn tied_from(&self, natural: Pitch) -> Option<Pitch> {
        let (pitches, measure) = &self.latest;
        let tones = self.measures[*measure]
            .events
            .iter()
            .rfind(|event| event.layer == self.layer)?
            .tones();
        let written = tones.iter().filter(|tone| tone.tied).flat_map(|tone| {
            pitches
                .iter()
                .filter(|&&pitch| self.settings.sounding(pitch) == tone.pitch)
        });
        written
            .copied()
            .find(|pitch| pitch.steps() == natural.steps())
    }

    pub fn start_tuplet(&mut self, notes: u8, time: u8, count: u32) {
        self.tuplet = Some((
            Tuplet {
                notes,
                time,
                first: true,
                last: false,
            },
            count,
        ));
    }

    /// Lengthens or shortens the latest event by `before` and the next by `after`; false if there is no latest.
    pub fn break_rhythm(&mut self, before: Frac, after: Frac) -> bool {
        let Some(event) = self.open().events.last_mut() else {
            return false;
        };
        scale(event, before);
        self.position = event.offset + event.length;
        self.broken = Some(after);
        true
    }

    /// Adds a note, chord or rest whose tones have their pitches as written.
    pub fn add(
        &mut self,
        length: Frac,
        sound: Sound,
        span: Span,
        beamed: bool,
        diagnostics: &mut Diagnostics,
    ) {
        let mut event = Event::new(self.position, length, sound, span);
        (event.layer, event.beamed, event.slurs_opened) =
            (self.layer, beamed, std::mem::take(&mut self.slurs));
        if let Some(factor) = self.broken.take() {
            scale(&mut event, factor);
        }
        if let Some((tuplet, left)) = self.tuplet.take() {
            scale(
                &mut event,
                Frac::new(tuplet.time.into(), tuplet.notes.into()),
            );
            event.tuplet = Some(Tuplet {
                last: left == 1,
                ..tuplet
            });
            self.tuplet = (left > 1).then(|| {
                (
                    Tuplet {
                        first: false,
                        ..tuplet
                    },
                    left - 1,
                )
            });
        }
        if self.marks != Marks::default() {
            *event.marks_mut() = std::mem::take(&mut self.marks);
        }
        let here = self.here();
        if self.layer == 0 {
            self.latest.0.clear();
            self.latest
                .0
                .extend(event.tones().iter().map(|tone| tone.pitch));
            self.latest.1 = here;
        }
        if let Some(interval) = self.settings.interval() {
            event
                .tones_mut()
                .iter_mut()
                .for_each(|tone| tone.pitch = tone.pitch.transposed(interval));
        }
        self.check_tie(&mut event, diagnostics);
        self.place_waiting(here..here + 1);
        if self.layer == 0 && !event.tones().is_empty() {
            self.slots.add(here, self.measures[here].events.len());
        }
        self.position += event.length;
        self.begin_measure(span);
        let measure = self.open();
        measure.span = measure.span.to(span);
        measure.events.push(event);
    }

    fn begin_measure(&mut self, span: Span) {
        let here = self.here();
        let (measure, settings) = (&mut self.measures[here], &self.settings);
        if measure.events.is_empty() {
            self.first_instrument.get_or_insert(settings.instrument);
            measure.key = settings
                .interval()
                .map_or(settings.key, |interval| settings.key.transposed(interval));
            (measure.meter, measure.clef, measure.span) = (
                settings.meter,
                settings.staff.clef.unwrap_or_default(),
                span,
            );
            measure.events.reserve(8);
        }
    }

    /// A tie that leads to another pitch is a slur.
    fn check_tie(&mut self, next: &mut Event, diagnostics: &mut Diagnostics) {
        // After a repeat sign, the note played next may not be the one written next.
        let after_repeat = self.open().events.is_empty() && self.signs.has_repeat_at(self.here());
        let Some(last) = self
            .last_event()
            .filter(|last| last.layer == next.layer && !after_repeat)
        else {
            return;
        };
        let continues = |pitch: Pitch| {
            next.tones()
                .iter()
                .any(|tone| tone.pitch.midi() == pitch.midi())
        };
        let rings_on = |length| length > last.length;
        let tied = || last.tones().iter().filter(|tone| tone.tied);
        if tied().next().is_none()
            || tied().any(|tone| continues(tone.pitch) || rings_on(tone.length))
        {
            return;
        }
        last.tones_mut()
            .iter_mut()
            .for_each(|tone| tone.tied = false);
        if next.tones().is_empty() {
            diagnostics.hint(
                "tie",
                last.span,
                "This tie leads to a rest, so it does nothing",
            );
        } else {
            (last.slurs_opened, next.slurs_closed) = (last.slurs_opened.saturating_add(1), 1);
            diagnostics.hint(
                "tie",
                last.span.to(next.span),
                "A tie joins notes of one pitch; this one is read as a slur",
            );
        }
    }

    /// `bar` is where a landmark would act: at the start or the end of it.
    fn place_waiting(&mut self, bar: std::ops::Range<usize>) {
        let (here, offset) = (self.here(), self.position);
        if !self.directions.is_empty() {
            let placed =
                self.directions
                    .drain(..)
                    .map(|(what, span)| Placed { offset, what, span });
            self.measures[here].directions.extend(placed);
        }
        for (landmark, span) in self.landmarks.drain(..) {
            self.signs.landmarks.push((landmark, bar.clone(), span));
        }
    }

    pub fn overlay(&mut self) {
        let position = std::mem::take(&mut self.position);
        self.open().length = self.open().length.max(position);
        self.layer = self.layer.saturating_add(1);
        self.accidentals.clear();
    }

    /// Closes the open measure if there is anything in it, and returns the bar line's index.
    pub fn break_measure(&mut self) -> usize {
        if !self.open().events.is_empty() {
            // What stands before a bar line is meant for the next note, unless it ends something.
            let (ends, carried) = self
                .directions
                .drain(..)
                .partition(|(what, _)| matches!(what, Direction::HairpinEnd | Direction::Words(_)));
            self.directions = ends;
            self.place_waiting(self.here() + 1..self.here() + 1);
            self.directions = carried;
            self.overlay();
            self.layer = 0;
            self.measures.push(Measure::default());
        }
        self.here()
    }

    pub fn bar_line(&mut self, style: BarLine, span: Span) -> usize {
        if !self.open().events.is_empty() {
            self.open().span = self.open().span.to(Span::at(span.start()));
        }
        let at = self.break_measure();
        let waiting = self
            .landmarks
            .drain(..)
            .map(|(landmark, span)| (landmark, at..at, span));
        self.signs.landmarks.extend(waiting);
        self.marks.decorations.clear();
        if style != BarLine::Single && at > 0 {
            self.measures[at - 1].bar_line = style;
        }
        at
    }

    pub fn finish(
        mut self,
        is_one_of_several: bool,
        parts: VoiceParts,
        diagnostics: &mut Diagnostics,
    ) -> Voice {
        let end = self.bar_line(BarLine::Single, self.measures[self.here()].span);
        self.measures.pop();
        let order = parts.stretches(end);
        for &at in parts.starts() {
            self.signs.insert(at, Sign::Part);
        }
        let form = form::resolve(&self.signs, end, order, diagnostics);
        // A mark with nowhere to go is only text.
        for (landmark, bar, span) in self
            .signs
            .landmarks
            .iter()
            .filter(|_| form.jumps.is_empty())
        {
            let at_start = matches!(landmark, Landmark::Segno | Landmark::Coda) && bar.start < end;
            if let Some(measure) = self.measures.get_mut(if at_start {
                bar.start
            } else {
                bar.end.saturating_sub(1)
            }) {
                let offset = measure
                    .events
                    .last()
                    .filter(|_| !at_start)
                    .map_or(Frac::ZERO, |last| last.offset);
                let place = measure
                    .directions
                    .partition_point(|placed| placed.offset <= offset);
                measure.directions.insert(
                    place,
                    Placed {
                        offset,
                        what: Direction::Words(landmark.words().into()),
                        span: *span,
                    },
                );
            }
        }
        let name = match self.name {
            name if name.is_empty() && is_one_of_several && self.id.parse::<u32>().is_err() => {
                self.id
            }
            name => name,
        };
        let instrument = self.first_instrument.unwrap_or_default();
        let voice = Voice {
            name,
            instrument,
            channel: self.settings.channel,
            spells_chords: false,
            measures: self.measures,
            form,
            ..Voice::default()
        };
        let mut breaks = voice.section_breaks();
        self.signs
            .places()
            .for_each(|at| breaks[at.min(end)] = true);
        let changes_meter = |index: usize| {
            voice
                .measures
                .get(index + 1)
                .is_some_and(|next| next.meter != voice.measures[index].meter)
        };
        if end > 1 || self.signs.has_bar_lines {
            bar_length::check(
                &voice.measures,
                |index| breaks[index] || breaks[index + 1] || changes_meter(index),
                diagnostics,
            );
        }
        voice
    }
}

fn scale(event: &mut Event, factor: Frac) {
    event.length = event.length * factor;
    event
        .tones_mut()
        .iter_mut()
        .for_each(|tone| tone.length = tone.length * factor);
}
