//! Clicking and dragging in the music.

use std::ops::RangeInclusive;

use egui::{Align2, CursorIcon, FontId, Key, Pos2, Response, Ui, vec2};

use super::paint::Brush;
use super::scene::Scene;
use super::textures::Placement;
use crate::app::kit::theme::size;
use crate::page::{Item, Role};
use crate::session::{Grip, Tune};
use crate::source::Span;

/// Three octaves either way.
const FURTHEST_STEPS: i32 = 21;
/// In points. Less is the tremble of a click.
const LEAST_DRAG: f32 = 2.0;

/// What the user asked for.
pub enum Action {
    Select(Span),
    /// Sound what this text made, so many semitones higher.
    Sound(Span, i32),
    Transpose(Span, i32),
    /// These two are in written bars.
    GoTo(usize),
    Loop(RangeInclusive<usize>),
}

#[derive(Default)]
pub struct Pointer {
    drag: Option<Drag>,
}

enum Drag {
    Note {
        grip: Grip,
        row: usize,
        item: usize,
        from: f32,
        steps: i32,
    },
    Bars {
        from: usize,
        to: usize,
        has_moved: bool,
    },
}

impl Pointer {
    pub fn is_held(&self) -> bool {
        self.drag.is_some()
    }

    pub fn let_go(&mut self) {
        self.drag = None;
    }

    /// Those that are being dragged over.
    pub fn bars(&self) -> Option<RangeInclusive<usize>> {
        match self.drag {
            Some(Drag::Bars {
                from,
                to,
                has_moved: true,
            }) => Some(from.min(to)..=from.max(to)),
            _ => None,
        }
    }

    pub fn read(
        &mut self,
        ui: &Ui,
        response: &Response,
        scene: &Scene,
        tune: &Tune,
    ) -> Vec<Action> {
        let mut actions = Vec::new();
        if ui.input(|input| input.key_pressed(Key::Escape)) {
            self.let_go();
        }
        let pressed = ui.input(|input| input.pointer.primary_pressed());
        let origin = ui.input(|input| input.pointer.press_origin());
        if let Some(at) = response.interact_pointer_pos() {
            if pressed {
                self.press(origin.unwrap_or(at), scene, tune, &mut actions);
            }
            self.move_to(at, response, scene, &mut actions);
        }
        if !ui.input(|input| input.pointer.primary_down()) {
            actions.extend(self.release());
        }
        let is_over_item = || {
            response
                .hover_pos()
                .and_then(|at| scene.item_at(at))
                .is_some()
        };
        match self.drag {
            Some(Drag::Note { .. }) => ui.ctx().set_cursor_icon(CursorIcon::ResizeVertical),
            None if is_over_item() => ui.ctx().set_cursor_icon(CursorIcon::PointingHand),
            _ => {}
        }
        actions
    }

    fn press(&mut self, at: Pos2, scene: &Scene, tune: &Tune, actions: &mut Vec<Action>) {
        let Some((row, item)) = scene.item_at(at) else {
            let bar = scene
                .bar_near(at)
                .filter(|(_, rect)| rect.expand(2.0 * scene.strip.space).contains(at));
            self.drag = bar.map(|(bar, _)| Drag::Bars {
                from: bar,
                to: bar,
                has_moved: false,
            });
            return;
        };
        actions.extend([
            Action::Select(item.span),
            Action::Sound(tune.struck(item.span), 0),
        ]);
        let is_head = matches!(item.role, Role::NoteHead | Role::GraceHead);
        let bar = scene.bar_across(row, at.x).filter(|_| is_head);
        let grip = bar.and_then(|bar| tune.grip(bar.index, item.span));
        let item = scene.place(row).block.items().element_offset(item);
        self.drag = grip.zip(item).map(|(grip, item)| Drag::Note {
            grip,
            row,
            item,
            from: at.y,
            steps: 0,
        });
    }

    fn move_to(&mut self, at: Pos2, response: &Response, scene: &Scene, actions: &mut Vec<Action>) {
        let is_dragging = response
            .ctx
            .input(|input| input.pointer.is_decidedly_dragging());
        match &mut self.drag {
            Some(Drag::Note {
                grip,
                row,
                from,
                steps,
                ..
            }) => {
                let origin = response.ctx.input(|input| input.pointer.press_origin());
                // A sweep along the staff means bars, even if it began on a note.
                if let Some(origin) =
                    origin.filter(|it| *steps == 0 && (at.x - it.x).abs() > 3.0 * scene.strip.space)
                {
                    let bar = scene.bar_near(origin).map(|(bar, _)| bar);
                    self.drag = bar.map(|bar| Drag::Bars {
                        from: bar,
                        to: bar,
                        has_moved: true,
                    });
                    return self.move_to(at, response, scene, actions);
                }
                let rise = Some(*from - at.y)
                    .filter(|rise| rise.abs() >= LEAST_DRAG)
                    .unwrap_or(0.0);
                let wanted = (2.0 * rise / scene.place(*row).scale).round() as i32;
                let wanted = wanted.clamp(-FURTHEST_STEPS, FURTHEST_STEPS);
                if std::mem::replace(steps, wanted) != wanted {
                    actions.push(Action::Sound(grip.span, grip.semitones(wanted)));
                }
            }
            Some(Drag::Bars { to, has_moved, .. }) => {
                *to = scene.bar_near(at).map_or(*to, |(bar, _)| bar);
                *has_moved |= is_dragging;
            }
            None => {}
        }
    }

    fn release(&mut self) -> Option<Action> {
        let bars = self.bars();
        match self.drag.take()? {
            Drag::Note { grip, steps, .. } => {
                let semitones = grip.semitones(steps);
                (semitones != 0).then_some(Action::Transpose(grip.span, semitones))
            }
            Drag::Bars { from, .. } => Some(bars.map_or(Action::GoTo(from), Action::Loop)),
        }
    }

    /// The held note where it would land, with its name.
    pub fn paint(&self, brush: &mut Brush) {
        let Some(Drag::Note {
            grip,
            row,
            item,
            steps,
            ..
        }) = self.drag
        else {
            return;
        };
        if steps == 0 {
            return;
        }
        let placed = brush.scene.place(row);
        let origin = placed.origin - vec2(0.0, steps as f32 * placed.scale / 2.0);
        let moved = Placement { origin, ..placed };
        let (painter, palette) = (brush.painter, brush.palette);
        brush
            .textures
            .draw(painter, moved, Some(&[item]), palette.roll.playhead);

        let head: &Item = &placed.block.items()[item];
        let name = grip
            .moved(steps)
            .to_string()
            .replace('#', "♯")
            .replace('b', "♭");
        let text =
            painter.layout_no_wrap(name, FontId::proportional(size::TEXT), palette.on_accent);
        let beside = moved.rect(head.bounds()).right_center() + vec2(2.0 * size::GAP, 0.0);
        let label = Align2::LEFT_CENTER.anchor_size(beside, text.size());
        painter.rect_filled(label.expand2(vec2(5.0, 2.0)), size::RADIUS, palette.accent);
        painter.galley(label.min, text, palette.on_accent);
    }
}
