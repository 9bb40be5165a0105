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
use crate::export::{Export, Format, PageSetup, PlayersParts, file_stem};
use crate::layout::View;
use crate::page::Page;
use crate::page::paint::{Pixels, png};
use crate::song::Song;
use crate::source::Diagnostics;
use crate::timeline::{Performance, Timeline};

/// Opens a file in the program that the system has for it. It may block for as long as that program runs.
pub type Viewer = Arc<dyn Fn(&Path) -> io::Result<()> + Send + Sync>;

/// The pages and a sentence for each thing that they cannot show, or why there are none.
pub type Preview = Result<(Vec<Page>, Vec<String>), String>;

/// A tune on its way to paper, as it was when the user asked.
pub struct Proof {
    pub song: Arc<Song>,
    pub setup: PageSetup,
    /// The practice setting, in semitones.
    pub transpose: i32,
    pub preview: Option<Preview>,
    /// For a file, without its extension.
    stem: PathBuf,
    asked: Option<PageSetup>,
    shown: Option<PageSetup>,
    worker: Worker<(Arc<Song>, Export), (PageSetup, Preview)>,
}

impl Proof {
    /// Keeps the preview up with the setup. Says whether it is.
    pub fn follow(&mut self) -> bool {
        if self.asked.as_ref() != Some(&self.setup) {
            self.asked = Some(self.setup.to_owned());
            self.worker
                .give((Arc::clone(&self.song), self.export(Format::Pdf)));
        }
        while let Some((setup, preview)) = self.worker.take(Duration::ZERO) {
            (self.shown, self.preview) = (Some(setup), Some(preview));
        }
        self.shown == self.asked
    }

    fn export(&self, format: Format) -> Export {
        let mut export = Export {
            format,
            page_setup: self.setup.to_owned(),
            ..Export::default()
        };
        export.performance.transpose = self.transpose;
        export
    }

    fn name_for(&self, format: Format) -> String {
        self.stem
            .with_added_extension(format.extension())
            .display()
            .to_string()
    }
}

fn preview((song, export): (Arc<Song>, Export)) -> (PageSetup, Preview) {
    let preview = export.pages(&song.score).map_err(|error| error.to_string());
    let with_errors = |(pages, mut losses): (_, Vec<String>)| {
        losses.extend(song.has_errors().then(|| HAS_ERRORS.into()));
        (pages, losses)
    };
    (export.page_setup, preview.map(with_errors))
}

/// What a job has got done.
enum Step {
    Written(TempDir, PathBuf),
    Painted(Pixels),
    Viewed,
    Failed(Notice),
}

pub struct Printer {
    viewer: Viewer,
    waker: Waker,
    jobs: Vec<Job<Step>>,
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

    fn start(&mut self, work: impl FnOnce() -> Result<Step, Notice> + Send + 'static) {
        self.jobs.push(Job::spawn(&self.waker, || {
            work().unwrap_or_else(Step::Failed)
        }));
    }

    fn poll(&mut self) -> Option<Step> {
        let mut jobs = self.jobs.iter().enumerate();
        let (index, step) = jobs.find_map(|(index, job)| Some((index, job.poll()?)))?;
        self.jobs.remove(index);
        Some(step.unwrap_or_else(|crashed| Step::Failed(Notice::failure(String::from(crashed)))))
    }

    fn view(&mut self, folder: TempDir, path: PathBuf) {
        self.folders.push(folder);
        let viewer = Arc::clone(&self.viewer);
        self.start(move || {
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
        let name = proof.name_for(Format::Pdf);
        self.printer.start(move || {
            let folder = tempfile::Builder::new().prefix("plainsong-").tempdir();
            let folder =
                folder.map_err(|error| Notice::failure(format!("Could not print: {error}")))?;
            let path = folder.path().join(name);
            export.tune(&song.score, &path).map_err(Notice::failure)?;
            Ok(Step::Written(folder, path))
        });
    }

    pub fn ask_to_save_pages(&mut self, proof: &Proof, format: Format) {
        let export = Export {
            source: self.song().path().map(Path::to_owned),
            ..proof.export(format)
        };
        let order = Order::plain(export, Music::Tune(Arc::clone(&proof.song)));
        let kind = RequestKind::Save {
            name: proof.name_for(format),
            extension: format.extension(),
        };
        self.ask("Export", kind, Purpose::Export(order));
    }

    pub fn copy_picture(&mut self, proof: &Proof) {
        let (song, export) = (Arc::clone(&proof.song), proof.export(Format::Png));
        self.printer.start(move || {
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
                Step::Written(folder, path) => {
                    self.printer.view(folder, path);
                    self.tell(Notice::done(
                        "Opening the pages in your PDF viewer. Print them from there",
                    ));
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
