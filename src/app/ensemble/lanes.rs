//! A lane for each player, under a ruler of bars. The heads and the ruler stay put as it scrolls.

use egui::{
    Align, Align2, FontId, Layout, Painter, Rect, ScrollArea, Sense, Ui, UiBuilder, pos2, vec2,
};

use super::seat;
use super::solving::Answer;
use super::state::{EnsembleInput, EnsembleView, Lanes};
use crate::app::kit::theme::{Palette, size};
use crate::ensemble::{Beats, Part, Set};
use crate::timeline::Timeline;

const LANE: f32 = size::ICON_BUTTON;
const RULER: f32 = 20.0;
/// In points: wide enough for an instrument's name.
const BEAT: f32 = 26.0;
/// How far from the left a playhead that is followed comes to rest, as a share of the width.
const LEAD_IN: f32 = 0.15;

impl Lanes {
    /// Turns the page when the playhead, `x` points into the song, is about to leave it.
    fn follow(&mut self, input: &EnsembleInput, x: f32, width: f32) -> Option<f32> {
        let moved = std::mem::replace(&mut self.playhead, input.playhead) != input.playhead;
        self.roaming &= std::mem::replace(&mut self.playing, input.playing) && input.playing;
        let margin = if input.playing { LEAD_IN * width } else { 0.0 };
        let seen = (self.offset..=self.offset + width - margin).contains(&x);
        (moved && !seen && !self.roaming).then(|| (x - LEAD_IN * width).max(0.0))
    }
}

/// Where times fall on the screen.
struct Axis {
    /// The visible lanes, without heads and ruler.
    grid: Rect,
    origin: f32,
    per_quarter: f32,
}

impl Axis {
    fn x(&self, quarters: f64) -> f32 {
        self.origin + quarters as f32 * self.per_quarter
    }

    fn time(&self, x: f32) -> f64 {
        f64::from((x - self.origin) / self.per_quarter)
    }
}

impl EnsembleView {
    /// Returns the time that was clicked.
    pub(super) fn show_lanes(&mut self, ui: &mut Ui, input: &EnsembleInput) -> Option<f64> {
        let answer = self.solver.answer.clone()?;
        let parts = &answer.plan.as_ref().ok()?.parts;
        let head = seat::width(parts.iter().map(|part| part.pitches.len()).max()?);
        let timeline = &input.song.timeline;
        let meter = timeline
            .bars
            .first()
            .and_then(|bar| bar.meter)
            .unwrap_or_default();
        let per_quarter = BEAT / meter.beat().to_f64() as f32;
        let content = vec2(
            head + timeline.end.to_f64() as f32 * per_quarter + BEAT,
            RULER + parts.len() as f32 * LANE,
        );

        let mut area = ScrollArea::both().id_salt("lanes").auto_shrink(false);
        let turned = self.lanes.follow(
            input,
            input.playhead as f32 * per_quarter,
            ui.available_width() - head,
        );
        if let Some(offset) = turned {
            area = area.horizontal_scroll_offset(offset);
        }
        let shown = area.show_viewport(ui, |ui, viewport| {
            let (all, _) = ui.allocate_exact_size(content, Sense::hover());
            let pane = viewport.translate(all.min.to_vec2());
            let grid = Rect::from_min_max(pane.min + vec2(head, RULER), pane.max);
            let axis = Axis {
                grid,
                origin: all.left() + head,
                per_quarter,
            };
            let track = pane.with_min_x(grid.left());
            let clicked = ui.interact(track, ui.scope_id().with("track"), Sense::CLICK);
            paint_bars(ui, &axis, timeline);
            for (index, part) in parts.iter().enumerate() {
                let top = all.top() + RULER + index as f32 * LANE;
                let lane = Rect::from_x_y_ranges(pane.x_range(), top..=top + LANE);
                if lane.intersects(grid) {
                    self.lane(ui, lane, &axis, (&answer, part), input);
                }
            }
            let playhead = (1.5, Palette::of(ui).roll.playhead);
            ui.painter_at(track)
                .vline(axis.x(input.playhead), pane.y_range(), playhead);
            let at = clicked
                .interact_pointer_pos()
                .filter(|_| clicked.clicked())?;
            let beats = &answer.piece.beats;
            Some(beats.start_of(beat_at(beats, axis.time(at.x).min(timeline.end.to_f64()))))
        });
        let before = std::mem::replace(&mut self.lanes.offset, shown.state.clamped_offset().x);
        self.lanes.roaming |= turned.is_none() && before != self.lanes.offset;
        shown.inner
    }

    fn lane(
        &mut self,
        ui: &mut Ui,
        lane: Rect,
        axis: &Axis,
        (answer, part): (&Answer, &Part),
        input: &EnsembleInput,
    ) {
        let (palette, beats) = (Palette::of(ui), &answer.piece.beats);
        let below_ruler = lane.with_min_y(lane.top().max(axis.grid.top()));
        let head = lane.with_max_x(axis.grid.left());
        let painter = ui.painter_at(below_ruler);
        painter.rect_filled(head, 0, palette.panel);
        if self.picked == Some(part.seat) {
            painter.rect_filled(lane, 0, palette.roll.loop_range);
        }
        painter.hline(
            lane.x_range(),
            lane.bottom() - 0.5,
            (1.0, palette.roll.beat_line),
        );
        let now = part
            .playing_at(beat_at(beats, input.playhead))
            .filter(|_| input.playing);
        let strip = Strip {
            painter: ui.painter_at(axis.grid),
            lane,
            axis,
            beats,
            set: self.set,
        };
        strip.paint(ui, part, now.map(|it| it.first));

        let builder = UiBuilder::new()
            .id_salt(part.seat)
            .max_rect(head)
            .layout(Layout::left_to_right(Align::Center));
        let mut ui = ui.new_child(builder);
        ui.shrink_clip_rect(below_ruler);
        self.seat(&mut ui, answer, part, now.map(|it| it.pitch));
    }
}

fn beat_at(beats: &Beats, quarters: f64) -> u64 {
    beats.at(crate::score::Frac::nearest(quarters.max(0.0), 960))
}

/// The part of a lane that shows time.
struct Strip<'a> {
    painter: Painter,
    lane: Rect,
    axis: &'a Axis,
    beats: &'a Beats,
    set: Set,
}

impl Strip<'_> {
    /// `sounding` is the first beat of the interval to light up.
    fn paint(&self, ui: &Ui, part: &Part, sounding: Option<u64>) {
        let (palette, grid) = (Palette::of(ui), self.axis.grid);
        let x = |beat| self.axis.x(self.beats.start_of(beat));
        let first = part
            .intervals
            .partition_point(|it| x(it.last + 1) < grid.left());
        for interval in part.intervals[first..]
            .iter()
            .take_while(|it| x(it.first) < grid.right())
        {
            let block = Rect::from_x_y_ranges(
                x(interval.first)..=x(interval.last + 1),
                self.lane.y_range(),
            );
            let block = block.shrink2(vec2(1.0, 4.0));
            let color = seat::color(ui, part, interval.pitch);
            let (fill, ink) = match sounding == Some(interval.first) {
                true => (color, palette.surface),
                false => (palette.surface.lerp_to_gamma(color, 0.4), palette.text),
            };
            self.painter.rect_filled(block, 3, fill);
            let at = pos2(block.left().max(grid.left()) + 3.0, block.center().y);
            let font = FontId::proportional(size::SMALL_TEXT);
            self.painter.with_clip_rect(block).text(
                at,
                Align2::LEFT_CENTER,
                self.set.name(interval.pitch),
                font,
                ink,
            );
        }
    }
}

fn paint_bars(ui: &Ui, axis: &Axis, timeline: &Timeline) {
    let (palette, grid) = (Palette::of(ui), axis.grid);
    let ruler = Rect::from_x_y_ranges(ui.clip_rect().x_range(), grid.top() - RULER..=grid.top());
    ui.painter().rect_filled(ruler, 0, palette.roll.ruler);
    ui.painter()
        .hline(ruler.x_range(), ruler.bottom() - 0.5, (1.0, palette.border));
    let painter = ui.painter_at(grid.with_min_y(ruler.top()));
    let first = timeline
        .bars
        .partition_point(|bar| axis.x(bar.start.to_f64()) < grid.left());
    for bar in &timeline.bars[first.saturating_sub(1)..] {
        let x = axis.x(bar.start.to_f64());
        if x > grid.right() {
            break;
        } else if bar.lead.is_zero() {
            painter.vline(x, ruler.top()..=grid.bottom(), (1.0, palette.roll.bar_line));
            let font = FontId::proportional(size::SMALL_TEXT);
            painter.text(
                pos2(x + 4.0, ruler.center().y),
                Align2::LEFT_CENTER,
                bar.number,
                font,
                palette.text_weak,
            );
        }
    }
}
