//! Reads the tables of a font's file (SoundFont 2.04, sections 4 to 7), and leaves its recordings where they are.

use std::collections::HashMap;
use std::io::{Read, Seek, SeekFrom};
use std::ops::Range;

use super::bank::{Bank, Preset, Zone};
use super::modulator::Modulator;
use super::samples::Sample;

const PLAYS_INSTRUMENT: u16 = 41;
const KEY_RANGE: u16 = 43;
const VELOCITY_RANGE: u16 = 44;
const PLAYS_SAMPLE: u16 = 53;
const IS_COMPRESSED: u16 = 0x10;
/// These bound the work for one note, and the memory for one font.
const MOST_ZONES: usize = 1024;
const MOST_MODULATORS: usize = 64;
const LARGEST_TABLE: u64 = 1 << 22;
const MOST_CHUNKS: usize = 256;

type Chunks = HashMap<[u8; 4], Range<u64>>;

/// `None` if it is damaged, or is no SoundFont.
pub fn read(file: &mut (impl Read + Seek)) -> Option<(Bank, Vec<Sample>)> {
    let chunks = chunks(file)?;
    let mut table = |name: &[u8; 4]| {
        let place = chunks
            .get(name)
            .filter(|it| it.end - it.start < LARGEST_TABLE)?;
        let mut bytes = vec![0; (place.end - place.start) as usize];
        file.seek(SeekFrom::Start(place.start)).ok()?;
        file.read_exact(&mut bytes).ok().map(|()| bytes)
    };
    let recordings = chunks.get(b"smpl")?;
    let samples: Vec<_> = records(&table(b"shdr")?)
        .map(|(header, _)| sample(header, recordings))
        .collect();

    let inner = Level {
        tables: [table(b"ibag")?, table(b"igen")?, table(b"imod")?],
        defaults: Zone::of_instrument(),
        last_generator: PLAYS_SAMPLE,
        choices: samples.len(),
    };
    let instruments: Vec<_> = records::<22>(&table(b"inst")?)
        .map(|(this, next)| inner.zones(index(this, 20)..index(next, 20)))
        .collect::<Option<_>>()?;

    let outer = Level {
        tables: [table(b"pbag")?, table(b"pgen")?, table(b"pmod")?],
        defaults: Zone::of_preset(),
        last_generator: PLAYS_INSTRUMENT,
        choices: instruments.len(),
    };
    let mut presets: Vec<_> = records::<38>(&table(b"phdr")?)
        .map(|(this, next)| {
            Some(Preset {
                program: word(this, 20),
                bank: word(this, 22),
                zones: outer.zones(index(this, 24)..index(next, 24))?,
            })
        })
        .collect::<Option<_>>()?;
    presets.sort_by_key(|it| (it.bank, it.program));
    (!presets.is_empty()).then_some((
        Bank {
            presets,
            instruments,
        },
        samples,
    ))
}

/// Where each chunk's content lies. The description of the font is skipped: no sound depends on it.
fn chunks(file: &mut (impl Read + Seek)) -> Option<Chunks> {
    let length = file.seek(SeekFrom::End(0)).ok()?;
    let (mut chunks, mut place) = (Chunks::new(), 0);
    for _ in 0..MOST_CHUNKS {
        let mut header = [[0; 4]; 3];
        file.seek(SeekFrom::Start(place)).ok()?;
        if file.read_exact(header.as_flattened_mut()).is_err() {
            break;
        }
        let [name, size, kind] = header;
        let content = place + 8..place + 8 + u64::from(u32::from_le_bytes(size));
        place = match (&name, &kind) {
            (b"RIFF", b"sfbk") | (b"LIST", b"sdta" | b"pdta") => place + 12,
            _ if place == 0 || content.end > length => break,
            _ => {
                // A chunk of odd size should be padded with a zero, but in compressed fonts it is not.
                let mut next = [1];
                file.seek(SeekFrom::Start(content.end)).ok()?;
                file.read_exact(&mut next).ok();
                chunks.insert(name, content.clone());
                content.end + u64::from(next == [0])
            }
        };
    }
    Some(chunks)
}

/// Each record with the one after it. The last record of a table only marks where the others end.
fn records<const SIZE: usize>(table: &[u8]) -> impl Iterator<Item = (&[u8; SIZE], &[u8; SIZE])> {
    let (records, _) = table.as_chunks();
    records.iter().zip(records.iter().skip(1))
}

fn word(record: &[u8], at: usize) -> u16 {
    u16::from_le_bytes([record[at], record[at + 1]])
}

fn index(record: &[u8], at: usize) -> usize {
    word(record, at).into()
}

fn sample(header: &[u8; 46], recordings: &Range<u64>) -> Sample {
    let long = |at| u32::from(word(header, at)) | u32::from(word(header, at + 2)) << 16;
    let is_compressed = word(header, 44) & IS_COMPRESSED != 0;
    // A compressed sample is placed in bytes, and its loop is counted from its own start.
    let (width, origin) = if is_compressed { (1, 0) } else { (2, long(20)) };
    let byte = |at| (recordings.start + width * u64::from(long(at))).min(recordings.end);
    let point = |at| i64::from(long(at)) - i64::from(origin);
    Sample {
        bytes: byte(20)..byte(24).max(byte(20)),
        is_compressed,
        looped: point(28)..point(32),
        rate: long(36),
        key: if header[40] < 128 { header[40] } else { 60 },
        cents: header[41].cast_signed(),
    }
}

/// Presets and instruments are both lists of zones, stored alike.
struct Level {
    /// Zones, their generators, and their modulators.
    tables: [Vec<u8>; 3],
    defaults: Zone,
    /// The generator that says what a zone plays, and how many such things there are.
    last_generator: u16,
    choices: usize,
}

impl Level {
    fn zones(&self, numbers: Range<usize>) -> Option<Vec<Zone>> {
        let [bags, generators, modulators] = &self.tables;
        let bags = bags.as_chunks::<4>().0.get(numbers.start..=numbers.end)?;
        let (mut shared, mut zones) = (self.defaults.clone(), Vec::new());
        for (number, pair) in bags.windows(2).take(MOST_ZONES).enumerate() {
            let listed = |at| index(&pair[0], at)..index(&pair[1], at);
            let mut zone = shared.clone();
            add_modulators(&mut zone, modulators.as_chunks().0.get(listed(2))?);
            match self.set_generators(&mut zone, generators.as_chunks().0.get(listed(0))?) {
                Some(plays) if plays < self.choices => zones.push(Zone { plays, ..zone }),
                // A first zone that plays nothing holds what the others have in common.
                None if number == 0 => shared = zone,
                _ => {}
            }
        }
        Some(zones)
    }

    /// Gives what the zone plays.
    fn set_generators(&self, zone: &mut Zone, records: &[[u8; 4]]) -> Option<usize> {
        for record in records {
            match word(record, 0) {
                KEY_RANGE => zone.keys = record[2]..=record[3],
                VELOCITY_RANGE => zone.velocities = record[2]..=record[3],
                last if last == self.last_generator => return Some(index(record, 2)),
                other => {
                    if let Some(value) = zone.generators.get_mut(usize::from(other)) {
                        *value = word(record, 2).cast_signed();
                    }
                }
            }
        }
        None
    }
}

fn add_modulators(zone: &mut Zone, records: &[[u8; 10]]) {
    for record in records.iter().take(MOST_MODULATORS) {
        let modulator = Modulator {
            source: word(record, 0),
            target: word(record, 2),
            amount: word(record, 4).cast_signed(),
            second_source: word(record, 6),
            transform: word(record, 8),
        };
        zone.modulators.retain(|it| !modulator.replaces(it));
        zone.modulators.push(modulator);
    }
}
