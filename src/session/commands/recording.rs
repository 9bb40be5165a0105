//! Recording from a MIDI keyboard into the text.

use std::sync::Arc;
use std::time::Instant;

use crate::notation::Notation;
use crate::playback::{Practice, Stroke};
use crate::session::notice::{Notice, Remedy};
use crate::session::recording::{Place, Recording, Tape};
use crate::session::state::{Cue, Session};

impl Session {
    pub fn is_recording(&self) -> bool {
        self.recording.is_some()
    }

    /// Starts a take, or ends the one that is running.
    pub fn record(&mut self) {
        if self.is_recording() {
            self.end_take(Instant::now());
        } else if self.keyboard.is_listening() {
            self.begin_take();
        } else {
            let text = "To record, choose a MIDI keyboard first.";
            self.tell(Notice::warning(text).offering(Remedy::ChooseKeyboard));
        }
    }

    pub fn begin_take(&mut self) {
        self.document_mut().finish_compiling();
        self.follow();
        let document = self.document();
        let Some(place) = Place::at_cursor(document) else {
            let text = "No note can stand here. Put the cursor in the music.";
            return self.tell(Notice::aside(text));
        };
        let text = (document.id(), document.revision());
        let player = &mut self.transport.player;
        let practice = player.practice().clone();
        player.set_practice(Practice {
            metronome: true,
            count_in: true,
            speed: practice.speed,
            voices: practice.voices.clone(),
            ..Practice::default()
        });
        player.load(Arc::clone(&place.backing));
        player.seek(place.start.to_f64());
        player.play();
        self.recording = Some(Recording {
            tape: Tape::new(place.start.to_f64(), place.backing.tempos.clone()),
            place,
            text,
            practice,
        });
        let news = "Recording. Count one bar, then play with the metronome.";
        self.tell(Notice::done(news).until_done(Remedy::Stop));
    }

    pub fn take_strokes(&mut self, strokes: &[Stroke]) {
        if let Some(recording) = &mut self.recording {
            recording.tape.strokes.extend(strokes);
        }
    }

    /// A take ends when the metronome does, and when the text changes under it.
    pub fn follow_take(&mut self, now: Instant) {
        let text = (self.document().id(), self.document().revision());
        let (Some(recording), player) = (&mut self.recording, &self.transport.player) else {
            return;
        };
        if player.is_playing() && recording.text == text {
            recording
                .tape
                .observe(now, player.position(), player.speed());
        } else {
            self.end_take(now);
        }
    }

    fn end_take(&mut self, now: Instant) {
        let Some(Recording {
            place,
            tape,
            text,
            practice,
        }) = self.recording.take()
        else {
            return;
        };
        let timeline = Arc::clone(self.transport.timeline());
        self.transport.player.load(timeline);
        self.transport.player.set_practice(practice);
        self.notices
            .lasting
            .take_if(|notice| notice.remedy == Some(Remedy::Stop));
        let measures = place.measures(tape.presses(now), tape.quarter_seconds());
        let bars = match measures.len() {
            0 => return self.tell(Notice::aside("Nothing was played, so nothing is written")),
            1 => "Recorded 1 bar".to_owned(),
            count => format!("Recorded {count} bars"),
        };
        let document = self.document_mut();
        if let Some(passage) = place
            .passage(&measures)
            .filter(|_| (document.id(), document.revision()) == text)
        {
            document.replace(place.range, &passage);
            let written = document.selection().range();
            self.cues.push(Cue::Reveal(written));
            self.tell(Notice::done(bars));
        } else {
            let news = Notice::done(format!("{bars} as a new song"));
            self.open_text(&place.song(measures), Notation::Abc, news);
        }
    }
}
