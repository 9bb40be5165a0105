//! Moving through the browser with the keys. The whole list is one stop for the Tab key.

use egui::{EventFilter, Id, Key, Modifiers, Role, Sense, Ui, WidgetInfo};

use super::{Browser, BrowserAction, paint};

/// Rows moved by Page Up and Page Down.
const PAGE: usize = 10;

impl Browser {
    pub(super) fn keyboard(&mut self, ui: &Ui, list: Id) -> Option<BrowserAction> {
        let response = ui.interact(ui.available_rect_before_wrap(), list, Sense::FOCUSABLE);
        response.widget_info(|| WidgetInfo::labeled(Role::Tree, true, "Songs"));
        if !response.has_focus() {
            self.cursor_hidden = false;
            return None;
        }
        let arrows = EventFilter {
            horizontal_arrows: true,
            vertical_arrows: true,
            ..EventFilter::default()
        };
        ui.memory_mut(|memory| memory.set_focus_lock_filter(list, arrows));

        let at = *self.cursor.get_or_insert(self.current_row.unwrap_or(0));
        let label = paint::label(&self.rows.list[at], &self.rows.catalog);
        ui.ctx()
            .accesskit_node_builder(list, |node| node.set_value(label));
        let last = self.rows.list.len() - 1;
        let take = |key| ui.input_mut(|input| input.consume_key(Modifiers::NONE, key));
        let play = ui.input(|input| input.modifiers.shift);
        let moves = [
            (Key::ArrowUp, at.saturating_sub(1)),
            (Key::ArrowDown, at + 1),
            (Key::PageUp, at.saturating_sub(PAGE)),
            (Key::PageDown, at + PAGE),
            (Key::Home, 0),
            (Key::End, last),
        ];
        let unfolded = self.rows.list[at].unfolded;
        if let Some((_, to)) = moves.into_iter().find(|(key, _)| take(*key)) {
            self.move_cursor(to.min(last));
        } else if take(Key::ArrowRight) {
            match unfolded? {
                true => self.move_cursor((at + 1).min(last)),
                false => self.set_unfolded(at, true),
            }
        } else if take(Key::ArrowLeft) {
            match unfolded {
                Some(true) => self.set_unfolded(at, false),
                _ => self.move_cursor(self.rows.parent(at)?),
            }
        } else if take(Key::Enter) {
            let action = self.pick(at, play);
            if action.is_none() {
                self.set_unfolded(at, !unfolded?);
            }
            return action;
        }
        None
    }

    pub(super) fn move_cursor(&mut self, row: usize) {
        self.cursor = Some(row);
        self.cursor_hidden = false;
        self.scroll_to = Some(row);
    }
}
