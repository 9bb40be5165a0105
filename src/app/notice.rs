//! A sentence about something that has just happened.

use std::time::Duration;

use egui::{Align, Color32, Label, Layout, RichText, Ui};

use super::icons;
use super::theme::Palette;
use super::widgets::icon_button;

const GOOD_NEWS_SECONDS: f64 = 4.0;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Tone {
    Done,
    Warning,
    Failure,
}

pub struct Notice {
    tone: Tone,
    text: String,
    first_shown: Option<f64>,
}

impl Notice {
    /// Shown in the status bar for a moment.
    pub fn done(text: impl Into<String>) -> Self {
        Self {
            tone: Tone::Done,
            text: text.into(),
            first_shown: None,
        }
    }

    /// Shown above the text until it is dismissed.
    pub fn warning(text: impl Into<String>) -> Self {
        Self {
            tone: Tone::Warning,
            ..Self::done(text)
        }
    }

    /// Shown above the text until it is dismissed.
    pub fn failure(text: impl ToString) -> Self {
        Self {
            tone: Tone::Failure,
            ..Self::done(text.to_string())
        }
    }

    pub fn needs_attention(&self) -> bool {
        self.tone != Tone::Done
    }

    pub fn color(&self, ui: &Ui) -> Color32 {
        let palette = Palette::of(ui);
        match self.tone {
            Tone::Done => palette.accent,
            Tone::Warning => palette.warning,
            Tone::Failure => palette.error,
        }
    }

    /// Returns whether to go on showing it.
    pub fn show(&mut self, ui: &mut Ui) -> bool {
        let icon = match self.tone {
            Tone::Done => icons::CHECK,
            Tone::Warning => icons::WARNING,
            Tone::Failure => icons::X_CIRCLE,
        };
        ui.label(RichText::new(icon).color(self.color(ui)));
        if self.needs_attention() {
            self.until_dismissed(ui)
        } else {
            self.for_a_moment(ui)
        }
    }

    fn until_dismissed(&self, ui: &mut Ui) -> bool {
        let row = ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let dismissed = icon_button(ui, icons::X, "Dismiss").clicked();
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                ui.add(Label::new(&self.text).wrap())
            });
            !dismissed
        });
        row.inner
    }

    fn for_a_moment(&mut self, ui: &mut Ui) -> bool {
        ui.add(Label::new(&self.text).truncate());
        let now = ui.input(|input| input.time);
        let left = *self.first_shown.get_or_insert(now) + GOOD_NEWS_SECONDS - now;
        ui.ctx()
            .request_repaint_after(Duration::from_secs_f64(left.max(0.0)));
        left > 0.0
    }
}
