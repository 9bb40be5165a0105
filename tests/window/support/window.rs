//! Plainsong's window, used by keyboard.

use std::path::Path;
use std::process::Command;

use super::{Desk, Process, wait_for};
use crate::common::Home;

const UNSAVED_MARK: char = '•';

/// Dropping it kills the program outright, as a crash would.
pub struct Window<'a> {
    desk: &'a Desk,
    process: Process,
    id: String,
}

impl<'a> Window<'a> {
    /// Returns once the window has drawn a frame and has the keyboard.
    pub fn open(desk: &'a Desk, home: &Home, arguments: &[&str]) -> Self {
        Self::of(desk, home.plainsong(arguments))
    }

    pub fn of(desk: &'a Desk, plainsong: Command) -> Self {
        let process = Process::spawn(&mut desk.seat(plainsong));
        // The first frame puts the song's name before the program's.
        let pid = process.0.id().to_string();
        let id = focus(desk, &["--all", "--pid", &pid, "--name", ". Plainsong$"]);
        Self { desk, process, id }
    }

    pub fn title(&self) -> String {
        self.desk
            .xdotool(&["getwindowname", &self.id])
            .expect("the window is gone")
    }

    pub fn has_unsaved_work(&self) -> bool {
        self.title().starts_with(UNSAVED_MARK)
    }

    /// Presses keys in turn, named as xdotool names them: `"ctrl+End shift+Home"`.
    pub fn press(&self, keys: &str) {
        let arguments: Vec<_> = ["key"].into_iter().chain(keys.split(' ')).collect();
        self.desk.xdotool(&arguments).unwrap();
    }

    pub fn type_text(&self, text: &str) {
        self.desk.xdotool(&["type", "--", text]).unwrap();
    }

    /// Opens the first song that the browser finds for `word`, which its file name must hold too.
    pub fn pick_song(&self, word: &str) {
        // Nothing outside the window shows when the library has been read, so try until it has.
        let search = || {
            self.press("ctrl+shift+f");
            self.press("ctrl+a");
            self.type_text(word);
            self.press("Return");
            self.title()
        };
        wait_for("the song to open", search, |title| title.contains(word));
    }

    /// Types over the last line of a saved song whose first line is a comment.
    /// That comment may gain a leading `%`.
    pub fn replace_last_line(&self, text: &str) {
        self.press("ctrl+t");
        // The first `%` to mark the song as unsaved shows that the editor has the keyboard.
        let probe = || {
            self.press("ctrl+End percent");
            self.has_unsaved_work()
        };
        wait_for("the editor to take keys", probe, |&taken| taken);
        self.press("ctrl+End shift+Home");
        self.type_text(text);
    }

    pub fn save(&self) {
        self.press("ctrl+s");
        wait_for(
            "the song to be saved",
            || self.has_unsaved_work(),
            |&unsaved| !unsaved,
        );
    }

    pub fn wait_for_dialog(&self) {
        focus(self.desk, &["--class", "zenity"]);
    }

    /// Answers the system's save dialog, and waits for the file.
    pub fn answer_save_dialog(&self, path: &Path) {
        self.wait_for_dialog();
        self.press("ctrl+a");
        self.type_text(path.to_str().unwrap());
        self.press("Return");
        wait_for("the file to be written", || path.exists(), |&exists| exists);
        focus(self.desk, &["--name", "Plainsong$"]);
    }

    /// Ends the program as a fault in a driver would.
    pub fn crash(mut self) {
        self.process.signal("SEGV");
        assert_eq!(self.process.exit_code(), None);
    }

    /// Ends the program as Ctrl+C in its terminal does.
    pub fn interrupt(mut self) {
        self.process.interrupt();
        assert_eq!(self.process.exit_code(), Some(0));
    }

    /// In pixels.
    pub fn size(&self) -> [u32; 2] {
        let geometry = self.desk.xdotool(&["getwindowgeometry", &self.id]).unwrap();
        let (width, height) = geometry
            .rsplit(' ')
            .next()
            .unwrap()
            .split_once('x')
            .unwrap();
        [width, height].map(|it| it.parse().unwrap())
    }

    pub fn quit(mut self) {
        self.press("ctrl+q");
        assert_eq!(self.process.exit_code(), Some(0));
    }
}

/// Waits for a window that xdotool finds by `search` to have the keyboard, and returns its id.
fn focus(desk: &Desk, search: &[&str]) -> String {
    let activate = || {
        let id = desk.xdotool(&[&["search", "--onlyvisible", "--limit", "1"], search].concat())?;
        desk.xdotool(&["windowactivate", &id])?;
        desk.xdotool(&["getwindowfocus"])
            .filter(|focused| *focused == id)
    };
    wait_for(&format!("the window {search:?}"), activate, Option::is_some).unwrap()
}
