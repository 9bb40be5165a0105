//! What a notation must bring.

use super::completion::Completions;
use super::reading::{Preamble, Reading};
use super::rewrite;
use super::syntax::{Grammar, Highlight};
use crate::source::{Diagnostics, Span};

/// All that sets one notation apart from the others.
pub(super) struct Definition {
    pub(super) name: &'static str,
    pub(super) label: &'static str,
    /// The usual one first.
    pub(super) extensions: &'static [&'static str],
    pub(super) comment: &'static str,
    pub(super) template: &'static str,
    pub(super) grammar: &'static Grammar,
    /// Where a token's colour depends on the rest of its line: colours to lay over the grammar's.
    pub(super) colours: Option<Colours>,
    /// How strongly one line speaks for this notation.
    pub(super) evidence: fn(&str) -> usize,
    /// `None` where a file is always one tune.
    pub(super) book: Option<BookRules>,
    pub(super) read: fn(&Preamble, &str, &mut Diagnostics) -> Reading,
    pub(super) completions: fn(&str) -> Completions,
    pub(super) rewrite: rewrite::Rules,
}

pub(super) type Colours = fn(&str) -> Vec<(Span, Highlight)>;

pub(super) struct BookRules {
    pub(super) starts_tune: fn(&str) -> bool,
    pub(super) is_preamble: fn(&str) -> bool,
    /// Returns the lines that bear on the tunes.
    pub(super) read_preamble: fn(&str, &mut Diagnostics) -> String,
}
