//! Points, boxes and paths. y grows downwards.

use std::ops::{Add, Mul, Sub};

use vello_cpu::kurbo::{self, Shape as _};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    pub x: f32,
    pub y: f32,
}

impl Point {
    pub const ZERO: Self = Self::new(0.0, 0.0);

    pub const fn new(x: f32, y: f32) -> Self {
        Self { x, y }
    }
}

impl Add for Point {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f32> for Point {
    type Output = Self;

    fn mul(self, factor: f32) -> Self {
        Self::new(self.x * factor, self.y * factor)
    }
}

impl From<Point> for kurbo::Point {
    fn from(point: Point) -> Self {
        Self::new(point.x.into(), point.y.into())
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rect {
    pub left: f32,
    pub top: f32,
    pub right: f32,
    pub bottom: f32,
}

impl Rect {
    /// The box around nothing: it meets no other, and adds nothing to a union.
    pub const NOTHING: Self = Self::new(
        f32::INFINITY,
        f32::INFINITY,
        f32::NEG_INFINITY,
        f32::NEG_INFINITY,
    );

    pub const fn new(left: f32, top: f32, right: f32, bottom: f32) -> Self {
        Self {
            left,
            top,
            right,
            bottom,
        }
    }

    /// The box with these opposite corners, in either order.
    pub fn between(a: Point, b: Point) -> Self {
        Self::new(a.x.min(b.x), a.y.min(b.y), a.x.max(b.x), a.y.max(b.y))
    }

    pub fn is_nothing(self) -> bool {
        self.left > self.right || self.top > self.bottom
    }

    pub fn width(self) -> f32 {
        (self.right - self.left).max(0.0)
    }

    pub fn height(self) -> f32 {
        (self.bottom - self.top).max(0.0)
    }

    pub fn top_left(self) -> Point {
        Point::new(self.left, self.top)
    }

    pub fn center(self) -> Point {
        Point::new(
            self.left.midpoint(self.right),
            self.top.midpoint(self.bottom),
        )
    }

    pub fn union(self, other: Self) -> Self {
        Self::new(
            self.left.min(other.left),
            self.top.min(other.top),
            self.right.max(other.right),
            self.bottom.max(other.bottom),
        )
    }

    pub fn intersects(self, other: Self) -> bool {
        self.left < other.right
            && other.left < self.right
            && self.top < other.bottom
            && other.top < self.bottom
    }

    #[cfg(test)]
    pub fn contains(self, point: Point) -> bool {
        (self.left..=self.right).contains(&point.x) && (self.top..=self.bottom).contains(&point.y)
    }

    /// Larger by `margin` on every side.
    pub fn grown(self, margin: f32) -> Self {
        Self::new(
            self.left - margin,
            self.top - margin,
            self.right + margin,
            self.bottom + margin,
        )
    }

    pub fn moved(self, by: Point) -> Self {
        self.transformed(1.0, by)
    }

    /// Scaled about (0, 0), then moved.
    pub fn transformed(self, scale: f32, by: Point) -> Self {
        Self::new(
            self.left * scale + by.x,
            self.top * scale + by.y,
            self.right * scale + by.x,
            self.bottom * scale + by.y,
        )
    }
}

impl Default for Rect {
    fn default() -> Self {
        Self::NOTHING
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Segment {
    Move(Point),
    Line(Point),
    /// A cubic curve: two control points and the end.
    Curve(Point, Point, Point),
    Close,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Path(pub Vec<Segment>);

impl Path {
    pub fn starting_at(start: Point) -> Self {
        Self(vec![Segment::Move(start)])
    }

    /// Straight lines through the points. Closed, it is a polygon.
    pub fn through(points: impl IntoIterator<Item = Point>) -> Self {
        let mut points = points.into_iter();
        let start = points.next().map(Segment::Move);
        Self(start.into_iter().chain(points.map(Segment::Line)).collect())
    }

    pub fn move_to(self, start: Point) -> Self {
        self.with(Segment::Move(start))
    }

    pub fn line_to(self, end: Point) -> Self {
        self.with(Segment::Line(end))
    }

    pub fn curve_to(self, first: Point, second: Point, end: Point) -> Self {
        self.with(Segment::Curve(first, second, end))
    }

    pub fn closed(self) -> Self {
        self.with(Segment::Close)
    }

    fn with(mut self, segment: Segment) -> Self {
        self.0.push(segment);
        self
    }

    pub fn bounds(&self) -> Rect {
        let boxes = kurbo::segments(self.elements()).map(|segment| segment.bounding_box());
        boxes
            .map(|found| {
                Rect::new(
                    found.x0 as f32,
                    found.y0 as f32,
                    found.x1 as f32,
                    found.y1 as f32,
                )
            })
            .fold(Rect::NOTHING, Rect::union)
    }

    /// Scaled about (0, 0), then moved.
    pub fn transformed(mut self, scale: f32, by: Point) -> Self {
        let map = |point: Point| point * scale + by;
        for segment in &mut self.0 {
            *segment = match *segment {
                Segment::Move(start) => Segment::Move(map(start)),
                Segment::Line(end) => Segment::Line(map(end)),
                Segment::Curve(first, second, end) => {
                    Segment::Curve(map(first), map(second), map(end))
                }
                Segment::Close => Segment::Close,
            };
        }
        self
    }

    pub(super) fn elements(&self) -> impl Iterator<Item = kurbo::PathEl> {
        self.0.iter().map(|segment| match *segment {
            Segment::Move(start) => kurbo::PathEl::MoveTo(start.into()),
            Segment::Line(end) => kurbo::PathEl::LineTo(end.into()),
            Segment::Curve(first, second, end) => {
                kurbo::PathEl::CurveTo(first.into(), second.into(), end.into())
            }
            Segment::Close => kurbo::PathEl::ClosePath,
        })
    }
}
