//! Watching a long export in the terminal.

use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use super::output::failure;
use super::report;
use crate::desktop::on_interrupt;
use crate::export::{Error, Progress};

const PROGRESS_PERIOD: Duration = Duration::from_millis(250);

/// Does the work with Ctrl+C to cancel it and, in a terminal, its progress on show.
pub fn watch<T>(progress: &Progress, work: impl FnOnce() -> T) -> Result<T, String> {
    let interrupted = progress.clone();
    on_interrupt(move || interrupted.cancel())?;
    let (working, finished) = mpsc::channel();
    let outcome = thread::scope(|scope| {
        if io::stderr().is_terminal() {
            scope.spawn(move || show_progress(progress, &finished));
        }
        let outcome = work();
        drop(working);
        outcome
    });
    Ok(outcome)
}

pub fn explain(error: Error) -> String {
    match error {
        Error::Cancelled => "the export was cancelled".into(),
        Error::Failed(error) => failure(&error),
    }
}

fn show_progress(progress: &Progress, finished: &mpsc::Receiver<()>) {
    let mut line = String::new();
    while finished.recv_timeout(PROGRESS_PERIOD) == Err(RecvTimeoutError::Timeout) {
        let percent = progress.fraction() * 100.0;
        line = format!("Exporting: {percent:3.0}% (Ctrl+C cancels)");
        report::to_stderr(&format!("\r{line}"));
    }
    if !line.is_empty() {
        report::to_stderr(&format!("\r{}\r", " ".repeat(line.len() + "^C".len())));
    }
}
