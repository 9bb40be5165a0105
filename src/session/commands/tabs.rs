//! Opening, switching between and closing songs. Only closing can lose work, so only it asks.

use std::path::{Path, PathBuf};

use crate::export::Format;
use crate::import;
use crate::library::{Orphan, Set};
use crate::notation::Notation;
use crate::session::exporting::HAS_ERRORS;
use crate::session::notice::Notice;
use crate::session::open_song::OpenSong;
use crate::session::question::{Arrival, Departure, Question};
use crate::session::settings::Switch;
use crate::session::state::{Cue, Session};

impl Session {
    /// Opens a file, or lists a folder.
    pub fn open_path(&mut self, path: PathBuf) {
        if path.is_dir() {
            self.library.open_folder(&path);
            self.settings.set(Switch::Browser, true);
        } else {
            self.open(&path, None, Arrival::Edit);
        }
    }

    /// Makes the file's song the current one, or its set the open one. False if it cannot be read, or has to be imported.
    pub fn open(&mut self, path: &Path, tune: Option<usize>, then: Arrival) -> bool {
        if import::takes(path) {
            self.offer_import(path, then);
            return false;
        }
        if Set::is_named(path) {
            return self.open_set(path, then);
        }
        match self.songs.at(path) {
            Some(id) => self.select(id),
            None => match OpenSong::read(path, None) {
                Ok(song) => self.add(song, None),
                Err(reason) => {
                    self.tell(Notice::failure(reason));
                    return false;
                }
            },
        }
        self.arrive(tune, then);
        true
    }

    pub fn new_song(&mut self, notation: Notation) {
        self.add(OpenSong::from_template(notation), None);
        self.arrive(None, Arrival::Edit);
    }

    pub fn try_example(&mut self, text: &str, notation: Notation) {
        self.add(OpenSong::untitled(text, notation), None);
        self.arrive(None, Arrival::Edit);
    }

    /// Opens a text that no file holds yet.
    pub fn open_text(&mut self, text: &str, notation: Notation, news: Notice) {
        self.add(OpenSong::unsaved(text, notation), None);
        self.arrive(None, Arrival::Edit);
        self.tell(news);
    }

    /// Opens the tune at the cursor, in another notation, as a new song.
    pub fn convert(&mut self, format: Format) {
        self.document_mut().finish_compiling();
        let song = self.document().song();
        if let Some((notation, (text, mut losses))) =
            format.notation().zip(format.text(&song.score))
        {
            losses.extend(song.has_errors().then(|| HAS_ERRORS.into()));
            let news = Notice::done("Converted to a new song").with_losses(losses);
            self.open_text(&text, notation, news);
        }
    }

    fn add(&mut self, mut song: OpenSong, recovered: Option<Orphan>) {
        self.notices.clear();
        song.document.set_performance(self.performance());
        self.songs.add(song, recovered, self.transport.playing());
    }

    /// Goes to the open song whose document has this id.
    pub fn select(&mut self, id: u64) {
        if id != self.document().id() {
            self.notices.clear();
            self.songs.select(id);
        }
    }

    /// Goes to the next open song, or with -1 to the one before, round in a circle.
    pub fn select_neighbour(&mut self, step: isize) {
        self.select(self.songs.neighbour(step));
    }

    /// Takes the step, after asking about any work that it would lose.
    pub fn depart(&mut self, departure: Departure) {
        match (self.unsaved_in_the_way(&departure), departure) {
            (Some(id), departure) => {
                self.select(id);
                self.question = Some(Question::Unsaved(id, departure));
            }
            (None, Departure::Close(id)) => self.close(id),
            (None, Departure::Quit { .. }) => {
                self.may_close = true;
                self.cues.push(Cue::Close);
            }
        }
    }

    fn unsaved_in_the_way(&self, departure: &Departure) -> Option<u64> {
        let unsaved = self.songs.iter().filter(|song| song.document.is_dirty());
        unsaved
            .map(|song| song.document.id())
            .find(|id| match departure {
                Departure::Close(closing) => id == closing,
                Departure::Quit { given_up } => !given_up.contains(id),
            })
    }

    /// Goes on with a step for which the user has given up the work in one song.
    pub fn depart_without(&mut self, id: u64, mut departure: Departure) {
        match &mut departure {
            Departure::Close(_) => self.close(id),
            Departure::Quit { given_up } => {
                given_up.push(id);
                self.depart(departure);
            }
        }
    }

    /// Unsaved work and all.
    pub fn close(&mut self, id: u64) {
        if self.transport.playing() == Some(id) {
            self.transport.stop();
        }
        if id == self.document().id() {
            self.notices.clear();
        }
        self.songs.close(id);
    }

    /// Whether the window may close now. If not, the user is asked about their work.
    pub fn agrees_to_close(&mut self) -> bool {
        let agrees = self.may_close || self.unsaved_in_the_way(&Departure::QUIT).is_none();
        if !agrees {
            self.depart(Departure::QUIT);
        }
        agrees
    }

    pub fn can_recover(&self) -> bool {
        !self.orphans.is_empty()
    }

    pub fn offer_recovery(&mut self) {
        self.question = self.orphans.describe().map(Question::Recover);
    }

    /// Each gets a tab of its own, and the latest is shown.
    pub fn restore_orphans(&mut self) {
        for orphan in self.orphans.take().into_iter().rev() {
            let song = OpenSong::recovered(&orphan);
            let twin = song.path().and_then(|path| self.songs.at(path));
            self.add(song, Some(orphan));
            if let Some(id) =
                twin.filter(|&id| self.unsaved_in_the_way(&Departure::Close(id)).is_none())
            {
                self.close(id);
            }
        }
        self.arrive(None, Arrival::Edit);
    }
}
