//! What the keys do to a document.

use std::ops::{Range, RangeInclusive};

use super::change::Edit;
use super::history::Cause;
use super::motion::{Motion, indentation};
use super::selection::Selection;
use super::text::with_line_ends;
use super::{Document, Problem};
use crate::source::{Severity, Span};

const INDENT: &str = "    ";

impl Document {
    /// Moves the cursor to `at`; `extend` drags the selection along.
    pub fn move_to(&mut self, at: usize, extend: bool) {
        let anchor = if extend { self.selection.anchor } else { at };
        self.select(Selection { anchor, head: at });
    }

    pub fn move_by(&mut self, motion: Motion, extend: bool) {
        let selected = self.selection.range();
        let collapses = !extend && !selected.is_empty();
        let target = match motion {
            Motion::Left if collapses => selected.start,
            Motion::Right if collapses => selected.end,
            _ => motion.target(&self.text, self.selection.head),
        };
        self.move_to(target, extend);
    }

    pub fn select_all(&mut self) {
        self.select(0..self.text.len());
    }

    /// Selects the first problem that starts after the selection does, going round at the end.
    pub fn select_next_problem(&mut self) {
        let from = self.selection.range().start;
        let is_later = |problem: &Problem| problem.range().start > from;
        // A tune is not left while it has more than hints.
        let stays = self
            .problems_here()
            .any(|it| it.diagnostic.severity < Severity::Hint);
        let next = match stays {
            true => self
                .problems_here()
                .find(is_later)
                .or(self.problems_here().next()),
            false => self
                .problems_from_here()
                .find(is_later)
                .or(self.problems().next()),
        };
        let next = next.map(Problem::range);
        if let Some(range) = next {
            self.select(range);
        }
    }

    pub fn problems_at_cursor(&self) -> impl Iterator<Item = Problem<'_>> {
        let at = self.cursor();
        self.problems_near(at..at)
            .filter(move |problem| Span::from(problem.range()).touches(at))
    }

    pub fn fix_at_cursor(&self) -> Option<(String, Edit)> {
        self.problems_at_cursor().find_map(Problem::fix)
    }

    /// Types over the selection. Undo takes typing back a word at a time.
    pub fn type_text(&mut self, typed: &str) {
        let before = self.text.chars_before(self.selection.range().start).next();
        let starts_word =
            before.is_none_or(char::is_whitespace) && !typed.starts_with(char::is_whitespace);
        let cause = if starts_word {
            Cause::NewWord
        } else {
            Cause::Typing
        };
        self.put(self.selection.range(), typed, cause);
    }

    /// Puts `text` in the place of `range` and the cursor after it, as an undo step of its own.
    pub fn replace(&mut self, range: Range<usize>, text: &str) {
        self.put(range, text, Cause::Command);
    }

    /// Erases the selection, or else what `motion` passes over.
    pub fn erase(&mut self, motion: Motion) {
        if !self.selection.is_empty() {
            return self.replace(self.selection.range(), "");
        }
        let anchor = self.selection.head;
        let head = motion.target(&self.text, anchor);
        self.put(Selection { anchor, head }.range(), "", Cause::Erasing);
    }

    /// Starts a new line that is indented like this one.
    pub fn break_line(&mut self) {
        let selected = self.selection.range();
        let indent = indentation(&self.text, self.text.line_of(selected.start));
        let indent = self
            .text
            .slice(indent.start..indent.end.min(selected.start));
        self.put(selected, &format!("\n{indent}"), Cause::Typing);
    }

    /// Indents the selected lines, or with no selection types spaces up to the next tab stop.
    pub fn indent(&mut self) {
        if self.selection.is_empty() {
            let column = self.text.column_of(self.selection.head);
            return self.type_text(&INDENT[column % INDENT.len()..]);
        }
        let edits = self
            .written_lines()
            .map(|indent| Edit::insert(indent.start, INDENT));
        self.apply(edits.collect::<Vec<_>>());
    }

    pub fn outdent(&mut self) {
        let edits = self.selected_lines().map(|line| {
            let start = self.text.line_start(line);
            let head = self.text.slice(start..start + INDENT.len());
            let spaces = head.len() - head.trim_start_matches(' ').len();
            Edit::delete(start..start + spaces.max(usize::from(head.starts_with('\t'))))
        });
        self.apply(edits.collect::<Vec<_>>());
    }

    /// Turns the selected lines into comments, or back if they all are.
    pub fn toggle_comment(&mut self) {
        let mark = self.notation().comment_prefix();
        let spaced = format!("{mark} ");
        let starts: Vec<usize> = self.written_lines().map(|indent| indent.end).collect();
        let uncomment = |&at: &usize| {
            let head = self.text.slice(at..at + 2 * spaced.len());
            // A doubled mark is an instruction, such as ABC's `%%MIDI`.
            let rest = head
                .strip_prefix(mark)
                .filter(|rest| !rest.starts_with(mark))?;
            Some(Edit::delete(
                at..at + mark.len() + usize::from(rest.starts_with(' ')),
            ))
        };
        let edits: Option<Vec<Edit>> = starts.iter().map(uncomment).collect();
        self.apply(
            edits.unwrap_or_else(|| starts.iter().map(|&at| Edit::insert(at, &spaced)).collect()),
        );
    }

    /// The selected lines. A selection that ends at the start of a line leaves that line out.
    fn selected_lines(&self) -> RangeInclusive<usize> {
        let Range { start, end } = self.selection.range();
        self.text.line_of(start)..=self.text.line_of(end.saturating_sub(1).max(start))
    }

    /// The indentation of each selected line that is not blank.
    fn written_lines(&self) -> impl Iterator<Item = Range<usize>> {
        self.selected_lines().filter_map(|line| {
            let indent = indentation(&self.text, line);
            (indent.end < self.text.line_range(line).end).then_some(indent)
        })
    }

    fn put(&mut self, range: Range<usize>, text: &str, cause: Cause) {
        let range = self.text.clamp(range);
        let text = with_line_ends(text, self.line_end_near(range.start));
        let mut edits = self.edits_above(range.clone(), &text);
        let grown = |edit: &Edit| edit.text.len() as isize - edit.range.len() as isize;
        let after = (range.start + text.len()).saturating_add_signed(edits.iter().map(grown).sum());
        edits.push(Edit::replace(range, text));
        self.commit(edits, cause, Some(Selection::cursor(after)));
    }

    /// Keeps what stands over a line, such as its beams, in step with an edit within it.
    fn edits_above(&self, range: Range<usize>, typed: &str) -> Vec<Edit> {
        const LINES: usize = 2;
        const LONGEST: usize = 4096;
        let number = self.text.line_of(range.start);
        let line = self.text.line_range(number);
        let above: Vec<_> = (0..number)
            .rev()
            .take(LINES)
            .map(|it| self.text.line_range(it))
            .collect();
        if range.end > line.end || above.iter().chain([&line]).any(|it| it.len() > LONGEST) {
            return Vec::new();
        }
        let old: Vec<_> = above.iter().map(|it| self.text.slice(it.clone())).collect();
        let old: Vec<&str> = old.iter().map(AsRef::as_ref).collect();
        let within = range.start - line.start..range.end - line.start;
        let new = self
            .notation()
            .lines_kept_in_step(&old, &self.text.slice(line), within, typed);
        let changed = above.into_iter().zip(old).zip(new).rev();
        let changed = changed.filter(|((_, old), new)| old != new);
        changed
            .map(|((range, _), new)| Edit::replace(range, new))
            .collect()
    }
}
