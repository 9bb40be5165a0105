//! Sound names, in scientific or Helmholtz spelling.

use crate::score::{NoteName, Pitch};
use crate::source::{Diagnostics, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spelling {
    Scientific,
    Helmholtz,
}

impl Spelling {
    pub fn write(self, pitch: Pitch) -> String {
        if self == Self::Scientific {
            return pitch.to_string();
        }
        let name = pitch.name.to_string().replace('B', "H");
        let (name, number) = if pitch.octave > 2 {
            (name.to_lowercase(), pitch.octave - 3)
        } else {
            (name, 2 - pitch.octave)
        };
        if number == 0 {
            name
        } else {
            format!("{name}{number}")
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct SoundName {
    name: NoteName,
    is_capital: bool,
    number: Option<u8>,
    /// The spelling that this name can only belong to.
    tells: Option<Spelling>,
    pub span: Span,
}

impl SoundName {
    pub fn read(text: &str, span: Span) -> Option<Self> {
        let letter = text.chars().next()?;
        let name = NoteName::of_letter(if letter.eq_ignore_ascii_case(&'h') {
            'B'
        } else {
            letter
        })?;
        let (signs, digits) = text[1..].split_at(
            text[1..]
                .find(|c: char| c.is_ascii_digit())
                .unwrap_or(text.len() - 1),
        );
        let alter = match signs {
            "" | "\\" | "\\\\" => 0,
            "#" | "♯" => 1,
            "##" => 2,
            "b" | "♭" => -1,
            "bb" => -2,
            _ => return None,
        };
        let number = if digits.is_empty() {
            None
        } else {
            Some(digits.parse().ok()?)
        };
        let is_capital = letter.is_ascii_uppercase();
        let tells = match (letter, number) {
            _ if !is_capital || letter == 'H' => Some(Spelling::Helmholtz),
            ('B', _) | (_, Some(4..)) => Some(Spelling::Scientific),
            _ => None,
        };
        Some(Self {
            name: name.altered(alter),
            is_capital,
            number,
            tells,
            span,
        })
    }

    /// The spelling in which this name means `pitch`.
    pub fn spelling_of(self, pitch: Pitch) -> Spelling {
        self.tells
            .unwrap_or(if self.pitch(Spelling::Scientific) == pitch {
                Spelling::Scientific
            } else {
                Spelling::Helmholtz
            })
    }

    pub fn pitch(self, piece: Spelling) -> Pitch {
        let number = self.number.map(i32::from);
        self.name.in_octave(match self.tells.unwrap_or(piece) {
            Spelling::Scientific => number.unwrap_or(4),
            Spelling::Helmholtz if self.is_capital => 2 - number.unwrap_or(0),
            Spelling::Helmholtz => 3 + number.unwrap_or(0),
        })
    }
}

/// The spelling of a piece with these names. If it mixes the two, the rarer is the mistake.
pub fn spelling(names: &[SoundName], diagnostics: &mut Diagnostics) -> Spelling {
    let telling = |spelling| {
        names
            .iter()
            .filter(move |name| name.tells == Some(spelling))
    };
    let (piece, other) =
        if telling(Spelling::Helmholtz).count() > telling(Spelling::Scientific).count() {
            (Spelling::Helmholtz, Spelling::Scientific)
        } else {
            (Spelling::Scientific, Spelling::Helmholtz)
        };
    let first = |spelling| telling(spelling).next().map(|name| name.span);
    let is_tie = telling(piece).count() == telling(other).count();
    if let Some(span) = if is_tie {
        first(piece).max(first(other))
    } else {
        first(other)
    } {
        diagnostics.error("mixed-spelling", span, "This piece mixes Helmholtz names, such as c1 and H, with names such as C4 and B; use one kind");
    }
    piece
}
