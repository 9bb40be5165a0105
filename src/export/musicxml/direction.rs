//! What stands above and below the staff: tempo, dynamics, hairpins and words.

use super::harmony;
use super::part::Part;
use super::xml::{Attributes, Xml};
use crate::score::{Direction, Frac, Placed, Score, Voice};
use std::collections::VecDeque;

pub const NO_ACCOMPANIMENT: &str =
    "The accompaniment's style and patterns are left out; chord symbols are kept";

pub fn above(xml: &mut Xml, offset: i64, sound: Attributes, sign: impl FnOnce(&mut Xml)) {
    placed(xml, "above", offset, sound, sign);
}

pub fn placed(
    xml: &mut Xml,
    side: &str,
    offset: i64,
    sound: Attributes,
    sign: impl FnOnce(&mut Xml),
) {
    xml.nest("direction", &[("placement", side)], |xml| {
        xml.nest("direction-type", &[], sign);
        if offset != 0 {
            xml.text_with("offset", &[("sound", "yes")], offset);
        }
        if !sound.is_empty() {
            xml.empty("sound", sound);
        }
    });
}

pub struct Hairpins {
    /// For each mark of loudness still to be written, whether it ends a hairpin.
    enders: VecDeque<bool>,
    is_open: bool,
    /// Below the staff, unless words are sung there.
    side: &'static str,
}

impl Hairpins {
    pub fn of(voice: &Voice) -> Self {
        let directions = voice
            .measures
            .iter()
            .flat_map(|measure| &measure.directions);
        let mut events = voice.measures.iter().flat_map(|measure| &measure.events);
        let is_sung = events.any(|event| !event.marks().verses.is_empty());
        Self {
            enders: directions
                .filter_map(|placed| ends_hairpin(&placed.what))
                .collect(),
            is_open: false,
            side: if is_sung { "above" } else { "below" },
        }
    }
}

/// `None` for what is not about loudness.
fn ends_hairpin(direction: &Direction) -> Option<bool> {
    match direction {
        Direction::Dynamic(_) | Direction::HairpinEnd => Some(true),
        Direction::Crescendo | Direction::Diminuendo => Some(false),
        _ => None,
    }
}

impl Part<'_> {
    pub fn opening_tempo(&mut self, score: &Score) {
        let opening = score
            .voices
            .iter()
            .flat_map(|voice| &voice.measures[0].directions);
        let mut tempos = opening.filter_map(|placed| match placed.what {
            Direction::Tempo(tempo) if placed.offset.is_zero() => Some(tempo),
            _ => None,
        });
        self.tempo(tempos.next().unwrap_or(score.tempo), Frac::ZERO, 0);
        if !score.rhythm.is_empty() {
            self.words(&score.rhythm, 0);
        }
    }

    /// `offset` is in divisions from the note that comes next.
    pub fn direction(&mut self, direction: &Placed<Direction>, offset: i64) {
        if ends_hairpin(&direction.what).is_some() {
            self.hairpins.enders.pop_front();
            self.end_hairpin(offset);
        }
        match &direction.what {
            Direction::Tempo(tempo) => self.tempo(*tempo, direction.offset, offset),
            Direction::Dynamic(level) => placed(
                &mut self.document.xml,
                self.hairpins.side,
                offset,
                &[],
                |xml| {
                    xml.nest("dynamics", &[], |xml| xml.empty(level.name(), &[]));
                },
            ),
            Direction::Crescendo => self.wedge("crescendo", offset),
            Direction::Diminuendo => self.wedge("diminuendo", offset),
            // Each note names what plays it.
            Direction::HairpinEnd | Direction::Instrument(_) | Direction::Print(_) => {}
            Direction::Chord(symbol) => {
                harmony::write(&mut self.document.xml, symbol.as_ref(), offset)
            }
            Direction::Backing(_) => self.document.lose(NO_ACCOMPANIMENT),
            Direction::Words(words) => self.words(words, offset),
        }
    }

    pub fn words(&mut self, words: &str, offset: i64) {
        above(&mut self.document.xml, offset, &[], |xml| {
            xml.text("words", words)
        });
    }

    /// A hairpin that nothing ends lasts to the end of its bar.
    pub fn end_open_hairpin(&mut self) {
        if self.hairpins.enders.front() != Some(&true) {
            self.end_hairpin(0);
        }
    }

    fn end_hairpin(&mut self, offset: i64) {
        if self.hairpins.is_open {
            self.wedge("stop", offset);
        }
    }

    fn wedge(&mut self, kind: &str, offset: i64) {
        self.hairpins.is_open = kind != "stop";
        placed(
            &mut self.document.xml,
            self.hairpins.side,
            offset,
            &[],
            |xml| {
                xml.empty("wedge", &[("type", kind)]);
            },
        );
    }

    /// Counted in the meter's own beat where that gives a whole number.
    fn tempo(&mut self, quarters: Frac, time: Frac, offset: i64) {
        if !self.document.tempos_written.insert((self.at, time)) {
            return;
        }
        let beat = self.measure().meter.unwrap_or_default().beat();
        let (unit, dotted, count) = match (beat.num(), beat.den()) {
            (3, 2) if (quarters / beat).is_whole() => ("quarter", true, quarters / beat),
            (2, 1) if (quarters / beat).is_whole() => ("half", false, quarters / beat),
            _ => ("quarter", false, quarters),
        };
        let decimal = |number: Frac| ((number.to_f64() * 1000.0).round() / 1000.0).to_string();
        above(
            &mut self.document.xml,
            offset,
            &[("tempo", &decimal(quarters))],
            |xml| {
                xml.nest("metronome", &[], |xml| {
                    xml.text("beat-unit", unit);
                    if dotted {
                        xml.empty("beat-unit-dot", &[]);
                    }
                    xml.text("per-minute", decimal(count));
                });
            },
        );
    }
}
