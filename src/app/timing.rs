//! The window's own work in a frame, for the benchmark.

use super::window::App;
use crate::playback::{Output, Player, SoundFont};
use crate::session::{OpenSong, Picked, Session, SettingsFile, Surroundings, Waker};
use eframe::App as _;
use egui::{
    Context, Event, Modifiers, MouseWheelSource, MouseWheelUnit, RawInput, Rect, TouchPhase, pos2,
    vec2,
};
use std::time::{Duration, Instant};
use std::{path::Path, sync::Arc, thread};

/// Plays `song` while the wheel turns over the text and the roll in turn. Gives the milliseconds of each frame,
/// up to the triangles that go to the graphics card.
pub fn time_frames(song: &Path, scratch: &Path, frames: usize) -> Result<Vec<f64>, String> {
    let ctx = Context::default();
    let surroundings = Surroundings {
        player: Player::new(Output::Synth, SoundFont::Builtin, || {}),
        library: scratch.to_owned(),
        recovery: scratch.join("recovery"),
        picker: Arc::new(|_| Picked::Cancelled),
        settings_file: SettingsFile::load(None),
        waker: Waker::new(|| {}),
    };
    let mut session = Session::new(surroundings, Some(OpenSong::read(song, None)?));
    session.document_mut().finish_compiling();
    session.follow();
    session.transport.play_or_pause();
    let mut app = App::new(&ctx, session);
    let mut frame = eframe::Frame::_new_kittest();
    let time = |index: usize| {
        let (pointer, delta) = if index % 100 < 50 {
            (pos2(700.0, 250.0), vec2(0.0, -60.0))
        } else {
            (pos2(700.0, 620.0), vec2(-60.0, 0.0))
        };
        let wheel = Event::MouseWheel {
            unit: MouseWheelUnit::Point,
            delta,
            phase: TouchPhase::Move,
            source: MouseWheelSource::Unknown,
            modifiers: Modifiers::NONE,
        };
        let input = RawInput {
            screen_rect: Some(Rect::from_min_size(pos2(0.0, 0.0), vec2(1240.0, 800.0))),
            events: vec![Event::PointerMoved(pointer), wheel],
            ..RawInput::default()
        };
        thread::sleep(Duration::from_millis(10));
        let start = Instant::now();
        let mut output = ctx.run_ui(input, |ui| {
            app.logic(&ctx, &mut frame);
            app.ui(ui, &mut frame);
        });
        output.textures_delta.clear();
        ctx.tessellate(output.shapes, output.pixels_per_point);
        start.elapsed().as_secs_f64() * 1000.0
    };
    let times = (0..frames).map(time).collect();
    if app.session.transport.player.is_playing() {
        Ok(times)
    } else {
        Err("the song did not play".into())
    }
}
