//! One voice while it is being read: its measures, and what waits for its next note.

mod bars;
mod finish;
pub mod form;
pub mod parts;
pub mod pitch;
mod rounding;
pub mod settings;
pub mod slots;

use crate::score::{
    Decoration, Direction, Event, Frac, Instrument, Landmark, Marks, Measure, Pitch, Placed, Sound,
    Tuplet,
};
use crate::source::{Diagnostics, Span};
use form::Signs;
use rounding::Rounding;
use settings::Settings;
use slots::Slots;

/// Room for a dance tune, with its pickups and endings.
const USUAL_MEASURES: usize = 24;

#[derive(Default)]
pub struct VoiceReader {
    pub id: String,
    pub name: String,
    pub short_name: String,
    /// It shares the staff of the voice before.
    pub merges: bool,
    pub settings: Settings,
    /// Since its latest note.
    pub has_new_settings: bool,
    /// On the line of text being read.
    pub has_new_notes: bool,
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
    /// For each of those, its steps and its hundredths of a semitone.
    microtones: Vec<(i32, i8)>,
    rounding: Rounding,
    /// The latest event's pitches as written, and its measure.
    latest: (Vec<Pitch>, usize),
    /// Since the latest untied event of the main melody. Without one, no note need look back.
    pub has_tie: bool,
    /// These wait for the next event.
    pub marks: Marks,
    pub slurs: u8,
    pub courtesy: bool,
    pub landmarks: Vec<(Landmark, Span)>,
    directions: Vec<(Direction, Span)>,
    broken: Option<Frac>,
    /// With how many notes it still takes.
    tuplet: Option<(Tuplet, u32)>,
}

impl VoiceReader {
    pub fn new(id: &str, settings: Settings) -> Self {
        let mut measures = Vec::with_capacity(USUAL_MEASURES);
        measures.push(Measure::default());
        Self {
            id: id.into(),
            settings,
            measures,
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

    pub fn decorate(&mut self, decoration: Decoration) {
        if !self.marks.decorations.contains(&decoration) {
            self.marks.decorations.push(decoration);
        }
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
    #[inline]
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
        self.rounding.apply(&mut event);
        if !self.marks.is_empty() {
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
        if self.has_tie {
            self.check_tie(&mut event, diagnostics);
            self.has_tie = self.layer > 0 || event.tones().iter().any(|tone| tone.tied);
        }
        self.settle(span);
        self.place_waiting(here..here + 1);
        if self.layer == 0 && !event.tones().is_empty() {
            self.slots.add(here, self.measures[here].events.len());
        }
        self.position += event.length;
        self.has_new_notes = true;
        let measure = self.open();
        measure.span = measure.span.to(span);
        measure.events.push(event);
    }

    /// `bar` is where a landmark would act: at the start or the end of it.
    #[inline]
    fn place_waiting(&mut self, bar: std::ops::Range<usize>) {
        let (here, offset) = (self.here(), self.position);
        if !self.directions.is_empty() {
            let placed =
                self.directions
                    .drain(..)
                    .map(|(what, span)| Placed { offset, what, span });
            self.measures[here].directions.extend(placed);
        }
        if !self.landmarks.is_empty() {
            let placed = self
                .landmarks
                .drain(..)
                .map(|(it, span)| (it, bar.clone(), span));
            self.signs.landmarks.extend(placed);
        }
    }

    pub fn overlay(&mut self) {
        let position = std::mem::take(&mut self.position);
        self.open().length = self.open().length.max(position);
        self.layer = self.layer.saturating_add(1);
        self.accidentals.clear();
        self.microtones.clear();
    }
}

fn scale(event: &mut Event, factor: Frac) {
    event.length = event.length * factor;
    event
        .tones_mut()
        .iter_mut()
        .for_each(|tone| tone.length = tone.length * factor);
}
