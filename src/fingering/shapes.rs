//! A shape for any chord: the usual one, or else the easiest that has the notes which matter.

use super::{Frets, Fretted, fingers, stopped, usual};
use crate::score::{ChordSymbol, NoteName};

/// The frets that a hand covers in a chord, and the highest that it starts at.
const WINDOW: u8 = 4;
const HIGHEST_POSITION: u8 = 10;

/// A bit for each pitch class.
type Classes = u16;

impl Fretted {
    pub fn shape(self, chord: &ChordSymbol) -> Option<Frets> {
        self.usual_shape(chord).or_else(|| self.found_shape(chord))
    }

    /// A ukulele has no low string, so it leaves the note after a slash to others.
    pub fn has_bass(self) -> bool {
        self == Self::Guitar
    }

    fn bass(self, chord: &ChordSymbol) -> Option<u8> {
        self.has_bass().then(|| chord.lowest().pitch_class())
    }

    fn usual_shape(self, chord: &ChordSymbol) -> Option<Frets> {
        let table = match self {
            Self::Guitar => usual::GUITAR,
            Self::Ukulele => usual::UKULELE,
            Self::Mandolin => "",
        };
        let words: Vec<_> = table.split_whitespace().collect();
        let shapes = words.chunks_exact(2).filter_map(|entry| {
            let known = ChordSymbol::read_sound(entry[0])?;
            let up = (12 + chord.root.pitch_class() - known.root.pitch_class()) % 12;
            let moves =
                self == Self::Guitar && entry[0].starts_with(['E', 'A']) && known.bass.is_none();
            let raised = |class: u8| (class + up) % 12;
            let tones = known.tones().into_iter().map(NoteName::pitch_class);
            let is_same = classes(tones.map(raised)) == tones_of(chord)
                && self.bass(&known).map(raised) == self.bass(chord);
            let frets = entry[1].chars().map(|it| Some(it.to_digit(10)? as u8 + up));
            let frets: Frets = frets.collect();
            (is_same && (up == 0 || moves && fingers(&frets) <= 4)).then_some((up, frets))
        });
        shapes.min().map(|(_, frets)| frets)
    }

    fn found_shape(self, chord: &ChordSymbol) -> Option<Frets> {
        let (bass, worths) = (self.bass(chord), worths(chord));
        let allowed = tones_of(chord) | classes(bass);
        // A power chord has only two notes.
        let fewest_strings = if allowed.count_ones() > 2 { 4 } else { 3 };
        let mut best: Option<(u32, Frets)> = None;
        for position in 1..=HIGHEST_POSITION {
            let mut shapes = vec![Frets::new()];
            for open in self.tuning() {
                let frets = (position..position + WINDOW).chain([0]);
                let frets = frets.filter(|&fret| allowed & 1 << class(open + i32::from(fret)) != 0);
                let choices: Vec<_> = frets.map(Some).chain([None]).collect();
                let longer = |shape: &Frets, fret| shape.iter().copied().chain([fret]).collect();
                shapes = (shapes.iter())
                    .flat_map(|shape| choices.iter().map(move |&fret| longer(shape, fret)))
                    .collect();
            }
            let costed = shapes.into_iter().filter_map(|shape| {
                let pitches = self.pitches(&shape);
                let lowest = class(pitches.clone().min()?);
                let sounded = classes(pitches.map(class));
                let missing = worths.iter().filter(|it| sounded & 1 << it.0 == 0);
                let cost = missing.map(|it| it.1).sum::<u32>() + effort(&shape, fewest_strings)?;
                bass.is_none_or(|it| it == lowest).then_some((cost, shape))
            });
            best = costed.chain(best).min();
        }
        best.map(|(_, shape)| shape)
    }
}

fn class(pitch: i32) -> u8 {
    pitch.rem_euclid(12) as u8
}

fn classes(of: impl IntoIterator<Item = u8>) -> Classes {
    of.into_iter().fold(0, |all, class| all | 1 << class)
}

fn tones_of(chord: &ChordSymbol) -> Classes {
    classes(chord.tones().into_iter().map(NoteName::pitch_class))
}

/// Each pitch class of a chord, with what it costs to leave it out.
fn worths(chord: &ChordSymbol) -> Vec<(u8, u32)> {
    let count = chord.intervals.len();
    let own = chord.intervals.iter().zip(1..).map(|(&interval, place)| {
        let worth = match interval.semitones {
            7 if count > 3 => 4,
            0 if count > 4 => 30,
            14 | 17 if place < count => 5,
            _ => 100,
        };
        (chord.root.transposed(interval).pitch_class(), worth)
    });
    own.chain(chord.under.iter().flat_map(|it| worths(it)))
        .collect()
}

/// `None` if no hand can hold it, or no stroke can play it.
fn effort(shape: &Frets, fewest_strings: usize) -> Option<u32> {
    let first = shape.iter().position(Option::is_some)?;
    let last = shape.iter().rposition(Option::is_some)?;
    // The finger on the bass can damp the string next to it.
    let damped = shape[first] > Some(0) && shape.get(first + 1) == Some(&None);
    let gaps = shape[first..last].iter().filter(|it| it.is_none()).count();
    let (played, fingers) = (shape.iter().flatten().count(), fingers(shape));
    if gaps > usize::from(damped) || played < fewest_strings || fingers > 4 {
        return None;
    }
    let (low, high) = stopped(shape).unwrap_or_default();
    let strays = shape.contains(&Some(0)) && high > WINDOW;
    let unplayed = shape.len() - played + gaps + (shape.len() - 1 - last);
    let for_hand = 2 * u32::from(high) + u32::from(high - low).pow(2) + 8 * u32::from(strays);
    Some(for_hand + (fingers + unplayed) as u32)
}
