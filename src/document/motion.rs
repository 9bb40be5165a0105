//! Moving through the text by graphemes, words and lines.

use std::ops::Range;

use unicode_segmentation::UnicodeSegmentation;

use super::text::Text;

/// More bytes than any real grapheme has.
const GRAPHEME_REACH: usize = 256;
/// The most characters that one scan passes over, so that a huge line costs no more than a long one.
const RUN_REACH: usize = 4096;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Motion {
    Left,
    Right,
    WordLeft,
    WordRight,
    /// To the end of the indentation, and from there to the very start.
    LineStart,
    LineEnd,
    TextStart,
    TextEnd,
}

impl Motion {
    /// Where this motion leads from `at`.
    pub fn target(self, text: &Text, at: usize) -> usize {
        match self {
            Self::Left => {
                let before = text.slice(at.saturating_sub(GRAPHEME_REACH)..at);
                at - before.graphemes(true).next_back().map_or(0, str::len)
            }
            Self::Right => {
                let after = text.slice(at..at + GRAPHEME_REACH);
                at + after.graphemes(true).next().map_or(0, str::len)
            }
            Self::WordLeft => {
                (at - word_step(text.chars_before(at))).min(Self::Left.target(text, at))
            }
            Self::WordRight => {
                (at + word_step(text.chars_after(at))).max(Self::Right.target(text, at))
            }
            Self::LineStart => {
                let indent = indentation(text, text.line_of(at));
                if at == indent.end {
                    indent.start
                } else {
                    indent.end
                }
            }
            Self::LineEnd => text.line_around(at).end,
            Self::TextStart => 0,
            Self::TextEnd => text.len(),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Class {
    LineEnd,
    Space,
    Symbol,
    Word,
}

impl Class {
    fn of(character: char) -> Self {
        match character {
            '\r' | '\n' => Self::LineEnd,
            _ if character.is_whitespace() => Self::Space,
            _ if character.is_alphanumeric() => Self::Word,
            _ if unicode_normalization::char::is_combining_mark(character) => Self::Word,
            _ => Self::Symbol,
        }
    }
}

/// The bytes of the characters of `class` that `characters` begins with.
fn run(characters: impl Iterator<Item = char>, class: Class) -> usize {
    let alike = characters
        .take(RUN_REACH)
        .take_while(|&next| Class::of(next) == class);
    alike.map(char::len_utf8).sum()
}

/// The bytes of any spaces and then one word, or one run of symbols, within the line.
fn word_step(characters: impl Iterator<Item = char>) -> usize {
    let mut reached = Class::Space;
    let step = characters.take(RUN_REACH).take_while(|&next| {
        let class = Class::of(next);
        if reached == Class::Space {
            reached = class;
        }
        class == reached && class != Class::LineEnd
    });
    step.map(char::len_utf8).sum()
}

/// The word at `at`, or else the run of symbols or spaces there.
pub fn word_around(text: &Text, at: usize) -> Range<usize> {
    let neighbours = text
        .chars_after(at)
        .next()
        .into_iter()
        .chain(text.chars_before(at).next());
    match neighbours.map(Class::of).max() {
        None | Some(Class::LineEnd) => at..at,
        Some(class) => {
            at - run(text.chars_before(at), class)..at + run(text.chars_after(at), class)
        }
    }
}

/// The spaces and tabs that `line` begins with.
pub fn indentation(text: &Text, line: usize) -> Range<usize> {
    let start = text.line_start(line);
    start..start + run(text.chars_after(start), Class::Space)
}
