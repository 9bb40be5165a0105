//! The whole window, driven as a user would, with a hand-driven clock and scripted file dialogs.

mod commands;
mod exporting;
mod files;
mod help;
mod keys;
mod library;
mod playing;
mod practice;
mod print;
mod safety;
mod score;
mod stand;
mod tabs;
mod text;
mod writing;

use std::fs;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use egui::{Key, Modifiers};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;
use tempfile::TempDir;

use super::SMALLEST_WINDOW;
use super::kit::widgets::waker;
use super::window::App;
use crate::playback::Player;
use crate::session::{OpenSong, Picked, Session, SettingsFile, Surroundings};

/// One note a second.
const SCALE: &str = "X:1\nT:Scale\nM:4/4\nL:1/4\nQ:1/4=60\nK:C\nC D E F|";
const BOOK: &str = "X:1\nT:First\nL:1/4\nQ:1/4=60\nK:C\nC D|\nw:sun-rise\n\nX:2\nT:Second\nL:1/4\nQ:1/4=60\nK:C\n{A}G A|\n";

struct Window {
    harness: Harness<'static, App>,
    /// What the next file dialog answers.
    answer: Arc<Mutex<Picked>>,
    viewed: Arc<Mutex<Viewed>>,
    home: Arc<TempDir>,
}

/// What the system's PDF viewer was given.
#[derive(Default)]
struct Viewed {
    files: Vec<PathBuf>,
    is_missing: bool,
}

impl Window {
    /// Opens one of the library's two songs, with the cursor at its start.
    fn on(song: &str) -> Self {
        Self::in_library(SCALE, song)
    }

    fn with_text(text: &str) -> Self {
        Self::in_library(text, "scale.abc")
    }

    fn in_library(scale: &str, song: &str) -> Self {
        let home = tempfile::tempdir().unwrap();
        let songs = home.path().join("songs");
        fs::create_dir(&songs).unwrap();
        fs::write(songs.join("scale.abc"), scale).unwrap();
        fs::write(songs.join("book.abc"), BOOK).unwrap();
        Self::start(
            Arc::new(home),
            Some(OpenSong::read(&songs.join(song), None).unwrap()),
        )
    }

    fn start(home: Arc<TempDir>, song: Option<OpenSong>) -> Self {
        let answer = Arc::<Mutex<Picked>>::default();
        let script = Arc::clone(&answer);
        let viewed = Arc::<Mutex<Viewed>>::default();
        let viewer = Arc::clone(&viewed);
        let surroundings = |ctx| Surroundings {
            player: Player::by_hand(),
            library: home.path().to_owned(),
            recovery: home.path().join(".recovery"),
            picker: Arc::new(move |_| std::mem::take(&mut script.lock().unwrap())),
            viewer: Arc::new(move |path| {
                let mut viewed = viewer.lock().unwrap();
                viewed.files.push(path.into());
                let fault = viewed
                    .is_missing
                    .then(|| std::io::ErrorKind::NotFound.into());
                fault.map_or(Ok(()), Err)
            }),
            settings_file: SettingsFile::load(Some(home.path().join("settings.json"))),
            waker: waker(&ctx),
        };
        let builder = Harness::builder()
            .with_size(SMALLEST_WINDOW)
            .with_step_dt(0.02);
        let harness = builder.build_eframe(|creation| {
            let ctx = &creation.egui_ctx;
            App::new(ctx, Session::new(surroundings(ctx.clone()), song))
        });
        let mut window = Self {
            harness,
            answer,
            viewed,
            home,
        };
        window.settle();
        window
    }

    /// Ends the program without a question, as logging out does, and starts it again.
    fn restart(mut self) -> Self {
        eframe::App::on_exit(self.harness.state_mut(), None);
        drop(self.harness);
        Self::start(self.home, None)
    }

    fn on_disk(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn app(&self) -> &App {
        self.harness.state()
    }

    fn app_mut(&mut self) -> &mut App {
        self.harness.state_mut()
    }

    fn path(&self, name: &str) -> PathBuf {
        self.home.path().join("songs").join(name)
    }

    fn text(&self) -> String {
        self.app().session.document().text().to_string()
    }

    fn shows(&self, label: &str) -> bool {
        self.harness
            .query_all_by_label_contains(label)
            .next()
            .is_some()
    }

    /// Draws frames until the work of every other thread has come in.
    fn settle(&mut self) {
        self.draw_until("rest", |window| {
            let session = &window.app().session;
            !session.document().is_checking()
                && !session.engraver.is_busy()
                && !session.is_asking()
                && session.exports.progress().is_none()
                && session.library.catalog().complete
        });
    }

    fn wait_for(&mut self, label: &str) {
        self.draw_until(label, |window| window.shows(label));
    }

    fn draw_until(&mut self, what: &str, done: impl Fn(&Self) -> bool) {
        self.harness.run_steps(2);
        for _ in 0..4000 {
            if done(self) {
                return self.harness.run_steps(3);
            }
            std::thread::sleep(Duration::from_millis(5));
            self.harness.step();
        }
        panic!("the window never came to {what}");
    }

    fn select(&mut self, text: &str) {
        let start = self.text().rfind(text).unwrap();
        self.harness
            .state_mut()
            .session
            .document_mut()
            .select(start..start + text.len());
        self.settle();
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
        *self.answer.lock().unwrap() = Picked::Path(self.path(name));
    }

    /// Lets time pass. Returns whether anything could be heard.
    fn listen(&mut self, seconds: f64) -> bool {
        let frames = self
            .harness
            .state_mut()
            .session
            .transport
            .player
            .advance(seconds);
        self.settle();
        frames.iter().flatten().any(|sample| sample.abs() > 0.005)
    }

    /// Whether `pitch` is heard more strongly than the semitones beside it.
    fn is_tuned_to(&mut self, pitch: i32) -> bool {
        let frames = self
            .harness
            .state_mut()
            .session
            .transport
            .player
            .advance(0.5);
        let strength = |pitch: i32| {
            let hertz = 440.0 * (f64::from(pitch - 69) / 12.0).exp2();
            let step = std::f64::consts::TAU * hertz / f64::from(Player::TEST_RATE);
            let along = |wave: fn(f64) -> f64| -> f64 {
                (0..)
                    .zip(&frames)
                    .map(|(n, frame): (i32, _)| f64::from(frame[0]) * wave(step * f64::from(n)))
                    .sum()
            };
            along(f64::sin).hypot(along(f64::cos))
        };
        strength(pitch) > 2.0 * strength(pitch - 1).max(strength(pitch + 1))
    }

    /// The text that is lit up.
    fn sounding(&self) -> Vec<String> {
        let document = self.app().session.document();
        let spans = self.app().session.transport.sounding().into_iter();
        spans
            .map(|span| document.text().slice(document.place(span)).into_owned())
            .collect()
    }
}
