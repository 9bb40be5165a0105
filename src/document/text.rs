//! A rope addressed in bytes, as spans are.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;

use ropey::Rope;

use crate::source::is_line_end;

/// The text of a file, line ends and all. Cloning is cheap, so a copy can go to another thread.
///
/// Every position is clamped to the text and rounded down to a character, so a span from an
/// older version of the text is harmless.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Text(Rope);

impl Text {
    pub fn new(text: &str) -> Self {
        Self(Rope::from_str(text))
    }

    pub fn len(&self) -> usize {
        self.0.len_bytes()
    }

    pub fn slice(&self, range: Range<usize>) -> Cow<'_, str> {
        self.0.slice(self.char_range(range)).into()
    }

    /// The nearest place at or before `at` where a cursor can stand.
    pub fn snap(&self, at: usize) -> usize {
        let at = self.0.char_to_byte(self.char_index(at));
        let splits_line_end =
            at > 0 && self.0.byte(at - 1) == b'\r' && self.0.get_byte(at) == Some(b'\n');
        at - usize::from(splits_line_end)
    }

    pub fn line_count(&self) -> usize {
        self.0.len_lines()
    }

    /// The line that holds `at`, from 0.
    pub fn line_of(&self, at: usize) -> usize {
        self.0.byte_to_line(at.min(self.len()))
    }

    /// Where `line` starts, or the end of the text if there is no such line.
    pub fn line_start(&self, line: usize) -> usize {
        self.0.line_to_byte(line.min(self.line_count()))
    }

    /// The bytes of `line`, without its line end.
    pub fn line_range(&self, line: usize) -> Range<usize> {
        let start = self.line_start(line);
        if line >= self.line_count() - 1 {
            return start..self.len();
        }
        start..self.snap(self.line_start(line + 1) - 1)
    }

    /// The bytes of the line that holds `at`, without its line end.
    pub fn line_around(&self, at: usize) -> Range<usize> {
        self.line_range(self.line_of(at))
    }

    /// How many characters stand before `at` on its line.
    pub fn column_of(&self, at: usize) -> usize {
        self.char_index(at) - self.0.line_to_char(self.line_of(at))
    }

    /// The place `column` characters into `line`, or the line's end.
    pub fn at_column(&self, line: usize, column: usize) -> usize {
        let range = self.line_range(line);
        let index = self.char_index(range.start).saturating_add(column);
        self.0.char_to_byte(index.min(self.char_index(range.end)))
    }

    /// The start of each line from `first` on, and at most `limit` of its characters, without the line end.
    pub fn line_heads(
        &self,
        first: usize,
        limit: usize,
    ) -> impl Iterator<Item = (usize, Cow<'_, str>)> {
        self.0
            .lines_at(first)
            .scan(self.line_start(first), move |next, line| {
                let start = *next;
                *next += line.len_bytes();
                let head = match line.get_slice(..limit).unwrap_or(line).into() {
                    Cow::Borrowed(head) => head.trim_end_matches(is_line_end).into(),
                    Cow::Owned(head) => head.trim_end_matches(is_line_end).to_owned().into(),
                };
                Some((start, head))
            })
    }

    pub fn chars_after(&self, at: usize) -> impl Iterator<Item = char> {
        self.0.chars_at(self.char_index(at))
    }

    /// The characters before `at`, nearest first.
    pub fn chars_before(&self, at: usize) -> impl Iterator<Item = char> {
        self.0.chars_at(self.char_index(at)).reversed()
    }

    /// The line end that new lines near `at` get: that of its own line, else of the line above.
    pub fn line_end_near(&self, at: usize) -> Option<&'static str> {
        let line = self.line_of(at).min(self.line_count().checked_sub(2)?);
        let end = self.slice(self.line_range(line).end..self.line_start(line + 1));
        ["\r\n", "\r", "\n"].into_iter().find(|known| *known == end)
    }

    pub(super) fn replace(&mut self, range: Range<usize>, with: &str) {
        let range = self.char_range(range);
        self.0.remove(range.clone());
        self.0.insert(range.start, with);
    }

    /// `range`, clamped to the text and rounded to characters.
    pub(super) fn clamp(&self, range: Range<usize>) -> Range<usize> {
        let chars = self.char_range(range);
        self.0.char_to_byte(chars.start)..self.0.char_to_byte(chars.end)
    }

    fn char_index(&self, at: usize) -> usize {
        self.0.byte_to_char(at.min(self.len()))
    }

    fn char_range(&self, range: Range<usize>) -> Range<usize> {
        self.char_index(range.start)..self.char_index(range.end.max(range.start))
    }
}

impl fmt::Display for Text {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

/// `text` with every line end, of whatever kind, turned into `line_end`.
pub fn with_line_ends(text: &str, line_end: &str) -> String {
    text.replace("\r\n", "\n").replace(['\r', '\n'], line_end)
}
