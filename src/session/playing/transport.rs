//! Keeps the player on the tune at the cursor, through every edit. A tune that is playing plays to its end.

use std::ops::Range;
use std::sync::{Arc, Weak};

use super::passage::Passage;
use crate::document::Document;
use crate::playback::{Player, Practice};
use crate::score::Style;
use crate::source::Span;
use crate::timeline::{Note, Timeline, Verses};

#[derive(Clone, Copy, PartialEq, Eq)]
struct TuneId {
    document: u64,
    index: usize,
}

#[derive(Clone, Copy)]
enum Start {
    Beginning,
    Cursor,
}

/// What [`Transport::follow`] handed to the player.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Handover {
    Edit,
    OtherTune,
}

pub struct Transport {
    pub player: Player,
    /// The accompaniment, instead of the song's own.
    pub style: Option<Style>,
    pub verses: Verses,
    timeline: Arc<Timeline>,
    /// In quarter notes. No note that began longer ago can still sound.
    longest_note: f64,
    loaded: Option<TuneId>,
    passage: Option<Passage>,
    /// The cursor is in another tune or song, and the old one plays on.
    strayed: bool,
    /// While the player has a set: what the cursor was on when it got that.
    beside_set: Option<Weak<Timeline>>,
    /// These two wait until the tune is compiled.
    start: Option<Start>,
    typed: Option<usize>,
    last_typed_note: Option<(Span, u8)>,
}

impl Transport {
    pub fn new(player: Player) -> Self {
        Self {
            player,
            style: None,
            verses: Verses::AsWritten,
            timeline: Arc::default(),
            longest_note: 0.0,
            loaded: None,
            passage: None,
            strayed: false,
            beside_set: None,
            start: None,
            typed: None,
            last_typed_note: None,
        }
    }

    /// What the player has.
    pub fn timeline(&self) -> &Arc<Timeline> {
        &self.timeline
    }

    /// Whether the spans of [`timeline`](Self::timeline) point into the tune at the cursor.
    pub fn matches(&self, document: &Document) -> bool {
        Arc::ptr_eq(&self.timeline, &document.song().timeline)
    }

    pub fn has_strayed(&self) -> bool {
        self.strayed
    }

    /// The id of the document whose tune is being played.
    pub fn playing(&self) -> Option<u64> {
        let loaded = self.loaded.filter(|_| self.player.is_playing());
        loaded.map(|tune| tune.document)
    }

    pub fn holds_set(&self) -> bool {
        self.beside_set.is_some()
    }

    /// The player keeps the set until it is silent and the user has turned to a tune, or plays one.
    pub fn take_up_set(&mut self, set: &Arc<Timeline>, document: &Document) {
        let beside = Arc::downgrade(&document.song().timeline);
        if self.beside_set.replace(beside).is_none() {
            self.load(set);
        } else if !Arc::ptr_eq(&self.timeline, set) {
            self.keep(set);
            self.player.set_timeline(Arc::clone(set));
            self.adjust(|practice| practice.voices.truncate(set.tracks.len()));
        }
        (self.loaded, self.start, self.strayed) = (None, None, true);
    }

    pub fn put_down_set(&mut self) {
        self.beside_set = None;
        self.stop();
    }

    pub fn play_or_pause(&mut self) {
        if self.player.is_playing() {
            self.player.pause()
        } else {
            self.player.play()
        }
    }

    pub fn play_from_start(&mut self) {
        self.start = Some(Start::Beginning);
    }

    pub fn play_from_cursor(&mut self) {
        self.start = Some(Start::Cursor);
    }

    pub fn stop(&mut self) {
        self.start = None;
        self.player.stop();
    }

    /// Whether any practice setting changes what is heard.
    pub fn is_practising(&self) -> bool {
        self.style.is_some() || *self.player.practice() != Practice::default()
    }

    /// Changes the practice settings at once.
    pub fn adjust(&mut self, change: impl FnOnce(&mut Practice)) {
        let mut practice = self.player.practice().clone();
        change(&mut practice);
        self.player.set_practice(practice);
    }

    pub fn loop_over(&mut self, document: &mut Document, time: Range<f64>) {
        let in_step = !self.strayed && !document.is_compiling();
        self.passage = in_step.then(|| Passage::pin(document, &time)).flatten();
        self.adjust(|practice| practice.loop_range = Some(time));
    }

    pub fn loop_tune(&mut self) {
        self.passage = Some(Passage::WholeTune);
        let end = self.timeline.end.to_f64();
        self.adjust(|practice| practice.loop_range = Some(0.0..end));
    }

    /// The trainer ends too, as it counts passes of the loop.
    pub fn end_loop(&mut self) {
        self.passage = None;
        self.adjust(|practice| (practice.loop_range, practice.trainer) = (None, None));
    }

    /// The text of a looped passage, as a span of the tune.
    pub fn looped_text(&self, document: &Document) -> Option<Span> {
        let is_part = matches!(self.passage, Some(Passage::Between { .. }));
        let text = document
            .pinned()
            .filter(|text| is_part && !text.is_empty())?;
        let start = document.tune_start();
        Some(Span::new(text.start.checked_sub(start)?, text.end - start))
    }

    /// For each voice, whether the mixer silences it.
    pub fn muted(&self) -> Vec<bool> {
        let voices = 0..self.timeline.tracks.len();
        voices
            .map(|voice| self.player.practice().silences(voice))
            .collect()
    }

    /// Sounds the note, if any, that was typed just before this place in the file.
    pub fn sound_typed(&mut self, at: usize) {
        self.typed = Some(at).filter(|_| !self.player.is_playing());
    }

    pub fn sound_key(&mut self, pitch: u8, voice: u16) {
        let track = self.timeline.tracks.get(usize::from(voice));
        self.player.audition(
            &[pitch],
            track.map(|track| track.instrument).unwrap_or_default(),
        );
    }

    /// Call it after anything that may have changed the text or moved the cursor.
    pub fn follow(&mut self, document: &Document) -> Option<Handover> {
        if let Some(beside) = &self.beside_set {
            let is_untouched = beside.as_ptr() == Arc::as_ptr(&document.song().timeline);
            if self.start.is_none() && (is_untouched || self.player.is_playing()) {
                return None;
            }
            self.beside_set = None;
        }
        let tune = TuneId {
            document: document.id(),
            index: document.current_tune(),
        };
        let is_back = self.loaded == Some(tune)
            && (!self.strayed
                || (!document.is_compiling()
                    && document.song().timeline.title == self.timeline.title));
        self.strayed = !is_back && self.player.is_playing() && self.start.is_none();
        if self.strayed || (document.is_compiling() && self.loaded != Some(tune)) {
            return None;
        }
        let handover = self.hand_over(tune, &document.song().timeline);
        if !document.is_compiling() {
            if handover.is_some()
                && let Some(time) = self.passage.and_then(|passage| passage.time(document))
            {
                self.adjust(|practice| practice.loop_range = Some(time));
            }
            self.do_what_waited(document);
        }
        handover
    }

    fn hand_over(&mut self, tune: TuneId, timeline: &Arc<Timeline>) -> Option<Handover> {
        let same_tune = self.loaded.replace(tune) == Some(tune);
        if same_tune && Arc::ptr_eq(&self.timeline, timeline) {
            return None;
        }
        if same_tune {
            let before = self.keep(timeline);
            self.player.set_timeline(Arc::clone(timeline));
            if self.verses != Verses::All
                && before.verses.starts.len() > timeline.verses.starts.len()
            {
                // The verse that was playing is gone, so go to the same place in the one that is left.
                let place = self.player.position();
                self.player.seek(place - before.verses.round_start(place));
            }
            // A solo on a voice that is gone would silence all the others.
            self.adjust(|practice| practice.voices.truncate(timeline.tracks.len()));
            return Some(Handover::Edit);
        }
        if self.verses != Verses::All {
            self.verses = Verses::AsWritten;
        }
        self.load(timeline);
        Some(Handover::OtherTune)
    }

    /// Gives the one before.
    fn keep(&mut self, timeline: &Arc<Timeline>) -> Arc<Timeline> {
        let lengths = timeline.notes.iter().map(|note| note.length.to_f64());
        self.longest_note = lengths.fold(0.0, f64::max);
        std::mem::replace(&mut self.timeline, Arc::clone(timeline))
    }

    fn load(&mut self, timeline: &Arc<Timeline>) {
        self.keep(timeline);
        self.end_loop();
        self.adjust(|practice| (practice.voices, practice.focus) = (Vec::new(), None));
        self.player.load(Arc::clone(timeline));
    }

    fn do_what_waited(&mut self, document: &Document) {
        let in_tune = |at: usize| at.saturating_sub(document.tune_start());
        if let Some(start) = self.start.take() {
            self.player.seek(match start {
                Start::Beginning => 0.0,
                Start::Cursor => {
                    time_of(&self.timeline, in_tune(document.selection().range().start))
                }
            });
            self.player.play();
        }
        if let Some(at) = self.typed.take() {
            self.audition(in_tune(at));
        }
    }

    fn audition(&mut self, typed_end: usize) {
        let holds_it = |note: &&Note| note.span.start() < typed_end && typed_end <= note.span.end();
        let mut notes = self.timeline.notes.iter().filter(holds_it);
        let Some(first) = notes.next() else { return };
        let only_longer = |(span, pitch): (Span, u8)| {
            pitch == first.pitch
                && span.start() == first.span.start()
                && span.end() < first.span.end()
        };
        if self
            .last_typed_note
            .replace((first.span, first.pitch))
            .is_some_and(only_longer)
        {
            return;
        }
        let together = notes.take_while(|note| note.start == first.start);
        for note in together.chain([first]) {
            self.player.audition(&[note.pitch], note.instrument);
        }
    }

    /// The text of the notes that are being heard.
    pub fn sounding(&self) -> Vec<Span> {
        if !self.player.is_playing() {
            return Vec::new();
        }
        let (now, notes) = (self.player.position(), &self.timeline.notes);
        let begun = &notes[..notes.partition_point(|note| note.start.to_f64() <= now)];
        let recent = begun
            .iter()
            .rev()
            .take_while(|note| note.start.to_f64() + self.longest_note > now);
        let mut spans = Vec::new();
        for note in recent.filter(|note| note.end().to_f64() > now) {
            spans.push(note.span);
            spans.extend(
                note.lyric
                    .map(|lyric| self.timeline.lyrics[lyric as usize].syllable.span),
            );
        }
        spans.retain(|span| !span.is_empty());
        spans.sort_unstable();
        spans.dedup();
        spans
    }
}

/// When the syllable at `offset`, or else the note at or after it, is first heard.
fn time_of(timeline: &Timeline, offset: usize) -> f64 {
    let sung = timeline
        .lyrics
        .iter()
        .find(|lyric| lyric.syllable.span.touches(offset));
    let written = || {
        timeline
            .notes
            .iter()
            .filter(|note| !timeline.tracks[usize::from(note.voice)].added)
    };
    let next = written()
        .filter(|note| note.span.end() > offset)
        .min_by_key(|note| note.span);
    let note = next.or_else(|| written().max_by_key(|note| note.span));
    sung.map(|lyric| lyric.start)
        .or(note.map(|note| note.start))
        .map_or(0.0, |start| start.to_f64())
}
