//! The window.
//!
//! It draws the [`Session`], and keeps only what drawing needs. Controls queue
//! [`Command`](command::Command)s, which run once the frame is drawn.

mod bars;
mod browser;
mod command;
mod dialogs;
mod dispatch;
mod editor;
mod ensemble;
mod help;
mod kit;
mod layout;
mod panes;
mod practice;
mod print;
mod roll;
mod score;
mod screen;
mod set_pane;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;
#[cfg(feature = "bench")]
mod timing;
mod window;

#[cfg(feature = "bench")]
pub use timing::TimedWindow;

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use dialogs::file_dialog;
use egui::{Vec2, ViewportBuilder, vec2};

use crate::desktop::{CrashReports, Inbox, on_interrupt};
use crate::library::{self, Recovery, Set};
use crate::notation::Notation;
use crate::playback::{Player, SoundFont};
use crate::session::{Notice, OpenSong, Remedy, Session, Settings, SettingsFile, Surroundings};
use kit::widgets;
use screen::SMALLEST_WINDOW;
use window::{App, NAME};

const LARGEST_FIRST_WINDOW: Vec2 = vec2(7680.0, 4320.0);

/// Opens the window on a song, a set or a folder, or else where the user left off, and returns when it is closed.
/// A window that is open already takes the `path` instead, unless it is to be read or played in a special way.
pub fn run(
    path: Option<PathBuf>,
    notation: Option<Notation>,
    soundfont: Option<String>,
) -> Result<(), String> {
    let settings_path = SettingsFile::usual_path();
    let mut inbox = (settings_path.as_deref()).and_then(|path| Inbox::beside(path).ok());
    if let (Some(inbox), Some(path), None, None) = (&mut inbox, &path, notation, &soundfont)
        && inbox.hand_over(path)
    {
        return Ok(());
    }
    let crashes = CrashReports::usual();
    let is_no_text =
        |path: &PathBuf| path.is_dir() || Set::is_named(path) || crate::import::takes(path);
    let (other, file) = if path.as_ref().is_some_and(is_no_text) {
        (path, None)
    } else {
        (None, path)
    };
    let song = file
        .map(|file| OpenSong::read(&file, notation))
        .transpose()?;
    let settings_file = SettingsFile::load(settings_path);
    let font = soundfont
        .map(|name| SoundFont::from(std::ffi::OsString::from(name)))
        .unwrap_or_else(|| settings_file.stored().sound.font.clone());
    let options = eframe::NativeOptions {
        viewport: viewport(settings_file.stored()),
        // The system's own menu would quit on Cmd+Q without asking about unsaved work, and hide on Cmd+H.
        #[cfg(target_os = "macos")]
        event_loop_builder: Some(Box::new(|builder| {
            use winit::platform::macos::EventLoopBuilderExtMacOS;
            builder.with_default_menu(false);
        })),
        ..Default::default()
    };
    let create: eframe::AppCreator = Box::new(|creation| {
        let ctx = &creation.egui_ctx;
        let waker = widgets::waker(ctx);
        if let Some(inbox) = &mut inbox {
            inbox.watch(waker.callback());
        }
        let surroundings = Surroundings {
            player: Player::new(
                settings_file.stored().sound.output(),
                font,
                waker.callback(),
            ),
            library: library::locate(),
            recovery: Recovery::usual_folder(),
            picker: Arc::new(file_dialog::system_picker),
            viewer: Arc::new(|path| open::that(path)),
            settings_file,
            waker,
        };
        let mut session = Session::new(surroundings, song);
        if let Some(path) = other {
            session.open_path(path);
        }
        if let Some(report) = crashes.take_news() {
            let text = format!(
                "Plainsong stopped through a fault last time. A short report is in {}",
                report.display()
            );
            session.tell(Notice::warning(text).offering(Remedy::CrashReport));
        }
        let mut app = App::new(ctx, session);
        app.inbox = inbox;
        close_on_interrupt(ctx.clone(), app.interrupted.clone())?;
        Ok(Box::new(app))
    });
    crashes
        .around(|| eframe::run_native(NAME, options, create))
        .map_err(|error| format!("Could not open the window: {error}"))
}

/// Closing ends the notes on a MIDI instrument and keeps the drafts. A second signal does not wait for that.
fn close_on_interrupt(ctx: egui::Context, interrupted: Arc<AtomicBool>) -> Result<(), String> {
    on_interrupt(move || {
        if interrupted.swap(true, Relaxed) {
            std::process::exit(2);
        }
        ctx.request_repaint();
    })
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
