//! Writing numbered notation at another pitch, with its columns kept in line.

use super::form;
use super::lines::beams::{line_over, line_span};
use super::lines::line::{Line, Role};
use super::lines::page::Page;
use super::lines::row::{Note, Row};
use super::lines::settings::Settings;
use super::lines::system::{self, System};
use super::lines::tone;
use super::tokens::{Kind, Token};
use crate::notation::rewrite::{Move, Replacement, apply};
use crate::score::{ChordSymbol, Key};
use crate::source::{Diagnostics, Span};

pub fn respell(request: &Move) -> Vec<Replacement> {
    let text = request.text;
    let page = Page::read(text, &mut Diagnostics::default());
    let lines = |role| page.lines.iter().filter(move |line| line.role == role);
    let changes = lines(Role::Settings)
        .filter_map(|line| Settings::read(&text[line.span().range()], line.span().start()).key);
    let stated = page.key.into_iter().chain(changes);
    let stated = stated.map(|key| {
        (
            key.span,
            key.moved(request.interval(Key::major(key.tonic()))),
        )
    });
    let marks = lines(Role::Marks)
        .flat_map(|line| &line.tokens)
        .filter(|token| token.kind == Kind::Key);
    let marked = marks.filter_map(form::key_of).map(|(span, tonic)| {
        (
            span,
            tonic
                .transposed(request.interval(Key::major(tonic)))
                .to_string(),
        )
    });
    let mut replacements: Vec<_> = stated
        .chain(marked)
        .filter(|(span, _)| request.covers(*span))
        .collect();
    replacements.sort_unstable();
    let tones = request.tones_with_keys(&replacements);
    for &(tone, old, new) in &tones {
        let pitch = match request.covers(tone.span) {
            true => request.moved(tone.pitch, old, new),
            false if old != new => new.spell(tone.pitch.midi()),
            false => continue,
        };
        let written = &text[tone.span.range()];
        if tone::pitch(written, new.tonic, &page.habits) != Some(pitch) {
            replacements.push((
                tone.span,
                tone::respelled(written, pitch, new, &page.habits),
            ));
        }
    }
    let chords = lines(Role::Chords).flat_map(|line| line.words(text));
    replacements.extend(chords.filter(|(span, _)| request.covers(*span)).filter_map(
        |(span, word)| {
            let under = tones.get(tones.partition_point(|(tone, ..)| tone.span < span));
            let interval = request.interval(under.map(|&(_, key, _)| key).unwrap_or_default());
            Some((
                span,
                ChordSymbol::read_sound(word)?
                    .transposed(interval)
                    .to_string(),
            ))
        },
    ));
    replacements
}

/// Rewrites the lines of each system in which something changes its width.
pub fn realign(text: &str, replacements: Vec<Replacement>) -> Vec<Replacement> {
    let unheeded = &mut Diagnostics::default();
    let page = Page::read(text, unheeded);
    let (systems, _) = system::of(&page, unheeded);
    let setter = Setter {
        text,
        replacements: &replacements,
    };
    let mut lines: Vec<_> = systems
        .iter()
        .filter(|system| setter.shifts(system))
        .flat_map(|system| setter.set(system))
        .collect();
    lines.sort_unstable();
    let is_rewritten = |span: Span| {
        let next = lines.partition_point(|(line, _)| line.end() < span.end());
        lines
            .get(next)
            .is_some_and(|(line, _)| line.start() <= span.start())
    };
    let mut all: Vec<_> = replacements
        .iter()
        .filter(|(span, _)| !is_rewritten(*span))
        .cloned()
        .collect();
    all.extend(lines);
    all.sort_unstable();
    all
}

struct Setter<'a> {
    text: &'a str,
    /// In the order of the text.
    replacements: &'a [Replacement],
}

/// A line of tones as it is being written anew.
#[derive(Default)]
struct SetRow {
    line: String,
    width: usize,
    /// How much of the old text it has taken in, and up to which column.
    copied: (usize, usize),
    /// The column and the text of each note so far.
    notes: Vec<(usize, String)>,
    bar_lines: Vec<usize>,
}

impl Setter<'_> {
    fn within(&self, span: Span) -> &[Replacement] {
        let before = |at| {
            self.replacements
                .partition_point(|(span, _)| span.start() < at)
        };
        &self.replacements[before(span.start())..before(span.end())]
    }

    fn new_text(&self, span: Span) -> String {
        let own = self.within(span).iter().map(|(at, new)| {
            (
                Span::new(
                    at.start() - span.start(),
                    at.end().min(span.end()) - span.start(),
                ),
                new.clone(),
            )
        });
        apply(&self.text[span.range()], &own.collect::<Vec<_>>())
    }

    fn shifts(&self, system: &System) -> bool {
        let rows = system
            .rows
            .iter()
            .flat_map(|row| row.chords.into_iter().chain([row.line]));
        let shape = |text: &str| {
            (
                system.ruler.after(text, 0),
                text.starts_with(tone::is_digit),
            )
        };
        let mut changes = rows
            .chain(system.marks.iter().copied())
            .flat_map(|line| self.within(line.span()));
        changes.any(|(span, new)| shape(new) != shape(&self.text[span.range()]))
    }

    fn set(&self, system: &System) -> Vec<Replacement> {
        let rows = &system.rows;
        let start = |row: &Row| SetRow {
            copied: (line_span(self.text, row.line).start(), 0),
            ..SetRow::default()
        };
        let mut set: Vec<_> = rows.iter().map(start).collect();
        for index in 0..rows
            .iter()
            .map(|row| row.bar_lines.len())
            .max()
            .unwrap_or(0)
        {
            let having = || {
                rows.iter()
                    .enumerate()
                    .filter_map(|(row, it)| Some((row, it.bar_lines.get(index)?)))
            };
            having().for_each(|(row, bar_line)| {
                self.copy(
                    &mut set[row],
                    &rows[row],
                    system,
                    bar_line.token.span.start(),
                )
            });
            // Bar lines that stood in one column stay in one.
            let widths: Vec<_> = having()
                .map(|(row, bar_line)| (bar_line.column, set[row].width))
                .collect();
            for (row, bar_line) in having() {
                let level = widths
                    .iter()
                    .filter(|(column, _)| *column == bar_line.column);
                let (set, width) = (
                    &mut set[row],
                    level.map(|(_, width)| *width).max().unwrap_or(0),
                );
                set.line += &" ".repeat(width - set.width);
                set.width = width;
                set.bar_lines.push(width);
            }
        }
        rows.iter()
            .zip(&mut set)
            .for_each(|(row, set)| self.copy(set, row, system, row.line.span().end()));
        let mut lines = Vec::new();
        for (row, set) in rows.iter().zip(&set) {
            lines.push((line_span(self.text, row.line), set.line.clone()));
            lines.extend(
                row.beams
                    .filter(|line| line.label.is_none())
                    .map(|line| (line_span(self.text, line), beams(row, line, set))),
            );
            lines.extend(row.chords.map(|line| {
                self.over(line, system, |column| {
                    Some(set.notes[row.note_under(column)?].0)
                })
            }));
        }
        let bar_line = |column| Some(set.first()?.bar_lines[rows[0].nearest_bar_line(column)?]);
        let marks = system.marks.iter().filter(|line| line.role == Role::Marks);
        lines.extend(marks.map(|line| self.over(line, system, bar_line)));
        lines
    }

    /// Writes the row up to `end` of the old text. Tabs become the spaces that they stood for.
    fn copy(&self, set: &mut SetRow, row: &Row, system: &System, end: usize) {
        loop {
            let note = row
                .notes
                .get(set.notes.len())
                .filter(|note| note.token.span.start() < end);
            let (from, mut column) = set.copied;
            for c in self.text[from..note.map_or(end, |note| note.token.span.start())].chars() {
                let width = system.ruler.after(c.encode_utf8(&mut [0; 4]), column) - column;
                match c {
                    '\t' => set.line += &" ".repeat(width),
                    _ => set.line.push(c),
                }
                (column, set.width) = (column + width, set.width + width);
            }
            let Some(note) = note else {
                return set.copied = (end, column);
            };
            let new = self.new_text(note.token.span);
            set.line += &new;
            set.copied = (note.token.span.end(), note.end_column());
            let start = set.width;
            set.width = system.ruler.after(&new, start);
            set.notes.push((start, new));
        }
    }

    /// Each word goes straight over what it belongs to, or as near as those before it allow.
    fn over(
        &self,
        line: &Line,
        system: &System,
        place: impl Fn(usize) -> Option<usize>,
    ) -> Replacement {
        let spans: Vec<_> = line.words(self.text).map(|(span, _)| span).collect();
        let (mut written, mut width) = (String::new(), 0);
        for (&span, column) in spans
            .iter()
            .zip(system.ruler.columns_of(self.text, spans.iter().copied()))
        {
            let gap = place(column)
                .unwrap_or(column)
                .saturating_sub(width)
                .max(usize::from(width > 0));
            let word = " ".repeat(gap) + &self.new_text(span);
            width = system.ruler.after(&word, width);
            written += &word;
        }
        (line_span(self.text, line), written)
    }
}

fn beams(row: &Row, line: &Line, set: &SetRow) -> String {
    let moved = row
        .notes
        .iter()
        .zip(&set.notes)
        .map(|(note, (column, text))| Note {
            token: Token { text, ..note.token },
            column: *column,
            ..*note
        });
    let bar_lines = set
        .bar_lines
        .iter()
        .copied()
        .filter(|_| line.has(Kind::Bar));
    line_over(&moved.collect::<Vec<_>>(), bar_lines)
}
