//! One voice, measure by measure.

use super::direction::Hairpins;
use super::marks::Slurs;
use super::xml::Xml;
use super::{Document, form, instruments, note, staves};
use crate::score::{Clef, Frac, Instrument, Key, Measure, NoteName, Score, Voice};
use std::collections::HashSet;

pub struct Part<'a> {
    pub document: &'a mut Document,
    pub voice: &'a Voice,
    pub index: usize,
    /// The index of the measure being written.
    pub at: usize,
    /// For each event of each measure.
    pub instruments: Vec<Vec<Instrument>>,
    /// Whether notes have to say what plays them.
    pub names_players: bool,
    pub slurs: Slurs,
    pub hairpins: Hairpins,
    /// The layer and MIDI pitch of each tie that has started.
    pub ties: HashSet<(u8, i32)>,
    /// The verses that are in the middle of a word.
    pub hyphens: HashSet<usize>,
    /// The way of playing that words last asked for.
    pub manner: Option<&'static str>,
}

pub fn write(document: &mut Document, score: &Score, index: usize) {
    let voice = &score.voices[index];
    let mut part = Part {
        document,
        voice,
        index,
        at: 0,
        instruments: instruments::by_event(voice),
        names_players: instruments::players(voice).len() > 1
            || voice.instrument == Instrument::Drums,
        slurs: Slurs::of(voice),
        hairpins: Hairpins::of(voice),
        ties: HashSet::new(),
        hyphens: HashSet::new(),
        manner: None,
    };
    part.document
        .xml
        .open("part", &[("id", &instruments::part_id(index))]);
    for (at, place) in score.voices[0].places().into_iter().enumerate() {
        part.at = at;
        let is_pickup = !place.lead.is_zero();
        let number = if is_pickup && at > 0 {
            format!("X{at}")
        } else {
            place.number.to_string()
        };
        let attributes = [("number", &number[..]), ("implicit", "yes")];
        part.document
            .xml
            .open("measure", &attributes[..=usize::from(is_pickup)]);
        form::left_bar_line(&mut part.document.xml, voice, at);
        part.attributes();
        if index == 0 {
            if at == 0 {
                part.opening_tempo(score);
            }
            form::landing_signs(&mut part.document.xml, &voice.form, at);
        }
        part.layers();
        if index == 0 {
            form::jump_words(&mut part.document.xml, &voice.form, at);
        }
        form::right_bar_line(&mut part.document.xml, voice, at);
        part.document.xml.close("measure");
    }
    part.document.xml.close("part");
}

impl<'a> Part<'a> {
    pub fn measure(&self) -> &'a Measure {
        &self.voice.measures[self.at]
    }

    fn attributes(&mut self) {
        let (now, before) = (self.measure(), self.voice.measures[..self.at].last());
        let key = printed(now.key);
        let new_key = before.is_none_or(|before| printed(before.key).fifths() != key.fifths());
        let new_meter = before.is_none_or(|before| before.meter != now.meter);
        let new_clef = before.is_none_or(|before| before.clef != now.clef);
        if !(new_key || new_meter || new_clef) {
            return;
        }
        let xml = &mut self.document.xml;
        xml.open("attributes", &[]);
        if before.is_none() {
            xml.text("divisions", self.document.divisions);
        }
        if new_key {
            xml.nest("key", &[], |xml| {
                xml.text("fifths", key.fifths());
                xml.text("mode", key.mode.name());
            });
        }
        match now.meter {
            _ if !new_meter => {}
            Some(meter) => xml.nest("time", &[], |xml| {
                xml.text("beats", meter.count);
                xml.text("beat-type", meter.unit);
            }),
            None => xml.nest("time", &[("print-object", "no")], |xml| {
                xml.empty("senza-misura", &[])
            }),
        }
        if before.is_none() && staves::has_two(self.voice) {
            xml.text("staves", 2);
            clef(xml, now.clef, "1");
            clef(xml, Clef::Bass, "2");
        } else if new_clef {
            clef(xml, now.clef, "1");
        }
        xml.close("attributes");
    }

    fn layers(&mut self) {
        let measure = self.measure();
        let accidentals = note::accidentals(measure, printed(measure.key), &self.ties);
        let mut directions = measure.directions.iter().peekable();
        for (index, event) in measure.events.iter().enumerate() {
            if index > 0 && event.offset.is_zero() {
                let duration = self.document.duration(Frac::ZERO, measure.length);
                self.document
                    .xml
                    .nest("backup", &[], |xml| xml.text("duration", duration));
            }
            let end = event.offset + event.length;
            while let Some(placed) = directions.next_if(|placed| placed.offset < end) {
                let offset = self.document.duration(event.offset, placed.offset);
                self.direction(placed, offset);
            }
            self.event(index, &accidentals[index]);
            if end == measure.length {
                directions
                    .by_ref()
                    .for_each(|placed| self.direction(placed, 0));
                self.end_open_hairpin();
            }
        }
    }
}

/// No signature has more than seven signs.
fn printed(key: Key) -> Key {
    let excess = match key.fifths() {
        -7..=7 => 0,
        fifths => (fifths + 5).div_euclid(12) * 12,
    };
    Key {
        tonic: NoteName::of_fifths(key.tonic.fifths() - excess),
        ..key
    }
}

fn clef(xml: &mut Xml, clef: Clef, staff: &str) {
    let (sign, line, octave) = clef_sign(clef);
    xml.nest("clef", &[("number", staff)], |xml| {
        xml.text("sign", sign);
        xml.text("line", line);
        if octave != 0 {
            xml.text("clef-octave-change", octave);
        }
    });
}

/// The sign, its line from the bottom, and the octaves that it shifts by.
fn clef_sign(clef: Clef) -> (&'static str, u8, i8) {
    match clef {
        Clef::BassOctaveUp => ("F", 4, 1),
        Clef::Unstated | Clef::Hidden | Clef::Treble => ("G", 2, 0),
        Clef::TrebleOctaveDown => ("G", 2, -1),
        Clef::TrebleOctaveUp => ("G", 2, 1),
        Clef::FrenchViolin => ("G", 1, 0),
        Clef::Soprano => ("C", 1, 0),
        Clef::MezzoSoprano => ("C", 2, 0),
        Clef::Alto => ("C", 3, 0),
        Clef::Tenor => ("C", 4, 0),
        Clef::Baritone => ("F", 3, 0),
        Clef::Bass => ("F", 4, 0),
        Clef::BassOctaveDown => ("F", 4, -1),
        Clef::SubBass => ("F", 5, 0),
        Clef::Neutral => ("percussion", 2, 0),
    }
}
