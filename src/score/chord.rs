//! The one reader of chord symbols.

use super::{Interval, NoteName};
use crate::source::{Severity, quoted};
use smallvec::SmallVec;
use std::fmt;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ChordSymbol {
    pub root: NoteName,
    /// What follows the root, as typed: `m7b5`.
    pub quality: String,
    /// Above the root, rising, the root itself first.
    pub intervals: SmallVec<[Interval; 4]>,
    /// After a slash.
    pub bass: Option<NoteName>,
    /// The lower half of a polychord.
    pub under: Option<Box<ChordSymbol>>,
}

/// The gravest thing there is to say about a symbol.
pub type Remark = Option<(Severity, String)>;

impl ChordSymbol {
    /// `None` if `text` does not start with a root. Otherwise the chord as far as it can be read.
    pub fn read(text: &str) -> Option<(Self, Remark)> {
        const LONGEST: usize = 64;
        if text.len() > LONGEST {
            return None;
        }
        let polychord = text
            .match_indices('-')
            .map(|(at, _)| (&text[..at], &text[at + 1..]))
            .find(|(_, lower)| starts_with_root(lower));
        let Some((upper, lower)) = polychord else {
            return Self::read_single(text);
        };
        let ((mut upper, above), (lower, below)) =
            (Self::read_single(upper)?, Self::read_single(lower)?);
        upper.under = Some(Box::new(lower));
        Some((upper, above.into_iter().chain(below).min()))
    }

    /// `None` unless all of `text` is a chord symbol.
    pub fn read_sound(text: &str) -> Option<Self> {
        let (symbol, remark) = Self::read(text)?;
        remark
            .is_none_or(|(severity, _)| severity != Severity::Error)
            .then_some(symbol)
    }

    fn read_single(text: &str) -> Option<(Self, Remark)> {
        let (root, rest) = NoteName::read(text).filter(|_| starts_with_root(text))?;
        let slash = rest
            .rsplit_once('/')
            .and_then(|(quality, bass)| match NoteName::read(bass)? {
                (bass, "") => Some((quality, Some(bass))),
                // As old tunebooks sharpen a bass note.
                (bass, "+") => Some((quality, Some(bass.altered(1)))),
                _ => None,
            });
        let (quality, bass) = slash.unwrap_or((rest, None));
        let mut reader = Quality {
            rest: quality,
            degrees: [(1, 0), (3, 0), (5, 0)].into_iter().collect(),
            ..Quality::default()
        };
        if text.contains(['♭', '♯']) {
            reader.liberty("b and #");
        }
        if root.alter != 0 && quality.starts_with(|c: char| c.is_ascii_digit()) {
            reader.remark(
                Severity::Hint,
                format!("The sign belongs to the root: this is a chord on {root}"),
            );
        }
        reader.read();
        let mut intervals: SmallVec<[Interval; 4]> = reader
            .degrees
            .iter()
            .map(|&(degree, alter)| Interval::major_degree(degree).altered(alter))
            .collect();
        intervals.sort_by_key(|interval| interval.semitones);
        intervals.dedup_by_key(|interval| interval.semitones);
        Some((
            Self {
                root,
                quality: quality.into(),
                intervals,
                bass,
                under: None,
            },
            reader.remark,
        ))
    }

    pub fn lowest(&self) -> NoteName {
        self.under
            .as_ref()
            .map_or(self.bass.unwrap_or(self.root), |under| under.lowest())
    }

    /// The tones above the bass, from the root up.
    pub fn tones(&self) -> Vec<NoteName> {
        let mut tones = self
            .under
            .as_ref()
            .map(|under| under.tones())
            .unwrap_or_default();
        tones.extend(
            self.intervals
                .iter()
                .map(|&interval| self.root.transposed(interval)),
        );
        tones
    }

    pub fn transposed(&self, interval: Interval) -> Self {
        // A symbol has room for one sign.
        let moved = |name: NoteName| match name.transposed(interval) {
            name if name.alter.abs() > 1 => {
                super::Key::default().spell(name.pitch_class().into()).name
            }
            name => name,
        };
        Self {
            root: moved(self.root),
            bass: self.bass.map(moved),
            under: self
                .under
                .as_ref()
                .map(|under| Box::new(under.transposed(interval))),
            ..self.clone()
        }
    }
}

impl fmt::Display for ChordSymbol {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        // Without a mode, the sign of a first component would read as the root's.
        let mode = if self.quality.starts_with(['b', '#']) && self.root.alter == 0 {
            "maj"
        } else {
            ""
        };
        write!(f, "{}{mode}{}", self.root, self.quality)?;
        if let Some(bass) = self.bass {
            write!(f, "/{bass}")?;
        }
        self.under
            .iter()
            .try_for_each(|under| write!(f, "-{under}"))
    }
}

fn starts_with_root(text: &str) -> bool {
    text.starts_with(|c| matches!(c, 'A'..='G'))
}

/// Reads what follows the root into degrees of the major scale, each with its alteration.
#[derive(Default)]
struct Quality<'a> {
    rest: &'a str,
    degrees: SmallVec<[(u8, i32); 8]>,
    suspended: bool,
    remark: Remark,
}

impl Quality<'_> {
    fn read(&mut self) {
        let bare_fifth = self.rest == "5";
        let seventh = self.mode();
        self.size(seventh);
        if bare_fifth {
            self.remove(3);
        }
        while !self.rest.is_empty() {
            if self.modifier().is_none() {
                return self.remark(
                    Severity::Error,
                    format!("{} is not part of a chord symbol", quoted(self.rest)),
                );
            }
        }
    }

    /// Returns how the seventh is altered, should there be one.
    fn mode(&mut self) -> i32 {
        let mut seventh = -1;
        let says_major = ["maj", "ma7", "ma9"]
            .iter()
            .any(|major| self.rest.starts_with(major));
        if self.word("dim", &["°", "º", "o"]) {
            self.set(3, -1);
            self.set(5, -1);
            seventh = -2;
        } else if self.word("aug", &["+"]) {
            self.set(5, 1);
        } else if self.loose("m7b5", &["ø", "Ø"]) {
            [3, 5, 7]
                .into_iter()
                .for_each(|degree| self.set(degree, -1));
        } else if !says_major && (self.loose("m", &["min", "mi", "-"]) || self.eat("m")) {
            self.set(3, -1);
        }
        if ["(maj", "(Maj", "(M"]
            .iter()
            .any(|major| self.rest.starts_with(major))
        {
            self.loose("no brackets", &["("]);
        }
        if self.loose("maj7", &["Δ", "∆", "△", "^"]) {
            self.set(7, 0);
            return 0;
        }
        if self.word("maj", &["Maj", "MAJ", "ma", "M"]) {
            0
        } else {
            seventh
        }
    }

    fn size(&mut self, seventh: i32) {
        if self.loose("6add9", &["6/9", "69"]) {
            self.set(6, 0);
            return self.set(9, 0);
        }
        if let Some(size) = [("7", 7), ("9", 9), ("11", 11), ("13", 13)]
            .into_iter()
            .find(|(digits, _)| self.eat(digits))
        {
            self.set(7, seventh);
            (9..=size.1)
                .step_by(2)
                .for_each(|degree| self.set(degree, 0));
        }
    }

    fn modifier(&mut self) -> Option<()> {
        if self.loose("no brackets", &["(", ")", ","]) {
        } else if self.eat("add") {
            let (alter, degree) = (self.sign(), self.number());
            if self.allowed(
                degree,
                &[2, 4, 5, 6, 8, 9, 10, 11, 12, 13, 14],
                "add takes 2, 4, 5, 6 or 8 to 14",
            ) {
                self.degrees.push((degree?, alter));
            }
        } else if self.eat("sus") {
            let degree = self.number().or(Some(4));
            if self.allowed(degree, &[2, 4], "sus takes 2 or 4") {
                self.suspended = true;
                self.remove(3);
                self.set(degree?, 0);
            }
        } else if self.word("no", &["omit"]) {
            let degree = self.number();
            if self.suspended {
                self.remark(
                    Severity::Error,
                    "A chord cannot have both sus and no".into(),
                );
            }
            if self.allowed(degree, &[3, 5], "no takes 3 or 5") {
                self.remove(degree?);
            }
        } else if self.loose("7#5b9", &["alt"]) {
            [(7, -1), (5, 1), (9, -1)]
                .into_iter()
                .for_each(|(degree, alter)| self.set(degree, alter));
        } else if self.loose("#5", &["+5", "aug"]) || (self.rest == "+" && self.loose("#5", &["+"]))
        {
            self.set(5, 1);
        } else {
            self.component()?;
        }
        Some(())
    }

    fn component(&mut self) -> Option<()> {
        let before = self.rest;
        let alter = self.sign();
        let Some(degree) = self.number() else {
            self.rest = before;
            return None;
        };
        if self.allowed(
            Some(degree),
            &[5, 6, 7, 9, 11, 13],
            "A chord can have 5, 6, 7, 9, 11 or 13 here",
        ) {
            // A degree already altered stays, so that b9#9 has both.
            self.degrees.retain(|&mut (known, altered)| {
                known != degree || (altered != 0 && degree != 7 && alter != 0)
            });
            self.degrees.push((degree, alter));
        }
        Some(())
    }

    fn sign(&mut self) -> i32 {
        if self.word("b", &["♭", "-"]) {
            -1
        } else {
            self.word("#", &["♯", "+"]).into()
        }
    }

    fn number(&mut self) -> Option<u8> {
        // Numbers may follow one another without a break, as in 76; only those from 10 have two digits.
        let digits = self.rest.bytes().take_while(u8::is_ascii_digit).count();
        let length = digits.min(if self.rest.starts_with('1') { 2 } else { 1 });
        let number = self.rest[..length].parse().ok()?;
        self.rest = &self.rest[length..];
        Some(number)
    }

    fn allowed(&mut self, number: Option<u8>, choices: &[u8], rule: &str) -> bool {
        let allowed = number.is_some_and(|number| choices.contains(&number));
        if !allowed {
            self.remark(Severity::Error, rule.into());
        }
        allowed
    }

    fn eat(&mut self, word: &str) -> bool {
        self.rest
            .strip_prefix(word)
            .map(|rest| self.rest = rest)
            .is_some()
    }

    fn word(&mut self, proper: &str, others: &[&str]) -> bool {
        self.eat(proper) || self.loose(proper, others)
    }

    fn loose(&mut self, proper: &str, others: &[&str]) -> bool {
        let found = others.iter().any(|other| self.eat(other));
        if found {
            self.liberty(proper);
        }
        found
    }

    fn liberty(&mut self, proper: &str) {
        self.remark(
            Severity::Hint,
            format!("Understood; the strict spelling uses {proper}"),
        );
    }

    fn remark(&mut self, severity: Severity, message: String) {
        if self
            .remark
            .as_ref()
            .is_none_or(|(known, _)| severity < *known)
        {
            self.remark = Some((severity, message));
        }
    }

    fn remove(&mut self, degree: u8) {
        self.degrees.retain(|(known, _)| *known != degree);
    }

    fn set(&mut self, degree: u8, alter: i32) {
        self.remove(degree);
        self.degrees.push((degree, alter));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use Severity::{Error, Hint};

    #[test]
    fn symbols_give_their_tones() {
        let cases = [
            ("D", "D F# A", None),
            ("F#dim7", "F# A C Eb", None),
            ("Bbmajb7", "Bb D F Ab", None),
            ("Bb7", "Bb D F Ab", Some(Hint)),
            ("C7b9#9", "C E G Bb Db D#", None),
            ("G13no5", "G B F A C E", None),
            ("A5", "A E", None),
            ("Cmadd9", "C Eb G D", None),
            ("CmMaj7", "C Eb G B", Some(Hint)),
            ("C6/9", "C E G A D", Some(Hint)),
            ("Bø7", "B D F A", Some(Hint)),
            ("D-C", "C E G D F# A", None),
            ("Csus4no5", "C F", Some(Error)),
            ("Cadd3", "C E G", Some(Error)),
            ("Cm7x", "C Eb G Bb", Some(Error)),
        ];
        for (text, tones, severity) in cases {
            let (chord, remark) = ChordSymbol::read(text).unwrap();
            let found: Vec<_> = chord.tones().iter().map(NoteName::to_string).collect();
            assert_eq!(
                (found.join(" ").as_str(), remark.map(|remark| remark.0)),
                (tones, severity),
                "{text}"
            );
            assert_eq!(chord.to_string(), text);
        }
    }
}
