//! Reads the pitch of each head as a player does: from its line, the clef, the key and the bar's accidentals.

use std::collections::HashMap;
use std::fmt;

use super::staff::{NEAR, Staff, boxes, clef_note, quarter_tones, symbols};
use crate::page::{Block, Rect, Role, Symbol};

/// The B above middle C, which is on the middle line where no clef says otherwise.
const TREBLE_MIDDLE: i32 = 34;
/// No accidental stands further than this before its head, in staff spaces.
const ACCIDENTAL_REACH: f32 = 7.0;
/// Signs further apart than this belong to two key signatures.
const KEY_GAP: f32 = 2.5;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ReadPitch {
    /// Letters above C0.
    pub steps: i32,
    pub quarter_tones: i8,
}

impl fmt::Display for ReadPitch {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let letter = char::from(b"CDEFGAB"[letter(self.steps)]);
        let sign = ["bb", "db", "b", "d", "", "+", "#", "#+", "##"]
            [(self.quarter_tones.clamp(-4, 4) + 4) as usize];
        write!(f, "{letter}{sign}{}", self.steps.div_euclid(7))
    }
}

fn letter(steps: i32) -> usize {
    steps.rem_euclid(7) as usize
}

enum Sign {
    Clef(Symbol),
    Key(Symbol),
    BarLine,
    Head(usize),
}

/// Remembers from one system to the next what a tie or an unfinished bar carries over.
#[derive(Default)]
pub struct Reader {
    /// By staff and line, how the last note there was altered.
    last: HashMap<(usize, i32), i8>,
    /// By staff, the accidentals since its last bar line.
    bars: HashMap<usize, HashMap<i32, i8>>,
}

impl Reader {
    /// `None` for a head that is on no line or space of any staff.
    pub fn read(&mut self, block: &Block, heads: &[Symbol]) -> Vec<Option<ReadPitch>> {
        let staves = Staff::all_in(block);
        let accidentals = accidentals(block, heads);
        let ties: Vec<Rect> = boxes(block, Role::Tie).collect();
        let mut pitches = vec![None; heads.len()];
        for (number, signs) in signs_by_staff(block, &staves, heads)
            .into_iter()
            .enumerate()
        {
            let position = |symbol: Symbol| staves[number].position(symbol.at.y);
            let (mut middle, mut key, mut key_end) = (TREBLE_MIDDLE, [0; 7], f32::MIN);
            let in_bar = self.bars.entry(number).or_default();
            let mut has_begun = false;
            for (x, sign) in signs {
                match sign {
                    Sign::Clef(clef) => {
                        middle = clef_note(clef.glyph)
                            .map_or(TREBLE_MIDDLE, |note| note - position(clef))
                    }
                    Sign::Key(sign) => {
                        if x - key_end > KEY_GAP {
                            key = [0; 7];
                        }
                        if has_begun {
                            in_bar.clear();
                        }
                        key[letter(middle + position(sign))] =
                            quarter_tones(sign.glyph).unwrap_or(0);
                        key_end = x;
                    }
                    Sign::BarLine if has_begun => in_bar.clear(),
                    // The line that joins the staves at the left ends no bar.
                    Sign::BarLine => {}
                    Sign::Head(index) => {
                        has_begun = true;
                        let steps = middle + position(heads[index]);
                        in_bar.extend(accidentals[index].map(|sign| (steps, sign)));
                        let is_tied = ties.iter().any(|&tie| arrives_at(tie, heads[index]));
                        let carried = self.last.get(&(number, steps)).filter(|_| is_tied);
                        let quarter_tones = *in_bar
                            .get(&steps)
                            .or(carried)
                            .unwrap_or(&key[letter(steps)]);
                        self.last.insert((number, steps), quarter_tones);
                        pitches[index] = Some(ReadPitch {
                            steps,
                            quarter_tones,
                        });
                    }
                }
            }
        }
        pitches
    }
}

/// From left to right, each with its x.
fn signs_by_staff(block: &Block, staves: &[Staff], heads: &[Symbol]) -> Vec<Vec<(f32, Sign)>> {
    let mut signs: Vec<Vec<_>> = staves.iter().map(|_| Vec::new()).collect();
    let ledger_lines: Vec<Rect> = boxes(block, Role::LedgerLine).collect();
    let mut add = |symbol: Symbol, sign: Sign| {
        let is_head = matches!(sign, Sign::Head(_));
        let possible = (0..staves.len())
            .filter(|&index| !is_head || staves[index].holds(symbol, &ledger_lines));
        let distance = |index: &usize| staves[*index].distance(symbol.at.y);
        if let Some(nearest) = possible.min_by(|a, b| distance(a).total_cmp(&distance(b))) {
            signs[nearest].push((symbol.at.x, sign));
        }
    };
    symbols(block, Role::Clef).for_each(|clef| add(clef, Sign::Clef(clef)));
    symbols(block, Role::Key).for_each(|sign| add(sign, Sign::Key(sign)));
    heads
        .iter()
        .enumerate()
        .for_each(|(index, &head)| add(head, Sign::Head(index)));
    for (staff, signs) in staves.iter().zip(&mut signs) {
        let crossing = boxes(block, Role::BarLine)
            .filter(|line| line.top < staff.bottom && line.bottom > staff.top);
        signs.extend(crossing.map(|line| (line.left, Sign::BarLine)));
        signs.sort_by(|a, b| a.0.total_cmp(&b.0));
    }
    signs
}

/// An accidental belongs to the next head at its height.
fn accidentals(block: &Block, heads: &[Symbol]) -> Vec<Option<i8>> {
    let mut found = vec![None; heads.len()];
    for sign in symbols(block, Role::Accidental) {
        let distance = |head: &Symbol| head.at.x - sign.at.x;
        let follows = |head: &Symbol| {
            (head.at.y - sign.at.y).abs() < NEAR
                && (0.0..ACCIDENTAL_REACH).contains(&distance(head))
        };
        let nearest = heads
            .iter()
            .filter(|head| follows(head))
            .map(distance)
            .fold(f32::MAX, f32::min);
        for (head, found) in heads.iter().zip(&mut found) {
            if follows(head) && distance(head) < nearest + NEAR {
                *found = quarter_tones(sign.glyph).or(*found);
            }
        }
    }
    found
}

fn arrives_at(tie: Rect, head: Symbol) -> bool {
    let head = head.bounds();
    let gap = (tie.top - head.bottom).max(head.top - tie.bottom);
    tie.left < head.left && (head.left - 1.0..head.right).contains(&tie.right) && gap < 0.5
}
