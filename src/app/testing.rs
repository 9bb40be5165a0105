//! Showing one widget in a test.

use egui::{Ui, Vec2};
use egui_kittest::Harness;

use super::kit::theme;

/// A harness with the window's theme and fonts, stepping fast enough for double clicks.
pub fn harness<State>(
    size: Vec2,
    state: State,
    mut show: impl FnMut(&mut Ui, &mut State) + 'static,
) -> Harness<'static, State> {
    let builder = Harness::builder()
        .with_size(size)
        .with_step_dt(1.0 / 60.0)
        .with_max_steps(100);
    let frame = move |ui: &mut Ui, state: &mut State| match ui.ctx().cumulative_pass_nr() {
        0 => theme::install(ui.ctx()),
        _ => show(ui, state),
    };
    let mut harness = builder.build_ui_state(frame, state);
    harness.run_steps(2);
    harness
}
