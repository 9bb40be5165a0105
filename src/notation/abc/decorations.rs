//! Decorations, their one-letter shorthands, and text in quotes.

use super::form::Landmark;
use super::reader::Reader;
use super::{Kind, Token, text};
use crate::score::{ChordSymbol, Decoration, Direction, Dynamic, Placed};
use crate::source::{Diagnostics, Severity, Span, quoted};

/// The names that change the sound; the first for each is the usual one.
pub const NAMES: [(&str, Decoration); 33] = [
    ("trill", Decoration::Trill),
    ("trill(", Decoration::Trill),
    ("roll", Decoration::Roll),
    ("turn", Decoration::Turn),
    ("turnx", Decoration::Turn),
    ("invertedturn", Decoration::InvertedTurn),
    ("invertedturnx", Decoration::InvertedTurn),
    ("uppermordent", Decoration::UpperMordent),
    ("pralltriller", Decoration::UpperMordent),
    ("lowermordent", Decoration::LowerMordent),
    ("mordent", Decoration::LowerMordent),
    ("slide", Decoration::Slide),
    ("arpeggio", Decoration::Arpeggio),
    ("fermata", Decoration::Fermata),
    ("invertedfermata", Decoration::Fermata),
    ("staccato", Decoration::Staccato),
    ("dot", Decoration::Staccato),
    ("wedge", Decoration::Staccato),
    ("tenuto", Decoration::Tenuto),
    ("accent", Decoration::Accent),
    (">", Decoration::Accent),
    ("emphasis", Decoration::Accent),
    ("marcato", Decoration::Accent),
    ("^", Decoration::Accent),
    ("sfz", Decoration::Sforzando),
    ("sf", Decoration::Sforzando),
    ("breath", Decoration::Breath),
    ("upbow", Decoration::UpBow),
    ("downbow", Decoration::DownBow),
    ("snap", Decoration::Pizzicato),
    ("plus", Decoration::Pizzicato),
    ("+", Decoration::Pizzicato),
    ("irishroll", Decoration::Roll),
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

enum Meaning {
    Decoration(Decoration),
    Direction(Direction),
    Landmark(Landmark),
}

fn of_name(name: &str) -> Option<Meaning> {
    let direction = match name {
        "crescendo(" | "<(" | "cresc" => Some(Direction::Crescendo),
        "diminuendo(" | ">(" | "decresc" | "dim" => Some(Direction::Diminuendo),
        "crescendo)" | "<)" | "diminuendo)" | ">)" => Some(Direction::HairpinEnd),
        "pppp" | "ffff" => Dynamic::named(&name[1..]).map(Direction::Dynamic),
        _ => Dynamic::named(name).map(Direction::Dynamic),
    };
    let decoration = || {
        NAMES
            .iter()
            .find(|(known, _)| *known == name)
            .map(|&(_, decoration)| Meaning::Decoration(decoration))
    };
    decoration()
        .or(direction.map(Meaning::Direction))
        .or_else(|| landmark(name).map(Meaning::Landmark))
}

fn landmark(words: &str) -> Option<Landmark> {
    let letters: String = words
        .chars()
        .take(40)
        .filter(|c| c.is_alphanumeric())
        .collect::<String>()
        .to_lowercase();
    // Without its dots, DC could be two chords.
    let dotted = words.contains('.') || letters.len() > 2 || matches!(words, "DC" | "DS");
    Some(
        match letters
            .trim_end_matches("alfine")
            .trim_end_matches("alcoda")
        {
            "segno" => Landmark::Segno,
            "coda" => Landmark::Coda,
            "tocoda" | "dacoda" => Landmark::ToCoda,
            "" if letters == "alcoda" => Landmark::ToCoda,
            "fine" | "end" => Landmark::Fine,
            "dc" | "dacapo" if dotted && !words.contains('/') => Landmark::DaCapo,
            "ds" | "dalsegno" if dotted => Landmark::DalSegno,
            _ => return None,
        },
    )
}

impl Reader<'_> {
    pub fn decoration(&mut self, name: &str, span: Span) {
        self.signs += 1;
        if let Some(meaning) = of_name(name) {
            self.wait_for_note(meaning, span);
        }
    }

    pub fn shorthand(&mut self, letter: &str, span: Span) {
        match self.shorthands.meaning(letter).map(str::to_owned) {
            Some(meaning) => self
                .meaning_of(&meaning, span)
                .into_iter()
                .for_each(|meaning| self.wait_for_note(meaning, span)),
            None => {
                let message = format!(
                    "{} is not a note, and no U: line makes it a decoration, so it is skipped",
                    quoted(letter)
                );
                self.diagnostics.hint("unknown-decoration", span, message);
            }
        }
    }

    pub fn quoted_text(&mut self, token: &Token) {
        let mut chars = token.text.chars();
        chars.next();
        chars.next_back();
        if let Some(meaning) =
            self.meaning_of_words(chars.as_str(), token.kind == Kind::Annotation, token.span)
        {
            self.wait_for_note(meaning, token.span);
        }
    }

    /// For a symbol that is given after its note has been read.
    pub fn symbol_at(&mut self, (measure, event): (usize, usize), symbol: &str, span: Span) {
        let symbol = self.shorthands.meaning(symbol).unwrap_or(symbol).to_owned();
        let meaning = self.meaning_of(&symbol, span);
        let voice = self.voice();
        let event = &mut voice.measures[measure].events[event];
        let offset = event.offset;
        match meaning {
            Some(Meaning::Decoration(decoration)) => event.marks_mut().decorations.push(decoration),
            Some(Meaning::Direction(what)) => {
                let directions = &mut voice.measures[measure].directions;
                directions.insert(
                    directions.partition_point(|placed| placed.offset <= offset),
                    Placed { offset, what, span },
                );
            }
            Some(Meaning::Landmark(landmark)) => {
                voice
                    .signs
                    .landmarks
                    .push((landmark, measure..measure + 1, span))
            }
            None => {}
        }
    }

    /// Of a decoration or quoted text, still in its delimiters.
    fn meaning_of(&mut self, symbol: &str, span: Span) -> Option<Meaning> {
        match symbol.strip_prefix('"') {
            Some(words) => self.meaning_of_words(
                words.trim_end_matches('"'),
                words.starts_with(['^', '_', '<', '>', '@']),
                span,
            ),
            None => of_name(symbol.trim_matches(['!', '+'])),
        }
    }

    fn meaning_of_words(
        &mut self,
        words: &str,
        is_annotation: bool,
        span: Span,
    ) -> Option<Meaning> {
        let words = if is_annotation {
            words.trim_start_matches(['^', '_', '<', '>', '@'])
        } else {
            words
        }
        .trim();
        if words.is_empty() {
            return None;
        }
        let chord = if is_annotation {
            None
        } else {
            self.chord_symbol(words, span)
        };
        let plain = || Meaning::Direction(Direction::Words(text::decode(words)));
        Some(
            chord
                .map(Meaning::Direction)
                .or_else(|| landmark(words).map(Meaning::Landmark))
                .unwrap_or_else(plain),
        )
    }

    fn chord_symbol(&mut self, words: &str, span: Span) -> Option<Direction> {
        if matches!(words, "N.C." | "NC" | "N.C") {
            return Some(Direction::Chord(None));
        }
        // Of alternatives, as in G(Em) or G;Em, the first is played.
        let is_alternative = |at: &usize| {
            words[at + 1..]
                .trim_start()
                .starts_with(|c| matches!(c, 'A'..='G'))
        };
        let first = words
            .match_indices(['(', ';', ' '])
            .map(|(at, _)| at)
            .find(is_alternative)
            .map_or(words, |at| words[..at].trim_end());
        let (symbol, remark) = ChordSymbol::read(first)?;
        if let Some((Severity::Error, message)) = remark {
            // Any words may stand in quotes, so only what could be a mistyped chord is remarked on.
            if words.contains(|c: char| c.is_ascii_digit()) && !words.contains(' ') {
                self.diagnostics.hint(
                    "chord-symbol",
                    span,
                    format!("{message}, so this is not played"),
                );
            }
            return None;
        }
        let key = self.voice().settings.key;
        if let Some(trace) = &mut self.trace {
            trace.chords.push((span, key));
        }
        Some(Direction::Chord(Some(
            self.voice()
                .settings
                .interval()
                .map_or(symbol.clone(), |interval| symbol.transposed(interval)),
        )))
    }

    fn wait_for_note(&mut self, meaning: Meaning, span: Span) {
        let voice = self.voice();
        match meaning {
            Meaning::Decoration(decoration) if voice.marks.decorations.contains(&decoration) => {}
            Meaning::Decoration(decoration) => voice.marks.decorations.push(decoration),
            Meaning::Direction(direction) => voice.direct(direction, span),
            Meaning::Landmark(landmark) => voice.landmarks.push((landmark, span)),
        }
    }
}
