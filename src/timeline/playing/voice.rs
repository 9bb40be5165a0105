//! One voice's events to notes: ties joined, holds added, words and loudness given.

use super::loudness::Loudness;
use super::ornaments::{Decorated, Decorations};
use crate::score::{
    Direction, Event, Frac, Instrument, Interval, Key, Marks, Sound, Syllable, Tone, Voice,
};
use crate::source::{Diagnostics, limits};
use crate::timeline::heard::{Chord, Lyric, Note, Timeline};
use crate::timeline::performance::Performance;
use crate::timeline::play::Play;
use crate::timeline::unroll::{Visit, too_fine};

pub struct VoicePlayer<'a, 'out> {
    voice: &'a Voice,
    index: u16,
    timeline: &'out mut Timeline,
    diagnostics: &'out mut Diagnostics,
    transpose: i32,
    loudness: Loudness,
    /// Changes of instrument in the order of time.
    instruments: Vec<(Frac, Instrument)>,
    /// The notes of the latest event, which a hold lengthens.
    latest: Vec<usize>,
    /// Notes tied onwards, each with its layer.
    tied: Vec<(usize, u8)>,
    /// Those of the event being played, which its own tones must not join.
    newly_tied: Vec<(usize, u8)>,
    decorated: Vec<Decorated<'a>>,
}

impl<'a, 'out> VoicePlayer<'a, 'out> {
    /// Adds the written notes to the timeline, and returns what a performer could make of them.
    pub fn play(
        play: &Play<'a>,
        index: u16,
        timeline: &'out mut Timeline,
        performance: &Performance,
        diagnostics: &'out mut Diagnostics,
    ) -> Decorations<'a> {
        let first = timeline.notes.len();
        let events = |visit: &Visit| play.voice.measures[visit.measure as usize].events.len();
        timeline.notes.reserve(play.visits.iter().map(events).sum());
        let mut player = Self {
            voice: play.voice,
            index,
            timeline,
            diagnostics,
            transpose: performance.transpose,
            loudness: Loudness::of(play),
            instruments: Vec::new(),
            latest: Vec::new(),
            tied: Vec::new(),
            newly_tied: Vec::new(),
            decorated: Vec::new(),
        };
        player.follow_directions(play);
        'visits: for visit in &play.visits {
            let measure = &play.voice.measures[visit.measure as usize];
            for event in measure
                .events
                .iter()
                .filter(|event| event.offset < visit.length || visit.length == measure.length)
            {
                let start = visit.start + event.offset;
                if too_fine(start) || too_fine(event.length) {
                    let message = format!(
                        "These lengths divide the beat past the limit of {} parts",
                        limits::DIVISION
                    );
                    player.diagnostics.limit(event.span, message);
                    break 'visits;
                }
                player.event(event, start, visit, measure.key);
            }
        }
        Decorations {
            first,
            events: player.decorated,
        }
    }

    fn follow_directions(&mut self, play: &Play) {
        for (start, placed, visit) in play.directions() {
            match &placed.what {
                Direction::Instrument(instrument) => self.instruments.push((start, *instrument)),
                Direction::Chord(symbol) => {
                    let interval = self.interval(play.voice.measures[visit.measure as usize].key);
                    let symbol = symbol.as_ref().map(|symbol| symbol.transposed(interval));
                    self.timeline.chords.push(Chord {
                        start,
                        symbol,
                        span: placed.span,
                    });
                }
                _ => {}
            }
        }
        // A melody laid over a bar goes back to its start.
        self.instruments.sort_by_key(|&(time, _)| time);
    }

    fn interval(&self, key: Key) -> Interval {
        if self.transpose == 0 {
            Interval::default()
        } else {
            key.interval(self.transpose)
        }
    }

    fn event(&mut self, event: &'a Event, start: Frac, visit: &Visit, key: Key) {
        if matches!(event.sound, Sound::Hold) {
            self.latest
                .iter()
                .for_each(|&note| self.timeline.notes[note].length += event.length);
            return;
        }
        let first = self.timeline.notes.len();
        let mut lyric = self.sing(event, start, visit.verse as usize);
        self.latest.clear();
        for tone in event.tones() {
            let Some(note) = self.tone(tone, start, event.layer, &mut lyric) else {
                continue;
            };
            self.latest.push(note);
            if tone.tied {
                self.newly_tied.push((note, event.layer));
            }
        }
        let notes = &self.timeline.notes;
        if !(self.tied.is_empty() && self.newly_tied.is_empty()) {
            self.tied
                .retain(|&(note, layer)| layer != event.layer || notes[note].end() > start);
            self.tied.append(&mut self.newly_tied);
        }
        let marks = event.marks();
        if notes.len() > first && !(marks.decorations.is_empty() && marks.graces.is_empty()) {
            self.decorated.push(Decorated {
                event,
                notes: first..notes.len(),
                key,
            });
        }
    }

    /// Starts a note, or lengthens the one that is tied to it.
    fn tone(
        &mut self,
        tone: &Tone,
        start: Frac,
        layer: u8,
        lyric: &mut Option<u32>,
    ) -> Option<usize> {
        let changes = self.instruments.partition_point(|&(time, _)| time <= start);
        let instrument = (self.instruments[..changes].last())
            .map_or(self.voice.instrument, |&(_, instrument)| instrument);
        let midi = match instrument {
            Instrument::Drums => self
                .voice
                .drum(tone.pitch)
                .map_or(tone.pitch.midi(), |drum| drum.sound.into()),
            _ => tone.pitch.midi() + self.transpose,
        };
        let Ok(pitch @ 0..=127) = u8::try_from(midi) else {
            let side = if midi < 0 { "low" } else { "high" };
            self.diagnostics.error(
                "pitch-range",
                tone.span,
                format!("This note is too {side} to be played"),
            );
            return None;
        };
        let notes = &mut self.timeline.notes;
        if let Some(tie) = self
            .tied
            .iter()
            .position(|&(note, from)| from == layer && notes[note].pitch == pitch)
        {
            let (note, _) = self.tied.swap_remove(tie);
            notes[note].length = start + tone.length - notes[note].start;
            return Some(note);
        }
        let (velocity, lyric) = (self.loudness.at(start), lyric.take());
        notes.push(Note {
            start,
            length: tone.length,
            span: tone.span,
            lyric,
            voice: self.index,
            instrument,
            pitch,
            velocity,
            added: false,
        });
        Some(notes.len() - 1)
    }

    fn sing(&mut self, event: &Event, start: Frac, verse: usize) -> Option<u32> {
        let Marks {
            verses,
            passing_words,
            ..
        } = event.marks();
        if verses.is_empty() && passing_words.is_empty() {
            return None;
        }
        let (before, after) =
            passing_words.split_at(passing_words.partition_point(|it| it.offset.is_zero()));
        let end_before = |next: usize| after.get(next).map_or(event.length, |it| it.offset);
        let mut add = |from: Frac, to: Frac, syllable: &Syllable| {
            self.timeline.lyrics.push(Lyric {
                start: start + from,
                length: to - from,
                voice: self.index,
                syllable: syllable.clone(),
            });
            self.timeline.lyrics.len() as u32 - 1
        };
        for words in before {
            add(Frac::ZERO, end_before(0), &words.what);
        }
        let own = verses
            .get(verse)
            .or(verses.first())
            .and_then(Option::as_ref);
        let own = own.map(|syllable| add(Frac::ZERO, end_before(0), syllable));
        for (index, words) in after.iter().enumerate() {
            add(words.offset, end_before(index + 1), &words.what);
        }
        own
    }
}
