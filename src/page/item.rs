//! One thing on a page.

use super::font::Glyph;
use super::geometry::{Path, Point, Rect};
use super::text::Text;
use crate::source::Span;

#[derive(Clone, Debug, PartialEq)]
pub struct Item {
    pub shape: Shape,
    pub role: Role,
    /// The text that made it; empty if none did.
    pub span: Span,
}

/// What an item is to a reader.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Role {
    StaffLine,
    LedgerLine,
    /// With its repeat dots.
    BarLine,
    /// A brace or bracket that joins staves.
    Bracket,
    Clef,
    Key,
    Meter,
    NoteHead,
    /// A grace note's head. Its stem, flag, beam and accidental have the usual roles.
    GraceHead,
    Rest,
    Accidental,
    /// A dot that lengthens a note or rest. Among numbers, also an octave dot or a hold.
    Dot,
    Stem,
    Flag,
    Beam,
    /// A stroke through a stem: a tremolo, or a grace note's slash.
    Slash,
    Tie,
    Slur,
    Tuplet,
    /// An articulation, ornament, fermata, bowing, fingering or the like.
    Mark,
    /// With hairpins.
    Dynamic,
    /// A syllable, hyphen, extender or verse number.
    Lyric,
    ChordSymbol,
    /// A fret's number or dot, a whistle's hole, or a note's name.
    Fingering,
    /// The lines of tablature or of a chord diagram.
    Fretboard,
    Annotation,
    Ending,
    /// A segno, coda, D.C. or the like.
    Jump,
    Tempo,
    PartLabel,
    BarNumber,
    VoiceName,
    Title,
    /// The composer, origin, rhythm or copyright.
    Credit,
    /// Verses and other text between or below the systems.
    Words,
    PageNumber,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    Symbol(Symbol),
    /// A line of text, and the left end of its baseline.
    Text(Text, Point),
    /// A level or upright line, such as a staff line or stem. On a screen it is snapped to pixels.
    Rule(Rect),
    Fill(Path),
    Stroke(Stroke),
}

/// A glyph of the music font, at a place.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Symbol {
    pub glyph: Glyph,
    /// Where the glyph's origin lies.
    pub at: Point,
    /// Its staff space, across and down: 1 in a block, and less for a grace note.
    pub scale: Point,
    /// Turned a quarter anticlockwise, as an arpeggio's wiggle is.
    pub turned: bool,
}

/// A line along a path, with square-cut ends and sharp corners.
#[derive(Clone, Debug, PartialEq)]
pub struct Stroke {
    pub path: Path,
    pub thickness: f32,
    /// The lengths of a dash and of a gap.
    pub dashes: Option<[f32; 2]>,
}

impl Symbol {
    pub fn new(glyph: Glyph, at: Point) -> Self {
        Self {
            glyph,
            at,
            scale: Point::new(1.0, 1.0),
            turned: false,
        }
    }

    pub fn scaled(self, factor: f32) -> Self {
        Self {
            scale: self.scale * factor,
            ..self
        }
    }

    /// Where a point of the glyph, in staff spaces from its origin, comes to lie.
    pub fn locate(self, point: Point) -> Point {
        let (x, y) = (point.x * self.scale.x, point.y * self.scale.y);
        self.at
            + if self.turned {
                Point::new(y, -x)
            } else {
                Point::new(x, y)
            }
    }

    /// [`Self::locate`] as an affine matrix.
    pub(super) fn matrix(self) -> [f32; 6] {
        let Self { at, scale, .. } = self;
        if self.turned {
            [0.0, -scale.x, scale.y, 0.0, at.x, at.y]
        } else {
            [scale.x, 0.0, 0.0, scale.y, at.x, at.y]
        }
    }

    pub fn bounds(self) -> Rect {
        let own = self.glyph.bounds();
        Rect::between(
            self.locate(own.top_left()),
            self.locate(Point::new(own.right, own.bottom)),
        )
    }
}

impl Shape {
    /// The box around its ink.
    pub fn bounds(&self) -> Rect {
        match self {
            Self::Symbol(symbol) => symbol.bounds(),
            Self::Text(text, at) => text.bounds().moved(*at),
            Self::Rule(rect) => *rect,
            Self::Fill(path) => path.bounds(),
            Self::Stroke(stroke) => stroke.path.bounds().grown(stroke.thickness / 2.0),
        }
    }

    /// Scaled about (0, 0), then moved.
    pub fn transformed(self, scale: f32, by: Point) -> Self {
        match self {
            Self::Symbol(symbol) => Self::Symbol(Symbol {
                at: symbol.at * scale + by,
                ..symbol.scaled(scale)
            }),
            Self::Text(text, at) => Self::Text(text.scaled(scale), at * scale + by),
            Self::Rule(rect) => Self::Rule(rect.transformed(scale, by)),
            Self::Fill(path) => Self::Fill(path.transformed(scale, by)),
            Self::Stroke(stroke) => Self::Stroke(Stroke {
                path: stroke.path.transformed(scale, by),
                thickness: stroke.thickness * scale,
                dashes: stroke
                    .dashes
                    .map(|lengths| lengths.map(|length| length * scale)),
            }),
        }
    }
}

impl Item {
    pub fn bounds(&self) -> Rect {
        self.shape.bounds()
    }

    pub fn transformed(self, scale: f32, by: Point) -> Self {
        Self {
            shape: self.shape.transformed(scale, by),
            ..self
        }
    }

    pub fn symbol(&self) -> Option<Symbol> {
        match self.shape {
            Shape::Symbol(symbol) => Some(symbol),
            _ => None,
        }
    }

    pub fn text(&self) -> Option<&Text> {
        match &self.shape {
            Shape::Text(text, _) => Some(text),
            _ => None,
        }
    }
}
