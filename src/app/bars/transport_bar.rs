//! Play, stop, position, volume and output.

use egui::{
    Align, Align2, FontId, Label, Layout, Popup, PopupCloseBehavior, Response, RichText, Role,
    Sense, Ui, Vec2, WidgetInfo, vec2,
};

use crate::app::command::{Command, Commands, choice, menu_item, menu_of};
use crate::app::kit::theme::{Palette, size, strong_font};
use crate::app::kit::widgets::{drop_down, icon_button, slim_slider};
use crate::app::kit::{bidi, icons};
use crate::playback::{SoundFont, best_match};
use crate::session::{Session, Sound, Switch, Transport, name_of};
use crate::source;
use crate::timeline::Timeline;

pub const HEIGHT: f32 = 56.0;
const PLAY_BUTTON: f32 = 38.0;
const VOLUME_WIDTH: f32 = 72.0;
const OUTPUT_WIDTH: f32 = 150.0;
const MENU_WIDTH: f32 = 220.0;
const SYNTH: &str = "Internal synth";

pub fn show(ui: &mut Ui, session: &mut Session, commands: &mut Commands) {
    ui.horizontal_centered(|ui| {
        ui.spacing_mut().item_spacing.x = size::GAP / 2.0;
        commands.icon_button(ui, icons::SKIP_BACK, Command::PreviousTune);
        play_button(ui, session.transport.player.is_playing(), commands);
        commands.icon_button(ui, icons::SKIP_FORWARD, Command::NextTune);
        commands.icon_button(ui, icons::STOP, Command::Stop);
        commands.icon_button(ui, icons::CURSOR_TEXT, Command::PlayFromCursor);
        ui.add_space(2.0 * size::GAP);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let export = icon_button(ui, icons::EXPORT, "Export or Convert");
            Popup::menu(&export).show(|ui| menu_of(ui, Command::ExportBook, commands));
            performance_menu(ui, commands);
            practice_button(ui, session.transport.is_practising(), commands);
            output_menu(ui, session, commands);
            ui.add_space(size::GAP);
            volume(ui, &mut session.settings.sound);
            ui.add_space(2.0 * size::GAP);
            let place = vec2(ui.available_width(), PLAY_BUTTON);
            ui.allocate_ui_with_layout(place, Layout::top_down(Align::Min), |ui| {
                let title = match session.transport.has_strayed() {
                    true => source::printable(&session.transport.timeline().title),
                    false => session.song().title(),
                };
                progress(ui, &title, &mut session.transport)
            });
        });
    });
}

fn play_button(ui: &mut Ui, playing: bool, commands: &mut Commands) {
    let (icon, name) = if playing {
        (icons::PAUSE, "Pause")
    } else {
        (icons::PLAY, "Play")
    };
    let palette = Palette::of(ui);
    let (rect, response) = ui.allocate_exact_size(Vec2::splat(PLAY_BUTTON), Sense::click());
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, name));
    let fill = palette
        .accent
        .lerp_to_gamma(palette.text, if response.hovered() { 0.2 } else { 0.0 });
    let painter = ui.painter();
    painter.circle_filled(rect.center(), PLAY_BUTTON / 2.0, fill);
    if response.has_focus() {
        painter.circle_stroke(
            rect.center(),
            PLAY_BUTTON / 2.0 + 2.0,
            (1.0, palette.accent),
        );
    }
    let font = FontId::proportional(size::ICON + 2.0);
    painter.text(
        rect.center(),
        Align2::CENTER_CENTER,
        icon,
        font,
        palette.on_accent,
    );
    let tip = format!("{name} ({})", Command::PlayPause.shortcut_text(ui.ctx()));
    if response.on_hover_text(tip).clicked() {
        commands.queue.push(Command::PlayPause);
    }
}

fn progress(ui: &mut Ui, title: &str, transport: &mut Transport) {
    let (timeline, quarters) = (transport.timeline(), transport.player.position());
    ui.spacing_mut().interact_size.y = PLAY_BUTTON / 2.0;
    ui.spacing_mut().item_spacing = vec2(size::GAP, 0.0);
    let row = vec2(ui.available_width(), PLAY_BUTTON / 2.0);
    ui.allocate_ui_with_layout(row, Layout::right_to_left(Align::Center), |ui| {
        ui.label(
            RichText::new(position_text(timeline, quarters, transport.player.speed()))
                .font(FontId::monospace(size::SMALL_TEXT + 1.0))
                .weak(),
        );
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
            ui.add(
                Label::new(RichText::new(bidi::visual(title)).font(strong_font(size::TEXT + 1.0)))
                    .truncate(),
            );
        });
    });
    let length = timeline.seconds();
    let share = if length > 0.0 {
        timeline.tempos.seconds_at(quarters) / length
    } else {
        0.0
    };
    if let Some(share) = slim_slider(ui, "Position", share, ui.available_width()) {
        let quarters = timeline.tempos.quarters_at(share * length);
        transport.player.seek(quarters);
    }
}

fn position_text(timeline: &Timeline, quarters: f64, speed: f64) -> String {
    let clock = |seconds: f64| format!("{}:{:02}", seconds as u64 / 60, seconds as u64 % 60);
    let bar = match timeline.bar_at(quarters).map_or(1, |bar| bar.number) {
        0 => "pickup".to_owned(),
        number => format!("bar {number}"),
    };
    let (elapsed, length) = (
        timeline.tempos.seconds_at(quarters) / speed,
        (timeline.seconds() / speed).ceil(),
    );
    format!("{bar} · {} / {}", clock(elapsed), clock(length))
}

fn volume(ui: &mut Ui, sound: &mut Sound) {
    if let Some(volume) = slim_slider(ui, "Volume", sound.volume.into(), VOLUME_WIDTH) {
        sound.volume = volume as f32;
    }
    let icon = if sound.volume > 0.0 {
        icons::SPEAKER_HIGH
    } else {
        icons::SPEAKER_X
    };
    let tip = format!("Volume {:.0}%", sound.volume * 100.0);
    ui.label(RichText::new(icon).size(size::ICON).weak())
        .on_hover_text(tip);
}

fn performance_menu(ui: &mut Ui, commands: &mut Commands) {
    let button = icon_button(ui, icons::SLIDERS_HORIZONTAL, "How It Is Played");
    let stay_open = PopupCloseBehavior::CloseOnClickOutside;
    Popup::menu(&button).close_behavior(stay_open).show(|ui| {
        ui.set_min_width(MENU_WIDTH);
        for switch in [Switch::Ornaments, Switch::Accompaniment, Switch::Swing] {
            menu_item(ui, Command::Toggle(switch), commands);
        }
        ui.separator();
        menu_item(ui, Command::Toggle(Switch::PlayOn), commands);
    });
}

/// A dot on it tells of settings that are in force, also while the bar is hidden.
fn practice_button(ui: &mut Ui, practising: bool, commands: &mut Commands) {
    let button = commands.icon_button(ui, icons::GAUGE, Command::Toggle(Switch::PracticeBar));
    if practising {
        let corner = button.rect.right_top() + vec2(-4.0, 4.0);
        ui.painter()
            .circle_filled(corner, 3.5, Palette::of(ui).roll.playhead);
    }
}

fn output_menu(ui: &mut Ui, session: &mut Session, commands: &mut Commands) {
    let port = session.settings.sound.midi_port.as_deref();
    let button = output_button(ui, port.unwrap_or(SYNTH));
    if button.clicked() {
        session.transport.player.refresh_outputs();
    }
    Popup::menu(&button).show(|ui| {
        let (player, sound) = (&session.transport.player, &mut session.settings.sound);
        ui.set_width(MENU_WIDTH + 2.0 * size::ROW);
        caption(ui, "Play through");
        if choice(ui, SYNTH, "", Some(sound.midi_port.is_none())) {
            sound.midi_port = None;
        }
        let status = player.status();
        let chosen = (sound.midi_port.as_ref()).and_then(|it| best_match(&status.ports, it));
        for port in &status.ports {
            if choice(ui, port, "", Some(chosen == Some(port))) {
                sound.midi_port = Some(port.clone());
            }
        }
        if status.ports.is_empty() {
            let reason = status
                .ports_problem
                .as_deref()
                .unwrap_or("No MIDI port was found.");
            ui.add(Label::new(RichText::new(reason).weak()).wrap());
        }
        if sound.midi_port.is_none() {
            device_choices(ui, &status.devices, &mut sound.audio_device);
            ui.separator();
            caption(ui, "Instruments");
            font_choices(ui, session);
            menu_item(ui, Command::ChooseSoundFont, commands);
        }
    });
}

fn caption(ui: &mut Ui, text: &str) {
    ui.label(RichText::new(text).small().weak());
}

fn device_choices(ui: &mut Ui, devices: &[String], chosen: &mut Option<String>) {
    if devices.is_empty() && chosen.is_none() {
        return;
    }
    ui.separator();
    caption(ui, "Speakers");
    let unplugged = chosen.clone().filter(|it| !devices.contains(it));
    for device in [None]
        .into_iter()
        .chain(devices.iter().chain(&unplugged).map(Some))
    {
        let label = device.map_or("As the system chooses", String::as_str);
        if choice(ui, label, "", Some(device == chosen.as_ref())) {
            *chosen = device.cloned();
        }
    }
}

fn font_choices(ui: &mut Ui, session: &mut Session) {
    let player = &session.transport.player;
    let (current, loaded) = (player.soundfont().clone(), player.status().font);
    let own = matches!(current, SoundFont::File(_)).then(|| current.clone());
    for font in [SoundFont::Builtin, SoundFont::System]
        .into_iter()
        .chain(own)
    {
        let (label, detail) = match &font {
            SoundFont::Builtin => ("Built-in instruments".into(), ""),
            SoundFont::System if font == current => (
                "Standard SoundFont".into(),
                loaded.as_deref().unwrap_or("none"),
            ),
            SoundFont::System => ("Standard SoundFont".into(), ""),
            SoundFont::File(path) => (name_of(path), ""),
        };
        if choice(ui, &label, detail, Some(font == current)) {
            session.choose_font(font);
        }
    }
}

fn output_button(ui: &mut Ui, output: &str) -> Response {
    let (place, layout) = (
        vec2(OUTPUT_WIDTH, size::ICON_BUTTON),
        Layout::right_to_left(Align::Center),
    );
    let button = ui.allocate_ui_with_layout(place, layout, |ui| drop_down(ui, "Output", output));
    button.inner.on_hover_text("Where the sound goes")
}
