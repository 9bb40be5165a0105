//! The window.
//!
//! Each concern keeps its own small state, and [`App`] only ties them together. Controls queue
//! [`Command`](command::Command)s, which run once the frame is drawn.

mod browser;
mod command;
mod dispatch;
mod editor;
mod ensemble;
mod exporting;
mod file_dialog;
mod files;
mod icons;
mod job;
mod keyboard;
mod layout;
mod lyric_line;
mod notice;
mod open_song;
mod practice;
mod prompt;
mod roll;
mod safety;
mod settings;
mod status_bar;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;
mod theme;
#[cfg(feature = "bench")]
mod timing;
mod transport;
mod transport_bar;
mod views;
mod widgets;

#[cfg(feature = "bench")]
pub use timing::time_frames;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use egui::{Context, Ui, Vec2, ViewportBuilder, ViewportCommand, vec2};

use crate::library::{self, Library, Recovery};
use crate::notation::Notation;
use crate::playback::{Player, PlayerEvent, SoundFont};
use crate::score::Style;
use browser::Browser;
use command::{Command, Commands, Switch};
use editor::Editor;
use ensemble::EnsembleView;
use exporting::Exports;
use file_dialog::FilePicker;
use files::{Arrival, FileJobs};
use keyboard::KeyboardInput;
use lyric_line::LyricLines;
use notice::Notice;
use open_song::OpenSong;
use prompt::Prompt;
use roll::Roll;
use safety::Safety;
use settings::{Settings, SettingsFile};
use transport::{Handover, Transport};

const NAME: &str = "Plainsong";
/// What a new user sees first, within the library.
const TOUR: &str = "sample/00-tour.abc";
const SMALLEST_WINDOW: Vec2 = vec2(900.0, 600.0);
const LARGEST_FIRST_WINDOW: Vec2 = vec2(7680.0, 4320.0);
const FRAME_WHILE_PLAYING: Duration = Duration::from_millis(16);

/// Opens the window on a file or folder, or else where the user left off, and returns when it is closed.
pub fn run(
    path: Option<PathBuf>,
    notation: Option<Notation>,
    soundfont: Option<String>,
) -> Result<(), String> {
    let (folder, file) = if path.as_ref().is_some_and(|path| path.is_dir()) {
        (path, None)
    } else {
        (None, path)
    };
    let song = file
        .map(|file| OpenSong::read(&file, notation))
        .transpose()?;
    let settings_file = SettingsFile::load(SettingsFile::usual_path());
    let font = soundfont
        .map(|name| SoundFont::from(std::ffi::OsString::from(name)))
        .unwrap_or_else(|| settings_file.stored().sound.font.clone());
    let options = eframe::NativeOptions {
        viewport: viewport(settings_file.stored()),
        ..Default::default()
    };
    let create: eframe::AppCreator = Box::new(|creation| {
        let ctx = &creation.egui_ctx;
        let surroundings = Surroundings {
            player: Player::new(settings_file.stored().sound.output(), font, waker(ctx)),
            library: library::locate(),
            recovery: Recovery::usual_folder(),
            picker: Arc::new(file_dialog::system_picker),
            settings_file,
        };
        let mut app = App::new(ctx, surroundings, song);
        if let Some(folder) = folder {
            app.open_path(ctx, folder);
        }
        Ok(Box::new(app))
    });
    eframe::run_native(NAME, options, create)
        .map_err(|error| format!("Could not open the window: {error}"))
}

fn viewport(settings: &Settings) -> ViewportBuilder {
    let icon = eframe::icon_data::from_png_bytes(include_bytes!("../../assets/icon.png"));
    ViewportBuilder::default()
        .with_app_id(env!("CARGO_PKG_NAME"))
        .with_icon(icon.unwrap_or_default())
        .with_inner_size(
            Vec2::from(settings.layout.window).clamp(SMALLEST_WINDOW, LARGEST_FIRST_WINDOW),
        )
        .with_min_inner_size(SMALLEST_WINDOW)
}

/// Lets another thread ask for a frame.
fn waker(ctx: &Context) -> impl Fn() + Send + Sync + use<> {
    let ctx = ctx.clone();
    move || ctx.request_repaint()
}

/// All that the window needs of the computer it runs on.
struct Surroundings {
    player: Player,
    library: PathBuf,
    /// The folder for unsaved work.
    recovery: PathBuf,
    picker: FilePicker,
    settings_file: SettingsFile,
}

struct App {
    song: OpenSong,
    library: Library,
    transport: Transport,
    /// Instead of the song's own.
    style: Option<Style>,
    keyboard: KeyboardInput,
    files: FileJobs,
    exports: Exports,
    safety: Safety,
    settings: Settings,
    settings_file: SettingsFile,
    browser: Browser,
    editor: Editor,
    roll: Roll,
    ensemble: EnsembleView,
    lyrics: LyricLines,
    /// Whether large lyrics stand in place of the text.
    singing: bool,
    prompt: Option<Prompt>,
    notice: Option<Notice>,
    /// Whether a text field had the keyboard in the last frame without a prompt.
    in_text: bool,
    window_title: String,
}

impl App {
    /// With no `song`, the one from last time opens, or else the tour.
    fn new(ctx: &Context, surroundings: Surroundings, song: Option<OpenSong>) -> Self {
        let Surroundings {
            player,
            library,
            recovery,
            picker,
            settings_file,
        } = surroundings;
        theme::install(ctx);
        // Those keys size the song's text instead.
        ctx.options_mut(|options| options.zoom_with_keyboard = false);
        let settings = settings_file.stored().clone();
        let (song, tune, arrival) = match song {
            Some(song) => (song, None, Arrival::Edit),
            None => {
                let (song, tune) = first_song(&settings, &library);
                (song, tune, Arrival::Show)
            }
        };
        let mut library = Library::open(&library, waker(ctx));
        for folder in settings.opened_folders.iter().rev() {
            library.open_folder(folder);
        }
        let mut app = Self {
            song,
            library,
            transport: Transport::new(player),
            style: None,
            keyboard: KeyboardInput::default(),
            files: FileJobs::new(picker),
            exports: Exports::default(),
            safety: Safety::new(ctx, recovery),
            ensemble: EnsembleView::new(settings.ensemble.clone()),
            settings,
            settings_file,
            browser: Browser::default(),
            editor: Editor::default(),
            roll: Roll::default(),
            lyrics: LyricLines::default(),
            singing: false,
            prompt: None,
            notice: None,
            in_text: false,
            window_title: String::new(),
        };
        app.editor.set_font_size(app.settings.layout.text_size);
        app.song.document.set_waker(waker(ctx));
        app.keyboard
            .listen_to(ctx, app.settings.sound.keyboard.clone());
        app.apply_settings(ctx);
        app.arrive(tune, arrival);
        app.offer_recovery();
        app
    }

    fn apply_settings(&mut self, ctx: &Context) {
        ctx.set_theme(self.settings.theme);
        self.song.document.set_performance(self.performance());
        self.transport
            .player
            .set_output(self.settings.sound.output());
        self.transport.player.set_volume(self.settings.sound.volume);
    }

    fn gather_settings(&mut self) {
        // JSON cannot hold a path that is not Unicode.
        let storable = |path: &&Path| path.to_str().is_some();
        let folders = self.library.opened_folders().iter().map(PathBuf::as_path);
        self.settings.opened_folders = folders.filter(storable).map(Into::into).collect();
        self.settings.open_song = self.song.path().filter(storable).map(Into::into);
        self.settings.open_tune = self.song.document.current_tune();
        self.settings.layout.text_size = self.editor.font_size();
        self.settings.ensemble = self.ensemble.setup();
    }

    /// Brings the player, the roll and the lyrics up to date with the text.
    fn follow_document(&mut self, ctx: &Context) {
        self.song.document.poll();
        self.safety.keep(&self.song);
        if let Some(handover) = self.transport.follow(&self.song.document) {
            self.choose_lyrics();
            if handover == Handover::OtherTune {
                self.roll.reset();
                self.ensemble.reset();
            }
            ctx.request_repaint();
        }
        if self.transport.player.is_playing() {
            ctx.request_repaint_after(FRAME_WHILE_PLAYING);
        }
    }

    fn choose_lyrics(&mut self) {
        self.lyrics = LyricLines::new(self.transport.timeline(), &self.transport.muted());
    }

    fn poll_player(&mut self) {
        // Problems are read from the player's status, which shows them for as long as they last.
        while let Some(event) = self.transport.player.poll() {
            if event == PlayerEvent::Finished
                && self.settings.is_on(Switch::PlayOn)
                && let Some(next) = self.neighbouring_tune(1)
            {
                self.arrive(Some(next), Arrival::Play);
            }
        }
    }

    fn neighbouring_tune(&self, step: isize) -> Option<usize> {
        let document = &self.song.document;
        document
            .current_tune()
            .checked_add_signed(step)
            .filter(|&tune| tune < document.tune_count())
    }

    fn update_window_title(&mut self, ctx: &Context) {
        let mark = if self.song.document.is_dirty() {
            "• "
        } else {
            ""
        };
        let title = format!("{mark}{} – {NAME}", self.song.name());
        if title != self.window_title {
            ctx.send_viewport_cmd(ViewportCommand::Title(title.clone()));
            self.window_title = title;
        }
    }
}

/// The song and tune from last time, or else the tour, or else a new song.
fn first_song(settings: &Settings, library: &Path) -> (OpenSong, Option<usize>) {
    let last = settings
        .open_song
        .as_ref()
        .and_then(|path| OpenSong::read(path, None).ok());
    last.map(|song| (song, Some(settings.open_tune).filter(|&tune| tune > 0)))
        .unwrap_or_else(|| {
            let tour = OpenSong::read(&library.join(TOUR), None);
            (
                tour.unwrap_or_else(|_| OpenSong::from_template(Notation::default())),
                None,
            )
        })
}

impl eframe::App for App {
    /// Runs before each frame, and also while the window is hidden.
    fn logic(&mut self, ctx: &Context, _: &mut eframe::Frame) {
        self.poll_files(ctx);
        self.poll_safety(ctx);
        self.poll_keyboard(ctx);
        self.poll_player();
        self.follow_document(ctx);
    }

    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        let ctx = &ui.ctx().clone();
        let before = (self.settings.clone(), self.style);
        let muted = self.transport.muted();
        let mut commands = Commands::new(|command| self.availability(command));
        if self.prompt.is_none() {
            commands.queue = Command::take_pressed(ctx, self.in_text || ctx.any_popup_open());
        }
        self.show_panes(ui, &mut commands);
        if self.prompt.is_none() {
            self.in_text = ctx.output(|output| output.ime.is_some());
        }
        self.show_prompt(ctx, &mut commands);
        for command in commands.queue {
            self.run_command(ctx, command);
            ctx.request_repaint();
        }
        if (&self.settings, self.style) != (&before.0, before.1) {
            self.apply_settings(ctx);
        }
        if self.transport.muted() != muted {
            self.choose_lyrics();
        }
        self.follow_document(ctx);
        self.follow_spotlight();
        self.update_window_title(ctx);
        self.gather_settings();
        if let Err(error) = self.settings_file.store_when_calm(ctx, &self.settings) {
            self.notice.get_or_insert(Notice::warning(format!(
                "Your settings will not be kept. {error}"
            )));
            ctx.request_repaint();
        }
    }

    fn on_exit(&mut self, _: Option<&eframe::glow::Context>) {
        self.transport.stop();
        if let Err(error) = self.settings_file.store(&self.settings) {
            eprintln!("Your settings were not kept. {error}");
        }
        self.safety.finish(self.files.may_close);
        self.exports.cancel_all();
    }
}
