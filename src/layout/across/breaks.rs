//! Chooses the line breaks of a whole tune at once.

use std::ops::Range;

use crate::written::Bar;

const PHRASE_BARS: usize = 4;
/// Music reads best a little wider than its natural width.
const BEST_FILL: f32 = 0.8;
const LINE_COST: f32 = 0.05;
/// More than any crowding costs, so that a line of the author's is split only if it cannot fit.
const UNWRITTEN_LINE_COST: f32 = 3.0;
const LONE_BAR_COST: f32 = 4.0;
const OVERFULL_COST: f32 = 1000.0;

/// The music between two places where a line may break: usually a bar.
#[derive(Clone, Copy, Debug, Default)]
pub struct Piece {
    pub natural: f32,
    /// Squeezed as far as it may be.
    pub least: f32,
    /// What it needs more when it starts a line: clef, key, names.
    pub opening: f32,
    /// What it needs more when it ends one: announced changes.
    pub closing: f32,
    pub after: Break,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Break {
    /// The author broke the line here.
    Forced,
    /// The end of a section.
    Good,
    /// The end of a phrase.
    Fair,
    #[default]
    Allowed,
    /// After a pickup.
    Poor,
    /// Inside a bar that is wider than the line.
    InsideBar,
    /// There, and through a beam or a note.
    LastResort,
}

impl Break {
    /// How good a place the end of each bar is.
    pub fn after_each(bars: &[Bar]) -> Vec<Self> {
        let ends_section = |bar: &Bar| bar.repeat_end.is_some() || bar.line.ends_section();
        let mut in_section = 0;
        let breaks = bars.iter().enumerate().map(|(index, bar)| {
            let next = bars.get(index + 1);
            let is_pickup = !bar.lead.is_zero() && !bar.continues;
            in_section += usize::from(bar.lead.is_zero());
            let Some(next) = next else {
                return Self::Forced;
            };
            let ends = next.ending.is_none() && (ends_section(bar) || next.repeat_start.is_some());
            let phrase = in_section.is_multiple_of(PHRASE_BARS);
            if ends {
                in_section = 0;
            }
            if bar.break_after.is_some() || !next.paragraphs.is_empty() {
                Self::Forced
            } else if is_pickup {
                Self::Poor
            } else if ends {
                Self::Good
            } else if phrase && next.ending.is_none() {
                Self::Fair
            } else {
                Self::Allowed
            }
        });
        breaks.collect()
    }

    fn cost(self) -> f32 {
        match self {
            Self::Forced => 0.0,
            Self::Good => -0.1,
            Self::Fair => 0.03,
            Self::Allowed => 0.12,
            Self::Poor => 1.0,
            Self::InsideBar => 5.0,
            Self::LastResort => 15.0,
        }
    }
}

/// The pieces of each line. A line is wider than `width` only if it is a single piece.
///
/// `as_written` says that the author chose the lines.
pub fn break_lines(pieces: &[Piece], width: f32, as_written: bool) -> Vec<Range<usize>> {
    let line_cost = if as_written {
        UNWRITTEN_LINE_COST
    } else {
        LINE_COST
    };
    // For each place, the least cost of getting there, and where that last line starts.
    let mut best = Vec::with_capacity(pieces.len() + 1);
    best.push((0.0f64, 0));
    for (index, last) in pieces.iter().enumerate() {
        let (mut natural, mut least) = (last.closing, last.closing);
        let mut choice = (f64::INFINITY, index);
        for (start, first) in pieces[..=index].iter().enumerate().rev() {
            natural += first.natural;
            least += first.least;
            let alone = start == index;
            if !alone && (first.after == Break::Forced || least > width) {
                break;
            }
            let ends_paragraph = last.after == Break::Forced || index + 1 == pieces.len();
            let mut cost = line_cost + last.after.cost();
            cost += fill_cost((natural + first.opening) / width);
            if least + first.opening > width {
                cost += OVERFULL_COST * if alone { 1.0 } else { f32::INFINITY };
            }
            if alone && ends_paragraph {
                cost += LONE_BAR_COST;
            }
            let total = best[start].0 + f64::from(cost);
            if total < choice.0 {
                choice = (total, start);
            }
        }
        best.push(choice);
    }
    let mut lines = Vec::new();
    let mut end = pieces.len();
    while end > 0 {
        lines.push(best[end].1..end);
        end = best[end].1;
    }
    lines.reverse();
    lines
}

/// Crowding is worse than air.
fn fill_cost(fill: f32) -> f32 {
    let off = (fill / BEST_FILL).max(0.01).ln();
    off * off * if off > 0.0 { 4.0 } else { 1.5 }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn bars(count: usize) -> Vec<Piece> {
        let bar = Piece {
            natural: 20.0,
            least: 18.0,
            ..Piece::default()
        };
        vec![bar; count]
    }

    #[test]
    fn lines_are_even_and_no_bar_is_left_alone() {
        let lengths = |count| -> Vec<_> {
            let lines = break_lines(&bars(count), 100.0, false);
            lines.iter().map(Range::len).collect()
        };
        assert_eq!(lengths(6), [3, 3]);
        assert_eq!(lengths(16), [4, 4, 4, 4]);
    }

    #[test]
    fn written_breaks_stay_and_a_piece_too_wide_gets_its_own_line() {
        let mut pieces = bars(7);
        pieces[1].after = Break::Forced;
        pieces[4].least = 500.0;
        assert_eq!(break_lines(&pieces, 100.0, false), [0..2, 2..4, 4..5, 5..7]);
    }
}
