//! Sheet music that leaves the window: its preview, and its way to the printer or the clipboard.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use crate::document::Worker;
use crate::ensemble::Handout;
use crate::export::{Error, Export, Format, PageSetup, PlayersParts, file_stem};
use crate::layout::View;
use crate::page::paint::png;
use crate::session::dialog::RequestKind;
use crate::session::exporting::Order;
use crate::session::notice::{Notice, Remedy};
use crate::session::printer::{Proof, Scope, Step, preview};
use crate::session::question::Purpose;
use crate::session::state::{Cue, Session};
use crate::source::Diagnostics;
use crate::timeline::{Performance, Timeline};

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

    pub fn poll_printer(&mut self) {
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
