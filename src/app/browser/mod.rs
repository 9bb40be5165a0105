//! The song browser: the library's folders, songs and tunes, under a filter box.

mod keyboard;
mod paint;
mod rows;
#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use egui::{
    Align, Align2, FontId, Id, Key, Layout, Margin, Modifiers, Rect, Response, RichText, Role,
    ScrollArea, Sense, TextEdit, Ui, UiBuilder, Vec2, WidgetInfo, vec2,
};

use super::icons;
use super::theme::{Palette, size};
use super::widgets::icon_button;
use crate::library::{self, Catalog, SearchKey};
use rows::{Folds, Item, Rows};

/// What the user asked for. `tune` counts from 0, and is `None` when the file as a whole was picked.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum BrowserAction {
    Open { path: PathBuf, tune: Option<usize> },
    Play { path: PathBuf, tune: Option<usize> },
    CloseFolder(PathBuf),
}

#[derive(Default)]
pub struct Browser {
    filter: String,
    folds: Folds,
    /// Folding among a filter's results is forgotten with that filter.
    filtered_folds: Folds,
    rows: Rows,
    /// The open file and tune as last told, and the row that is marked for them.
    current: Option<(PathBuf, usize)>,
    current_row: Option<usize>,
    /// The row that the arrow keys move from.
    cursor: Option<usize>,
    /// The cursor is only drawn for someone who is using the keys.
    cursor_hidden: bool,
    scroll_to: Option<usize>,
    focus_filter: bool,
}

impl Browser {
    /// Puts the keyboard in the filter box.
    pub fn focus_filter(&mut self) {
        self.focus_filter = true;
    }

    /// `current` is the open file, and the tune shown from it.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        catalog: &Arc<Catalog>,
        current: Option<(&Path, usize)>,
    ) -> Option<BrowserAction> {
        if !Arc::ptr_eq(catalog, &self.rows.catalog) {
            self.rows_from(Arc::clone(catalog));
        }
        self.follow(current);
        let list = ui.scope_id().with("song list");
        let entered = self.filter_box(ui, list);
        self.summary(ui);
        if self.rows.list.is_empty() {
            return None;
        }
        let typed = self.keyboard(ui, list);
        let clicked = self.list(ui, list);
        entered.or(typed).or(clicked)
    }

    fn is_filtering(&self) -> bool {
        !self.filter.trim().is_empty()
    }

    fn folds(&mut self) -> &mut Folds {
        if self.is_filtering() {
            &mut self.filtered_folds
        } else {
            &mut self.folds
        }
    }

    fn rows_from(&mut self, catalog: Arc<Catalog>) {
        let query = SearchKey::new(&self.filter);
        let rows = Rows::new(catalog, &query, self.folds());
        self.cursor = self.cursor.and_then(|cursor| {
            let (path, tune) = self.rows.place(&self.rows.list[cursor]);
            rows.find(path, tune)
        });
        let current = self.current.as_ref();
        let current_row =
            current.and_then(|(path, tune)| rows.find(&library::absolute(path), Some(*tune)));
        // The song opened at start-up is shown as soon as the index reaches it.
        self.scroll_to =
            current_row.filter(|_| !self.rows.catalog.complete && self.current_row.is_none());
        self.current_row = current_row;
        self.rows = rows;
    }

    fn rebuild(&mut self) {
        self.rows_from(Arc::clone(&self.rows.catalog));
    }

    /// Unfolds a newly opened book, and keeps the current tune in view.
    fn follow(&mut self, current: Option<(&Path, usize)>) {
        let before = self
            .current
            .as_ref()
            .map(|(path, tune)| (path.as_path(), *tune));
        if before == current {
            return;
        }
        if let Some((path, _)) = current
            && before.is_none_or(|(old, _)| old != path)
        {
            self.folds.insert(library::absolute(path), true);
        }
        self.current = current.map(|(path, tune)| (path.to_owned(), tune));
        self.rebuild();
        self.scroll_to = self.current_row;
    }

    fn set_unfolded(&mut self, row: usize, unfolded: bool) {
        let path = self.rows.place(&self.rows.list[row]).0.to_owned();
        self.folds().insert(path, unfolded);
        self.rebuild();
    }

    fn pick(&self, row: usize, play: bool) -> Option<BrowserAction> {
        let (path, tune) = match &self.rows.list[row].item {
            Item::Song(song) => (song.path.clone(), None),
            Item::Tune(song, tune) => (song.path.clone(), Some(*tune)),
            Item::Folder(_) | Item::Nothing(_) => return None,
        };
        Some(if play {
            BrowserAction::Play { path, tune }
        } else {
            BrowserAction::Open { path, tune }
        })
    }

    fn filter_box(&mut self, ui: &mut Ui, list: Id) -> Option<BrowserAction> {
        let before = self.filter.clone();
        let field = filter_field(ui, &mut self.filter);
        if std::mem::take(&mut self.focus_filter) {
            field.request_focus();
        }
        let left_by = |key| field.lost_focus() && ui.input(|input| input.key_pressed(key));
        if left_by(Key::Escape) {
            self.filter.clear();
        }
        if self.filter != before {
            self.filtered_folds.clear();
            self.rebuild();
            self.scroll_to = if self.is_filtering() {
                Some(0)
            } else {
                self.current_row
            };
        }
        let entered = left_by(Key::Enter) && self.is_filtering();
        let take = |key| ui.input_mut(|input| input.consume_key(Modifiers::NONE, key));
        if (entered && take(Key::Enter)) || (field.has_focus() && take(Key::ArrowDown)) {
            self.move_cursor(self.rows.first_tune()?);
            ui.memory_mut(|memory| {
                memory.move_focus(egui::FocusDirection::None);
                memory.request_focus(list);
            });
        }
        self.pick(self.cursor.filter(|_| entered)?, false)
    }

    /// A line under the filter box, when there is something to say.
    fn summary(&self, ui: &mut Ui) {
        let text = match (
            self.rows.catalog.complete,
            self.is_filtering(),
            self.rows.matches,
        ) {
            (false, ..) => "Looking for songs…".to_owned(),
            (true, false, _) => return,
            (true, true, 0) => "No tune matches. Try fewer words.".to_owned(),
            (true, true, 1) => "1 tune found".to_owned(),
            (true, true, count) => format!("{count} tunes found"),
        };
        egui::Frame::NONE
            .inner_margin(Margin::symmetric(6, 2))
            .show(ui, |ui| {
                ui.label(RichText::new(text).small().weak());
            });
    }

    fn list(&mut self, ui: &mut Ui, list: Id) -> Option<BrowserAction> {
        let area = ScrollArea::vertical()
            .id_salt("songs")
            .auto_shrink(false)
            .animated(false);
        let shown = area.show_viewport(ui, |ui, viewport| {
            let (_, all) = ui.allocate_space(vec2(ui.available_width(), self.rows.height()));
            let rect_of = |row: &rows::Row| {
                Rect::from_x_y_ranges(all.x_range(), all.top() + row.y.min..=all.top() + row.y.max)
            };
            if let Some(row) = self
                .scroll_to
                .take()
                .and_then(|row| self.rows.list.get(row))
            {
                ui.scroll_to_rect(rect_of(row), None);
            }
            let focused = ui.memory(|memory| memory.has_focus(list)) && !self.cursor_hidden;
            let (mut clicked, mut closed) = (None, None);
            for index in self.rows.within(viewport.y_range()) {
                let rect = rect_of(&self.rows.list[index]);
                let response = self.row(ui, rect, index, focused);
                closed = self.close_button(ui, rect, index).or(closed);
                if response.clicked() {
                    clicked = Some((index, response));
                }
            }
            let Some((index, response)) = clicked else {
                return closed;
            };
            ui.memory_mut(|memory| memory.request_focus(list));
            self.click(index, &response)
        });
        shown.inner
    }

    fn row(&self, ui: &Ui, rect: Rect, index: usize, list_focused: bool) -> Response {
        let (row, catalog) = (&self.rows.list[index], &*self.rows.catalog);
        let response = ui.interact(rect, ui.scope_id().with(index), Sense::CLICK);
        let look = paint::Look {
            current: self.current_row == Some(index),
            hovered: response.hovered() && !matches!(row.item, Item::Nothing(_)),
            focused: list_focused && self.cursor == Some(index),
        };
        let label = paint::label(row, catalog);
        response.widget_info(|| WidgetInfo::labeled(Role::TreeItem, true, label));
        ui.ctx().accesskit_node_builder(response.id, |node| {
            node.set_level(row.item.depth());
            node.set_selected(look.current);
            if let Some(unfolded) = row.unfolded {
                node.set_expanded(unfolded);
            }
        });
        paint::row(ui, rect, row, catalog, &look);
        response.on_hover_ui(|ui| paint::tooltip(ui, row, catalog))
    }

    fn close_button(&self, ui: &mut Ui, rect: Rect, index: usize) -> Option<BrowserAction> {
        let Item::Folder(folder) = self.rows.list[index].item else {
            return None;
        };
        let folder = Some(&self.rows.catalog.folders[folder]).filter(|folder| folder.opened)?;
        let name = format!("Close the folder {}", folder.name);
        end_button(ui, rect, &name)
            .clicked()
            .then(|| BrowserAction::CloseFolder(folder.path.clone()))
    }

    fn click(&mut self, index: usize, response: &Response) -> Option<BrowserAction> {
        (self.cursor, self.cursor_hidden) = (Some(index), true);
        let row = &self.rows.list[index];
        let caret_end = response.rect.left() + paint::INDENT;
        let on_caret = response
            .interact_pointer_pos()
            .is_some_and(|at| at.x < caret_end);
        let again = response.double_clicked() || response.triple_clicked();
        let action = self.pick(index, again);
        match row.unfolded {
            Some(unfolded) if on_caret || action.is_none() => {
                self.set_unfolded(index, !unfolded);
                return None;
            }
            Some(false) => self.set_unfolded(index, true),
            _ => {}
        }
        action
    }
}

fn filter_field(ui: &mut Ui, text: &mut String) -> Response {
    const NAME: &str = "Filter songs";
    let side = size::ICON_BUTTON as i8;
    let field = TextEdit::singleline(text)
        .hint_text(NAME)
        .margin(Margin {
            left: side,
            right: side,
            top: 6,
            bottom: 6,
        })
        .desired_width(f32::INFINITY);
    let field = ui.add(field);
    ui.ctx()
        .accesskit_node_builder(field.id, |node| node.set_label(NAME));
    ui.painter().text(
        field.rect.left_center() + vec2(size::ICON_BUTTON / 2.0, 0.0),
        Align2::CENTER_CENTER,
        icons::MAGNIFYING_GLASS,
        FontId::proportional(size::TEXT),
        Palette::of(ui).text_weak,
    );
    if !text.is_empty() && end_button(ui, field.rect, "Clear the filter").clicked() {
        text.clear();
    }
    field
}

/// A cross at the right-hand end of `rect`.
fn end_button(ui: &mut Ui, rect: Rect, name: &str) -> Response {
    let place = Align2::RIGHT_CENTER.align_size_within_rect(Vec2::splat(size::ICON_BUTTON), rect);
    let builder = UiBuilder::new()
        .id_salt(name)
        .max_rect(place)
        .layout(Layout::left_to_right(Align::Center));
    icon_button(&mut ui.new_child(builder), icons::X, name)
}
