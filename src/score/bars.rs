//! Where measures stand in the count of bars.

use super::frac::Frac;
use super::voice::{Measure, Voice};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BarPlace {
    /// A pickup has the number of the bar that it completes: 0 at the very start.
    pub number: u32,
    /// How much of a full bar lies before the measure.
    pub lead: Frac,
}

impl Measure {
    /// How much it falls short of its meter; negative if it is too long.
    pub fn shortfall(&self) -> Frac {
        self.meter
            .map_or(Frac::ZERO, |meter| meter.bar_length() - self.length)
    }

    /// Up to the end of the tone that rings longest.
    pub fn ringing_length(&self) -> Frac {
        let mut longest = self.length;
        for event in &self.events {
            for tone in event.tones().iter().filter(|it| it.length != event.length) {
                longest = longest.max(event.offset + tone.length);
            }
        }
        longest
    }
}

impl Voice {
    /// For each bar line, from the one before the first measure to the one after the last: whether a section
    /// starts or ends there.
    pub fn section_breaks(&self) -> Vec<bool> {
        let closing = self
            .measures
            .iter()
            .map(|measure| measure.bar_line.ends_section());
        let mut breaks: Vec<_> = [true].into_iter().chain(closing).collect();
        let repeats = self.form.repeats.iter();
        let stretches = repeats.flat_map(|repeat| {
            repeat
                .endings
                .iter()
                .map(|ending| &ending.measures)
                .chain([&repeat.measures])
        });
        let edges = stretches
            .chain(&self.form.order)
            .flat_map(|stretch| [stretch.start, stretch.end]);
        for edge in edges
            .chain(
                self.form
                    .jumps
                    .iter()
                    .flat_map(|jump| [jump.from + 1, jump.to]),
            )
            .chain([self.measures.len()])
        {
            breaks[edge.min(self.measures.len())] = true;
        }
        breaks
    }

    /// One for each measure.
    pub fn places(&self) -> Vec<BarPlace> {
        let breaks = self.section_breaks();
        let mut number = 0;
        let place = |(index, measure): (usize, &Measure)| {
            let opens_section =
                breaks[index] && (!breaks[index + 1] || (index == 0 && self.measures.len() > 1));
            let shortfall = measure.shortfall();
            let completes = || index > 0 && self.measures[index - 1].shortfall() == measure.length;
            let is_pickup =
                shortfall > Frac::ZERO && (opens_section || (breaks[index] && completes()));
            number += u32::from(!is_pickup);
            BarPlace {
                number,
                lead: if is_pickup { shortfall } else { Frac::ZERO },
            }
        };
        self.measures.iter().enumerate().map(place).collect()
    }
}
