//! Keeps a [`Strip`] up with the songs, without holding up the window.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use super::request::Request;
use super::strip::Strip;
use crate::document::Worker;
use crate::session::job::Waker;

const QUICK: Duration = Duration::from_millis(8);
const PATIENCE: Duration = Duration::from_millis(25);

pub struct Engraver {
    worker: Worker<Request, (Strip, Duration)>,
    wanted: Request,
    strip: Arc<Strip>,
    was_quick: bool,
}

impl Engraver {
    pub fn new(waker: &Waker) -> Self {
        let wake: Box<dyn Fn() + Send + Sync> = Box::new(waker.callback());
        Self {
            worker: Worker::spawn(Arc::new(OnceLock::from(wake)), lay_out),
            wanted: Request::default(),
            strip: Arc::default(),
            was_quick: true,
        }
    }

    /// The latest that is done, which for a long tune may be a moment behind.
    pub fn strip(&self) -> &Arc<Strip> {
        &self.strip
    }

    pub fn is_busy(&self) -> bool {
        self.strip.request != self.wanted
    }

    /// An ordinary tune is done when this returns, so that it shows in the frame of the key that changed it.
    pub fn ask(&mut self, request: Request) {
        if request == self.wanted {
            return self.poll();
        }
        let is_other = request.subject != self.wanted.subject;
        let waits = request.is_small() && !self.is_busy() && (self.was_quick || is_other);
        self.worker.give(request.clone());
        self.wanted = request;
        self.receive(if waits { PATIENCE } else { Duration::ZERO });
    }

    pub fn poll(&mut self) {
        self.receive(Duration::ZERO);
    }

    fn receive(&mut self, mut patience: Duration) {
        while let Some((strip, took)) = self.worker.take(std::mem::take(&mut patience)) {
            self.was_quick = took <= QUICK;
            let old = std::mem::replace(&mut self.strip, Arc::new(strip));
            if !old.request.is_small() {
                // Freeing it takes longer than a frame.
                std::thread::spawn(move || drop(old));
            }
        }
    }
}

fn lay_out(request: Request) -> (Strip, Duration) {
    let started = Instant::now();
    // A fault of ours in one tune must not take the thread, and so every later one, with it.
    let strip = catch_unwind(AssertUnwindSafe(|| Strip::of(request.clone())));
    let strip = strip.unwrap_or_else(|_| Strip::failed(request));
    (strip, started.elapsed())
}
