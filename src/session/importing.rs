//! Opening MusicXML and MIDI files as new songs.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};

use super::job::{Job, Waker};
use super::notice::Notice;
use super::open_song::name_of;
use super::question::Arrival;
use super::state::Session;
use crate::import::{self, Imported, Options};
use crate::notation::Notation;

/// Files are read one at a time, so that a heap of them takes no more memory than one.
pub struct Imports {
    waiting: VecDeque<PathBuf>,
    /// For the first of those.
    reading: Option<Job<Result<Imported, String>>>,
    /// What there is to say of the files that were asked for together, each with its name.
    remarks: Vec<(String, String)>,
    finished: usize,
    waker: Waker,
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

    fn read_next(&mut self) {
        let read = |path: PathBuf| {
            Job::spawn(&self.waker, move || import::file(&path, Options::default()))
        };
        self.reading = self.waiting.front().cloned().map(read);
    }

    fn poll(&mut self) -> Option<(String, Result<Imported, String>)> {
        let outcome = self.reading.as_ref()?.poll()?;
        let name = name_of(&self.waiting.pop_front()?);
        self.read_next();
        self.finished += 1;
        let crashed = |_| Err("that failed through a fault in Plainsong".into());
        Some((name, outcome.unwrap_or_else(crashed)))
    }

    /// A file by itself has its own news; several are summed up once the last is read.
    fn news(&mut self, name: &str, outcome: &Result<Imported, String>) -> Notice {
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

fn importing(path: &Path) -> Notice {
    Notice::done(format!("Importing “{}”…", name_of(path)))
}

impl Session {
    /// The song opens once it has been read, unless the file is only being looked at. It is never written to.
    pub(super) fn offer_import(&mut self, path: &Path, then: Arrival) {
        if matches!(then, Arrival::Show | Arrival::Follow) {
            let name = name_of(path);
            return self.tell(Notice::done(format!(
                "Double-click “{name}” to import it as a new song"
            )));
        }
        if !self.imports.waiting.iter().any(|it| it == path) {
            self.imports.waiting.push_back(path.to_owned());
        }
        if self.imports.reading.is_none() {
            self.imports.read_next();
            self.tell(importing(path));
        }
    }

    pub(super) fn poll_imports(&mut self) {
        while let Some((name, outcome)) = self.imports.poll() {
            let news = self.imports.news(&name, &outcome);
            match outcome {
                Ok(imported) => self.open_text(&imported.abc, Notation::Abc, news),
                Err(_) => self.tell(news),
            }
        }
    }
}
