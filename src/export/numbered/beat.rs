//! One row's beat, as a group of digits under its beams.

use crate::score::{Frac, NoteName, Pitch, gcd};

/// Plain 1 is the first Do from this G up.
const LOWEST_DO: i32 = 55;
const RAISED: [&str; 12] = [
    "1", "/1", "2", "/2", "3", "4", "/4", "5", "/5", "6", "/6", "7",
];
const LOWERED: [&str; 12] = [
    "1", "\\2", "2", "\\3", "3", "4", "\\5", "5", "\\6", "6", "\\7", "7",
];
/// What each beam makes a digit weigh.
const BEAMS: [(i64, char); 4] = [(8, ' '), (4, '-'), (2, '='), (1, '#')];
/// A beat that needs more equal parts than this is rounded to `ROUNDED_PARTS`.
const MOST_PARTS: i64 = 192;
const ROUNDED_PARTS: i64 = 48;

/// Notes of one voice that do not overlap.
pub struct Row {
    pub voice: u16,
    /// Each pitch or silence from its time in beats on. The first is at 0 and the last is silence.
    changes: Vec<(Frac, Option<Pitch>)>,
}

#[derive(Clone, Copy, PartialEq)]
enum Sign {
    Pitch(Pitch),
    Hold,
    Rest,
}

/// Two texts of one width.
#[derive(Default)]
pub struct Group {
    pub beams: String,
    pub digits: String,
    pub is_rounded: bool,
}

impl Row {
    pub fn new(voice: u16) -> Self {
        Self {
            voice,
            changes: vec![(Frac::ZERO, None)],
        }
    }

    pub fn end(&self) -> Frac {
        self.changes.last().map_or(Frac::ZERO, |change| change.0)
    }

    pub fn add(&mut self, start: Frac, end: Frac, pitch: Pitch) {
        self.changes.pop_if(|(time, _)| *time == start);
        self.changes.extend([(start, Some(pitch)), (end, None)]);
    }

    /// `plain` is what the digits of a beat usually weigh together.
    pub fn group(&self, beat: i64, tonic: NoteName, plain: i64) -> Group {
        let signs = self.signs(beat.into());
        let exact = signs.iter().try_fold(1, |parts: i64, (time, _)| {
            let common = gcd(parts as u64, time.den() as u64) as i64;
            (parts / common)
                .checked_mul(time.den())
                .filter(|&it| it <= MOST_PARTS)
        });
        let parts = exact.unwrap_or(ROUNDED_PARTS);
        let part_weight = match parts {
            1 => 8,
            _ => [1, 2]
                .into_iter()
                .find(|it| it * parts >= plain)
                .unwrap_or(4),
        };
        let starts = (signs.iter()).map(|(time, _)| (*time * parts).round().min(parts - 1));
        let ends = starts.clone().skip(1).chain([parts]);
        let mut group = Group {
            is_rounded: exact.is_none(),
            ..Group::default()
        };
        for ((start, end), &(_, sign)) in starts.zip(ends).zip(&signs) {
            group.add(sign, (end - start) * part_weight, tonic);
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

impl Group {
    /// A weight that no one beam gives is made up with holds.
    fn add(&mut self, mut sign: Sign, mut weight: i64, tonic: NoteName) {
        while let Some(&(taken, beam)) = BEAMS.iter().find(|(it, _)| *it <= weight) {
            let digit = match sign {
                Sign::Pitch(pitch) => digit(pitch, tonic),
                Sign::Hold => "*".into(),
                Sign::Rest => "0".into(),
            };
            self.beams.extend(std::iter::repeat_n(beam, digit.len()));
            self.digits += &digit;
            weight -= taken;
            if sign != Sign::Rest {
                sign = Sign::Hold;
            }
        }
    }
}

fn digit(pitch: Pitch, tonic: NoteName) -> String {
    let plain_do = LOWEST_DO + (i32::from(tonic.pitch_class()) - LOWEST_DO).rem_euclid(12);
    let above = pitch.midi() - plain_do;
    let degrees = if pitch.name.fifths() > tonic.fifths() {
        RAISED
    } else {
        LOWERED
    };
    let mark = if above < 0 { "," } else { "'" };
    let marks = mark.repeat(above.div_euclid(12).unsigned_abs() as usize);
    format!("{}{marks}", degrees[above.rem_euclid(12) as usize])
}
