//! Sheet music that leaves the window: its preview, and its way to the printer or the clipboard.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use tempfile::TempDir;

use super::dialog::RequestKind;
use super::exporting::{HAS_ERRORS, Music, Order};
use super::job::{Job, Waker};
use super::notice::{Notice, Remedy};
use super::question::Purpose;
use super::state::{Cue, Session};
use crate::document::Worker;
use crate::ensemble::Handout;
use crate::export::{
    Binding, Error, Export, Format, PageSetup, PlayersParts, Progress, Songbook, file_stem,
};
use crate::layout::View;
use crate::page::Page;
use crate::page::paint::{Pixels, png};
use crate::song::Song;
use crate::source::Diagnostics;
use crate::timeline::{Performance, Timeline};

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
    stem: PathBuf,
    asked: Option<Choices>,
    shown: Option<Choices>,
    worker: Worker<(Choices, Music, Export), (Choices, Preview)>,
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

    fn music(&self) -> Music {
        let tune = || Music::Tune(Arc::clone(&self.song));
        self.book().cloned().map_or_else(tune, Music::Songbook)
    }

    fn export(&self, format: Format) -> Export {
        let mut export = Export {
            format,
            page_setup: self.setup.clone(),
            ..Export::default()
        };
        export.performance.transpose = self.transpose;
        export
    }

    fn name_for(&self, format: Format) -> String {
        let title = self.book().map(|book| file_stem(&book.binding.title));
        (title.map_or(self.stem.clone(), PathBuf::from))
            .with_added_extension(format.extension())
            .display()
            .to_string()
    }
}

fn preview((choices, music, export): (Choices, Music, Export)) -> (Choices, Preview) {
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
enum Step {
    /// With a sentence for each thing that the preview could not tell of.
    Written(TempDir, PathBuf, Vec<String>),
    Painted(Pixels),
    Viewed,
    Failed(Notice),
}

pub struct Printer {
    viewer: Viewer,
    waker: Waker,
    /// That of a book has its progress.
    jobs: Vec<(Job<Step>, Option<Progress>)>,
    /// A viewer may read its file at any time, so these last as long as the session.
    folders: Vec<TempDir>,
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

    fn start(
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

    fn poll(&mut self) -> Option<Step> {
        let mut jobs = self.jobs.iter().enumerate();
        let (index, step) = jobs.find_map(|(index, (job, _))| Some((index, job.poll()?)))?;
        self.jobs.remove(index);
        Some(step.unwrap_or_else(|crashed| Step::Failed(Notice::failure(String::from(crashed)))))
    }

    fn view(&mut self, folder: TempDir, path: PathBuf) {
        self.folders.push(folder);
        let viewer = Arc::clone(&self.viewer);
        self.start(None, move || {
            let text = "No PDF viewer opened, so nothing was printed. Save the PDF, and print it from another program.";
            viewer(&path).map_err(|_| Notice::warning(text).offering(Remedy::SavePages))?;
            Ok(Step::Viewed)
        });
    }
}

impl Session {
    /// Of the tune at the cursor, on the paper that was last used.
    pub fn proof(&mut self) -> Proof {
        self.document_mut().finish_compiling();
        let wake: Box<dyn Fn() + Send + Sync> = Box::new(self.printer.waker.callback());
        Proof {
            song: Arc::clone(self.document().song()),
            scope: Scope::Tune,
            songbook: (self.document().tune_count() > 1).then(|| self.songbook()),
            setup: PageSetup {
                view: self.song().view.of(&self.document().song().score),
                ..self.settings.page_setup()
            },
            transpose: self.transport.player.practice().transpose,
            preview: None,
            stem: PathBuf::from(self.song().name_for("pdf")).with_extension(""),
            asked: None,
            shown: None,
            worker: Worker::spawn(Arc::new(OnceLock::from(wake)), preview),
        }
    }

    /// Of a folder or a file of the song list.
    pub fn proof_of_book(&mut self, path: &Path) -> Proof {
        Proof {
            scope: Scope::Book,
            songbook: Some(self.songbook_at(path)),
            setup: self.settings.page_setup(),
            transpose: 0,
            ..self.proof()
        }
    }

    /// The players' parts of the tune at the cursor, in the numbers that the score shows, if it shows any.
    pub fn ask_to_save_parts(&mut self, handout: &Handout) {
        let score = &self.document().song().score;
        let performance = Performance {
            transpose: handout.transpose,
            ..Performance::AS_WRITTEN
        };
        let parts = PlayersParts {
            score,
            timeline: &Timeline::compile(score, &performance, &mut Diagnostics::default()),
            handout,
            dialect: match self.song().view {
                View::Numbered(dialect) => dialect,
                _ => None,
            },
        };
        let stem = format!("{} parts", file_stem(&score.title));
        match parts.print(&self.settings.page_setup()) {
            Ok((bytes, losses)) => {
                for loss in losses {
                    self.notices.post(Notice::warning(loss));
                }
                self.ask_to_save_handout(&stem, "pdf", bytes);
            }
            Err(error) => self.notices.post(Notice::failure(error)),
        }
    }

    /// Hands a PDF to the system's viewer, which knows the printers.
    pub fn print(&mut self, proof: &Proof) {
        let (song, export) = (Arc::clone(&proof.song), proof.export(Format::Pdf));
        let (name, book) = (proof.name_for(Format::Pdf), proof.book().cloned());
        let progress = book.is_some().then(|| export.progress.clone());
        self.printer.start(progress, move || {
            let folder = tempfile::Builder::new().prefix("plainsong-").tempdir();
            let folder =
                folder.map_err(|error| Notice::failure(format!("Could not print: {error}")))?;
            let path = folder.path().join(name);
            let losses = match book {
                Some(book) => export.songbook(&book, &path).map(|it| it.losses),
                None => export.tune(&song.score, &path).map(|_| Vec::new()),
            };
            match losses {
                Ok(losses) => Ok(Step::Written(folder, path, losses)),
                Err(Error::Cancelled) => Err(Notice::done("Printing was cancelled")),
                Err(error) => Err(Notice::failure(error)),
            }
        });
    }

    pub fn ask_to_save_pages(&mut self, proof: &Proof, format: Format) {
        let export = Export {
            source: self.song().path().map(Path::to_owned),
            ..proof.export(format)
        };
        let order = Order::plain(export, proof.music());
        let kind = RequestKind::Save {
            name: proof.name_for(format),
            extension: format.extension(),
        };
        self.ask("Export", kind, Purpose::Export(order));
    }

    pub fn copy_picture(&mut self, proof: &Proof) {
        let (song, export) = (Arc::clone(&proof.song), proof.export(Format::Png));
        self.printer.start(None, move || {
            let (pages, _) = export.pages(&song.score).map_err(Notice::failure)?;
            let pixels = pages.first().and_then(png::for_clipboard);
            let too_long = || {
                Notice::warning("This tune is too long to copy as one picture. Save it as a PDF.")
                    .offering(Remedy::SavePages)
            };
            Ok(Step::Painted(pixels.ok_or_else(too_long)?))
        });
    }

    pub(super) fn poll_printer(&mut self) {
        while let Some(step) = self.printer.poll() {
            match step {
                Step::Written(folder, path, losses) => {
                    self.printer.view(folder, path);
                    let news = "Opening the pages in your PDF viewer. Print them from there";
                    self.tell(Notice::done(news).with_losses(losses));
                }
                Step::Painted(pixels) => {
                    self.cues.push(Cue::CopyPicture(pixels));
                    self.tell(Notice::done("Copied the music as a picture"));
                }
                Step::Viewed => {}
                Step::Failed(notice) => {
                    self.notices.passing = None;
                    self.tell(notice);
                }
            }
        }
    }
}
