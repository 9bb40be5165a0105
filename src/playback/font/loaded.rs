//! An open font, and those of its samples that have been needed so far.

use std::fs::File;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::thread::Thread;

use super::bank::{Bank, Layer};
use super::file;
use super::samples::Sample;
use crate::playback::practice::Practice;
use crate::score::Instrument;
use crate::source::why_unread;
use crate::timeline::{Channels, Timeline};

/// Copies share their samples.
#[derive(Clone)]
pub struct LoadedFont {
    source: Arc<Source>,
    slots: Arc<[Slot]>,
    /// The thread that reads samples for the audio thread. Without one, they are read when asked for.
    reader: Option<Thread>,
}

struct Source {
    name: String,
    file: Mutex<File>,
    bank: Bank,
    samples: Vec<Sample>,
}

#[derive(Default)]
struct Slot {
    points: OnceLock<Box<[i16]>>,
    is_missed: AtomicBool,
}

impl LoadedFont {
    pub(super) fn open(path: &Path) -> Result<Self, String> {
        let mut file = File::open(path).map_err(|error| why_unread(&error))?;
        let (bank, samples) =
            file::read(&mut file).ok_or("it is damaged, or is not an .sf2 or .sf3 file")?;
        let real_path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let name = real_path.file_stem().unwrap_or_default().to_string_lossy();
        let source = Source {
            name: name.into_owned(),
            file: Mutex::new(file),
            bank,
            samples,
        };
        Ok(Self::empty(Arc::new(source), None))
    }

    fn empty(source: Arc<Source>, reader: Option<Thread>) -> Self {
        Self {
            slots: source.samples.iter().map(|_| Slot::default()).collect(),
            source,
            reader,
        }
    }

    /// The same font with no sample in memory, whose `reader` is woken for each that is missed.
    pub(super) fn served_by(&self, reader: Thread) -> Self {
        Self::empty(self.source.clone(), Some(reader))
    }

    pub fn name(&self) -> &str {
        &self.source.name
    }

    /// The samples of a note, or `None` if the font lacks the instrument.
    pub fn layers(
        &self,
        instrument: Instrument,
        key: u8,
        velocity: u8,
    ) -> Option<impl Iterator<Item = Layer>> {
        let bank = &self.source.bank;
        Some(bank.layers(bank.preset_for(instrument)?, key, velocity))
    }

    pub fn sample(&self, number: usize) -> &Sample {
        &self.source.samples[number]
    }

    /// `None` until the reader has fetched them. With a reader, this neither waits nor allocates.
    pub fn points(&self, number: usize) -> Option<&[i16]> {
        let Some(reader) = &self.reader else {
            return Some(self.fetch(number));
        };
        let slot = &self.slots[number];
        let points = slot.points.get();
        if points.is_none() && !slot.is_missed.swap(true, SeqCst) {
            reader.unpark();
        }
        points.map(|it| &**it)
    }

    pub fn fetch(&self, number: usize) -> &[i16] {
        self.slots[number].points.get_or_init(|| {
            let (file, sample) = (&self.source.file, self.sample(number));
            let bytes = sample.read(&*file.lock().unwrap_or_else(PoisonError::into_inner));
            sample.decode(&bytes.unwrap_or_default())
        })
    }

    /// A sample that a note is waiting for.
    pub(super) fn missed(&self) -> Option<usize> {
        let is_awaited = |slot: &Slot| slot.is_missed.load(SeqCst) && slot.points.get().is_none();
        self.slots.iter().position(is_awaited)
    }

    pub(super) fn bytes_in_memory(&self) -> usize {
        let held = self.slots.iter().filter_map(|slot| slot.points.get());
        held.map(|points| size_of_val(&**points)).sum()
    }

    /// The samples that a song plays, in the order in which it first needs them.
    pub fn samples_for(&self, timeline: &Timeline, practice: &Practice) -> Vec<usize> {
        let channels = Channels::new(&timeline.tracks);
        // For each program, the drums and the angklung, and for each key: a bit for each velocity.
        let mut heard = vec![[0_u128; 128]; 130];
        let mut is_listed = vec![false; self.slots.len()];
        let notes = timeline.notes.iter();
        notes
            .filter_map(|note| practice.voicing(note, &channels))
            .filter(|(tone, velocity)| {
                let row = match tone.instrument {
                    Instrument::Gm(program) => usize::from(program & 127),
                    Instrument::Drums => 128,
                    Instrument::Angklung => 129,
                };
                let velocities = &mut heard[row][usize::from(tone.pitch & 127)];
                let before = *velocities;
                *velocities |= 1 << (velocity & 127);
                *velocities != before
            })
            .filter_map(|(tone, velocity)| self.layers(tone.instrument, tone.pitch, velocity))
            .flatten()
            .map(|layer| layer.sample)
            .filter(|&sample| !std::mem::replace(&mut is_listed[sample], true))
            .collect()
    }
}
