//! The find and replace bar.

use std::mem::take;
use std::ops::Range;

use egui::{Button, Key, Ui};

use super::bar::{self, Outcome};
use super::rows::Rows;
use crate::app::{icons, widgets};
use crate::document::search::find_all;
use crate::document::{Document, Edit};

/// In a text with more bytes than this, typing does not count the matches again.
const RECOUNT_LIMIT: usize = 256 << 10;
/// A longer selection is not taken as the thing to find.
const SEED_LIMIT: usize = 200;

#[derive(Clone, Default, PartialEq)]
struct Query {
    text: String,
    match_case: bool,
}

#[derive(Default)]
pub struct FindBar {
    open: bool,
    replacing: bool,
    wants_focus: bool,
    query: Query,
    replacement: String,
    matches: Vec<Range<usize>>,
    /// The revision and the query that `matches` belong to.
    searched: Option<(u64, Query)>,
    /// The revision that the last Replace All led to, and how many it replaced.
    replaced: Option<(u64, usize)>,
}

impl FindBar {
    pub fn open(&mut self, document: &Document, replacing: bool) {
        let (text, selected) = (document.text(), document.selection().range());
        if (1..=SEED_LIMIT).contains(&selected.len())
            && selected.end <= text.line_around(selected.start).end
        {
            self.query.text = text.slice(selected).into_owned();
        }
        (self.open, self.wants_focus, self.replacing) = (true, true, replacing);
        self.search(document);
    }

    pub fn close(&mut self) {
        self.open = false;
        self.matches = Vec::new();
        self.searched = None;
    }

    pub fn is_open(&self) -> bool {
        self.open
    }

    /// The matches on screen.
    pub fn matches_in(&self, rows: &Rows) -> impl Iterator<Item = Range<usize>> {
        rows.rows.iter().filter(|_| self.open).flat_map(|row| {
            let found = find_all(row.galley.text(), &self.query.text, self.query.match_case);
            found
                .into_iter()
                .map(|found| row.range.start + found.start..row.range.start + found.end)
        })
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
        let before = document.selection();
        let mut closed = false;
        bar::frame(ui, |ui| {
            bar::row(ui, |ui| closed |= self.find_row(ui, document));
            if self.replacing {
                bar::row(ui, |ui| closed |= self.replace_row(ui, document));
            }
        });
        if closed {
            self.close();
        }
        Outcome {
            moved: before != document.selection(),
            closed,
        }
    }

    /// Says whether the user wants the bar closed.
    fn find_row(&mut self, ui: &mut Ui, document: &mut Document) -> bool {
        let before = self.query.clone();
        let field = bar::field(
            ui,
            &mut self.query.text,
            "Find",
            take(&mut self.wants_focus),
        );
        self.query.match_case ^=
            widgets::icon_toggle(ui, icons::TEXT_AA, "Match case", self.query.match_case).clicked();
        if self.query != before {
            self.replaced = None;
            self.select_from(document, document.selection().range().start);
        }
        if bar::pressed_in(&field, Key::Enter) {
            self.step(document, !ui.input(|input| input.modifiers.shift));
        }
        for (icon, name, forward) in [
            (icons::CARET_UP, "Previous match", false),
            (icons::CARET_DOWN, "Next match", true),
        ] {
            if widgets::icon_button(ui, icon, name).clicked() {
                self.step(document, forward);
            }
        }
        bar::note_and_close(ui, &self.status(document)) || bar::pressed_in(&field, Key::Escape)
    }

    fn replace_row(&mut self, ui: &mut Ui, document: &mut Document) -> bool {
        let field = bar::field(ui, &mut self.replacement, "Replace with", false);
        let enabled = !self.query.text.is_empty();
        if ui.add_enabled(enabled, Button::new("Replace")).clicked()
            || bar::pressed_in(&field, Key::Enter)
        {
            self.search(document);
            if self.selected_match(document).is_some() {
                document.replace(document.selection().range(), &self.replacement);
            }
            self.select_from(document, document.selection().range().start);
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
        }
        bar::pressed_in(&field, Key::Escape)
    }

    fn status(&mut self, document: &Document) -> String {
        if let Some((_, count)) = self
            .replaced
            .filter(|&(revision, _)| revision == document.revision())
        {
            return format!("{count} replaced");
        }
        if document.text().len() <= RECOUNT_LIMIT {
            self.search(document);
        }
        if self.query.text.is_empty() || !self.is_fresh(document) {
            return String::new();
        }
        match (self.selected_match(document), self.matches.len()) {
            (_, 0) => "Not found".to_owned(),
            (Some(index), count) => format!("{} of {count}", index + 1),
            (None, count) => format!("{count} found"),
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
        matches!(&self.searched, Some((revision, query)) if *revision == document.revision() && *query == self.query)
    }

    fn search(&mut self, document: &Document) {
        if !self.is_fresh(document) {
            self.matches = find_all(
                &document.text().to_string(),
                &self.query.text,
                self.query.match_case,
            );
            self.searched = Some((document.revision(), self.query.clone()));
        }
    }
}
