//! Small controls that several panes share.

use egui::{
    Align2, Color32, FontId, Response, Role, Sense, StrokeKind, Ui, Vec2, WidgetInfo, vec2,
};

use super::theme::{Palette, size};

/// A flat button that shows only an icon. `name` is its tooltip and its accessible name.
pub fn icon_button(ui: &mut Ui, icon: &str, name: &str) -> Response {
    icon_toggle(ui, icon, name, false)
}

/// An [`icon_button`] that stays lit while `on`.
pub fn icon_toggle(ui: &mut Ui, icon: &str, name: &str, on: bool) -> Response {
    let palette = Palette::of(ui);
    let (rect, response) = ui.allocate_exact_size(Vec2::splat(size::ICON_BUTTON), Sense::click());
    response.widget_info(|| WidgetInfo::labeled(Role::Button, ui.is_enabled(), name));
    let (fill, ink) = match (on, response.hovered()) {
        (true, _) => (palette.selection, palette.accent),
        (false, true) => (palette.hover, palette.text),
        (false, false) => (Color32::TRANSPARENT, palette.text_weak),
    };
    let outline = if response.has_focus() {
        palette.accent
    } else {
        Color32::TRANSPARENT
    };
    let painter = ui.painter();
    painter.rect(rect, size::RADIUS, fill, (1.0, outline), StrokeKind::Inside);
    painter.text(
        rect.center(),
        Align2::CENTER_CENTER,
        icon,
        FontId::proportional(size::ICON),
        ink,
    );
    response.on_hover_text(name)
}

/// A word on a tinted pill, such as a song's notation.
pub fn badge(ui: &mut Ui, text: &str, color: Color32) -> Response {
    let font = FontId::proportional(size::SMALL_TEXT);
    let galley = ui.painter().layout_no_wrap(text.to_owned(), font, color);
    let padding = vec2(5.0, 1.5);
    let (rect, response) = ui.allocate_exact_size(galley.size() + 2.0 * padding, Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(Role::Label, true, text));
    ui.painter()
        .rect_filled(rect, size::RADIUS, color.gamma_multiply(0.14));
    ui.painter().galley(rect.min + padding, galley, color);
    response
}
