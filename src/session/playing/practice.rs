//! Practising: the loop, the speed, the pitch and the like. None of it changes the text.

use super::passage;
use super::transport::Transport;
use crate::document::Document;
use crate::playback::{Practice, SPEEDS, Trainer};
use crate::timeline::Verses;

const SPEED_STEP: f64 = 0.05;
/// In semitones, either way.
pub const FARTHEST_TRANSPOSITION: i32 = 24;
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
    EveryVerse,
    NextVerse,
    Reset,
}

impl PracticeAction {
    pub fn is_enabled(self, transport: &Transport) -> bool {
        let practice = transport.player.practice();
        match self {
            Self::Slower => practice.speed > *SPEEDS.start(),
            Self::Faster => practice.speed < *SPEEDS.end(),
            Self::Lower => practice.transpose > -FARTHEST_TRANSPOSITION,
            Self::Higher => practice.transpose < FARTHEST_TRANSPOSITION,
            Self::EveryVerse | Self::NextVerse => transport.timeline().verses.count > 0,
            Self::Reset => transport.is_practising(),
            _ => true,
        }
    }

    /// `None` for one that is no switch.
    pub fn is_on(self, transport: &Transport) -> Option<bool> {
        let practice = transport.player.practice();
        match self {
            Self::Loop => Some(practice.loop_range.is_some()),
            Self::Trainer => Some(practice.trainer.is_some()),
            Self::Metronome => Some(practice.metronome),
            Self::CountIn => Some(practice.count_in),
            Self::EveryVerse => Some(transport.verses == Verses::All),
            _ => None,
        }
    }

    pub fn perform(
        self,
        transport: &mut Transport,
        document: &mut Document,
    ) -> Result<(), &'static str> {
        match self {
            Self::Loop => toggle_loop(transport, document)?,
            Self::Slower => transport.adjust(|it| set_speed(it, it.speed - SPEED_STEP)),
            Self::Faster => transport.adjust(|it| set_speed(it, it.speed + SPEED_STEP)),
            Self::Trainer => toggle_trainer(transport, document)?,
            Self::Lower => transport.adjust(|it| it.transpose -= 1),
            Self::Higher => transport.adjust(|it| it.transpose += 1),
            Self::Metronome => transport.adjust(|it| it.metronome ^= true),
            Self::CountIn => transport.adjust(|it| it.count_in ^= true),
            Self::EveryVerse if transport.verses == Verses::All => {
                transport.verses = Verses::AsWritten
            }
            Self::EveryVerse => transport.verses = Verses::All,
            Self::NextVerse => next_verse(transport),
            Self::Reset => {
                transport.end_loop();
                transport.adjust(|it| *it = Practice::default());
                transport.style = None;
            }
        }
        Ok(())
    }
}

/// After the last comes the first.
fn next_verse(transport: &mut Transport) {
    let sung = &transport.timeline().verses;
    let next = (sung.at(transport.player.position()) + 1) % sung.count.max(1);
    match sung.starts.iter().find(|&&(_, verse)| verse == next) {
        Some(&(start, _)) => transport.player.seek(start.to_f64()),
        None => transport.verses = Verses::Only(next),
    }
}

/// A new selection moves the loop. Otherwise it goes off, or round the whole tune.
fn toggle_loop(transport: &mut Transport, document: &mut Document) -> Result<(), &'static str> {
    document.finish_compiling();
    let looped = transport.player.practice().loop_range.clone();
    let has_selection = !document.selection().is_empty() && !transport.has_strayed();
    match passage::time_of_selection(document).filter(|_| has_selection) {
        Some(time) if looped.as_ref() != Some(&time) => transport.loop_over(document, time),
        _ if looped.is_some() => transport.end_loop(),
        _ if !has_selection => transport.loop_tune(),
        _ => return Err("The selection holds no notes to loop."),
    }
    Ok(())
}

fn toggle_trainer(transport: &mut Transport, document: &mut Document) -> Result<(), &'static str> {
    if transport.player.practice().trainer.is_some() {
        transport.adjust(|it| it.trainer = None);
        return Ok(());
    }
    transport.adjust(|it| {
        it.trainer = Some(Trainer {
            step: SPEED_STEP,
            target: 1.0,
        });
        if it.speed >= 1.0 {
            it.speed = TRAINING_SPEED;
        }
    });
    match transport.player.practice().loop_range {
        Some(_) => Ok(()),
        None => toggle_loop(transport, document),
    }
}

/// In whole percents, so that steps down and up come back to exactly the written tempo.
pub fn set_speed(practice: &mut Practice, speed: f64) {
    practice.speed = ((speed * 100.0).round() / 100.0).clamp(*SPEEDS.start(), *SPEEDS.end());
}
