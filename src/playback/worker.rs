//! The thread that opens outputs, and keeps the time whenever no sound card does.

use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use super::font::LoadedFont;
use super::link::Engine;
use super::midi::{Encoder, Port, Wire};
use super::speakers::{Device, Health};
use super::status::{Board, Output};
use super::system::quiet_alsa;

/// How often an output is checked for having gone.
const WATCH_PERIOD: Duration = Duration::from_millis(500);
/// How often the position is reported while this thread keeps the time.
const REPORT_SECONDS: f64 = 0.005;
/// A longer gap is a suspended computer. Catching up would send a burst of notes.
const LONGEST_STEP_SECONDS: f64 = 2.0;

pub enum Request {
    /// There are commands for the engine.
    Wake,
    Connect(Output),
    /// The outcome of the font request with this number.
    Font(u64, Result<Option<LoadedFont>, String>),
    Quit,
}

/// Why an output was left.
enum Exit {
    Connect(Output),
    Failed(String),
    /// The sound card is let go until there is something to do.
    Idle(Output),
    Quit,
}

enum Step {
    Woken,
    TimedOut,
    NewFont,
    Leave(Exit),
}

/// Stands in for a missing output, so that the clock still runs.
struct Nowhere;

impl Wire for Nowhere {
    fn send(&mut self, _: &[u8]) {}
}

pub struct Worker {
    requests: Receiver<Request>,
    board: Board,
    font: Option<LoadedFont>,
    font_number: u64,
}

impl Worker {
    pub fn new(requests: Receiver<Request>, board: Board) -> Self {
        Self {
            requests,
            board,
            font: None,
            font_number: 0,
        }
    }

    pub fn run(mut self, mut engine: Engine, output: Output) {
        quiet_alsa();
        let mut exit = Exit::Connect(output);
        loop {
            exit = match exit {
                Exit::Connect(Output::Port(name)) => self.play_on_port(&mut engine, &name),
                Exit::Connect(output) => match self.play_on_speakers(engine, output) {
                    (Some(returned), exit) => {
                        engine = returned;
                        exit
                    }
                    (None, _) => return,
                },
                Exit::Failed(problem) => {
                    self.board.settle_output(Some(problem));
                    self.keep_time(&mut engine, Nowhere, |_| None)
                }
                Exit::Idle(output) => self.rest(&engine, output),
                Exit::Quit => return,
            };
        }
    }

    fn play_on_speakers(&mut self, engine: Engine, output: Output) -> (Option<Engine>, Exit) {
        let name = match &output {
            Output::Device(name) => Some(name.as_str()),
            _ => None,
        };
        let Some(device) = Device::open(name) else {
            let problem = match name {
                Some(name) => format!("The audio device “{name}” is unplugged or in use."),
                None => "No sound card could be opened, so nothing will be heard.".into(),
            };
            return (Some(engine), Exit::Failed(problem));
        };
        let mut speakers = device.play(engine, self.font.as_ref());
        self.board.settle_output(None);
        let exit = loop {
            match self.wait(WATCH_PERIOD) {
                Step::Leave(exit) => break exit,
                Step::NewFont => speakers.set_font(self.font.as_ref()),
                Step::TimedOut if speakers.is_idle() => break Exit::Idle(output),
                Step::Woken | Step::TimedOut => match speakers.tend() {
                    Health::Playing => {}
                    Health::Replaced => break Exit::Connect(output),
                    Health::Stopped => {
                        break Exit::Failed("The sound card was unplugged or has stopped.".into());
                    }
                },
            }
        };
        (speakers.close(), exit)
    }

    fn rest(&mut self, engine: &Engine, output: Output) -> Exit {
        while !engine.has_work() {
            if let Step::Leave(exit) = self.wait(Duration::MAX) {
                return exit;
            }
        }
        Exit::Connect(output)
    }

    fn play_on_port(&mut self, engine: &mut Engine, name: &str) -> Exit {
        match Port::open(name) {
            Ok(port) => {
                self.board.settle_output(None);
                self.keep_time(engine, port, |port| {
                    port.is_lost()
                        .then(|| format!("The MIDI port “{}” has gone.", port.name))
                })
            }
            Err(problem) => Exit::Failed(problem),
        }
    }

    /// Drives the engine by the wall clock. Each step is measured, so a late one causes no drift.
    fn keep_time<W: Wire>(
        &mut self,
        engine: &mut Engine,
        wire: W,
        fault: impl Fn(&W) -> Option<String>,
    ) -> Exit {
        let mut sink = Encoder::new(wire);
        engine.attach(&mut sink);
        let mut then = Instant::now();
        let exit = loop {
            let now = Instant::now();
            engine.sequencer.advance(
                (now - then).as_secs_f64().min(LONGEST_STEP_SECONDS),
                &mut sink,
            );
            then = now;
            engine.obey(&mut sink);
            if let Some(problem) = fault(&sink.wire) {
                break Exit::Failed(problem);
            }
            let longest = if engine.sequencer.is_playing() {
                REPORT_SECONDS
            } else {
                WATCH_PERIOD.as_secs_f64()
            };
            let pause = Duration::from_secs_f64(engine.sequencer.until_next_event().min(longest));
            if let Step::Leave(exit) = self.wait(pause.saturating_sub(now.elapsed())) {
                break exit;
            }
        };
        engine.sequencer.silence(&mut sink);
        exit
    }

    fn wait(&mut self, longest: Duration) -> Step {
        match self.requests.recv_timeout(longest) {
            Ok(Request::Connect(output)) => Step::Leave(Exit::Connect(output)),
            Ok(Request::Font(number, outcome)) if number >= self.font_number => {
                self.font_number = number;
                self.font = outcome.clone().ok().flatten();
                self.board.settle_font(
                    number,
                    self.font.as_ref().map(|font| font.name().to_owned()),
                    outcome.err(),
                );
                Step::NewFont
            }
            Ok(Request::Wake | Request::Font(..)) => Step::Woken,
            Err(RecvTimeoutError::Timeout) => Step::TimedOut,
            Ok(Request::Quit) | Err(RecvTimeoutError::Disconnected) => Step::Leave(Exit::Quit),
        }
    }
}
