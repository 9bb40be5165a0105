//! Dynamics and hairpins as velocities.

use crate::score::{Direction, Dynamic, Frac};
use crate::timeline::play::Play;

const STEP: f64 = 15.0;

fn velocity(level: Dynamic) -> f64 {
    5.0 + STEP * f64::from(level.clamp(Dynamic::Ppp, Dynamic::Fff) as u8)
}

/// Corners of a line through time and velocity.
pub struct Loudness(Vec<(Frac, f64)>);

impl Loudness {
    pub fn of(play: &Play) -> Self {
        use Direction::{Crescendo, Diminuendo, HairpinEnd};
        let marks: Vec<_> = play
            .directions()
            .filter(|(_, placed, _)| {
                matches!(
                    placed.what,
                    Direction::Dynamic(_) | Crescendo | Diminuendo | HairpinEnd
                )
            })
            .map(|(time, placed, visit)| (time, &placed.what, visit.start + visit.length))
            .collect();
        let mut line = Self(vec![(Frac::ZERO, velocity(Dynamic::default()))]);
        for (index, &(time, mark, bar_end)) in marks.iter().enumerate() {
            let now = line.0[line.0.len() - 1].1;
            let one_step = match mark {
                Direction::Dynamic(level) => {
                    line.ramp(time, time, velocity(*level));
                    continue;
                }
                Crescendo => (now + STEP).min(velocity(Dynamic::Fff)),
                Diminuendo => (now - STEP).max(velocity(Dynamic::Ppp)),
                _ => continue,
            };
            // A crescendo may lead to a sudden piano, but never gets softer on the way.
            let towards = |level| {
                Some(velocity(level))
                    .filter(|to| (to - now) * (one_step - now) > 0.0)
                    .unwrap_or(one_step)
            };
            let (end, target) = match marks[index + 1..] {
                [
                    (end, HairpinEnd, _),
                    (next, Direction::Dynamic(level), _),
                    ..,
                ] if next <= end + Frac::ONE => (end, towards(*level)),
                [(end, HairpinEnd, _), ..] => (end, one_step),
                [(end, Direction::Dynamic(level), _), ..] => (end, towards(*level)),
                [(next, ..), ..] => (bar_end.min(next), one_step),
                [] => (bar_end, one_step),
            };
            line.ramp(time, end, target);
        }
        line
    }

    fn ramp(&mut self, start: Frac, end: Frac, target: f64) {
        let (last, now) = self.0[self.0.len() - 1];
        self.0
            .extend([(start.max(last), now), (end.max(start).max(last), target)]);
    }

    #[inline]
    pub fn at(&self, time: Frac) -> u8 {
        if let [(_, steady)] = self.0[..] {
            return steady as u8;
        }
        let next = self.0.partition_point(|&(corner, _)| corner <= time).max(1);
        let (from, level) = self.0[next - 1];
        let rise = self.0.get(next).map_or(0.0, |&(to, target)| {
            (target - level) * ((time - from) / (to - from)).to_f64()
        });
        (level + rise + 0.5) as u8
    }
}
