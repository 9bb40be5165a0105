//! Chord symbols, as the nearest kind that MusicXML names and the degrees that differ from it.

use super::xml::Xml;
use crate::score::{ChordSymbol, Interval, NoteName};

/// A degree of the major scale, and its alteration.
type Degree = (i32, i32);

/// Each with its degrees above the root.
const KINDS: [(&str, &[Degree]); 23] = [
    ("major", &[(3, 0), (5, 0)]),
    ("minor", &[(3, -1), (5, 0)]),
    ("augmented", &[(3, 0), (5, 1)]),
    ("diminished", &[(3, -1), (5, -1)]),
    ("dominant", &[(3, 0), (5, 0), (7, -1)]),
    ("major-seventh", &[(3, 0), (5, 0), (7, 0)]),
    ("minor-seventh", &[(3, -1), (5, 0), (7, -1)]),
    ("diminished-seventh", &[(3, -1), (5, -1), (7, -2)]),
    ("augmented-seventh", &[(3, 0), (5, 1), (7, -1)]),
    ("half-diminished", &[(3, -1), (5, -1), (7, -1)]),
    ("major-minor", &[(3, -1), (5, 0), (7, 0)]),
    ("major-sixth", &[(3, 0), (5, 0), (6, 0)]),
    ("minor-sixth", &[(3, -1), (5, 0), (6, 0)]),
    ("dominant-ninth", &[(3, 0), (5, 0), (7, -1), (9, 0)]),
    ("major-ninth", &[(3, 0), (5, 0), (7, 0), (9, 0)]),
    ("minor-ninth", &[(3, -1), (5, 0), (7, -1), (9, 0)]),
    ("dominant-11th", &[(3, 0), (5, 0), (7, -1), (9, 0), (11, 0)]),
    ("minor-11th", &[(3, -1), (5, 0), (7, -1), (9, 0), (11, 0)]),
    (
        "dominant-13th",
        &[(3, 0), (5, 0), (7, -1), (9, 0), (11, 0), (13, 0)],
    ),
    (
        "minor-13th",
        &[(3, -1), (5, 0), (7, -1), (9, 0), (11, 0), (13, 0)],
    ),
    ("suspended-second", &[(2, 0), (5, 0)]),
    ("suspended-fourth", &[(4, 0), (5, 0)]),
    ("power", &[(5, 0)]),
];

pub fn write(xml: &mut Xml, symbol: Option<&ChordSymbol>, offset: i64) {
    // As words, because some readers print a root before "N.C.".
    if symbol.is_none() {
        xml.words("above", "N.C.", offset);
    }
    let shown = if symbol.is_some() { "yes" } else { "no" };
    xml.nest("harmony", &[("print-object", shown)], |xml| {
        if symbol.is_none() {
            xml.nest("root", &[], |xml| {
                xml.text_with("root-step", &[("text", "")], "C")
            });
            xml.text_with("kind", &[("text", "N.C.")], "none");
        }
        for symbol in std::iter::successors(symbol, |symbol| symbol.under.as_deref()) {
            chord(xml, symbol);
        }
        if offset != 0 {
            xml.text("offset", offset);
        }
    });
}

fn chord(xml: &mut Xml, symbol: &ChordSymbol) {
    let degree = |interval: &Interval| {
        let number = interval.steps + 1;
        (
            number,
            interval.semitones - Interval::major_degree(number as u8).semitones,
        )
    };
    let degrees: Vec<_> = symbol.intervals.iter().skip(1).map(degree).collect();
    let nearest = KINDS
        .into_iter()
        .min_by_key(|(_, kind)| changes(kind, &degrees).len());
    let (name, kind) = nearest.unwrap_or(KINDS[0]);
    note_name(xml, "root", symbol.root);
    xml.text_with("kind", &[("text", &symbol.quality)], name);
    if let Some(bass) = symbol.bass {
        note_name(xml, "bass", bass);
    }
    for (change, (number, alter)) in changes(kind, &degrees) {
        // The kind's text already shows it.
        xml.nest("degree", &[("print-object", "no")], |xml| {
            xml.text("degree-value", number);
            xml.text("degree-alter", alter);
            xml.text("degree-type", change);
        });
    }
}

fn changes(kind: &[Degree], wanted: &[Degree]) -> Vec<(&'static str, Degree)> {
    let find = |among: &[Degree], number| among.iter().copied().find(|degree| degree.0 == number);
    let extra = wanted.iter().filter(|degree| !kind.contains(degree));
    let extra = extra.map(|&(number, alter)| match find(kind, number) {
        Some(own) if !wanted.contains(&own) => ("alter", (number, alter - own.1)),
        // An added degree counts from a dominant chord, whose seventh is flat.
        _ => ("add", (number, alter + i32::from(number == 7))),
    });
    // A thirteenth chord goes without its eleventh as a matter of course.
    let is_optional = |number| number == 11 && find(wanted, 13).is_some();
    let missing = kind
        .iter()
        .filter(|degree| find(wanted, degree.0).is_none() && !is_optional(degree.0));
    extra
        .chain(missing.map(|degree| ("subtract", (degree.0, 0))))
        .collect()
}

fn note_name(xml: &mut Xml, role: &str, name: NoteName) {
    xml.nest(role, &[], |xml| {
        xml.text(&format!("{role}-step"), name.letter());
        if name.alter != 0 {
            xml.text(&format!("{role}-alter"), name.alter);
        }
    });
}
