//! Practising: the loop, the speed, the mixer and the like. None of it changes the text.

pub mod bar;
pub mod mixer;
pub mod passage;

use super::App;
use super::command::{Availability, Switch};
use super::notice::Notice;
use crate::playback::{Practice, SPEEDS, Trainer};
use crate::timeline::Performance;

const SPEED_STEP: f64 = 0.05;
/// In semitones, either way.
const FARTHEST_TRANSPOSITION: i32 = 24;
/// Where the trainer starts if the music is not slowed down already.
const TRAINING_SPEED: f64 = 0.6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PracticeAction {
    Loop,
    Slower,
    Faster,
    Trainer,
    Lower,
    Higher,
    Metronome,
    CountIn,
    Reset,
}

impl App {
    pub(super) fn performance(&self) -> Performance {
        Performance {
            style: self.style,
            ..self.settings.performance()
        }
    }

    /// Whether any practice setting changes what is heard.
    pub(super) fn is_practising(&self) -> bool {
        self.style.is_some() || *self.transport.player.practice() != Practice::default()
    }

    pub(super) fn practice_availability(&self, action: PracticeAction) -> Availability {
        let practice = self.transport.player.practice();
        let enabled = match action {
            PracticeAction::Slower => practice.speed > *SPEEDS.start(),
            PracticeAction::Faster => practice.speed < *SPEEDS.end(),
            PracticeAction::Lower => practice.transpose > -FARTHEST_TRANSPOSITION,
            PracticeAction::Higher => practice.transpose < FARTHEST_TRANSPOSITION,
            PracticeAction::Reset => self.is_practising(),
            _ => true,
        };
        let checked = match action {
            PracticeAction::Loop => Some(practice.loop_range.is_some()),
            PracticeAction::Trainer => Some(practice.trainer.is_some()),
            PracticeAction::Metronome => Some(practice.metronome),
            PracticeAction::CountIn => Some(practice.count_in),
            _ => None,
        };
        Availability { enabled, checked }
    }

    pub(super) fn practise(&mut self, action: PracticeAction) {
        let transport = &mut self.transport;
        match action {
            PracticeAction::Loop => self.toggle_loop(),
            PracticeAction::Slower => transport.adjust(|it| set_speed(it, it.speed - SPEED_STEP)),
            PracticeAction::Faster => transport.adjust(|it| set_speed(it, it.speed + SPEED_STEP)),
            PracticeAction::Trainer => self.toggle_trainer(),
            PracticeAction::Lower => transport.adjust(|it| it.transpose -= 1),
            PracticeAction::Higher => transport.adjust(|it| it.transpose += 1),
            PracticeAction::Metronome => transport.adjust(|it| it.metronome ^= true),
            PracticeAction::CountIn => transport.adjust(|it| it.count_in ^= true),
            PracticeAction::Reset => {
                if transport.player.practice().focus.is_some() {
                    self.settings.set(Switch::Ensemble, false);
                }
                transport.end_loop();
                transport.adjust(|it| *it = Practice::default());
                self.style = None;
            }
        }
        // Whoever came by a key or a menu sees what has changed.
        if self.is_practising() {
            self.settings.set(Switch::PracticeBar, true);
        }
    }

    /// A new selection moves the loop. Otherwise it goes off, or round the whole tune.
    fn toggle_loop(&mut self) {
        let document = &mut self.song.document;
        document.finish_compiling();
        let looped = self.transport.player.practice().loop_range.clone();
        match passage::time_of_selection(document).filter(|_| !document.selection().is_empty()) {
            Some(time) if looped.as_ref() != Some(&time) => {
                self.transport.loop_over(document, time)
            }
            _ if looped.is_some() => self.transport.end_loop(),
            _ if document.selection().is_empty() => self.transport.loop_tune(),
            _ => self.notice = Some(Notice::aside("The selection holds no notes to loop.")),
        }
    }

    fn toggle_trainer(&mut self) {
        let practice = self.transport.player.practice();
        if practice.trainer.is_some() {
            return self.transport.adjust(|it| it.trainer = None);
        }
        if practice.loop_range.is_none() {
            self.toggle_loop();
        }
        self.transport.adjust(|it| {
            it.trainer = Some(Trainer {
                step: SPEED_STEP,
                target: 1.0,
            });
            if it.speed >= 1.0 {
                it.speed = TRAINING_SPEED;
            }
        });
    }
}

/// In whole percents, so that steps down and up come back to exactly the written tempo.
fn set_speed(practice: &mut Practice, speed: f64) {
    practice.speed = ((speed * 100.0).round() / 100.0).clamp(*SPEEDS.start(), *SPEEDS.end());
}
