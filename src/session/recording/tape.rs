//! Keys going down and up, set against the metronome that was heard meanwhile.

use std::time::Instant;

use crate::import::played::Press;
use crate::playback::Stroke;
use crate::timeline::TempoMap;

/// The player tells its place in steps, so this many readings around a key are weighed.
const READINGS: usize = 15;

pub struct Tape {
    pub strokes: Vec<Stroke>,
    readings: Vec<Reading>,
    /// In quarter notes. The player stays there while it counts in.
    start: f64,
    tempos: TempoMap,
}

struct Reading {
    at: Instant,
    /// Into the music, at its written tempo.
    seconds: f64,
    speed: f64,
}

impl Tape {
    pub fn new(start: f64, tempos: TempoMap) -> Self {
        Self {
            strokes: Vec::new(),
            readings: Vec::new(),
            start,
            tempos,
        }
    }

    pub fn observe(&mut self, at: Instant, quarters: f64, speed: f64) {
        if quarters > self.start {
            let seconds = self.tempos.seconds_at(quarters);
            self.readings.push(Reading { at, seconds, speed });
        }
    }

    /// As it was heard.
    pub fn quarter_seconds(&self) -> f64 {
        let speed = self.readings.last().map_or(1.0, |it| it.speed);
        60.0 / self.tempos.qpm_at(self.start) / speed
    }

    /// In quarter notes; before the start, the count-in's beats are carried back.
    fn place_of(&self, moment: Instant) -> Option<f64> {
        let next = self.readings.partition_point(|it| it.at < moment);
        let first =
            (next.saturating_sub(READINGS / 2)).min(self.readings.len().saturating_sub(READINGS));
        let estimate = |reading: &Reading| {
            let later = moment.duration_since(reading.at).as_secs_f64()
                - reading.at.duration_since(moment).as_secs_f64();
            reading.seconds + later * reading.speed
        };
        let mut estimates: Vec<_> = self.readings[first..]
            .iter()
            .take(READINGS)
            .map(estimate)
            .collect();
        estimates.sort_by(f64::total_cmp);
        let seconds = *estimates.get(estimates.len() / 2)?;
        let early = self.tempos.seconds_at(self.start) - seconds;
        Some(if early > 0.0 {
            self.start - early * self.tempos.qpm_at(self.start) / 60.0
        } else {
            self.tempos.quarters_at(seconds)
        })
    }

    /// Keys that are still down are let go `now`.
    pub fn presses(&self, now: Instant) -> Vec<Press> {
        let (mut presses, mut held) = (Vec::<Press>::new(), [None::<usize>; 128]);
        let end = self.place_of(now).unwrap_or_default();
        for &Stroke {
            pitch,
            velocity,
            at,
        } in &self.strokes
        {
            let Some(start) = self.place_of(at) else {
                break;
            };
            let key = &mut held[usize::from(pitch)];
            if let Some(earlier) = key.take() {
                presses[earlier].end = start;
            }
            if velocity > 0 {
                *key = Some(presses.len());
                presses.push(Press {
                    start,
                    end,
                    pitch,
                    velocity,
                });
            }
        }
        presses
    }
}
