//! What one place in a row of numbers shows.

use smallvec::SmallVec;

use crate::score::{Dialect, Interval, NoteName};
use crate::source::Span;
use crate::written::note::{Accidental, Head};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cell {
    pub sign: Sign,
    pub graces: Vec<Digit>,
    /// Each halves it.
    pub lines: u8,
    /// After it, as in jianpu.
    pub dots: u8,
    pub starts_beat: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Sign {
    /// From the lowest.
    Digits(SmallVec<[Digit; 1]>),
    /// A drum's stroke, which has no pitch.
    Stroke,
    Rest,
    /// The digits before it go on sounding.
    Hold,
    BarsOfRest(u32),
    Blank,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Digit {
    /// From 1 to 7.
    pub degree: u8,
    /// So many dots over it, or under it.
    pub octave: i8,
    pub accidental: Option<Accidental>,
    pub span: Span,
    /// The text of the note that was struck, which after a tie is not its own, and the MIDI pitch that sounds.
    pub sound: (Span, i32),
}

/// Turns the heads of one bar into digits.
pub struct Speller {
    dialect: Dialect,
    /// Semitones from the pitch on paper to the one that sounds.
    transposition: i32,
    tonic: NoteName,
    /// The degrees that were last shown with a sign.
    altered: [bool; 7],
}

impl Speller {
    pub fn new(dialect: Dialect, transposition: i32) -> Self {
        Self {
            dialect,
            transposition,
            tonic: NoteName::default(),
            altered: [false; 7],
        }
    }

    pub fn set_do(&mut self, tonic: NoteName) {
        if std::mem::replace(&mut self.tonic, tonic) != tonic {
            self.altered = [false; 7];
        }
    }

    /// Readers of jianpu differ on whether a sign lasts for the bar, so every one is shown, and cancelled too.
    pub fn digit(&mut self, head: &Head, struck: Span) -> Digit {
        let above = Interval::between(self.tonic.plain_do(), head.pitch);
        let (step, octave) = (above.steps.rem_euclid(7), above.steps.div_euclid(7));
        let degree = step as u8 + 1;
        let alter = above.semitones - 12 * octave - Interval::major_degree(degree).semitones;
        let quarter_tones = 2 * alter.clamp(-2, 2) as i8 + head.cents.signum();
        let was_altered = std::mem::replace(&mut self.altered[step as usize], quarter_tones != 0);
        let is_shown = quarter_tones != 0 || was_altered && self.dialect == Dialect::Jianpu;
        Digit {
            degree,
            octave: octave.clamp(-6, 6) as i8,
            accidental: is_shown.then(|| Accidental::of(quarter_tones)),
            span: head.span,
            sound: (struck, head.pitch.midi() + self.transposition),
        }
    }
}
