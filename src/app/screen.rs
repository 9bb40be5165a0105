//! Keeping the whole window on a screen that has few points, as one that is scaled up has.

use egui::{Context, Vec2, ViewportCommand, vec2};

/// The panes and dialogs are laid out to fit in this.
pub const SMALLEST_WINDOW: Vec2 = vec2(900.0, 600.0);
/// Room for a title bar and a task bar.
const FURNITURE: Vec2 = vec2(8.0, 80.0);
const LEAST_ZOOM: f32 = 0.5;

#[derive(Default)]
pub struct Screen {
    /// The screen that the window was last fitted to, in the system's points.
    fitted_to: Vec2,
    /// Until this frame, sizes may still be measured with the zoom before.
    settled: u64,
}

impl Screen {
    /// Where the smallest window is too large, everything in it is drawn smaller.
    pub fn fit(&mut self, ctx: &Context) {
        let frame = ctx.cumulative_frame_nr();
        if frame < self.settled {
            return ctx.request_repaint();
        }
        let Some(monitor) = ctx.input(|input| input.viewport().monitor_size) else {
            return;
        };
        let zoom = ctx.zoom_factor();
        let screen = (monitor * zoom).round();
        if screen.min_elem() <= FURNITURE.y || (screen - self.fitted_to).length() < 2.0 {
            return;
        }
        let room = screen - FURNITURE;
        let wanted = (room / SMALLEST_WINDOW).min_elem().clamp(LEAST_ZOOM, 1.0);
        if (wanted - zoom).abs() > 0.005 {
            self.settled = frame + 3;
            return ctx.set_zoom_factor(wanted);
        }
        self.fitted_to = screen;
        ctx.send_viewport_cmd(ViewportCommand::MinInnerSize(SMALLEST_WINDOW));
        let size = ctx.content_rect().size();
        let fitted = size.min(room / zoom).max(SMALLEST_WINDOW);
        let is_own_size = ctx.input(|input| {
            let window = input.viewport();
            window.maximized != Some(true) && window.fullscreen != Some(true)
        });
        if is_own_size && (fitted - size).length() >= 1.0 {
            ctx.send_viewport_cmd(ViewportCommand::InnerSize(fitted));
        }
    }
}
