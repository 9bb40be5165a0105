//! A voice and its measures.

use super::event::{Direction, Event, Placed, Sound};
use super::form::Form;
use super::frac::Frac;
use super::instrument::Instrument;
use super::print::{HeadShape, Look, Print, RepeatSign, Setting};
use super::theory::clef::Clef;
use super::theory::key::Key;
use super::theory::meter::Meter;
use super::theory::pitch::Pitch;
use crate::source::Span;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Voice {
    /// Empty if the song gives none.
    pub name: String,
    /// The name only tells it from the other voices, and is not printed.
    pub hides_name: bool,
    /// For the lines after the first.
    pub short_name: String,
    pub instrument: Instrument,
    /// The MIDI channel that the song asks for, from 0.
    pub channel: Option<u8>,
    /// Its notes only spell out its chord symbols, so an accompaniment may stand in for them.
    pub spells_chords: bool,
    pub measures: Vec<Measure>,
    pub form: Form,
    /// In order. With none, they are worked out from the form.
    pub repeat_signs: Vec<RepeatSign>,
    /// For a drum voice: the notes that strike another drum than that of their own MIDI number.
    pub drums: Vec<Drum>,
}

impl Voice {
    pub fn drop_prints(&mut self, is_dropped: impl Fn(&Print) -> bool) {
        for measure in &mut self.measures {
            measure.directions.retain(
                |placed| !matches!(&placed.what, Direction::Print(print) if is_dropped(print)),
            );
        }
    }

    /// A key signature does not move a note off its drum.
    pub fn drum(&self, written: Pitch) -> Option<&Drum> {
        let on_its_line =
            |drum: &&Drum| drum.written.steps() == written.steps() && drum.written.name.alter == 0;
        let exact = self
            .drums
            .iter()
            .rfind(|drum| drum.written.midi() == written.midi());
        exact.or_else(|| self.drums.iter().rfind(on_its_line))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Drum {
    pub written: Pitch,
    /// Its General MIDI number.
    pub sound: u8,
    pub head: HeadShape,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Measure {
    /// In the order written, which is the order of time within each layer.
    pub events: Vec<Event>,
    pub directions: Vec<Placed<Direction>>,
    /// As long as what is in it, whatever the meter says.
    pub length: Frac,
    /// `None` in free meter.
    pub meter: Option<Meter>,
    pub key: Key,
    pub clef: Clef,
    pub look: Look,
    pub bar_line: BarLine,
    pub span: Span,
}

impl Measure {
    /// What holds at its start.
    pub fn setting(&self) -> Setting {
        Setting {
            key: self.key,
            clef: self.clef,
            meter: self.meter,
            look: self.look,
        }
    }

    /// What is only for the eye, each with its place.
    pub fn prints(&self) -> impl Iterator<Item = (&Placed<Direction>, &Print)> {
        self.directions
            .iter()
            .filter_map(|placed| match &placed.what {
                Direction::Print(print) => Some((placed, print)),
                _ => None,
            })
    }

    /// Adds an event after all that is there.
    pub fn append(&mut self, length: Frac, sound: Sound, span: Span) -> &mut Event {
        self.span = if self.span.is_empty() {
            span
        } else {
            self.span.to(span)
        };
        let event = Event::new(self.length, length, sound, span);
        self.length += length;
        self.events.push_mut(event)
    }

    /// Fills it up to `length` with a rest.
    pub fn pad_to(&mut self, length: Frac) {
        if self.length < length {
            self.append(length - self.length, Sound::Rest, self.span);
        }
    }
}

/// How a measure is closed. Repeat signs belong to [`Form`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum BarLine {
    #[default]
    Single,
    Double,
    Final,
    /// Thick, then thin.
    Opening,
    Dotted,
    Invisible,
}

impl BarLine {
    pub fn ends_section(self) -> bool {
        matches!(self, Self::Double | Self::Final | Self::Opening)
    }
}
