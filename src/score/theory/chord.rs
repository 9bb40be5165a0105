//! The one reader of chord symbols.

use std::fmt;

use smallvec::SmallVec;

use super::chord_quality::{Quality, Remark};
use super::key::{Key, Mode};
use super::pitch::{Interval, NoteName};
use crate::source::Severity;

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
    /// Written in round brackets. It is played all the same.
    pub is_optional: bool,
    /// Asterisks after it, which point to a footnote.
    pub stars: u8,
    /// Spelled by the strict rules of chord charts.
    pub is_strict: bool,
}

impl ChordSymbol {
    /// `None` if `text` does not start with a root. Otherwise the chord as far as it can be read.
    pub fn read(text: &str) -> Option<(Self, Remark)> {
        const LONGEST: usize = 64;
        if text.len() > LONGEST {
            return None;
        }
        let unstarred = text.trim_end_matches('*');
        let inner = unstarred
            .strip_prefix('(')
            .and_then(|inner| inner.strip_suffix(')'));
        let (mut symbol, remark) = Self::read_stack(inner.unwrap_or(unstarred))?;
        symbol.is_optional = inner.is_some();
        symbol.stars = (text.len() - unstarred.len()) as u8;
        symbol.is_strict &= remark.is_none() && inner.is_none() && symbol.stars == 0;
        Some((symbol, remark))
    }

    fn read_stack(text: &str) -> Option<(Self, Remark)> {
        let polychord = text
            .match_indices('-')
            .map(|(at, _)| (&text[..at], &text[at + 1..]))
            .find(|(_, lower)| starts_with_root(lower));
        let Some((upper, lower)) = polychord else {
            return Self::read_single(text);
        };
        let ((mut upper, above), (lower, below)) =
            (Self::read_single(upper)?, Self::read_single(lower)?);
        upper.is_strict &= lower.is_strict;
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
        let (root, rest) = note_name(text).filter(|_| starts_with_root(text))?;
        if text == "Ho" {
            return None;
        }
        let slash = rest
            .rsplit_once('/')
            .and_then(|(quality, bass)| match note_name(bass)? {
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
        reader.omit_stacked_eleventh();
        Some((
            Self {
                root,
                quality: quality.into(),
                intervals: reader.intervals(),
                bass,
                under: None,
                is_optional: false,
                stars: 0,
                is_strict: reader.is_strict && !text.contains('H'),
            },
            reader.remark,
        ))
    }

    /// Gives a thirteenth every third up to it, as the strict rules do.
    pub fn stack_every_third(&mut self) {
        let mut reader = Quality::new(&self.quality);
        reader.read();
        self.intervals = reader.intervals();
        self.under.iter_mut().for_each(|it| it.stack_every_third());
    }

    pub fn is_minor(&self) -> bool {
        self.intervals.iter().any(|it| it.semitones == 3)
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
        self.renamed(&|name| match name.transposed(interval) {
            name if name.alter.abs() > 1 => Key::default().spell(name.pitch_class().into()).name,
            name => name,
        })
    }

    /// As guitarists name chords: see [`NoteName::plain`].
    pub fn plainly_transposed(&self, interval: Interval) -> Self {
        if interval.semitones % 12 == 0 {
            return self.clone();
        }
        self.renamed(&|name| name.transposed(interval).plain())
    }

    fn renamed(&self, moved: &dyn Fn(NoteName) -> NoteName) -> Self {
        Self {
            root: moved(self.root),
            bass: self.bass.map(moved),
            under: self
                .under
                .as_ref()
                .map(|under| Box::new(under.renamed(moved))),
            ..self.clone()
        }
    }
}

impl fmt::Display for ChordSymbol {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.spelled(&|name| name.to_string(), &str::to_owned))
    }
}

impl ChordSymbol {
    /// In Nashville numbers: `D7/F#` in G is `5⁷/7`. A minor key counts from its own tonic.
    pub fn in_numbers(&self, key: Key) -> String {
        const RAISED: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
        let degree = |name: NoteName| {
            let degree = NoteName::of_fifths(name.fifths() - key.tonic.fifths()).plain();
            let sign = ["b", "", "#"][(degree.alter.signum() + 1) as usize];
            format!("{sign}{}", degree.step + 1)
        };
        let raised = |quality: &str| {
            let rest = quality.trim_start_matches(|it: char| it.is_ascii_digit());
            let figures = quality[..quality.len() - rest.len()].bytes();
            String::from_iter(figures.map(|it| RAISED[usize::from(it - b'0')])) + rest
        };
        self.spelled(&degree, &raised)
    }

    fn spelled(
        &self,
        name: &dyn Fn(NoteName) -> String,
        quality: &dyn Fn(&str) -> String,
    ) -> String {
        // Without a mode, the sign of a first component would read as the root's.
        let mode = if self.quality.starts_with(['b', '#']) && self.root.alter == 0 {
            "maj"
        } else {
            ""
        };
        let (open, close) = if self.is_optional {
            ("(", ")")
        } else {
            ("", "")
        };
        let mut text = format!("{open}{}{mode}{}", name(self.root), quality(&self.quality));
        if let Some(bass) = self.bass {
            text += &format!("/{}", name(bass));
        }
        if let Some(under) = &self.under {
            text += &format!("-{}", under.spelled(name, quality));
        }
        text + close + &"*".repeat(self.stars.into())
    }
}

fn starts_with_root(text: &str) -> bool {
    text.starts_with(|c| matches!(c, 'A'..='H'))
}

/// `H` is the German name of B.
fn note_name(text: &str) -> Option<(NoteName, &str)> {
    match text.strip_prefix('H') {
        Some(rest) => NoteName::of_letter('B').map(|name| (name, rest)),
        None => NoteName::read(text),
    }
}

impl NoteName {
    /// The same sound with no double sign, and no sign on a white key.
    pub fn plain(self) -> Self {
        Self::of_fifths(match self.fifths() {
            fifths @ ..-6 => (fifths + 6).rem_euclid(12) - 6,
            fifths @ 11.. => (fifths + 1).rem_euclid(12) - 1,
            fifths => fifths,
        })
    }
}

impl Key {
    /// More would not change the guess.
    pub const ENOUGH_CHORDS: usize = 200;

    /// The key whose scale holds most of the chords' tones. Where several do, the first chord decides.
    pub fn of_chords<'a>(chords: impl IntoIterator<Item = &'a ChordSymbol>) -> Self {
        let chords: Vec<_> = chords.into_iter().take(Self::ENOUGH_CHORDS).collect();
        let Some(first) = chords.first() else {
            return Self::default();
        };
        let mode = if first.is_minor() {
            Mode::Minor
        } else {
            Mode::Major
        };
        let opening = Self {
            tonic: first.root,
            mode,
        };
        let tones: Vec<_> = chords.iter().flat_map(|chord| chord.tones()).collect();
        let fit = |fifths: &i32| {
            let scale = fifths - 1..=fifths + 5;
            let held = tones.iter().filter(|it| scale.contains(&it.fifths()));
            (held.count(), -(fifths - opening.fifths()).abs())
        };
        match (-7..=7).max_by_key(fit) {
            Some(fifths) if fifths != opening.fifths() => Self::major(NoteName::of_fifths(fifths)),
            _ => opening,
        }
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
            ("G13no5", "G B F A E", None),
            ("Gm13", "G Bb D F A C E", None),
            ("G13add11", "G B D F A C E", None),
            ("C2", "C E G D", None),
            ("D(2)", "D F# A E", None),
            ("Gsus(2)", "G A D", None),
            ("C4", "C F G", None),
            ("Csus24", "C D F G", None),
            ("Csus7", "C F G Bb", None),
            ("Ch7", "C Eb Gb Bb", None),
            ("C-7", "C Eb G Bb", None),
            ("C^7", "C E G B", None),
            ("C67", "C E G A Bb", None),
            ("Cm#7", "C Eb G B", None),
            ("Cm7(4)", "C Eb F G Bb", None),
            ("C7(b9,#11)", "C E G Bb Db F#", None),
            ("C2(no3)", "C G D", None),
            ("C7M(9)", "C E G B D", None),
            ("A7/4", "A D E G", None),
            ("Bm7(5-)", "B D F A", None),
            ("(C/E)", "C E G", None),
            ("C*", "C E G", None),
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
