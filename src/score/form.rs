//! The order that a voice's measures are played in. Numbers are indices into those measures.

use std::ops::Range;

use super::frac::Frac;
use crate::source::Span;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Form {
    /// In any order. Two repeats are apart, or one holds the other.
    pub repeats: Vec<Repeat>,
    /// Of several in one place, the first that is still unspent is taken.
    pub jumps: Vec<Jump>,
    /// Stretches to play one after another; none means all, from the top.
    pub order: Vec<Range<usize>>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Repeat {
    /// Its endings included.
    pub measures: Range<usize>,
    /// How often it is played in all.
    pub passes: u32,
    pub endings: Vec<Ending>,
    /// Written with repeat signs, which every voice of a song should agree on, rather than as a count.
    pub signed: bool,
    pub span: Span,
}

/// Measures of a repeat that are played only on some passes.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Ending {
    pub measures: Range<usize>,
    /// From 1.
    pub passes: Vec<u32>,
}

/// Taken once, and only while every repeat around it is on its last pass.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Jump {
    pub from: usize,
    /// How far into that measure; `None` is its closing bar line.
    pub offset: Option<Frac>,
    /// Past the last measure is the end.
    pub to: usize,
    pub kind: JumpKind,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum JumpKind {
    /// Repeats met afterwards start from their first pass.
    Plain,
    /// Da capo or dal segno: repeats met afterwards are played once, with their last endings.
    Return,
    /// Waits for a `Return`.
    ToCoda,
    /// Waits for a `Return`.
    Fine,
}
