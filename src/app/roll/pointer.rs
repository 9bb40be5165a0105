//! What pointing, clicking and dragging do in each part of the roll.

use egui::{CursorIcon, Key, PointerButton, Pos2, Rect, Response, Role, Sense, Ui, WidgetInfo};

use super::grid;
use super::layout::{LANE, Layout};
use super::state::{Drag, Roll, RollAction, RollView};
use crate::score::length_name;
use crate::timeline::{Note, Timeline};

/// How far, in points, the pointer may miss a note or the edge of the loop.
const REACH: f32 = 4.0;
/// Points a second that the view scrolls for each point that a drag is outside it.
const EDGE_SCROLL: f32 = 12.0;

impl Roll {
    /// Also returns the note under the pointer.
    pub(super) fn pointer(
        &mut self,
        ui: &Ui,
        layout: &Layout,
        view: &RollView,
        visible: &[usize],
    ) -> (Option<RollAction>, Option<Note>) {
        let area = |rect: Rect, name: &str| {
            let response = ui.interact(rect, ui.scope_id().with(name), Sense::CLICK | Sense::DRAG);
            response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, name));
            response
        };
        if ui.input(|input| input.key_pressed(Key::Escape)) {
            self.drag = None;
        }
        let notes = area(layout.grid, "Piano roll");
        let pointed = notes
            .hover_pos()
            .filter(|_| self.drag.is_none())
            .and_then(|at| self.note_at(at, visible));
        let actions = [
            self.on_ruler(&area(layout.ruler, "Ruler"), view),
            self.on_keyboard(&area(layout.keyboard, "Piano keys")),
            self.on_notes(&notes, pointed, visible),
            self.on_chords(&area(layout.chords, "Chord names")),
            self.on_lyrics(&area(layout.lyrics, "Lyrics")),
        ];
        if !ui.input(|input| input.pointer.any_down()) {
            self.drag = None;
        }
        self.camera.settle();
        (actions.into_iter().flatten().next(), pointed)
    }

    /// The closest note in reach; where several lie on each other, a written one.
    fn note_at(&self, at: Pos2, visible: &[usize]) -> Option<Note> {
        let notes = visible
            .iter()
            .rev()
            .map(|index| &self.index.timeline.notes[*index]);
        let near = notes.map(|note| (self.camera.rect_of(note).distance_to_pos(at), note));
        let near = near.filter(|(distance, _)| *distance <= REACH);
        near.min_by_key(|(distance, note)| (distance.ceil() as u8, note.added))
            .map(|(_, note)| *note)
    }

    fn snapped(&self, x: f32) -> f64 {
        grid::snap(
            &self.index.timeline,
            &self.camera,
            self.camera.time_at(self.camera.grid.x_range().clamp(x)),
        )
    }

    /// The far end of the loop, if `x` is on one of its ends.
    fn loop_anchor(&self, view: &RollView, x: f32) -> Option<f64> {
        let range = view.loop_range.as_ref()?;
        let ends = [(range.start, range.end), (range.end, range.start)];
        ends.into_iter()
            .find(|(end, _)| (self.camera.x(*end) - x).abs() <= REACH)
            .map(|(_, far)| far)
    }

    fn on_ruler(&mut self, ruler: &Response, view: &RollView) -> Option<RollAction> {
        let x = ruler.interact_pointer_pos().or(ruler.hover_pos())?.x;
        let on_edge = self.loop_anchor(view, x).is_some() || ruler.dragged();
        ruler.ctx.set_cursor_icon(if on_edge {
            CursorIcon::ResizeHorizontal
        } else {
            CursorIcon::PointingHand
        });
        ruler
            .clone()
            .on_hover_text_at_pointer(match view.loop_range {
                Some(_) => "Click to go here · drag to loop · right-click to end the loop",
                None => "Click to go here · drag to loop",
            });
        if let Some(origin) = drag_origin(ruler) {
            let anchor = self
                .loop_anchor(view, origin.x)
                .unwrap_or_else(|| self.snapped(origin.x));
            self.drag = Some(Drag::Loop { anchor, to: anchor });
        }
        let time = self.snapped(x);
        if let Some(Drag::Loop { to, .. }) = &mut self.drag {
            *to = time;
            self.scroll_at_edge(ruler, x);
        }
        if ruler.secondary_clicked() {
            return Some(RollAction::Loop(None));
        }
        let dropped = ruler.drag_stopped() && self.drag.is_some();
        if let Some(range) = self
            .drag
            .as_ref()
            .and_then(Drag::loop_range)
            .filter(|_| dropped)
        {
            return Some(RollAction::Loop(Some(range)));
        }
        // A drag that went nowhere was a click with an unsteady hand.
        (ruler.clicked() || dropped).then(|| {
            self.following = true;
            RollAction::Seek(time)
        })
    }

    fn scroll_at_edge(&mut self, ruler: &Response, x: f32) {
        let outside = x - ruler.rect.x_range().clamp(x);
        if outside != 0.0 {
            let points = outside * EDGE_SCROLL * ruler.ctx.input(|input| input.stable_dt.min(0.1));
            self.scroll_time(f64::from(points) / self.camera.zoom);
            ruler.ctx.request_repaint();
        }
    }

    fn on_keyboard(&mut self, keys: &Response) -> Option<RollAction> {
        let pitch = self
            .camera
            .pitch_at(keys.rect.y_range().clamp(keys.interact_pointer_pos()?.y));
        let before = self.drag.replace(Drag::Keys { pitch });
        let is_new = !matches!(before, Some(Drag::Keys { pitch: held }) if held == pitch);
        is_new.then_some(RollAction::Audition { pitch, voice: 0 })
    }

    fn on_notes(
        &mut self,
        notes: &Response,
        pointed: Option<Note>,
        visible: &[usize],
    ) -> Option<RollAction> {
        if let Some(note) = pointed {
            notes.ctx.set_cursor_icon(CursorIcon::PointingHand);
            notes.clone().on_hover_ui_at_pointer(|ui| {
                let [what, place] = describe(&self.index.timeline, &note);
                ui.label(what);
                ui.weak(place);
            });
        }
        if let Some(origin) = drag_origin(notes) {
            let note = self
                .note_at(origin, visible)
                .filter(|note| !note.added && !note.span.is_empty());
            self.drag = Some(note.map_or(Drag::Pan, |note| Drag::Note {
                note,
                from_y: origin.y,
                pitch: note.pitch,
            }));
        }
        let at = notes.interact_pointer_pos()?;
        match &mut self.drag {
            Some(Drag::Pan) => {
                notes.ctx.set_cursor_icon(CursorIcon::Grabbing);
                self.scroll_by(notes.drag_delta());
                None
            }
            Some(Drag::Note {
                note,
                from_y,
                pitch,
            }) => {
                notes.ctx.set_cursor_icon(CursorIcon::ResizeVertical);
                let rows = (f64::from(*from_y - at.y) / self.camera.row()).round();
                let now = ((f64::from(note.pitch) + rows) as u8).min(127);
                let before = std::mem::replace(pitch, now);
                match (notes.drag_stopped(), i32::from(now) - i32::from(note.pitch)) {
                    (false, _) => (now != before).then_some(RollAction::Audition {
                        pitch: now,
                        voice: note.voice,
                    }),
                    (true, 0) => Some(RollAction::Select(note.span)),
                    (true, semitones) => Some(RollAction::Transpose {
                        span: note.span,
                        semitones,
                    }),
                }
            }
            _ => {
                let note = self
                    .note_at(at, visible)
                    .filter(|note| notes.clicked() && !note.span.is_empty())?;
                // Known already, so that the view stays on the pass that was clicked.
                self.cursor_span = Some(note.span);
                Some(RollAction::Select(note.span))
            }
        }
    }

    fn on_chords(&self, lane: &Response) -> Option<RollAction> {
        let time = self
            .camera
            .time_at(lane.interact_pointer_pos().filter(|_| lane.clicked())?.x);
        let chords = &self.index.timeline.chords;
        let chord =
            chords[..chords.partition_point(|chord| chord.start.to_f64() <= time)].last()?;
        Some(RollAction::Select(chord.span))
    }

    fn on_lyrics(&self, lanes: &Response) -> Option<RollAction> {
        let at = lanes.interact_pointer_pos().filter(|_| lanes.clicked())?;
        let voice = *self
            .index
            .singers
            .get(((at.y - lanes.rect.top()) / LANE) as usize)?;
        let time = self.camera.time_at(at.x);
        let begun = self
            .index
            .timeline
            .lyrics
            .iter()
            .take_while(|lyric| lyric.start.to_f64() <= time);
        Some(RollAction::Select(
            begun
                .filter(|lyric| lyric.voice == voice)
                .last()?
                .syllable
                .span,
        ))
    }
}

/// Where the button went down, on the frame in which that turns out to be a drag.
fn drag_origin(response: &Response) -> Option<Pos2> {
    let origin = response.ctx.input(|input| input.pointer.press_origin());
    origin.filter(|_| response.drag_started_by(PointerButton::Primary))
}

/// A pitch as the key in force at `note` spells it.
pub fn pitch_name(timeline: &Timeline, note: &Note, pitch: u8) -> String {
    let key = timeline
        .bar_at(note.start.to_f64())
        .map(|bar| bar.key)
        .unwrap_or_default();
    key.spell(pitch.into()).to_string()
}

/// What a note is, and where.
fn describe(timeline: &Timeline, note: &Note) -> [String; 2] {
    let pitch = pitch_name(timeline, note, note.pitch);
    let mut place = timeline.place_name(note.start);
    if let Some(track) = timeline
        .tracks
        .get(usize::from(note.voice))
        .filter(|_| timeline.tracks.len() > 1)
    {
        place = format!("{place} · {}", track.name);
    }
    let what = match note.added {
        true => format!("{pitch} · added in playing"),
        false => format!("{pitch} · {}", length_name(note.length)),
    };
    [what, place]
}
