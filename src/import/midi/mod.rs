//! Standard MIDI files, and the karaoke files that are made of them.

mod file;
mod marks;
#[cfg(test)]
mod tests;
mod words;

use super::limits::{MOST_BARS, MOST_NOTES};
use super::losses::Losses;
use super::options::Options;
use super::played::bars::{Bar, Bars};
use super::played::{self, Clock, Note, key, measures, melodies};
use super::staves;
use crate::score::{Direction, Frac, Instrument, Key, Score, Syllable, Voice};
use file::{DRUM_CHANNEL, File, TextKind};
use marks::Marker;
use words::Words;

/// Where the MIDI data starts: some files are wrapped in a RIFF or MacBinary header.
pub fn start_of(bytes: &[u8]) -> Option<usize> {
    memchr::memmem::find(&bytes[..bytes.len().min(256)], b"MThd\0\0\0")
}

/// The notes of one track on one channel.
struct Part {
    track: usize,
    channel: u8,
    notes: Vec<Note>,
    lyrics: Vec<(f64, Syllable)>,
}

pub fn read(bytes: &[u8], options: Options, losses: &mut Losses) -> Result<Score, String> {
    let file = file::read(&bytes[start_of(bytes).unwrap_or_default()..], losses)?;
    if file.parts.is_empty() {
        let cause = if losses.is_partial() {
            " that can be read"
        } else {
            ""
        };
        return Err(format!("it is a MIDI file with no notes{cause}"));
    }
    let (mut parts, beats) = quantise(&file, options, losses);
    let bars = bars(&file, &parts, &beats, losses);
    let words = Words::of(&file);
    give_lyrics(&words, &mut parts);
    let mut score = Score::default();
    words.head(&mut score, losses);
    let (mut names, mut room) = (words.track_names(), MOST_NOTES * 3 / 2);
    names.retain(|_, name| *name != score.title);
    let mut bars_left = MOST_NOTES;
    for part in parts {
        let mut staves = part.staves(&file, &bars, (&mut room, &mut bars_left), losses);
        if let Some(top) = staves.iter_mut().flatten().next() {
            let shares_track = file
                .parts
                .range((part.track, 0)..(part.track + 1, 0))
                .count()
                > 1;
            top.name = match names.get(&part.track) {
                Some(name) if !shares_track => name.clone(),
                _ if top.instrument != Instrument::default() && file.parts.len() > 1 => {
                    top.instrument.name().into()
                }
                _ => String::new(),
            };
            if score.voices.is_empty() {
                let mut marker = Marker::new(top, &bars);
                score.tempo = marker.tempos(&file.tempos, losses);
                for (time, _, text) in words.all(TextKind::Marker) {
                    marker.direct(time, Direction::Words(text.trim().into()));
                }
            }
        }
        staves::add(&mut score, staves, losses);
    }
    staves::finish(&mut score, losses);
    if room == 0 {
        losses.too_long();
    }
    Ok(score)
}

/// A first pass finds the pickup. If there is one, the beats have moved, and a second pass divides those.
fn quantise(file: &File, options: Options, losses: &mut Losses) -> (Vec<Part>, Bars) {
    let mut tempos: Vec<_> = file.tempos.iter().map(|&(_, tempo)| tempo).collect();
    tempos.sort_by(f64::total_cmp);
    let clock = Clock {
        tick: file.tick,
        seconds: 60.0 / tempos.get(tempos.len() / 2).unwrap_or(&120.0),
        grid: options.grid,
    };
    let pass = |beats: &Bars| -> Vec<_> {
        let parts = file.parts.values();
        parts
            .map(|part| played::quantise(part, beats, clock))
            .collect()
    };
    let signatures: Vec<_> = (file.meters.iter())
        .map(|&(time, meter)| (file::on_grid(time), meter))
        .collect();
    let mut beats = Bars::of(&signatures);
    let (mut quantised, stated) = (pass(&beats), beats.beat_at(0.0));
    beats.find_pickup(
        &quantised
            .iter()
            .flat_map(|it| &it.notes)
            .collect::<Vec<_>>(),
    );
    if beats.beat_at(0.0) != stated {
        quantised = pass(&beats);
    }
    let part = |(&(track, channel), quantised): (_, played::Quantised)| {
        let mut notes = quantised.notes;
        if !quantised.is_exact {
            (notes.iter()).for_each(|_| losses.changed("Notes", "are fitted to the beat"));
        }
        if channel == DRUM_CHANNEL {
            strike(&mut notes, &beats);
        }
        melodies::one_at_a_time(&mut notes);
        Part {
            track,
            channel,
            notes,
            lyrics: Vec::new(),
        }
    };
    let parts = file.parts.keys().zip(quantised).map(part).collect();
    (parts, beats)
}

/// How long a drum's key is down means nothing, so each stroke lasts until the next, or to the end of its beat.
fn strike(notes: &mut [Note], beats: &Bars) {
    let mut next = None;
    for chord in notes.chunk_by_mut(|a, b| a.start == b.start).rev() {
        let beat = beats.beat_at(chord[0].start.to_f64() + 1e-6);
        let end = next.into_iter().fold(beat.start + beat.length, Frac::min);
        chord.iter_mut().for_each(|note| note.end = end);
        next = Some(chord[0].start);
    }
}

/// From the first note, or the beat before it, to the last, each with its key.
fn bars(file: &File, parts: &[Part], beats: &Bars, losses: &mut Losses) -> Vec<(Bar, Key)> {
    let notes = || parts.iter().flat_map(|part| &part.notes);
    let first = notes().map(|note| note.start).min().unwrap_or_default();
    let end = notes().map(|note| note.end).max().unwrap_or_default();
    let start = beats.bar_at(first).opening(first);
    let mut bars: Vec<_> = beats
        .between(start, end)
        .take(MOST_BARS.min(MOST_NOTES / parts.len()))
        .collect();
    match &mut bars[..] {
        [.., last] if last.end < end => losses.too_long(),
        // The last bar leaves room for the pickup.
        [pickup, .., last] if end + (pickup.end - pickup.start) <= last.end => {
            last.end = last.end - (pickup.end - pickup.start);
        }
        _ => {}
    }
    let pitched = parts.iter().filter(|part| part.channel != DRUM_CHANNEL);
    let keys = keys(
        file,
        &pitched.flat_map(|part| &part.notes).collect::<Vec<_>>(),
    );
    let with_key = |bar: Bar| {
        let middle = (bar.start + bar.end).to_f64() / 2.0;
        let begun = keys.partition_point(|&(time, _)| time <= middle);
        (bar, keys[begun.saturating_sub(1)].1)
    };
    bars.into_iter().map(with_key).collect()
}

/// Many programs say C major when they were told nothing.
fn keys(file: &File, notes: &[&Note]) -> Vec<(f64, Key)> {
    if file.keys.iter().any(|&(_, key)| key != Key::default()) {
        return file.keys.clone();
    }
    let found = key::find(notes);
    let gain = key::misfit(Key::default(), notes) - key::misfit(found, notes);
    let is_believed = !file.keys.is_empty() && gain < 0.04 && found.fifths() != 0;
    let key = if is_believed || notes.is_empty() {
        Key::default()
    } else {
        found
    };
    vec![(0.0, key)]
}

/// Words go to the part whose notes start with them, which in a karaoke file is in another track.
fn give_lyrics(words: &Words, parts: &mut [Part]) {
    for (track, lyrics) in words.lyrics() {
        let suitability = |part: &Part| {
            let starts_note = |&&(time, _): &&(f64, Syllable)| {
                let next = part
                    .notes
                    .partition_point(|it| it.start.to_f64() < time - 0.15);
                (part.notes.get(next)).is_some_and(|note| note.start.to_f64() < time + 0.15)
            };
            let hits = lyrics.iter().take(200).filter(starts_note).count() as f64;
            let crowding = (part.notes.len() as f64 / lyrics.len() as f64).max(1.0);
            (part.track == track, (100.0 * hits / crowding.sqrt()) as u64)
        };
        let is_free = |part: &&mut Part| part.lyrics.is_empty() && part.channel != DRUM_CHANNEL;
        let free = parts.iter_mut().rev().filter(is_free);
        if let Some(singer) = free.max_by_key(|part| suitability(part)) {
            singer.lyrics = lyrics;
        }
    }
}

impl Part {
    /// The rooms are how many more tones and measures may be made.
    fn staves(
        &self,
        file: &File,
        bars: &[(Bar, Key)],
        (tones_left, bars_left): (&mut usize, &mut usize),
        losses: &mut Losses,
    ) -> Vec<Vec<Voice>> {
        let (instrument, changes) = self.instruments(file);
        let hands = match instrument {
            Instrument::Drums => vec![self.notes.clone()],
            _ => melodies::hands(self.notes.clone()),
        };
        let mut unsung: Vec<_> = self.lyrics.iter().collect();
        let mut voice = |(notes, is_main): (&Vec<Note>, bool)| {
            let Some(left) = bars_left.checked_sub(bars.len()) else {
                losses.too_long();
                return None;
            };
            *bars_left = left;
            let mut voice = Voice {
                instrument,
                measures: measures::of(notes, bars, tones_left),
                ..Voice::default()
            };
            for measure in voice.measures.iter_mut().filter(|_| !is_main) {
                measure.events.retain(|event| !event.tones().is_empty());
            }
            let mut marker = Marker::new(&mut voice, bars);
            unsung.retain(|(time, syllable)| !marker.sing(*time, syllable));
            for &(time, instrument) in changes.iter().take(bars.len()) {
                marker.direct(time, Direction::Instrument(instrument));
            }
            if is_main && instrument != Instrument::Drums {
                marker.dynamics(notes);
            }
            Some(voice)
        };
        let staff = |notes| {
            let melodies = melodies::melodies(notes);
            let ranked = melodies.iter().zip((0..).map(|rank| rank == 0));
            ranked.filter_map(&mut voice).collect()
        };
        let staves = hands.into_iter().map(staff).collect();
        (unsung.iter()).for_each(|_| losses.left_out("Syllables that have no note"));
        staves
    }

    /// The one that plays the first note, and those that take over.
    fn instruments(&self, file: &File) -> (Instrument, Vec<(f64, Instrument)>) {
        if self.channel == DRUM_CHANNEL {
            return (Instrument::Drums, Vec::new());
        }
        let [first, last] = [self.notes.first(), self.notes.last()]
            .map(|note| note.map_or(0.0, |note| note.start.to_f64()) + 0.1);
        let mut changes = vec![(0.0, Instrument::default())];
        for &(time, (channel, program)) in file.programs.iter().take_while(|it| it.0 <= last) {
            if channel == self.channel {
                changes.pop_if(|_| time <= first);
                changes.push((time, Instrument::Gm(program)));
            }
        }
        changes.dedup_by_key(|&mut (_, instrument)| instrument);
        (changes.remove(0).1, changes)
    }
}
