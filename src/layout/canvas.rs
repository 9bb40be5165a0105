//! One row of a system while it is drawn.
//!
//! What is drawn is *loose* at first. Then it is either fixed where it is, or stacked: moved as one piece until it
//! clears all that is there. A row of chord symbols and a single fermata are placed by that same step.

use super::skyline::{Skyline, Way};
use crate::page::{Block, Glyph, Item, Path, Point, Rect, Role, Shape, Stroke, Symbol, Text};
use crate::source::Span;

/// What is stacked keeps this far from its neighbours to the left and right.
const SIDE_ROOM: f32 = 0.15;

/// A list of items to draw into.
#[derive(Default)]
pub struct Ink(pub Vec<Item>);

impl Ink {
    pub fn add(&mut self, shape: Shape, role: Role, span: Span) {
        self.0.push(Item { shape, role, span });
    }

    pub fn symbol(&mut self, symbol: Symbol, role: Role, span: Span) -> Rect {
        self.add(Shape::Symbol(symbol), role, span);
        symbol.bounds()
    }

    pub fn glyph(&mut self, glyph: Glyph, at: Point, role: Role, span: Span) -> Rect {
        self.symbol(Symbol::new(glyph, at), role, span)
    }

    /// With the middle of its ink at `x`.
    pub fn centred(&mut self, glyph: Glyph, x: f32, y: f32, role: Role, span: Span) -> Rect {
        self.glyph(
            glyph,
            Point::new(x - glyph.bounds().center().x, y),
            role,
            span,
        )
    }

    /// Scaled to a width, with the middle of its ink at a point.
    pub fn sized(&mut self, glyph: Glyph, middle: Point, width: f32, role: Role, span: Span) {
        let scale = width / glyph.width();
        let at = middle - glyph.bounds().center() * scale;
        self.symbol(Symbol::new(glyph, at).scaled(scale), role, span);
    }

    /// `at` is the left end of the baseline. Returns where the text ends.
    pub fn text(&mut self, text: Text, at: Point, role: Role, span: Span) -> f32 {
        let end = at.x + text.width();
        if !text.bounds().is_nothing() {
            self.add(Shape::Text(text, at), role, span);
        }
        end
    }

    pub fn level(&mut self, left: f32, right: f32, y: f32, thickness: f32, role: Role, span: Span) {
        let rect = Rect::between(
            Point::new(left, y - thickness / 2.0),
            Point::new(right, y + thickness / 2.0),
        );
        self.add(Shape::Rule(rect), role, span);
    }

    pub fn upright(&mut self, x: f32, from: f32, to: f32, thickness: f32, role: Role, span: Span) {
        let rect = Rect::between(
            Point::new(x - thickness / 2.0, from),
            Point::new(x + thickness / 2.0, to),
        );
        self.add(Shape::Rule(rect), role, span);
    }

    pub fn stroke(
        &mut self,
        points: impl IntoIterator<Item = Point>,
        thickness: f32,
        role: Role,
        span: Span,
    ) {
        let stroke = Stroke {
            path: Path::through(points),
            thickness,
            dashes: None,
        };
        self.add(Shape::Stroke(stroke), role, span);
    }

    /// The box around the items from `start` on.
    pub fn bounds_from(&self, start: usize) -> Rect {
        self.0[start..]
            .iter()
            .map(Item::bounds)
            .fold(Rect::NOTHING, Rect::union)
    }

    /// Scales the items from `start` on about (0, 0), then moves them.
    pub fn transform_from(&mut self, start: usize, scale: f32, by: Point) {
        for item in &mut self.0[start..] {
            let shape = std::mem::replace(&mut item.shape, Shape::Rule(Rect::NOTHING));
            item.shape = shape.transformed(scale, by);
        }
    }

    /// Adds it all to a block, so far down.
    pub fn pour(self, block: &mut Block, down: f32) {
        for Item { shape, role, span } in self.0 {
            block.push(shape.transformed(1.0, Point::new(0.0, down)), role, span);
        }
    }
}

pub struct Canvas {
    pub ink: Ink,
    pub skyline: Skyline,
    /// The items from here on are loose.
    loose: usize,
    width: f32,
}

impl Canvas {
    pub fn new(width: f32) -> Self {
        Self {
            ink: Ink::default(),
            skyline: Skyline::new(width),
            loose: 0,
            width,
        }
    }

    /// Leaves the loose items where they are.
    pub fn fix(&mut self) {
        for item in &self.ink.0[self.loose..] {
            self.skyline.add(&item.shape);
        }
        self.loose = self.ink.0.len();
    }

    /// Moves the loose items one way until they are `gap` clear of the rest. Returns how far.
    pub fn stack(&mut self, way: Way, gap: f32) -> f32 {
        self.stack_beyond(way, gap, f32::NEG_INFINITY)
    }

    /// The same, but by at least `least`.
    pub fn stack_beyond(&mut self, way: Way, gap: f32, least: f32) -> f32 {
        if self.loose == self.ink.0.len() {
            return least;
        }
        self.keep_inside();
        let needs = self.ink.0[self.loose..].iter().map(|item| {
            let bounds = item.bounds();
            let ground =
                self.skyline
                    .height(way, bounds.left - SIDE_ROOM, bounds.right + SIDE_ROOM);
            ground + gap - way.edges(bounds).0
        });
        let height = needs.fold(least, f32::max);
        let height = if height.is_finite() { height } else { 0.0 };
        self.ink
            .transform_from(self.loose, 1.0, Point::new(0.0, height * way.sign()));
        self.fix();
        height
    }

    /// Moves the loose items in from the margins, and shrinks them if they are wider than the line.
    fn keep_inside(&mut self) {
        let bounds = self.ink.bounds_from(self.loose);
        if bounds.left < 0.0 || bounds.right > self.width {
            let scale = (self.width / bounds.width()).min(1.0);
            let left = bounds
                .left
                .min(self.width - bounds.width() * scale)
                .max(0.0);
            self.ink.transform_from(
                self.loose,
                scale,
                Point::new(left - bounds.left * scale, 0.0),
            );
        }
    }
}
