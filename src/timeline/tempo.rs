use crate::score::Frac;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tempo {
    pub start: Frac,
    /// Quarter notes a minute.
    pub qpm: f64,
    seconds: f64,
}

/// Converts between quarter notes and seconds, also before the start and past the end.
#[derive(Clone, Debug, PartialEq)]
pub struct TempoMap {
    /// Never empty; the first is at 0.
    changes: Vec<Tempo>,
}

impl Default for TempoMap {
    fn default() -> Self {
        Self::new(120.0, [])
    }
}

impl TempoMap {
    /// `later` is in the order of time; of several at one moment the last counts.
    pub fn new(first: f64, later: impl IntoIterator<Item = (Frac, f64)>) -> Self {
        let mut map = Self {
            changes: vec![Tempo {
                start: Frac::ZERO,
                qpm: first,
                seconds: 0.0,
            }],
        };
        for (start, qpm) in later {
            let seconds = map.seconds_at(start.to_f64());
            map.changes.pop_if(|last| last.start == start);
            if map.changes.last().is_none_or(|last| last.qpm != qpm) {
                map.changes.push(Tempo {
                    start,
                    qpm,
                    seconds,
                });
            }
        }
        map
    }

    /// Forgets the changes after `end`.
    pub(super) fn stop_at(&mut self, end: Frac) {
        self.changes.retain(|tempo| tempo.start <= end);
    }

    pub fn changes(&self) -> &[Tempo] {
        &self.changes
    }

    pub fn qpm_at(&self, quarters: f64) -> f64 {
        self.last_where(|tempo| tempo.start.to_f64() <= quarters)
            .qpm
    }

    pub fn seconds_at(&self, quarters: f64) -> f64 {
        let tempo = self.last_where(|tempo| tempo.start.to_f64() <= quarters);
        tempo.seconds + (quarters - tempo.start.to_f64()) * 60.0 / tempo.qpm
    }

    pub fn quarters_at(&self, seconds: f64) -> f64 {
        let tempo = self.last_where(|tempo| tempo.seconds <= seconds);
        tempo.start.to_f64() + (seconds - tempo.seconds) * tempo.qpm / 60.0
    }

    fn last_where(&self, reached: impl Fn(&Tempo) -> bool) -> &Tempo {
        &self.changes[self.changes.partition_point(reached).saturating_sub(1)]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn time_converts_both_ways_across_a_change() {
        let map = TempoMap::new(
            100.0,
            [
                (Frac::ZERO, 60.0),
                (Frac::ONE, 60.0),
                (Frac::whole(2), 120.0),
            ],
        );
        assert_eq!(map.changes().len(), 2);
        assert_eq!((map.seconds_at(4.0), map.quarters_at(3.0)), (3.0, 4.0));
    }
}
