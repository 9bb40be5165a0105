//! Measurements from Bravura's SMuFL metadata, in staff spaces.

use super::smufl::Glyph;
use crate::page::geometry::Point;

pub const BAR_LINE_SEPARATION: f32 = 0.4;
pub const BEAM_SPACING: f32 = 0.25;
pub const BEAM_THICKNESS: f32 = 0.5;
pub const BRACKET_THICKNESS: f32 = 0.5;
pub const DASHED_BAR_LINE_DASH_LENGTH: f32 = 0.5;
pub const DASHED_BAR_LINE_GAP_LENGTH: f32 = 0.25;
pub const DASHED_BAR_LINE_THICKNESS: f32 = 0.16;
pub const H_BAR_THICKNESS: f32 = 1.0;
pub const HAIRPIN_THICKNESS: f32 = 0.16;
pub const LEDGER_LINE_EXTENSION: f32 = 0.4;
pub const LEDGER_LINE_THICKNESS: f32 = 0.16;
pub const LYRIC_LINE_THICKNESS: f32 = 0.16;
pub const OCTAVE_LINE_THICKNESS: f32 = 0.16;
pub const PEDAL_LINE_THICKNESS: f32 = 0.16;
pub const REPEAT_BAR_LINE_DOT_SEPARATION: f32 = 0.16;
pub const REPEAT_ENDING_LINE_THICKNESS: f32 = 0.16;
pub const SLUR_ENDPOINT_THICKNESS: f32 = 0.1;
pub const SLUR_MIDPOINT_THICKNESS: f32 = 0.22;
pub const STAFF_LINE_THICKNESS: f32 = 0.13;
pub const STEM_THICKNESS: f32 = 0.12;
pub const SUB_BRACKET_THICKNESS: f32 = 0.16;
pub const TEXT_ENCLOSURE_THICKNESS: f32 = 0.16;
pub const THICK_BAR_LINE_THICKNESS: f32 = 0.5;
pub const THIN_BAR_LINE_THICKNESS: f32 = 0.16;
pub const TIE_ENDPOINT_THICKNESS: f32 = 0.1;
pub const TIE_MIDPOINT_THICKNESS: f32 = 0.22;
pub const TUPLET_BRACKET_THICKNESS: f32 = 0.16;

impl Glyph {
    /// Where an upward stem meets it: a head has the stem's lower right corner, a flag its upper left.
    pub fn stem_up(self) -> Option<Point> {
        let (x, y) = match self {
            Self::NoteheadHalf => (1.18, -0.168),
            Self::NoteheadBlack => (1.18, -0.168),
            Self::NoteheadXHalf => (1.336, -0.412),
            Self::NoteheadXBlack => (1.16, -0.444),
            Self::NoteheadCircleX => (0.996, 0.0),
            Self::NoteheadDiamondHalf => (1.004, 0.0),
            Self::NoteheadDiamondBlack => (1.0, 0.0),
            Self::NoteheadTriangleUpHalf => (1.14, 0.46),
            Self::NoteheadTriangleUpBlack => (1.172, 0.5),
            Self::NoteheadSlashHorizontalEnds => (2.12, -1.0),
            Self::NoteheadSlashWhiteHalf => (3.12, -1.0),
            Self::Flag8thUp => (0.0, 0.04),
            Self::Flag16thUp => (0.0, 0.088),
            Self::Flag32ndUp => (0.0, -0.376),
            Self::Flag64thUp => (0.0, -1.172),
            Self::Flag128thUp => (0.0, -1.9),
            Self::Flag256thUp => (0.0, -2.592),
            _ => return None,
        };
        Some(Point::new(x, y))
    }

    /// Where a downward stem meets it: a head has the stem's upper left corner, a flag its lower left.
    pub fn stem_down(self) -> Option<Point> {
        let (x, y) = match self {
            Self::NoteheadHalf => (0.0, 0.168),
            Self::NoteheadBlack => (0.0, 0.168),
            Self::NoteheadXHalf => (0.0, 0.412),
            Self::NoteheadXBlack => (0.0, 0.44),
            Self::NoteheadCircleX => (0.0, 0.0),
            Self::NoteheadDiamondHalf => (0.0, 0.0),
            Self::NoteheadDiamondBlack => (0.0, 0.0),
            Self::NoteheadTriangleUpHalf => (0.0, 0.46),
            Self::NoteheadTriangleUpBlack => (0.0, 0.5),
            Self::NoteheadSlashHorizontalEnds => (0.0, 1.0),
            Self::NoteheadSlashWhiteHalf => (0.0, 1.0),
            Self::Flag8thDown => (0.0, -0.132),
            Self::Flag16thDown => (0.0, -0.128),
            Self::Flag32ndDown => (0.0, 0.448),
            Self::Flag64thDown => (0.0, 1.244),
            Self::Flag128thDown => (0.0, 2.076),
            Self::Flag256thDown => (0.0, 2.812),
            _ => return None,
        };
        Some(Point::new(x, y))
    }
}
