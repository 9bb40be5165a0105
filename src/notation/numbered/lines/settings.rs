//! A key, a time and a tempo as they stand over a song: `1=bB 3/4 ♩=90`.

use crate::score::{Interval, Meter, NoteName};
use crate::source::Span;

#[derive(Clone, Copy, Debug, Default)]
pub struct Settings {
    pub key: Option<StatedKey>,
    pub meter: Option<Meter>,
    pub tempo: Option<Span>,
}

#[derive(Clone, Copy, Debug)]
pub struct StatedKey {
    pub name: NoteName,
    /// Of the note's name alone.
    pub span: Span,
    pub degree: Degree,
    spelling: Spelling,
}

/// What the note is said to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Degree {
    One,
    Do,
    La,
}

#[derive(Clone, Copy, Debug)]
enum Spelling {
    /// `Bb`
    SignAfter,
    /// `bB`
    SignBefore,
    /// `Bes`
    Dutch,
}

impl Settings {
    /// Whatever `text` holds of them, among other words. It starts at `offset`.
    pub fn read(text: &str, offset: usize) -> Self {
        const LONGEST: usize = 400;
        let text = &text[..text.floor_char_boundary(LONGEST)];
        let mut found = Self::default();
        let mut in_word = false;
        for (at, c) in text.char_indices() {
            if std::mem::replace(&mut in_word, c.is_ascii_alphanumeric()) && in_word {
                continue;
            }
            let rest = &text[at..];
            found.key = found.key.or_else(|| StatedKey::read(rest, offset + at));
            let figures = rest.trim_start_matches(|c: char| c.is_ascii_digit() || c == '/');
            found.meter = found
                .meter
                .or_else(|| Meter::read(&rest[..rest.len() - figures.len()]));
            let number = ["♩.", "♩", "♪", "MM", "M.M."]
                .iter()
                .find_map(|unit| after_equals(rest.strip_prefix(unit)?));
            if let Some(number) = number {
                let end = text.len()
                    - number
                        .trim_start_matches(|c: char| c.is_ascii_digit())
                        .len();
                found.tempo = Some(Span::new(at, end).shifted(offset));
            }
        }
        found
    }
}

fn after_equals(text: &str) -> Option<&str> {
    Some(text.trim_start().strip_prefix(['=', '＝'])?.trim_start())
}

impl StatedKey {
    /// Reads `Do=` and the like, and returns the rest.
    pub fn degree_of(text: &str) -> Option<(Degree, &str)> {
        let degrees = [
            ("1", Degree::One),
            ("do", Degree::Do),
            ("6", Degree::La),
            ("la", Degree::La),
        ];
        degrees.into_iter().find_map(|(name, degree)| {
            let (start, rest) = text.split_at_checked(name.len())?;
            Some(degree)
                .filter(|_| start.eq_ignore_ascii_case(name))
                .zip(after_equals(rest))
        })
    }

    fn read(text: &str, offset: usize) -> Option<Self> {
        let (degree, name) = Self::degree_of(text)?;
        Self::named(name, offset + text.len() - name.len(), degree)
    }

    /// From the note's name on. A minor key names its La.
    pub fn named(text: &str, offset: usize, degree: Degree) -> Option<Self> {
        let (name, rest, spelling) = note_name(text)?;
        let is_minor = ["m", "min", "minor", "小调"]
            .contains(&rest.split_whitespace().next().unwrap_or_default());
        let is_word = rest.starts_with(|c: char| c.is_ascii_alphabetic() || "#♯♭".contains(c));
        (is_minor || !is_word).then(|| Self {
            name,
            span: Span::new(0, text.len() - rest.len()).shifted(offset),
            degree: if is_minor { Degree::La } else { degree },
            spelling,
        })
    }

    pub fn tonic(self) -> NoteName {
        match self.degree {
            Degree::La => self.name.transposed(Interval::major_degree(3).altered(-1)),
            Degree::One | Degree::Do => self.name,
        }
    }

    /// The note's name at another pitch, spelled in the same way.
    pub fn moved(self, interval: Interval) -> String {
        let name = self.name.transposed(interval);
        let letter = name.letter();
        match (self.spelling, name.alter) {
            (Spelling::SignBefore, 1) => format!("#{letter}"),
            (Spelling::SignBefore, -1) => format!("b{letter}"),
            (Spelling::Dutch, 1) => format!("{letter}is"),
            (Spelling::Dutch, -1) if matches!(letter, 'A' | 'E') => format!("{letter}s"),
            (Spelling::Dutch, -1) => format!("{letter}es"),
            _ => name.to_string(),
        }
    }
}

fn note_name(text: &str) -> Option<(NoteName, &str, Spelling)> {
    let signed = |signs: &[char], alter| {
        let rest = text.strip_prefix(signs)?;
        let letter = rest.chars().next().filter(char::is_ascii_uppercase)?;
        Some((
            NoteName::of_letter(letter)?.altered(alter),
            &rest[1..],
            Spelling::SignBefore,
        ))
    };
    if let Some(found) = signed(&['#', '♯', '升'], 1).or_else(|| signed(&['b', '♭', '降'], -1))
    {
        return Some(found);
    }
    let (name, rest) = NoteName::read(text)?;
    let dutch = [("is", 1), ("es", -1), ("s", -1)]
        .into_iter()
        .find_map(|(ending, alter)| {
            let (start, rest) = rest.split_at_checked(ending.len())?;
            let fits = name.alter == 0 && (ending != "s" || matches!(name.letter(), 'A' | 'E'));
            (fits && start.eq_ignore_ascii_case(ending))
                .then(|| (name.altered(alter), rest, Spelling::Dutch))
        });
    dutch.or(Some((name, rest, Spelling::SignAfter)))
}
