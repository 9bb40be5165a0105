//! The order in which measures are played.

use std::collections::HashSet;

use crate::score::{Frac, Score, Voice};
use crate::source::Diagnostics;
use crate::timeline::{Budget, Visit, unroll};

pub(super) struct Plays {
    /// For each voice.
    pub(super) visits: Vec<Vec<Visit>>,
    /// No voice passed the unroller's limits.
    pub(super) complete: bool,
}

pub(super) fn play_order(score: &Score) -> Plays {
    let (mut budget, mut diagnostics) = (Budget::default(), Diagnostics::default());
    let play = |voice| unroll(voice, &mut budget, &mut diagnostics);
    Plays {
        visits: score.voices.iter().map(play).collect(),
        complete: !diagnostics.has("limit"),
    }
}

pub(super) fn straight_through(voice: &Voice) -> Vec<Visit> {
    let mut now = Frac::ZERO;
    let visits = voice.measures.iter().zip(0..).map(|(measure, index)| {
        let start = now;
        now += measure.length;
        Visit {
            start,
            length: measure.length,
            measure: index,
            verse: 0,
        }
    });
    visits.collect()
}

/// Each measure that is left by a repeat or jump, with each MIDI pitch that is played first on landing.
pub(super) fn ties_over_jumps((visits, voice): (&Vec<Visit>, &Voice)) -> HashSet<(u32, i32)> {
    let leaps = visits
        .windows(2)
        .map(|pair| (pair[0].measure, pair[1].measure));
    let landings = leaps
        .filter(|(from, to)| from + 1 != *to)
        .flat_map(|(from, to)| {
            let events = voice.measures[to as usize].events.iter();
            let opening = events.filter(|event| event.offset.is_zero());
            opening
                .flat_map(|event| event.tones())
                .map(move |tone| (from, tone.pitch.midi()))
        });
    landings.collect()
}
