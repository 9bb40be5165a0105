//! What can be wrong on a page.

use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    Missing,
    Extra,
    Pitch,
    Value,
    Order,
    Margin,
    Overprint,
    /// A tie or slur runs through a symbol or word.
    Crossing,
}

#[derive(Debug)]
pub(super) struct Fault {
    pub(super) kind: Kind,
    pub(super) span: Span,
    pub(super) what: String,
}
