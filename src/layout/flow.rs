//! A tune as a list of blocks that are not yet on any page.

use std::sync::Arc;

use super::across::springs::Spring;
use super::style::Style;
use crate::page::Block;
use crate::score::Frac;
use crate::source::Span;

/// Between the ink of a system and whatever is over or under it.
const SYSTEM_CLEARANCE: f32 = 1.2;
/// What it has more, unless the page is crowded.
const AIR: f32 = 1.4;
/// From a heading to the top line of the staff, at least.
const UNDER_TEXT: f32 = 4.5;
const TEXT_CLEARANCE: f32 = 0.1;
const SCALES: (f32, f32) = (0.2, 4.0);
/// No line is laid out narrower than this; it is set smaller instead.
const NARROWEST: f32 = 24.0;

#[derive(Clone, Debug, PartialEq)]
pub struct Flow {
    pub slabs: Vec<Slab>,
    /// The style's measures, in the tune's own staff spaces.
    pub width: f32,
    pub height: f32,
    /// The tune's staff space, in those of the style.
    scale: f32,
}

/// A heading, a system or a line of words: what a page break cannot cut.
#[derive(Clone, Debug, PartialEq)]
pub struct Slab {
    /// Its x = 0 is at the left margin.
    pub block: Arc<Block>,
    /// The block's staff space, in those of the style. Less than the tune's if it had to shrink to fit.
    pub scale: f32,
    /// From its first staff line to its last, or its lines of text. Gaps are measured between these, so they look even.
    pub body: (f32, f32),
    /// The gap that it would like over its body.
    pub gap: f32,
    pub keep_with_next: bool,
    pub ends_page: bool,
    pub system: Option<System>,
}

/// Where the music lies in a system's block.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct System {
    pub bars: Vec<BarPlace>,
    pub staves: Vec<StaffPlace>,
    /// Each moment at which something starts: its bar, its offset there, and its x.
    pub onsets: Vec<(usize, Frac, f32)>,
}

/// A bar that is wider than a line has a place in several systems.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BarPlace {
    /// Into the written bars.
    pub index: usize,
    pub left: f32,
    pub right: f32,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct StaffPlace {
    /// Into the written staves.
    pub index: usize,
    /// The y of its outer lines, and of its middle one.
    pub top: f32,
    pub middle: f32,
    pub bottom: f32,
}

impl Flow {
    pub fn new(style: &Style, scale: f32) -> Self {
        let width = style.width.max(1.0);
        let scale = scale.clamp(SCALES.0, SCALES.1).min(width / NARROWEST);
        Self {
            slabs: Vec::new(),
            width: width / scale,
            height: style.height.max(1.0) / scale,
            scale,
        }
    }

    /// Adds a block, moved in from the left margin and shrunk if it would not fit on a page.
    pub fn push(&mut self, block: Block, body: (f32, f32), gap: f32) -> &mut Slab {
        let mut slab = Slab {
            block: Arc::new(block),
            scale: 1.0,
            body,
            gap,
            keep_with_next: false,
            ends_page: false,
            system: None,
        };
        let (top, bottom) = slab.extent();
        let too_wide = slab.block.bounds().right / self.width;
        let excess = too_wide.max((bottom - top) / self.height);
        slab.scale = self.scale / if excess > 1.0001 { excess } else { 1.0 };
        self.slabs.push_mut(slab)
    }

    /// Where each block's y = 0 lies in an endless strip, in the style's staff spaces, and that strip's height.
    pub fn places(&self) -> (Vec<f32>, f32) {
        let slabs: Vec<_> = self.slabs.iter().collect();
        let springs: Vec<_> = self
            .slabs
            .windows(2)
            .map(|pair| pair[1].spring_from(&pair[0]))
            .collect();
        stack(&slabs, &springs, 1.0)
    }
}

impl Slab {
    /// The top and bottom of its body and ink, in the style's staff spaces.
    pub fn extent(&self) -> (f32, f32) {
        let ink = self.block.bounds();
        (
            ink.top.min(self.body.0) * self.scale,
            ink.bottom.max(self.body.1) * self.scale,
        )
    }

    pub(super) fn body_height(&self) -> f32 {
        (self.body.1 - self.body.0) * self.scale
    }

    /// How far its ink reaches over and under its body.
    pub(super) fn overhangs(&self) -> (f32, f32) {
        let (top, bottom) = self.extent();
        (
            self.body.0 * self.scale - top,
            bottom - self.body.1 * self.scale,
        )
    }

    /// A line of a chord sheet has bars too, but is spaced as text.
    fn has_staves(&self) -> bool {
        self.system.as_ref().is_some_and(|it| !it.staves.is_empty())
    }

    /// The gap between the bodies. Only that between two systems gives.
    pub(super) fn spring_from(&self, above: &Self) -> Spring {
        let systems = [above, self]
            .iter()
            .filter(|slab| slab.has_staves())
            .count();
        let clearance = if systems == 0 {
            TEXT_CLEARANCE
        } else {
            SYSTEM_CLEARANCE
        };
        let least = above.overhangs().1 + self.overhangs().0 + clearance * self.scale;
        let gap = self.gap * self.scale;
        match (above.has_staves(), self.has_staves()) {
            (true, true) => Spring {
                ideal: gap.max(least + AIR * self.scale),
                least,
            },
            (false, true) => Spring::rigid(least.max(UNDER_TEXT * self.scale)),
            (true, false) => Spring::rigid(least + gap),
            (false, false) => Spring::rigid(least.max(gap)),
        }
    }
}

/// Where each block's y = 0 lies under the top of the first, and the height of all.
pub(super) fn stack(slabs: &[&Slab], springs: &[Spring], stretch: f32) -> (Vec<f32>, f32) {
    let mut y = slabs.first().map_or(0.0, |first| first.overhangs().0);
    let gaps = std::iter::once(0.0).chain(springs.iter().map(|spring| spring.at(stretch)));
    let places = slabs.iter().zip(gaps).map(|(slab, gap)| {
        let origin = y + gap - slab.body.0 * slab.scale;
        y += gap + slab.body_height();
        origin
    });
    let places = places.collect();
    (
        places,
        y + slabs.last().map_or(0.0, |last| last.overhangs().1),
    )
}
