//! Walks through a timeline under any clock, and starts and ends its notes.
//!
//! It runs on the audio thread, so nothing here locks, allocates or frees.

use std::mem::swap;
use std::ops::Range;

use super::held::Held;
use super::metronome::{Click, CountIn};
use super::music::Music;
use super::practice::Practice;
use super::sink::{Sink, Tone};
use crate::score::Instrument;

/// A shorter loop would be a buzz, and is ignored.
const SHORTEST_LOOP_SECONDS: f64 = 0.02;
/// How long the clock runs on when half-typed text ends the song before the playhead.
const GRACE_QUARTERS: f64 = 8.0;
/// Absorbs the rounding in sums of sample periods.
const TOLERANCE_SECONDS: f64 = 1e-8;
/// The voice of clicks and auditions, which the mixer never reaches.
const EXTRA_VOICE: usize = usize::MAX;
const EXTRA_CHANNEL: u8 = 15;

#[derive(Default)]
pub struct Sequencer {
    music: Music,
    practice: Box<Practice>,
    playing: bool,
    /// In quarters. While playing, everything up to and including this place has been played.
    position: f64,
    /// The same place in seconds at the written tempo. The clock adds to this, so nothing drifts.
    seconds: f64,
    next_note: usize,
    next_click: Option<Click>,
    count_in: Option<CountIn>,
    grace_until: f64,
    passes: u32,
    finishes: u32,
    notes: Held,
    /// Clicks and auditions, which end by `wall_seconds` even while the song is stopped.
    extras: Held,
    wall_seconds: f64,
}

impl Sequencer {
    pub fn position(&self) -> f64 {
        self.position
    }

    pub fn is_playing(&self) -> bool {
        self.playing
    }

    pub fn speed(&self) -> f64 {
        self.practice.speed_after(self.passes)
    }

    /// How many times the song has been played to its end.
    pub fn finishes(&self) -> u32 {
        self.finishes
    }

    pub fn play(&mut self, sink: &mut impl Sink) {
        if self.playing {
            return;
        }
        self.playing = true;
        let restart = self.loop_range().is_none() && self.position >= self.end();
        self.move_to(if restart { 0.0 } else { self.position });
        if self.practice.count_in {
            self.count_in = Some(CountIn::before(&self.music.timeline, self.position));
        }
        self.resume(sink);
        self.advance(0.0, sink);
    }

    pub fn pause(&mut self, sink: &mut impl Sink) {
        self.playing = false;
        self.count_in = None;
        self.notes.release_all(sink);
    }

    pub fn stop(&mut self, sink: &mut impl Sink) {
        self.pause(sink);
        self.passes = 0;
        self.move_to(self.loop_range().map_or(0.0, |range| range.start));
    }

    pub fn seek(&mut self, place: f64, sink: &mut impl Sink) {
        self.notes.release_all(sink);
        self.move_to(place);
        self.resume(sink);
    }

    /// Exchanges the music under the running clock. Notes in both versions ring on.
    pub fn swap_music(&mut self, music: &mut Music, sink: &mut impl Sink) {
        swap(&mut self.music, music);
        self.seconds = self.seconds_at(self.position);
        if self.is_running() {
            if self.position >= self.music.timeline.end.to_f64() {
                self.grace_until = self.position + GRACE_QUARTERS;
            } else {
                self.grace_until = 0.0;
            }
            self.release_missing(sink);
            self.aim();
        }
    }

    pub fn swap_practice(&mut self, practice: &mut Box<Practice>, sink: &mut impl Sink) {
        swap(&mut self.practice, practice);
        if practice.speed != self.practice.speed || practice.trainer != self.practice.trainer {
            self.passes = 0;
        }
        if self.within_loop(self.position) != self.position {
            self.seek(self.position, sink);
        } else if self.is_running() {
            self.release_missing(sink);
            self.notes
                .tones()
                .for_each(|tone| sink.set_gain(tone, self.practice.gain(tone.voice)));
            self.strike_missing(sink);
            self.aim();
        }
    }

    /// Sounds a note outside the song.
    pub fn sound(
        &mut self,
        pitch: u8,
        instrument: Instrument,
        velocity: u8,
        seconds: f64,
        sink: &mut impl Sink,
    ) {
        let tone = Tone {
            voice: EXTRA_VOICE,
            instrument,
            pitch: pitch.min(127),
            channel: EXTRA_CHANNEL,
        };
        self.extras
            .strike(tone, velocity, 1.0, self.wall_seconds + seconds, sink);
    }

    /// Ends every note, ready for a change of sink.
    pub fn silence(&mut self, sink: &mut impl Sink) {
        self.notes.release_all(sink);
        self.extras.release_all(sink);
    }

    /// Starts what should be sounding here, after a jump or [`Self::silence`].
    pub fn resume(&mut self, sink: &mut impl Sink) {
        if self.is_running() {
            self.strike_missing(sink);
            let click = self.click_from(self.position);
            if let Some(click) = click.filter(|click| click.place <= self.position) {
                self.click(click.is_downbeat, sink);
            }
            self.aim();
        }
    }

    /// Real seconds until something happens: infinite if nothing will.
    pub fn until_next_event(&self) -> f64 {
        self.until_song_event()
            .min(self.extras.next_end() - self.wall_seconds)
            .max(0.0)
    }

    /// Lets real time pass, and plays everything that falls within it.
    pub fn advance(&mut self, mut seconds: f64, sink: &mut impl Sink) {
        self.wall_seconds += seconds;
        self.extras
            .release_until(self.wall_seconds + TOLERANCE_SECONDS, sink);
        while self.playing {
            let wait = self.until_song_event();
            if wait > seconds + TOLERANCE_SECONDS {
                self.coast(seconds.max(0.0) * self.speed());
                return;
            }
            seconds -= wait;
            match self.count_in.as_mut().map(CountIn::take_beat) {
                Some(Some(is_downbeat)) => self.click(is_downbeat, sink),
                Some(None) => {
                    self.count_in = None;
                    self.resume(sink);
                }
                None => self.arrive(self.next_place(), sink),
            }
        }
    }

    fn is_running(&self) -> bool {
        self.playing && self.count_in.is_none()
    }

    fn seconds_at(&self, place: f64) -> f64 {
        self.music.timeline.tempos.seconds_at(place)
    }

    fn loop_range(&self) -> Option<Range<f64>> {
        let range = self.practice.loop_range.clone()?;
        let seconds = self.seconds_at(range.end) - self.seconds_at(range.start);
        (range.start >= 0.0 && seconds >= SHORTEST_LOOP_SECONDS).then_some(range)
    }

    fn within_loop(&self, place: f64) -> f64 {
        self.loop_range()
            .filter(|range| self.playing && !range.contains(&place))
            .map_or(place, |range| range.start)
    }

    /// Where the music stops or goes round.
    fn end(&self) -> f64 {
        self.loop_range().map_or_else(
            || self.music.timeline.end.to_f64().max(self.grace_until),
            |range| range.end,
        )
    }

    fn move_to(&mut self, place: f64) {
        self.position = self.within_loop(place);
        self.seconds = self.seconds_at(self.position);
        self.grace_until = 0.0;
    }

    /// Finds the first note and click after the position.
    fn aim(&mut self) {
        self.next_note = self.music.first_after(self.position);
        self.next_click = self.click_from(self.position.next_up());
    }

    fn click_from(&self, place: f64) -> Option<Click> {
        self.practice
            .metronome
            .then(|| Click::first_from(&self.music.timeline, place))
            .flatten()
    }

    fn click(&mut self, is_downbeat: bool, sink: &mut impl Sink) {
        let (key, velocity) = Click::sound(is_downbeat);
        self.sound(key, Instrument::Drums, velocity, Click::SECONDS, sink);
    }

    fn next_place(&self) -> f64 {
        let note = self
            .music
            .timeline
            .notes
            .get(self.next_note)
            .map(|note| note.start.to_f64());
        let click = self.next_click.map(|click| click.place);
        [note, click]
            .into_iter()
            .flatten()
            .fold(self.end().min(self.notes.next_end()), f64::min)
    }

    fn until_song_event(&self) -> f64 {
        let written = match &self.count_in {
            _ if !self.playing => f64::INFINITY,
            Some(count_in) => count_in.wait,
            None => self.seconds_at(self.next_place()) - self.seconds,
        };
        written.max(0.0) / self.speed()
    }

    /// Moves on by seconds at the written tempo, stopping short of the next event.
    fn coast(&mut self, seconds: f64) {
        if let Some(count_in) = &mut self.count_in {
            count_in.wait -= seconds;
        } else {
            self.seconds += seconds;
            let place = self.music.timeline.tempos.quarters_at(self.seconds);
            self.position = place.min(self.next_place().next_down()).max(self.position);
        }
    }

    fn arrive(&mut self, place: f64, sink: &mut impl Sink) {
        if place >= self.end() {
            if let Some(range) = self.loop_range() {
                self.passes = self.passes.saturating_add(1);
                self.seek(range.start, sink);
            } else {
                self.finishes = self.finishes.wrapping_add(1);
                self.stop(sink);
            }
            return;
        }
        self.position = place;
        self.seconds = self.seconds_at(place);
        self.notes.release_until(place, sink);
        while let Some(note) = self
            .music
            .timeline
            .notes
            .get(self.next_note)
            .filter(|note| note.start.to_f64() <= place)
        {
            if let Some((tone, velocity)) = self.practice.voicing(note, &self.music.channels) {
                let (gain, end) = (self.practice.gain(tone.voice), note.end().to_f64());
                self.notes.strike(tone, velocity, gain, end, sink);
            }
            self.next_note += 1;
        }
        if let Some(click) = self.next_click.filter(|click| click.place <= place) {
            self.click(click.is_downbeat, sink);
            self.next_click = self.click_from(place.next_up());
        }
    }

    /// Ends the tones that no note calls for here, and gives the others their new ends.
    fn release_missing(&mut self, sink: &mut impl Sink) {
        self.notes.expire_all();
        for note in self.music.sounding_at(self.position) {
            if let Some((tone, _)) = self.practice.voicing(note, &self.music.channels) {
                self.notes.extend(tone, note.end().to_f64());
            }
        }
        self.notes.release_until(self.position, sink);
    }

    fn strike_missing(&mut self, sink: &mut impl Sink) {
        for note in self.music.sounding_at(self.position) {
            let Some((tone, velocity)) = self.practice.voicing(note, &self.music.channels) else {
                continue;
            };
            let late_drum =
                tone.instrument == Instrument::Drums && note.start.to_f64() < self.position;
            let (gain, end) = (self.practice.gain(tone.voice), note.end().to_f64());
            if !self.notes.extend(tone, end) && !late_drum {
                self.notes.strike(tone, velocity, gain, end, sink);
            }
        }
    }
}
