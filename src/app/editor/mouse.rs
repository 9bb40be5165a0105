//! Selecting with the pointer.

use std::ops::Range;

use egui::{Event, Pos2, Response, Ui, Vec2};

use super::view::rows::Rows;
use crate::document::motion::word_around;
use crate::document::{Document, Selection, Text};

/// How many times a second the text scrolls by the pointer's distance beyond the edge.
const DRAG_SCROLL_RATE: f32 = 15.0;

/// What one, two and three clicks select, and a drag then adds.
#[derive(Clone, Copy)]
enum Unit {
    Place,
    Word,
    Line,
}

impl Unit {
    fn around(self, text: &Text, at: usize) -> Range<usize> {
        match self {
            Self::Place => at..at,
            Self::Word => word_around(text, at),
            Self::Line => text.line_around(at).start..text.line_start(text.line_of(at) + 1),
        }
    }
}

struct Press {
    time: f64,
    point: Pos2,
    unit: Unit,
    /// What the press itself selected, which a drag keeps.
    origin: Range<usize>,
}

#[derive(Default)]
pub struct Mouse {
    last: Option<Press>,
    left_behind: bool,
}

impl Mouse {
    /// False from a key press until the pointer moves, so that no tooltip covers what is being typed.
    pub fn is_pointing(&mut self, ui: &Ui) -> bool {
        ui.input(|input| {
            for event in &input.events {
                match event {
                    Event::Key { .. } | Event::Text(_) => self.left_behind = true,
                    Event::PointerMoved(_) => self.left_behind = false,
                    _ => {}
                }
            }
        });
        !self.left_behind
    }

    /// Follows presses and drags, and returns how far a drag past the edge wants to scroll.
    pub fn select(
        &mut self,
        ui: &Ui,
        response: &Response,
        rows: &Rows,
        document: &mut Document,
    ) -> Vec2 {
        let Some(point) = response.interact_pointer_pos() else {
            return Vec2::ZERO;
        };
        let at = rows.place_at(point);
        let pointer = ui.input(|input| input.pointer.clone());
        if pointer.secondary_pressed() && !document.selection().range().contains(&at) {
            document.move_to(at, false);
        }
        if pointer.primary_pressed() {
            self.press(ui, document, point, at);
        } else if !(pointer.primary_down() && pointer.is_decidedly_dragging()) {
            return Vec2::ZERO;
        }
        if let Some(Press { unit, origin, .. }) = &self.last {
            let reached = unit.around(document.text(), at);
            document.select(if reached.start < origin.start {
                Selection {
                    anchor: origin.end,
                    head: reached.start,
                }
            } else {
                Selection {
                    anchor: origin.start,
                    head: reached.end.max(origin.end),
                }
            });
        }
        (point - rows.view.clamp(point))
            * DRAG_SCROLL_RATE
            * ui.input(|input| input.stable_dt.min(0.1))
    }

    /// egui counts clicks on release, too late for a double click that goes on as a drag.
    fn press(&mut self, ui: &Ui, document: &Document, point: Pos2, at: usize) {
        let (time, extend) = ui.input(|input| (input.time, input.modifiers.shift));
        let options = ui.ctx().options(|options| options.input_options);
        let repeated = self.last.as_ref().filter(|last| {
            time - last.time < options.max_double_click_delay
                && last.point.distance(point) < options.max_click_dist
        });
        let unit = match repeated.map(|last| last.unit) {
            None | Some(Unit::Line) => Unit::Place,
            Some(Unit::Place) => Unit::Word,
            Some(Unit::Word) => Unit::Line,
        };
        let from = if extend {
            document.selection().anchor
        } else {
            at
        };
        self.last = Some(Press {
            time,
            point,
            unit,
            origin: unit.around(document.text(), from),
        });
    }
}
