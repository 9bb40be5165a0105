//! A sentence about something that has just happened.

use std::time::Duration;

use egui::{Align, Color32, Label, Layout, RichText, ScrollArea, Ui, vec2};

use super::command::{Command, Commands};
use super::icons;
use super::theme::{Palette, size};
use super::widgets::icon_button;

const MOMENT_SECONDS: f64 = 4.0;
const TALLEST_DETAILS: f32 = 96.0;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Tone {
    Done,
    Warning,
    Failure,
}

pub struct Notice {
    tone: Tone,
    text: String,
    /// Sentences listed under the text.
    details: Vec<String>,
    /// Whether it stays until it is dismissed.
    lasting: bool,
    /// A way out, shown as a button.
    offer: Option<Command>,
    first_shown: Option<f64>,
}

impl Notice {
    /// Shown in the status bar for a moment.
    pub fn done(text: impl Into<String>) -> Self {
        Self {
            tone: Tone::Done,
            text: text.into(),
            details: Vec::new(),
            lasting: false,
            offer: None,
            first_shown: None,
        }
    }

    /// Why a small step did nothing, shown in the status bar for a moment.
    pub fn aside(text: impl Into<String>) -> Self {
        Self {
            tone: Tone::Warning,
            ..Self::done(text)
        }
    }

    /// Shown above the text until it is dismissed.
    pub fn warning(text: impl Into<String>) -> Self {
        Self {
            tone: Tone::Warning,
            lasting: true,
            ..Self::done(text)
        }
    }

    /// Shown above the text until it is dismissed.
    pub fn failure(text: impl ToString) -> Self {
        Self {
            tone: Tone::Failure,
            lasting: true,
            ..Self::done(text.to_string())
        }
    }

    /// If there are any, it stays until they have been read.
    pub fn with_remarks(mut self, remarks: Vec<String>) -> Self {
        self.lasting |= !remarks.is_empty();
        self.details.extend(remarks);
        self
    }

    /// Remarks that turn good news into a warning.
    pub fn with_losses(mut self, losses: Vec<String>) -> Self {
        if !losses.is_empty() {
            self.tone = Tone::Warning;
        }
        self.with_remarks(losses)
    }

    pub fn offering(self, command: Command) -> Self {
        Self {
            offer: Some(command),
            ..self
        }
    }

    pub fn needs_attention(&self) -> bool {
        self.lasting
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
    pub fn show(&mut self, ui: &mut Ui, commands: &mut Commands) -> bool {
        if self.lasting {
            self.until_dismissed(ui, commands)
        } else {
            self.for_a_moment(ui)
        }
    }

    fn icon(&self, ui: &mut Ui) {
        let icon = match self.tone {
            Tone::Done => icons::CHECK,
            Tone::Warning => icons::WARNING,
            Tone::Failure => icons::X_CIRCLE,
        };
        ui.label(RichText::new(icon).color(self.color(ui)));
    }

    fn until_dismissed(&self, ui: &mut Ui, commands: &mut Commands) -> bool {
        let row = vec2(ui.available_width(), size::ICON_BUTTON);
        let row = ui.allocate_ui_with_layout(row, Layout::right_to_left(Align::Center), |ui| {
            let dismissed = icon_button(ui, icons::X, "Dismiss").clicked();
            commands.queue.extend(
                self.offer
                    .filter(|offer| ui.button(offer.label()).clicked()),
            );
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                self.icon(ui);
                ui.add(Label::new(&self.text).wrap())
            });
            !dismissed
        });
        if !self.details.is_empty() {
            let list = ScrollArea::vertical().auto_shrink([false, true]);
            list.max_height(TALLEST_DETAILS)
                .min_scrolled_height(TALLEST_DETAILS)
                .show(ui, |ui| {
                    ui.visuals_mut().indent_has_left_vline = false;
                    ui.spacing_mut().indent = size::TEXT + size::GAP;
                    ui.indent("details", |ui| {
                        for detail in &self.details {
                            ui.add(Label::new(detail).wrap());
                        }
                    });
                });
        }
        row.inner
    }

    fn for_a_moment(&mut self, ui: &mut Ui) -> bool {
        self.icon(ui);
        ui.add(Label::new(&self.text).truncate());
        let now = ui.input(|input| input.time);
        let left = *self.first_shown.get_or_insert(now) + MOMENT_SECONDS - now;
        ui.ctx()
            .request_repaint_after(Duration::from_secs_f64(left.max(0.0)));
        left > 0.0
    }
}
