//! Which measures of the voices stand under each other, and the bars that they make.
//!
//! Measures are matched by count, not by time, so that one bar of the wrong length upsets no other.

use std::ops::Range;

use crate::score::{BarLine, BarPlace, Break, Frac, Measure, Print, Score, Voice};
use crate::written::bar::Bar;
use crate::written::fair::is_overlong;
use crate::written::staff::Moment;

/// Bars times voices.
const MOST_MEASURES: usize = 200_000;

#[derive(Default)]
pub struct Grid {
    pub bars: Vec<Bar>,
    pub has_line_breaks: bool,
    pub loss: Option<String>,
    /// For each bar, how far into its column of measures it starts.
    starts: Vec<Frac>,
    /// For each voice and measure, its bars.
    seats: Vec<Vec<Range<usize>>>,
}

/// A voice, with the bars that its measures went to.
pub struct Seated<'a> {
    pub index: usize,
    pub voice: &'a Voice,
    pub grid: &'a Grid,
}

impl<'a> Seated<'a> {
    pub fn measures(&self) -> impl Iterator<Item = (&'a Measure, &'a Range<usize>)> + use<'a> {
        self.voice.measures.iter().zip(&self.grid.seats[self.index])
    }
}

impl Grid {
    /// Line breaks are taken from the voice `breaking`.
    pub fn of(score: &Score, breaking: Option<usize>) -> Self {
        let voices = &score.voices;
        let mut grid = Self {
            seats: vec![Vec::new(); voices.len()],
            ..Self::default()
        };
        let mut places = vec![None; voices.len()];
        let mut cuts = Vec::new();
        loop {
            let left =
                |grid: &Self, voice: usize| &voices[voice].measures[grid.seats[voice].len()..];
            let heads =
                (0..voices.len()).filter_map(|voice| Some((voice, left(&grid, voice).first()?)));
            let Some((top, lead)) = heads.clone().next() else {
                break;
            };
            if grid.bars.len() * voices.len() > MOST_MEASURES {
                grid.loss = Some(format!(
                    "The song passes the limit of {MOST_MEASURES} bars in all its voices, so its end is left out"
                ));
                break;
            }
            let length = heads
                .map(|(_, head)| head.length)
                .fold(Frac::ZERO, Frac::max);
            cuts.clear();
            for voice in 0..voices.len() {
                let mut start = Frac::ZERO;
                for measure in filling(left(&grid, voice), length) {
                    if breaking == Some(voice) {
                        let breaks = measure
                            .prints()
                            .filter(|(_, print)| matches!(print, Print::Break(_)));
                        cuts.extend(
                            breaks
                                .map(|(placed, _)| start + placed.offset)
                                .filter(|&cut| cut < start + measure.length),
                        );
                    }
                    cuts.push(start);
                    start += measure.length;
                }
            }
            if is_overlong(lead.length, lead.meter) {
                cut_between_notes(lead, &mut cuts);
            }
            cuts.sort_unstable();
            cuts.dedup();
            let places = places[top].get_or_insert_with(|| voices[top].places());
            let first = grid.bars.len();
            grid.add_bars(&cuts, length, places[grid.seats[top].len()]);
            for voice in (0..voices.len()).rev() {
                let measures = filling(left(&grid, voice), length);
                grid.seat(voice, measures, first, &cuts);
            }
        }
        if let Some(voice) = breaking.filter(|&voice| voice < voices.len()) {
            grid.break_lines(&voices[voice], voice);
        }
        if let Some(last) = grid.bars.last_mut() {
            last.break_after = None;
            if !score.verbatim {
                last.line = BarLine::Final;
            }
        }
        grid
    }

    fn add_bars(&mut self, cuts: &[Frac], length: Frac, place: BarPlace) {
        let length = if length > Frac::ZERO {
            length
        } else {
            Frac::ONE
        };
        for (index, &start) in cuts.iter().enumerate() {
            self.starts.push(start);
            self.bars.push(Bar {
                number: place.number,
                length: *cuts.get(index + 1).unwrap_or(&length) - start,
                lead: place.lead + start,
                continues: index > 0,
                line: BarLine::Invisible,
                ..Bar::default()
            });
        }
    }

    fn seat(&mut self, voice: usize, measures: &[Measure], first: usize, cuts: &[Frac]) {
        let (mut from, mut end) = (first, Frac::ZERO);
        for (index, measure) in measures.iter().enumerate() {
            end += measure.length;
            let is_last = index + 1 == measures.len();
            let to = first + cuts.partition_point(|&cut| is_last || cut < end);
            self.bars[from..to]
                .iter_mut()
                .for_each(|bar| bar.span = measure.span);
            let line = &mut self.bars[to - 1].line;
            if *line == BarLine::Invisible
                || !matches!(measure.bar_line, BarLine::Single | BarLine::Invisible)
            {
                *line = measure.bar_line;
            }
            if let Some(next) = self.bars.get_mut(to) {
                next.continues &= measure.bar_line == BarLine::Invisible;
            }
            self.seats[voice].push(from..to);
            from = to;
        }
    }

    fn break_lines(&mut self, voice: &Voice, index: usize) {
        for (measure, seat) in voice.measures.iter().zip(&self.seats[index]) {
            for (placed, print) in measure.prints() {
                let Print::Break(kind) = print else { continue };
                let at = self.locate(seat, placed.offset);
                let before = if placed.offset >= measure.length {
                    Some(seat.end - 1)
                } else {
                    at.bar.checked_sub(1)
                };
                if let Some(bar) = before.map(|bar| &mut self.bars[bar]) {
                    bar.break_after = bar.break_after.max(Some(*kind));
                    self.has_line_breaks |=
                        *kind == Break::Line && before != Some(self.starts.len() - 1);
                }
            }
        }
    }

    pub fn seated<'a>(&'a self, score: &'a Score, index: usize) -> Seated<'a> {
        Seated {
            index,
            voice: &score.voices[index],
            grid: self,
        }
    }

    pub fn seats(&self, voice: usize) -> &[Range<usize>] {
        &self.seats[voice]
    }

    /// Where a moment of a measure with these bars lies.
    pub fn locate(&self, seat: &Range<usize>, offset: Frac) -> Moment {
        if seat.len() == 1 {
            return Moment {
                bar: seat.start,
                offset,
            };
        }
        let starts = &self.starts[seat.clone()];
        let time = starts[0] + offset;
        let within = starts
            .partition_point(|&start| start <= time)
            .saturating_sub(1);
        Moment {
            bar: seat.start + within,
            offset: time - starts[within],
        }
    }
}

/// The next measure, with those after it if they add up to exactly what another voice has in one.
fn filling(measures: &[Measure], length: Frac) -> &[Measure] {
    let mut sum = Frac::ZERO;
    for (index, measure) in measures.iter().enumerate().take(4) {
        sum += measure.length;
        if sum == length {
            return &measures[..=index];
        }
        if sum > length || measure.length <= Frac::ZERO {
            break;
        }
    }
    &measures[..measures.len().min(1)]
}

/// Gives music without bar lines places where a line can end.
fn cut_between_notes(measure: &Measure, cuts: &mut Vec<Frac>) {
    let mut last = Frac::ZERO;
    for event in measure.events.iter().filter(|event| event.layer == 0) {
        let is_joined = event.beamed || event.tuplet.is_some_and(|tuplet| !tuplet.first);
        let is_due = event.offset - last >= Frac::whole(if is_joined { 8 } else { 4 });
        if is_due && event.offset < measure.length {
            last = event.offset;
            cuts.push(last);
        }
    }
}
