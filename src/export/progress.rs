//! What an export shares with whoever waits for it.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

const WHOLE: f64 = 1e15;

/// Its clones all watch, and can cancel, the same export.
#[derive(Clone, Debug, Default)]
pub struct Progress(Arc<Shared>);

#[derive(Debug, Default)]
struct Shared {
    done: AtomicU64,
    cancelled: AtomicBool,
}

impl Progress {
    /// From 0 to 1.
    pub fn fraction(&self) -> f32 {
        (self.0.done.load(Relaxed) as f64 / WHOLE).min(1.0) as f32
    }

    pub fn cancel(&self) {
        self.0.cancelled.store(true, Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.0.cancelled.load(Relaxed)
    }

    /// Advances, unless the export is cancelled.
    pub(super) fn step(&self, share: f64) -> io::Result<()> {
        if self.is_cancelled() {
            return Err(io::ErrorKind::Interrupted.into());
        }
        self.advance(share);
        Ok(())
    }

    pub(super) fn advance(&self, share: f64) {
        self.0
            .done
            .fetch_add((share * WHOLE).ceil() as u64, Relaxed);
    }
}
