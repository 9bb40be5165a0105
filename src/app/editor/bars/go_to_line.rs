//! The bar that asks for a line number.

use std::mem::take;

use egui::Ui;

use super::frame::{self, Outcome};
use crate::document::Document;

#[derive(Default)]
pub struct GoToLine {
    open: bool,
    wants_focus: bool,
    number: String,
}

impl GoToLine {
    pub fn open(&mut self) {
        *self = Self {
            open: true,
            wants_focus: true,
            number: String::new(),
        };
    }

    pub fn show(&mut self, ui: &mut Ui, document: &mut Document) -> Outcome {
        let mut outcome = Outcome::default();
        if self.open {
            let escaped = frame::frame(ui, "go to line", |ui| {
                frame::row(ui, |ui| outcome = self.controls(ui, document))
            });
            outcome.closed |= escaped;
        }
        self.open &= !outcome.closed;
        outcome
    }

    fn controls(&mut self, ui: &mut Ui, document: &mut Document) -> Outcome {
        let lines = document.text().line_count();
        let field = frame::field(
            ui,
            &mut self.number,
            "Go to line",
            frame::field_width(ui),
            take(&mut self.wants_focus),
        );
        let dismissed = frame::note_and_close(ui, &format!("A number from 1 to {lines}"));
        let line = self
            .number
            .trim()
            .parse::<usize>()
            .ok()
            .filter(|_| frame::entered(&field));
        if let Some(line) = line {
            document.move_to(document.text().line_start(line.clamp(1, lines) - 1), false);
        }
        let moved = line.is_some();
        Outcome {
            moved,
            closed: moved || dismissed,
        }
    }
}
