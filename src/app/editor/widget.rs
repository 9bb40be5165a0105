//! The editor in one frame: its input, its lines, and what floats over them.

use std::ops::Range;

use egui::output::IMEOutput;
use egui::{
    CursorIcon, EventFilter, IMEPurpose, Popup, Rect, Response, ScrollArea, Sense, Ui, UiBuilder,
    Vec2, vec2,
};

use super::bars::find::FindBar;
use super::bars::go_to_line::GoToLine;
use super::completion::Completer;
use super::identity::editor_id;
use super::mouse::Mouse;
use super::remark::Remark;
use super::view::highlight::Highlighter;
use super::view::marks::Marks;
use super::view::metrics::{Metrics, PADDING};
use super::view::paint::{self, Canvas};
use super::view::rows::Rows;
use super::view::viewport::{Reveal, Viewport};
use super::{accessibility, hover};
use crate::app::kit::theme::{Palette, size};
use crate::document::Document;
use crate::source::Span;

pub struct EditorResponse {
    /// The place in the file just after what was typed in this frame. Pasting and undoing are not typing.
    pub typed: Option<usize>,
}

#[derive(Default)]
pub struct Editor {
    /// Points more than the theme's size.
    pub(super) font_change: f32,
    pub(super) document: Option<u64>,
    pub(super) viewport: Viewport,
    pub(super) wants_focus: bool,
    pub(super) page_lines: usize,
    pub wraps: bool,
    /// As last drawn.
    pub(super) metrics: Metrics,
    /// Where the last move up or down arrived, and the column that it aimed for.
    pub(super) goal: Option<(usize, usize)>,
    /// What an input method has not committed yet.
    pub(super) composition: String,
    pub(super) mouse: Mouse,
    pub(super) highlighter: Highlighter,
    pub(super) completer: Completer,
    pub(super) remark: Option<Remark>,
    pub(super) find: FindBar,
    pub(super) go_to_line: GoToLine,
}

impl Editor {
    pub fn has_keyboard(ctx: &egui::Context) -> bool {
        ctx.memory(|memory| memory.has_focus(editor_id()))
    }

    pub fn focus(&mut self) {
        self.wants_focus = true;
    }

    /// Scrolls to a range of the file, if its start is out of view.
    pub fn reveal(&mut self, range: Range<usize>) {
        self.viewport.reveal = Some(Reveal::Jump(range.start));
    }

    /// Scrolls the tune that starts at `start` to the top.
    pub fn reveal_tune(&mut self, start: usize) {
        self.viewport.reveal = Some(Reveal::Top(start));
    }

    /// Selects a range of the file and scrolls to it.
    pub fn jump_to(&mut self, document: &mut Document, range: Range<usize>) {
        document.select(range.clone());
        self.reveal(range);
    }

    pub fn font_size(&self) -> f32 {
        size::EDITOR_TEXT + self.font_change
    }

    pub fn set_font_size(&mut self, points: f32) {
        if points.is_finite() {
            self.font_change = points.clamp(8.0, 40.0) - size::EDITOR_TEXT;
        }
    }

    /// Fills the rest of `ui`.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        document: &mut Document,
        marks: Marks<'_>,
    ) -> EditorResponse {
        if self.document.replace(document.id()) != Some(document.id()) {
            self.mouse = Mouse::default();
            if !matches!(self.viewport.reveal, Some(Reveal::Top(_))) {
                self.viewport.reveal = Some(Reveal::Start(document.cursor()));
            }
        }
        let focused =
            Self::has_keyboard(ui.ctx()) && ui.is_enabled() && !Popup::is_any_open(ui.ctx());
        let typed = focused && self.read_keyboard(ui, document);
        if !focused {
            self.composition.clear();
        }
        self.show_bars(ui, document);
        self.show_text(ui, document, marks);
        EditorResponse {
            typed: typed.then(|| document.cursor()),
        }
    }

    fn read_keyboard(&mut self, ui: &Ui, document: &mut Document) -> bool {
        self.completer.read_keys(ui, document);
        let typed = self.read_keys(ui, document);
        if typed {
            self.completer.suggest(document);
        }
        if ui.input(|input| input.key_pressed(egui::Key::Escape)) {
            self.find.close();
            self.remark = None;
        }
        typed
    }

    fn show_bars(&mut self, ui: &mut Ui, document: &mut Document) {
        for outcome in [
            self.find.show(ui, document),
            self.go_to_line.show(ui, document),
        ] {
            self.wants_focus |= outcome.closed;
            if outcome.moved {
                self.reveal(document.selection().range());
            }
        }
    }

    fn show_text(&mut self, ui: &mut Ui, document: &mut Document, marks: Marks<'_>) {
        let pane = ui.available_rect_before_wrap();
        ui.painter().rect_filled(pane, 0.0, Palette::of(ui).surface);
        let mut metrics = Metrics::new(ui, self.font_size());
        let (gutter, view) =
            pane.split_left_right_at_x(pane.left() + metrics.gutter_width(document.text()));
        self.page_lines = ((view.height() / metrics.cell.y) as usize)
            .saturating_sub(1)
            .max(1);
        if self.wraps {
            metrics.wrap_at(view.width());
        }
        self.metrics = metrics.clone();
        let height = metrics.farthest_scroll(document.text(), view.height()) + view.height();

        let area = ScrollArea::both()
            .id_salt((editor_id(), document.id()))
            .auto_shrink(false)
            .animated(false);
        let mut inner = ui.new_child(UiBuilder::new().max_rect(view));
        let output = area.show_viewport(&mut inner, |ui, viewport| {
            let scrolled = viewport.min.to_vec2();
            let offset = self.viewport.aim(ui, document, &metrics, viewport, marks);
            let rows = Rows::lay_out(ui, document, &mut self.highlighter, metrics, view, offset);
            // Never narrower than what is scrolled to, or a run of short lines would jerk the view sideways.
            let scrolled_to = if offset.x > 0.0 {
                offset.x + view.width()
            } else {
                0.0
            };
            ui.set_min_size(vec2(
                (rows.widest + 2.0 * PADDING.x).max(scrolled_to),
                height,
            ));
            let pull = self.interact(ui, document, &rows, marks);
            ui.scroll_with_delta(scrolled - offset - pull);
            rows
        });
        paint::gutter(ui, gutter, &output.inner, document);
        ui.advance_cursor_after_rect(pane);
    }

    /// Handles the pointer and paints. Returns how far a drag wants to scroll.
    pub(super) fn interact(
        &mut self,
        ui: &Ui,
        document: &mut Document,
        rows: &Rows,
        marks: Marks<'_>,
    ) -> Vec2 {
        let response = ui
            .interact(rows.view, editor_id(), Sense::click_and_drag())
            .on_hover_cursor(CursorIcon::Text);
        let pull = self.mouse.select(ui, &response, rows, document);
        if std::mem::take(&mut self.wants_focus) || response.interact_pointer_pos().is_some() {
            response.request_focus();
            self.viewport.pause_following(ui);
            ui.ctx().request_repaint();
        }
        self.paint(ui, document, rows, marks, &response);
        let selection = document.selection();
        accessibility::describe(ui, &response, document, rows);
        if document.selection() != selection {
            self.viewport.reveal = Some(Reveal::Nearest(document.cursor()));
        }

        let revision = document.revision();
        self.wants_focus |= self
            .completer
            .show(ui, document, rows, response.has_focus());
        self.remark.take_if(|remark| !remark.is_for(document));
        if let Some(remark) = &self.remark {
            remark.show(ui, document, rows);
        }
        if self.mouse.is_pointing(ui) {
            self.wants_focus |= hover::show(ui, &response, document, rows);
        }
        response.context_menu(|ui| self.context_menu(ui, document));
        if document.revision() != revision {
            ui.ctx().request_repaint();
        }
        // With nothing to close, Escape leaves the text: Tab cannot, as it indents.
        let escape = self.completer.is_open() || self.find.is_open() || self.remark.is_some();
        let filter = EventFilter {
            tab: true,
            horizontal_arrows: true,
            vertical_arrows: !Popup::is_any_open(ui.ctx()),
            escape,
        };
        ui.memory_mut(|memory| memory.set_focus_lock_filter(editor_id(), filter));
        pull
    }

    pub(super) fn paint(
        &self,
        ui: &Ui,
        document: &Document,
        rows: &Rows,
        marks: Marks<'_>,
        response: &Response,
    ) {
        let (canvas, palette) = (Canvas::new(ui, rows), Palette::of(ui));
        let selection = document.selection();
        if selection.is_empty() {
            canvas.current_line(selection.head);
        }
        let tune_start = document.tune_start();
        let place = |span: &Span| span.shifted(tune_start).range();
        canvas.marks(marks.soft.iter().map(place), palette.soft_mark);
        canvas.marks(self.find.area(document).into_iter(), palette.current_line);
        canvas.marks(self.find.matches_in(document, rows), palette.soft_mark);
        if !selection.is_empty() {
            canvas.selection(selection.range());
        }
        canvas.marks(marks.sounding.iter().map(place), palette.sounding);
        canvas.text();
        canvas.squiggles(document);
        if response.has_focus() {
            let caret = rows
                .caret(selection.head)
                .map(|caret| canvas.caret(caret, &self.composition));
            let cursor_rect = caret.unwrap_or(Rect::from_min_size(rows.view.min, Vec2::ZERO));
            // Systems put the list of candidates beside `rect`, so that is the caret too.
            let ime = IMEOutput {
                purpose: IMEPurpose::Normal,
                rect: cursor_rect,
                cursor_rect,
                should_interrupt_composition: false,
            };
            ui.output_mut(|output| output.ime = Some(ime));
        }
    }
}
