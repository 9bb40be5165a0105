//! What the names between `!` marks, and the letters that stand for them, mean.

use crate::notation::landmarks;
use crate::score::{Decoration, Direction, Dynamic, Landmark, Print, Side, Stretch};
use crate::source::{Diagnostics, Span};

/// The first name for each is the usual one.
pub const NAMES: &[(&str, Decoration)] = &[
    ("trill", Decoration::Trill),
    ("roll", Decoration::Roll),
    ("irishroll", Decoration::Roll),
    ("turn", Decoration::Turn),
    ("turnx", Decoration::SlashedTurn),
    ("invertedturn", Decoration::InvertedTurn),
    ("invertedturnx", Decoration::SlashedInvertedTurn),
    ("uppermordent", Decoration::UpperMordent),
    ("pralltriller", Decoration::UpperMordent),
    ("lowermordent", Decoration::LowerMordent),
    ("mordent", Decoration::LowerMordent),
    ("slide", Decoration::Slide),
    ("arpeggio", Decoration::Arpeggio),
    ("fermata", Decoration::Fermata),
    ("invertedfermata", Decoration::InvertedFermata),
    ("staccato", Decoration::Staccato),
    ("dot", Decoration::Staccato),
    ("wedge", Decoration::Wedge),
    ("tenuto", Decoration::Tenuto),
    ("accent", Decoration::Accent),
    (">", Decoration::Accent),
    ("emphasis", Decoration::Accent),
    ("marcato", Decoration::Marcato),
    ("^", Decoration::Marcato),
    ("sfz", Decoration::Sforzando),
    ("sf", Decoration::Sforzando),
    ("breath", Decoration::Breath),
    ("upbow", Decoration::UpBow),
    ("downbow", Decoration::DownBow),
    ("snap", Decoration::Snap),
    ("plus", Decoration::Plus),
    ("+", Decoration::Plus),
    ("open", Decoration::Open),
    ("thumb", Decoration::Thumb),
    ("shortphrase", Decoration::ShortPhrase),
    ("mediumphrase", Decoration::MediumPhrase),
    ("longphrase", Decoration::LongPhrase),
    ("stemless", Decoration::Stemless),
    ("0", Decoration::Finger(0)),
    ("1", Decoration::Finger(1)),
    ("2", Decoration::Finger(2)),
    ("3", Decoration::Finger(3)),
    ("4", Decoration::Finger(4)),
    ("5", Decoration::Finger(5)),
    ("/", Decoration::Tremolo(1)),
    ("//", Decoration::Tremolo(2)),
    ("///", Decoration::Tremolo(3)),
    ("////", Decoration::Tremolo(4)),
    ("trem1", Decoration::TremoloPair(1)),
    ("trem2", Decoration::TremoloPair(2)),
    ("trem3", Decoration::TremoloPair(3)),
    ("trem4", Decoration::TremoloPair(4)),
];

/// The names that start and stop a line.
pub const STRETCHES: [(&str, &str, Stretch); 7] = [
    ("trill(", "trill)", Stretch::Trill),
    ("ped", "ped-up", Stretch::Pedal),
    ("ped(", "ped)", Stretch::Pedal),
    ("8va(", "8va)", Stretch::OctaveUp),
    ("8vb(", "8vb)", Stretch::OctaveDown),
    ("~(", "~)", Stretch::Glissando),
    ("-(", "-)", Stretch::Glissando),
];

/// What `U:` fields have redefined.
#[derive(Default)]
pub struct Shorthands(std::collections::HashMap<String, String>);

impl Shorthands {
    pub fn define(&mut self, value: &str, span: Span, diagnostics: &mut Diagnostics) {
        match value
            .split_once('=')
            .map(|(letter, meaning)| (letter.trim(), meaning.trim()))
        {
            Some((letter, meaning)) if letter.len() == 1 && meaning.len() < 100 => {
                drop(self.0.insert(letter.into(), meaning.into()))
            }
            _ => drop(diagnostics.warning(
                "shorthand",
                span,
                "A U: line gives one letter a meaning, like U:T = !trill!",
            )),
        }
    }

    pub fn meaning(&self, letter: &str) -> Option<&str> {
        self.0.get(letter).map(String::as_str).or(match letter {
            "." => Some("staccato"),
            "~" | "R" => Some("roll"),
            "H" => Some("fermata"),
            "J" => Some("slide"),
            "L" => Some("accent"),
            "M" => Some("lowermordent"),
            "O" => Some("coda"),
            "P" => Some("uppermordent"),
            "S" => Some("segno"),
            "T" => Some("trill"),
            "u" => Some("upbow"),
            "v" => Some("downbow"),
            _ => None,
        })
    }
}

pub enum Meaning {
    Decoration(Decoration),
    Direction(Direction),
    /// With the words to print, or none for the usual sign.
    Landmark(Landmark, String),
    /// The next accidental stands in brackets.
    Courtesy,
}

/// None for a name that is not known.
pub fn of_name(name: &str) -> impl Iterator<Item = Meaning> + use<> {
    let known = NAMES
        .iter()
        .find(|(known, _)| *known == name.strip_suffix('(').unwrap_or(name));
    let decoration = known.map(|&(_, decoration)| Meaning::Decoration(decoration));
    let other = match name {
        "courtesy" | "editorial" => Some(Meaning::Courtesy),
        _ if decoration.is_some() && !name.ends_with('(') => None,
        _ => direction(name)
            .map(Meaning::Direction)
            .or_else(|| named_landmark(name)),
    };
    decoration.into_iter().chain(other)
}

fn direction(name: &str) -> Option<Direction> {
    let stretch = |&(start, stop, stretch): &(&str, &str, Stretch)| {
        (name == start)
            .then_some(Print::Start(stretch))
            .or((name == stop).then_some(Print::Stop(stretch)))
    };
    Some(match name {
        "crescendo(" | "<(" | "cresc" => Direction::Crescendo,
        "diminuendo(" | ">(" | "decresc" | "dim" => Direction::Diminuendo,
        "crescendo)" | "<)" | "diminuendo)" | ">)" => Direction::HairpinEnd,
        "pppp" => Direction::Dynamic(Dynamic::Pppp),
        "ffff" => Direction::Dynamic(Dynamic::Ffff),
        "fp" | "fz" | "rfz" | "sfp" | "sffz" => {
            Direction::Print(Print::Annotation(Side::Below, name.into()))
        }
        _ => match Dynamic::named(name) {
            Some(level) => Direction::Dynamic(level),
            None => Direction::Print(STRETCHES.iter().find_map(stretch)?),
        },
    })
}

fn named_landmark(name: &str) -> Option<Meaning> {
    let (landmark, name) = (landmarks::named(name)?, name.to_lowercase());
    let until = [("alfine", "al Fine"), ("alcoda", "al Coda")].into_iter();
    let mut until = until.filter(|(ending, _)| {
        landmark != Landmark::ToCoda && name.replace(' ', "").ends_with(ending)
    });
    let words = match until.next() {
        Some((_, until)) => format!("{} {until}", landmark.words()),
        None if name == "dacapo" => "Da Capo".into(),
        None => String::new(),
    };
    Some(Meaning::Landmark(landmark, words))
}
