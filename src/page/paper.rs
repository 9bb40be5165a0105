//! Blocks placed on paper.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::block::Block;
use super::geometry::Point;
use super::item::Item;
use super::text::Text;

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
