//! Mute, solo, volume and instrument for each voice.

use egui::{Align, Label, Layout, Popup, RichText, ScrollArea, Sense, Ui, Vec2};

use crate::app::command::{Command, Commands, choice};
use crate::app::kit::icons;
use crate::app::kit::theme::{Palette, size, strong_font};
use crate::app::kit::widgets::{drop_down, icon_toggle, pane_heading, slim_slider};
use crate::playback::VoiceMix;
use crate::score::Instrument;
use crate::session::{Switch, Transport};
use crate::source;
use crate::timeline::{Timeline, Track};

pub const WIDTH: f32 = 216.0;
const MENU: Vec2 = Vec2::new(230.0, 340.0);
const DOT: f32 = 10.0;
const MOST_NOTES_FOR_RANGE: usize = 2000;

pub fn show(ui: &mut Ui, transport: &mut Transport, commands: &mut Commands) {
    if pane_heading(ui, "Mixer") {
        commands.queue.push(Command::Toggle(Switch::Mixer));
    }
    let tracks = &transport.timeline().tracks;
    let mut voices = transport.player.practice().voices.clone();
    voices.resize(tracks.len(), VoiceMix::default());
    let muted = transport.muted();
    if tracks.is_empty() {
        ui.weak("This tune has no voices yet.");
    }
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        for (index, (track, mix)) in tracks.iter().zip(&mut voices).enumerate() {
            ui.separator();
            strip(ui, index, track, mix, muted[index]);
            ui.label(
                RichText::new(range_of(transport.timeline(), index))
                    .small()
                    .weak(),
            );
        }
    });
    if voices.iter().all(|mix| *mix == VoiceMix::default()) {
        voices.clear();
    }
    transport.adjust(|practice| practice.voices = voices);
}

/// Names such as "S1V2" do not say which part is the alto.
fn range_of(timeline: &Timeline, voice: usize) -> String {
    let notes = timeline
        .notes
        .iter()
        .filter(|it| usize::from(it.voice) == voice && it.instrument != Instrument::Drums);
    let pitches = notes
        .take(MOST_NOTES_FOR_RANGE)
        .map(|note| i32::from(note.pitch));
    let key = timeline.bars.first().map(|bar| bar.key).unwrap_or_default();
    let ends = pitches.clone().min().zip(pitches.max());
    ends.map(|(low, high)| format!("{} to {}", key.spell(low), key.spell(high)))
        .unwrap_or_default()
}

fn strip(ui: &mut Ui, index: usize, track: &Track, mix: &mut VoiceMix, silent: bool) {
    let name = match track.name.trim() {
        "" => format!("Voice {}", index + 1),
        number if number.parse::<u32>().is_ok() => format!("Voice {number}"),
        name => source::printable(name),
    };
    let palette = Palette::of(ui);
    ui.spacing_mut().item_spacing.y = 2.0;
    let row = Vec2::new(ui.available_width(), size::ICON_BUTTON);
    ui.allocate_ui_with_layout(row, Layout::right_to_left(Align::Center), |ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        mix.solo ^= icon_toggle(ui, icons::HEADPHONES, &format!("Solo {name}"), mix.solo).clicked();
        mix.mute ^= icon_toggle(ui, icons::SPEAKER_X, &format!("Mute {name}"), mix.mute).clicked();
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
            ui.multiply_opacity(if silent { 0.45 } else { 1.0 });
            let (dot, _) = ui.allocate_exact_size(Vec2::splat(DOT + size::GAP), Sense::hover());
            ui.painter()
                .circle_filled(dot.center(), DOT / 2.0, palette.voice(index));
            ui.add(Label::new(RichText::new(&name).font(strong_font(size::TEXT))).truncate());
        });
    });
    instrument_menu(ui, &name, track.instrument, &mut mix.instrument);
    let label = format!("Volume of {name}");
    if let Some(volume) = slim_slider(ui, &label, mix.volume.into(), ui.available_width()) {
        mix.volume = volume as f32;
    }
}

fn instrument_menu(ui: &mut Ui, voice: &str, own: Instrument, chosen: &mut Option<Instrument>) {
    let current = chosen.unwrap_or(own);
    let button = drop_down(ui, &format!("Instrument of {voice}"), current.name());
    Popup::menu(&button).show(|ui| {
        ui.set_width(MENU.x);
        if choice(ui, "As written", "", Some(chosen.is_none())) {
            *chosen = None;
        }
        ui.separator();
        ScrollArea::vertical().max_height(MENU.y).show(ui, |ui| {
            for instrument in Instrument::all() {
                if choice(ui, instrument.name(), "", Some(*chosen == Some(instrument))) {
                    *chosen = Some(instrument);
                }
            }
        });
    });
}
