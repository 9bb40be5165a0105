//! The song browser: the library's folders, songs and tunes, under a search box.

mod keyboard;
mod menu;
mod paint;
mod rows;
mod search_box;
#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use egui::{
    Id, Key, Margin, Modifiers, Popup, Rect, Response, RichText, Role, ScrollArea, Sense, Ui,
    WidgetInfo, vec2,
};

use super::command::Command;
use super::kit::icons;
use crate::ensemble::counted;
use crate::library::{self, Catalog};
use crate::session::{Chore, Subject};
use rows::{Folds, Item, Rows};
use search_box::{SearchBox, end_button};

/// What the user asked for. `tune` counts from 0, and is `None` when the file as a whole was picked.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum BrowserAction {
    Open { path: PathBuf, tune: Option<usize> },
    Play { path: PathBuf, tune: Option<usize> },
    CloseFolder(PathBuf),
    Chore(Chore, Subject),
}

#[derive(Default)]
pub struct Browser {
    pub search: SearchBox,
    folds: Folds,
    rows: Rows,
    /// The open file and tune as last told, and the row that is marked for them.
    current: Option<(PathBuf, usize)>,
    current_row: Option<usize>,
    /// The row that the arrow keys move from.
    cursor: Option<usize>,
    /// The cursor is only drawn for someone who is using the keys.
    cursor_hidden: bool,
    scroll_to: Option<usize>,
}

impl Browser {
    /// `current` is the open file, and the tune shown from it.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        catalog: &Arc<Catalog>,
        root: &Path,
        current: Option<(&Path, usize)>,
    ) -> Option<BrowserAction> {
        if !Arc::ptr_eq(catalog, &self.rows.catalog) {
            self.rows_from(Arc::clone(catalog));
        }
        self.follow(current);
        let list = ui.scope_id().with("song list");
        let entered = self.search_box(ui, list);
        self.summary(ui);
        if self.rows.list.is_empty() {
            return None;
        }
        let typed = self.keyboard(ui, list);
        let clicked = self.list(ui, list, root);
        entered.or(typed).or(clicked)
    }

    fn rows_from(&mut self, catalog: Arc<Catalog>) {
        let rows = Rows::new(catalog, self.search.query().as_ref(), &self.folds);
        self.cursor = self.cursor.and_then(|cursor| {
            let (path, tune) = self.rows.list[cursor].item.place();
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

    /// Unfolds the way to a newly opened song, and keeps the current tune in view.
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
            let way = library::absolute(path);
            let listed = |it: &&Path| {
                self.rows
                    .catalog
                    .all_folders()
                    .any(|folder| folder.path == *it)
            };
            let around = way.ancestors().filter(listed).chain([&*way]);
            self.folds.extend(around.map(|it| (it.to_owned(), true)));
        }
        self.current = current.map(|(path, tune)| (path.to_owned(), tune));
        self.rebuild();
        self.scroll_to = self.current_row;
    }

    fn set_unfolded(&mut self, row: usize, unfolded: bool) {
        let path = self.rows.list[row].item.place().0.to_owned();
        self.folds.insert(path, unfolded);
        self.rebuild();
    }

    fn pick(&self, row: usize, play: bool) -> Option<BrowserAction> {
        let (path, tune) = match &self.rows.list[row].item {
            Item::Set(set) => (set.path.clone(), None),
            Item::Song(song) => (song.path.clone(), None),
            Item::Tune(song, tune) | Item::Found(song, tune) => (song.path.clone(), Some(*tune)),
            Item::Folder(_) | Item::Nothing(_) => return None,
        };
        Some(if play {
            BrowserAction::Play { path, tune }
        } else {
            BrowserAction::Open { path, tune }
        })
    }

    fn search_box(&mut self, ui: &mut Ui, list: Id) -> Option<BrowserAction> {
        let field = self.search.show(ui);
        let left_by = |key| field.lost_focus() && ui.input(|input| input.key_pressed(key));
        if left_by(Key::Escape) {
            self.search.clear();
        }
        if self.search.take_changed() {
            self.rebuild();
            self.scroll_to = if self.search.is_in_use() {
                Some(0)
            } else {
                self.current_row
            };
        }
        let entered = left_by(Key::Enter) && self.search.is_in_use();
        let take = |key| ui.input_mut(|input| input.consume_key(Modifiers::NONE, key));
        if (entered && take(Key::Enter)) || (field.has_focus() && take(Key::ArrowDown)) {
            self.move_cursor(
                self.rows
                    .list
                    .iter()
                    .position(|row| row.item.tune().is_some())?,
            );
            ui.memory_mut(|memory| {
                memory.move_focus(egui::FocusDirection::None);
                memory.request_focus(list);
            });
        }
        self.pick(self.cursor.filter(|_| entered)?, false)
    }

    /// A line under the search box, when there is something to say.
    fn summary(&self, ui: &mut Ui) {
        let text = match (self.rows.problem, self.rows.list.len()) {
            _ if !self.rows.catalog.complete => "Looking for songs…".to_owned(),
            _ if !self.search.is_in_use() => return,
            (Some(problem), _) => problem.to_owned(),
            (None, 0) => self.search.advice().to_owned(),
            (None, count) => format!("{} found", counted(count, "tune")),
        };
        egui::Frame::NONE
            .inner_margin(Margin::symmetric(6, 2))
            .show(ui, |ui| {
                ui.label(RichText::new(text).small().weak());
            });
    }

    fn list(&mut self, ui: &mut Ui, list: Id, root: &Path) -> Option<BrowserAction> {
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
            let (mut clicked, mut asked) = (None, None);
            for index in self.rows.within(viewport.y_range()) {
                let rect = rect_of(&self.rows.list[index]);
                let response = self.row(ui, rect, index, focused);
                asked = self.close_button(ui, rect, index).or(asked);
                asked = self.menu(&response, index, root).or(asked);
                if response.clicked() {
                    clicked = Some((index, response));
                }
            }
            let Some((index, response)) = clicked else {
                return asked;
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
            node.set_level(row.depth);
            node.set_selected(look.current);
            if let Some(unfolded) = row.unfolded {
                node.set_expanded(unfolded);
            }
        });
        paint::row(ui, rect, row, catalog, &look);
        response.on_hover_ui(|ui| paint::tooltip(ui, row, catalog))
    }

    fn close_button(&self, ui: &mut Ui, rect: Rect, index: usize) -> Option<BrowserAction> {
        let Item::Folder(folder) = &self.rows.list[index].item else {
            return None;
        };
        let name = format!("Close the folder {}", folder.name);
        (folder.opened && end_button(ui, rect, icons::X, &name, None).clicked())
            .then(|| BrowserAction::CloseFolder(folder.path.clone()))
    }

    fn menu(&mut self, response: &Response, index: usize, root: &Path) -> Option<BrowserAction> {
        let item = &self.rows.list[index].item;
        let is_top =
            matches!(item, Item::Folder(it) | Item::Nothing(it) if it.opened || it.path == root);
        let menu = Popup::context_menu(response).show(|ui| menu::show(ui, item, is_top));
        let (path, tune) = item.place();
        if let Command::Chore(chore) = menu?.inner? {
            if chore == Chore::NewFolder {
                self.folds.insert(path.to_owned(), true);
            }
            let path = Some(path.to_owned());
            return Some(BrowserAction::Chore(chore, Subject { path, tune }));
        }
        let tune = item.tune()?;
        self.search
            .seek_like(&tune.title, tune.melodies.first()?.clone());
        None
    }

    fn click(&mut self, index: usize, response: &Response) -> Option<BrowserAction> {
        (self.cursor, self.cursor_hidden) = (Some(index), true);
        let row = &self.rows.list[index];
        let caret_end = response.rect.left() + paint::inset(row) + paint::INDENT;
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
