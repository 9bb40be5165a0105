//! The size and outline of each music symbol, read from the font when it is first used.

use std::sync::OnceLock;

use super::face::Font;
use super::smufl::Glyph;
use crate::page::geometry::{Path, Point, Rect};

/// SMuFL sets a font at four staff spaces to the em.
pub const SPACES_PER_EM: f32 = 4.0;

struct Drawing {
    id: u16,
    outline: Path,
    bounds: Rect,
    advance: f32,
}

impl Glyph {
    /// The box around its ink, in staff spaces from its origin. y grows downwards.
    pub fn bounds(self) -> Rect {
        self.drawing().bounds
    }

    pub fn width(self) -> f32 {
        self.bounds().width()
    }

    /// How far on the next symbol of a row begins, in staff spaces.
    pub fn advance(self) -> f32 {
        self.drawing().advance
    }

    /// A digit from the set of ten that begins with this glyph, such as `TimeSig0`.
    pub fn digit(self, digit: u32) -> Self {
        Self::ALL
            .get(self as usize + digit as usize % 10)
            .copied()
            .unwrap_or(self)
    }

    /// In staff spaces.
    pub fn outline(self) -> &'static Path {
        &self.drawing().outline
    }

    pub(in crate::page) fn id(self) -> u16 {
        self.drawing().id
    }

    fn drawing(self) -> &'static Drawing {
        static DRAWINGS: [OnceLock<Drawing>; Glyph::ALL.len()] = [const { OnceLock::new() }; _];
        DRAWINGS[self as usize].get_or_init(|| {
            let font = Font::music();
            let id = font.glyph_for(self.code_point()).unwrap_or_default();
            let outline = font
                .outline(id)
                .path
                .clone()
                .transformed(SPACES_PER_EM, Point::ZERO);
            Drawing {
                id,
                bounds: outline.bounds(),
                outline,
                advance: font.advance(id) * SPACES_PER_EM,
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_font_has_every_glyph() {
        for glyph in Glyph::ALL {
            assert!(glyph.id() != 0 && glyph.width() > 0.0, "{glyph:?}");
        }
    }

    #[test]
    fn boxes_agree_with_the_metadata() {
        let found = Glyph::GClef.bounds();
        let sides = [
            found.left,
            found.top,
            found.right,
            found.bottom,
            Glyph::GClef.advance(),
        ];
        for (side, expected) in sides.into_iter().zip([0.0, -4.392, 2.684, 2.632, 2.684]) {
            assert!((side - expected).abs() < 0.005, "{found:?}");
        }
        assert_eq!(Glyph::TimeSig0.digit(9), Glyph::TimeSig9);
    }
}
