//! The frame and buttons of a dialog that covers the window.

use egui::{
    Align, Align2, Button, Context, Frame, Id, Layout, Modal, ModalResponse, Response, RichText,
    Role, ScrollArea, Ui, WidgetInfo, vec2,
};

use super::theme::{Palette, size};

pub fn show<R>(
    ctx: &Context,
    name: &str,
    width: f32,
    content: impl FnOnce(&mut Ui) -> R,
) -> ModalResponse<R> {
    let id = Id::unique(("prompt", name));
    let frame = Frame::popup(&ctx.global_style()).inner_margin(2.0 * size::GAP);
    let area = Modal::default_area(id).anchor(Align2::CENTER_CENTER, vec2(0.0, -20.0));
    Modal::new(id).area(area).frame(frame).show(ctx, |ui| {
        ui.set_width(width);
        content(ui)
    })
}

/// A list to pick from, each row with a name and a quiet detail. It scrolls if it is long.
pub fn rows<T>(
    ui: &mut Ui,
    icon: &str,
    rows: impl Iterator<Item = (String, String, T)>,
) -> Option<T> {
    let tallest = ui.ctx().content_rect().height() * 0.6;
    let mut chosen = None;
    ScrollArea::vertical()
        .max_height(tallest)
        .min_scrolled_height(tallest)
        .show(ui, |ui| {
            for (name, detail, value) in rows {
                let icon = RichText::new(icon).color(Palette::of(ui).accent);
                let row = Button::new((icon, name.as_str()))
                    .shortcut_text(detail)
                    .truncate()
                    .min_size(vec2(ui.available_width(), size::ROW + size::GAP));
                let row = ui.add(row);
                row.widget_info(|| WidgetInfo::labeled(Role::Button, true, &name));
                focus_unless_another_is(&row);
                if row.gained_focus() {
                    row.scroll_to_me(None);
                }
                if row.clicked() {
                    chosen = Some(value);
                }
            }
        });
    chosen
}

/// Lays buttons out from the right.
pub fn button_row<R>(ui: &mut Ui, buttons: impl FnOnce(&mut Ui) -> R) -> R {
    ui.add_space(1.5 * size::GAP);
    ui.spacing_mut().button_padding = vec2(14.0, 6.0);
    let row = vec2(ui.available_width(), size::ICON_BUTTON);
    ui.allocate_ui_with_layout(row, Layout::right_to_left(Align::Center), buttons)
        .inner
}

/// The button that Enter presses.
pub fn default_button(ui: &mut Ui, label: &str) -> Response {
    let palette = Palette::of(ui);
    let button =
        ui.add(Button::new(RichText::new(label).color(palette.on_accent)).fill(palette.accent));
    focus_unless_another_is(&button);
    button
}

pub fn focus_unless_another_is(button: &Response) {
    if button.ctx.memory(|memory| memory.focused().is_none()) {
        button.request_focus();
    }
}
