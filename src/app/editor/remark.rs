//! What the editor says beside the cursor, in answer to a key about problems.

use egui::{Area, Frame, Order, Ui};

use super::hover::{self, describe};
use super::identity::editor_id;
use super::view::rows::Rows;
use crate::app::command::{Command, EditorAction};
use crate::document::{Document, Selection};

/// It stays until the text or the selection changes.
pub struct Remark {
    made_at: (u64, Selection),
    /// Whether the problems at the cursor stand above `note`.
    explains: bool,
    note: Option<String>,
}

impl Remark {
    pub fn on_problem(ctx: &egui::Context, document: &Document) -> Self {
        let keys = Command::Edit(EditorAction::FixProblem).shortcut_text(ctx);
        let offer = document.fix_at_cursor();
        let note = offer.map(|(label, _)| format!("{label}  ({keys})"));
        Self::new(document, true, note)
    }

    pub fn no_fix(document: &Document) -> Self {
        let note = match document.problems_at_cursor().next() {
            Some(_) => "There is no automatic fix for this",
            None => "There is no problem at the cursor",
        };
        Self::new(document, true, Some(note.into()))
    }

    pub fn fixed(document: &Document, label: &str) -> Self {
        Self::new(document, false, Some(format!("Done: {label}")))
    }

    fn new(document: &Document, explains: bool, note: Option<String>) -> Self {
        Self {
            made_at: (document.revision(), document.selection()),
            explains,
            note,
        }
    }

    pub fn is_for(&self, document: &Document) -> bool {
        self.made_at == (document.revision(), document.selection())
    }

    pub fn show(&self, ui: &Ui, document: &Document, rows: &Rows) {
        let Some(caret) = rows.caret(document.cursor()) else {
            return;
        };
        Area::new(editor_id().with(("remark", self.explains, &self.note)))
            .order(Order::Middle)
            .interactable(false)
            .fixed_pos(caret.left_bottom())
            .show(ui.ctx(), |ui| {
                Frame::popup(ui.style()).show(ui, |ui| {
                    ui.set_max_width(hover::TOOLTIP_WIDTH);
                    for problem in document.problems_at_cursor().filter(|_| self.explains) {
                        describe(ui, problem);
                    }
                    if let Some(note) = &self.note {
                        ui.weak(note);
                    }
                });
            });
    }
}
