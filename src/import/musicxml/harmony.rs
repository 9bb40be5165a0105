//! Chord symbols.

use super::part::Part;
use super::xml::Element;
use crate::import::losses::Losses;
use crate::score::{ChordSymbol, Direction, NoteName};

const KINDS: [(&str, &str); 26] = [
    ("major", ""),
    ("minor", "m"),
    ("augmented", "aug"),
    ("diminished", "dim"),
    ("dominant", "7"),
    ("dominant-seventh", "7"),
    ("major-seventh", "maj7"),
    ("minor-seventh", "m7"),
    ("diminished-seventh", "dim7"),
    ("augmented-seventh", "7#5"),
    ("half-diminished", "m7b5"),
    ("major-minor", "mmaj7"),
    ("major-sixth", "6"),
    ("minor-sixth", "m6"),
    ("dominant-ninth", "9"),
    ("major-ninth", "maj9"),
    ("minor-ninth", "m9"),
    ("dominant-11th", "11"),
    ("major-11th", "maj11"),
    ("minor-11th", "m11"),
    ("dominant-13th", "13"),
    ("major-13th", "maj13"),
    ("minor-13th", "m13"),
    ("suspended-second", "sus2"),
    ("suspended-fourth", "sus4"),
    ("power", "5"),
];

impl Part {
    pub fn harmony(&mut self, harmony: &Element, losses: &mut Losses) {
        let staff = self.staff(harmony.value("staff"));
        let offset = self.now + self.duration(harmony, "offset");
        if harmony.child("frame").is_some() {
            losses.left_out("Chord diagrams");
        }
        // Each half of a polychord starts with its root.
        let halves = harmony.children.chunk_by(|_, next| next.name() != "root");
        let names: Vec<_> = halves.take(3).filter_map(name).collect();
        let what = match ChordSymbol::read_sound(&names.join("-")) {
            _ if harmony.text_of("kind") == "none" => Direction::Chord(None),
            Some(symbol) => Direction::Chord(Some(symbol)),
            None if names.is_empty() => return losses.left_out("Chord symbols that name no root"),
            None => {
                losses.changed("Rare chord symbols", "are kept as words, and not played");
                Direction::Words(names.join(" "))
            }
        };
        let is_said = |last: &mut (_, _, Direction)| {
            what == Direction::Chord(None) && last.2 == Direction::Words("N.C.".into())
        };
        if let Some(last) = self.directions.last_mut()
            && is_said(last)
        {
            last.2 = what;
        } else {
            self.direct(offset, staff, what);
        }
    }
}

/// In the file's own spelling, where that means the same.
fn name(chord: &[Element]) -> Option<String> {
    let all = |name: &'static str| chord.iter().filter(move |it| it.name() == name);
    let root = note_name(all("root").next()?)?;
    let bass = all("bass").find_map(note_name);
    let with = |quality: &str| match bass {
        Some(bass) => format!("{root}{quality}/{bass}"),
        None => format!("{root}{quality}"),
    };
    let kind = all("kind").next();
    let own = kind.and_then(|it| it.attribute("text"));
    let stated = kind.map_or("major", Element::text);
    let Some(&(_, quality)) = KINDS.iter().find(|(name, _)| *name == stated) else {
        let words = own.as_deref().unwrap_or(stated);
        return Some(with(&words[..words.floor_char_boundary(32)]));
    };
    let mut quality = quality.to_owned();
    all("degree")
        .take(8)
        .for_each(|it| add_degree(&mut quality, it));
    let tones = |name: &str| ChordSymbol::read_sound(name).map(|it| it.intervals);
    let built = with(&quality);
    let says_all = all("degree").all(|it| it.is("print-object", "no")) && all("degree").count() > 0;
    let means_same =
        |own: &String| tones(own).is_some() && (says_all || tones(own) == tones(&built));
    Some(
        own.map(|own| with(&own))
            .filter(means_same)
            .unwrap_or(built),
    )
}

fn add_degree(quality: &mut String, degree: &Element) {
    let number = degree.value::<u8>("degree-value").unwrap_or_default();
    let sign = match degree.value::<i8>("degree-alter").unwrap_or_default() {
        0 => "",
        1.. => "#",
        _ => "b",
    };
    match degree.text_of("degree-type") {
        "subtract" => *quality += &format!("no{number}"),
        "add" if number == 7 && quality.starts_with("sus") => quality.insert(0, '7'),
        "add" if number == 7 => *quality += if sign == "#" { "maj7" } else { "7" },
        "add" if sign.is_empty() => *quality += &format!("add{number}"),
        // Straight after the root, the sign would be the root's.
        _ if quality.is_empty() => *quality += &format!("({sign}{number})"),
        _ => *quality += &format!("{sign}{number}"),
    }
}

fn note_name(element: &Element) -> Option<NoteName> {
    let part = |name: &str| element.text_of(&format!("{}-{name}", element.name()));
    let name = NoteName::of_letter(part("step").chars().next()?)?;
    let alter = part("alter").parse::<f32>().unwrap_or_default();
    Some(NoteName::of_fifths(
        match name.altered(alter.clamp(-2.0, 2.0) as i8).fifths() {
            fifths @ ..-8 => fifths + 12,
            fifths @ 13.. => fifths - 12,
            fifths => fifths,
        },
    ))
}
