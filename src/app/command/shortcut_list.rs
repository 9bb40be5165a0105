//! Every shortcut at a glance.

use egui::{Align, FontId, Layout, RichText, Ui};

use super::table::{MENUS, Menu};
use crate::app::kit::theme::{Palette, size, strong_font};

const COLUMNS: usize = 3;

pub fn shortcut_list(ui: &mut Ui) {
    ui.spacing_mut().item_spacing = egui::vec2(3.0 * size::GAP, 0.0);
    ui.spacing_mut().interact_size.y = size::ROW - 4.0;
    ui.columns(COLUMNS, |columns| {
        for menu in MENUS {
            let height = |ui: &&mut Ui| ui.min_rect().height() as u32;
            if let Some(shortest) = columns.iter_mut().min_by_key(height) {
                section(shortest, menu);
            }
        }
    });
}

fn section(ui: &mut Ui, menu: &Menu) {
    ui.add_space(size::GAP);
    let accent = Palette::of(ui).accent;
    ui.label(
        RichText::new(menu.title)
            .font(strong_font(size::TEXT))
            .color(accent),
    );
    for entry in menu.entries().filter(|entry| !entry.keys.is_empty()) {
        let keys = entry.keys.iter().map(|keys| keys.text(ui.ctx()));
        let keys = keys.collect::<Vec<_>>().join(" or ");
        let label = entry.label.trim_end_matches('…');
        let width = |text: &str| {
            let font = FontId::proportional(size::TEXT);
            let galley = ui.painter().layout_no_wrap(text.into(), font, accent);
            galley.size().x
        };
        if width(label) + size::GAP + width(&keys) <= ui.available_width() {
            row(ui, label, &keys);
        } else {
            row(ui, label, "");
            row(ui, "", &keys);
        }
    }
}

fn row(ui: &mut Ui, label: &str, keys: &str) {
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 0.0;
        ui.label(label);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| ui.weak(keys));
    });
}
