//! Typing in a line of tones moves what stands over it along.

use std::ops::Range;

use super::lines::line::{Line, Role, role_of};
use super::lines::ruler::Ruler;
use super::tokens::{Kind, tokens};
use crate::source::Diagnostics;

pub fn lines_kept_in_step(
    above: &[&str],
    line: &str,
    range: Range<usize>,
    typed: &str,
) -> Vec<String> {
    if typed.contains(['\r', '\n']) || read(line).role != Role::Tones {
        return Vec::new();
    }
    let ruler = Ruler::default();
    let start = ruler.after(&line[..range.start], 0);
    let removed = start..ruler.after(&line[range.clone()], start);
    let width = ruler.after(typed, start) - start;
    let touches = [
        line[..range.start].chars().next_back(),
        line[range.end..].chars().next(),
    ];
    let touches = touches.map(|c| c.is_some_and(|c| !c.is_whitespace() && c != '|'));
    let mut changed = Vec::new();
    for (index, &text) in above.iter().enumerate().filter(|_| width != removed.len()) {
        let (over, mut cells) = (read(text), cells(text));
        let is_held_note = over.is_spaced_dashes()
            && over
                .tokens
                .iter()
                .filter(|it| it.kind == Kind::Beams)
                .count()
                > 1;
        match over.role {
            Role::Beams if index == 0 && !is_held_note => move_beams(
                &mut cells,
                removed.clone(),
                typed,
                touches,
                over.has(Kind::Bar),
            ),
            Role::Marks if !over.tokens.is_empty() => {
                move_marks(&mut cells, start, removed.len(), width)
            }
            _ => break,
        }
        let is_same = cells == self::cells(text);
        changed.push(if is_same {
            text.into()
        } else {
            String::from_iter(cells).trim_end().into()
        });
    }
    changed
}

fn read(line: &str) -> Line<'_> {
    let mut tokens = tokens(line, &mut Diagnostics::default());
    let is_header = tokens
        .iter()
        .any(|token| matches!(token.kind, Kind::HeaderName | Kind::Settings));
    tokens.retain(|token| !matches!(token.kind, Kind::Comment | Kind::Label));
    Line {
        role: if is_header {
            Role::Prose
        } else {
            role_of(&tokens)
        },
        label: None,
        tokens,
    }
}

/// A character to a column.
fn cells(line: &str) -> Vec<char> {
    let mut cells = Vec::new();
    for c in line.chars() {
        match c {
            '\t' => cells.resize(Ruler::default().after("\t", cells.len()), ' '),
            _ => cells.push(c),
        }
    }
    cells
}

/// What is typed into a group gets the beam of its neighbour. `touches` says on which sides it has one.
fn move_beams(
    cells: &mut Vec<char>,
    removed: Range<usize>,
    typed: &str,
    touches: [bool; 2],
    has_bars: bool,
) {
    let end = cells
        .iter()
        .position(|&cell| cell == '/')
        .unwrap_or(cells.len());
    if removed.start > end {
        return;
    }
    let beam = |column: usize| {
        cells
            .get(column)
            .copied()
            .filter(|cell| matches!(cell, '-' | '=' | '#'))
    };
    let replaced = beam(removed.start).filter(|_| !removed.is_empty());
    let left = beam(removed.start.wrapping_sub(1)).filter(|_| touches[0]);
    let mut beam = replaced
        .or(left)
        .or(beam(removed.end).filter(|_| touches[1] && !touches[0]))
        .unwrap_or(' ');
    let mut added = Vec::new();
    for c in typed.chars() {
        beam = if c.is_whitespace() || c == '|' {
            ' '
        } else {
            beam
        };
        let column = removed.start + added.len();
        let width = Ruler::default().after(c.encode_utf8(&mut [0; 4]), column) - column;
        added.extend(std::iter::repeat_n(
            if c == '|' && has_bars { c } else { beam },
            width,
        ));
    }
    cells.splice(removed.start..removed.end.min(end), added);
}

/// Only the spaces before the next mark change.
fn move_marks(cells: &mut Vec<char>, start: usize, removed: usize, added: usize) {
    let is_space = |column: usize| cells[column] == ' ';
    let Some(next) =
        (start.max(1)..cells.len()).find(|&column| !is_space(column) && is_space(column - 1))
    else {
        return;
    };
    let spare = (1..next)
        .rev()
        .take_while(|&column| is_space(column - 1))
        .count();
    cells.splice(
        next - removed.min(spare + added).saturating_sub(added)..next,
        std::iter::repeat_n(' ', added.saturating_sub(removed)),
    );
}
