//! Scroll bars over a range of music rather than of points.

use std::ops::Range;

use egui::{Rangef, Rect, Role, Sense, Ui, WidgetInfo};

use super::theme::Palette;

pub const THICKNESS: f32 = 10.0;
const SHORTEST_HANDLE: f32 = 28.0;

/// Shows where `view` lies in `all`, along the longer side of `track`; returns how far to move it.
pub fn show(ui: &Ui, name: &str, track: Rect, view: Range<f64>, all: Range<f64>) -> Option<f64> {
    let (seen, whole) = (view.end - view.start, all.end - all.start);
    let axis = usize::from(track.height() > track.width());
    let length = (track.size()[axis] * (seen / whole) as f32).max(SHORTEST_HANDLE);
    let travel = track.size()[axis] - length;
    if travel < 1.0 {
        return None;
    }
    let per_point = (whole - seen) / f64::from(travel);
    let start = track.min[axis] + ((view.start - all.start) / per_point) as f32;
    let along = Rangef::new(start, start + length);

    let response = ui.interact(track, ui.scope_id().with(name), Sense::DRAG);
    response.widget_info(|| WidgetInfo::labeled(Role::ScrollBar, true, name));
    let mut handle = track;
    (handle.min[axis], handle.max[axis]) = (along.min, along.max);
    let strength = if response.hovered() || response.dragged() {
        0.8
    } else {
        0.35
    };
    ui.painter().rect_filled(
        handle.shrink(2.5),
        THICKNESS,
        Palette::of(ui).text_weak.gamma_multiply(strength),
    );

    let pointer = response.interact_pointer_pos()?[axis];
    let grip = ui.data_mut(|data| {
        let grip = data.get_temp_mut_or(response.id, length / 2.0);
        if response.drag_started() {
            *grip = if along.contains(pointer) {
                pointer - start
            } else {
                length / 2.0
            };
        }
        *grip
    });
    Some(f64::from(pointer - grip - start) * per_point)
}
