//! The limit on how much is written.

/// Notes, rests and bars in all: thousands of pages.
pub(super) const MOST_SIGNS: usize = 200_000;

/// How many more signs may be made.
pub struct Room(pub usize);

impl Default for Room {
    fn default() -> Self {
        Self(MOST_SIGNS)
    }
}

impl Room {
    /// Once this has failed, it always does.
    pub(super) fn take(&mut self, signs: usize) -> bool {
        self.0 = self.0.saturating_sub(signs);
        self.0 > 0
    }
}
