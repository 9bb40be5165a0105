//! The notes of one bar.

use super::marks::{self, Directions};
use super::spelling::{self, Accidentals};
use crate::score::{Direction, Event, Frac, Measure, Pitch, Placed, Sound, Tone};

pub struct BarWriter<'a> {
    measure: &'a Measure,
    unit: Frac,
    accidentals: Accidentals,
    directions: &'a mut Directions,
    /// Those not yet written.
    waiting: &'a [Placed<Direction>],
    /// The wishes that open a voice have lines of their own.
    opens_voice: bool,
    text: String,
}

/// The events that are not in an overlay.
pub fn melody(measure: &Measure) -> &[Event] {
    &measure.events[..measure.events.partition_point(|event| event.layer == 0)]
}

/// As it is written inside its tuplet.
pub fn shown_length(event: &Event) -> Frac {
    let scale = event
        .tuplet
        .map(|it| Frac::new(it.notes.into(), it.time.into()));
    event.length * scale.unwrap_or(Frac::ONE)
}

impl<'a> BarWriter<'a> {
    pub fn new(
        measure: &'a Measure,
        previous: Option<&Measure>,
        unit: Frac,
        directions: &'a mut Directions,
    ) -> Self {
        let mut accidentals = Accidentals::new(spelling::usable(measure.key));
        let last = previous.and_then(|it| melody(it).last());
        for tone in last.iter().flat_map(|event| event.tones()) {
            // Programs differ on how far a tie carries its accidental into the next bar.
            if tone.tied && !accidentals.is_in_key(tone.pitch) {
                accidentals.doubt(tone.pitch);
            }
        }
        Self {
            measure,
            unit,
            accidentals,
            directions,
            waiting: &measure.directions,
            opens_voice: previous.is_none(),
            text: String::new(),
        }
    }

    pub fn write(mut self) -> String {
        let layers = self.measure.events.last().map_or(0, |event| event.layer);
        let mut rest = &self.measure.events[..];
        for layer in 0..=layers {
            let events;
            (events, rest) = rest.split_at(rest.partition_point(|event| event.layer == layer));
            if layer > 0 {
                self.text += " & ";
                self.accidentals.doubt_signs();
            }
            if events.is_empty() {
                // Keeps the later overlays in their places, where their ties lead.
                self.text += &format!("x{}", spelling::length(self.measure.length / self.unit));
            }
            self.layer(events);
            self.directions_until(self.measure.length);
        }
        self.text
    }

    fn layer(&mut self, events: &[Event]) {
        let mut at = 0;
        while let Some(event) = events.get(at) {
            if at > 0 && !event.beamed {
                self.text.push(' ');
            }
            self.directions_until(event.offset);
            self.open_slurs(event);
            self.text += &tuplet_sign(&events[at..]);
            let pair = events
                .get(at + 1)
                .and_then(|next| Some((self.broken_sign(event, next)?, next)));
            if let Some((sign, next)) = pair {
                let even = (event.length + next.length) / 2;
                self.event(event, even);
                self.text.push(sign);
                self.open_slurs(next);
                self.event(next, even);
            } else {
                self.event(event, shown_length(event));
            }
            at += 1 + usize::from(pair.is_some());
        }
    }

    fn directions_until(&mut self, offset: Frac) {
        let due;
        (due, self.waiting) =
            (self.waiting).split_at(self.waiting.partition_point(|it| it.offset <= offset));
        for placed in due {
            let is_wish = matches!(placed.what, Direction::Backing(_));
            if !(is_wish && self.opens_voice && placed.offset.is_zero()) {
                self.text += &self.directions.write(&placed.what, self.measure.meter);
            }
        }
    }

    /// For a dotted pair of short notes with nothing between them.
    fn broken_sign(&self, first: &Event, second: &Event) -> Option<char> {
        let is_plain = |event: &Event| event.tones().len() == 1 && event.tuplet.is_none();
        let is_pair = is_plain(first)
            && is_plain(second)
            && !first.tones()[0].tied
            && second.marks().graces.is_empty()
            && self
                .waiting
                .first()
                .is_none_or(|it| it.offset > second.offset)
            && first.length + second.length <= self.unit * 2
            && (second.beamed || first.length > Frac::ONE);
        let signs = [
            ('>', first.length / second.length),
            ('<', second.length / first.length),
        ];
        let dotted = signs
            .into_iter()
            .find(|(_, ratio)| *ratio == Frac::whole(3));
        dotted.filter(|_| is_pair).map(|(sign, _)| sign)
    }

    fn open_slurs(&mut self, event: &Event) {
        self.text += &"(".repeat(event.slurs_opened.into());
    }

    fn event(&mut self, event: &Event, length: Frac) {
        self.graces(&event.marks().graces);
        let decorations = event.marks().decorations.iter();
        self.text
            .extend(decorations.filter_map(|&it| marks::decoration(it)));
        let all_tied = event.tones().iter().all(|tone| tone.tied);
        match event.tones() {
            [] if event.sound == Sound::Space => self.text.push('x'),
            [] => self.text.push('z'),
            [tone] => self.pitch(tone.pitch),
            tones => {
                self.text.push('[');
                for tone in tones {
                    self.pitch(tone.pitch);
                    self.text.extend((tone.tied && !all_tied).then_some('-'));
                }
                self.text.push(']');
            }
        }
        self.text += &spelling::length(length / self.unit);
        self.text
            .extend((all_tied && !event.tones().is_empty()).then_some('-'));
        self.text += &")".repeat(event.slurs_closed.into());
    }

    fn graces(&mut self, graces: &[Tone]) {
        let Some(shortest) = graces.iter().map(|grace| grace.length).min() else {
            return;
        };
        self.text.push('{');
        for grace in graces {
            self.pitch(grace.pitch);
            self.text += &spelling::length((grace.length / shortest).max(Frac::ONE));
        }
        self.text.push('}');
        for grace in graces {
            self.accidentals.doubt_if_signed(grace.pitch);
        }
    }

    fn pitch(&mut self, pitch: Pitch) {
        let octave = pitch
            .octave
            .saturating_add(spelling::clef(self.measure.clef).1);
        self.text += &self.accidentals.spell(Pitch { octave, ..pitch });
    }
}

/// Of the tuplet that the first of these events opens, if it does.
fn tuplet_sign(events: &[Event]) -> String {
    let Some(tuplet) = events[0].tuplet.filter(|it| it.first) else {
        return String::new();
    };
    let last = events
        .iter()
        .position(|event| event.tuplet.is_none_or(|it| it.last));
    match (
        tuplet.notes,
        tuplet.time,
        last.map_or(events.len(), |at| at + 1),
    ) {
        (2, 3, 2) | (3, 2, 3) | (4, 3, 4) | (6, 2, 6) => format!("({}", tuplet.notes),
        (notes, time, count) => format!("({notes}:{time}:{count}"),
    }
}
