//! What is known while one voice is written.

use super::instruments::Players;
use super::prepare::Losses;
use super::xml::Xml;
use crate::score::{Frac, Score};
use crate::timeline::Channels;
use crate::written::{Bar, Staff, Written};

pub struct Part<'a> {
    pub xml: &'a mut Xml,
    pub losses: &'a mut Losses,
    pub score: &'a Score,
    pub written: &'a Written,
    /// One, or two for a chord chart.
    pub staves: &'a [Staff],
    pub index: usize,
    /// Of a quarter note.
    pub divisions: i64,
    pub channels: &'a Channels,
    pub players: Players<'a>,
    /// The index of the bar being written.
    pub at: usize,
    /// The way of playing that words last asked for.
    pub manner: Option<&'static str>,
}

impl<'a> Part<'a> {
    pub fn bar(&self) -> &'a Bar {
        &self.written.bars[self.at]
    }

    pub fn lose(&mut self, what: &'static str) {
        self.losses.insert(what);
    }

    /// Each time is rounded by itself, so that nothing drifts.
    pub fn duration(&mut self, from: Frac, to: Frac) -> i64 {
        let [from, to] = [from, to].map(|time| time * self.divisions);
        if !to.is_whole() {
            self.lose("Some lengths are too finely divided, and are rounded");
        }
        to.round() - from.round()
    }
}
