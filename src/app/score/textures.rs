//! Blocks as textures. They are white, and take their colour as they are drawn.

use std::sync::Arc;

use egui::{Color32, ColorImage, Painter, Pos2, Rect, TextureHandle, TextureOptions, pos2, vec2};

use crate::page::paint::{Canvas, Pixels};
use crate::page::{self, Block, Item, Point};

/// In pixels. A larger block, such as an orchestra's system, is cut into pieces.
const TILE: [i32; 2] = [2048, 1024];
/// Room for what snapping to pixels moves.
const BLEED: f32 = 2.0;

/// A block at its place on the screen.
#[derive(Clone, Copy)]
pub struct Placement<'a> {
    pub block: &'a Arc<Block>,
    pub origin: Pos2,
    /// Points to a staff space.
    pub scale: f32,
}

impl Placement<'_> {
    pub fn rect(&self, rect: page::Rect) -> Rect {
        let corner = |x, y| self.origin + vec2(x, y) * self.scale;
        Rect::from_min_max(corner(rect.left, rect.top), corner(rect.right, rect.bottom))
    }
}

/// Found by what they show, so that an edit repaints only the systems that look different.
#[derive(Default)]
pub struct Textures {
    tiles: Vec<Tile>,
    /// Painted twice as fine and scaled down, for music too small to snap to pixels.
    pub smooth: bool,
}

struct Tile {
    block: Arc<Block>,
    only: Option<Vec<usize>>,
    scale: f32,
    /// Left, top, width and height, in pixels from the block's origin.
    area: [i32; 4],
    texture: TextureHandle,
    used: bool,
}

impl Textures {
    /// Call it once a frame. Frees those that were not drawn since the last call.
    pub fn sweep(&mut self) {
        self.tiles.retain_mut(|tile| std::mem::take(&mut tile.used));
    }

    /// With `only`, which is in rising order, the block's other items are left out.
    pub fn draw(
        &mut self,
        painter: &Painter,
        placed: Placement,
        only: Option<&[usize]>,
        color: Color32,
    ) {
        let bounds = only.map_or(placed.block.bounds(), |only| {
            let bounds = only
                .iter()
                .map(|&index| placed.block.items()[index].bounds());
            bounds.fold(page::Rect::NOTHING, page::Rect::union)
        });
        if bounds.is_nothing() {
            return;
        }
        let density = painter.pixels_per_point() * if self.smooth { 2.0 } else { 1.0 };
        let (origin, scale) = ((placed.origin * density).round(), placed.scale * density);
        let ink = bounds.transformed(scale, Point::ZERO).grown(BLEED);
        let clip = (painter.clip_rect() * density).translate(-origin.to_vec2());
        for (top, height) in pieces(ink.top..ink.bottom, clip.top()..clip.bottom(), TILE[1]) {
            for (left, width) in pieces(ink.left..ink.right, clip.left()..clip.right(), TILE[0]) {
                let area = [left, top, width, height];
                let tile = self.tile(painter.ctx(), placed.block, only, scale, area);
                let rect =
                    Rect::from_min_size(origin + vec2(left as f32, top as f32), tile.size_vec2());
                painter.image(
                    tile.id(),
                    rect / density,
                    Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0)),
                    color,
                );
            }
        }
    }

    fn tile(
        &mut self,
        ctx: &egui::Context,
        block: &Arc<Block>,
        only: Option<&[usize]>,
        scale: f32,
        area: [i32; 4],
    ) -> &TextureHandle {
        let fits =
            |tile: &Tile| (tile.scale, tile.area, tile.only.as_deref()) == (scale, area, only);
        let same = self
            .tiles
            .iter()
            .position(|tile| fits(tile) && Arc::ptr_eq(&tile.block, block));
        let alike = || {
            self.tiles
                .iter()
                .position(|tile| fits(tile) && look_alike(&tile.block, block))
        };
        let index = same.or_else(alike).unwrap_or_else(|| {
            let filter = if self.smooth {
                TextureOptions::LINEAR
            } else {
                TextureOptions::NEAREST
            };
            let image = paint(block, only, scale, area);
            self.tiles.push(Tile {
                block: Arc::clone(block),
                only: only.map(<[usize]>::to_vec),
                scale,
                area,
                texture: ctx.load_texture("music", image, filter),
                used: false,
            });
            self.tiles.len() - 1
        });
        let tile = &mut self.tiles[index];
        (tile.block, tile.used) = (Arc::clone(block), true);
        &tile.texture
    }
}

/// The start and length of each piece of `ink` that reaches into `seen`.
fn pieces(
    ink: std::ops::Range<f32>,
    seen: std::ops::Range<f32>,
    size: i32,
) -> impl Iterator<Item = (i32, i32)> {
    let (start, end) = (ink.start.floor() as i32, ink.end.ceil() as i32);
    let starts = (start..end.min(seen.end as i32)).step_by(size as usize);
    let all = starts.map(move |from| (from, size.min(end.saturating_sub(from))));
    all.filter(move |(from, length)| (from + length) as f32 > seen.start)
}

/// Spans do not count: typing moves all that follow.
fn look_alike(one: &Block, other: &Block) -> bool {
    let mut pairs = one.items().iter().zip(other.items());
    one.items().len() == other.items().len()
        && pairs.all(|(a, b)| a.role == b.role && a.shape == b.shape)
}

fn paint(
    block: &Block,
    only: Option<&[usize]>,
    scale: f32,
    [left, top, width, height]: [i32; 4],
) -> ColorImage {
    let is_wanted = |item: &Item| {
        let index = block.items().element_offset(item);
        only.zip(index)
            .is_none_or(|(only, index)| only.binary_search(&index).is_ok())
    };
    let mut canvas = Canvas::new(width as u16, height as u16);
    let origin = Point::new(-left as f32, -top as f32);
    canvas.block(block, origin, scale, |item| {
        is_wanted(item).then_some([u8::MAX; 4])
    });
    image_of(&canvas.finish())
}

pub fn image_of(pixels: &Pixels) -> ColorImage {
    ColorImage::from_rgba_premultiplied([pixels.width, pixels.height], &pixels.rgba)
}
