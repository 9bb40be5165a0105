//! Finished pages: what is printed where, and which text it came from. Nothing here knows music theory or egui.
//!
//! A [`Block`] (a system, a heading) is a flat list of [`Item`]s, measured in staff spaces. A [`Page`] is measured in
//! points, and has blocks placed on it. Everywhere, y grows downwards.

mod block;
mod font;
mod geometry;
mod item;
mod navigation;
pub mod paint;
mod text;

use std::collections::BTreeSet;
use std::sync::Arc;

pub use block::Block;
pub use font::{Face, Glyph, metrics};
pub use geometry::{Path, Point, Rect, Segment};
pub use item::{Item, Role, Shape, Stroke, Symbol};
pub use navigation::{Bookmark, Destination, Link, Navigation};
pub use text::{Text, TextStyle, with_accidental_signs};

pub const POINTS_PER_MM: f32 = 72.0 / 25.4;

/// A sheet of paper, measured in points.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Page {
    pub width: f32,
    pub height: f32,
    pub blocks: Vec<Placed>,
}

/// A block at its place on a page.
#[derive(Clone, Debug, PartialEq)]
pub struct Placed {
    pub block: Arc<Block>,
    /// Where the block's (0, 0) lies on the page.
    pub origin: Point,
    /// Points to a staff space.
    pub scale: f32,
}

impl Page {
    pub fn new(width: f32, height: f32) -> Self {
        Self {
            width,
            height,
            blocks: Vec::new(),
        }
    }

    /// Puts the block's (0, 0) at `origin`, with `scale` points to a staff space.
    pub fn place(&mut self, block: impl Into<Arc<Block>>, origin: Point, scale: f32) {
        self.blocks.push(Placed {
            block: block.into(),
            origin,
            scale,
        });
    }

    /// Every item, in the page's own coordinates.
    #[cfg(any(test, fuzzing))]
    pub fn items(&self) -> impl Iterator<Item = Item> {
        self.blocks.iter().flat_map(|placed| {
            let items = placed.block.items().iter().cloned();
            items.map(|item| item.transformed(placed.scale, placed.origin))
        })
    }
}

/// The characters that no font has, which print as empty boxes.
pub fn missing_characters(pages: &[Page]) -> BTreeSet<char> {
    let blocks = pages.iter().flat_map(|page| &page.blocks);
    let texts = blocks
        .flat_map(|placed| placed.block.items())
        .filter_map(Item::text);
    texts.flat_map(Text::missing_characters).collect()
}
