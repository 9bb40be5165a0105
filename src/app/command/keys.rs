//! Telling shortcuts from typing.

use egui::{Event, Key, Modifiers};

/// Whether `event` came from the keyboard, and is more than a key coming up.
pub fn is_stroke(event: &Event) -> bool {
    matches!(
        event,
        Event::Key { pressed: true, .. }
            | Event::Text(_)
            | Event::Ime(_)
            | Event::Paste(_)
            | Event::Cut
            | Event::Copy
    )
}

pub fn as_press(event: &Event) -> Option<(Key, Modifiers)> {
    match *event {
        Event::Key {
            key,
            modifiers,
            pressed: true,
            ..
        } => Some((key, modifiers)),
        _ => None,
    }
}
