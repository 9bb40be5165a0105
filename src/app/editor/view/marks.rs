//! What the editor is told to mark in the text.

use crate::source::Span;

/// Text to point out, as spans of the document's song.
#[derive(Clone, Copy, Default)]
pub struct Marks<'a> {
    pub sounding: &'a [Span],
    pub soft: &'a [Span],
    /// Scroll to keep a sounding note in view.
    pub follow: bool,
}
