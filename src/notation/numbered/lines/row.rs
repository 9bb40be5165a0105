//! One voice's line of tones, with the lines that belong to it.

use std::ops::Range;

use super::line::{Line, is_dashes};
use super::page::Page;
use super::ruler::Ruler;
use super::tone;
use crate::notation::numbered::tokens::{Kind, Token, landmark, stray};
use crate::score::{Dialect, Landmark};
use crate::source::{Diagnostics, Span};

pub struct Row<'a> {
    pub voice: usize,
    pub line: &'a Line<'a>,
    pub beams: Option<&'a Line<'a>>,
    pub chords: Option<&'a Line<'a>>,
    pub verses: Vec<&'a Line<'a>>,
    pub notes: Vec<Note<'a>>,
    /// Stretches of `notes`, none of them empty.
    pub bars: Vec<Range<usize>>,
    pub bar_lines: Vec<BarLine<'a>>,
    /// Each with how many bars come before it.
    pub endings: Vec<(usize, Token<'a>)>,
    /// Each with how many bars come before the bar line that it stands at or leads to.
    pub landmarks: Vec<(usize, Landmark, Span)>,
    /// The columns of each token but the bar lines.
    filled: Vec<Range<usize>>,
}

/// A tone, a rest or a hold.
#[derive(Clone, Copy)]
pub struct Note<'a> {
    /// With all the signs that touch it.
    pub token: Token<'a>,
    /// Where it starts.
    pub column: usize,
    pub starts_group: bool,
    /// A space where it has none.
    pub beam: char,
    /// Those that lengthen it.
    pub dots: u8,
    pub slurs_opened: u8,
    pub slurs_closed: u8,
}

#[derive(Clone, Copy)]
pub struct BarLine<'a> {
    pub token: Token<'a>,
    pub column: usize,
    pub bars_before: usize,
}

impl Note<'_> {
    /// Where its beam stands.
    pub fn digit_column(&self) -> usize {
        self.column
            + usize::from(
                self.token.kind == Kind::Tone && !self.token.text.starts_with(tone::is_digit),
            )
    }

    pub fn end_column(&self) -> usize {
        Ruler::default().after(self.token.text, self.column)
    }
}

impl<'a> Row<'a> {
    pub fn new(
        page: &'a Page,
        line: &'a Line<'a>,
        ruler: Ruler,
        diagnostics: &mut Diagnostics,
    ) -> Self {
        let mut reader = Reader {
            page,
            row: Self {
                voice: 0,
                line,
                beams: None,
                chords: None,
                verses: Vec::new(),
                notes: Vec::new(),
                bars: Vec::new(),
                bar_lines: Vec::new(),
                endings: Vec::new(),
                landmarks: Vec::new(),
                filled: Vec::new(),
            },
            in_group: false,
            slurs_opened: 0,
            diagnostics,
        };
        let mut end = 0;
        for (token, column) in line
            .tokens
            .iter()
            .zip(ruler.columns(page.text, &line.tokens))
        {
            reader.in_group &= std::mem::replace(&mut end, token.span.end()) == token.span.start();
            reader.token(token, column);
            if token.kind != Kind::Bar {
                reader
                    .row
                    .filled
                    .push(column..ruler.after(token.text, column));
            }
        }
        reader.close_bar();
        reader.row
    }

    /// An index into `bar_lines`; a tie goes to the left.
    pub fn nearest_bar_line(&self, column: usize) -> Option<usize> {
        let right = self.bar_lines.partition_point(|line| line.column < column);
        (right.saturating_sub(1)..self.bar_lines.len())
            .take(2)
            .min_by_key(|&index| self.bar_lines[index].column.abs_diff(column))
    }

    /// The note that a chord symbol in this column belongs to.
    pub fn note_under(&self, column: usize) -> Option<usize> {
        let next = self
            .notes
            .partition_point(|note| note.end_column() <= column);
        Some(next.min(self.notes.len().checked_sub(1)?))
    }

    /// Whether there is nothing in this column that a beam could stand over.
    pub fn is_gap(&self, column: usize) -> bool {
        let next = self.filled.partition_point(|token| token.end <= column);
        self.filled
            .get(next)
            .is_none_or(|token| token.start > column)
    }

    pub fn starts_in_a_bar(&self) -> bool {
        self.bar_lines
            .first()
            .is_none_or(|line| line.bars_before > 0)
    }

    pub fn ends_in_a_bar(&self) -> bool {
        self.bar_lines
            .last()
            .is_none_or(|line| line.bars_before < self.bars.len())
    }

    pub fn span(&self) -> Span {
        let spans = self.notes.iter().map(|note| note.token.span);
        spans.reduce(Span::to).unwrap_or(self.line.span())
    }
}

struct Reader<'a, 'd> {
    page: &'a Page<'a>,
    row: Row<'a>,
    /// No space has come since the last note.
    in_group: bool,
    slurs_opened: u8,
    diagnostics: &'d mut Diagnostics,
}

impl<'a> Reader<'a, '_> {
    fn token(&mut self, token: &Token<'a>, column: usize) {
        match token.kind {
            Kind::Tone | Kind::Rest | Kind::Hold => self.note(*token, column),
            Kind::Dot => self.dot(token, column),
            Kind::Suffix if self.join(token) => {}
            Kind::Beams if is_dashes(token) => {
                for (index, (at, dash)) in token.text.char_indices().enumerate() {
                    let text = &token.text[at..at + dash.len_utf8()];
                    self.in_group = false;
                    self.note(
                        Token {
                            kind: Kind::Hold,
                            text,
                            span: token.span_of(text),
                        },
                        column + index,
                    );
                    self.in_group = false;
                }
            }
            Kind::Bar => {
                self.close_bar();
                let bars_before = self.row.bars.len();
                self.row.bar_lines.push(BarLine {
                    token: *token,
                    column,
                    bars_before,
                });
            }
            Kind::Ending => {
                self.close_bar();
                self.row.endings.push((self.row.bars.len(), *token));
            }
            Kind::SlurOpen => self.slurs_opened = self.slurs_opened.saturating_add(1),
            Kind::SlurClose if !self.row.notes.is_empty() => {
                let last = self.row.notes.len() - 1;
                self.row.notes[last].slurs_closed =
                    self.row.notes[last].slurs_closed.saturating_add(1);
            }
            _ => match landmark(token) {
                Some(landmark) => {
                    let open = usize::from(self.row.notes.len() > self.bar_start());
                    let at = self.row.bars.len() + open;
                    self.row.landmarks.push((at, landmark, token.span));
                }
                None => stray(token, self.diagnostics),
            },
        }
    }

    fn bar_start(&self) -> usize {
        self.row.bars.last().map_or(0, |bar| bar.end)
    }

    fn close_bar(&mut self) {
        let bar = self.bar_start()..self.row.notes.len();
        self.row
            .bars
            .extend(Some(bar).filter(|bar| !bar.is_empty()));
        self.in_group = false;
    }

    fn note(&mut self, token: Token<'a>, column: usize) {
        self.row.notes.push(Note {
            token,
            column,
            starts_group: !std::mem::replace(&mut self.in_group, true),
            beam: ' ',
            dots: 0,
            slurs_opened: std::mem::take(&mut self.slurs_opened),
            slurs_closed: 0,
        });
    }

    /// Makes the token a part of the note that it touches, if there is one.
    fn join(&mut self, token: &Token) -> bool {
        let last = self.row.notes.last_mut();
        let Some(note) = last.filter(|note| note.token.span.end() == token.span.start()) else {
            return false;
        };
        note.token.span = note.token.span.to(token.span);
        note.token.text = &self.page.text[note.token.span.range()];
        true
    }

    fn dot(&mut self, token: &Token<'a>, column: usize) {
        let (habits, count) = (&self.page.habits, self.row.notes.len());
        let last = self
            .row
            .notes
            .last()
            .filter(|_| self.in_group)
            .map(|note| note.token);
        let follows_tone = last.is_some_and(|it| {
            it.kind == Kind::Tone && it.span.end() == token.span.start() && !tone::is_high(it.text)
        });
        if habits.dialect == Dialect::Jianpu && count > self.bar_start() {
            self.row.notes[count - 1].dots = self.row.notes[count - 1].dots.saturating_add(1);
            self.join(token);
        } else if !follows_tone {
            self.note(
                Token {
                    kind: Kind::Hold,
                    ..*token
                },
                column,
            );
        } else if habits.dot_is_low() {
            self.join(token);
        } else {
            let message = "This dot is skipped; an octave down is written with a comma";
            (self.diagnostics.warning("stray", token.span, message)).fix(
                "Replace it with a comma",
                token.span,
                ",",
            );
        }
    }
}
