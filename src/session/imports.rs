//! Imports that are under way.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};

use super::job::{Job, Waker};
use super::notice::Notice;
use super::open_song::name_of;
use crate::import::{self, Imported, Options};

/// Files are read one at a time, so that a heap of them takes no more memory than one.
pub struct Imports {
    pub(super) waiting: VecDeque<PathBuf>,
    /// For the first of those.
    pub(super) reading: Option<Job<Result<Imported, String>>>,
    /// What there is to say of the files that were asked for together, each with its name.
    pub(super) remarks: Vec<(String, String)>,
    finished: usize,
    pub(super) waker: Waker,
}

impl Imports {
    pub(super) fn new(waker: Waker) -> Self {
        Self {
            waiting: VecDeque::new(),
            reading: None,
            remarks: Vec::new(),
            finished: 0,
            waker,
        }
    }

    pub(super) fn read_next(&mut self) {
        let read = |path: PathBuf| {
            Job::spawn(&self.waker, move || import::file(&path, Options::default()))
        };
        self.reading = self.waiting.front().cloned().map(read);
    }

    pub(super) fn poll(&mut self) -> Option<(String, Result<Imported, String>)> {
        let outcome = self.reading.as_ref()?.poll()?;
        let name = name_of(&self.waiting.pop_front()?);
        self.read_next();
        self.finished += 1;
        let crashed = |_| Err("that failed through a fault in Plainsong".into());
        Some((name, outcome.unwrap_or_else(crashed)))
    }

    /// A file by itself has its own news; several are summed up once the last is read.
    pub(super) fn news(&mut self, name: &str, outcome: &Result<Imported, String>) -> Notice {
        let remarks = match outcome {
            Ok(imported) => imported.losses.clone(),
            Err(reason) => vec![format!("Not imported: {reason}.")],
        };
        (self.remarks).extend(remarks.iter().map(|it| (name.into(), it.clone())));
        if let Some(next) = self.waiting.front() {
            return importing(next);
        }
        let all = std::mem::take(&mut self.remarks).into_iter();
        match (std::mem::take(&mut self.finished), outcome) {
            (1, Ok(_)) => {
                Notice::done(format!("Imported “{name}” as a new song")).with_losses(remarks)
            }
            (1, Err(reason)) => Notice::failure(format!("Cannot import “{name}”: {reason}.")),
            (count, _) => Notice::done(format!("Read {count} files")).with_losses(
                all.map(|(name, remark)| format!("{name}: {remark}"))
                    .collect(),
            ),
        }
    }
}

pub(super) fn importing(path: &Path) -> Notice {
    Notice::done(format!("Importing “{}”…", name_of(path)))
}
