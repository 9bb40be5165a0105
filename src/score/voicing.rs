use super::{ChordSymbol, NoteName, Pitch};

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
        let mut voiced = vec![at_or_above(chord.lowest(), LOWEST_BASS)];
        match &chord.under {
            None => voiced.extend(self.nearest(&chord.tones())),
            Some(under) => {
                voiced.extend(close(&under.tones(), LOWEST_UPPER - 2));
                let top = voiced.last().map_or(MIDDLE, |pitch| pitch.midi());
                voiced.extend(close(&chord.tones()[under.tones().len()..], top + 1));
            }
        }
        self.previous = voiced[1..].iter().map(|pitch| pitch.midi()).collect();
        voiced
    }

    fn nearest(&self, tones: &[NoteName]) -> Vec<Pitch> {
        let movement = |pitch: &Pitch| {
            let step = self
                .previous
                .iter()
                .map(|before| (pitch.midi() - before).abs())
                .min()
                .unwrap_or(0);
            // The pull of the middle keeps a long chart from wandering off.
            3 * step + (pitch.midi() - MIDDLE).abs()
        };
        let inversions = (LOWEST_UPPER..LOWEST_UPPER + 12).map(|floor| close(tones, floor));
        inversions
            .min_by_key(|pitches| pitches.iter().map(movement).sum::<i32>())
            .unwrap_or_default()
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
