//! Items that stay together, such as a system or a heading.

use super::geometry::{Point, Rect};
use super::item::{Item, Role, Shape};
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

    /// `at` is the left end of the baseline.
    pub fn text(&mut self, text: Text, at: Point, role: Role, span: Span) -> Rect {
        self.push(Shape::Text(text, at), role, span)
    }
}
