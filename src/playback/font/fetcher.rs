//! The thread that opens a font, and keeps its samples ahead of the song.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, TryRecvError, channel};
use std::thread::{self, Thread};

use super::choice::SoundFont;
use super::loaded::LoadedFont;
use crate::playback::practice::Practice;
use crate::timeline::Timeline;

/// Samples of earlier songs are let go when they come to this much.
const MOST_KEPT_BYTES: usize = 32 << 20;

enum Wish {
    Play(Arc<Timeline>, Practice),
    Forget,
    Quit,
}

pub struct Fetcher {
    wishes: Sender<Wish>,
    thread: Thread,
}

impl Fetcher {
    /// `deliver` is given the font once it can play `song`, and again whenever it has been emptied.
    pub fn start(
        font: SoundFont,
        song: (Arc<Timeline>, Practice),
        deliver: impl Fn(Result<Option<LoadedFont>, String>) + Send + 'static,
    ) -> Self {
        let (wishes, inbox) = channel();
        let thread = thread::spawn(move || match font.load() {
            Ok(Some(font)) => {
                let font = font.served_by(thread::current());
                for sample in font.samples_for(&song.0, &song.1) {
                    font.fetch(sample);
                }
                drop(song);
                deliver(Ok(Some(font.clone())));
                serve(font, &inbox, |emptied| deliver(Ok(Some(emptied))));
            }
            other => deliver(other),
        });
        Self {
            wishes,
            thread: thread.thread().clone(),
        }
    }

    pub fn prepare_for(&self, timeline: Arc<Timeline>, practice: Practice) {
        self.ask(Wish::Play(timeline, practice));
    }

    /// Says that nothing is sounding, and that the samples in memory may not be wanted again.
    pub fn forget(&self) {
        self.ask(Wish::Forget);
    }

    fn ask(&self, wish: Wish) {
        self.wishes.send(wish).ok();
        self.thread.unpark();
    }
}

impl Drop for Fetcher {
    fn drop(&mut self) {
        self.ask(Wish::Quit);
    }
}

fn serve(mut font: LoadedFont, wishes: &Receiver<Wish>, deliver: impl Fn(LoadedFont)) {
    let (mut latest, mut expected) = (None, Vec::new().into_iter());
    loop {
        match wishes.try_recv() {
            Ok(Wish::Play(timeline, practice)) => latest = Some((timeline, practice)),
            Ok(Wish::Forget) if font.bytes_in_memory() > MOST_KEPT_BYTES => {
                font = font.served_by(thread::current());
                deliver(font.clone());
            }
            Ok(Wish::Forget) => {}
            Ok(Wish::Quit) | Err(TryRecvError::Disconnected) => return,
            Err(TryRecvError::Empty) => {
                if let Some((timeline, practice)) = latest.take() {
                    expected = font.samples_for(&timeline, &practice).into_iter();
                }
                match font.missed().or_else(|| expected.next()) {
                    Some(sample) => _ = font.fetch(sample),
                    None => thread::park(),
                }
            }
        }
    }
}
