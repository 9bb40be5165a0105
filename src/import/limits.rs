//! How much an importer reads.

/// Notes and rests in all; bars in all voices together have the same limit. The ABC writer has room for both.
pub(super) const MOST_NOTES: usize = 80_000;

/// In one voice.
pub(super) const MOST_BARS: usize = 10_000;

/// Enough of a file to tell what it is.
pub(super) const SAMPLE_BYTES: usize = 4 << 10;
