//! The Session itself, and how it keeps its parts in step.

use std::io;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::dialog::{Dialogs, FilePicker};
use super::exporting::Exports;
use super::imports::Imports;
use super::job::Waker;
use super::listing::Listing;
use super::notice::{Notice, Notices, Remedy};
use super::open_set::Sets;
use super::open_song::OpenSong;
use super::open_songs::OpenSongs;
use super::orphans::{self, Orphans};
use super::playing::keyboard::KeyboardInput;
use super::playing::practice::PracticeAction;
use super::playing::transport::{Handover, Transport};
use super::printer::{Printer, Viewer};
use super::question::{Arrival, Purpose, Question};
use super::recording::Recording;
use super::settings::{Place, Settings, SettingsFile, Switch};
use super::sheet_music::Engraver;
use crate::document::Document;
use crate::library::{Library, keeping};
use crate::notation::Notation;
use crate::page::paint::Pixels;
use crate::playback::{Player, PlayerEvent, SoundFont};
use crate::timeline::Performance;

/// What a new user sees first, within the library.
const TOUR: &str = "sample/00-tour.abc";

/// All that a session needs of the computer it runs on.
pub struct Surroundings {
    pub player: Player,
    pub library: PathBuf,
    /// The folder for unsaved work.
    pub recovery: PathBuf,
    pub picker: FilePicker,
    pub viewer: Viewer,
    pub settings_file: SettingsFile,
    pub waker: Waker,
}

/// What the window is to do, because of something that has happened in the session.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cue {
    /// Scroll to the tune that starts at this place.
    RevealTune(usize),
    Reveal(Range<usize>),
    FocusText,
    /// This key of the MIDI keyboard was struck, and not for the text.
    Heard(u8),
    /// The player has another tune now.
    OtherTune,
    CopyPicture(Pixels),
    /// Open the print dialog on this folder or file.
    PrintBook(PathBuf),
    Close,
}

pub struct Session {
    pub songs: OpenSongs,
    pub library: Library,
    pub transport: Transport,
    pub keyboard: KeyboardInput,
    pub exports: Exports,
    pub printer: Printer,
    pub engraver: Engraver,
    pub settings: Settings,
    pub notices: Notices,
    pub cues: Vec<Cue>,
    pub(super) question: Option<Question>,
    pub(super) dialogs: Dialogs<Purpose>,
    pub(super) imports: Imports,
    pub(super) recording: Option<Recording>,
    pub(super) orphans: Orphans,
    pub(super) sets: Sets,
    /// Set once the user has agreed to lose, or has saved, their work.
    pub(super) may_close: bool,
    pub(super) trash: fn(&Path) -> io::Result<()>,
    listing: Listing,
    settings_file: SettingsFile,
}

impl Session {
    /// With no `song`, the current one from last time is shown, or else the tour.
    pub fn new(surroundings: Surroundings, song: Option<OpenSong>) -> Self {
        let waker = surroundings.waker;
        let settings = surroundings.settings_file.stored().clone();
        let mut others = songs_from_last_time(&settings);
        let arrival = if song.is_some() {
            Arrival::Edit
        } else {
            Arrival::Show
        };
        let shown = song
            .as_ref()
            .map_or(settings.open_song.as_deref(), OpenSong::path);
        let place = shown.and_then(|path| others.iter().position(|it| it.is_at(path)));
        let before = place.map(|place| others.remove(place));
        let song = song.or(before).or_else(|| others.pop());
        let song = song.unwrap_or_else(|| first_song(&surroundings.library));
        let mut library = Library::open(&surroundings.library, waker.callback());
        for folder in settings.opened_folders.iter().rev() {
            library.open_folder(folder);
        }
        let mut session = Self {
            orphans: Orphans::in_folder(&surroundings.recovery),
            songs: OpenSongs::new(song, others, place, surroundings.recovery, waker.clone()),
            library,
            transport: Transport::new(surroundings.player),
            keyboard: KeyboardInput::new(waker.clone(), settings.sound.keyboard.clone()),
            imports: Imports::new(waker.clone()),
            recording: None,
            exports: Exports::new(waker.clone()),
            engraver: Engraver::new(&waker),
            settings,
            notices: Notices::default(),
            cues: Vec::new(),
            question: None,
            dialogs: Dialogs::new(surroundings.picker, waker.clone()),
            printer: Printer::new(surroundings.viewer, waker.clone()),
            sets: Sets::default(),
            may_close: false,
            trash: keeping::to_trash,
            listing: Listing::default(),
            settings_file: surroundings.settings_file,
        };
        session.apply_settings();
        session.arrive(None, arrival);
        session.offer_recovery();
        session
    }

    pub fn song(&self) -> &OpenSong {
        self.songs.current()
    }

    pub fn document(&self) -> &Document {
        &self.song().document
    }

    pub fn document_mut(&mut self) -> &mut Document {
        &mut self.songs.current_mut().document
    }

    /// It stands until it is [answered](Self::answer).
    pub fn question(&self) -> Option<&Question> {
        self.question.as_ref()
    }

    pub fn tell(&mut self, notice: Notice) {
        self.notices.post(notice);
    }

    /// Takes in the work of other threads, `seconds` after the start. Says when to be called again
    /// at the latest.
    pub fn poll(&mut self, seconds: f64) -> Option<Duration> {
        self.poll_dialog();
        self.poll_imports();
        self.follow_take(Instant::now());
        while let Some(notice) = self.exports.poll() {
            self.tell(notice);
        }
        if let Some(reason) = self.songs.draft_failure() {
            self.tell(Notice::warning(format!(
                "Unsaved work would not survive a crash, so save often. {reason}"
            )));
        }
        let is_waiting = self.orphans.is_waiting(seconds);
        if is_waiting && self.orphans.adopt() {
            self.offer_late_orphan();
        }
        if self.songs.was_touched()
            && let Some(notice) = self.songs.current_mut().follow_file()
        {
            self.tell(notice);
        }
        self.engraver.poll();
        self.poll_printer();
        self.poll_player();
        self.follow();
        let listing = self.listing.follow(&self.songs, &self.library, seconds);
        is_waiting.then_some(orphans::RETRY).or(listing)
    }

    /// A question would take the keys of someone who is typing, so they get a notice instead.
    fn offer_late_orphan(&mut self) {
        if self.question.is_none() && !self.document().can_undo() {
            self.offer_recovery();
        } else if let Some(what) = self.orphans.describe() {
            self.tell(Notice::warning(what).offering(Remedy::Recover));
        }
    }

    fn poll_player(&mut self) {
        // Problems are read from the player's status, which shows them for as long as they last.
        while let Some(event) = self.transport.player.poll() {
            if event == PlayerEvent::Finished
                && self.settings.is_on(Switch::PlayOn)
                && !self.transport.has_strayed()
                && let Some(next) = self.neighbouring_tune(1)
            {
                self.arrive(Some(next), Arrival::Play);
            }
        }
    }

    /// Brings the drafts and the player up to date. Call it after anything that may have changed
    /// the text, the cursor or the settings.
    pub fn follow(&mut self) {
        self.apply_settings();
        self.document_mut().poll();
        self.songs.keep_drafts();
        self.follow_set();
        if self.transport.follow(&self.songs.current().document) == Some(Handover::OtherTune) {
            self.cues.push(Cue::OtherTune);
        }
    }

    fn apply_settings(&mut self) {
        let performance = self.performance();
        self.document_mut().set_performance(performance);
        let (player, sound) = (&mut self.transport.player, &self.settings.sound);
        player.set_output(sound.output());
        player.set_volume(sound.volume);
    }

    pub(super) fn performance(&self) -> Performance {
        Performance {
            style: self.transport.style,
            verses: self.transport.verses,
            ..self.settings.performance()
        }
    }

    /// Writes changed settings once they have stopped changing. Says how long until then.
    pub fn store_settings(&mut self, seconds: f64) -> Option<Duration> {
        // JSON cannot hold a path that is not Unicode.
        let storable = |path: &&Path| path.to_str().is_some();
        let folders = self.library.opened_folders().iter().map(PathBuf::as_path);
        self.settings.opened_folders = folders.filter(storable).map(Into::into).collect();
        self.settings.open_song = self.song().path().filter(storable).map(Into::into);
        let place = |song: &OpenSong| {
            let (path, cursor) = (song.path().filter(storable)?.into(), song.document.cursor());
            Some(Place { path, cursor })
        };
        self.settings.open_songs = self.songs.iter().filter_map(place).collect();
        self.settings.note_recent();
        self.settings.open_tune = self.document().current_tune();
        let stored = self.settings_file.store_when_calm(seconds, &self.settings);
        stored.unwrap_or_else(|error| {
            let text = format!("Your settings will not be kept. {error}");
            self.notices.lasting.get_or_insert(Notice::warning(text));
            Some(Duration::ZERO)
        })
    }

    /// Call it last. Unsaved work stays for the next start, unless the user has given it up.
    pub fn finish(&mut self) {
        self.transport.stop();
        if let Err(error) = self.settings_file.store(&self.settings) {
            eprintln!("Your settings were not kept. {error}");
        }
        self.songs.finish(self.may_close);
        self.exports.cancel_all();
    }

    pub fn neighbouring_tune(&self, step: isize) -> Option<usize> {
        let document = self.document();
        document
            .current_tune()
            .checked_add_signed(step)
            .filter(|&tune| tune < document.tune_count())
    }

    /// Goes to a tune of the current song, or with `None` stays where the cursor is.
    pub fn arrive(&mut self, tune: Option<usize>, then: Arrival) {
        if let Some(tune) = tune {
            self.document_mut().select_tune(tune);
            let start = self.document().tune_range(tune).start;
            self.cues.push(Cue::RevealTune(start));
        }
        match then {
            Arrival::Show => {}
            Arrival::Edit => {
                self.songs.hold_current();
                self.cues.push(Cue::FocusText);
            }
            Arrival::Follow if !self.transport.player.is_playing() => {}
            Arrival::Follow | Arrival::Play => self.transport.play_from_start(),
        }
    }

    /// Transposes `range` of the text, or else the selection, or else the tune at the cursor.
    pub fn transpose(&mut self, range: Option<Range<usize>>, semitones: i32) {
        let document = self.document_mut();
        let is_tune = range.is_none() && document.selection().is_empty();
        let key = |document: &mut Document| {
            document.finish_compiling();
            document.song().score.key()
        };
        let before = key(document);
        let outcome = match range {
            Some(range) => document.transpose_range(range, semitones),
            None => document.transpose(semitones),
        };
        let way = if semitones < 0 { "down" } else { "up" };
        let distance = match semitones.abs() {
            1 => "a semitone".to_owned(),
            12 => "an octave".to_owned(),
            steps => format!("{steps} semitones"),
        };
        let what = if is_tune { "tune" } else { "selection" };
        let notice = match (outcome, key(document).filter(|&key| Some(key) != before)) {
            (Err(reason), _) => Notice::aside(reason),
            (Ok(()), Some(key)) => {
                let key = key.printed();
                Notice::done(format!("Transposed to {key}, {way} {distance}"))
            }
            (Ok(()), None) => Notice::done(format!("Transposed the {what} {way} {distance}")),
        };
        self.tell(notice);
    }

    pub fn practise(&mut self, action: PracticeAction) {
        if action == PracticeAction::Reset && self.transport.player.practice().focus.is_some() {
            self.settings.set(Switch::Ensemble, false);
        }
        let document = &mut self.songs.current_mut().document;
        if let Err(reason) = action.perform(&mut self.transport, document) {
            self.tell(Notice::aside(reason));
        }
        // Whoever came by a key or a menu sees what has changed.
        if self.transport.is_practising() {
            self.settings.set(Switch::PracticeBar, true);
        }
    }

    /// In quarter notes.
    pub fn loop_over(&mut self, time: Range<f64>) {
        let document = &mut self.songs.current_mut().document;
        self.transport.loop_over(document, time);
        self.settings.set(Switch::PracticeBar, true);
    }

    pub fn choose_font(&mut self, font: SoundFont) {
        // JSON cannot hold a path that is not Unicode.
        if !matches!(&font, SoundFont::File(path) if path.to_str().is_none()) {
            self.settings.sound.font = font.clone();
        }
        self.transport.player.set_soundfont(font);
    }

    pub fn choose_keyboard(&mut self, port: Option<String>) {
        self.keyboard.listen_to(port.clone());
        self.settings.sound.keyboard = port;
    }

    pub fn reconnect(&mut self) {
        self.transport.player.reconnect();
        self.choose_keyboard(self.settings.sound.keyboard.clone());
    }

    /// Sounds the keys struck on the MIDI keyboard, and if `writing` puts them in the text.
    pub fn poll_keyboard(&mut self, writing: bool) {
        match self.keyboard.poll() {
            Ok(strokes) => {
                self.take_strokes(&strokes);
                for stroke in strokes.iter().filter(|it| it.velocity > 0) {
                    self.play_key(stroke.pitch, writing && !self.is_recording());
                }
            }
            Err(reason) => self.tell(Notice::warning(reason).offering(Remedy::ChooseKeyboard)),
        }
    }

    pub fn play_key(&mut self, pitch: u8, writing: bool) {
        self.transport.sound_key(pitch, 0);
        if !writing {
            return self.cues.push(Cue::Heard(pitch));
        }
        if self.document_mut().write_note(pitch) {
            let written = self.document().selection().range();
            self.cues.push(Cue::Reveal(written));
        } else {
            self.tell(Notice::aside(
                "No note can stand here. Put the cursor in the music.",
            ));
        }
    }
}

/// Those whose files can still be read.
fn songs_from_last_time(settings: &Settings) -> Vec<OpenSong> {
    let read = |path: &PathBuf| OpenSong::read(path, None).ok();
    let reopen = |place: &Place| {
        let mut song = read(&place.path)?;
        song.document.move_to(place.cursor, false);
        Some(song)
    };
    let mut songs: Vec<_> = settings.open_songs.iter().filter_map(reopen).collect();
    if songs.is_empty()
        && let Some(mut only) = settings.open_song.as_ref().and_then(read)
    {
        only.document.select_tune(settings.open_tune);
        songs.push(only);
    }
    songs
}

/// The tour, or else a new song.
fn first_song(library: &Path) -> OpenSong {
    let tour = OpenSong::read(&library.join(TOUR), None);
    tour.unwrap_or_else(|_| OpenSong::from_template(Notation::default()))
}
