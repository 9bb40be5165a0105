//! What the bars above the text have in common.

use egui::text::{CCursor, CCursorRange};
use egui::{Align, Frame, Key, Layout, Popup, Response, TextEdit, Ui, vec2};

use crate::app::editor::identity::editor_id;
use crate::app::kit::theme::{Palette, size};
use crate::app::kit::{icons, widgets};

/// What came of showing a bar.
#[derive(Clone, Copy, Default)]
pub struct Outcome {
    /// The selection has moved.
    pub moved: bool,
    pub closed: bool,
}

/// Says whether Escape was pressed anywhere in the bar.
pub fn frame(ui: &mut Ui, name: &str, contents: impl FnOnce(&mut Ui)) -> bool {
    let palette = Palette::of(ui);
    let frame = Frame::new()
        .fill(palette.panel)
        .inner_margin(vec2(size::GAP, size::GAP / 2.0));
    let rect = frame.show(ui, contents).response.rect;
    ui.painter()
        .hline(rect.x_range(), rect.bottom() - 0.5, (1.0, palette.border));
    ui.add_space(-ui.spacing().item_spacing.y);

    // Escape has already taken the focus away, so the frame before says whom it was for.
    let (ctx, id) = (ui.ctx(), editor_id().with(("bar", name)));
    let listened = ctx.data(|data| data.get_temp(id)) == Some(true);
    let (focused, modal) = ctx.memory(|memory| (memory.focused(), memory.top_modal_layer()));
    // A click on a button leaves nothing focused.
    let inside = focused.is_none_or(|focused| {
        (ctx.read_response(focused)).is_some_and(|control| rect.contains_rect(control.rect))
    });
    let listens = inside && modal.is_none() && !Popup::is_any_open(ctx);
    ctx.data_mut(|data| data.insert_temp(id, listens));
    listened && ctx.input(|input| input.key_pressed(Key::Escape))
}

/// One row of controls, as wide as the pane.
pub fn row(ui: &mut Ui, contents: impl FnOnce(&mut Ui)) {
    let size = vec2(ui.available_width(), size::ICON_BUTTON);
    ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), |ui| {
        ui.set_min_size(size);
        ui.spacing_mut().item_spacing.x = size::GAP / 2.0;
        contents(ui);
    });
}

/// How wide a [`field`] is in a bar as wide as `ui`.
pub fn field_width(ui: &Ui) -> f32 {
    (ui.available_width() * 0.4).min(240.0)
}

/// A text field called `name`. Asked to take the focus, it also selects its text, to be typed over.
pub fn field(ui: &mut Ui, text: &mut String, name: &str, width: f32, take_focus: bool) -> Response {
    let id = editor_id().with(name);
    if take_focus {
        let mut state = TextEdit::load_state(ui.ctx(), id).unwrap_or_default();
        let all = CCursorRange::two(CCursor::new(0), CCursor::new(text.chars().count()));
        state.cursor.set_char_range(Some(all));
        state.store(ui.ctx(), id);
        ui.memory_mut(|memory| memory.request_focus(id));
    }
    let field = TextEdit::singleline(text)
        .id(id)
        .hint_text(name)
        .return_key(None);
    let response = ui.add(field.desired_width(width).margin(vec2(6.0, 4.0)));
    ui.ctx()
        .accesskit_node_builder(id, |node| node.set_label(name));
    response
}

pub fn entered(field: &Response) -> bool {
    field.has_focus() && field.ctx.input(|input| input.key_pressed(Key::Enter))
}

/// Ends a row with a note and, at the far right, a close button. Says whether that was clicked.
pub fn note_and_close(ui: &mut Ui, note: &str) -> bool {
    let rest = ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        let clicked = widgets::icon_button(ui, icons::X, "Close").clicked();
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
            ui.add(egui::Label::new(egui::RichText::new(note).weak()).truncate());
        });
        clicked
    });
    rest.inner
}
