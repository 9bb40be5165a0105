//! Sees every keystroke before the window does, so that none is typed where it was not meant.

use std::collections::VecDeque;

use egui::{Context, Event, Key, Modifiers, Plugin, Popup, RawInput};

use super::keys::{as_press, is_stroke};
use super::list::Command;
use super::menu_bar::menu_opened_by;

/// Drops the letter that a system reports with a chord, and gives a key that moves the keyboard,
/// such as Ctrl+F, frames of its own, so that what is typed before and after it goes where it should.
#[derive(Default)]
pub struct Strokes {
    modifiers: Modifiers,
    /// egui's modifiers leave this key out, except on a Mac.
    super_down: bool,
    waiting: VecDeque<Event>,
    /// Whether a key of the last frame may have sent the keyboard elsewhere.
    handed_over: bool,
    held: Option<Key>,
}

impl Plugin for Strokes {
    fn debug_name(&self) -> &'static str {
        "strokes"
    }

    fn input_hook(&mut self, ctx: &Context, input: &mut RawInput) {
        let option_types = ctx.os().is_mac();
        for event in input.events.drain(..) {
            self.follow_modifiers(&event);
            // AltGr is either no modifier at all, or Ctrl with Alt.
            let alt = self.modifiers.alt && !self.modifiers.ctrl;
            let chord = (alt || self.super_down) && !option_types;
            if !(chord && matches!(event, Event::Text(_))) {
                self.waiting.push_back(event);
            }
        }
        let earlier = std::mem::take(&mut self.handed_over);
        let in_menu = Popup::is_any_open(ctx);
        while let Some(event) = self.waiting.pop_front() {
            let press = as_press(&event);
            // A held key does not wait for itself, or it would run on after it is let go.
            let repeats = press.is_some_and(|(key, _)| self.held == Some(key));
            let hands_over =
                press.is_some_and(|(key, modifiers)| hands_over(key, modifiers, in_menu));
            let follows_typing = hands_over && input.events.iter().any(is_stroke);
            if (earlier || self.handed_over || follows_typing) && is_stroke(&event) && !repeats {
                return self.waiting.push_front(event);
            }
            if let Event::Key { key, pressed, .. } = event {
                self.held = pressed.then_some(key);
            }
            self.handed_over |= hands_over;
            input.events.push(event);
        }
    }

    fn on_end_pass(&mut self, ui: &mut egui::Ui) {
        if !self.waiting.is_empty() {
            ui.ctx().request_repaint();
        }
    }
}

impl Strokes {
    fn follow_modifiers(&mut self, event: &Event) {
        match *event {
            Event::ModifiersChanged(modifiers) => self.modifiers = modifiers,
            Event::Key {
                key: Key::SuperLeft | Key::SuperRight,
                pressed,
                ..
            } => self.super_down = pressed,
            Event::WindowFocused(false) => {
                (self.modifiers, self.super_down) = (Modifiers::NONE, false)
            }
            _ => {}
        }
    }
}

fn hands_over(key: Key, modifiers: Modifiers, in_menu: bool) -> bool {
    match key {
        Key::Tab | Key::Enter | Key::Escape => true,
        Key::ArrowUp | Key::ArrowDown | Key::ArrowLeft | Key::ArrowRight => in_menu,
        _ => {
            menu_opened_by(key, modifiers).is_some()
                || Command::bound_to(key, modifiers, true).is_some()
        }
    }
}
