use std::fmt;

const LETTERS: [char; 7] = ['C', 'D', 'E', 'F', 'G', 'A', 'B'];
const SEMITONES: [i32; 7] = [0, 2, 4, 5, 7, 9, 11];

/// A spelled note without an octave, such as F sharp.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct NoteName {
    /// 0 for C to 6 for B.
    pub step: u8,
    /// Semitones up from the natural note.
    pub alter: i8,
}

impl NoteName {
    /// The natural note of a letter in either case.
    #[inline]
    pub fn of_letter(letter: char) -> Option<Self> {
        let step = match letter.to_ascii_uppercase() {
            letter @ 'C'..='G' => letter as u8 - b'C',
            letter @ ('A' | 'B') => letter as u8 - b'A' + 5,
            _ => return None,
        };
        Some(Self { step, alter: 0 })
    }

    /// Reads a letter and one `#` or `b` from the front of `text`, and returns the rest.
    pub fn read(text: &str) -> Option<(Self, &str)> {
        let mut chars = text.chars();
        let name = Self::of_letter(chars.next()?)?;
        let after_letter = chars.as_str();
        Some(match chars.next() {
            Some('#' | '♯') => (name.altered(1), chars.as_str()),
            Some('b' | '♭') => (name.altered(-1), chars.as_str()),
            _ => (name, after_letter),
        })
    }

    /// The note this many fifths above C.
    pub fn of_fifths(fifths: i32) -> Self {
        Self {
            step: (fifths * 4).rem_euclid(7) as u8,
            alter: (fifths + 1).div_euclid(7) as i8,
        }
    }

    pub fn fifths(self) -> i32 {
        (i32::from(self.step) * 2 + 1) % 7 - 1 + 7 * i32::from(self.alter)
    }

    pub fn altered(self, alter: i8) -> Self {
        Self { alter, ..self }
    }

    pub fn letter(self) -> char {
        LETTERS[usize::from(self.step)]
    }

    pub fn pitch_class(self) -> u8 {
        self.in_octave(4).midi().rem_euclid(12) as u8
    }

    pub fn in_octave(self, octave: i32) -> Pitch {
        Pitch {
            name: self,
            octave: octave.clamp(-100, 100) as i8,
        }
    }

    /// The 1 without dots in numbered notation: the first note of this name from G3 up.
    pub fn plain_do(self) -> Pitch {
        self.at_or_above(55)
    }

    /// The first note of this name from MIDI note `floor` up.
    pub fn at_or_above(self, floor: i32) -> Pitch {
        let above = (i32::from(self.pitch_class()) - floor).rem_euclid(12);
        Pitch::named(self, floor + above)
    }

    pub fn transposed(self, interval: Interval) -> Self {
        self.in_octave(4).transposed(interval).name
    }
}

impl fmt::Display for NoteName {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let sign = if self.alter > 0 { "#" } else { "b" };
        write!(
            f,
            "{}{}",
            self.letter(),
            sign.repeat(self.alter.unsigned_abs().into())
        )
    }
}

/// A spelled pitch; middle C is C4.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Pitch {
    pub name: NoteName,
    pub octave: i8,
}

impl Pitch {
    /// The pitch called `name` that sounds as MIDI note `midi`.
    pub fn named(name: NoteName, midi: i32) -> Self {
        name.in_octave((midi - name.in_octave(0).midi()).div_euclid(12))
    }

    /// May lie outside 0–127; the unroller reports that.
    pub fn midi(self) -> i32 {
        12 * (i32::from(self.octave) + 1)
            + SEMITONES[usize::from(self.name.step)]
            + i32::from(self.name.alter)
    }

    /// Letters above C0.
    pub fn steps(self) -> i32 {
        7 * i32::from(self.octave) + i32::from(self.name.step)
    }

    /// The same sound always; the spelling is simplified if it would need more than a double sign.
    pub fn transposed(self, interval: Interval) -> Self {
        let (steps, midi) = (
            self.steps() + interval.steps,
            self.midi() + interval.semitones,
        );
        let natural = NoteName {
            step: steps.rem_euclid(7) as u8,
            alter: 0,
        }
        .in_octave(steps.div_euclid(7));
        match midi - natural.midi() {
            alter @ -2..=2 => Self {
                name: natural.name.altered(alter as i8),
                ..natural
            },
            _ => Self::spelled(midi, 0),
        }
    }

    /// As it is best written under a signature of this many sharps.
    pub fn spelled(midi: i32, sharps: i32) -> Self {
        let flattest = sharps - 3;
        let fifths = flattest + (midi * 7 - flattest).rem_euclid(12);
        let simplest = match fifths {
            ..-8 => fifths + 12,
            13.. => fifths - 12,
            _ => fifths,
        };
        Self::named(NoteName::of_fifths(simplest), midi)
    }
}

impl fmt::Display for Pitch {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}{}", self.name, self.octave)
    }
}

/// A distance in both letters and semitones, so that spelling survives it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Interval {
    pub steps: i32,
    pub semitones: i32,
}

impl Interval {
    pub fn between(from: Pitch, to: Pitch) -> Self {
        Self {
            steps: to.steps() - from.steps(),
            semitones: to.midi() - from.midi(),
        }
    }

    /// From the first degree of a major scale to this one; 8 is the octave.
    pub fn major_degree(degree: u8) -> Self {
        let steps = i32::from(degree) - 1;
        Self {
            steps,
            semitones: 12 * steps.div_euclid(7) + SEMITONES[steps.rem_euclid(7) as usize],
        }
    }

    pub fn altered(self, semitones: i32) -> Self {
        Self {
            semitones: self.semitones + semitones,
            ..self
        }
    }
}

impl std::ops::Sub for Interval {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self {
            steps: self.steps - other.steps,
            semitones: self.semitones - other.semitones,
        }
    }
}

impl std::ops::Neg for Interval {
    type Output = Self;
    fn neg(self) -> Self {
        Self::default() - self
    }
}

/// Moves each note name that starts with a capital in text such as "(Em/G)".
pub fn transposed_names(mut text: &str, interval: Interval) -> String {
    let mut moved = String::new();
    while let Some(c) = text.chars().next() {
        let starts_word = c.is_ascii_uppercase() && !moved.ends_with(char::is_alphabetic);
        text = match NoteName::read(text).filter(|_| starts_word) {
            Some((name, rest)) => {
                moved += &name.transposed(interval).to_string();
                rest
            }
            None => {
                moved.push(c);
                &text[c.len_utf8()..]
            }
        };
    }
    moved
}
