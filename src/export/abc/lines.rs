//! Where lines of text end. Voices that stand under one another have a cell for each bar, and share their lines.

use std::ops::Range;

use super::cell::Cell;
use super::edges::Edge;
use super::lyrics;
use crate::score::{Break, Frac, Print};

const WIDEST_LINE: usize = 100;
const BARS_TO_A_LINE: usize = 4;

/// The song's own lines, if it has any.
pub fn of(voices: &[&[Cell]]) -> Vec<Range<usize>> {
    let cells = voices[0];
    let is_own = cells
        .iter()
        .any(|cell| cell.piece.break_after == Some(Break::Line));
    let (mut lines, mut start) = (Vec::new(), 0);
    for end in 1..=cells.len() {
        let parts = |cells: &&[Cell]| starts_section(&cells[end - 1], &cells[end]);
        // A pickup stays with what it leads to.
        let ends_section = || !is_own && end - start > 1 && voices.iter().any(parts);
        if cells[end - 1].piece.break_after.is_some()
            || cells
                .get(end)
                .is_none_or(|next| has_paragraph(next) || ends_section())
        {
            if is_own {
                lines.push(start..end);
            } else {
                even_lines(start..end, voices, &mut lines);
            }
            start = end;
        }
    }
    lines
}

pub fn has_paragraph(cell: &Cell) -> bool {
    (cell.piece.above.iter()).any(|print| matches!(print, Print::Paragraph(_)))
}

/// Strains start a new line, and so do verses apart from their refrain.
fn starts_section(before: &Cell, cell: &Cell) -> bool {
    let verses = [before, cell].map(|it| lyrics::verse_count(it.piece.events));
    let parts = |edge: &Edge| {
        edge.opens > 0 || (edge.ending.is_none() && (edge.closes > 0 || edge.line.ends_section()))
    };
    cell.before.is_some_and(parts)
        || !cell.piece.above.is_empty()
        || (verses[0] != verses[1] && !verses.contains(&0))
}

/// Four bars to a line, beside a pickup or a lone last bar. A line that is too wide is halved.
fn even_lines(section: Range<usize>, voices: &[&[Cell]], lines: &mut Vec<Range<usize>>) {
    let has_pickup = voices[0][section.start].measure.shortfall() > Frac::ZERO;
    let mut start = section.start;
    while start < section.end {
        let pickup = usize::from(has_pickup && start == section.start);
        let end = start + pickup + BARS_TO_A_LINE;
        let takes_rest = end + 1 == section.end && fits(start..section.end, voices);
        let end = if takes_rest {
            section.end
        } else {
            end.min(section.end)
        };
        halve(start..end, voices, lines);
        start = end;
    }
}

fn halve(line: Range<usize>, voices: &[&[Cell]], lines: &mut Vec<Range<usize>>) {
    if line.len() == 1 || fits(line.clone(), voices) {
        return lines.push(line);
    }
    let middle = line.start + line.len().div_ceil(2);
    halve(line.start..middle, voices, lines);
    halve(middle..line.end, voices, lines);
}

fn fits(line: Range<usize>, voices: &[&[Cell]]) -> bool {
    let widest = |at: usize| voices.iter().map(|cells| cells[at].piece.text.len()).max();
    let width: usize = line.filter_map(widest).map(|bar| bar + " | ".len()).sum();
    // A score has more to say in each bar, and its lines should still fill a page.
    width <= WIDEST_LINE + if voices.len() > 1 { WIDEST_LINE / 4 } else { 0 }
}
