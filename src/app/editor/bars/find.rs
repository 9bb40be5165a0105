//! The find and replace bar.

use std::mem::take;
use std::ops::Range;

use egui::{Button, Ui};

use super::frame::{self, Outcome};
use crate::app::editor::view::rows::Rows;
use crate::app::kit::theme::size;
use crate::app::kit::{icons, widgets};
use crate::document::search::{Scope, find_all};
use crate::document::{Document, Edit};

/// In a scope with more bytes than this, typing does not count the matches again.
const RECOUNT_LIMIT: usize = 256 << 10;
/// A longer selection, like one of several words, is where to look and not what to find.
const SEED_LIMIT: usize = 200;

#[derive(Clone, Default, PartialEq)]
struct Query {
    text: String,
    ignore_case: bool,
    scope: Scope,
}

#[derive(Default)]
pub struct FindBar {
    open: bool,
    replacing: bool,
    wants_focus: bool,
    query: Query,
    replacement: String,
    matches: Vec<Range<usize>>,
    /// The revision, the range and the query that `matches` belong to.
    searched: Option<(u64, Range<usize>, Query)>,
    /// The revision that the last Replace All led to, and how many it replaced.
    replaced: Option<(u64, usize)>,
}

impl FindBar {
    pub fn open(&mut self, document: &mut Document, replacing: bool) {
        let selected = document.selection().range();
        if !self.open {
            self.query.scope = Scope::Tune;
            document.set_search_area(None);
        }
        if !selected.is_empty() {
            let seed = (selected.len() <= SEED_LIMIT)
                .then(|| document.text().slice(selected.clone()).into_owned())
                .filter(|seed| !seed.contains(char::is_whitespace) || *seed == self.query.text);
            if let Some(seed) = seed {
                self.query.text = seed;
            } else {
                self.query.scope = Scope::Selection;
                document.set_search_area(Some(selected));
            }
        }
        self.replaced = None;
        (self.open, self.wants_focus, self.replacing) = (true, true, replacing);
        self.search(document);
    }

    pub fn close(&mut self) {
        self.open = false;
        // Find Next goes on without the bar, and must not keep to a selection that is no longer shown.
        if self.query.scope == Scope::Selection {
            self.query.scope = Scope::Tune;
        }
        self.matches = Vec::new();
        self.searched = None;
    }

    pub fn is_open(&self) -> bool {
        self.open
    }

    /// The selection that the search keeps to.
    pub fn area(&self, document: &Document) -> Option<Range<usize>> {
        document
            .search_area()
            .filter(|_| self.query.scope == Scope::Selection)
    }

    /// The matches on screen.
    pub fn matches_in(
        &self,
        document: &Document,
        rows: &Rows,
    ) -> impl Iterator<Item = Range<usize>> {
        let scope = document.range_of(self.query.scope);
        let found = rows.rows.iter().filter(|_| self.open).flat_map(|row| {
            let found = find_all(
                &document.text().slice(row.range.clone()),
                &self.query.text,
                !self.query.ignore_case,
            );
            found
                .into_iter()
                .map(|found| row.range.start + found.start..row.range.start + found.end)
        });
        found.filter(move |found| scope.start <= found.start && found.end <= scope.end)
    }

    /// Selects the next or the previous match, going round at the ends.
    pub fn step(&mut self, document: &mut Document, forward: bool) {
        if self.query.text.is_empty() {
            return self.open(document, self.replacing);
        }
        let selected = document.selection().range();
        if forward {
            return self.select_from(document, selected.end);
        }
        self.search(document);
        let before = self
            .matches
            .partition_point(|found| found.start < selected.start);
        if let Some(found) = self.matches[..before].last().or(self.matches.last()) {
            document.select(found.clone());
        }
    }

    pub fn show(&mut self, ui: &mut Ui, document: &mut Document) -> Outcome {
        if !self.open {
            return Outcome::default();
        }
        if self.query.scope == Scope::Selection && document.search_area().is_none() {
            self.query.scope = Scope::Tune;
        }
        let before = document.selection();
        let mut closed = false;
        let escaped = frame::frame(ui, "find", |ui| {
            let width = frame::field_width(ui);
            // In columns, so that Tab goes from one field to the other.
            ui.horizontal_top(|ui| {
                ui.spacing_mut().item_spacing.x = size::GAP / 2.0;
                ui.vertical(|ui| {
                    ui.set_width(width);
                    self.fields(ui, document, width);
                });
                ui.vertical(|ui| {
                    frame::row(ui, |ui| closed = self.find_buttons(ui, document));
                    if self.replacing {
                        frame::row(ui, |ui| self.replace_buttons(ui, document));
                    }
                });
            });
            frame::row(ui, |ui| self.scopes(ui, document));
        });
        closed |= escaped;
        if closed {
            self.close();
        }
        Outcome {
            moved: before != document.selection(),
            closed,
        }
    }

    fn fields(&mut self, ui: &mut Ui, document: &mut Document, width: f32) {
        frame::row(ui, |ui| {
            let focus = take(&mut self.wants_focus);
            let field = frame::field(ui, &mut self.query.text, "Find", width, focus);
            if field.changed() {
                self.start_over(document);
            }
            if frame::entered(&field) {
                self.step(document, !ui.input(|input| input.modifiers.shift));
            }
        });
        if self.replacing {
            frame::row(ui, |ui| {
                let field = frame::field(ui, &mut self.replacement, "Replace with", width, false);
                if frame::entered(&field) {
                    self.replace_one(document);
                }
            });
        }
    }

    /// Says whether the user wants the bar closed.
    fn find_buttons(&mut self, ui: &mut Ui, document: &mut Document) -> bool {
        if widgets::icon_toggle(ui, icons::TEXT_AA, "Match case", !self.query.ignore_case).clicked()
        {
            self.query.ignore_case ^= true;
            self.start_over(document);
        }
        for (icon, name, forward) in [
            (icons::CARET_UP, "Previous match", false),
            (icons::CARET_DOWN, "Next match", true),
        ] {
            if widgets::icon_button(ui, icon, name).clicked() {
                self.step(document, forward);
            }
        }
        frame::note_and_close(ui, &self.status(document))
    }

    fn replace_buttons(&mut self, ui: &mut Ui, document: &mut Document) {
        let enabled = !self.query.text.is_empty();
        if ui.add_enabled(enabled, Button::new("Replace")).clicked() {
            self.replace_one(document);
        }
        if ui
            .add_enabled(enabled, Button::new("Replace All"))
            .clicked()
        {
            self.search(document);
            document.apply(
                self.matches
                    .iter()
                    .map(|found| Edit::replace(found.clone(), &self.replacement)),
            );
            self.replaced = Some((document.revision(), self.matches.len()));
            ui.ctx().request_repaint();
        }
    }

    fn scopes(&mut self, ui: &mut Ui, document: &mut Document) {
        ui.weak("Look in");
        let selection = document
            .search_area()
            .map(|_| (Scope::Selection, "Selection"));
        let always = [(Scope::Tune, "This tune"), (Scope::File, "Whole file")];
        for (scope, label) in selection.into_iter().chain(always) {
            if ui
                .selectable_value(&mut self.query.scope, scope, label)
                .changed()
            {
                self.start_over(document);
            }
        }
    }

    fn start_over(&mut self, document: &mut Document) {
        self.replaced = None;
        self.select_from(document, document.selection().range().start);
    }

    fn replace_one(&mut self, document: &mut Document) {
        self.search(document);
        if self.selected_match(document).is_some() {
            document.replace(document.selection().range(), &self.replacement);
        }
        self.start_over(document);
    }

    fn status(&mut self, document: &Document) -> String {
        let place = match self.query.scope {
            Scope::Selection => "in the selection",
            Scope::Tune => "in this tune",
            Scope::File => "in the whole file",
        };
        if let Some((_, count)) = self
            .replaced
            .filter(|&(revision, _)| revision == document.revision())
        {
            return format!("{count} replaced {place}");
        }
        if document.range_of(self.query.scope).len() <= RECOUNT_LIMIT {
            self.search(document);
        }
        if self.query.text.is_empty() || !self.is_fresh(document) {
            return String::new();
        }
        match (self.selected_match(document), self.matches.len()) {
            (_, 0) => format!("Not found {place}"),
            (Some(index), count) => format!("{} of {count} {place}", index + 1),
            (None, count) => format!("{count} found {place}"),
        }
    }

    fn selected_match(&self, document: &Document) -> Option<usize> {
        let selected = document.selection().range();
        self.matches
            .binary_search_by_key(&(selected.start, selected.end), |found| {
                (found.start, found.end)
            })
            .ok()
    }

    fn select_from(&mut self, document: &mut Document, at: usize) {
        self.search(document);
        let next = self.matches.partition_point(|found| found.start < at);
        if let Some(found) = self.matches.get(next).or(self.matches.first()) {
            document.select(found.clone());
        }
    }

    fn is_fresh(&self, document: &Document) -> bool {
        self.searched
            .as_ref()
            .is_some_and(|(revision, range, query)| {
                *revision == document.revision()
                    && *range == document.range_of(query.scope)
                    && *query == self.query
            })
    }

    fn search(&mut self, document: &Document) {
        if !self.is_fresh(document) {
            let range = document.range_of(self.query.scope);
            self.matches =
                document.find_in(range.clone(), &self.query.text, !self.query.ignore_case);
            self.searched = Some((document.revision(), range, self.query.clone()));
        }
    }
}
