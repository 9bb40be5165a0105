//! Finding a command by typing part of its name.

use egui::{Button, Key, Modifiers, ScrollArea, TextEdit, Ui, vec2};

use super::list::Command;
use super::queue::Commands;
use super::table::entries;
use crate::app::kit::theme::size;

const LIST_HEIGHT: f32 = 300.0;

#[derive(Default)]
pub struct CommandPalette {
    query: String,
    highlighted: usize,
}

impl CommandPalette {
    /// Returns the command that the user picked.
    pub fn show(&mut self, ui: &mut Ui, commands: &Commands) -> Option<Command> {
        let [up, down, enter] = [Key::ArrowUp, Key::ArrowDown, Key::Enter]
            .map(|key| ui.input_mut(|input| input.consume_key(Modifiers::NONE, key)));
        let field = TextEdit::singleline(&mut self.query)
            .hint_text("Type a command")
            .margin(size::GAP)
            .desired_width(f32::INFINITY);
        let field = ui.add(field);
        ui.ctx()
            .accesskit_node_builder(field.id, |node| node.set_label("Command"));
        if !field.has_focus() {
            field.request_focus();
        }
        if field.changed() {
            self.highlighted = 0;
        }

        let found: Vec<Command> = matching(&self.query)
            .filter(|&command| commands.availability(command).enabled)
            .collect();
        self.highlighted = (self.highlighted + usize::from(down))
            .saturating_sub(usize::from(up))
            .min(found.len().saturating_sub(1));
        ui.add_space(size::GAP);
        let clicked = self.list(ui, &found, up || down || field.changed());
        clicked.or(found.get(self.highlighted).copied().filter(|_| enter))
    }

    fn list(&self, ui: &mut Ui, found: &[Command], reveal_highlighted: bool) -> Option<Command> {
        let mut clicked = None;
        let area = ScrollArea::vertical()
            .max_height(LIST_HEIGHT)
            .min_scrolled_height(LIST_HEIGHT);
        area.auto_shrink(false).show(ui, |ui| {
            if found.is_empty() {
                ui.weak("No command has that name.");
            }
            for (index, &command) in found.iter().enumerate() {
                let row = Button::selectable(index == self.highlighted, command.label())
                    .shortcut_text(command.shortcut_text(ui.ctx()))
                    .min_size(vec2(ui.available_width(), size::ROW));
                let row = ui.add(row);
                if reveal_highlighted && index == self.highlighted {
                    row.scroll_to_me(None);
                }
                if row.clicked() {
                    clicked = Some(command);
                }
            }
        });
        clicked
    }
}

/// The commands whose labels hold every word of `query`.
fn matching(query: &str) -> impl Iterator<Item = Command> + use<> {
    let query = query.to_lowercase();
    entries()
        .filter(move |entry| {
            let label = entry.label.to_lowercase();
            query.split_whitespace().all(|word| label.contains(word))
        })
        .map(|entry| entry.command)
        .filter(|&command| command != Command::ShowCommands)
}
