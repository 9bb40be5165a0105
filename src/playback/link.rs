//! The lock-free link between a [`Player`](super::Player) and its sequencer.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicBool, AtomicU32, AtomicU64};

use rtrb::{Consumer, Producer, PushError, RingBuffer};

use super::music::Music;
use super::practice::Practice;
use super::sequencer::Sequencer;
use super::sink::Sink;
use crate::score::Instrument;

const RING_SIZE: usize = 256;
const AUDITION_VELOCITY: u8 = 84;
const AUDITION_SECONDS: f64 = 0.35;

pub enum Command {
    Music(Music),
    Practice(Box<Practice>),
    Play,
    Pause,
    Stop,
    Seek(f64),
    Volume(f32),
    Audition(u8, Instrument),
}

/// What the sequencer last said about itself. Floats are kept as their bits.
#[derive(Default)]
struct Report {
    commands_obeyed: AtomicU64,
    position: AtomicU64,
    speed: AtomicU64,
    playing: AtomicBool,
    finishes: AtomicU32,
}

pub fn link() -> (Remote, Engine) {
    let (to_engine, commands) = RingBuffer::new(RING_SIZE);
    let (spent, from_engine) = RingBuffer::new(RING_SIZE);
    let report = Arc::new(Report::default());
    let engine = Engine {
        sequencer: Sequencer::default(),
        volume: 1.0,
        commands,
        spent,
        obeyed: 0,
        report: report.clone(),
    };
    engine.report();
    (
        Remote {
            commands: to_engine,
            spent: from_engine,
            backlog: VecDeque::new(),
            sent: 0,
            report,
        },
        engine,
    )
}

/// The interface's end.
pub struct Remote {
    commands: Producer<Command>,
    spent: Consumer<Command>,
    /// Commands that did not fit in the ring, while a device is slow to open.
    backlog: VecDeque<Command>,
    sent: u64,
    report: Arc<Report>,
}

impl Remote {
    /// Returns a ticket for [`Self::has_obeyed`].
    pub fn send(&mut self, command: Command) -> u64 {
        self.backlog.push_back(command);
        self.flush();
        self.sent += 1;
        self.sent
    }

    /// Frees what the engine has finished with, and says whether it handed over new commands.
    pub fn flush(&mut self) -> bool {
        while self.spent.pop().is_ok() {}
        let waiting = self.backlog.len();
        while let Some(command) = self.backlog.pop_front() {
            if let Err(PushError::Full(command)) = self.commands.push(command) {
                self.backlog.push_front(command);
                break;
            }
        }
        self.backlog.len() < waiting
    }

    pub fn has_obeyed(&self, ticket: u64) -> bool {
        self.report.commands_obeyed.load(Acquire) >= ticket
    }

    pub fn position(&self) -> f64 {
        f64::from_bits(self.report.position.load(Relaxed))
    }

    pub fn speed(&self) -> f64 {
        f64::from_bits(self.report.speed.load(Relaxed))
    }

    pub fn is_playing(&self) -> bool {
        self.report.playing.load(Acquire)
    }

    pub fn finishes(&self) -> u32 {
        self.report.finishes.load(Relaxed)
    }
}

/// The sequencer's end, which moves to whichever thread keeps the time.
pub struct Engine {
    pub sequencer: Sequencer,
    volume: f32,
    commands: Consumer<Command>,
    /// Carries commands back with what they replaced inside, to be freed by the sender.
    spent: Producer<Command>,
    obeyed: u64,
    report: Arc<Report>,
}

impl Engine {
    /// Brings a new sink up to date.
    pub fn attach(&mut self, sink: &mut impl Sink) {
        sink.set_volume(self.volume);
        self.sequencer.resume(sink);
    }

    pub fn has_work(&self) -> bool {
        self.sequencer.is_playing() || !self.commands.is_empty()
    }

    /// Carries out the waiting commands and reports the result.
    pub fn obey(&mut self, sink: &mut impl Sink) {
        while !self.spent.is_full()
            && let Ok(mut command) = self.commands.pop()
        {
            let sequencer = &mut self.sequencer;
            match &mut command {
                Command::Music(music) => sequencer.swap_music(music, sink),
                Command::Practice(practice) => sequencer.swap_practice(practice, sink),
                Command::Play => sequencer.play(sink),
                Command::Pause => sequencer.pause(sink),
                Command::Stop => sequencer.stop(sink),
                Command::Seek(place) => sequencer.seek(*place, sink),
                Command::Audition(pitch, instrument) => sequencer.sound(
                    *pitch,
                    *instrument,
                    AUDITION_VELOCITY,
                    AUDITION_SECONDS,
                    sink,
                ),
                Command::Volume(volume) => {
                    self.volume = *volume;
                    sink.set_volume(*volume);
                }
            }
            self.obeyed += 1;
            // There is room: see the condition of the loop.
            self.spent.push(command).ok();
        }
        self.report();
    }

    fn report(&self) {
        let Self {
            report, sequencer, ..
        } = self;
        report
            .position
            .store(sequencer.position().to_bits(), Relaxed);
        report.speed.store(sequencer.speed().to_bits(), Relaxed);
        report.finishes.store(sequencer.finishes(), Relaxed);
        report.playing.store(sequencer.is_playing(), Release);
        report.commands_obeyed.store(self.obeyed, Release);
    }
}
