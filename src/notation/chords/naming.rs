//! How one song names its notes. Chords are put into plain letters here, for the one chord reader.

use crate::notation::typography;
use crate::score::{ChordSymbol, Key, Mode, NoteName, Remark};
use crate::source::Severity;
use smallvec::SmallVec;
use std::ops::Range;

const SYLLABLES: [&str; 7] = ["Do", "Re", "Mi", "Fa", "Sol", "La", "Si"];
const B: NoteName = NoteName { step: 6, alter: 0 };

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Naming {
    /// The song has an `H`, so its `B` is B flat.
    pub is_german: bool,
    /// Do, Re, Mi.
    pub is_solfege: bool,
    pub small_letters: SmallLetters,
}

/// What a chord that starts with a small letter is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum SmallLetters {
    #[default]
    NoChord,
    /// In a song that has capitals too.
    Minor,
    Major,
}

/// A root or bass note within a chord's text.
pub struct Name {
    pub place: Range<usize>,
    pub note: NoteName,
}

impl Naming {
    /// For a notation whose chords stand in quotes.
    pub fn of_quoted(text: &str) -> Self {
        let mut quoted = text.split('"').skip(1).step_by(2);
        let is_german = text.contains('H')
            && quoted.any(|it| it.contains('H') && ChordSymbol::read_sound(it).is_some());
        Self {
            is_german,
            ..Self::default()
        }
    }

    /// Given all the chords that a song plays.
    pub fn settled<'a>(self, chords: impl Iterator<Item = &'a str>) -> Self {
        let (mut is_german, mut has_capitals) = (false, false);
        for chord in chords {
            let names = self.names(chord);
            let mut written = names.iter().map(|name| &chord[name.place.clone()]);
            has_capitals |= written
                .clone()
                .take(1)
                .any(|it| it.starts_with(char::is_uppercase));
            is_german |= written.any(|it| it.starts_with(['H', 'h']));
        }
        let small_letters = match self.small_letters {
            SmallLetters::Minor if !has_capitals => SmallLetters::Major,
            known => known,
        };
        Self {
            is_german,
            small_letters,
            ..self
        }
    }

    /// None unless the text starts with one.
    pub fn names(self, text: &str) -> SmallVec<[Name; 2]> {
        const LONGEST: usize = 64;
        let takes_small = self.small_letters != SmallLetters::NoChord && !self.is_solfege;
        let start = usize::from(text.starts_with('('));
        let root = self.name_at(text, start, takes_small);
        let Some(root) = root.filter(|_| text.len() <= LONGEST) else {
            return SmallVec::new();
        };
        let later = text
            .char_indices()
            .skip(1)
            .filter_map(|(at, c)| match typography::plain(c) {
                '/' => self.name_at(text, at + 1, true).filter(|bass| {
                    !text[bass.place.end..].starts_with(|c: char| c.is_alphanumeric())
                }),
                '-' | '(' => self
                    .name_at(text, at + c.len_utf8(), false)
                    .filter(|name| !text[name.place.start..].to_lowercase().starts_with("add")),
                _ => None,
            });
        [root].into_iter().chain(later).collect()
    }

    fn name_at(self, text: &str, at: usize, takes_small: bool) -> Option<Name> {
        let rest = &text[at..];
        let first = rest
            .chars()
            .next()
            .filter(|c| takes_small || c.is_uppercase())?;
        let (natural, length) = if self.is_solfege {
            let spellings = (0..).zip(SYLLABLES).chain([(1, "Ré")]);
            let fits = |(_, it): &(u8, &str)| {
                rest.get(..it.len())
                    .is_some_and(|own| own.eq_ignore_ascii_case(it))
            };
            let (step, syllable) = spellings.into_iter().find(fits)?;
            (NoteName { step, alter: 0 }, syllable.len())
        } else if matches!(first, 'H' | 'h') {
            (B, 1)
        } else {
            (NoteName::of_letter(first)?, 1)
        };
        let signs = [("#", 1), ("♯", 1), ("b", -1), ("♭", -1), ("is", 1)];
        let is_written = |(sign, _): &(&str, i8)| {
            rest[length..].starts_with(sign) && (*sign != "is" || "CDFGAcdfga".contains(first))
        };
        let unsigned = -i8::from(self.is_german && matches!(first, 'B' | 'b'));
        let (sign, alter) = signs.into_iter().find(is_written).unwrap_or(("", unsigned));
        Some(Name {
            place: at..at + length + sign.len(),
            note: natural.altered(alter),
        })
    }

    /// `None` if `text` does not start with a root. Of alternatives, as in `G(Em)`, the first is read.
    pub fn read(self, text: &str) -> Option<(ChordSymbol, Remark)> {
        let names = self.names(text);
        let root = names.first()?;
        let is_alternative = |name: &&Name| text[..name.place.start].ends_with('(');
        let alternative = names[1..].iter().find(is_alternative);
        let end = alternative.map_or(text.len(), |name| name.place.start - 1);
        let (mut plain, mut copied) = (String::new(), 0);
        for name in names.iter().filter(|name| name.place.start < end) {
            plain += &text[copied..name.place.start];
            let written = &text[name.place.clone()];
            let is_plain = NoteName::read(written) == Some((name.note, ""));
            if is_plain && written.starts_with(char::is_uppercase) {
                plain += written;
            } else {
                plain += &name.note.to_string();
            }
            copied = name.place.end;
            if copied == root.place.end && self.implies_minor(written, &text[copied..]) {
                plain.push('m');
            }
        }
        plain += &text[copied..end];
        let (mut symbol, remark) = ChordSymbol::read(&typography::plain_text(&plain))?;
        symbol.is_strict &= !self.is_german && alternative.is_none();
        Some((symbol, remark))
    }

    fn implies_minor(self, root: &str, quality: &str) -> bool {
        let says_mode = ["m", "M", "dim", "aug", "sus", "5", "-", "+", "°", "o"];
        self.small_letters == SmallLetters::Minor
            && root.starts_with(char::is_lowercase)
            && !says_mode.iter().any(|mode| quality.starts_with(mode))
    }

    /// `None` unless all of `text` is a chord.
    pub fn chord(self, text: &str) -> Option<ChordSymbol> {
        let (symbol, remark) = self.read(text)?;
        remark
            .is_none_or(|(severity, _)| severity != Severity::Error)
            .then_some(symbol)
    }

    /// Reads `G`, `[Em]` or `Bb minor` from the front of `text`. Also returns the word that names the tonic.
    pub fn key(self, text: &str) -> Option<(Key, &str)> {
        let parts = |c: char| c.is_whitespace() || "[](),;.|/-".contains(c);
        let mut words = text.split(parts).filter(|word| !word.is_empty());
        let word = words.next()?;
        let tonic = self.name_at(word, 0, true)?;
        let mode_of = |name: &str| match name.to_lowercase().as_str() {
            _ if name == "M" => Some(Mode::Major),
            "maj" | "major" | "dur" | "mayor" | "maior" => Some(Mode::Major),
            "m" | "mi" | "min" | "moll" | "menor" => Some(Mode::Minor),
            name => Mode::ALL.into_iter().find(|mode| mode.name() == name),
        };
        let mode = match &word[tonic.place.end..] {
            "" if self.implies_minor(word, "") => {
                words.next().and_then(mode_of).unwrap_or(Mode::Minor)
            }
            "" => words.next().and_then(mode_of).unwrap_or_default(),
            name => mode_of(name)?,
        };
        Some((
            Key {
                tonic: tonic.note,
                mode,
            },
            &word[tonic.place],
        ))
    }

    /// `note` in the manner of the name that it replaces.
    pub fn write(self, note: NoteName, like: &str) -> String {
        let (letter, alter) = match (note.letter(), note.alter) {
            _ if self.is_solfege => (SYLLABLES[usize::from(note.step)].to_owned(), note.alter),
            ('B', 0) if self.is_german => ("H".into(), 0),
            ('B', -1) if self.is_german => ("B".into(), 0),
            (letter, alter) => (letter.into(), alter),
        };
        let letter = match like.as_bytes() {
            [b'a'..=b'z', ..] => letter.to_lowercase(),
            [_, b'A'..=b'Z', ..] => letter.to_uppercase(),
            _ => letter,
        };
        let signs = if like.contains(['♭', '♯']) {
            ["♭", "", "♯"]
        } else {
            ["b", "", "#"]
        };
        letter + signs[(alter.signum() + 1) as usize]
    }
}
