//! The commands of one frame, and which of them can run.

use egui::{Response, Ui};

use super::list::Command;
use super::table::entries;
use crate::app::kit::widgets;
use crate::session::Switch;

/// What a control needs to know to draw a command.
#[derive(Clone, Copy, Default)]
pub struct Availability {
    pub enabled: bool,
    /// `None` for a command that is neither a switch nor a choice.
    pub checked: Option<bool>,
}

/// How controls reach the application: they queue commands, which run once the frame is drawn.
pub struct Commands {
    pub(super) availability: Vec<(Command, Availability)>,
    pub queue: Vec<Command>,
}

impl Commands {
    pub fn new(availability: impl Fn(Command) -> Availability) -> Self {
        let availability = entries()
            .map(|entry| (entry.command, availability(entry.command)))
            .collect();
        Self {
            availability,
            queue: Vec::new(),
        }
    }

    pub(super) fn availability(&self, command: Command) -> Availability {
        let found = self
            .availability
            .iter()
            .find(|(known, _)| *known == command);
        found
            .map(|&(_, availability)| availability)
            .unwrap_or_default()
    }

    pub fn switch_on(&mut self, switch: Switch) {
        if self.availability(Command::Toggle(switch)).checked == Some(false) {
            self.queue.push(Command::Toggle(switch));
        }
    }

    pub fn icon_button(&mut self, ui: &mut Ui, icon: &str, command: Command) -> Response {
        self.button(ui, icon, command, false)
    }

    /// With `has_room` its label stands beside the icon, and not in a tooltip.
    pub fn button(
        &mut self,
        ui: &mut Ui,
        icon: &str,
        command: Command,
        has_room: bool,
    ) -> Response {
        let Availability { enabled, checked } = self.availability(command);
        let label = command.label();
        let button = ui
            .add_enabled_ui(enabled, |ui| match has_room {
                true => widgets::captioned_icon(ui, icon, label, label, checked),
                false => widgets::lit_icon(ui, icon, label, checked),
            })
            .inner;
        let keys = command.shortcut_text(ui.ctx());
        let button = if keys.is_empty() {
            button
        } else {
            button.on_hover_text(keys)
        };
        if button.clicked() {
            self.queue.push(command);
        }
        button
    }
}
