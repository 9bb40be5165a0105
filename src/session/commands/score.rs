//! What pointing at the music does. Spans and times are those of the tune at the cursor.

use std::ops::Range;
use std::sync::Arc;

use crate::session::open_set::OpenSet;
use crate::session::sheet_music::{Request, Room};
use crate::session::state::Session;
use crate::song::Song;
use crate::source::Span;

/// A subject that is no document's.
const SET: (u64, usize) = (u64::MAX, 0);

impl Session {
    /// What the score shows, and the music stand unless it has a set.
    pub fn shown_songs(&self) -> Vec<Arc<Song>> {
        vec![Arc::clone(self.document().song())]
    }

    /// Has the shown songs laid out.
    pub fn engrave(&mut self, room: Room) {
        let document = self.document();
        let subject = (document.id(), document.current_tune());
        let set = self.set_in_hand().filter(|_| room.page_height.is_some());
        let subject = set.map_or(subject, |_| SET);
        // Until it is compiled, the document's song is still that of the tune before.
        if set.is_none()
            && document.is_compiling()
            && self.engraver.strip().request.subject != subject
        {
            return self.engraver.poll();
        }
        let songs = set.map_or_else(|| self.shown_songs(), OpenSet::songs);
        self.engraver.ask(Request {
            songs,
            room,
            view: self.song().view,
            subject,
        });
    }

    /// Whether the spans of what is laid out point into the text as it stands.
    pub fn is_engraved(&self) -> bool {
        !self.document().is_compiling() && self.engraver.strip().request.is_for(&self.shown_songs())
    }

    /// Sounds what this text made, so many semitones higher.
    pub fn sound_text(&mut self, span: Span, semitones: i32) {
        let notes = &self.songs.current().document.song().timeline.notes;
        let made = || notes.iter().filter(|note| note.span == span);
        // An ornament starts beside its note.
        let Some(first) = made().min_by_key(|note| note.added) else {
            return;
        };
        for note in made().filter(|note| note.start == first.start) {
            if let Ok(pitch @ 0..=127) = u8::try_from(i32::from(note.pitch) + semitones) {
                self.transport.player.audition(&[pitch], note.instrument);
            }
        }
    }

    /// Moves the playhead, and ends a loop that it leaves.
    pub fn go_to_time(&mut self, quarters: f64) {
        self.leave_strayed_tune();
        let looped = &self.transport.player.practice().loop_range;
        if looped
            .as_ref()
            .is_some_and(|time| !time.contains(&quarters))
        {
            self.transport.end_loop();
        }
        self.transport.player.seek(quarters);
    }

    pub fn loop_bars(&mut self, time: Range<f64>) {
        self.leave_strayed_tune();
        let start = time.start;
        self.loop_over(time);
        self.transport.player.seek(start);
    }

    fn leave_strayed_tune(&mut self) {
        if self.transport.has_strayed() {
            self.transport.play_from_start();
            self.follow();
        }
    }
}
