//! When the solver gives up.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

pub const TIME_LIMIT: Duration = Duration::from_secs(4);

/// What the SAT solver may spend on the number of players, for each second of the time limit.
const EFFORT_PER_SECOND: u64 = 400_000_000;

/// Ends a search early, with its best answer so far.
pub struct Stop {
    deadline: Option<Instant>,
    pub(super) effort: u64,
    pub cancelled: Arc<AtomicBool>,
    pub(super) fired: Cell<bool>,
}

impl Stop {
    pub fn after(limit: Duration) -> Self {
        Self {
            deadline: Instant::now().checked_add(limit),
            effort: EFFORT_PER_SECOND.saturating_mul(limit.max(TIME_LIMIT).as_secs()),
            cancelled: Arc::default(),
            fired: Cell::new(false),
        }
    }

    pub(super) fn is_due(&self) -> bool {
        let late = self
            .deadline
            .is_some_and(|deadline| Instant::now() >= deadline);
        self.fired
            .set(late || self.cancelled.load(Ordering::Relaxed));
        self.fired.get()
    }
}
