//! The ensemble view: who holds which angklung or handbell, and when they play it.
//!
//! The window keeps one [`EnsembleView`], and:
//! - calls [`show`](EnsembleView::show) while the pane is open, and does what the returned
//!   [`EnsembleAction`] asks. The view solves on its own thread whenever the song or a setting changes;
//! - reads [`spotlight`](EnsembleView::spotlight) for the picked player: the focus to play with, and the
//!   notes to mark in the roll and the text. With the pane closed, or with `None`, there is no focus;
//! - calls [`reset`](EnsembleView::reset) when another song or tune is opened.

mod controls;
mod lanes;
mod seat;
mod solving;
mod spotlight;
mod state;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use egui::{Frame, Margin, Ui};

use super::kit::theme::{Palette, size};
use crate::ensemble::{Handout, Setup};
use solving::{Question, Solver};
use state::Lanes;

pub use spotlight::Spotlight;
pub use state::{EnsembleAction, EnsembleInput, EnsembleView};

impl EnsembleView {
    pub fn new(setup: Setup) -> Self {
        Self {
            rules: setup.rules(),
            set: setup.set,
            names: setup.names,
            ..Self::default()
        }
    }

    pub fn setup(&self) -> Setup {
        Setup::new(&self.rules, self.set, &self.names)
    }

    /// Forgets what belongs to one song. The ensemble's rules and names stay.
    pub fn reset(&mut self) {
        self.rules.pins.clear();
        self.picked = None;
        self.spotlight = None;
        self.solver = Solver::default();
        self.lanes = Lanes::default();
    }

    pub fn spotlight(&self) -> Option<&Spotlight> {
        self.spotlight.as_ref()
    }

    /// Fills the rest of `ui`. The caller asks for repaints while the playhead moves.
    pub fn show(&mut self, ui: &mut Ui, input: &EnsembleInput) -> Option<EnsembleAction> {
        ui.take_available_space();
        let mut stale = self.solver.poll();
        let before = (self.picked, self.listening);

        let bar = Frame::new()
            .fill(Palette::of(ui).panel)
            .inner_margin(Margin::symmetric(size::GAP as i8, 4));
        let asked = bar.show(ui, |ui| {
            ui.take_available_width();
            self.controls(ui)
        });
        ui.add_space(-ui.spacing().item_spacing.y);
        let sought = self.show_lanes(ui, input).map(EnsembleAction::Seek);

        let question = Question {
            song: Arc::clone(input.song),
            transpose: input.transpose,
            rules: self.rules.clone(),
        };
        self.solver.ask(ui.ctx(), question);
        stale |= before != (self.picked, self.listening)
            || self
                .spotlight
                .as_ref()
                .is_some_and(|it| !Arc::ptr_eq(&it.timeline, &input.song.timeline));
        if stale {
            self.aim_spotlight(input);
            ui.ctx().request_repaint();
        }
        asked.inner.or(sought)
    }

    fn aim_spotlight(&mut self, input: &EnsembleInput) {
        let spotlight = self.handout().and_then(|handout| {
            let part = handout
                .plan
                .parts
                .iter()
                .find(|part| Some(part.seat) == self.picked)?;
            Some(Spotlight::new(
                &input.song.timeline,
                &handout,
                part,
                self.listening,
            ))
        });
        self.spotlight = spotlight;
    }

    pub fn handout(&self) -> Option<Handout<'_>> {
        let answer = self.solver.answer.as_ref()?;
        Some(Handout {
            piece: &answer.piece,
            plan: answer.plan.as_ref().ok()?,
            set: self.set,
            names: &self.names,
            transpose: answer.transpose,
        })
    }
}
