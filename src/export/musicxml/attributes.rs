//! Clefs, keys, meters and transposition.

use super::part::Part;
use super::xml::Xml;
use crate::score::{Interval, MeterSign, NoteName, Signature};
use crate::written::{Change, Clef, ClefSign, KeySignature, TimeSignature};

impl Part<'_> {
    pub fn opening_attributes(&mut self) {
        let (staves, first) = (self.staves, &self.staves[0].measures[0]);
        self.xml.nest("attributes", &[], |xml| {
            xml.text("divisions", self.divisions);
            key(xml, first.key);
            time(xml, first.time);
            if staves.len() > 1 {
                xml.text("staves", staves.len());
            }
            for (staff, number) in staves.iter().zip(1..) {
                clef(xml, staff.measures[0].clef, number);
            }
            if staves[0].lines != 5 {
                xml.nest("staff-details", &[], |xml| {
                    xml.text("staff-lines", staves[0].lines)
                });
            }
            transposition(xml, staves[0].parts[0].transposition);
        });
    }

    pub fn change(&mut self, change: &Change) {
        self.xml.nest("attributes", &[], |xml| {
            change.key.into_iter().for_each(|(_, new)| key(xml, new));
            change.time.into_iter().for_each(|new| time(xml, Some(new)));
            change.clef.into_iter().for_each(|new| clef(xml, new, 1));
        });
    }
}

fn key(xml: &mut Xml, key: KeySignature) {
    xml.nest("key", &[], |xml| match key.signature {
        Signature::Explicit(alterations) if alterations != [0; 7] => {
            for (step, quarter_tones) in (0..)
                .zip(alterations)
                .filter(|&(_, quarter_tones)| quarter_tones != 0)
            {
                xml.text("key-step", NoteName { step, alter: 0 }.letter());
                xml.text("key-alter", f64::from(quarter_tones) / 2.0);
            }
        }
        Signature::Explicit(_) | Signature::None => {
            xml.text("fifths", 0);
            xml.text("mode", "none");
        }
        Signature::OfKey | Signature::Pipes { .. } => {
            xml.text("fifths", key.key.fifths());
            xml.text("mode", key.key.mode.name());
        }
    });
}

fn time(xml: &mut Xml, time: Option<TimeSignature>) {
    let Some(time) = time else {
        return xml.nest("time", &[("print-object", "no")], |xml| {
            xml.empty("senza-misura", &[])
        });
    };
    let (symbol, sign): (&[_], _) = match time.sign {
        MeterSign::Common => (&[("symbol", "common")], MeterSign::Numbers),
        MeterSign::Cut => (&[("symbol", "cut")], MeterSign::Numbers),
        sign => (&[], sign),
    };
    let fraction = |xml: &mut Xml, (count, unit): &(String, String)| {
        xml.text("beats", count);
        xml.text("beat-type", unit);
    };
    let figures = TimeSignature { sign, ..time }.figures();
    xml.nest("time", symbol, |xml| {
        fraction(xml, &figures[0]);
        if let Some(other) = figures.get(1) {
            xml.nest("interchangeable", &[], |xml| fraction(xml, other));
        }
    });
}

fn clef(xml: &mut Xml, clef: Clef, staff: usize) {
    let (sign, position) = match clef.sign {
        ClefSign::G => ("G", clef.position),
        ClefSign::F => ("F", clef.position),
        ClefSign::C => ("C", clef.position),
        ClefSign::Percussion => ("percussion", -2),
        ClefSign::None => ("G", -2),
    };
    let attributes = [("number", &staff.to_string()[..]), ("print-object", "no")];
    xml.nest(
        "clef",
        &attributes[..=usize::from(clef.sign == ClefSign::None)],
        |xml| {
            xml.text("sign", sign);
            xml.text("line", 3 + position / 2);
            if clef.octave != 0 {
                xml.text("clef-octave-change", clef.octave);
            }
        },
    );
}

fn transposition(xml: &mut Xml, interval: Interval) {
    let octaves = interval.semitones / 12;
    if interval != Interval::default() {
        xml.nest("transpose", &[], |xml| {
            xml.text("diatonic", interval.steps - 7 * octaves);
            xml.text("chromatic", interval.semitones - 12 * octaves);
            if octaves != 0 {
                xml.text("octave-change", octaves);
            }
        });
    }
}
