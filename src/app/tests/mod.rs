//! The whole window, driven as a user would, with a hand-driven clock and scripted file dialogs.

mod commands;
mod files;
mod playing;

use std::fs;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use egui::{Key, Modifiers};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;
use tempfile::TempDir;

use super::open_song::OpenSong;
use super::settings::SettingsFile;
use super::{App, SMALLEST_WINDOW, Surroundings};
use crate::playback::Player;

/// One note a second.
const SCALE: &str = "X:1\nT:Scale\nM:4/4\nL:1/4\nQ:1/4=60\nK:C\nC D E F|";
const BOOK: &str = "X:1\nT:First\nL:1/4\nQ:1/4=60\nK:C\nC D|\nw:sun-rise\n\nX:2\nT:Second\nL:1/4\nQ:1/4=60\nK:C\n{A}G A|\n";

struct Window {
    harness: Harness<'static, App>,
    /// What the next file dialog answers.
    answer: Arc<Mutex<Option<PathBuf>>>,
    home: Arc<TempDir>,
}

impl Window {
    /// Opens one of the library's two songs, with the cursor at its start.
    fn on(song: &str) -> Self {
        let home = tempfile::tempdir().unwrap();
        let songs = home.path().join("songs");
        fs::create_dir(&songs).unwrap();
        fs::write(songs.join("scale.abc"), SCALE).unwrap();
        fs::write(songs.join("book.abc"), BOOK).unwrap();
        Self::start(
            Arc::new(home),
            Some(OpenSong::read(&songs.join(song), None).unwrap()),
        )
    }

    fn start(home: Arc<TempDir>, song: Option<OpenSong>) -> Self {
        let answer = Arc::<Mutex<Option<PathBuf>>>::default();
        let script = Arc::clone(&answer);
        let surroundings = Surroundings {
            player: Player::by_hand(),
            library: home.path().to_owned(),
            picker: Arc::new(move |_| script.lock().unwrap().take()),
            settings_file: SettingsFile::load(Some(home.path().join("settings.json"))),
        };
        let builder = Harness::builder()
            .with_size(SMALLEST_WINDOW)
            .with_step_dt(0.02);
        let harness =
            builder.build_eframe(|creation| App::new(&creation.egui_ctx, surroundings, song));
        let mut window = Self {
            harness,
            answer,
            home,
        };
        window.settle();
        window
    }

    fn app(&self) -> &App {
        self.harness.state()
    }

    fn path(&self, name: &str) -> PathBuf {
        self.home.path().join("songs").join(name)
    }

    fn text(&self) -> String {
        self.app().song.document.text().to_string()
    }

    fn shows(&self, label: &str) -> bool {
        self.harness
            .query_all_by_label_contains(label)
            .next()
            .is_some()
    }

    /// Draws frames until the work of every other thread has come in.
    fn settle(&mut self) {
        self.harness.run_steps(2);
        for _ in 0..4000 {
            let App {
                song,
                files,
                library,
                ..
            } = self.app();
            let compiling = song.document.is_compiling() || song.document.is_checking();
            if !compiling
                && !files.is_asking()
                && !files.is_exporting()
                && library.catalog().complete
            {
                return self.harness.run_steps(3);
            }
            std::thread::sleep(Duration::from_millis(5));
            self.harness.step();
        }
        panic!("the window never settled");
    }

    fn click(&mut self, label: &str) {
        self.harness.get_all_by_label(label).last().unwrap().click();
        self.settle();
    }

    fn press(&mut self, modifiers: Modifiers, key: Key) {
        self.harness.key_press_modifiers(modifiers, key);
        self.settle();
    }

    fn ctrl(&mut self, key: Key) {
        self.press(Modifiers::COMMAND, key);
    }

    fn type_text(&mut self, text: &str) {
        self.harness.event(egui::Event::Text(text.into()));
        self.settle();
    }

    fn append(&mut self, text: &str) {
        self.ctrl(Key::End);
        self.type_text(text);
    }

    fn will_pick(&self, name: &str) {
        *self.answer.lock().unwrap() = Some(self.path(name));
    }

    /// Lets time pass. Returns whether anything could be heard.
    fn listen(&mut self, seconds: f64) -> bool {
        let frames = self.harness.state_mut().transport.player.advance(seconds);
        self.settle();
        frames.iter().flatten().any(|sample| sample.abs() > 0.005)
    }

    /// The text that is lit up.
    fn sounding(&self) -> Vec<String> {
        let document = &self.app().song.document;
        let spans = self.app().transport.sounding().into_iter();
        spans
            .map(|span| document.text().slice(document.place(span)).into_owned())
            .collect()
    }
}
