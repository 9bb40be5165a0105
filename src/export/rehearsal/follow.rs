//! Where on the page the music is at each moment, through repeats and verses.

use crate::layout::Flow;
use crate::page::{Page, Rect};
use crate::score::{Frac, Score};
use crate::source::Diagnostics;
use crate::timeline::{self, Performance, Timeline};
use crate::written::{Engraving, Written};
use std::collections::HashMap;

/// A bar on the page, or that piece of it which is on one line. In points.
pub struct Spot {
    pub number: u32,
    pub area: Rect,
}

/// From this time on, the music is at `x` in this spot.
pub struct Cue {
    pub quarters: Frac,
    pub spot: usize,
    pub x: f32,
}

/// The bars in the order played, numbered as the page has them.
pub fn route(score: &Score, heard: &Timeline) -> Vec<timeline::Bar> {
    // A song that is not printed as it was typed may have other bars, or its repeats written out.
    let fair = (!score.verbatim).then(|| Engraving::of(score).score);
    let printed = fair.as_ref().unwrap_or(score);
    let once = Timeline::compile(
        printed,
        &Performance::AS_WRITTEN,
        &mut Diagnostics::default(),
    )
    .bars;
    let round = |&start: &Frac| {
        once.iter().map(move |&bar| timeline::Bar {
            start: start + bar.start,
            ..bar
        })
    };
    let rounds = [Frac::ZERO].iter().chain(&heard.verses.rounds);
    let bars = rounds.flat_map(round);
    bars.take_while(|bar| bar.start < heard.end).collect()
}

/// `page` is the strip that was made of `flow`.
pub fn follow(
    route: &[timeline::Bar],
    written: &Written,
    flow: &Flow,
    page: &Page,
) -> (Vec<Spot>, Vec<Cue>) {
    let (spots, within) = spots(written, flow, page);
    // Bars of one number and lead are told apart by nothing else, so the first stands for them.
    let opening = written.bars.iter().enumerate().rev();
    let index: HashMap<_, _> =
        (opening.map(|(index, bar)| ((bar.number, bar.lead), index))).collect();
    let mut cues = Vec::new();
    for played in route {
        let Some(&first) = index.get(&(played.number, played.lead)) else {
            continue;
        };
        let mut start = Frac::ZERO;
        for (bar, within) in written.bars[first..].iter().zip(&within[first..]) {
            if start >= played.length {
                break;
            }
            let reached = within
                .iter()
                .filter(|it| start + it.quarters < played.length);
            cues.extend(reached.map(|cue| Cue {
                quarters: played.start + start + cue.quarters,
                ..*cue
            }));
            start += bar.length;
        }
    }
    (spots, cues)
}

/// Also the cues of each written bar, timed from its start.
fn spots(written: &Written, flow: &Flow, page: &Page) -> (Vec<Spot>, Vec<Vec<Cue>>) {
    let mut spots = Vec::new();
    let mut within: Vec<Vec<Cue>> = written.bars.iter().map(|_| Vec::new()).collect();
    for (slab, placed) in flow.slabs.iter().zip(&page.blocks) {
        let Some(system) = &slab.system else { continue };
        let across = |x: f32| placed.origin.x + x * placed.scale;
        for place in &system.bars {
            let (spot, cues) = (spots.len(), &mut within[place.index]);
            let cue = |quarters, x| Cue {
                quarters,
                spot,
                x: across(x),
            };
            let onsets = system.onsets.iter().filter(|it| it.0 == place.index);
            cues.extend(onsets.map(|&(_, offset, x)| cue(offset, x)));
            if cues.first().is_none_or(|first| !first.quarters.is_zero()) {
                cues.insert(0, cue(Frac::ZERO, place.left));
            }
            spots.push(Spot {
                number: written.bars[place.index].number,
                area: Rect {
                    left: across(place.left),
                    right: across(place.right),
                    ..(placed.block.bounds()).transformed(placed.scale, placed.origin)
                },
            });
        }
    }
    (spots, within)
}
