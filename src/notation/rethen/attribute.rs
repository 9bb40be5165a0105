//! Attributes, in all the forms that they are written in.

use super::cursor::{Cursor, Mistake};
use super::tokens::Kind;
use crate::notation::{tempo, typography};
use crate::score::{
    Clef, Decoration, Direction, Dynamic, Frac, Instrument, Key, Meter, Mode, NoteName,
};
use crate::source::{Span, quoted};

pub const NAMES: [&str; 11] = [
    "title",
    "author",
    "tempo",
    "time_signature",
    "key",
    "clef",
    "sound_duration",
    "articulation",
    "dynamics",
    "lyrics",
    "instrument",
];

pub const CLEFS: [(&str, Clef); 11] = [
    ("treble", Clef::Treble),
    ("french violin", Clef::FrenchViolin),
    ("soprano", Clef::Soprano),
    ("mezzo-soprano", Clef::MezzoSoprano),
    ("alto", Clef::Alto),
    ("tenor", Clef::Tenor),
    ("baritone", Clef::Baritone),
    ("bass", Clef::Bass),
    ("sub-bass", Clef::SubBass),
    ("octave", Clef::TrebleOctaveDown),
    ("neutral", Clef::Neutral),
];

pub const ARTICULATIONS: [(&str, Decoration); 5] = [
    ("staccato", Decoration::Staccato),
    ("legato", Decoration::Legato),
    ("portato", Decoration::Portato),
    ("accent", Decoration::Accent),
    ("pizzicato", Decoration::Pizzicato),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Loudness {
    Level(Dynamic),
    Sforzando,
    Louder,
    Softer,
}

impl Loudness {
    pub fn direction(self) -> Option<Direction> {
        match self {
            Self::Level(level) => Some(Direction::Dynamic(level)),
            Self::Louder => Some(Direction::Crescendo),
            Self::Softer => Some(Direction::Diminuendo),
            Self::Sforzando => None,
        }
    }
}

/// What is stated at one level. Words are kept as their place in the text.
#[derive(Clone, Copy, Debug, Default)]
pub struct Attributes {
    pub title: Option<Span>,
    pub author: Option<Span>,
    pub lyrics: Option<Span>,
    pub description: Option<Span>,
    pub length: Option<Frac>,
    pub tempo: Option<Frac>,
    pub meter: Option<Meter>,
    pub key: Option<Key>,
    pub clef: Option<Clef>,
    pub articulation: Option<Decoration>,
    pub loudness: Option<Loudness>,
    pub instrument: Option<Instrument>,
}

impl Attributes {
    /// These, and for what they leave unsaid, `outer`.
    pub fn or(self, outer: Self) -> Self {
        Self {
            title: self.title.or(outer.title),
            author: self.author.or(outer.author),
            lyrics: self.lyrics.or(outer.lyrics),
            description: self.description.or(outer.description),
            length: self.length.or(outer.length),
            tempo: self.tempo.or(outer.tempo),
            meter: self.meter.or(outer.meter),
            key: self.key.or(outer.key),
            clef: self.clef.or(outer.clef),
            articulation: self.articulation.or(outer.articulation),
            loudness: self.loudness.or(outer.loudness),
            instrument: self.instrument.or(outer.instrument),
        }
    }

    /// Reads one more attribute.
    pub fn read(&mut self, cursor: &mut Cursor) -> Result<(), Mistake> {
        let name = match cursor.take(Kind::Word) {
            Some(time) if time.text.eq_ignore_ascii_case("time") && cursor.eat("signature") => {
                "time_signature".into()
            }
            Some(word) => word.text.to_lowercase(),
            None if cursor
                .peek()
                .is_some_and(|token| token.kind == Kind::Fraction) =>
            {
                "sound_duration".into()
            }
            None => {
                return Err(
                    cursor.mistake("An attribute belongs here, such as '1/8' or dynamics(f)")
                );
            }
        };
        if named(&ARTICULATIONS, &name).is_some() {
            return Err((cursor.last, format!("This is written articulation({name})")));
        } else if !(NAMES.contains(&name.as_str()) || name == "description") {
            return Err((
                cursor.last,
                format!("{} is not an attribute", quoted(&name)),
            ));
        }
        let span = value(cursor)?;
        let text = typography::plain_text(&cursor.source[span.range()]);
        let text = text.trim();
        let set = |known: bool, what: &str| {
            if known {
                Ok(())
            } else {
                Err((span, format!("{} is not {what}", quoted(text))))
            }
        };
        match name.as_str() {
            "title" => self.title = Some(span),
            "author" => self.author = Some(span),
            "lyrics" => self.lyrics = Some(span),
            "description" => self.description = Some(span),
            "sound_duration" => set(
                keep(&mut self.length, length(text)),
                "a length such as '1/4' or '1/8.'",
            )?,
            "time_signature" => set(
                keep(&mut self.meter, Meter::read(&text.replace('\\', "/"))),
                "a time signature such as 3/4",
            )?,
            "key" => set(
                keep(&mut self.key, key(text)),
                "a key such as E, e or B-flat",
            )?,
            "clef" => set(
                keep(&mut self.clef, named(&CLEFS, text)),
                "a clef such as treble, alto or bass",
            )?,
            "dynamics" => set(
                keep(&mut self.loudness, loudness(text)),
                "a dynamic from ppp to fff, sf, cresc or dim",
            )?,
            "instrument" => set(
                keep(&mut self.instrument, Instrument::named(text)),
                "a General MIDI instrument such as flute",
            )?,
            "articulation" => set(
                keep(&mut self.articulation, named(&ARTICULATIONS, text)),
                "staccato, legato, portato, accent or pizzicato",
            )?,
            _ => set(
                keep(
                    &mut self.tempo,
                    tempo::of_word(text).or(tempo::of_number(text, Frac::ONE)),
                ),
                "a tempo such as andante or 96",
            )?,
        }
        Ok(())
    }
}

fn keep<T>(field: &mut Option<T>, value: Option<T>) -> bool {
    value.map(|value| *field = Some(value)).is_some()
}

/// The span of a value, without its quotes, after any of `=`, `:` and `(`.
fn value(cursor: &mut Cursor) -> Result<Span, Mistake> {
    let _ = cursor.eat("=") || cursor.eat(":");
    let bracketed = cursor.eat("(");
    let span = match cursor
        .take(Kind::String)
        .or_else(|| cursor.take(Kind::Fraction))
    {
        Some(token) if token.text.starts_with(|c: char| c.is_ascii_digit()) => Some(token.span),
        Some(token) => Some(token.span_of(
            &token.text[token.text.ceil_char_boundary(1)
                ..token.text.floor_char_boundary(token.text.len() - 1)],
        )),
        None => std::iter::from_fn(|| cursor.take(Kind::Word))
            .map(|word| word.span)
            .reduce(Span::to),
    };
    let is_quote = cursor
        .peek()
        .is_some_and(|token| token.text.starts_with(['"', '\'', '“']));
    let span = span.ok_or_else(|| {
        cursor.mistake(if is_quote {
            "This quote is never closed"
        } else {
            "A value is missing here"
        })
    })?;
    if bracketed {
        cursor.expect(")")?;
    }
    Ok(span)
}

fn named<T: Copy>(table: &[(&str, T)], name: &str) -> Option<T> {
    let letters = |text: &str| text.to_lowercase().replace([' ', '-', '_'], "");
    table
        .iter()
        .find(|(known, _)| letters(known) == letters(name))
        .map(|&(_, value)| value)
}

fn length(text: &str) -> Option<Frac> {
    let plain = text.trim_end_matches('.');
    let (num, den) = plain.split_once(['/', '\\']).unwrap_or((plain, "1"));
    let dotted = Frac::whole(2) - Frac::new(1, 1 << (text.len() - plain.len()).min(8));
    Some(Frac::new(num.trim().parse().ok()?, den.trim().parse().ok()?) * 4 * dotted)
        .filter(|&length| length > Frac::ZERO)
}

fn loudness(text: &str) -> Option<Loudness> {
    let others = [
        ("sf", Loudness::Sforzando),
        ("cresc", Loudness::Louder),
        ("decresc", Loudness::Softer),
        ("dim", Loudness::Softer),
    ];
    Dynamic::named(text)
        .map(Loudness::Level)
        .or(named(&others, text))
}

pub fn key(text: &str) -> Option<Key> {
    let english = if text.starts_with(['H', 'h']) {
        format!("B{}", &text[1..])
    } else {
        text.into()
    };
    let (tonic, rest) = NoteName::read(&english)?;
    let mut key = Key {
        tonic,
        mode: if text.starts_with(char::is_lowercase) {
            Mode::Minor
        } else {
            Mode::Major
        },
    };
    for word in rest.to_lowercase().split(['-', ' ', '_']) {
        match word {
            "" => {}
            "sharp" => key.tonic.alter = 1,
            "flat" => key.tonic.alter = -1,
            "major" => key.mode = Mode::Major,
            "minor" => key.mode = Mode::Minor,
            _ => return None,
        }
    }
    Some(key)
}
