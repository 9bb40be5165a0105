//! The events of one track, in ticks.

use midly::{MetaMessage, MidiMessage, TrackEvent, TrackEventKind};

use crate::score::{Frac, Instrument};

const LONGEST_DELTA: i64 = (1 << 28) - 1;

/// `ticks` is even. Most times are whole or half beats, which need no division.
pub(super) fn tick_of(time: Frac, ticks: i64) -> i64 {
    match time.den() {
        1 => time.num().saturating_mul(ticks),
        2 => time.num().saturating_mul(ticks / 2),
        _ => (time * ticks).round(),
    }
}

/// Of events at one tick.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Order {
    Setup,
    Release,
    Press,
}

pub(super) struct Track<'a>(Vec<(i64, Order, TrackEventKind<'a>)>);

impl<'a> Track<'a> {
    pub(super) fn reserve(&mut self, events: usize) {
        self.0.reserve(events);
    }

    pub(super) fn named(name: &'a [u8]) -> Self {
        Self(vec![(
            0,
            Order::Setup,
            TrackEventKind::Meta(MetaMessage::TrackName(name)),
        )])
    }

    pub(super) fn meta(&mut self, tick: i64, message: MetaMessage<'a>) {
        self.0
            .push((tick, Order::Setup, TrackEventKind::Meta(message)));
    }

    pub(super) fn message(&mut self, tick: i64, order: Order, channel: u8, message: MidiMessage) {
        self.0.push((
            tick,
            order,
            TrackEventKind::Midi {
                channel: channel.into(),
                message,
            },
        ));
    }

    pub(super) fn program(&mut self, tick: i64, channel: u8, instrument: Instrument) {
        self.message(
            tick,
            Order::Setup,
            channel,
            MidiMessage::ProgramChange {
                program: instrument.program().into(),
            },
        );
    }

    pub(super) fn finish(mut self, end: i64) -> Vec<TrackEvent<'a>> {
        self.0.sort_by_key(|&(tick, order, _)| (tick, order));
        self.meta(
            self.0.last().map_or(end, |last| last.0.max(end)),
            MetaMessage::EndOfTrack,
        );
        let (mut events, mut now) = (Vec::with_capacity(self.0.len()), 0);
        for (tick, _, kind) in self.0 {
            while tick - now > LONGEST_DELTA {
                events.push(TrackEvent {
                    delta: (LONGEST_DELTA as u32).into(),
                    kind: TrackEventKind::Meta(MetaMessage::Text(b"")),
                });
                now += LONGEST_DELTA;
            }
            events.push(TrackEvent {
                delta: ((tick - now) as u32).into(),
                kind,
            });
            now = tick;
        }
        events
    }
}
