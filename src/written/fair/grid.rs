//! The bar lines that all voices share.

use super::order::straight_through;
use super::room::MOST_SIGNS;
use crate::score::{BarLine, Form, Frac, Measure, Meter, Score, Voice};
use crate::timeline::{Visit, cut_of, too_fine};

#[derive(Clone, Copy)]
pub struct Bar {
    pub start: Frac,
    pub end: Frac,
    meter: Option<Meter>,
    line: BarLine,
}

pub struct Grid {
    pub bars: Vec<Bar>,
    most_bars: usize,
    /// A song past the limit of hours is written only as far as it is played.
    cut: Option<Frac>,
}

impl Grid {
    /// One bar for each measure, if all voices have the same and each fits on a line.
    pub fn as_written(score: &Score) -> Option<Self> {
        let lead = score
            .voices
            .iter()
            .rev()
            .max_by_key(|voice| voice.measures.len())?;
        let agrees = |voice: &Voice| {
            let mut pairs = voice.measures.iter().zip(&lead.measures);
            pairs.all(|(own, led)| own.length == led.length)
        };
        let fits = |measure: &Measure| {
            measure.length > Frac::ZERO && !is_overlong(measure.length, measure.meter)
        };
        let mut grid = Self::empty(score);
        if grid.cut.is_some()
            || !score.voices.iter().all(agrees)
            || !lead.measures.iter().all(fits)
            || lead.measures.len() > grid.most_bars
        {
            return None;
        }
        for (visit, measure) in straight_through(lead).iter().zip(&lead.measures) {
            grid.push(visit.start + visit.length, measure.meter, measure.bar_line);
        }
        (grid.bars.len() == lead.measures.len()).then_some(grid)
    }

    /// The bars of the voice that goes on longest.
    pub fn as_played(score: &Score, visits: &[Vec<Visit>]) -> Self {
        let mut grid = Self::empty(score);
        let end = |visits: &[Visit]| visits.last().map(|visit| visit.start + visit.length);
        let plays = score.voices.iter().zip(visits);
        let Some((lead, visits)) = plays.rev().max_by_key(|(_, visits)| end(visits)) else {
            return grid;
        };
        let has_seams = lead.form != Form::default();
        let breaks = lead.section_breaks();
        for visit in visits {
            let measure = &lead.measures[visit.measure as usize];
            let end = visit.start + visit.length;
            if has_seams && breaks[visit.measure as usize] {
                // A bar that a repeat sign split is one bar again.
                grid.bars.pop_if(|bar| {
                    let fits = |meter: Meter| end - bar.start <= meter.bar_length();
                    bar.meter == measure.meter && bar.meter.is_some_and(fits) && end > bar.end
                });
            }
            if is_overlong(visit.length, measure.meter) {
                grid.divide(end, measure.meter);
            }
            let line = match measure.bar_line {
                BarLine::Final if has_seams => BarLine::Double,
                line => line,
            };
            grid.push(end, measure.meter, line);
        }
        if let Some(last) = grid.bars.last_mut().filter(|_| has_seams) {
            last.line = BarLine::Final;
        }
        grid
    }

    fn empty(score: &Score) -> Self {
        Self {
            bars: Vec::new(),
            most_bars: MOST_SIGNS / 2 / score.voices.len().max(1),
            cut: cut_of(score),
        }
    }

    fn end(&self) -> Frac {
        self.bars.last().map_or(Frac::ZERO, |bar| bar.end)
    }

    fn push(&mut self, end: Frac, meter: Option<Meter>, line: BarLine) -> bool {
        let (start, end) = (self.end(), self.cut.map_or(end, |cut| end.min(cut)));
        let fits = end > start && self.bars.len() < self.most_bars && !too_fine(end);
        if fits {
            self.bars.push(Bar {
                start,
                end,
                meter,
                line,
            });
        }
        fits
    }

    /// Adds full bars for as long as they end before `end`.
    fn divide(&mut self, end: Frac, meter: Option<Meter>) {
        let length = meter.unwrap_or_default().bar_length();
        while self.end() + length < end && self.push(self.end() + length, meter, BarLine::Single) {}
    }

    /// Adds bars for what rings on after the last. False if there is no room for them.
    pub fn reach(&mut self, end: Frac) -> bool {
        if end > self.end() {
            let (meter, line) = self.bars.last_mut().map_or((None, BarLine::Final), |last| {
                (last.meter, std::mem::take(&mut last.line))
            });
            self.divide(end, meter);
            self.push(end, meter, line);
        }
        end <= self.end()
    }

    /// A measure for each bar, in the key and clef that the voice has there.
    pub fn empty_measures(&self, voice: &Voice, visits: &[Visit]) -> Vec<Measure> {
        let measure = |bar: &Bar| {
            let begun = visits.partition_point(|visit| visit.start <= bar.start);
            let visit = visits[..begun].last();
            let source = visit.map(|visit| &voice.measures[visit.measure as usize]);
            let (key, clef, span) = source.map_or_else(Default::default, |source| {
                (source.key, source.clef, source.span)
            });
            Measure {
                length: bar.end - bar.start,
                meter: bar.meter,
                bar_line: bar.line,
                key,
                clef,
                look: source.map(|source| source.look).unwrap_or_default(),
                span,
                ..Measure::default()
            }
        };
        self.bars.iter().map(measure).collect()
    }
}

/// Music typed without bar lines, which no page is wide enough for.
pub fn is_overlong(length: Frac, meter: Option<Meter>) -> bool {
    length > Frac::whole(24).max(meter.unwrap_or_default().bar_length() * 2)
}
