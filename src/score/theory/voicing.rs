use super::chord::ChordSymbol;
use super::pitch::{NoteName, Pitch};

/// Lays chords under a pianist's hands, each as near to the last as it can be.
#[derive(Default)]
pub struct Voicer {
    previous: Vec<i32>,
}

const LOWEST_BASS: i32 = 38;
const LOWEST_UPPER: i32 = 52;
const MIDDLE: i32 = 62;

impl Voicer {
    /// Rising: the bass, then every tone in close position.
    pub fn voice(&mut self, chord: &ChordSymbol) -> Vec<Pitch> {
        let mut voiced = Vec::with_capacity(8);
        voiced.push(at_or_above(chord.lowest(), LOWEST_BASS));
        match &chord.under {
            None => voiced.extend(self.nearest(&chord.tones())),
            Some(under) => {
                voiced.extend(close(&under.tones(), LOWEST_UPPER - 2));
                let top = voiced.last().map_or(MIDDLE, |pitch| pitch.midi());
                voiced.extend(close(&chord.tones()[under.tones().len()..], top + 1));
            }
        }
        self.previous.clear();
        self.previous
            .extend(voiced[1..].iter().map(|pitch| pitch.midi()));
        voiced
    }

    fn nearest(&self, tones: &[NoteName]) -> Vec<Pitch> {
        let classes = tones
            .iter()
            .fold(0u16, |set, name| set | 1 << name.pitch_class());
        let movement = |midi: i32| {
            let steps = self.previous.iter().map(|before| (midi - before).abs());
            // The pull of the middle keeps a long chart from wandering off.
            3 * steps.min().unwrap_or(0) + (midi - MIDDLE).abs()
        };
        let costs: [i32; 23] = std::array::from_fn(|above| match LOWEST_UPPER + above as i32 {
            midi if classes & 1 << (midi % 12) != 0 => movement(midi),
            _ => 0,
        });
        // Each inversion is the chord's tones within one octave of keys.
        let (floor, _) = (LOWEST_UPPER..)
            .zip(costs.windows(12))
            .min_by_key(|(_, octave)| octave.iter().sum::<i32>())
            .unwrap_or_default();
        close(tones, floor)
    }
}

fn at_or_above(name: NoteName, floor: i32) -> Pitch {
    Pitch::named(
        name,
        floor + (i32::from(name.pitch_class()) - floor).rem_euclid(12),
    )
}

fn close(tones: &[NoteName], floor: i32) -> Vec<Pitch> {
    let mut pitches: Vec<_> = tones.iter().map(|&name| at_or_above(name, floor)).collect();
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
