//! The kinds of row that the options are made of. Each has a name on the left and its control on the right.

use egui::{Align, Button, Layout, Popup, Role, ScrollArea, Ui, WidgetInfo, vec2};

use crate::app::command::choice;
use crate::app::kit::icons;
use crate::app::kit::theme::size;
use crate::app::kit::widgets::{drop_down, icon_button};

const NAME_WIDTH: f32 = 76.0;

pub fn row<R>(ui: &mut Ui, name: &str, control: impl FnOnce(&mut Ui) -> R) -> R {
    let line = Layout::left_to_right(Align::Center);
    let whole = vec2(ui.available_width(), size::ICON_BUTTON + size::GAP / 2.0);
    let row = ui.allocate_ui_with_layout(whole, line, |ui| {
        ui.allocate_ui_with_layout(vec2(NAME_WIDTH, whole.y), line, |ui| {
            ui.set_min_width(NAME_WIDTH);
            ui.weak(name);
        });
        ui.spacing_mut().item_spacing.x = 2.0;
        control(ui)
    });
    row.inner
}

/// Two or three short choices, side by side.
pub fn buttons<'a, T: PartialEq>(
    ui: &mut Ui,
    name: &str,
    value: &mut T,
    choices: impl IntoIterator<Item = (T, &'a str)>,
) {
    row(ui, name, |ui| {
        for (option, label) in choices {
            let is_on = *value == option;
            let button = ui.add(Button::new(label).selected(is_on));
            button.widget_info(|| WidgetInfo::selected(Role::RadioButton, true, is_on, label));
            if button.clicked() {
                *value = option;
            }
        }
    });
}

/// More or longer choices, in a menu.
pub fn menu<'a, T: PartialEq>(
    ui: &mut Ui,
    name: &str,
    value: &mut T,
    choices: impl IntoIterator<Item = (T, &'a str)>,
) {
    let choices: Vec<_> = choices.into_iter().collect();
    let chosen = choices.iter().find(|(option, _)| option == value);
    let button = row(ui, name, |ui| {
        drop_down(ui, name, chosen.map_or("", |it| it.1))
    });
    Popup::menu(&button).show(|ui| {
        for (option, label) in choices {
            if choice(ui, label, "", Some(*value == option)) {
                *value = option;
            }
        }
    });
}

/// Any of `names`, by their indexes in rising order. With none chosen, all are meant.
pub fn several(ui: &mut Ui, name: &str, chosen: &mut Vec<usize>, names: &[String]) {
    const ALL: &str = "All";
    let shown: Vec<_> = chosen.iter().map(|&index| names[index].as_str()).collect();
    let shown = if shown.is_empty() {
        ALL.into()
    } else {
        shown.join(", ")
    };
    let button = row(ui, name, |ui| drop_down(ui, name, &shown));
    Popup::menu(&button).show(|ui| {
        ScrollArea::vertical().show(ui, |ui| {
            if choice(ui, ALL, "", Some(chosen.is_empty())) {
                chosen.clear();
            }
            for (index, name) in names.iter().enumerate() {
                let place = chosen.binary_search(&index);
                match (choice(ui, name, "", Some(place.is_ok())), place) {
                    (true, Ok(place)) => _ = chosen.remove(place),
                    (true, Err(place)) => chosen.insert(place, index),
                    (false, _) => {}
                }
            }
        });
    });
}

/// A factor, shown in percent, that steps through `stops`.
pub fn percent(ui: &mut Ui, name: &str, value: &mut f32, stops: &[f32]) {
    let smaller = stops.iter().rfind(|&stop| stop < value);
    let larger = stops.iter().find(|&stop| stop > value);
    row(ui, name, |ui| {
        let step = |ui: &mut Ui, icon, name, stop: Option<&f32>| {
            let button = ui.add_enabled_ui(stop.is_some(), |ui| icon_button(ui, icon, name));
            stop.copied().filter(|_| button.inner.clicked())
        };
        let down = step(ui, icons::MINUS, "Smaller", smaller);
        ui.add_sized(
            vec2(44.0, size::ROW),
            egui::Label::new(format!("{:.0}%", *value * 100.0)),
        );
        *value = step(ui, icons::PLUS, "Larger", larger)
            .or(down)
            .unwrap_or(*value);
    });
}
