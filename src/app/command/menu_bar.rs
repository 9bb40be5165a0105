//! The menus.

use egui::{Button, Color32, MenuBar, RichText, Ui};

use super::{Command, Commands, MENUS, Menu};
use crate::app::{icons, theme::Palette};

const MENU_WIDTH: f32 = 250.0;

pub fn menu_bar(ui: &mut Ui, commands: &mut Commands) {
    MenuBar::new().ui(ui, |ui| {
        ui.spacing_mut().button_padding.x = 8.0;
        ui.spacing_mut().item_spacing.x = 0.0;
        for menu in MENUS {
            ui.menu_button(menu.title, |ui| items(ui, menu, commands));
        }
    });
}

/// The items of the menu that holds `command`.
pub fn menu_of(ui: &mut Ui, command: Command, commands: &mut Commands) {
    let holds_it = |menu: &&Menu| menu.entries().any(|entry| entry.command == command);
    if let Some(menu) = MENUS.iter().find(holds_it) {
        items(ui, menu, commands);
    }
}

fn items(ui: &mut Ui, menu: &Menu, commands: &mut Commands) {
    ui.set_min_width(MENU_WIDTH);
    for (index, group) in menu.groups.iter().enumerate() {
        if index > 0 {
            ui.separator();
        }
        for entry in *group {
            menu_item(ui, entry.command, commands);
        }
    }
}

pub fn menu_item(ui: &mut Ui, command: Command, commands: &mut Commands) {
    let availability = commands.availability(command);
    let shortcut = command.shortcut_text(ui.ctx());
    let label = command.label();
    if ui
        .add_enabled_ui(availability.enabled, |ui| {
            choice(ui, label, &shortcut, availability.checked)
        })
        .inner
    {
        commands.queue.push(command);
    }
}

/// A row of a menu, with room for a tick. Returns whether it was clicked.
pub fn choice(ui: &mut Ui, label: &str, shortcut: &str, checked: Option<bool>) -> bool {
    let tick = match checked {
        Some(true) => Palette::of(ui).accent,
        _ => Color32::TRANSPARENT,
    };
    let tick = RichText::new(icons::CHECK).color(tick);
    let response = ui.add(Button::new((tick, label)).shortcut_text(shortcut));
    response.widget_info(|| match checked {
        Some(on) => egui::WidgetInfo::selected(egui::Role::CheckBox, ui.is_enabled(), on, label),
        None => egui::WidgetInfo::labeled(egui::Role::Button, ui.is_enabled(), label),
    });
    response.clicked()
}
