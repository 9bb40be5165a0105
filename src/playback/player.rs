//! The interface's handle on playback. No method waits for a device or a file.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread;
use std::time::Duration;

use super::font::{Fetcher, SoundFont};
use super::link::{Command, Remote, link};
use super::midi::{follow_devices, output_ports};
use super::music::Music;
use super::practice::Practice;
use super::speakers::audio_devices;
use super::status::{Board, Output, Status};
use super::worker::{Request, Worker};
use crate::score::Instrument;
use crate::timeline::Timeline;

/// How long dropping a player waits for its notes to be silenced.
const EXIT_WAIT: Duration = Duration::from_secs(1);

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum PlayerEvent {
    /// The song played to its end, and the position is back at the start.
    Finished,
    /// Something new is wrong with the output or the SoundFont.
    Problem(String),
}

/// A value that was asked for, and is shown until the sequencer has caught up.
#[derive(Clone, Copy, Default)]
struct Asked<T> {
    value: T,
    ticket: u64,
}

pub struct Player {
    remote: Remote,
    requests: Sender<Request>,
    /// Disconnects when the worker has ended.
    worker_alive: Receiver<()>,
    board: Board,
    output: Output,
    font: SoundFont,
    fetcher: Option<Fetcher>,
    timeline: Arc<Timeline>,
    volume: f32,
    practice: Practice,
    playing: Asked<bool>,
    position: Asked<f64>,
    finishes_told: u32,
    problems_told: [Option<String>; 2],
    #[cfg(test)]
    by_hand: Option<(super::link::Engine, super::synth::Synth)>,
}

impl Player {
    /// Opens the output and loads the font in the background.
    /// `wake` is called from another thread whenever the [`Status`] changes.
    pub fn new(output: Output, font: SoundFont, wake: impl Fn() + Send + Sync + 'static) -> Self {
        follow_devices();
        let (remote, engine) = link();
        let ((requests, inbox), (alive, worker_alive)) = (channel(), channel());
        let board = Board::new(wake);
        board.lock().connecting = true;
        let (worker, first_output) = (Worker::new(inbox, board.clone()), output.clone());
        thread::spawn(move || {
            worker.run(engine, first_output);
            drop(alive);
        });
        let mut player = Self::assemble(remote, requests, worker_alive, board, output);
        player.set_soundfont(font);
        player
    }

    fn assemble(
        remote: Remote,
        requests: Sender<Request>,
        worker_alive: Receiver<()>,
        board: Board,
        output: Output,
    ) -> Self {
        Self {
            remote,
            requests,
            worker_alive,
            board,
            output,
            font: SoundFont::Builtin,
            fetcher: None,
            timeline: Arc::default(),
            volume: 1.0,
            practice: Practice::default(),
            playing: Asked::default(),
            position: Asked::default(),
            finishes_told: 0,
            problems_told: [None, None],
            #[cfg(test)]
            by_hand: None,
        }
    }

    /// Stops, and goes to the start of another song.
    pub fn load(&mut self, timeline: Arc<Timeline>) {
        self.pause();
        if let Some(fetcher) = &self.fetcher {
            fetcher.forget();
        }
        self.set_timeline(timeline);
        self.stop();
        self.seek(0.0);
    }

    /// Swaps in an edited version of the song without stopping the clock.
    pub fn set_timeline(&mut self, timeline: Arc<Timeline>) {
        self.send(Command::Music(Music::new(timeline.clone())));
        self.timeline = timeline;
        self.fetch_samples();
    }

    fn fetch_samples(&self) {
        if let Some(fetcher) = &self.fetcher {
            fetcher.prepare_for(self.timeline.clone(), self.practice.clone());
        }
    }

    pub fn play(&mut self) {
        self.playing = Asked {
            value: true,
            ticket: self.send(Command::Play),
        };
    }

    pub fn pause(&mut self) {
        self.playing = Asked {
            value: false,
            ticket: self.send(Command::Pause),
        };
    }

    /// Pauses, and goes back to the start of the loop or the song.
    pub fn stop(&mut self) {
        let ticket = self.send(Command::Stop);
        self.playing = Asked {
            value: false,
            ticket,
        };
        self.position = Asked {
            value: self
                .practice
                .loop_range
                .as_ref()
                .map_or(0.0, |range| range.start),
            ticket,
        };
    }

    pub fn seek(&mut self, quarters: f64) {
        let value = if quarters.is_finite() {
            quarters.max(0.0)
        } else {
            0.0
        };
        self.position = Asked {
            value,
            ticket: self.send(Command::Seek(value)),
        };
    }

    /// The place being heard, in quarter notes.
    pub fn position(&self) -> f64 {
        if self.remote.has_obeyed(self.position.ticket) {
            self.remote.position()
        } else {
            self.position.value
        }
    }

    /// Whether the output has taken up the latest play or pause.
    #[cfg(feature = "bench")]
    pub fn has_caught_up(&self) -> bool {
        self.remote.has_obeyed(self.playing.ticket)
    }

    pub fn is_playing(&self) -> bool {
        if self.remote.has_obeyed(self.playing.ticket) {
            self.remote.is_playing()
        } else {
            self.playing.value
        }
    }

    /// The share of the written tempo in force, which the trainer raises.
    pub fn speed(&self) -> f64 {
        self.remote.speed()
    }

    /// From 0 to 1, in steps that sound even.
    pub fn set_volume(&mut self, volume: f32) {
        let volume = if volume.is_nan() {
            1.0
        } else {
            volume.clamp(0.0, 1.0)
        };
        if std::mem::replace(&mut self.volume, volume) != volume {
            self.send(Command::Volume(volume * volume));
        }
    }

    pub fn practice(&self) -> &Practice {
        &self.practice
    }

    /// Acts at once. Passing the same settings again costs nothing.
    pub fn set_practice(&mut self, practice: Practice) {
        if practice != self.practice {
            self.send(Command::Practice(Box::new(practice.clone())));
            self.practice = practice;
            self.fetch_samples();
        }
    }

    /// Sounds some pitches briefly, whether or not the song is playing.
    pub fn audition(&mut self, pitches: &[u8], instrument: Instrument) {
        for &pitch in pitches {
            self.send(Command::Audition(pitch, instrument));
        }
    }

    /// The music carries on from the same place.
    pub fn set_output(&mut self, output: Output) {
        if output != self.output {
            self.output = output;
            self.reconnect();
        }
    }

    pub fn reconnect(&mut self) {
        let mut status = self.board.lock();
        status.output_problem = None;
        status.connecting = self
            .requests
            .send(Request::Connect(self.output.clone()))
            .is_ok();
        self.problems_told[0] = None;
    }

    /// The font that was last asked for.
    pub fn soundfont(&self) -> &SoundFont {
        &self.font
    }

    /// The old sounds go on until the font can play the song.
    pub fn set_soundfont(&mut self, font: SoundFont) {
        self.font.clone_from(&font);
        let mut status = self.board.lock();
        status.fonts_asked += 1;
        (status.font_problem, self.problems_told[1]) = (None, None);
        let (number, requests) = (status.fonts_asked, self.requests.clone());
        let song = (self.timeline.clone(), self.practice.clone());
        let deliver = move |outcome| _ = requests.send(Request::Font(number, outcome));
        self.fetcher = Some(Fetcher::start(font, song, deliver));
    }

    /// Looks for MIDI ports and audio devices in the background. They arrive in the [`Status`].
    pub fn refresh_outputs(&self) {
        let board = self.board.clone();
        thread::spawn(move || {
            board.settle_ports(output_ports());
            board.settle_devices(audio_devices());
        });
    }

    pub fn status(&self) -> Status {
        self.board.lock().clone()
    }

    /// The next piece of news. Call it every frame until it gives `None`.
    pub fn poll(&mut self) -> Option<PlayerEvent> {
        if self.remote.flush() {
            self.requests.send(Request::Wake).ok();
        }
        let status = self.board.lock();
        for (problem, told) in [&status.output_problem, &status.font_problem]
            .into_iter()
            .zip(&mut self.problems_told)
        {
            if problem != told {
                told.clone_from(problem);
                if let Some(text) = problem {
                    return Some(PlayerEvent::Problem(text.clone()));
                }
            }
        }
        let finishes = self.remote.finishes();
        (std::mem::replace(&mut self.finishes_told, finishes) != finishes)
            .then_some(PlayerEvent::Finished)
    }

    fn send(&mut self, command: Command) -> u64 {
        let ticket = self.remote.send(command);
        self.requests.send(Request::Wake).ok();
        ticket
    }
}

impl Drop for Player {
    fn drop(&mut self) {
        self.requests.send(Request::Quit).ok();
        self.worker_alive.recv_timeout(EXIT_WAIT).ok();
    }
}

#[cfg(test)]
impl Player {
    pub const TEST_RATE: u32 = 48_000;

    /// A player with no device, whose clock only [`Self::advance`] moves.
    pub fn by_hand() -> Self {
        let (remote, engine) = link();
        let mut player = Self::assemble(
            remote,
            channel().0,
            channel().1,
            Board::new(|| ()),
            Output::Synth,
        );
        player.by_hand = Some((engine, super::synth::Synth::new(Self::TEST_RATE, None)));
        player
    }

    /// Lets time pass, and returns what the speakers would have played.
    pub fn advance(&mut self, seconds: f64) -> Vec<super::frame::Frame> {
        let (engine, synth) = self.by_hand.as_mut().expect("a player made with `by_hand`");
        engine.obey(synth);
        while self.remote.flush() {
            engine.obey(synth);
        }
        let mut frames = vec![[0.0; 2]; (seconds * f64::from(Self::TEST_RATE)).round() as usize];
        synth.perform(&mut engine.sequencer, &mut frames);
        engine.obey(synth);
        frames
    }
}
