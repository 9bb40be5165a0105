use smallvec::{SmallVec, smallvec};

use super::chord::ChordSymbol;
use super::pitch::{NoteName, Pitch};

/// The pitches of a chord, rising.
pub type Voicing = SmallVec<[Pitch; 8]>;

/// Lays chords under a pianist's hands, each as near to the last as it can be.
#[derive(Default)]
pub struct Voicer {
    /// The keys above the bass.
    previous: Vec<i32>,
}

const LOWEST_BASS: i32 = 38;
const LOWEST_UPPER: i32 = 52;
const MIDDLE: i32 = 62;

impl Voicer {
    /// The bass, then every tone in close position.
    pub fn voice(&mut self, chord: &ChordSymbol) -> Voicing {
        let mut voiced: Voicing = smallvec![at_or_above(chord.lowest(), LOWEST_BASS)];
        let tones = chord.tones();
        match &chord.under {
            None => voiced.extend_from_slice(&close(&tones, self.nearest_floor(&tones))),
            Some(under) => {
                let (lower, upper) = tones.split_at(under.tones().len());
                voiced.extend(close(lower, LOWEST_UPPER - 2));
                let top = voiced.last().map_or(MIDDLE, |pitch| pitch.midi());
                voiced.extend(close(upper, top + 1));
            }
        }
        self.previous.clear();
        self.previous
            .extend(voiced[1..].iter().map(|pitch| pitch.midi()));
        voiced
    }

    /// Each inversion is the chord's tones within one octave of keys. Gives where the best one's octave starts.
    fn nearest_floor(&self, tones: &[NoteName]) -> i32 {
        let movement = |key: i32| {
            let steps = self.previous.iter().map(|before| (key - before).abs());
            // The pull of the middle keeps a long chart from wandering off.
            3 * steps.min().unwrap_or(0) + (key - MIDDLE).abs()
        };
        // What it costs to leave each key for the one an octave up.
        let mut rises = [0; 12];
        for name in tones {
            let above = (i32::from(name.pitch_class()) - LOWEST_UPPER).rem_euclid(12);
            let key = LOWEST_UPPER + above;
            rises[above as usize] = movement(key + 12) - movement(key);
        }
        let (mut cost, mut best) = (0, (0, LOWEST_UPPER));
        for (floor, rise) in (LOWEST_UPPER + 1..).zip(&rises[..11]) {
            cost += rise;
            best = best.min((cost, floor));
        }
        best.1
    }
}

fn at_or_above(name: NoteName, floor: i32) -> Pitch {
    Pitch::named(
        name,
        floor + (i32::from(name.pitch_class()) - floor).rem_euclid(12),
    )
}

fn close(tones: &[NoteName], floor: i32) -> Voicing {
    let mut pitches: Voicing = tones.iter().map(|&name| at_or_above(name, floor)).collect();
    pitches.sort_by_key(|pitch| pitch.midi());
    pitches.dedup_by_key(|pitch| pitch.midi());
    pitches
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn common_tones_stay_where_they_are() {
        let mut voicer = Voicer::default();
        let [c, am] = ["C", "Am"].map(|text| voicer.voice(&ChordSymbol::read(text).unwrap().0));
        assert_eq!(c[1..].iter().filter(|pitch| am.contains(pitch)).count(), 2);
        assert_eq!(
            (c[0].to_string(), am[0].to_string()),
            ("C3".into(), "A2".into())
        );
    }
}
