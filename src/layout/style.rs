//! The width and size of the music.

/// What a tune is laid out for.
#[derive(Clone, Debug, PartialEq)]
pub struct Style {
    pub width: f32,
    /// A taller system is set smaller, or cut between its staves.
    pub height: f32,
}

impl Style {
    /// For a strip that no page cuts.
    pub fn endless(width: f32) -> Self {
        Self {
            width,
            height: f32::INFINITY,
        }
    }
}
