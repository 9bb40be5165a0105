use crate::score::Frac;
use crate::timeline::heard::Bar;

/// Finds the bars of times that mostly come in order, with a search only after a leap.
pub struct BarFinder<'a> {
    bars: &'a [Bar],
    /// How many bars start at or before the time last asked for.
    begun: usize,
}

impl<'a> BarFinder<'a> {
    pub fn new(bars: &'a [Bar]) -> Self {
        Self { bars, begun: 0 }
    }

    #[inline]
    pub fn at(&mut self, time: Frac) -> Option<&'a Bar> {
        let has_begun = |bar: &Bar| bar.start <= time;
        let (before, after) = self.bars.split_at(self.begun);
        if !before.last().is_none_or(has_begun) || after.get(1).is_some_and(has_begun) {
            self.begun = self.bars.partition_point(has_begun);
        } else if after.first().is_some_and(has_begun) {
            self.begun += 1;
        }
        self.bars[..self.begun].last()
    }

    /// Of the bar after the one last found.
    pub fn next_start(&self) -> Option<Frac> {
        self.bars.get(self.begun).map(|bar| bar.start)
    }
}
