//! The lengths that one note head can show.

use crate::score::{Event, Frac};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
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
        let (num, den) = (
            u64::try_from(length.num()).ok()?,
            length.den().unsigned_abs(),
        );
        let dots = match num.checked_shr(num.trailing_zeros())? {
            1 => 0,
            3 => 1,
            7 => 2,
            15 => 3,
            _ => return None,
        };
        let halvings = den.ilog2() as i8 - num.ilog2() as i8;
        (den.is_power_of_two() && (-3..=6).contains(&halvings)).then_some(Self { halvings, dots })
    }

    /// The longest that is no longer than `length`, or else the shortest of all.
    pub fn within(length: Frac) -> Self {
        let fits = |value: &Self| value.dots < 2 && value.length() <= length;
        Self::of(length)
            .or_else(|| Self::all().find(fits))
            .unwrap_or(Self::plain(6))
    }

    pub const fn plain(halvings: i8) -> Self {
        Self { halvings, dots: 0 }
    }

    pub fn has_stem(self) -> bool {
        self.halvings > -2
    }

    /// As it is printed, inside its tuplet.
    pub fn of_event(event: &Event) -> Option<Self> {
        Self::of(event.as_printed(event.length))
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
