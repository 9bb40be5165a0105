//! Draws a notice: for a moment in the status bar, or above the text until it is dismissed.

use std::time::Duration;

use egui::{Align, Color32, Label, Layout, RichText, ScrollArea, Ui, vec2};

use crate::app::command::{Command, Commands};
use crate::app::kit::icons;
use crate::app::kit::theme::{Palette, size};
use crate::app::kit::widgets::icon_button;
use crate::session::{Notice, Remedy, Tone};

const MOMENT_SECONDS: f64 = 4.0;
const TALLEST_DETAILS: f32 = 96.0;

pub fn color(ui: &Ui, notice: &Notice) -> Color32 {
    let palette = Palette::of(ui);
    match notice.tone {
        Tone::Done => palette.accent,
        Tone::Warning => palette.warning,
        Tone::Failure => palette.error,
    }
}

fn icon(ui: &mut Ui, notice: &Notice) {
    let icon = match notice.tone {
        Tone::Done => icons::CHECK,
        Tone::Warning => icons::WARNING,
        Tone::Failure => icons::X_CIRCLE,
    };
    ui.label(RichText::new(icon).color(color(ui, notice)));
}

fn command_for(remedy: Remedy) -> Command {
    match remedy {
        Remedy::SaveAs => Command::SaveAs,
        Remedy::SavePages => Command::ExportPages,
        Remedy::CrashReport => Command::OpenCrashReport,
        Remedy::Stop => Command::Stop,
        Remedy::Reload => Command::Reload,
        Remedy::Recover => Command::Recover,
        Remedy::ChooseKeyboard => Command::ChooseKeyboard,
    }
}

/// Returns whether to go on showing it.
pub fn until_dismissed(ui: &mut Ui, notice: &Notice, commands: &mut Commands) -> bool {
    let row = vec2(ui.available_width(), size::ICON_BUTTON);
    let row = ui.allocate_ui_with_layout(row, Layout::right_to_left(Align::Center), |ui| {
        let dismissed = icon_button(ui, icons::X, "Dismiss").clicked();
        let offer = notice.remedy.map(command_for);
        commands
            .queue
            .extend(offer.filter(|offer| ui.button(offer.label()).clicked()));
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
            icon(ui, notice);
            ui.add(Label::new(&notice.text).wrap())
        });
        !dismissed
    });
    if !notice.details.is_empty() {
        let list = ScrollArea::vertical().auto_shrink([false, true]);
        list.max_height(TALLEST_DETAILS)
            .min_scrolled_height(TALLEST_DETAILS)
            .show(ui, |ui| {
                ui.visuals_mut().indent_has_left_vline = false;
                ui.spacing_mut().indent = size::TEXT + size::GAP;
                ui.indent("details", |ui| {
                    for detail in &notice.details {
                        ui.add(Label::new(detail).wrap());
                    }
                });
            });
    }
    row.inner
}

/// Returns whether to go on showing it.
pub fn for_a_moment(ui: &mut Ui, notice: &mut Notice) -> bool {
    icon(ui, notice);
    ui.add(Label::new(&notice.text).truncate());
    let now = ui.input(|input| input.time);
    let left = *notice.first_shown.get_or_insert(now) + MOMENT_SECONDS - now;
    ui.ctx()
        .request_repaint_after(Duration::from_secs_f64(left.max(0.0)));
    left > 0.0
}
