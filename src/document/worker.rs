//! A thread that works on the newest job it was given.

use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, OnceLock};
use std::thread;
use std::time::Duration;

/// Called from a worker when it has a result, once somebody has asked for that.
pub type Waker = Arc<OnceLock<Box<dyn Fn() + Send + Sync>>>;

/// The thread ends when this is dropped and the job in hand is done.
pub struct Worker<Job, Output> {
    jobs: Sender<Job>,
    outputs: Receiver<Output>,
}

impl<Job: Send + 'static, Output: Send + 'static> Worker<Job, Output> {
    pub fn spawn(waker: Waker, work: fn(Job) -> Output) -> Self {
        let (jobs, inbox) = mpsc::channel();
        let (outbox, outputs) = mpsc::channel();
        thread::spawn(move || {
            while let Ok(job) = inbox.recv() {
                let newest = inbox.try_iter().last().unwrap_or(job);
                if outbox.send(work(newest)).is_ok()
                    && let Some(wake) = waker.get()
                {
                    wake();
                }
            }
        });
        Self { jobs, outputs }
    }

    /// Replaces any job that has not been started.
    pub fn give(&self, job: Job) {
        // The thread outlives `self`, so this cannot fail.
        self.jobs.send(job).ok();
    }

    /// The next result, if one comes within `patience`.
    pub fn take(&self, patience: Duration) -> Option<Output> {
        self.outputs.recv_timeout(patience).ok()
    }
}
