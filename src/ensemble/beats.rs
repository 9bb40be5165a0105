//! The beats of a song, counted from 0 and kept in step with its bar lines.

use crate::score::{Frac, Meter};
use crate::timeline::Bar;

/// The beats of one bar. A beat that the bar only partly holds still counts.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Stretch {
    start: Frac,
    /// Where beat 1 of the bar lies: before `start` in a pickup.
    downbeat: Frac,
    beat: Frac,
    /// The song's beat that `start` lies in.
    first: u64,
    number: u32,
}

impl Stretch {
    fn beats_to(&self, time: Frac) -> Frac {
        (time - self.downbeat) / self.beat
    }

    fn skipped(&self) -> i64 {
        self.beats_to(self.start).floor()
    }

    fn in_song(&self, beat_in_bar: i64) -> u64 {
        self.first + (beat_in_bar - self.skipped()).max(0) as u64
    }

    fn in_bar(&self, beat: u64) -> i64 {
        (beat - self.first) as i64 + self.skipped()
    }

    fn beat_before(&self, time: Frac) -> u64 {
        self.in_song(self.beats_to(time).ceil() - 1)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Beats {
    /// Never empty; the last goes on for ever.
    stretches: Vec<Stretch>,
}

impl Beats {
    pub fn new(bars: &[Bar]) -> Self {
        let mut stretches = Vec::<Stretch>::new();
        for bar in bars {
            let mut stretch = Stretch {
                start: bar.start,
                downbeat: bar.start - bar.lead,
                beat: bar.meter.unwrap_or_default().beat(),
                first: 0,
                number: bar.number,
            };
            if let Some(previous) = stretches.last() {
                // A repeat sign may fall in the middle of a beat.
                let splits = |it: &Stretch| !it.beats_to(bar.start).is_whole();
                let goes_on = splits(previous) && splits(&stretch);
                stretch.first = previous.beat_before(bar.start) + u64::from(!goes_on);
            }
            stretches.push(stretch);
        }
        if stretches.is_empty() {
            stretches.push(Stretch {
                start: Frac::ZERO,
                downbeat: Frac::ZERO,
                beat: Meter::default().beat(),
                first: 0,
                number: 1,
            });
        }
        Self { stretches }
    }

    fn last_where(&self, test: impl Fn(&Stretch) -> bool) -> &Stretch {
        &self.stretches[self.stretches.partition_point(test).saturating_sub(1)]
    }

    /// The beat that a note starting at `time` starts in.
    pub fn at(&self, time: Frac) -> u64 {
        let stretch = self.last_where(|it| it.start <= time);
        stretch.in_song(stretch.beats_to(time).floor())
    }

    /// The beat that a note ending at `time` ends in.
    pub fn before(&self, time: Frac) -> u64 {
        self.last_where(|it| it.start < time).beat_before(time)
    }

    /// In quarter notes.
    pub fn start_of(&self, beat: u64) -> f64 {
        let stretch = self.last_where(|it| it.first <= beat);
        let time = (stretch.downbeat + stretch.beat * stretch.in_bar(beat)).to_f64();
        let starts_bar = stretch.in_bar(beat) == stretch.skipped();
        let follows_on = self.before(stretch.start) == beat;
        if starts_bar && !follows_on {
            stretch.start.to_f64()
        } else {
            time.max(0.0)
        }
    }

    /// The bar's number on the page, and the beat in it from 1.
    pub fn place(&self, beat: u64) -> (u32, i64) {
        let stretch = self.last_where(|it| it.first <= beat);
        (stretch.number, stretch.in_bar(beat) + 1)
    }

    /// "bar 3, beat 2".
    pub fn name(&self, beat: u64) -> String {
        let (bar, beat) = self.place(beat);
        format!("bar {bar}, beat {beat}")
    }
}
