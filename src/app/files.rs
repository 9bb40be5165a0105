//! Opening, saving and exporting, without ever dropping unsaved work.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use egui::{Context, ViewportCommand};

use super::App;
use super::command::{Command, Switch};
use super::exporting::Order;
use super::file_dialog::{FilePicker, FileRequest, RequestKind};
use super::job::{Crashed, Job};
use super::notice::Notice;
use super::open_song::{OnDisk, OpenSong, name_of};
use super::prompt::Prompt;
use super::transport_bar::choose_font;
use crate::export;
use crate::notation::Notation;
use crate::playback::SoundFont;

/// A step that leaves the open song behind.
#[derive(Clone)]
pub enum Departure {
    Open {
        path: PathBuf,
        tune: Option<usize>,
        then: Arrival,
    },
    New(Notation),
    Converted {
        notation: Notation,
        text: String,
        losses: Vec<String>,
    },
    /// Restore the latest work that a crash left behind.
    Recover,
    Quit,
}

/// What to do with a song once it is open.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Arrival {
    /// Leave the keyboard where it is, so that Space plays.
    Show,
    Edit,
    Play,
}

/// What a file dialog's answer is for.
pub enum Purpose {
    Open,
    SoundFont,
    SaveAs {
        document: u64,
        then: Option<Departure>,
    },
    Export(Box<Order>),
}

/// The file dialog that is open.
pub struct FileJobs {
    pub picker: FilePicker,
    dialog: Option<(Job<Option<PathBuf>>, Purpose)>,
    /// Set once the user has agreed to lose, or has saved, their work.
    pub may_close: bool,
}

impl FileJobs {
    pub fn new(picker: FilePicker) -> Self {
        Self {
            picker,
            dialog: None,
            may_close: false,
        }
    }

    pub fn is_asking(&self) -> bool {
        self.dialog.is_some()
    }
}

impl App {
    /// Opens a file, or lists a folder.
    pub(super) fn open_path(&mut self, ctx: &Context, path: PathBuf) {
        if path.is_dir() {
            self.library.open_folder(&path);
            self.settings.set(Switch::Browser, true);
        } else {
            self.depart(
                ctx,
                Departure::Open {
                    path,
                    tune: None,
                    then: Arrival::Edit,
                },
            );
        }
    }

    /// Takes the step, after asking about any work that it would lose.
    pub(super) fn depart(&mut self, ctx: &Context, departure: Departure) {
        match departure {
            Departure::Open { path, tune, then } if self.song.is_at(&path) => {
                self.arrive(tune, then)
            }
            _ if self.song.document.is_dirty() => self.prompt = Some(Prompt::Unsaved(departure)),
            _ => self.depart_unasked(ctx, departure),
        }
    }

    pub(super) fn depart_unasked(&mut self, ctx: &Context, departure: Departure) {
        match departure {
            Departure::Open { path, tune, then } => match OpenSong::read(&path, None) {
                Ok(song) => {
                    self.replace_song(ctx, song);
                    self.arrive(tune, then);
                }
                Err(reason) => self.notice = Some(Notice::failure(reason)),
            },
            Departure::New(notation) => {
                self.replace_song(ctx, OpenSong::from_template(notation));
                self.arrive(None, Arrival::Edit);
            }
            Departure::Converted {
                notation,
                text,
                losses,
            } => {
                self.replace_song(ctx, OpenSong::unsaved(&text, notation));
                self.arrive(None, Arrival::Edit);
                self.notice = Some(Notice::done("Converted to a new song").with_losses(losses));
            }
            Departure::Recover => self.restore_orphan(ctx),
            Departure::Quit => {
                self.files.may_close = true;
                ctx.send_viewport_cmd(ViewportCommand::Close);
            }
        }
    }

    pub(super) fn replace_song(&mut self, ctx: &Context, song: OpenSong) {
        self.transport.stop();
        self.notice = None;
        self.song = song;
        self.song.document.set_waker(super::waker(ctx));
        self.song.document.set_performance(self.performance());
    }

    pub(super) fn arrive(&mut self, tune: Option<usize>, then: Arrival) {
        let document = &mut self.song.document;
        if let Some(tune) = tune {
            document.select_tune(tune);
            self.editor.reveal_tune(document.tune_range(tune).start);
        }
        match then {
            Arrival::Show => {}
            Arrival::Edit => self.focus_editor(),
            Arrival::Play => self.transport.play_from_start(),
        }
    }

    pub(super) fn ask_to_open(&mut self, ctx: &Context) {
        let extensions = Notation::ALL
            .iter()
            .map(|it| it.extension())
            .chain(["txt"])
            .collect();
        self.ask(
            ctx,
            "Open",
            RequestKind::Open {
                filter: "Songs",
                extensions,
            },
            Purpose::Open,
        );
    }

    pub(super) fn ask_to_open_folder(&mut self, ctx: &Context) {
        self.ask(ctx, "Open Folder", RequestKind::Folder, Purpose::Open);
    }

    pub(super) fn ask_for_soundfont(&mut self, ctx: &Context) {
        let kind = RequestKind::Open {
            filter: "SoundFonts",
            extensions: vec!["sf2"],
        };
        self.ask(ctx, "Choose a SoundFont", kind, Purpose::SoundFont);
    }

    pub(super) fn save(&mut self, ctx: &Context, then: Option<Departure>) {
        match self.song.path().map(Path::to_owned) {
            Some(_) if self.song.look_at_file() == OnDisk::Changed => {
                self.prompt = Some(Prompt::Changed);
            }
            Some(path) => self.save_to(ctx, &path, then),
            None => self.save_as(ctx, then),
        }
    }

    pub(super) fn save_as(&mut self, ctx: &Context, then: Option<Departure>) {
        let extension = self.song.document.notation().extension();
        let name = self
            .song
            .path()
            .map_or_else(|| self.name_from_title(extension), name_of);
        let purpose = Purpose::SaveAs {
            document: self.song.document.id(),
            then,
        };
        self.ask(
            ctx,
            "Save As",
            RequestKind::Save { name, extension },
            purpose,
        );
    }

    fn save_to(&mut self, ctx: &Context, path: &Path, then: Option<Departure>) {
        match self.song.save_to(path) {
            Ok(notice) => {
                self.notice = None;
                if let Some(departure) = then {
                    self.depart(ctx, departure);
                }
                self.notice.get_or_insert(notice);
            }
            Err(error) => self.notice = Some(Notice::failure(error).offering(Command::SaveAs)),
        }
    }

    pub(super) fn name_from_title(&self, extension: &str) -> String {
        let title = &self.song.document.song().timeline.title;
        let stem = self
            .song
            .path()
            .and_then(Path::file_stem)
            .filter(|_| title.is_empty());
        let stem = stem.map_or(title.into(), |stem| stem.to_string_lossy());
        format!("{}.{extension}", export::file_stem(&stem))
    }

    pub(super) fn ask(
        &mut self,
        ctx: &Context,
        title: &'static str,
        kind: RequestKind,
        purpose: Purpose,
    ) {
        if self.files.is_asking() {
            self.notice = Some(Notice::warning(
                "Answer the file dialog that is already open first.",
            ));
            return;
        }
        let folder = self.song.path().and_then(Path::parent).map(Path::to_owned);
        let folder = folder.unwrap_or_else(|| self.library.folder_for_new_songs());
        let (request, picker) = (
            FileRequest {
                title,
                folder,
                kind,
            },
            Arc::clone(&self.files.picker),
        );
        self.files.dialog = Some((Job::spawn(ctx, move || request.ask(&picker)), purpose));
    }

    fn answered(&mut self, ctx: &Context, purpose: Purpose, path: PathBuf) {
        match purpose {
            Purpose::Open => self.open_path(ctx, path),
            Purpose::SoundFont => {
                let (player, sound) = (&mut self.transport.player, &mut self.settings.sound);
                choose_font(player, sound, SoundFont::File(path));
            }
            Purpose::SaveAs { document, then } if document == self.song.document.id() => {
                self.save_to(ctx, &path, then);
            }
            Purpose::SaveAs { .. } => {
                self.notice = Some(Notice::warning(
                    "Nothing was saved, because another song is open now.",
                ));
            }
            Purpose::Export(order) => self.exports.start(ctx, *order, path),
        }
    }

    /// Takes in answered dialogs, finished exports, dropped files and the wish to close the window.
    pub(super) fn poll_files(&mut self, ctx: &Context) {
        if let Some((dialog, purpose)) = self.files.dialog.take() {
            match dialog.poll() {
                None => self.files.dialog = Some((dialog, purpose)),
                Some(Ok(Some(path))) => self.answered(ctx, purpose, path),
                Some(Ok(None)) => {}
                Some(Err(Crashed)) => {
                    self.notice = Some(Notice::failure("The file dialog failed."))
                }
            }
        }
        while let Some(notice) = self.exports.poll() {
            self.notice = Some(notice);
        }
        if let Some(path) =
            ctx.input_mut(|input| Some(input.raw.dropped_files.drain(..).next()?.path().to_owned()))
        {
            self.open_path(ctx, path);
        }
        let closing = ctx.input(|input| input.viewport().close_requested());
        if closing && !self.files.may_close && self.song.document.is_dirty() {
            ctx.send_viewport_cmd(ViewportCommand::CancelClose);
            ctx.send_viewport_cmd(ViewportCommand::Minimized(false));
            self.depart(ctx, Departure::Quit);
        }
    }
}
