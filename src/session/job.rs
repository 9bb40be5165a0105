//! Work that runs off the interface thread.

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, TryRecvError};
use std::thread::{self, JoinHandle};

/// Lets another thread say that there is something to take in.
#[derive(Clone)]
pub struct Waker(Arc<dyn Fn() + Send + Sync>);

impl Waker {
    pub fn new(wake: impl Fn() + Send + Sync + 'static) -> Self {
        Self(Arc::new(wake))
    }

    pub fn callback(&self) -> impl Fn() + Send + Sync + use<> {
        let wake = Arc::clone(&self.0);
        move || wake()
    }
}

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
    pub fn spawn(waker: &Waker, work: impl FnOnce() -> T + Send + 'static) -> Self {
        let (sender, result) = mpsc::channel();
        let wake = waker.callback();
        let thread = thread::spawn(move || {
            if sender.send(work()).is_ok() {
                wake();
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
