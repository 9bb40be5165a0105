//! Writing notes from a MIDI keyboard.

use crate::playback::{Keyboard, Stroke};
use crate::session::job::{Job, Waker};

/// Listens to the chosen port. Finding and opening ports can be slow, so both are jobs.
pub struct KeyboardInput {
    opening: Option<Job<Result<Keyboard, String>>>,
    keyboard: Option<Keyboard>,
    waker: Waker,
}

impl KeyboardInput {
    pub fn new(waker: Waker, port: Option<String>) -> Self {
        let mut input = Self {
            opening: None,
            keyboard: None,
            waker,
        };
        input.listen_to(port);
        input
    }

    pub fn is_listening(&self) -> bool {
        self.keyboard.is_some()
    }

    pub fn listen_to(&mut self, port: Option<String>) {
        let wake = self.waker.callback();
        self.keyboard = None;
        self.opening =
            port.map(|port| Job::spawn(&self.waker, move || Keyboard::open(&port, wake)));
    }

    /// The keys moved since the last call, or once, what is wrong with the port.
    pub fn poll(&mut self) -> Result<Vec<Stroke>, String> {
        if let Some(outcome) = self.opening.as_ref().and_then(Job::poll) {
            self.opening = None;
            self.keyboard = Some(outcome??);
        }
        (self.keyboard.as_ref()).map_or(Ok(Vec::new()), Keyboard::strokes)
    }
}
