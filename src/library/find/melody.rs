//! Melodies as steps from note to note, which are the same in every key.

use std::cmp::Reverse;

use memchr::memmem::Finder;

use crate::notation::{Notation, Preamble};
use crate::score::Instrument;
use crate::song::Song;
use crate::timeline::{Note, Performance};

/// Enough for any tune; a symphony is found by its opening.
const MOST_NOTES: usize = 8000;
const MOST_VOICES: usize = 8;
/// A phrase of fewer steps would match nearly everything if it were forgiven a slip.
const FEWEST_STEPS_TO_FORGIVE: usize = 5;
/// Notes typed with no accidentals may be meant under one of these signatures.
const SIGNATURES: [&str; 7] = ["G", "D", "A", "E", "F", "Bb", "Eb"];
/// Tunes are compared by their runs of this many steps.
const RUN: u32 = 5;
/// Unrelated dance tunes share scales and arpeggios, but stay under this share of their runs.
const LEAST_LIKENESS: f32 = 0.36;

/// The top notes of one voice, as played.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Melody {
    /// Semitones upwards within the octave, so that a note in the wrong octave still matches.
    steps: Box<[u8]>,
    details: Box<[Detail]>,
}

/// What only ranks the matches of a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Detail {
    semitones: i8,
    /// The time that it takes, on a scale where twice as long is 3 more.
    length: i8,
}

impl Melody {
    /// One for each voice that has a tune of its own.
    pub fn all_of(song: &Song) -> Vec<Self> {
        let voices = (0..)
            .zip(&song.score.voices)
            .filter(|(_, it)| !it.spells_chords);
        let melodies = voices.take(MOST_VOICES).map(|(voice, _): (u16, _)| {
            let is_sung = |note: &&Note| {
                note.voice == voice && !note.added && note.instrument != Instrument::Drums
            };
            Self::of(song.timeline.notes.iter().filter(is_sung).take(MOST_NOTES))
        });
        melodies.filter(|melody| !melody.steps.is_empty()).collect()
    }

    fn of<'a>(notes: impl Iterator<Item = &'a Note>) -> Self {
        let mut tops: Vec<&Note> = Vec::new();
        for note in notes {
            let under = tops.pop_if(|top| top.start == note.start);
            tops.push(under.filter(|it| it.pitch > note.pitch).unwrap_or(note));
        }
        let detail = |pair: &[&Note]| Detail {
            semitones: pair[1].pitch.wrapping_sub(pair[0].pitch).cast_signed(),
            length: (3.0 * (pair[1].start.to_f64() - pair[0].start.to_f64()).log2()).round() as i8,
        };
        let details: Box<[_]> = tops.windows(2).map(detail).collect();
        let steps = details
            .iter()
            .map(|it| it.semitones.rem_euclid(12).cast_unsigned());
        Self {
            steps: steps.collect(),
            details,
        }
    }

    /// Its first steps, a digit each. Sets are stored with these, so they must stay as they are.
    pub fn opening(&self) -> String {
        let digits = self.steps.iter().take(16);
        digits
            .filter_map(|&step| char::from_digit(step.into(), 12))
            .collect()
    }

    /// Each run of steps as one number. Repeated notes are left out: settings differ most in those.
    fn runs(&self) -> impl Iterator<Item = usize> {
        let moves = self.steps.iter().filter(|&&step| step != 0);
        let runs = moves.scan(0, |run, &step| {
            *run = (*run * 12 + usize::from(step)) % 12usize.pow(RUN);
            Some(*run)
        });
        runs.skip(RUN as usize - 1)
    }
}

/// A few notes to look for.
pub struct Phrase {
    melody: Melody,
    /// The two halves of its steps, less the one between them. One slip leaves either of them whole.
    halves: Option<[Finder<'static>; 2]>,
    /// Its steps as typed, and then under other key signatures.
    readings: Vec<(Finder<'static>, Melody)>,
    has_rhythm: bool,
}

/// The lower, the better.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Fit {
    liberty: Liberty,
    other_octaves: bool,
    other_lengths: usize,
    later: bool,
    /// Matches for each ten thousand notes.
    frequency: Reverse<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Liberty {
    None,
    Signature,
    Slip,
}

impl Phrase {
    /// `None` for fewer than three notes.
    pub fn read(notes: &str) -> Option<Self> {
        let in_key = |key: &str| {
            let text = format!("X:1\nM:none\nL:1/8\nK:{key}\n{}\n", notes.trim());
            let song = Song::compile(
                Notation::Abc,
                &Preamble::default(),
                &text,
                &Performance::AS_WRITTEN,
            );
            Melody::all_of(&song).into_iter().next()
        };
        let melody = in_key("C").filter(|it| it.steps.len() >= 2)?;
        let finder = |steps: &[u8]| Finder::new(steps).into_owned();
        let mut readings = vec![(finder(&melody.steps), melody.clone())];
        let signatures = SIGNATURES
            .into_iter()
            .filter(|_| !notes.contains(['^', '_', '=']));
        for reading in signatures.filter_map(in_key) {
            if readings.iter().all(|(_, known)| *known != reading) {
                readings.push((finder(&reading.steps), reading));
            }
        }
        let (steps, middle) = (&melody.steps, melody.steps.len() / 2);
        Some(Self {
            halves: (steps.len() >= FEWEST_STEPS_TO_FORGIVE)
                .then(|| [finder(&steps[..middle]), finder(&steps[middle + 1..])]),
            readings,
            has_rhythm: melody
                .details
                .iter()
                .any(|it| it.length != melody.details[0].length),
            melody,
        })
    }

    pub fn rank(&self, tune: &Melody) -> Option<Fit> {
        let mut readings = self.readings.iter().enumerate();
        let whole = readings.find_map(|(index, (finder, reading))| {
            let liberty = if index == 0 {
                Liberty::None
            } else {
                Liberty::Signature
            };
            self.best(
                reading,
                tune,
                liberty,
                places(finder, &tune.steps).map(usize::cast_signed),
            )
        });
        whole.or_else(|| {
            self.best(
                &self.melody,
                tune,
                Liberty::Slip,
                self.places_with_a_slip(tune),
            )
        })
    }

    /// Where the phrase would start, judged by the half of it that is whole.
    fn places_with_a_slip(&self, tune: &Melody) -> impl Iterator<Item = isize> {
        let (sought, steps) = (&self.melody.steps, &tune.steps);
        self.halves.iter().flat_map(move |[first, second]| {
            let starts = places(first, steps)
                .filter(|&at| one_slip_apart(sought.iter(), steps[at..].iter()));
            let ends = places(second, steps).map(|at| at + second.needle().len());
            let ends =
                ends.filter(|&end| one_slip_apart(sought.iter().rev(), steps[..end].iter().rev()));
            let from_end = |end: usize| end.cast_signed() - sought.len().cast_signed();
            starts.map(usize::cast_signed).chain(ends.map(from_end))
        })
    }

    fn best(
        &self,
        sought: &Melody,
        tune: &Melody,
        liberty: Liberty,
        places: impl Iterator<Item = isize>,
    ) -> Option<Fit> {
        let mut count = 0;
        let fits = places.map(|start| {
            count += 1;
            let own = sought.details.iter().skip(start.min(0).unsigned_abs());
            let pairs = own.zip(&tune.details[start.max(0).unsigned_abs()..]);
            let octaves_apart = |(a, b): (&Detail, &Detail)| {
                let apart = i32::from(a.semitones) - i32::from(b.semitones);
                apart != 0 && apart % 12 == 0
            };
            // The phrase may be typed in longer or shorter notes, so only changes of length count.
            let ratios = pairs.clone().map(|(a, b)| a.length.wrapping_sub(b.length));
            let changes = ratios.clone().zip(ratios.skip(1)).filter(|(a, b)| a != b);
            let other_lengths = if self.has_rhythm { changes.count() } else { 0 };
            (pairs.clone().any(octaves_apart), other_lengths, start > 2)
        });
        let (other_octaves, other_lengths, later) = fits.min()?;
        let frequency = Reverse(10_000 * count / tune.steps.len());
        Some(Fit {
            liberty,
            other_octaves,
            other_lengths,
            later,
            frequency,
        })
    }
}

/// Overlapping ones too.
fn places(finder: &Finder, steps: &[u8]) -> impl Iterator<Item = usize> {
    let from = move |start: usize| Some(start + finder.find(&steps[start..])?);
    std::iter::successors(from(0), move |&at| from(at + 1))
}

/// Whether `tune` begins with `sought`, but for one note that is wrong, missing or too many.
fn one_slip_apart<'a>(
    mut sought: impl Iterator<Item = &'a u8> + Clone,
    mut tune: impl Iterator<Item = &'a u8> + Clone,
) -> bool {
    while let (Some(a), Some(b)) = (sought.clone().next(), tune.clone().next())
        && a == b
    {
        sought.next();
        tune.next();
    }
    // A slip changes the steps into and out of a note, but not where they lead.
    let agree_after = |(ours, theirs): (usize, usize)| {
        let (mut sought, mut tune) = (sought.clone(), tune.clone());
        sought.by_ref().take(ours).sum::<u8>() % 12 == tune.by_ref().take(theirs).sum::<u8>() % 12
            && sought.all(|step| tune.next() == Some(step))
    };
    sought.clone().nth(1).is_none() || [(2, 2), (1, 2), (2, 1)].into_iter().any(agree_after)
}

/// Measures how much other tunes have in common with one.
pub struct Likeness {
    /// For each run, the last comparison that met it, from 1; 0 if the tune does not have it.
    met_in: Vec<u32>,
    comparison: u32,
    runs: usize,
}

impl Likeness {
    pub fn to(melody: &Melody) -> Option<Self> {
        let mut met_in = vec![0; 12usize.pow(RUN)];
        let runs = melody
            .runs()
            .filter(|&run| std::mem::replace(&mut met_in[run], 1) == 0)
            .count();
        (runs > 0).then_some(Self {
            met_in,
            comparison: 1,
            runs,
        })
    }

    pub fn rank(&mut self, other: &Melody) -> Option<Reverse<u32>> {
        self.comparison += 1;
        let (mut all, mut shared, mut distinct) = (0u16, 0u16, 0u16);
        for run in other.runs() {
            all += 1;
            if self.met_in[run] != 0 {
                shared += 1;
                distinct += u16::from(
                    std::mem::replace(&mut self.met_in[run], self.comparison) != self.comparison,
                );
            }
        }
        let (of_ours, of_theirs) = (
            f32::from(distinct) / self.runs as f32,
            f32::from(shared) / f32::from(all),
        );
        let likeness = (of_ours * of_theirs).sqrt();
        (likeness >= LEAST_LIKENESS).then_some(Reverse((likeness * 1e6) as u32))
    }
}
