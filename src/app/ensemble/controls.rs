//! The settings, and the lines that say how the search went.

use std::ops::RangeInclusive;

use egui::emath::Numeric;
use egui::{Button, Color32, DragValue, Popup, RichText, Ui};

use super::solving::Answer;
use super::spotlight::Listening;
use super::state::{EnsembleAction, EnsembleView};
use crate::app::kit::icons;
use crate::app::kit::theme::{Palette, size};
use crate::ensemble::{Plan, Set, player_name, signed};
use crate::export;

impl EnsembleView {
    pub(super) fn controls(&mut self, ui: &mut Ui) -> Option<EnsembleAction> {
        let saving = ui.horizontal_wrapped(|ui| {
            self.settings(ui);
            ui.add_space(size::GAP);
            let saving = self.handouts(ui);
            self.listening(ui);
            saving
        });
        let answer = self.solver.answer.clone();
        let verdict = ui.horizontal_wrapped(|ui| {
            let action = answer.as_ref().and_then(|answer| self.verdict(ui, answer));
            self.progress(ui);
            action
        });
        verdict
            .inner
            .or(saving.inner)
            .or(answer.and_then(|answer| self.range_advice(ui, &answer)))
    }

    fn settings(&mut self, ui: &mut Ui) {
        let button = ui.button(format!("{} {}", self.set.label(), icons::CARET_DOWN));
        Popup::menu(&button).show(|ui| {
            for set in [Set::Angklung, Set::Handbells] {
                ui.selectable_value(&mut self.set, set, set.label());
            }
        });
        let found = self.handout().map_or(1, |it| it.plan.parts.len().max(1));
        let rules = &mut self.rules;
        number(
            ui,
            "Hold",
            "The most instruments that one player has",
            &mut rules.hold,
            1..=12,
        );
        number(
            ui,
            "Gap",
            "The free beats that a player needs to change instruments",
            &mut rules.gap,
            0..=32,
        );
        number(
            ui,
            "Copies",
            "How many you have of each instrument",
            &mut rules.copies,
            1..=99,
        );
        ui.add_space(size::GAP);
        let mut fewest = rules.players.is_none();
        if ui.checkbox(&mut fewest, "Fewest players").changed() {
            rules.players = (!fewest).then_some(found);
        }
        if let Some(players) = &mut rules.players {
            number(
                ui,
                "Players",
                "Share the song among exactly this many",
                players,
                1..=200,
            );
        }
    }

    fn handouts(&mut self, ui: &mut Ui) -> Option<EnsembleAction> {
        let handout = self
            .handout()
            .filter(|it| !it.plan.parts.is_empty() && !self.solver.is_busy());
        let button = Button::new(format!("{} Hand-outs", icons::EXPORT));
        let button = ui.add_enabled(handout.is_some(), button);
        let chosen = Popup::menu(&button).show(|ui| {
            if ui.button("Parts in numbers (PDF)…").clicked() {
                return Some(EnsembleAction::SaveParts);
            }
            let page = ui.button("Pages to print (HTML)…").clicked();
            let spreadsheet = ui.button("Spreadsheet (CSV)…").clicked();
            let handout = handout.filter(|_| page || spreadsheet)?;
            let (extension, bytes) = match page {
                true => ("html", handout.html().into_bytes()),
                false => ("csv", handout.csv()),
            };
            let stem = format!("{} players", export::file_stem(&handout.piece.title));
            Some(EnsembleAction::Save {
                stem,
                extension,
                bytes,
            })
        });
        if !self.rules.pins.is_empty() && ui.button("Unpin all").clicked() {
            self.rules.pins.clear();
        }
        chosen?.inner
    }

    fn listening(&mut self, ui: &mut Ui) {
        let Some(seat) = self.picked.filter(|_| self.spotlight.is_some()) else {
            return;
        };
        ui.add_space(size::GAP);
        ui.weak(format!("Hear {}", player_name(&self.names, seat)));
        ui.selectable_value(&mut self.listening, Listening::Louder, "Louder");
        ui.selectable_value(&mut self.listening, Listening::Alone, "Alone");
    }

    fn verdict(&self, ui: &mut Ui, answer: &Answer) -> Option<EnsembleAction> {
        let beats = &answer.piece.beats;
        match &answer.plan {
            Ok(plan) => {
                self.summary(ui, plan);
                None
            }
            Err(obstacle) => {
                remark(
                    ui,
                    icons::X_CIRCLE,
                    Palette::of(ui).error,
                    &obstacle.explain(beats, self.set, &self.names),
                );
                let beat = obstacle.beat()?;
                ui.button("Go there")
                    .clicked()
                    .then(|| EnsembleAction::Seek(beats.start_of(beat)))
            }
        }
    }

    fn summary(&self, ui: &mut Ui, plan: &Plan) {
        let palette = Palette::of(ui);
        let (icon, color) = match plan.is_optimal() && !plan.parts.is_empty() {
            true => (icons::CHECK_CIRCLE, palette.accent),
            false => (icons::INFO, palette.text_weak),
        };
        let early = if plan.cut_short {
            " (the search was stopped early)"
        } else {
            ""
        };
        remark(ui, icon, color, &format!("{}{early}.", plan.summary()));
        if let Some(handout) = self.handout().filter(|_| !plan.parts.is_empty()) {
            ui.weak(format!("Bring {}", handout.to_bring()));
        }
    }

    fn progress(&self, ui: &mut Ui) {
        if self.solver.is_busy() {
            ui.weak("Working it out…");
            if ui
                .small_button("Stop")
                .on_hover_text("Take the best answer so far")
                .clicked()
            {
                self.solver.cancel();
            }
        } else if self.solver.answer.is_none() {
            remark(
                ui,
                icons::X_CIRCLE,
                Palette::of(ui).error,
                "The search failed.",
            );
        }
    }

    fn range_advice(&self, ui: &mut Ui, answer: &Answer) -> Option<EnsembleAction> {
        let misfit = self.set.misfit(&answer.piece.pitches())?;
        let line = ui.horizontal_wrapped(|ui| {
            remark(ui, icons::WARNING, Palette::of(ui).warning, &misfit.message);
            let offer = |&shift: &i32| ui.button(format!("Transpose {}", signed(shift))).clicked();
            misfit.shifts.iter().copied().filter(offer).last()
        });
        line.inner
            .map(|shift| EnsembleAction::Transpose(answer.transpose + shift))
    }
}

fn number<N: Numeric>(
    ui: &mut Ui,
    name: &str,
    help: &str,
    value: &mut N,
    range: RangeInclusive<N>,
) {
    ui.add_space(size::GAP / 2.0);
    let label = ui.weak(name).on_hover_text(help);
    let field = DragValue::new(value)
        .range(range)
        .speed(0.05)
        .update_while_editing(false);
    ui.add(field).labelled_by(label.id).on_hover_text(help);
}

fn remark(ui: &mut Ui, icon: &str, color: Color32, text: &str) {
    ui.label(RichText::new(icon).color(color));
    ui.label(text);
}
