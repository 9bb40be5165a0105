//! Where the beats fall, for the metronome and the count-in.

use crate::score::{Frac, Meter};
use crate::timeline::{Bar, Timeline};

#[derive(Clone, Copy)]
pub struct Click {
    pub place: f64,
    pub is_downbeat: bool,
}

impl Click {
    pub const SECONDS: f64 = 0.04;

    /// The drum key and velocity: General MIDI's high and low wood blocks.
    pub fn sound(is_downbeat: bool) -> (u8, u8) {
        if is_downbeat { (76, 112) } else { (77, 92) }
    }

    /// The first beat at or after `place`. The last bar's beat goes on past the end.
    pub fn first_from(timeline: &Timeline, place: f64) -> Option<Self> {
        let current = timeline
            .bars
            .partition_point(|bar| bar.start.to_f64() <= place)
            .saturating_sub(1);
        let mut bars = timeline.bars[current..].iter().peekable();
        while let Some(bar) = bars.next() {
            let click = Self::in_bar(bar, place.max(bar.start.to_f64()));
            if bars
                .peek()
                .is_none_or(|next| click.place < next.start.to_f64())
            {
                return Some(click);
            }
        }
        None
    }

    fn in_bar(bar: &Bar, from: f64) -> Self {
        let meter = bar.meter.unwrap_or_default();
        let downbeat = bar.start - bar.lead;
        let place_of = |beat: i64| (downbeat + meter.beat() * beat).to_f64();
        let before = ((from - downbeat.to_f64()) / meter.beat().to_f64()).floor() as i64;
        let beat = if place_of(before) >= from {
            before
        } else if place_of(before + 1) >= from {
            before + 1
        } else {
            before + 2
        };
        Self {
            place: place_of(beat),
            is_downbeat: bar.meter.is_some() && beat % beats_in(meter) == 0,
        }
    }
}

fn beats_in(meter: Meter) -> i64 {
    (meter.bar_length() / meter.beat()).round().max(1)
}

/// How long the count-in to the top of a song lasts, at the written tempo.
pub fn count_in_seconds(timeline: &Timeline) -> f64 {
    CountIn::before(timeline, 0.0).left
}

/// One whole bar of clicks, and then the beats that lead up to where the music starts.
pub struct CountIn {
    /// Seconds at the written tempo until the next click, or the music.
    pub wait: f64,
    /// Seconds from that moment to the music.
    left: f64,
    beat_seconds: f64,
    beats_in_bar: i64,
    counted: i64,
}

impl CountIn {
    pub fn before(timeline: &Timeline, place: f64) -> Self {
        let bar = timeline.bar_at(place);
        let meter = bar.and_then(|bar| bar.meter).unwrap_or_default();
        let downbeat = bar.map_or(Frac::ZERO, |bar| bar.start - bar.lead).to_f64();
        let bar_length = meter.bar_length().to_f64();
        let quarter_seconds = 60.0 / timeline.tempos.qpm_at(place);
        Self {
            wait: 0.0,
            left: (bar_length + (place - downbeat).rem_euclid(bar_length)) * quarter_seconds,
            beat_seconds: meter.beat().to_f64() * quarter_seconds,
            beats_in_bar: beats_in(meter),
            counted: 0,
        }
    }

    /// Whether the click that is due is a downbeat, or `None` if the music is due instead.
    pub fn take_beat(&mut self) -> Option<bool> {
        if self.left < 1e-6 {
            return None;
        }
        self.wait = self.beat_seconds.min(self.left);
        self.left -= self.wait;
        self.counted += 1;
        Some((self.counted - 1) % self.beats_in_bar == 0)
    }
}
