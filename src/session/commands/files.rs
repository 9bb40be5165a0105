//! Saving and exporting, and the questions and file dialogs on the way.

use std::env;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::disk::SaveError;
use crate::export::{Format, Guard};
use crate::import;
use crate::library::Orphan;
use crate::notation::Notation;
use crate::playback::SoundFont;
use crate::session::dialog::{FileRequest, Picked, RequestKind};
use crate::session::exporting::{Music, Order};
use crate::session::notice::{Notice, Remedy};
use crate::session::open_song::{OnDisk, name_of};
use crate::session::question::{Departure, Purpose, Question, Reply};
use crate::session::state::Session;
use crate::source::Charset;

impl Session {
    pub fn answer(&mut self, reply: Reply) {
        let question = self.question.take();
        // Another song may have been opened meanwhile, by a dialog or by dropping a file.
        if let Some(Question::Unsaved(id, _) | Question::Changed(id, _)) = question {
            self.select(id);
        }
        match (question, reply) {
            (Some(Question::Unsaved(_, departure)), Reply::Save) => self.save(Some(departure)),
            (Some(Question::Unsaved(id, departure)), Reply::Discard) => {
                self.depart_without(id, departure)
            }
            (Some(Question::Changed(_, then)), Reply::KeepMine) => self.save_unasked(then),
            (Some(Question::Changed(..)), Reply::Reload) => self.reload(),
            (Some(Question::Path(request, purpose)), Reply::Text(text)) => {
                let path = request.completed(&request.typed(&text));
                let is_taken = matches!(request.kind, RequestKind::Save { .. }) && path.exists();
                self.confirm(purpose, path, is_taken);
            }
            (Some(Question::Replace(path, purpose)), Reply::Discard) => {
                self.picked(purpose, path);
            }
            (Some(Question::Chore { chore, subject, .. }), reply) => {
                self.finish_chore(chore, &subject, reply)
            }
            (Some(Question::Recover(_)), Reply::Restore) => self.restore_orphans(),
            (Some(Question::Recover(_)), Reply::Discard) => {
                self.orphans.take().into_iter().for_each(Orphan::discard);
            }
            _ => {}
        }
    }

    pub fn reload(&mut self) {
        let news = "Reloaded the file. Undo brings back what was here";
        let notice = self.songs.current_mut().reload(news);
        self.notices.clear();
        self.tell(notice);
    }

    pub fn read_as(&mut self, charset: Charset) {
        let notice = self.songs.current_mut().read_as(charset);
        self.tell(notice);
    }

    pub fn save_as_utf8(&mut self) {
        self.songs.current_mut().use_utf8();
        self.save(None);
    }

    pub fn save(&mut self, then: Option<Departure>) {
        match self.song().look_at_file() {
            OnDisk::Changed => self.question = Some(Question::Changed(self.document().id(), then)),
            OnDisk::Same | OnDisk::Gone => self.save_unasked(then),
        }
    }

    fn save_unasked(&mut self, then: Option<Departure>) {
        match self.song().path().map(Path::to_owned) {
            Some(path) => self.save_to(self.document().id(), &path, then),
            None => self.save_as(then),
        }
    }

    pub fn save_as(&mut self, then: Option<Departure>) {
        let song = self.song();
        let extension = song.document.notation().extension();
        let name = song
            .path()
            .map_or_else(|| song.name_for(extension), name_of);
        let document = song.document.id();
        let kind = RequestKind::Save { name, extension };
        self.ask("Save As", kind, Purpose::SaveAs { document, then });
    }

    fn save_to(&mut self, document: u64, path: &Path, then: Option<Departure>) {
        let Some(song) = self.songs.with_id(document) else {
            return self.tell(Notice::warning(
                "Nothing was saved, because the song has been closed.",
            ));
        };
        match song.save_to(path) {
            Ok(notice) => {
                self.notices.clear();
                if let Some(departure) = then {
                    self.depart(departure);
                }
                self.tell(notice);
            }
            Err(error) => self.tell(Notice::failure(error).offering(Remedy::SaveAs)),
        }
    }

    pub fn ask_to_open(&mut self) {
        let extensions = Notation::ALL.iter().flat_map(|it| it.extensions()).copied();
        let kind = RequestKind::Open {
            filter: "Songs",
            extensions: extensions
                .chain(["txt", "set"])
                .chain(import::EXTENSIONS)
                .collect(),
        };
        self.ask("Open", kind, Purpose::Open);
    }

    pub fn ask_to_open_folder(&mut self) {
        self.ask("Open Folder", RequestKind::Folder, Purpose::Open);
    }

    pub fn ask_for_soundfont(&mut self) {
        let kind = RequestKind::Open {
            filter: "SoundFonts",
            extensions: SoundFont::EXTENSIONS.to_vec(),
        };
        self.ask("Choose a SoundFont", kind, Purpose::SoundFont);
    }

    pub fn ask_to_export(&mut self, format: Format) {
        self.document_mut().finish_compiling();
        let extension = format.extension();
        let name = self.song().name_for(extension);
        let order = self.order(format, Music::Tune(Arc::clone(self.document().song())));
        self.ask("Export", RequestKind::Save { name, extension }, order);
    }

    pub fn ask_to_export_book(&mut self, format: Format) {
        let document = self.document();
        let book = Music::Book(document.notation(), document.text().clone());
        self.ask(
            "Export Every Tune",
            RequestKind::Folder,
            self.order(format, book),
        );
    }

    pub fn ask_to_make_rehearsal_pack(&mut self) {
        self.document_mut().finish_compiling();
        let song = Music::Rehearsal(Arc::clone(self.document().song()));
        let order = self.order(Format::Mp3, song);
        self.ask("Folder for the Rehearsal Pack", RequestKind::Folder, order);
    }

    fn order(&self, format: Format, music: Music) -> Purpose {
        let (song, player) = (self.song(), &self.transport.player);
        let mut order = Order::new(format, music, song, player, self.performance());
        order.export.page_setup = self.settings.page_setup();
        Purpose::Export(order)
    }

    pub fn ask_to_save_handout(&mut self, stem: &str, extension: &'static str, bytes: Vec<u8>) {
        let name = format!("{stem}.{extension}");
        let kind = RequestKind::Save { name, extension };
        self.ask("Save hand-out", kind, Purpose::Handout(bytes));
    }

    fn save_handout(&self, path: &Path, bytes: &[u8]) -> Notice {
        let source = self.song().path().map(Path::to_owned);
        let guard = Guard {
            sources: source.as_slice(),
            has_notes: true,
        };
        match guard.write(path, bytes) {
            Ok(backup) => Notice::done(format!("Saved “{}”", name_of(path)))
                .with_remarks(Vec::from_iter(backup)),
            Err(cause) => Notice::failure(SaveError::new(path, cause)),
        }
    }

    /// Whether a file dialog is open.
    pub fn is_asking(&self) -> bool {
        self.dialogs.is_open()
    }

    pub fn ask(&mut self, title: &'static str, kind: RequestKind, purpose: Purpose) {
        if self.is_asking() {
            return self.tell(Notice::warning(
                "Answer the file dialog that is already open first.",
            ));
        }
        // A dialog may refuse to open in a folder that is gone.
        let own = self
            .song()
            .path()
            .and_then(Path::parent)
            .map(Path::to_owned);
        let others = [Some(self.library.folder_for_new_songs()), env::home_dir()];
        let mut folders = [own].into_iter().chain(others).flatten();
        let folder = folders.find(|it| it.is_dir()).unwrap_or_else(env::temp_dir);
        let request = FileRequest {
            title,
            folder,
            kind,
        };
        self.dialogs.open(request, purpose);
    }

    pub fn poll_dialog(&mut self) {
        match self.dialogs.poll() {
            Some((Picked::Path(picked), request, purpose)) => {
                // The dialog has asked about replacing only the file that it was told of.
                let path = request.completed(&picked);
                let is_taken = path != picked && path.exists();
                self.confirm(purpose, path, is_taken);
            }
            Some((Picked::NoDialog, request, purpose)) => {
                self.question = Some(Question::Path(request, purpose));
            }
            Some((Picked::Cancelled, ..)) | None => {}
        }
    }

    fn confirm(&mut self, purpose: Purpose, path: PathBuf, is_taken: bool) {
        match is_taken {
            true => self.question = Some(Question::Replace(path, purpose)),
            false => self.picked(purpose, path),
        }
    }

    fn picked(&mut self, purpose: Purpose, path: PathBuf) {
        match purpose {
            Purpose::Open => self.open_path(path),
            Purpose::SoundFont => self.choose_font(SoundFont::File(path)),
            Purpose::SaveAs { document, then } => self.save_to(document, &path, then),
            Purpose::Export(order) => self.exports.start(*order, path),
            Purpose::Handout(bytes) => self.tell(self.save_handout(&path, &bytes)),
        }
    }
}
