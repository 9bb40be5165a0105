//! The lengths that one note head can show.

use crate::score::{Event, Frac};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NoteValue {
    /// Of a quarter note: from -3 for a breve to 6 for a 256th.
    pub halvings: i8,
    pub dots: u8,
}

impl NoteValue {
    /// From the longest to the shortest.
    pub fn all() -> impl Iterator<Item = Self> {
        (-3..=6).flat_map(|halvings| [2, 1, 0].map(|dots| Self { halvings, dots }))
    }

    pub fn of(length: Frac) -> Option<Self> {
        Self::all().find(|value| value.length() == length)
    }

    /// As it is printed, inside its tuplet.
    pub fn of_event(event: &Event) -> Option<Self> {
        Self::of(event.tuplet.map_or(event.length, |tuplet| {
            event.length * Frac::new(tuplet.notes.into(), tuplet.time.into())
        }))
    }

    pub fn length(self) -> Frac {
        Frac::new(
            8 * ((2 << self.dots) - 1),
            1 << (self.halvings + 3 + self.dots as i8),
        )
    }

    pub fn flags(self) -> u8 {
        self.halvings.max(0).unsigned_abs()
    }
}
