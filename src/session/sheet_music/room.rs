//! How large the music is set in the room that it has.

use crate::layout::Style;

/// Around the music, in staff spaces.
pub const MARGIN: f32 = 2.5;
/// In staff spaces. A longer line is hard to read.
const WIDEST: f32 = 130.0;
/// Beside the text a line is this many staff spaces long, as long as that keeps a space within `PANE_SPACES` points.
const PANE_WIDTH: f32 = 92.0;
const PANE_SPACES: (f32, f32) = (5.0, 9.0);
/// A page is at least this many staff spaces wide and high, unless the music fits whole at another size.
const PAGE: (f32, f32) = (100.0, 65.0);
const OTHER_SIZES: [f32; 7] = [1.4, 1.25, 1.1, 1.0, 0.9, 0.8, 0.7];

/// Sizes are in points.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Room {
    pub width: f32,
    /// `None` where the music scrolls, and is not turned.
    pub page_height: Option<f32>,
    pub pixels_per_point: f32,
    pub zoom: f32,
}

impl Room {
    /// Points to a staff space, before zooming.
    pub(super) fn usual_space(self) -> f32 {
        match self.page_height {
            Some(height) => (self.width / PAGE.0).min(height / PAGE.1),
            None => (self.width / PANE_WIDTH).clamp(PANE_SPACES.0, PANE_SPACES.1),
        }
    }

    /// Those worth trying for music that needs no turning, best first.
    pub(super) fn other_spaces(self) -> impl Iterator<Item = f32> {
        let factors = self.page_height.into_iter().flat_map(|_| OTHER_SIZES);
        factors.map(move |factor| self.whole(self.usual_space() * factor))
    }

    /// A space of whole pixels keeps the staff lines sharp and evenly apart.
    pub(super) fn whole(self, space: f32) -> f32 {
        (space * self.pixels_per_point).round().max(2.0) / self.pixels_per_point
    }

    pub(super) fn style(self, space: f32) -> Style {
        let width = (self.width / space - 2.0 * MARGIN)
            .floor()
            .clamp(1.0, WIDEST);
        Style {
            height: self.page_height.unwrap_or(f32::INFINITY) / space - 2.0 * MARGIN,
            ..Style::endless(width)
        }
    }
}
