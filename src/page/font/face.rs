//! A font, as it is held.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, OnceLock};

use harfrust::ShaperData;
use skrifa::charmap::Charmap;
use skrifa::metrics::GlyphMetrics;
use skrifa::{FontRef, OutlineGlyphCollection};

use crate::page::geometry::{Path, Rect};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Face {
    #[default]
    Regular,
    Italic,
    Bold,
    BoldItalic,
}

/// One font of a file. It is loaded once, and stays for the life of the program.
pub struct Font {
    pub file: &'static [u8],
    /// Which font of a collection.
    pub index: u32,
    pub tables: FontRef<'static>,
    pub units_per_em: f32,
    pub(super) characters: Charmap<'static>,
    pub(super) widths: GlyphMetrics<'static>,
    pub(super) glyphs: OutlineGlyphCollection<'static>,
    pub(super) shaping: OnceLock<ShaperData>,
    pub(super) outlines: Mutex<HashMap<u16, Arc<Outline>>>,
}

/// In ems, with y growing downwards.
pub struct Outline {
    pub path: Path,
    pub bounds: Rect,
}
