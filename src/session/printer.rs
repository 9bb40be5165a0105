//! The preview of what is to be printed, and pages on their way out.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use tempfile::TempDir;

use super::exporting::{HAS_ERRORS, Music};
use super::job::{Job, Waker};
use super::notice::{Notice, Remedy};
use crate::document::Worker;
use crate::export::{Binding, Export, Format, PageSetup, Progress, Songbook, file_stem};
use crate::page::Page;
use crate::page::paint::Pixels;
use crate::song::Song;

/// The preview of a longer book stops here, so that it keeps up with each choice.
const PREVIEWED_TUNES: usize = 60;

/// Opens a file in the program that the system has for it. It may block for as long as that program runs.
pub type Viewer = Arc<dyn Fn(&Path) -> io::Result<()> + Send + Sync>;

/// The pages and a sentence for each thing that they cannot show, or why there are none.
pub type Preview = Result<(Vec<Page>, Vec<String>), String>;

/// What is printed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scope {
    Tune,
    /// The tune's whole file.
    File,
    /// A book that was asked for by itself, whatever tune is at the cursor.
    Book,
}

/// All that can be chosen about the pages.
type Choices = (PageSetup, Option<Binding>);

/// Music on its way to paper, as it was when the user asked.
pub struct Proof {
    pub song: Arc<Song>,
    pub scope: Scope,
    /// `None` for a song that is alone in its file.
    pub songbook: Option<Songbook>,
    pub setup: PageSetup,
    /// The practice setting, in semitones.
    pub transpose: i32,
    pub preview: Option<Preview>,
    /// For a file, without its extension.
    pub(super) stem: PathBuf,
    pub(super) asked: Option<Choices>,
    pub(super) shown: Option<Choices>,
    pub(super) worker: Worker<(Choices, Music, Export), (Choices, Preview)>,
}

impl Proof {
    /// Keeps the preview up with the setup. Says whether it is.
    pub fn follow(&mut self) -> bool {
        let binding = self.book().map(|book| book.binding.clone());
        let choices = (self.setup.clone(), binding);
        if self.asked.as_ref() != Some(&choices) {
            self.asked = Some(choices.clone());
            self.worker
                .give((choices, self.music(), self.export(Format::Pdf)));
        }
        while let Some((choices, preview)) = self.worker.take(Duration::ZERO) {
            (self.shown, self.preview) = (Some(choices), Some(preview));
        }
        self.shown == self.asked
    }

    /// If that is what is printed.
    pub fn book(&self) -> Option<&Songbook> {
        self.songbook.as_ref().filter(|_| self.scope != Scope::Tune)
    }

    pub(super) fn music(&self) -> Music {
        let tune = || Music::Tune(Arc::clone(&self.song));
        self.book().cloned().map_or_else(tune, Music::Songbook)
    }

    pub(super) fn export(&self, format: Format) -> Export {
        let mut export = Export {
            format,
            page_setup: self.setup.clone(),
            ..Export::default()
        };
        export.performance.transpose = self.transpose;
        export
    }

    pub(super) fn name_for(&self, format: Format) -> String {
        let title = self.book().map(|book| file_stem(&book.binding.title));
        (title.map_or(self.stem.clone(), PathBuf::from))
            .with_added_extension(format.extension())
            .display()
            .to_string()
    }
}

pub(super) fn preview((choices, music, export): (Choices, Music, Export)) -> (Choices, Preview) {
    let preview = match music {
        Music::Songbook(book) => export.first_pages(&book, PREVIEWED_TUNES),
        Music::Tune(song) => export.pages(&song.score).map(|(pages, mut losses)| {
            losses.extend(song.has_errors().then(|| HAS_ERRORS.into()));
            (pages, losses)
        }),
        _ => Err(io::ErrorKind::Unsupported.into()),
    };
    (choices, preview.map_err(|error| error.to_string()))
}

/// What a job has got done.
pub(super) enum Step {
    /// With a sentence for each thing that the preview could not tell of.
    Written(TempDir, PathBuf, Vec<String>),
    Painted(Pixels),
    Viewed,
    Failed(Notice),
}

pub struct Printer {
    pub(super) viewer: Viewer,
    pub(super) waker: Waker,
    /// That of a book has its progress.
    pub(super) jobs: Vec<(Job<Step>, Option<Progress>)>,
    /// A viewer may read its file at any time, so these last as long as the session.
    pub(super) folders: Vec<TempDir>,
}

impl Printer {
    pub(super) fn new(viewer: Viewer, waker: Waker) -> Self {
        Self {
            viewer,
            waker,
            jobs: Vec::new(),
            folders: Vec::new(),
        }
    }

    pub(super) fn start(
        &mut self,
        progress: Option<Progress>,
        work: impl FnOnce() -> Result<Step, Notice> + Send + 'static,
    ) {
        let job = Job::spawn(&self.waker, || work().unwrap_or_else(Step::Failed));
        self.jobs.push((job, progress));
    }

    pub fn progress(&self) -> Option<&Progress> {
        self.jobs.iter().find_map(|(_, progress)| progress.as_ref())
    }

    pub(super) fn poll(&mut self) -> Option<Step> {
        let mut jobs = self.jobs.iter().enumerate();
        let (index, step) = jobs.find_map(|(index, (job, _))| Some((index, job.poll()?)))?;
        self.jobs.remove(index);
        Some(step.unwrap_or_else(|crashed| Step::Failed(Notice::failure(String::from(crashed)))))
    }

    pub(super) fn view(&mut self, folder: TempDir, path: PathBuf) {
        self.folders.push(folder);
        let viewer = Arc::clone(&self.viewer);
        self.start(None, move || {
            let text = "No PDF viewer opened, so nothing was printed. Save the PDF, and print it from another program.";
            viewer(&path).map_err(|_| Notice::warning(text).offering(Remedy::SavePages))?;
            Ok(Step::Viewed)
        });
    }
}
