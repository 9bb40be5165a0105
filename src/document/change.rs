//! Changes to the text, as values that can be undone and that carry positions across.

use std::ops::Range;

use super::text::Text;

/// A wish to replace some bytes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub range: Range<usize>,
    pub text: String,
}

impl Edit {
    pub fn replace(range: Range<usize>, text: impl Into<String>) -> Self {
        Self {
            range,
            text: text.into(),
        }
    }

    pub fn insert(at: usize, text: impl Into<String>) -> Self {
        Self::replace(at..at, text)
    }

    pub fn delete(range: Range<usize>) -> Self {
        Self::replace(range, "")
    }

    /// The one edit that turns `old` into `new` and leaves their common start and end alone.
    pub fn between(old: &str, new: &str) -> Self {
        let start = common_bytes(old.chars(), new.chars());
        let end = common_bytes(old[start..].chars().rev(), new[start..].chars().rev());
        Self::replace(start..old.len() - end, &new[start..new.len() - end])
    }
}

fn common_bytes(a: impl Iterator<Item = char>, b: impl Iterator<Item = char>) -> usize {
    a.zip(b)
        .take_while(|(a, b)| a == b)
        .map(|(a, _)| a.len_utf8())
        .sum()
}

/// Which side of new text a position ends up on, when the text is put exactly there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Before,
    After,
}

/// Some text and where it stands.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Piece {
    at: usize,
    text: Box<str>,
}

impl Piece {
    fn end(&self) -> usize {
        self.at + self.text.len()
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Swap {
    old: Piece,
    new: Piece,
}

/// Edits that happen together, bound to the text that they were made for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Change {
    /// In order, never overlapping, and at least one.
    swaps: Vec<Swap>,
}

impl Change {
    /// Binds `edits`, all in the positions of `text`, or gives `None` if they change nothing.
    /// An edit that overlaps an earlier one is dropped.
    pub fn new(text: &Text, edits: impl IntoIterator<Item = Edit>) -> Option<Self> {
        let mut edits: Vec<Edit> = edits.into_iter().collect();
        edits.sort_by_key(|edit| (edit.range.start, edit.range.end));
        let mut swaps = Vec::with_capacity(edits.len());
        let (mut old_end, mut new_end) = (0, 0);
        for edit in edits {
            let range = text.clamp(edit.range);
            let removed = text.slice(range.clone());
            if range.start < old_end || removed == edit.text {
                continue;
            }
            let old = Piece {
                at: range.start,
                text: removed.into(),
            };
            let new = Piece {
                at: new_end + (range.start - old_end),
                text: edit.text.into(),
            };
            (old_end, new_end) = (old.end(), new.end());
            swaps.push(Swap { old, new });
        }
        (!swaps.is_empty()).then_some(Self { swaps })
    }

    pub fn inverted(&self) -> Self {
        let swaps = self.swaps.iter().cloned();
        Self {
            swaps: swaps
                .map(|Swap { old, new }| Swap { old: new, new: old })
                .collect(),
        }
    }

    pub(super) fn apply_to(&self, text: &mut Text) {
        for Swap { old, new } in self.swaps.iter().rev() {
            text.replace(old.at..old.end(), &new.text);
        }
    }

    /// The stretch of the old text from the first edit to the last.
    pub fn old_extent(&self) -> Range<usize> {
        self.swaps[0].old.at..self.swaps[self.swaps.len() - 1].old.end()
    }

    /// The stretch of the new text from the first edit to the last.
    pub fn new_extent(&self) -> Range<usize> {
        self.swaps[0].new.at..self.swaps[self.swaps.len() - 1].new.end()
    }

    /// Where the old position `at` is in the new text.
    pub fn map(&self, at: usize, side: Side) -> usize {
        let reached = self.swaps.partition_point(|swap| match side {
            Side::Before => swap.old.at < at,
            Side::After => swap.old.at < at || swap.old.end() == at,
        });
        let Some(Swap { old, new }) = self.swaps[..reached].last() else {
            return at;
        };
        match (at.checked_sub(old.end()), side) {
            (Some(beyond), _) => new.end() + beyond,
            (None, Side::Before) => new.at,
            (None, Side::After) => new.end(),
        }
    }

    /// Where the old `range` is in the new text. Text added at its edges stays outside it.
    pub fn map_range(&self, range: Range<usize>) -> Range<usize> {
        let start = self.map(range.start, Side::After);
        start..self.map(range.end, Side::Before).max(start)
    }
}
