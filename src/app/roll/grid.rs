//! The bars and beats in view, at a density that suits the zoom.

use std::ops::Range;

use super::camera::Camera;
use crate::timeline::{Bar, Timeline};

/// Lines closer together than this many points are left out.
const CLOSEST_LINES: f64 = 9.0;

/// Of items in the order of time, those that start in `view` and the one before them.
///
/// They are found one at a time, and those within `spacing` of the last are skipped unseen.
pub fn spaced<'a, T>(
    items: &'a [T],
    start: impl Fn(&T) -> f64 + 'a,
    view: Range<f64>,
    spacing: f64,
) -> impl Iterator<Item = &'a T> {
    let mut rest = &items[items
        .partition_point(|item| start(item) <= view.start)
        .saturating_sub(1)..];
    std::iter::from_fn(move || {
        let item = rest.first().filter(|item| start(item) < view.end)?;
        rest = &rest[rest
            .partition_point(|next| start(next) < start(item) + spacing)
            .max(1)..];
        Some(item)
    })
}

pub fn bars<'a>(timeline: &'a Timeline, camera: &Camera) -> impl Iterator<Item = &'a Bar> {
    spaced(
        &timeline.bars,
        |bar| bar.start.to_f64(),
        camera.times(),
        2.0 / camera.zoom,
    )
}

/// The beats in view after the start of `bar`; none when they would be too close to tell apart.
pub fn beats(bar: &Bar, camera: &Camera) -> impl Iterator<Item = f64> {
    let (start, view) = (bar.start.to_f64(), camera.times());
    let beat = bar.meter.unwrap_or_default().beat().to_f64();
    let downbeat = start - bar.lead.to_f64();
    let first = ((view.start.max(start) - downbeat) / beat + 1e-6).floor() + 1.0;
    let end = (start + bar.length.to_f64() - 1e-6).min(view.end);
    let spacious = beat * camera.zoom >= CLOSEST_LINES;
    (0..)
        .map(move |count| downbeat + (first + f64::from(count)) * beat)
        .take_while(move |time| spacious && *time < end)
}

/// The drawn line that is nearest to `time`.
pub fn snap(timeline: &Timeline, camera: &Camera, time: f64) -> f64 {
    let time = time.min(timeline.end.to_f64()).max(0.0);
    let Some(bar) = timeline.bar_at(time) else {
        return time;
    };
    let edges = [bar.start, (bar.start + bar.length).min(timeline.end)].map(|edge| edge.to_f64());
    let distance = |line: &f64| (line - time).abs();
    beats(bar, camera)
        .chain(edges)
        .min_by(|a, b| distance(a).total_cmp(&distance(b)))
        .unwrap_or(time)
}
