//! One row's beat, as a group of digits.

use super::lyrics::Verses;
use crate::score::{Dialect, Frac, NoteName, Pitch, gcd};
use std::collections::BTreeMap;

const RAISED: [&str; 12] = [
    "1", "#1", "2", "#2", "3", "4", "#4", "5", "#5", "6", "#6", "7",
];
const LOWERED: [&str; 12] = [
    "1", "b2", "2", "b3", "3", "4", "b5", "5", "b6", "6", "b7", "7",
];
/// What each beam makes a digit weigh.
const BEAMS: [(i64, char); 4] = [(8, ' '), (4, '-'), (2, '='), (1, '#')];
const MOST_UNDERLINES: usize = 4;
/// A beat that needs more equal parts than this is rounded to `ROUNDED_PARTS`.
const MOST_PARTS: i64 = 192;
const ROUNDED_PARTS: i64 = 48;

/// Notes of one voice that do not overlap.
pub struct Row {
    pub voice: u16,
    /// Each pitch or silence from its time in beats on. The first is at 0 and the last is silence.
    changes: Vec<(Frac, Option<Pitch>)>,
    /// The words of each note, by its time.
    pub words: BTreeMap<Frac, Verses>,
}

#[derive(Clone, Copy, PartialEq)]
enum Sign {
    Pitch(Pitch),
    Hold,
    Rest,
}

/// How a song's beats are written.
#[derive(Clone, Copy)]
pub struct Hand {
    pub dialect: Dialect,
    /// In quarter notes.
    pub beat: Frac,
    /// Jianpu's note values are used, and not only equal shares of a beat.
    pub underlines: bool,
}

#[derive(Default)]
pub struct Group {
    /// As wide as the digits, or empty.
    pub beams: String,
    pub digits: String,
    pub is_rounded: bool,
}

impl Row {
    pub fn new(voice: u16) -> Self {
        Self {
            voice,
            changes: vec![(Frac::ZERO, None)],
            words: BTreeMap::new(),
        }
    }

    pub fn end(&self) -> Frac {
        self.changes.last().map_or(Frac::ZERO, |change| change.0)
    }

    pub fn add(&mut self, start: Frac, end: Frac, pitch: Pitch, words: Verses) {
        self.changes.pop_if(|(time, _)| *time == start);
        self.changes.extend([(start, Some(pitch)), (end, None)]);
        self.words.insert(start, words);
    }

    pub fn group(&self, beat: i64, tonic: NoteName, hand: Hand) -> Group {
        let signs = self.signs(beat.into());
        let exact = signs.iter().try_fold(1, |parts: i64, (time, _)| {
            let common = gcd(parts as u64, time.den() as u64) as i64;
            (parts / common)
                .checked_mul(time.den())
                .filter(|&it| it <= MOST_PARTS)
        });
        let parts = exact.unwrap_or(ROUNDED_PARTS);
        let starts = (signs.iter()).map(|(time, _)| (*time * parts).round().min(parts - 1));
        let ends = starts.clone().skip(1).chain([parts]);
        let shares = starts
            .zip(ends)
            .zip(&signs)
            .map(|((start, end), &(_, sign))| (sign, end - start));
        let mut group = Group {
            is_rounded: exact.is_none(),
            ..Group::default()
        };
        let part = hand.beat / parts;
        let has_values = hand.underlines && (part * (1_i64 << MOST_UNDERLINES)).is_whole();
        for (sign, share) in shares {
            match hand.dialect {
                Dialect::NotAngka => {
                    group.add_beamed(sign, share * part_weight(parts, hand), tonic)
                }
                Dialect::Jianpu if has_values => group.add_underlined(sign, part * share, tonic),
                Dialect::Jianpu => {
                    for sign in pieces(sign).take(share as usize) {
                        group.digits += &written(sign, tonic, if parts == 1 { "-" } else { "*" });
                    }
                }
            }
        }
        group
    }

    /// Each with its place in the beat, the first at 0.
    fn signs(&self, beat: Frac) -> Vec<(Frac, Sign)> {
        let first = self.changes.partition_point(|(time, _)| *time <= beat) - 1;
        let sign = |&(time, pitch): &(Frac, Option<Pitch>)| match pitch {
            None => (time.max(beat) - beat, Sign::Rest),
            Some(_) if time < beat => (Frac::ZERO, Sign::Hold),
            Some(pitch) => (time - beat, Sign::Pitch(pitch)),
        };
        let changes = self.changes[first..].iter();
        changes
            .take_while(|(time, _)| *time < beat + Frac::ONE)
            .map(sign)
            .collect()
    }
}

/// Chosen so that a beat weighs what it usually does: one digit with no beam, or one and a half in 6/8.
fn part_weight(parts: i64, hand: Hand) -> i64 {
    let plain = if hand.beat == Frac::new(3, 2) { 12 } else { 8 };
    match parts {
        1 => 8,
        _ => [1, 2]
            .into_iter()
            .find(|it| it * parts >= plain)
            .unwrap_or(4),
    }
}

/// The sign, and then what makes it longer.
fn pieces(sign: Sign) -> impl Iterator<Item = Sign> {
    let more = if sign == Sign::Rest { sign } else { Sign::Hold };
    std::iter::once(sign).chain(std::iter::repeat(more))
}

impl Group {
    /// A weight that no one beam gives is made up with holds.
    fn add_beamed(&mut self, sign: Sign, mut weight: i64, tonic: NoteName) {
        for sign in pieces(sign) {
            let Some(&(taken, beam)) = BEAMS.iter().find(|(it, _)| *it <= weight) else {
                return;
            };
            // After a digit, a dot would mean the lower octave.
            let hold = if self.digits.chars().all(|c| c == '.') {
                "."
            } else {
                "*"
            };
            let digit = written(sign, tonic, hold)
                .replace('#', "/")
                .replace('b', "\\");
            self.beams.extend(std::iter::repeat_n(beam, digit.len()));
            self.digits += &digit;
            weight -= taken;
        }
    }

    /// `length` is in quarter notes.
    fn add_underlined(&mut self, sign: Sign, mut length: Frac, tonic: NoteName) {
        for sign in pieces(sign) {
            let values = (0..=MOST_UNDERLINES).map(|lines| (lines, Frac::new(1, 1 << lines)));
            let Some((lines, value)) = values.into_iter().find(|(_, value)| *value <= length)
            else {
                return;
            };
            let is_dotted = length == value * Frac::new(3, 2);
            // Digits without underlines would share a beat if they touched.
            if !self.digits.is_empty()
                && (lines == 0 || !self.digits.trim_end_matches('.').ends_with('_'))
            {
                self.digits.push(' ');
            }
            self.digits += &written(sign, tonic, if lines == 0 { "-" } else { "*" });
            self.digits += &"_".repeat(lines);
            self.digits.extend(is_dotted.then_some('.'));
            length = if is_dotted {
                Frac::ZERO
            } else {
                length - value
            };
        }
    }

    /// Turns a quarter note, and the eighth that holds it at the start of `next`, into a dotted one.
    pub fn take_dot(&mut self, next: &mut Self) {
        let is_quarter = self.digits.matches(|c: char| c.is_ascii_digit()).count() == 1
            && !self.digits.contains(['_', '.', '*', '-']);
        if let Some(rest) = next
            .digits
            .strip_prefix("*_")
            .filter(|rest| is_quarter && !rest.starts_with(['_', '.']))
        {
            next.digits = rest.trim_start().into();
            self.digits.push('.');
        }
    }
}

fn written(sign: Sign, tonic: NoteName, hold: &str) -> String {
    let pitch = match sign {
        Sign::Pitch(pitch) => pitch,
        Sign::Hold => return hold.into(),
        Sign::Rest => return "0".into(),
    };
    let above = pitch.midi() - tonic.plain_do().midi();
    let degrees = if pitch.name.fifths() > tonic.fifths() {
        RAISED
    } else {
        LOWERED
    };
    let mark = if above < 0 { "," } else { "'" };
    let marks = mark.repeat(above.div_euclid(12).unsigned_abs() as usize);
    format!("{}{marks}", degrees[above.rem_euclid(12) as usize])
}
