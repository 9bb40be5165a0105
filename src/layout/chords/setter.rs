//! The state of setting a chord sheet, and the gaps that its parts share.

use crate::layout::canvas::Ink;
use crate::layout::flow::{Flow, Slab};
use crate::page::{Block, TextStyle};
use crate::score::Key;
use crate::written::Chords;

pub(super) const PASSAGE_GAP: f32 = 2.6;

/// Letters may lean out of their advance.
pub(super) const INSET: f32 = 0.5;

/// Sets the passages one under the other.
pub(super) struct Setter<'a> {
    pub(super) flow: &'a mut Flow,
    pub(super) chords: &'a Chords,
    /// What Nashville numbers count from.
    pub(super) key: Key,
    /// Over the next line.
    pub(super) gap: f32,
    /// These two are the passage's.
    pub(super) left: f32,
    pub(super) words: TextStyle,
}

pub(super) fn push(flow: &mut Flow, ink: Ink, body: (f32, f32), gap: f32) -> &mut Slab {
    let mut block = Block::default();
    ink.pour(&mut block, 0.0);
    flow.push(block, body, gap)
}
