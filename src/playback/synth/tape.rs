//! Reads a font's sample at any speed, round its loop.

use std::ops::Range;

use crate::playback::font::{Generator, Layer, Sample};

/// Places and speeds are counted in this many parts of a point.
const PARTS: f32 = (1_u64 << 32) as f32;
/// What a full-scale point comes out as.
pub const FULL_SCALE: f32 = (1 << 30) as f32;

pub struct Tape {
    place: u64,
    /// How many points at the end are not played.
    trimmed: usize,
    looped: Option<Range<usize>>,
    loops_only_while_held: bool,
}

impl Tape {
    pub fn new(layer: &Layer, sample: &Sample) -> Self {
        use Generator::*;
        let offset = |fine, coarse| layer[fine] as i64 + 32_768 * layer[coarse] as i64;
        let point = |point: i64| point.clamp(0, i32::MAX.into()) as usize;
        let looped = point(sample.looped.start + offset(LoopStartOffset, CoarseLoopStartOffset))
            ..point(sample.looped.end + offset(LoopEndOffset, CoarseLoopEndOffset));
        let mode = layer[LoopMode] as i32 & 3;
        Self {
            place: (point(offset(StartOffset, CoarseStartOffset)) as u64) << 32,
            trimmed: point(-offset(EndOffset, CoarseEndOffset)),
            looped: (mode & 1 == 1).then_some(looped),
            loops_only_while_held: mode == 3,
        }
    }

    pub fn release(&mut self) {
        if self.loops_only_while_held {
            self.looped = None;
        }
    }

    /// Fills `out`, moving on by `speed` points for each, and says whether any are left.
    pub fn play(&mut self, points: &[i16], speed: f32, mut out: &mut [f32]) -> bool {
        let step = (speed.clamp(1e-4, 1e3) * PARTS) as u64;
        let looped = (self.looped.as_ref())
            .map(|it| it.start..it.end.min(points.len()))
            .filter(|it| !it.is_empty());
        let end = (looped.as_ref()).map_or(points.len().saturating_sub(self.trimmed), |it| it.end);
        let points = &points[..end];
        loop {
            let (mut place, mut done) = (self.place, 0);
            for slot in &mut *out {
                let index = (place >> 32) as usize;
                let Some(&[this, next]) = points.get(index..index + 2) else {
                    break;
                };
                *slot = between(this, next, place);
                (place, done) = (place + step, done + 1);
            }
            (self.place, out) = (place, &mut out[done..]);
            match &looped {
                _ if out.is_empty() => return true,
                None => {
                    out.fill(0.0);
                    return false;
                }
                // The last point of a loop leads on to its first.
                Some(looped) if (place >> 32) as usize + 1 == end => {
                    out[0] = between(points[end - 1], points[looped.start], place);
                    (self.place, out) = (place + step, &mut out[1..]);
                }
                Some(looped) => {
                    let [start, length] = [looped.start, looped.len()].map(|it| (it as u64) << 32);
                    self.place = start + (place - start) % length;
                }
            }
        }
    }
}

#[inline(always)]
fn between(this: i16, next: i16, place: u64) -> f32 {
    let (this, next, share) = (
        i32::from(this),
        i32::from(next),
        (place as u32 >> 17) as i32,
    );
    ((this << 15) + (next - this) * share) as f32
}
