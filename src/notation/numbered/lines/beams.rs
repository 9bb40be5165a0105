//! Which beam stands over which digit, also once the columns have slipped.

use super::line::Line;
use super::row::{Note, Row};
use super::ruler::Ruler;
use crate::notation::numbered::tokens::{Kind, stray};
use crate::notation::typography;
use crate::source::{Diagnostics, Span, line_start};

/// How well a line of beams stood over its tones.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fit {
    Exact,
    /// Once each long dash is the two or three hyphens that a word processor made it of.
    LongDashes,
    Slipped,
}

/// A line of beams, a character to a column.
struct Strip(Vec<char>);

impl Strip {
    /// `widths` are those of an en dash and an em dash.
    fn of(text: &str, line: &Line, ruler: Ruler, widths: [usize; 2]) -> Self {
        let (mut cells, mut added) = (Vec::new(), 0);
        for (token, column) in line.tokens.iter().zip(ruler.columns(text, &line.tokens)) {
            cells.resize(column + added, ' ');
            match token.kind {
                Kind::Bar => cells.push('|'),
                Kind::Beams => {
                    for beam in token.text.chars() {
                        let width = ['–', '—']
                            .iter()
                            .position(|&dash| dash == beam)
                            .map_or(1, |at| widths[at]);
                        cells.extend(std::iter::repeat_n(
                            if matches!(beam, '=' | '#') { beam } else { '-' },
                            width,
                        ));
                        added += width - 1;
                    }
                }
                _ => {}
            }
        }
        Self(cells)
    }

    fn at(&self, column: usize) -> char {
        self.0
            .get(column)
            .copied()
            .filter(|&cell| cell != '|')
            .unwrap_or(' ')
    }

    fn bar_lines(&self) -> Vec<usize> {
        (0..self.0.len())
            .filter(|&column| self.0[column] == '|')
            .collect()
    }

    /// Whether every beam is over one of the notes' groups.
    fn covers(&self, notes: &[Note]) -> bool {
        let beams = |cells: &[char]| {
            cells
                .iter()
                .filter(|cell| !matches!(cell, ' ' | '|'))
                .count()
        };
        let over = |group: &[Note]| {
            let end = group[group.len() - 1].end_column().min(self.0.len());
            beams(&self.0[group[0].column.min(end)..end])
        };
        groups(notes).map(over).sum::<usize>() == beams(&self.0)
    }

    fn fits(&self, row: &Row) -> bool {
        let own = self.bar_lines();
        let theirs = row.bar_lines.iter().map(|line| line.column);
        // Beams that end early need no more bar lines, and either line may lack its outer ones.
        let agree = own.iter().copied().eq(theirs.clone().take(own.len()))
            || theirs
                .clone()
                .all(|column| own.binary_search(&column).is_ok());
        let is_bare = self.0.iter().all(|cell| matches!(cell, ' ' | '|'));
        let is_over_gap = |column: usize| row.is_gap(column) && self.at(column) != ' ';
        is_bare || (agree && !(0..self.0.len()).any(is_over_gap))
    }
}

pub fn groups<'n, 'a>(notes: &'n [Note<'a>]) -> impl Iterator<Item = &'n [Note<'a>]> {
    notes.chunk_by(|_, next| !next.starts_group)
}

/// Gives each note of the row its beam.
pub fn attach(
    row: &mut Row,
    line: &Line,
    text: &str,
    ruler: Ruler,
    diagnostics: &mut Diagnostics,
) -> Fit {
    let odd = line
        .tokens
        .iter()
        .filter(|token| !matches!(token.kind, Kind::Bar | Kind::Beams));
    odd.for_each(|token| stray(token, diagnostics));
    let strip = Strip::of(text, line, ruler, [1, 1]);
    let widened = || {
        [[2, 2], [2, 3]]
            .map(|widths| Strip::of(text, line, ruler, widths))
            .into_iter()
            .find(|it| it.fits(row))
    };
    let (strip, fit) = if strip.fits(row) {
        typography::hint(text, line.span(), diagnostics);
        (strip, Fit::Exact)
    } else {
        widened().map_or((strip, Fit::Slipped), |strip| (strip, Fit::LongDashes))
    };
    for note in &mut row.notes {
        note.beam = strip.at(note.digit_column());
    }
    let own = strip.bar_lines();
    if fit == Fit::Slipped && own.len() == row.bar_lines.len() {
        for (pair, theirs) in own.windows(2).zip(row.bar_lines.windows(2)) {
            if let Some(bar) = row
                .bars
                .get(theirs[0].bars_before)
                .filter(|_| theirs[0].bars_before < theirs[1].bars_before)
            {
                match_bar(
                    &mut row.notes[bar.clone()],
                    &strip.0[pair[0]..pair[1]],
                    theirs[0].column,
                );
            }
        }
    }
    fit
}

/// `cells` start at their bar line, and that of the notes is in `column`.
fn match_bar(notes: &mut [Note], cells: &[char], column: usize) {
    let mut moved = notes.to_vec();
    moved.iter_mut().for_each(|note| note.column -= column);
    let strip = Strip(cells.into());
    let is_in_place = strip.covers(&moved);
    for (note, moved) in notes.iter_mut().zip(&moved) {
        note.beam = if is_in_place {
            strip.at(moved.digit_column())
        } else {
            ' '
        };
    }
    // Else each run of beams goes to the next group that is as wide.
    let mut groups = notes.chunk_by_mut(|_, next| !next.starts_group);
    for run in cells[1..]
        .split(|&cell| cell == ' ')
        .filter(|run| !is_in_place && !run.is_empty())
    {
        let Some(group) = groups.find(|group| {
            group.len() > 1
                && group[group.len() - 1].digit_column() - group[0].digit_column() < run.len()
        }) else {
            return;
        };
        let is_whole = group[group.len() - 1].digit_column() - group[0].column < run.len();
        let start = if is_whole {
            group[0].column
        } else {
            group[0].digit_column()
        };
        group
            .iter_mut()
            .for_each(|note| note.beam = run[note.digit_column() - start]);
    }
}

/// A line with each note's beam over it, and with bar lines in these columns.
pub fn line_over(notes: &[Note], bar_lines: impl Iterator<Item = usize>) -> String {
    let mut cells = Vec::new();
    let mut put = |column: usize, cell| {
        cells.resize(cells.len().max(column + 1), ' ');
        cells[column] = cell;
    };
    for note in notes {
        let start = if note.starts_group {
            note.digit_column()
        } else {
            note.column
        };
        (start..note.end_column()).for_each(|column| put(column, note.beam));
    }
    bar_lines.for_each(|column| put(column, '|'));
    String::from_iter(cells).trim_end().into()
}

/// From the start of a line to the end of its last token, so without its comment.
pub fn line_span(text: &str, line: &Line) -> Span {
    Span::new(line_start(text, line.span().start()), line.span().end())
}
