//! Items that stay together, such as a system or a heading.

use super::font::Glyph;
use super::geometry::{Path, Point, Rect};
use super::item::{Item, Role, Shape, Stroke, Symbol};
use super::text::Text;
use crate::source::Span;

/// A flat list of items, measured in staff spaces. Each method that adds an item returns the box around its ink.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Block {
    items: Vec<Item>,
    bounds: Rect,
}

impl Block {
    pub fn items(&self) -> &[Item] {
        &self.items
    }

    /// The box around all ink: [`Rect::NOTHING`] while there is none.
    pub fn bounds(&self) -> Rect {
        self.bounds
    }

    pub fn push(&mut self, shape: Shape, role: Role, span: Span) -> Rect {
        let bounds = shape.bounds();
        self.bounds = self.bounds.union(bounds);
        self.items.push(Item { shape, role, span });
        bounds
    }

    /// Adds all of `other`, with its (0, 0) at `at`.
    pub fn append(&mut self, other: Block, at: Point) -> Rect {
        let bounds = other.bounds.moved(at);
        self.bounds = self.bounds.union(bounds);
        self.items.extend(
            other
                .items
                .into_iter()
                .map(|item| item.transformed(1.0, at)),
        );
        bounds
    }

    pub fn glyph(&mut self, glyph: Glyph, at: Point, role: Role, span: Span) -> Rect {
        self.symbol(Symbol::new(glyph, at), role, span)
    }

    pub fn symbol(&mut self, symbol: Symbol, role: Role, span: Span) -> Rect {
        self.push(Shape::Symbol(symbol), role, span)
    }

    /// `at` is the left end of the baseline.
    pub fn text(&mut self, text: Text, at: Point, role: Role, span: Span) -> Rect {
        self.push(Shape::Text(text, at), role, span)
    }

    pub fn rule(&mut self, rect: Rect, role: Role, span: Span) -> Rect {
        self.push(Shape::Rule(rect), role, span)
    }

    /// A straight line, with `from` and `to` in the middle of its thickness. A level or upright one is a rule.
    pub fn line(&mut self, from: Point, to: Point, thickness: f32, role: Role, span: Span) -> Rect {
        let across = if from.y == to.y {
            Point::new(0.0, thickness / 2.0)
        } else if from.x == to.x {
            Point::new(thickness / 2.0, 0.0)
        } else {
            return self.stroke(Path::through([from, to]), thickness, role, span);
        };
        self.rule(Rect::between(from - across, to + across), role, span)
    }

    pub fn fill(&mut self, path: Path, role: Role, span: Span) -> Rect {
        self.push(Shape::Fill(path), role, span)
    }

    pub fn stroke(&mut self, path: Path, thickness: f32, role: Role, span: Span) -> Rect {
        self.push(
            Shape::Stroke(Stroke {
                path,
                thickness,
                dashes: None,
            }),
            role,
            span,
        )
    }
}
