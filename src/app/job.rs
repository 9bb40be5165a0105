//! Work that runs off the interface thread.

use std::sync::mpsc::{self, Receiver, TryRecvError};
use std::thread::{self, JoinHandle};

/// A result that is on its way. The window is woken when it arrives.
pub struct Job<T> {
    result: Receiver<T>,
    thread: JoinHandle<()>,
}

/// The job's thread ended without a result.
pub struct Crashed;

impl From<Crashed> for String {
    fn from(_: Crashed) -> Self {
        "That failed through a fault in Plainsong. Your text is safe.".into()
    }
}

impl<T: Send + 'static> Job<T> {
    pub fn spawn(ctx: &egui::Context, work: impl FnOnce() -> T + Send + 'static) -> Self {
        let (sender, result) = mpsc::channel();
        let ctx = ctx.clone();
        let thread = thread::spawn(move || {
            if sender.send(work()).is_ok() {
                ctx.request_repaint();
            }
        });
        Self { result, thread }
    }

    /// `None` while the work goes on.
    pub fn poll(&self) -> Option<Result<T, Crashed>> {
        match self.result.try_recv() {
            Ok(result) => Some(Ok(result)),
            Err(TryRecvError::Empty) => None,
            Err(TryRecvError::Disconnected) => Some(Err(Crashed)),
        }
    }

    /// Blocks until the work is done.
    pub fn wait(self) {
        // A panic has been printed already, and nobody is left to tell.
        let _ = self.thread.join();
    }
}
