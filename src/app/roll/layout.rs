//! How the roll's pane is divided.

use egui::Rect;

use super::index::NoteIndex;
use crate::app::kit::scrollbar;
use crate::app::kit::theme::size;

const KEYBOARD: f32 = 46.0;
const RULER: f32 = 22.0;
/// The height of a line of chord names, of words, or of the voices' names.
pub const LANE: f32 = 18.0;
/// The notes keep this much height before the voices' names or a second line of words get any.
const ROOM_FOR_NOTES: f32 = 130.0;

pub struct Layout {
    pub ruler: Rect,
    pub chords: Rect,
    pub keyboard: Rect,
    pub grid: Rect,
    /// One lane for each singer, as far as there is room.
    pub lyrics: Rect,
    pub scrollbar: Rect,
    pub legend: Rect,
    pub tools: Rect,
}

impl Layout {
    pub fn new(pane: Rect, index: &NoteIndex) -> Self {
        let lane_if = |wanted| if wanted { LANE } else { 0.0 };
        let (music, tools) =
            pane.split_left_right_at_x(pane.right() - size::ICON_BUTTON - size::GAP);
        let (keyboard, rest) = music.split_left_right_at_x(music.left() + KEYBOARD);
        let (ruler, rest) = cut_top(rest, RULER);
        let (chords, rest) = cut_top(rest, lane_if(!index.timeline.chords.is_empty()));
        let spare_lanes = |rest: Rect| ((rest.height() - ROOM_FOR_NOTES) / LANE) as usize;
        let (rest, legend) = cut_bottom(
            rest,
            lane_if(index.timeline.tracks.len() > 1 && spare_lanes(rest) > 1),
        );
        let (rest, scrollbar) = cut_bottom(rest, scrollbar::THICKNESS);
        let lanes = index.singers.len().min((spare_lanes(rest) / 2).max(1));
        let (grid, lyrics) = cut_bottom(rest, lanes as f32 * LANE);
        let keyboard = Rect::from_x_y_ranges(keyboard.x_range(), grid.y_range());
        Self {
            ruler,
            chords,
            keyboard,
            grid,
            lyrics,
            scrollbar,
            legend,
            tools,
        }
    }
}

fn cut_top(rect: Rect, height: f32) -> (Rect, Rect) {
    rect.split_top_bottom_at_y(rect.top() + height)
}

fn cut_bottom(rect: Rect, height: f32) -> (Rect, Rect) {
    rect.split_top_bottom_at_y(rect.bottom() - height)
}
