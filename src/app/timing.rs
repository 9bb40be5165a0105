//! The window's own work in a frame, for the benchmark. Times are milliseconds, up to the triangles and the textures
//! that go to the graphics card.

use super::window::App;
use crate::playback::{Output, Player, SoundFont};
use crate::session::{OpenSong, Picked, Session, SettingsFile, Surroundings, Waker};
use eframe::App as _;
use egui::{
    Context, Event, Key, Modifiers, MouseWheelSource, MouseWheelUnit, RawInput, Rect, TextureId,
    TouchPhase, pos2, vec2,
};
use std::time::{Duration, Instant};
use std::{path::Path, sync::Arc, thread};

/// The whole application, with no screen.
pub struct TimedWindow {
    ctx: Context,
    app: App,
    /// How many pictures of music have been painted.
    pictures: usize,
}

impl TimedWindow {
    /// With the text cursor at `cursor`, and all the work of opening done.
    pub fn open(song: &Path, scratch: &Path, cursor: usize) -> Result<Self, String> {
        let ctx = Context::default();
        let surroundings = Surroundings {
            player: Player::new(Output::Synth, SoundFont::Builtin, || {}),
            library: scratch.to_owned(),
            recovery: scratch.join("recovery"),
            picker: Arc::new(|_| Picked::Cancelled),
            viewer: Arc::new(|_| Ok(())),
            settings_file: SettingsFile::load(None),
            waker: Waker::new(|| {}),
        };
        let mut session = Session::new(surroundings, Some(OpenSong::read(song, None)?));
        session.document_mut().move_to(cursor, false);
        let app = App::new(&ctx, session);
        let mut window = Self {
            ctx,
            app,
            pictures: 0,
        };
        let mut calm_frames = 0;
        while calm_frames < 60 {
            window.frame(Vec::new());
            let session = &window.app.session;
            if session.is_engraved() && !session.document().is_checking() {
                calm_frames += 1;
            } else {
                thread::sleep(Duration::from_millis(10));
            }
        }
        Ok(window)
    }

    fn frame(&mut self, events: Vec<Event>) -> f64 {
        let input = RawInput {
            screen_rect: Some(Rect::from_min_size(pos2(0.0, 0.0), vec2(1240.0, 800.0))),
            events,
            ..RawInput::default()
        };
        let (start, mut frame) = (Instant::now(), eframe::Frame::_new_kittest());
        let mut output = self.ctx.run_ui(input, |ui| {
            self.app.logic(&self.ctx, &mut frame);
            self.app.ui(ui, &mut frame);
        });
        let painted = output.textures_delta.set.iter();
        self.pictures += painted.filter(|it| *it.0 != TextureId::default()).count();
        output.textures_delta.clear();
        self.ctx.tessellate(output.shapes, output.pixels_per_point);
        start.elapsed().as_secs_f64() * 1000.0
    }

    /// Plays while the wheel turns over the text, the score and the roll in turn. Gives the time of each frame.
    pub fn play_and_scroll(&mut self, frames: usize) -> Result<Vec<f64>, String> {
        self.app.session.transport.play_or_pause();
        let time = |index: usize| {
            let (pointer, delta) = match index / 50 % 3 {
                0 => (pos2(500.0, 250.0), vec2(0.0, -60.0)),
                1 => (pos2(1000.0, 250.0), vec2(0.0, -60.0)),
                _ => (pos2(700.0, 680.0), vec2(-60.0, 0.0)),
            };
            let wheel = Event::MouseWheel {
                unit: MouseWheelUnit::Point,
                delta,
                phase: TouchPhase::Move,
                source: MouseWheelSource::Unknown,
                modifiers: Modifiers::NONE,
            };
            thread::sleep(Duration::from_millis(10));
            self.frame(vec![Event::PointerMoved(pointer), wheel])
        };
        let times = (0..frames).map(time).collect();
        if self.app.session.transport.player.is_playing() {
            Ok(times)
        } else {
            Err("the song did not play".into())
        }
    }

    /// Types a note and erases it, in turn. Gives the time of each frame, and from each key to the score's new pixels.
    pub fn type_notes(&mut self, keys: usize) -> Result<(Vec<f64>, Vec<f64>), String> {
        let (mut frames, mut results) = (Vec::new(), Vec::new());
        let erase = Event::Key {
            key: Key::Backspace,
            physical_key: None,
            pressed: true,
            repeat: false,
            modifiers: Modifiers::NONE,
        };
        for key in [Event::Text("A".into()), erase]
            .into_iter()
            .cycle()
            .take(keys)
        {
            let (start, before) = (Instant::now(), self.pictures);
            frames.push(self.frame(vec![key]));
            while !self.app.session.is_engraved() {
                thread::sleep(Duration::from_millis(1));
                frames.push(self.frame(Vec::new()));
            }
            results.push(start.elapsed().as_secs_f64() * 1000.0);
            if self.pictures == before {
                return Err("a key changed nothing in the score".into());
            }
            // The picture from before the key is freed, so the next key cannot use it.
            self.frame(Vec::new());
        }
        Ok((frames, results))
    }
}
