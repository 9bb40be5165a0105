//! The curve of a tie or slur.

use super::canvas::Ink;
use super::skyline::{Skyline, Way, on_curve};
use crate::page::metrics::{SLUR_ENDPOINT_THICKNESS, SLUR_MIDPOINT_THICKNESS};
use crate::page::{Path, Point, Role, Shape, Stroke};
use crate::source::Span;

/// A cubic curve rises this share of the way to its control points.
const RISE: f32 = 0.75;
/// The height that ever longer arcs come near to.
const HIGHEST: f32 = 2.4;
/// Height for length, in a very short arc.
const ROUNDNESS: f32 = 0.25;
/// An arc may swell by this factor to clear something, before its ends are lifted instead.
const MOST_SWELL: f32 = 1.7;
const CLEARANCE: f32 = 0.4;
const STEEPEST: f32 = 0.55;
/// So near its ends an arc is meant to be close to the notes.
const END_ZONE: f32 = 0.6;
const DOTS: [f32; 2] = [0.25, 0.3];

#[derive(Clone, Copy, Debug)]
pub struct Arc {
    pub from: Point,
    pub to: Point,
    pub way: Way,
    /// Of its middle, over the straight line between its ends.
    pub height: f32,
}

impl Arc {
    pub fn new(from: Point, to: Point, way: Way) -> Self {
        let round = ROUNDNESS * (to.x - from.x).abs();
        Self {
            from,
            to,
            way,
            height: HIGHEST * round / (HIGHEST + round),
        }
    }

    fn points(self, height: f32) -> [Point; 4] {
        let run = self.to - self.from;
        // Long arcs turn early and run flat.
        let shoulder = (0.3 - run.x / 250.0).clamp(0.15, 0.3);
        let length = run.x.hypot(run.y).max(f32::EPSILON);
        // Half way between upright and square to the line, so that a steep arc is not lopsided.
        let out = Point::new(-run.y / length / 2.0, 1.0) * (self.way.sign() * height / RISE);
        [
            self.from,
            self.from + run * shoulder + out,
            self.to - run * shoulder + out,
            self.to,
        ]
    }

    /// Swollen, and lifted where that is not enough, until it clears the skyline.
    pub fn clearing(mut self, skyline: &Skyline) -> Self {
        let sign = self.way.sign();
        let run = self.to.x - self.from.x;
        let rise = (self.to.y - self.from.y) * sign;
        let excess = (rise.abs() - STEEPEST * run).max(0.0) * sign;
        *(if rise > 0.0 {
            &mut self.from.y
        } else {
            &mut self.to.y
        }) += excess;

        let highest = self.height * MOST_SWELL;
        for round in 0..8 {
            let Some((t, depth)) = self.deepest_in(skyline) else {
                break;
            };
            let swell = depth / (4.0 * t * (1.0 - t));
            if (0.25..0.75).contains(&t) && self.height < highest && round < 4 {
                self.height = highest.min(self.height + swell);
            } else {
                // The nearer end does most of it. The last rounds lift both, which cannot fail.
                let (left, right) = if round < 6 { (1.0 - t, t) } else { (1.0, 1.0) };
                let lift = sign * depth / (left * (1.0 - t) + right * t);
                self.from.y += lift * left;
                self.to.y += lift * right;
            }
        }
        self
    }

    /// Where along it the skyline reaches furthest into it, and how far.
    fn deepest_in(self, skyline: &Skyline) -> Option<(f32, f32)> {
        let points = self.points(self.height);
        let run = self.to.x - self.from.x;
        let samples = (run * 3.0).clamp(6.0, 120.0) as u8;
        let half = run / f32::from(samples) * 0.6;
        let depths = (1..samples).filter_map(|sample| {
            let t = f32::from(sample) / f32::from(samples);
            let at = on_curve(points, t);
            let from_end = (at.x - self.from.x).min(self.to.x - at.x);
            let ground = skyline.height(self.way, at.x - half, at.x + half);
            let depth = ground + CLEARANCE * from_end.min(1.0) - at.y * self.way.sign();
            (from_end > END_ZONE.min(run / 4.0) && depth > 0.02).then_some((t, depth))
        });
        depths.max_by(|a, b| a.1.total_cmp(&b.1))
    }

    pub fn draw(self, ink: &mut Ink, dotted: bool, role: Role, span: Span) {
        let [a, b, c, d] = self.points(self.height);
        let inner = Path::starting_at(a).curve_to(b, c, d);
        let shape = if dotted {
            let thickness = SLUR_ENDPOINT_THICKNESS.midpoint(SLUR_MIDPOINT_THICKNESS);
            Shape::Stroke(Stroke {
                path: inner,
                thickness,
                dashes: Some(DOTS),
            })
        } else {
            let swell = SLUR_MIDPOINT_THICKNESS - SLUR_ENDPOINT_THICKNESS;
            let out = Point::new(0.0, SLUR_ENDPOINT_THICKNESS * self.way.sign());
            let [a, b, c, d] = self.points(self.height + swell).map(|point| point + out);
            Shape::Fill(inner.line_to(d).curve_to(c, b, a).closed())
        };
        ink.add(shape, role, span);
    }
}
