//! How streams and their numbers are kept small.

use pdf_writer::Settings;

use crate::page::geometry::Point;

pub(super) const COMPACT: Settings = Settings { pretty: false };

pub(super) fn deflate(bytes: &[u8]) -> Vec<u8> {
    miniz_oxide::deflate::compress_to_vec_zlib(bytes, 5)
}

/// A block is drawn in whole hundredths of a staff space, which no eye can tell from exact and which compress well.
pub const UNITS_PER_SPACE: f32 = 100.0;

/// In a PDF, y grows upwards.
pub fn in_units(point: Point) -> Point {
    Point::new(
        (point.x * UNITS_PER_SPACE).round(),
        (-point.y * UNITS_PER_SPACE).round(),
    )
}
