//! Small controls that several panes share.

use egui::accesskit::Action;
use egui::{
    Align, Align2, Button, Color32, EventFilter, FontId, Key, Layout, Rect, Response, RichText,
    Role, Sense, StrokeKind, Ui, Vec2, WidgetInfo, vec2,
};

use super::icons;
use super::theme::{Palette, size, strong_font};
use crate::session::Waker;

/// Lets another thread ask for a frame.
pub fn waker(ctx: &egui::Context) -> Waker {
    let ctx = ctx.clone();
    Waker::new(move || ctx.request_repaint())
}

/// A flat button that shows only an icon. `name` is its tooltip and its accessible name.
pub fn icon_button(ui: &mut Ui, icon: &str, name: &str) -> Response {
    lit_icon(ui, icon, name, None)
}

/// An [`icon_button`] that stays lit while `on`.
pub fn icon_toggle(ui: &mut Ui, icon: &str, name: &str, on: bool) -> Response {
    lit_icon(ui, icon, name, Some(on))
}

/// `on` is `None` for a button that is no switch.
pub fn lit_icon(ui: &mut Ui, icon: &str, name: &str, on: Option<bool>) -> Response {
    captioned_icon(ui, icon, "", name, on).on_hover_text(name)
}

/// A [`lit_icon`] with a word beside it.
pub fn captioned_icon(
    ui: &mut Ui,
    icon: &str,
    caption: &str,
    name: &str,
    on: Option<bool>,
) -> Response {
    let (palette, font) = (Palette::of(ui), FontId::proportional(size::TEXT));
    let words = (ui.painter()).layout_no_wrap(caption.into(), font, Color32::PLACEHOLDER);
    let square = Vec2::splat(size::ICON_BUTTON);
    let beside = match caption {
        "" => 0.0,
        _ => words.size().x + size::GAP,
    };
    let (rect, response) = ui.allocate_exact_size(square + vec2(beside, 0.0), Sense::click());
    response.widget_info(|| match on {
        Some(on) => WidgetInfo::selected(Role::Button, ui.is_enabled(), on, name),
        None => WidgetInfo::labeled(Role::Button, ui.is_enabled(), name),
    });
    let (fill, ink) = match (on == Some(true), response.hovered()) {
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
        rect.min + square / 2.0,
        Align2::CENTER_CENTER,
        icon,
        FontId::proportional(size::ICON),
        ink,
    );
    let start = rect.left_center() + vec2(square.x, -words.size().y / 2.0);
    painter.galley(start, words, ink);
    response
}

/// A flat button that shows the chosen `value` and opens a menu.
pub fn drop_down(ui: &mut Ui, name: &str, value: &str) -> Response {
    let button = Button::new(value).right_text(icons::CARET_DOWN);
    let response = ui.add(button.truncate().frame_when_inactive(false));
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, format!("{name}: {value}")));
    response
}

/// Gives an accessible name to a control that shows only its value.
pub fn named(response: Response, name: &str) -> Response {
    response
        .ctx
        .accesskit_node_builder(response.id, |node| node.set_label(name));
    response
}

/// A title with a button that closes its pane. Returns whether that was clicked.
pub fn pane_heading(ui: &mut Ui, title: &str) -> bool {
    let row = vec2(ui.available_width(), size::ICON_BUTTON);
    let heading = ui.allocate_ui_with_layout(row, Layout::right_to_left(Align::Center), |ui| {
        let close = icon_button(ui, icons::X, &format!("Close {title}"));
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
            ui.add_space(size::GAP / 2.0);
            ui.label(RichText::new(title).font(strong_font(size::TEXT)).weak());
        });
        close.clicked()
    });
    heading.inner
}

/// A thin slider for a share from 0 to 1. Returns the share that the user moved it to.
pub fn slim_slider(ui: &mut Ui, name: &str, share: f64, width: f32) -> Option<f64> {
    const KNOB: f32 = 5.0;
    let palette = Palette::of(ui);
    let (rect, response) = ui.allocate_exact_size(vec2(width, 3.6 * KNOB), Sense::click_and_drag());
    response.widget_info(|| WidgetInfo::slider(ui.is_enabled(), share, name));
    let rail = Rect::from_center_size(rect.center(), vec2(width - 2.0 * KNOB, 4.0));
    // A pointer that is held still asks for nothing, or it would pin the playhead.
    let moving =
        ui.input(|input| input.pointer.primary_pressed() || input.pointer.delta() != Vec2::ZERO);
    let pointed = response.interact_pointer_pos().filter(|_| moving);
    let pointed = pointed.map(|at| f64::from((at.x - rail.left()) / rail.width()));
    let stepped = Some(slider_steps(ui, &response)).filter(|&steps| steps != 0.0);
    let moved = pointed
        .or(stepped.map(|steps| share + steps * 0.05))
        .map(|share| share.clamp(0.0, 1.0));

    let knob = rail.left_center()
        + vec2(
            rail.width() * moved.unwrap_or(share).clamp(0.0, 1.0) as f32,
            0.0,
        );
    let painter = ui.painter();
    painter.rect_filled(rail, size::RADIUS, palette.hover);
    painter.rect_filled(rail.with_max_x(knob.x), size::RADIUS, palette.accent);
    let engaged = response.hovered() || response.dragged() || response.has_focus();
    painter.circle_filled(
        knob,
        if engaged { KNOB + 1.5 } else { KNOB },
        palette.accent,
    );
    moved
}

/// How many steps up the arrow keys or a screen reader ask for.
fn slider_steps(ui: &Ui, slider: &Response) -> f64 {
    let focused = slider.has_focus();
    let filter = EventFilter {
        horizontal_arrows: true,
        ..EventFilter::default()
    };
    ui.memory_mut(|memory| memory.set_focus_lock_filter(slider.id, filter));
    ui.ctx().accesskit_node_builder(slider.id, |node| {
        node.add_action(Action::Increment);
        node.add_action(Action::Decrement);
    });
    ui.input(|input| {
        let count = |key, action| {
            usize::from(focused) * input.num_presses(key)
                + input.num_accesskit_action_requests(slider.id, action)
        };
        count(Key::ArrowRight, Action::Increment) as f64
            - count(Key::ArrowLeft, Action::Decrement) as f64
    })
}
