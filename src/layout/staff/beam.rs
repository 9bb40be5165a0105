//! Stems with their flags or beams, for notes and grace notes alike.

use crate::layout::canvas::Ink;
use crate::layout::glyphs;
use crate::layout::skyline::Way;
use crate::page::metrics::{BEAM_SPACING, BEAM_THICKNESS, STEM_THICKNESS};
use crate::page::{Path, Point, Role, Shape, Symbol};
use crate::source::Span;

pub const STEM_LENGTH: f32 = 3.5;
/// Under one beam. Each further beam adds to it.
const SHORTEST_STEM: f32 = 2.75;
/// What the stems of a group come to on average.
const BEAMED_STEM: f32 = 3.3;
/// From one beam to the next.
pub const BEAM_PITCH: f32 = BEAM_THICKNESS + BEAM_SPACING;
/// A group narrower than this is short.
const SHORT_GROUP: f32 = 9.0;
const MOST_RISE: (f32, f32) = (1.0, 1.75);
const STEEPEST: f32 = 0.25;
/// Beams end at quarters of a space, so that they sit on, straddle or hang from a line.
const QUANTUM: f32 = 0.25;
/// Beyond this height a beam is clear of the staff.
const CLEAR_OF_STAFF: f32 = 2.6;
const STUB_LENGTH: f32 = 1.1;
/// Between a beam and a rest under it.
const REST_CLEARANCE: f32 = 0.3;

#[derive(Clone, Copy, Debug)]
pub struct Stalk {
    /// Of the middle of the stem.
    pub x: f32,
    /// The y where it leaves its furthest head.
    pub root: f32,
    /// The y of the head nearest to its tip, or of a rest's edge.
    pub head: f32,
    pub flags: u8,
    /// What it needs beyond the usual length, for tremolo strokes.
    pub extra: f32,
    /// A rest only keeps the beam away.
    pub is_rest: bool,
    /// If it has a beam that it shares with neither neighbour, that points left.
    pub stub_left: bool,
    /// Further beams do not run on from the note before.
    pub starts_beat: bool,
    pub span: Span,
}

/// How stems are drawn: which way, and how large.
#[derive(Clone, Copy)]
pub struct Pen {
    pub way: Way,
    /// Less than 1 for grace notes, which take no notice of the staff's lines.
    pub scale: f32,
}

impl Pen {
    fn is_full_size(self) -> bool {
        self.scale >= 1.0
    }

    fn height(self, y: f32) -> f32 {
        y * self.way.sign()
    }

    fn stem(self, ink: &mut Ink, stalk: &Stalk, tip: f32) {
        ink.upright(
            stalk.x,
            stalk.root,
            tip,
            STEM_THICKNESS * self.scale.sqrt(),
            Role::Stem,
            stalk.span,
        );
    }

    /// The y where a stem that has no beam ends, and its flag.
    pub fn tip(self, stalk: &Stalk) -> (f32, Option<Symbol>) {
        let reach = self.height(stalk.head) + (STEM_LENGTH + stalk.extra) * self.scale;
        let tip = self.height(if self.is_full_size() {
            reach.max(0.0)
        } else {
            reach
        });
        let at = Point::new(stalk.x - STEM_THICKNESS * self.scale / 2.0, tip);
        (
            tip,
            glyphs::flag(stalk.flags, self.way)
                .map(|flag| Symbol::new(flag, at).scaled(self.scale)),
        )
    }

    /// Returns the y of its tip.
    pub fn single(self, ink: &mut Ink, stalk: &Stalk) -> f32 {
        let (mut tip, flag) = self.tip(stalk);
        if let Some(flag) = flag {
            ink.symbol(flag, Role::Flag, stalk.span);
            // The stem runs on through a third and further flag.
            let anchor = glyphs::stem_anchor(flag.glyph, self.way).y * self.scale;
            tip += self.height(self.height(anchor).max(0.0));
        }
        self.stem(ink, stalk, tip);
        tip
    }

    /// The first and last of `stalks` are notes. Returns the y of the beam's outer edge for an x.
    pub fn beamed(self, ink: &mut Ink, stalks: &[Stalk]) -> impl Fn(f32) -> f32 + use<> {
        let left = stalks[0].x;
        let (start, slope) = self.line(stalks);
        let edge = move |x: f32| self.height(start + slope * (x - left));
        let inward = |depth: f32| -self.height(depth * self.scale);
        let notes: smallvec::SmallVec<[&Stalk; 8]> =
            stalks.iter().filter(|stalk| !stalk.is_rest).collect();
        for stalk in &notes {
            self.stem(ink, stalk, edge(stalk.x) + inward(BEAM_THICKNESS / 2.0));
        }
        for level in 0..notes
            .iter()
            .map(|stalk| stalk.flags)
            .max()
            .unwrap_or(0)
            .max(1)
        {
            let has = |stalk: &Stalk| level == 0 || stalk.flags > level;
            let mut end = 0;
            for run in notes.chunk_by(|a, b| has(a) && has(b) && (level == 0 || !b.starts_beat)) {
                let (first, last, index) = (run[0], run[run.len() - 1], end);
                end += run.len();
                if !has(first) {
                    continue;
                }
                let stub = |neighbour: &Stalk| {
                    (neighbour.x - first.x)
                        .abs()
                        .min(2.0 * STUB_LENGTH * self.scale)
                        / 2.0
                };
                let (from, to) = match (run.len(), notes.get(end)) {
                    (1, Some(next)) if index == 0 || !first.stub_left => {
                        (first.x, first.x + stub(next))
                    }
                    (1, _) if index > 0 => (first.x - stub(notes[index - 1]), first.x),
                    _ => (first.x, last.x),
                };
                let half = STEM_THICKNESS * self.scale.sqrt() / 2.0;
                let depth = f32::from(level) * BEAM_PITCH;
                let corner = |x: f32, depth: f32| Point::new(x, edge(x) + inward(depth));
                let (from, to, inner) = (from - half, to + half, depth + BEAM_THICKNESS);
                let corners = [
                    corner(from, depth),
                    corner(to, depth),
                    corner(to, inner),
                    corner(from, inner),
                ];
                ink.add(
                    Shape::Fill(Path::through(corners).closed()),
                    Role::Beam,
                    first.span.to(last.span),
                );
            }
        }
        edge
    }

    /// The height of the beam's outer edge at the first stem, and its slope.
    fn line(self, stalks: &[Stalk]) -> (f32, f32) {
        let (left, run) = (
            stalks[0].x,
            (stalks[stalks.len() - 1].x - stalks[0].x).max(f32::EPSILON),
        );
        let rise = self.rise(stalks, run);
        let slope = rise / run;
        let beams = f32::from(
            stalks
                .iter()
                .map(|stalk| stalk.flags)
                .max()
                .unwrap_or(1)
                .max(1)
                - 1,
        );
        let (mut least, mut sum, mut count) = (f32::NEG_INFINITY, 0.0, 0.0);
        for stalk in stalks {
            let along = slope * (stalk.x - left);
            let head = self.height(stalk.head) - along;
            if stalk.is_rest {
                least = least.max(head + REST_CLEARANCE + BEAM_THICKNESS + beams * BEAM_PITCH);
                continue;
            }
            let own = f32::from(stalk.flags.max(1) - 1);
            let shortest = SHORTEST_STEM + (own * BEAM_PITCH - QUANTUM).max(0.0) + stalk.extra;
            least = least.max(head + shortest * self.scale);
            if self.is_full_size() {
                least = least.max(-along);
            }
            sum += head + (BEAMED_STEM + beams * QUANTUM) * self.scale;
            count += 1.0;
        }
        let wanted = sum / count;
        if !self.is_full_size() {
            return (wanted.max(least), slope);
        }
        let mut start = (wanted / QUANTUM)
            .round()
            .max((least / QUANTUM - 0.01).ceil())
            * QUANTUM;
        // A beam that floats inside a space leaves thin wedges of white. So does a second beam under one that sits.
        let floats = |height: f32| {
            let quarter = (height / QUANTUM).round().rem_euclid(4.0);
            height < CLEAR_OF_STAFF
                && (quarter == 3.0 || beams > 0.0 && quarter == 2.0 && rise.abs() != 0.5)
        };
        for _ in 0..3 {
            if floats(start) || floats(start + rise) {
                start += QUANTUM;
            }
        }
        (start, slope)
    }

    /// Beams follow the outer notes, but are level if an inner one lies nearer to the beam than both.
    fn rise(self, stalks: &[Stalk], run: f32) -> f32 {
        let [first, inner @ .., last] = stalks else {
            return 0.0;
        };
        let (from, to) = (self.height(first.head), self.height(last.head));
        let inner = inner.iter().filter(|stalk| !stalk.is_rest);
        let nearest = inner
            .map(|stalk| self.height(stalk.head))
            .fold(f32::NEG_INFINITY, f32::max);
        if nearest > from.max(to) {
            return 0.0;
        }
        let far_from_staff = self.is_full_size() && from.max(to) + STEM_LENGTH < 0.0;
        let most = match () {
            () if far_from_staff || nearest == from.max(to) => 2.0 * QUANTUM,
            () if run < SHORT_GROUP || stalks.len() < 4 => MOST_RISE.0,
            () => MOST_RISE.1,
        };
        let steepest = ((run * STEEPEST / QUANTUM).floor() * QUANTUM).max(QUANTUM);
        ((to - from).abs() / 2.0)
            .min(most)
            .min(steepest)
            .copysign(to - from)
    }
}
