//! Horizontal spacing by springs and rods.
//!
//! A line is a row of columns. The spring between two neighbours says how much room the music would like there; a rod
//! says how near two columns may come before their ink touches. Stretching acts on what the rods leave free.

/// The room after the shortest common note.
const SHORTEST_ROOM: f32 = 2.0;
/// Notes much shorter than the common ones still get this share of their room.
const LEAST_SHARE: f32 = 0.7;
/// Notes longer than this many of the shortest get no more room.
const LONGEST: f32 = 32.0;
/// How far springs may be squeezed before the rhythm is hard to read.
pub const TIGHTEST: f32 = 0.8;
const TOLERANCE: f32 = 1e-3;
const MOST_STEPS: usize = 32;

/// The room that a note of `length` would like: twice as long gets √2 times as much.
pub fn room_for(length: f32, shortest: f32) -> f32 {
    SHORTEST_ROOM * (length / shortest).min(LONGEST).sqrt().max(LEAST_SHARE)
}

/// The gap from one column to the next.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Spring {
    /// Its length at a stretch of 1, unless `least` is more.
    pub ideal: f32,
    pub least: f32,
}

impl Spring {
    pub fn new(ideal: f32) -> Self {
        Self { ideal, least: 0.0 }
    }

    pub fn rigid(least: f32) -> Self {
        Self { ideal: 0.0, least }
    }

    pub fn at(self, stretch: f32) -> f32 {
        (self.ideal * stretch).max(self.least)
    }
}

pub fn length(springs: &[Spring], stretch: f32) -> f32 {
    springs.iter().map(|spring| spring.at(stretch)).sum()
}

/// The stretch at which `springs` are `width` long; zero if even their rods are longer.
pub fn stretch_to(springs: &[Spring], width: f32) -> f32 {
    let ideal: f32 = springs.iter().map(|spring| spring.ideal).sum();
    if ideal <= 0.0 {
        return 0.0;
    }
    // Length is convex in the stretch, so Newton's method from above never overshoots.
    let mut stretch = (width / ideal).max(0.0);
    for _ in 0..MOST_STEPS {
        let excess = length(springs, stretch) - width;
        if excess < TOLERANCE {
            break;
        }
        let free = springs.iter().filter(|it| it.ideal * stretch > it.least);
        let slope: f32 = free.map(|spring| spring.ideal).sum();
        if slope <= 0.0 {
            return 0.0;
        }
        stretch = (stretch - excess / slope).max(0.0);
    }
    stretch
}

/// Keeps the columns at the two ends of `springs` at least `distance` apart, at any stretch.
pub fn add_rod(springs: &mut [Spring], distance: f32) {
    let missing = distance - length(springs, 0.0);
    if missing <= 0.0 {
        return;
    }
    let stretch = stretch_to(springs, distance);
    if stretch > 0.0 {
        for spring in springs {
            spring.least = spring.at(stretch);
        }
    } else if let Some(last) = springs.last_mut() {
        last.least += missing;
    }
}

/// Where each column stands, from the one before the first spring to the one after the last.
pub fn positions(springs: &[Spring], start: f32, stretch: f32) -> impl Iterator<Item = f32> {
    let later = springs.iter().scan(start, move |x, spring| {
        *x += spring.at(stretch);
        Some(*x)
    });
    std::iter::once(start).chain(later)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stretching_acts_on_what_the_rods_leave() {
        let mut springs = [2.0, 2.0, 4.0].map(Spring::new);
        add_rod(&mut springs[..1], 7.0);
        let stretch = stretch_to(&springs, 16.0);
        let places: Vec<_> = positions(&springs, 0.0, stretch).collect();
        assert_eq!(places, [0.0, 7.0, 10.0, 16.0]);
        assert_eq!(stretch_to(&springs, 5.0), 0.0);
    }

    #[test]
    fn a_long_rod_is_shared_in_proportion() {
        let mut springs = [1.0, 3.0].map(Spring::new);
        add_rod(&mut springs, 8.0);
        assert_eq!(springs.map(|spring| spring.least), [2.0, 6.0]);
    }
}
