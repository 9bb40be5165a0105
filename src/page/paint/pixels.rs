//! Items as pixels, for the screen and for PNG files.

use vello_cpu::color::AlphaColor;
use vello_cpu::kurbo::{self, Affine, BezPath, Cap, Join};
use vello_cpu::{PixmapMut, RenderContext, Resources};

use crate::page::block::Block;
use crate::page::geometry::{Path, Point, Rect};
use crate::page::item::{Item, Role, Shape, Stroke, Symbol};
use crate::page::paper::Page;
use crate::page::text::Text;

/// Thinner rules, as on a thumbnail, would look far too heavy as a whole pixel.
const THINNEST_SNAPPED: f32 = 0.4;

/// Red, green, blue and alpha, not premultiplied.
pub type Ink = [u8; 4];

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pixels {
    pub width: usize,
    pub height: usize,
    /// Row by row, premultiplied, and clear where there is no ink.
    pub rgba: Vec<u8>,
}

/// Something to paint on. What falls outside it costs next to nothing.
pub struct Canvas {
    context: RenderContext,
    path: BezPath,
}

impl Canvas {
    pub fn new(width: u16, height: u16) -> Self {
        Self {
            context: RenderContext::new(width.max(1), height.max(1)),
            path: BezPath::new(),
        }
    }

    /// Paints the page with its top left corner at the pixel `origin`, and `scale` pixels to a point.
    pub fn page(&mut self, page: &Page, origin: Point, scale: f32, ink: Ink) {
        for placed in &page.blocks {
            self.block(
                &placed.block,
                origin + placed.origin * scale,
                placed.scale * scale,
                |_| Some(ink),
            );
        }
    }

    /// Paints the block with its (0, 0) at the pixel `origin`, and `scale` pixels to a staff space: a whole number
    /// keeps the staff lines evenly apart. An item that gets no ink is left out.
    pub fn block(
        &mut self,
        block: &Block,
        origin: Point,
        scale: f32,
        ink: impl Fn(&Item) -> Option<Ink>,
    ) {
        let area = Rect::new(
            0.0,
            0.0,
            self.context.width().into(),
            self.context.height().into(),
        )
        .grown(2.0);
        let shows = |bounds: Rect| bounds.transformed(scale, origin).intersects(area);
        if !shows(block.bounds()) {
            return;
        }
        let lines = StaffLines::of(block, origin, scale);
        let to_pixels =
            Affine::translate(kurbo::Point::from(origin).to_vec2()) * Affine::scale(scale.into());
        for item in block.items() {
            let Some([red, green, blue, alpha]) = ink(item).filter(|_| shows(item.bounds())) else {
                continue;
            };
            self.context
                .set_paint(AlphaColor::from_rgba8(red, green, blue, alpha));
            match &item.shape {
                Shape::Symbol(symbol) => {
                    let mut symbol = Symbol {
                        at: symbol.at * scale + origin,
                        ..symbol.scaled(scale)
                    };
                    symbol.at.y += lines.shift_near(symbol.at.y);
                    self.fill(
                        symbol.glyph.outline(),
                        Affine::new(symbol.matrix().map(f64::from)),
                    );
                }
                Shape::Text(text, at) => self.text(text, *at * scale + origin, scale),
                Shape::Rule(rect) => self.rule(rect.transformed(scale, origin), item.role, &lines),
                Shape::Fill(path) => self.fill(path, to_pixels),
                Shape::Stroke(stroke) => self.stroke(stroke, to_pixels),
            }
        }
    }

    pub fn finish(mut self) -> Pixels {
        let (width, height) = (self.context.width(), self.context.height());
        let mut rgba = vec![0; usize::from(width) * usize::from(height) * 4];
        self.context.flush();
        if let Some(target) = PixmapMut::new(width, height, &mut rgba) {
            self.context.render(target, &mut Resources::new());
        }
        Pixels {
            width: width.into(),
            height: height.into(),
            rgba,
        }
    }

    fn text(&mut self, text: &Text, at: Point, scale: f32) {
        let em = text.size() * scale;
        let baseline = Point::new(at.x, at.y.round());
        for glyph in text.glyphs() {
            let place = Affine::translate(kurbo::Point::from(baseline + glyph.at * em).to_vec2());
            self.fill(
                &glyph.font.outline(glyph.id).path,
                place * Affine::scale(em.into()),
            );
        }
    }

    fn rule(&mut self, mut rect: Rect, role: Role, lines: &StaffLines) {
        if role == Role::LedgerLine {
            rect = rect.moved(Point::new(0.0, lines.shift_near(rect.top)));
        }
        let Rect {
            left,
            top,
            right,
            bottom,
        } = snapped(rect, role);
        self.context.reset_transform();
        self.context.fill_rect(&kurbo::Rect::new(
            left.into(),
            top.into(),
            right.into(),
            bottom.into(),
        ));
    }

    fn fill(&mut self, path: &Path, transform: Affine) {
        self.trace(path, transform);
        self.context.fill_path(&self.path);
    }

    fn stroke(&mut self, stroke: &Stroke, transform: Affine) {
        let dashes = stroke.dashes.into_iter().flatten().map(f64::from);
        let pen = kurbo::Stroke::new(stroke.thickness.into())
            .with_caps(Cap::Butt)
            .with_join(Join::Miter);
        self.context.set_stroke(pen.with_dashes(0.0, dashes));
        self.trace(&stroke.path, transform);
        self.context.stroke_path(&self.path);
    }

    fn trace(&mut self, path: &Path, transform: Affine) {
        self.context.set_transform(transform);
        self.path.truncate(0);
        self.path.extend(path.elements());
    }
}

/// A whole number of pixels thick, so that equal rules look equal and none is blurred.
fn snapped(rect: Rect, role: Role) -> Rect {
    if rect.width().min(rect.height()) < THINNEST_SNAPPED {
        return rect;
    }
    let across = |from: f32, to: f32| {
        let thickness = (to - from).round().max(1.0);
        let from = ((from + to - thickness) / 2.0 + 0.5).floor();
        (from, from + thickness)
    };
    // A stem ends inside a head or beam, and a beam on a stem.
    let along = |from: f32, to: f32| match role {
        Role::Stem | Role::Beam => (from, to),
        _ => (from.round(), to.round().max(from.round() + 1.0)),
    };
    let ((left, right), (top, bottom)) = if rect.width() < rect.height() {
        (across(rect.left, rect.right), along(rect.top, rect.bottom))
    } else {
        (along(rect.left, rect.right), across(rect.top, rect.bottom))
    };
    Rect::new(left, top, right, bottom)
}

/// Where each staff line belongs, and how far snapping moves it. Symbols go with it, so a note stays on its line.
struct StaffLines(Vec<(f32, f32)>);

impl StaffLines {
    fn of(block: &Block, origin: Point, scale: f32) -> Self {
        let lines = block
            .items()
            .iter()
            .filter(|item| item.role == Role::StaffLine)
            .map(|line| {
                let rect = line.bounds().transformed(scale, origin);
                (
                    rect.center().y,
                    snapped(rect, line.role).center().y - rect.center().y,
                )
            });
        let mut lines: Vec<_> = lines.collect();
        lines.sort_by(|a, b| a.0.total_cmp(&b.0));
        Self(lines)
    }

    fn shift_near(&self, y: f32) -> f32 {
        let below = self.0.partition_point(|line| line.0 < y);
        let around = self.0.iter().take(below + 1).skip(below.saturating_sub(1));
        let nearest = around.min_by(|a, b| (a.0 - y).abs().total_cmp(&(b.0 - y).abs()));
        nearest.map_or(0.0, |line| line.1)
    }
}
