use smallvec::SmallVec;

use super::chord::ChordSymbol;
use super::pitch::{NoteName, Pitch};

/// The MIDI keys of a chord above its bass, rising.
pub type Voicing = SmallVec<[u8; 16]>;

/// Lays chords under a pianist's hands, each as near to the last as it can be.
#[derive(Default)]
pub struct Voicer {
    previous: Voicing,
}

const LOWEST_BASS: i32 = 38;
const LOWEST_UPPER: u8 = 52;
const MIDDLE: u8 = 62;

impl Voicer {
    /// Every tone in close position.
    pub fn keys(&mut self, chord: &ChordSymbol) -> Voicing {
        let (mut keys, own) = (Voicing::new(), Classes::of_upper(chord));
        let floor = match &chord.under {
            None => self.nearest_floor(own),
            Some(under) => {
                keys.extend(Classes::of_names(&under.tones()).keys_from(LOWEST_UPPER - 2));
                keys.last().unwrap_or(&MIDDLE) + 1
            }
        };
        own.keys_from(floor).for_each(|key| keys.push(key));
        self.previous = Voicing::from_slice(&keys);
        keys
    }

    /// The bass, then the [`Self::keys`], spelled as the chord spells them.
    pub fn voice(&mut self, chord: &ChordSymbol) -> Vec<Pitch> {
        let tones = chord.tones();
        let (lower, upper) = tones.split_at(tones.len() - chord.intervals.len());
        let in_lower = Classes::of_names(lower).keys_from(0).count();
        let spelled = |(index, key): (usize, u8)| {
            let names = if index < in_lower { lower } else { upper };
            let name = names.iter().find(|name| name.pitch_class() == key % 12)?;
            Some(Pitch::named(*name, key.into()))
        };
        std::iter::once(chord.lowest().at_or_above(LOWEST_BASS))
            .chain(self.keys(chord).into_iter().enumerate().filter_map(spelled))
            .collect()
    }

    /// Each inversion is the chord's tones within one octave of keys. Gives where the best one's octave starts.
    fn nearest_floor(&self, tones: Classes) -> u8 {
        let movement = |key: u8| {
            let steps = self.previous.iter().map(|&before| key.abs_diff(before));
            // The pull of the middle keeps a long chart from wandering off.
            3 * i32::from(steps.min().unwrap_or(0)) + i32::from(key.abs_diff(MIDDLE))
        };
        let (mut cost, mut best) = (0, (0, LOWEST_UPPER));
        for key in tones
            .keys_from(LOWEST_UPPER)
            .filter(|&key| key < LOWEST_UPPER + 11)
        {
            // What it costs to leave this key for the one an octave up.
            cost += movement(key + 12) - movement(key);
            best = best.min((cost, key + 1));
        }
        best.1
    }
}

/// A bit for each of the twelve pitch classes, from C.
#[derive(Clone, Copy)]
struct Classes(u32);

impl Classes {
    fn of_names(names: &[NoteName]) -> Self {
        Self((names.iter()).fold(0, |bits, name| bits | 1 << name.pitch_class()))
    }

    /// Without the lower half of a polychord. Quicker than spelling each tone.
    fn of_upper(chord: &ChordSymbol) -> Self {
        let root = i32::from(chord.root.pitch_class());
        let classes = (chord.intervals.iter()).map(|it| (root + it.semitones).rem_euclid(12));
        Self(classes.fold(0, |bits, class| bits | 1 << class))
    }

    /// Their keys in the octave that starts at `floor`, rising.
    fn keys_from(self, floor: u8) -> impl Iterator<Item = u8> {
        let mut left = (self.0 | self.0 << 12) >> (floor % 12) & 0xFFF;
        std::iter::from_fn(move || {
            let above = left.trailing_zeros() as u8;
            left &= left.checked_sub(1)?;
            Some(floor + above)
        })
    }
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

    #[test]
    fn each_half_of_a_polychord_keeps_its_own_spelling() {
        let voiced = Voicer::default().voice(&ChordSymbol::read("E-Ab").unwrap().0);
        let names: Vec<_> = voiced.iter().map(Pitch::to_string).collect();
        assert_eq!(names, ["Ab2", "Eb3", "Ab3", "C4", "E4", "G#4", "B4"]);
    }
}
