//! One playing of one measure.

use super::unroll::Visit;
use crate::score::{Direction, Frac, Placed, Voice};
use crate::source::Span;

/// A voice with its measures in the order played.
pub(super) struct Play<'a> {
    pub voice: &'a Voice,
    pub visits: Vec<Visit>,
}

impl<'a> Play<'a> {
    pub fn end(&self) -> Frac {
        self.visits
            .last()
            .map_or(Frac::ZERO, |visit| visit.start + visit.length)
    }

    pub fn last_span(&self) -> Span {
        self.voice
            .measures
            .last()
            .map(|measure| measure.span)
            .unwrap_or_default()
    }

    /// Each with its time, and the visit that it falls in.
    pub fn directions(&self) -> impl Iterator<Item = (Frac, &'a Placed<Direction>, &Visit)> {
        self.visits.iter().flat_map(|visit| {
            let measure = &self.voice.measures[visit.measure as usize];
            let reached = |placed: &&Placed<_>| {
                placed.offset < visit.length || visit.length == measure.length
            };
            measure
                .directions
                .iter()
                .filter(reached)
                .map(move |placed| (visit.start + placed.offset, placed, visit))
        })
    }
}
