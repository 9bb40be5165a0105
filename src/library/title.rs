//! Titles as lists show them.

use crate::source;

/// Longer titles are cut, so that a stray megabyte on one line costs nothing to draw.
const LONGEST_TITLE: usize = 200;

pub(super) fn tidy(text: &str) -> String {
    source::printable(&text.trim().chars().take(LONGEST_TITLE).collect::<String>())
}
