//! The fonts of a page: Bravura for music, Libertinus Serif for text, and the system's for what that lacks.

mod face;
mod glyph;
#[allow(dead_code, reason = "the table is kept whole")]
pub mod metrics;
mod smufl;
mod system;

use std::fmt;
use std::sync::{Arc, LazyLock, Mutex, OnceLock, PoisonError};

use face::Outline;
use harfrust::{Shaper, ShaperData};
use skrifa::instance::{LocationRef, Size};
use skrifa::outline::OutlinePen;
use skrifa::raw::TableProvider;
use skrifa::{FontRef, GlyphId, MetadataProvider};
use unicode_script::Script;

use super::geometry::{Path, Point, Segment};

pub use face::{Face, Font};
pub use glyph::SPACES_PER_EM;
pub use smufl::Glyph;

macro_rules! bundled {
    ($file:literal) => {{
        static FONT: LazyLock<Font> = LazyLock::new(|| {
            Font::new(include_bytes!(concat!("../../../assets/fonts/", $file)), 0)
                .expect("a bundled font is sound")
        });
        &*FONT
    }};
}

impl Font {
    fn new(file: &'static [u8], index: u32) -> Option<Self> {
        let tables = FontRef::from_index(file, index).ok()?;
        Some(Self {
            file,
            index,
            units_per_em: tables.head().ok()?.units_per_em().max(1).into(),
            characters: tables.charmap(),
            widths: tables.glyph_metrics(Size::unscaled(), LocationRef::default()),
            glyphs: tables.outline_glyphs(),
            shaping: OnceLock::new(),
            outlines: Mutex::default(),
            tables,
        })
    }

    pub fn music() -> &'static Self {
        bundled!("Bravura.otf")
    }

    pub fn text(face: Face) -> &'static Self {
        match face {
            Face::Regular => bundled!("LibertinusSerif-Regular.ttf"),
            Face::Italic => bundled!("LibertinusSerif-Italic.ttf"),
            Face::Bold => bundled!("LibertinusSerif-Bold.ttf"),
            Face::BoldItalic => bundled!("LibertinusSerif-BoldItalic.ttf"),
        }
    }

    /// The font that sets `character` among text in `script`, if any can.
    pub fn having(character: char, script: Script, face: Face) -> Option<&'static Self> {
        let has = |font: &&Self| font.glyph_for(character).is_some();
        let is_musical = matches!(character, '♩'..='♯' | '\u{1D100}'..='\u{1D1FF}');
        (Some(Self::text(face)).filter(has))
            .or_else(|| Some(Self::text(Face::Regular)).filter(has))
            .or_else(|| is_musical.then(Self::music).filter(has))
            .or_else(|| system::font_having(character, script, face))
    }

    pub fn glyph_for(&self, character: char) -> Option<u16> {
        let id = self.characters.map(character)?;
        u16::try_from(id.to_u32()).ok().filter(|&id| id != 0)
    }

    /// In ems.
    pub fn advance(&self, id: u16) -> f32 {
        self.widths.advance_width(id.into()).unwrap_or_default() / self.units_per_em
    }

    pub fn outline(&self, id: u16) -> Arc<Outline> {
        let mut outlines = self.outlines.lock().unwrap_or_else(PoisonError::into_inner);
        Arc::clone(
            outlines
                .entry(id)
                .or_insert_with(|| Arc::new(self.draw(id.into()))),
        )
    }

    fn draw(&self, id: GlyphId) -> Outline {
        let mut pen = Pen::default();
        let drawn = self
            .glyphs
            .get(id)
            .is_some_and(|glyph| glyph.draw(Size::unscaled(), &mut pen).is_ok());
        let path = if drawn { pen.path } else { Path::default() };
        let path = path.transformed(1.0 / self.units_per_em, Point::ZERO);
        Outline {
            bounds: path.bounds(),
            path,
        }
    }

    pub fn shaper(&self) -> Shaper<'_> {
        self.shaping
            .get_or_init(|| ShaperData::new(&self.tables))
            .shaper(&self.tables)
            .build()
    }
}

impl PartialEq for Font {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl fmt::Debug for Font {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Font").finish_non_exhaustive()
    }
}

/// Turns a font's outline, in which y grows upwards, into a path.
#[derive(Default)]
struct Pen {
    path: Path,
    at: Point,
}

impl OutlinePen for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.at = Point::new(x, -y);
        self.path.0.push(Segment::Move(self.at));
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.at = Point::new(x, -y);
        self.path.0.push(Segment::Line(self.at));
    }

    fn quad_to(&mut self, cx: f32, cy: f32, x: f32, y: f32) {
        let (start, control, end) = (self.at, Point::new(cx, -cy), Point::new(x, -y));
        let towards_control = |from: Point| from + (control - from) * (2.0 / 3.0);
        self.at = end;
        self.path.0.push(Segment::Curve(
            towards_control(start),
            towards_control(end),
            end,
        ));
    }

    fn curve_to(&mut self, cx0: f32, cy0: f32, cx1: f32, cy1: f32, x: f32, y: f32) {
        self.at = Point::new(x, -y);
        self.path.0.push(Segment::Curve(
            Point::new(cx0, -cy0),
            Point::new(cx1, -cy1),
            self.at,
        ));
    }

    fn close(&mut self) {
        self.path.0.push(Segment::Close);
    }
}
