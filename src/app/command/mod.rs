//! Everything the user can ask for. One table feeds the menus, the keys, the command palette and
//! the shortcut list.

mod edit;
mod keys;
mod list;
mod menu_bar;
mod palette;
mod queue;
mod shortcut_list;
mod strokes;
mod table;

use egui::{Context, Key, Modifiers, Popup};

use crate::session::Chore;
use strokes::Strokes;
use table::{Entry, Keys, entries};

pub use edit::EditorAction;
pub use list::Command;
pub use menu_bar::{choice, menu_bar, menu_item, menu_of};
pub use palette::CommandPalette;
pub use queue::{Availability, Commands};
pub use shortcut_list::shortcut_list;

impl Command {
    fn entry(self) -> Option<&'static Entry> {
        entries().find(|entry| entry.command == self)
    }

    pub fn label(self) -> &'static str {
        match self {
            // Only a notice offers it.
            Self::OpenCrashReport => "Open the Report",
            _ => self.entry().map_or("", |entry| entry.label),
        }
    }

    /// The main shortcut as this system writes it; empty when there is none.
    pub fn shortcut_text(self, ctx: &Context) -> String {
        let keys = self.entry().and_then(|entry| entry.keys.first());
        keys.map(|keys| keys.text(ctx)).unwrap_or_default()
    }

    /// Takes the key presses that are shortcuts out of this frame's input. One that would change
    /// the song is left there while another field or a menu has the keyboard.
    pub fn take_pressed(ctx: &Context, in_text: bool) -> Vec<Self> {
        ctx.plugin_or_default::<Strokes>();
        let in_menu = Popup::is_any_open(ctx);
        let elsewhere = in_menu || ctx.text_edit_focused();
        let mut pressed = Vec::new();
        ctx.input_mut(|input| {
            input.events.retain(|event| {
                let egui::Event::Key {
                    key,
                    modifiers,
                    pressed: true,
                    repeat,
                    ..
                } = *event
                else {
                    return true;
                };
                let command = Self::bound_to(key, modifiers, in_text || in_menu)
                    .filter(|command| !(elsewhere && command.changes_song()));
                pressed.extend(command.filter(|command| !repeat || command.repeats()));
                command.is_none()
            });
        });
        pressed
    }

    fn bound_to(key: Key, modifiers: Modifiers, in_text: bool) -> Option<Self> {
        let triggers = |keys: &Keys| {
            let shortcut = match keys {
                Keys::Anywhere(shortcut) => shortcut,
                Keys::OutsideText(shortcut) if !in_text => shortcut,
                Keys::OutsideText(_) | Keys::InText(_) => return false,
            };
            // Many keyboards need Shift for a sign or a digit.
            let is_sign = matches!(
                key,
                Key::Plus | Key::Equals | Key::Slash | Key::Period | Key::Num0
            );
            let held = Modifiers {
                shift: modifiers.shift && !is_sign,
                ..modifiers
            };
            shortcut.logical_key == key && held.matches_exact(shortcut.modifiers)
        };
        entries()
            .find(|entry| entry.keys.iter().any(triggers))
            .map(|entry| entry.command)
    }

    fn changes_song(self) -> bool {
        match self {
            Self::Edit(action) => action.changes_text(),
            _ => matches!(
                self,
                Self::Transpose(_)
                    | Self::Chore(Chore::AddTune)
                    | Self::ChooseInterval
                    | Self::ChooseTidying
                    | Self::Convert(_)
            ),
        }
    }

    /// Whether holding the key down runs the command again and again.
    fn repeats(self) -> bool {
        matches!(self, Self::PreviousTune | Self::NextTune | Self::Edit(_))
    }
}

#[cfg(test)]
pub fn shortcuts() -> impl Iterator<Item = egui::KeyboardShortcut> {
    entries()
        .flat_map(|entry| entry.keys)
        .map(|keys| keys.shortcut())
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn no_two_commands_share_a_shortcut_or_a_label() {
        let (mut shortcuts, mut labels) = (HashSet::new(), HashSet::new());
        for entry in entries() {
            assert!(labels.insert(entry.label), "{} is there twice", entry.label);
            assert_eq!(
                entry.command.label(),
                entry.label,
                "one command has two rows"
            );
            for keys in entry.keys {
                assert!(
                    shortcuts.insert(keys.shortcut()),
                    "the keys of {} are taken",
                    entry.label
                );
            }
        }
    }

    #[test]
    fn each_menu_has_a_letter_of_its_own_title() {
        let mut letters = HashSet::new();
        for menu in table::MENUS {
            let in_title = menu.title.to_uppercase().contains(menu.letter.name());
            assert!(in_title && letters.insert(menu.letter), "{}", menu.title);
        }
    }

    #[test]
    fn modifiers_and_focus_choose_the_command() {
        let shift = Modifiers::COMMAND | Modifiers::SHIFT;
        assert_eq!(
            Command::bound_to(Key::S, Modifiers::COMMAND, false),
            Some(Command::Save)
        );
        assert_eq!(
            Command::bound_to(Key::S, shift, false),
            Some(Command::SaveAs)
        );
        assert_eq!(
            Command::bound_to(Key::Space, Modifiers::NONE, false),
            Some(Command::PlayPause)
        );
        assert_eq!(Command::bound_to(Key::Space, Modifiers::NONE, true), None);
        assert_eq!(Command::bound_to(Key::Z, Modifiers::COMMAND, false), None);
    }
}
