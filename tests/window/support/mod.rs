//! A virtual desk, and hands and ears to use at it.

mod desk;
mod recording;
mod window;

use std::fmt::Debug;
use std::process::{Child, Command};
use std::thread;
use std::time::{Duration, Instant};

pub use crate::common::skip;
pub use desk::Desk;
pub use recording::Recording;
pub use window::Window;

/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(60);
const POLL_PERIOD: Duration = Duration::from_millis(100);

/// Looks again and again until it sees what is expected, and returns that.
#[track_caller]
pub fn wait_for<T: Debug>(
    what: &str,
    mut look: impl FnMut() -> T,
    expected: impl Fn(&T) -> bool,
) -> T {
    let deadline = Instant::now() + PATIENCE;
    loop {
        let seen = look();
        if expected(&seen) {
            return seen;
        }
        assert!(
            Instant::now() < deadline,
            "gave up waiting for {what}; last seen: {seen:?}"
        );
        thread::sleep(POLL_PERIOD);
    }
}

/// A process that does not outlive its test.
pub struct Process(Child);

impl Process {
    pub fn spawn(command: &mut Command) -> Self {
        Self(command.spawn().unwrap())
    }

    /// Does what Ctrl+C does in a terminal.
    pub fn interrupt(&self) {
        self.signal("INT");
    }

    fn signal(&self, name: &str) {
        let kill = format!("kill -{name} {}", self.0.id());
        assert!(
            Command::new("sh")
                .args(["-c", &kill])
                .status()
                .unwrap()
                .success()
        );
    }

    #[track_caller]
    pub fn exit_code(&mut self) -> Option<i32> {
        wait_for(
            "the program to end",
            || self.0.try_wait().unwrap(),
            Option::is_some,
        )?
        .code()
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        // It may have ended already.
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}
