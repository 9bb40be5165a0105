//! How far the ink of a line reaches up and down, at each place along it.

use crate::page::{Point, Rect, Segment, Shape};
use std::ops::Range;

/// The width of one step of a skyline.
const STEP: f32 = 0.25;
const MOST_STEPS: usize = 4096;
/// A curve is followed as so many straight pieces.
const CURVE_PIECES: u8 = 12;

/// A *height* is measured from y = 0 in one of these ways, so that one rule serves above and below.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Way {
    Up,
    Down,
}

impl Way {
    pub fn up_if(up: bool) -> Self {
        if up { Self::Up } else { Self::Down }
    }

    pub fn opposite(self) -> Self {
        Self::up_if(self == Self::Down)
    }

    /// Turns a height into a y, and a y into a height.
    pub fn sign(self) -> f32 {
        if self == Self::Up { -1.0 } else { 1.0 }
    }

    /// The heights of a box's near and far edges.
    pub fn edges(self, rect: Rect) -> (f32, f32) {
        match self {
            Self::Up => (-rect.bottom, -rect.top),
            Self::Down => (rect.top, rect.bottom),
        }
    }
}

pub struct Skyline {
    /// For each way, the height in each step. Minus infinity where there is no ink.
    heights: [Vec<f32>; 2],
    step: f32,
}

impl Skyline {
    pub fn new(width: f32) -> Self {
        let step = STEP.max(width / MOST_STEPS as f32);
        let empty = vec![f32::NEG_INFINITY; (width / step) as usize + 1];
        Self {
            heights: [empty.clone(), empty],
            step,
        }
    }

    fn steps(&self, left: f32, right: f32) -> Range<usize> {
        let at = |x: f32| ((x / self.step) as usize).min(self.heights[0].len() - 1);
        at(left)..at(right.max(left)) + 1
    }

    pub fn height(&self, way: Way, left: f32, right: f32) -> f32 {
        let heights = &self.heights[way as usize][self.steps(left, right)];
        heights.iter().copied().fold(f32::NEG_INFINITY, f32::max)
    }

    /// The y of its highest and lowest ink.
    pub fn extent(&self) -> (f32, f32) {
        let furthest = |way| self.height(way, 0.0, f32::INFINITY);
        (-furthest(Way::Up), furthest(Way::Down))
    }

    /// How far below this one's y = 0 that of `lower` must lie for their ink to just touch.
    pub fn distance_to(&self, lower: &Self) -> f32 {
        /// Steps to either side that count as near.
        const NEAR: usize = 3;
        let (down, up) = (
            &self.heights[Way::Down as usize],
            &lower.heights[Way::Up as usize],
        );
        let shifted = |a: &[f32], b: &[f32], by: usize| {
            let pairs = a.iter().zip(b.iter().skip(by));
            pairs.map(|(a, b)| a + b).fold(0.0, f32::max)
        };
        shifted(down, up, 0)
            .max(shifted(down, up, NEAR))
            .max(shifted(up, down, NEAR))
    }

    pub fn add_box(&mut self, rect: Rect) {
        if rect.is_nothing() {
            return;
        }
        let steps = self.steps(rect.left, rect.right);
        for (heights, edge) in self.heights.iter_mut().zip([-rect.top, rect.bottom]) {
            for height in &mut heights[steps.clone()] {
                *height = height.max(edge);
            }
        }
    }

    /// Slanted and curved shapes are followed; the others count as their boxes.
    pub fn add(&mut self, shape: &Shape) {
        let (path, margin) = match shape {
            Shape::Fill(path) => (path, 0.0),
            Shape::Stroke(stroke) => (&stroke.path, stroke.thickness / 2.0),
            _ => return self.add_box(shape.bounds()),
        };
        let mut pen = Point::ZERO;
        for segment in &path.0 {
            match *segment {
                Segment::Move(to) => pen = to,
                Segment::Line(to) => self.add_line(&mut pen, to, margin),
                Segment::Curve(first, second, to) => {
                    let points = [pen, first, second, to];
                    for piece in 1..=CURVE_PIECES {
                        let along = f32::from(piece) / f32::from(CURVE_PIECES);
                        self.add_line(&mut pen, on_curve(points, along), margin);
                    }
                }
                Segment::Close => {}
            }
        }
    }

    fn add_line(&mut self, pen: &mut Point, to: Point, margin: f32) {
        let (from, run) = (*pen, to - *pen);
        let pieces = (run.x.abs().min(run.y.abs() * 2.0) / self.step)
            .ceil()
            .max(1.0);
        for piece in 1..=pieces as usize {
            let next = from + run * (piece as f32 / pieces);
            self.add_box(Rect::between(*pen, next).grown(margin));
            *pen = next;
        }
    }
}

/// The point of a cubic curve at `t`, from 0 to 1.
pub fn on_curve([a, b, c, d]: [Point; 4], t: f32) -> Point {
    let u = 1.0 - t;
    a * (u * u * u) + b * (3.0 * u * u * t) + c * (3.0 * u * t * t) + d * (t * t * t)
}
