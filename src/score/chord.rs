//! The one reader of chord symbols.

use super::chord_quality::Quality;
use super::{Interval, NoteName};
use crate::source::Severity;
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
        let mut reader = Quality::new(quality);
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
