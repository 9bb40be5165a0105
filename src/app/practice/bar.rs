//! The row of practice controls under the transport.

use std::ops::{Range, RangeInclusive};

use egui::{Align, DragValue, Layout, Popup, PopupCloseBehavior, RichText, Ui, vec2};

use crate::app::command::{Command, Commands, choice, menu_item};
use crate::app::kit::icons;
use crate::app::kit::theme::{Palette, size};
use crate::app::kit::widgets::{drop_down, icon_toggle, named};
use crate::playback::{Practice, SPEEDS};
use crate::score::Style;
use crate::session::{FARTHEST_TRANSPOSITION, PracticeAction, Switch, Transport, set_speed};
use crate::timeline::Timeline;

pub const HEIGHT: f32 = 40.0;
/// From this width on, the buttons at the right have room for their names too.
const WIDE: f32 = 1100.0;
const NUMBER_WIDTH: f32 = 52.0;
const MENU_WIDTH: f32 = 220.0;
const OWN_STYLE: &str = "The song’s own";

pub fn show(ui: &mut Ui, transport: &mut Transport, commands: &mut Commands) {
    let mut practice = transport.player.practice().clone();
    ui.horizontal_centered(|ui| {
        ui.spacing_mut().item_spacing.x = size::GAP / 4.0;
        ui.spacing_mut().interact_size.x = NUMBER_WIDTH;
        let is_wide = ui.available_width() >= WIDE;
        for (icon, action) in [
            (icons::REPEAT, PracticeAction::Loop),
            (icons::METRONOME, PracticeAction::Metronome),
            (icons::TIMER, PracticeAction::CountIn),
        ] {
            commands.button(ui, icon, Command::Practice(action), true);
        }
        caption(ui, "Speed");
        stepper(
            ui,
            commands,
            [PracticeAction::Slower, PracticeAction::Faster],
            |ui| {
                let mut speed = practice.speed;
                percent(ui, "Speed", &mut speed, SPEEDS);
                set_speed(&mut practice, speed);
            },
        );
        trainer_menu(ui, &mut practice, commands);
        caption(ui, "Pitch");
        stepper(
            ui,
            commands,
            [PracticeAction::Lower, PracticeAction::Higher],
            |ui| {
                semitones(ui, &mut practice.transpose);
            },
        );
        ui.add_space(size::GAP);
        style_menu(ui, &mut transport.style, commands);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let reset = Command::Practice(PracticeAction::Reset);
            commands.icon_button(ui, icons::ARROW_COUNTER_CLOCKWISE, reset);
            commands.button(ui, icons::MICROPHONE_STAGE, Command::SingAlong, is_wide);
            commands.button(ui, icons::FADERS, Command::Toggle(Switch::Mixer), is_wide);
            ui.add_space(size::GAP);
            let text = RichText::new(loop_text(transport)).color(Palette::of(ui).accent);
            ui.add(egui::Label::new(text).truncate());
        });
    });
    transport.player.set_practice(practice);
}

fn caption(ui: &mut Ui, text: &str) {
    ui.add_space(2.0 * size::GAP);
    ui.weak(text);
}

fn stepper(
    ui: &mut Ui,
    commands: &mut Commands,
    [down, up]: [PracticeAction; 2],
    value: impl FnOnce(&mut Ui),
) {
    commands.icon_button(ui, icons::MINUS, Command::Practice(down));
    value(ui);
    commands.icon_button(ui, icons::PLUS, Command::Practice(up));
}

fn percent(ui: &mut Ui, name: &str, share: &mut f64, range: RangeInclusive<f64>) {
    let whole = |share: f64| (share * 100.0).round() as i32;
    let mut number = whole(*share);
    let field = DragValue::new(&mut number).range(whole(*range.start())..=whole(*range.end()));
    if named(ui.add(field.suffix("%").update_while_editing(false)), name).changed() {
        *share = f64::from(number) / 100.0;
    }
}

fn semitones(ui: &mut Ui, transpose: &mut i32) {
    let signed = |number: f64, _| match number as i32 {
        0 => "0".to_owned(),
        number => format!("{number:+}"),
    };
    let field = DragValue::new(transpose)
        .range(-FARTHEST_TRANSPOSITION..=FARTHEST_TRANSPOSITION)
        .speed(0.1)
        .clamp_existing_to_range(false)
        .update_while_editing(false)
        .custom_formatter(signed);
    named(ui.add(field), "Pitch in semitones").on_hover_text("Semitones. The text stays as it is");
}

fn trainer_menu(ui: &mut Ui, practice: &mut Practice, commands: &mut Commands) {
    let button = icon_toggle(
        ui,
        icons::TREND_UP,
        "Speed Up on Each Pass",
        practice.trainer.is_some(),
    );
    let toggle = Command::Practice(PracticeAction::Trainer);
    if button.clicked() && practice.trainer.is_none() {
        commands.queue.push(toggle);
    }
    let menu = Popup::menu(&button).close_behavior(PopupCloseBehavior::CloseOnClickOutside);
    menu.show(|ui| {
        ui.set_min_width(MENU_WIDTH);
        menu_item(ui, toggle, commands);
        let Some(trainer) = &mut practice.trainer else {
            return;
        };
        ui.separator();
        for (name, share, range) in [
            ("Faster on each pass by", &mut trainer.step, 0.01..=0.25),
            ("Up to", &mut trainer.target, SPEEDS),
        ] {
            let row = vec2(MENU_WIDTH, size::ROW);
            ui.allocate_ui_with_layout(row, Layout::right_to_left(Align::Center), |ui| {
                ui.visuals_mut().widgets.inactive.weak_bg_fill = Palette::of(ui).control;
                percent(ui, name, share, range);
                ui.label(name);
            });
        }
    });
}

fn style_menu(ui: &mut Ui, style: &mut Option<Style>, commands: &mut Commands) {
    let label = |style: Style| style.name()[..1].to_uppercase() + &style.name()[1..];
    let button = drop_down(ui, "Accompaniment", &style.map_or("Style".into(), label));
    Popup::menu(&button.on_hover_text("How the chords are accompanied")).show(|ui| {
        for option in [None].into_iter().chain(Style::ALL.map(Some)) {
            if choice(
                ui,
                &option.map_or(OWN_STYLE.into(), label),
                "",
                Some(*style == option),
            ) {
                *style = option;
                commands.switch_on(Switch::Accompaniment);
            }
        }
    });
}

fn loop_text(transport: &Transport) -> String {
    let (player, timeline) = (&transport.player, transport.timeline());
    let Some(time) = &player.practice().loop_range else {
        return String::new();
    };
    let bars = bars_of(timeline, time);
    match player.practice().trainer {
        Some(_) => format!("Looping {bars} at {:.0}%", player.speed() * 100.0),
        None => format!("Looping {bars}"),
    }
}

fn bars_of(timeline: &Timeline, time: &Range<f64>) -> String {
    if time.start <= 0.0 && time.end >= timeline.end.to_f64() {
        return "the tune".into();
    }
    let number = |quarters| timeline.bar_at(quarters).map_or(1, |bar| bar.number);
    match (number(time.start), number(time.end.next_down())) {
        (first, last) if first == last => format!("bar {first}"),
        (first, last) => format!("bars {first}–{last}"),
    }
}
