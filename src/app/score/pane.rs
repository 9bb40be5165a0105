//! The score beside the text.

use std::ops::Range;

use egui::{Align, Button, Layout, Rect, Response, Role, Sense, Ui, UiBuilder, WidgetInfo};

use super::paint::{Brush, Playing, overlap};
use super::pointer::{Action, Pointer};
use super::scene::Scene;
use super::switch;
use super::view::{News, View, excuse, zoomed};
use crate::app::command::{Command, Commands, menu_item};
use crate::app::editor::Editor;
use crate::app::editor::severity_icon;
use crate::app::kit::theme::{Palette, size};
use crate::app::kit::{icons, scrollbar};
use crate::session::{Room, Session, Strip, Tune};
use crate::source::Span;

const TOOLS_HEIGHT: f32 = size::ICON_BUTTON + 4.0;
/// How fast a drag past the edge scrolls: points a second for each point.
const PULL: f32 = 12.0;

#[derive(Default)]
pub struct ScorePane {
    view: View,
    pointer: Pointer,
    /// The marked text, as it was when the layout was last in step with it.
    marked: Range<usize>,
    /// The selection and the revision that the view was last moved for.
    revealed: Option<(Range<usize>, u64)>,
    /// Where the strip lay in the last frame, and its points to a staff space.
    #[cfg(test)]
    pub last_place: (egui::Pos2, f32),
}

impl ScorePane {
    /// Fills the rest of `ui`.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        editor: &mut Editor,
        commands: &mut Commands,
    ) {
        let pane = ui.available_rect_before_wrap();
        let (tools, area) = pane.split_top_bottom_at_y(pane.top() + TOOLS_HEIGHT);
        let response = ui.interact(
            area,
            ui.scope_id().with("score"),
            Sense::CLICK | Sense::DRAG,
        );
        response.widget_info(|| WidgetInfo::labeled(Role::Image, true, "Sheet music"));
        let zoom = &mut session.settings.score.zoom;
        *zoom = zoomed(
            *zoom,
            if response.hovered() {
                ui.input(|input| input.zoom_delta())
            } else {
                1.0
            },
        );
        let room = Room {
            width: area.width(),
            page_height: None,
            pixels_per_point: ui.pixels_per_point(),
            zoom: *zoom,
        };
        let (strip, news) = self.view.lay_out(session, area, room);
        if news != News::None {
            self.pointer.let_go();
        }
        let playing = Playing::among(&strip.tunes, session);
        let tune = strip.tunes.first().filter(|_| session.is_engraved());
        if let Some(tune) = tune {
            self.track_cursor(session, &strip, tune, news);
        }
        if !self.pointer.is_held() {
            self.view.follow(&strip, playing.as_ref());
        }
        self.scroll(ui, &response, &strip);

        let scene = self.view.scene(ui, &strip, area);
        #[cfg(test)]
        {
            self.last_place = (scene.origin, strip.space);
        }
        let mut actions = tune.map_or(Vec::new(), |tune| {
            self.pointer.read(ui, &response, &scene, tune)
        });
        self.paint(ui, &response, &scene, playing.as_ref());
        excuse(ui, area, session);
        self.scrollbar(ui, area, &strip);
        actions.extend(show_tools(ui, tools, &scene, session, commands).map(Action::Select));
        response.context_menu(|ui| context_menu(ui, commands));
        for (action, tune) in actions.into_iter().zip(tune.into_iter().cycle()) {
            perform(action, tune, session, editor);
            ui.ctx().request_repaint();
        }
    }

    fn track_cursor(&mut self, session: &Session, strip: &Strip, tune: &Tune, news: News) {
        let document = session.document();
        let (selected, start) = (document.selection().range(), document.tune_start());
        let cursor = document.cursor().saturating_sub(start);
        let near = tune.near(cursor);
        self.marked = match near {
            _ if !selected.is_empty() => {
                selected.start.saturating_sub(start)..selected.end.saturating_sub(start)
            }
            Some((span, _)) if span.touches(cursor) => span.range(),
            _ => 0..0,
        };
        let now = Some((selected, document.revision()));
        if std::mem::replace(&mut self.revealed, now.clone()) == now || self.pointer.is_held() {
            return;
        }
        let is_following =
            session.transport.player.is_playing() && !session.transport.has_strayed();
        if let Some((text, row)) = near.filter(|_| !is_following) {
            self.view.scroll.reveal_text(&strip.rows[row], text);
        }
        if news == News::OtherTune {
            self.view.scroll.arrive();
        }
    }

    fn scroll(&mut self, ui: &Ui, response: &Response, strip: &Strip) {
        let (wheel, seconds) = ui.input(|input| (input.smooth_scroll_delta().y, input.stable_dt));
        let held = response
            .interact_pointer_pos()
            .filter(|_| self.pointer.bars().is_some());
        let beyond = held.map_or(0.0, |at| at.y - response.rect.y_range().clamp(at.y));
        let is_free = response.hovered() && !self.pointer.is_held();
        let down = beyond * PULL * seconds - if is_free { wheel } else { 0.0 };
        if down != 0.0 {
            self.view.scroll.by_hand(strip, down / strip.space);
            ui.ctx().request_repaint();
        }
        self.view.scroll.glide(ui, strip);
    }

    fn scrollbar(&mut self, ui: &Ui, area: Rect, strip: &Strip) {
        let scroll = &mut self.view.scroll;
        let [seen, all] =
            [scroll.seen(), scroll.all(strip)].map(|it| f64::from(it.start)..f64::from(it.end));
        let track = area.with_min_x(area.right() - scrollbar::THICKNESS);
        if let Some(down) = scrollbar::show(ui, "Scroll the music", track, seen, all) {
            scroll.by_hand(strip, down as f32);
            ui.ctx().request_repaint();
        }
    }

    fn paint(&mut self, ui: &Ui, response: &Response, scene: &Scene, playing: Option<&Playing>) {
        let Some(tune) = scene.strip.tunes.first() else {
            return;
        };
        let mut brush = Brush {
            scene,
            painter: &ui.painter_at(response.rect),
            palette: Palette::of(ui),
            textures: &mut self.view.textures,
        };
        match (self.pointer.bars(), playing) {
            (Some(bars), _) => brush.bars(tune, |bar| bars.contains(&bar)),
            (None, Some(playing)) => {
                brush.bars(tune, |bar| playing.looped.binary_search(&bar).is_ok())
            }
            (None, None) => {}
        }
        let mistakes = brush.mistakes(tune);
        let chosen = brush.pick(tune, |_, item| overlap(item.span, self.marked.clone()));
        brush.music(playing, &chosen);
        self.pointer.paint(&mut brush);

        let at = response.hover_pos().filter(|_| !self.pointer.is_held());
        if let Some((_, index)) = mistakes
            .iter()
            .find(|(rect, _)| at.is_some_and(|at| rect.contains(at)))
        {
            response
                .clone()
                .on_hover_text_at_pointer(&tune.mistakes[*index].diagnostic.message);
        }
    }
}

fn perform(action: Action, tune: &Tune, session: &mut Session, editor: &mut Editor) {
    match action {
        Action::Select(span) => {
            let range = session.document().place(span);
            editor.jump_to(session.document_mut(), range);
            editor.focus();
        }
        Action::Sound(span, semitones) => session.sound_text(span, semitones),
        Action::Transpose(span, semitones) => {
            session.transpose(Some(session.document().place(span)), semitones);
            editor.focus();
        }
        Action::GoTo(bar) => {
            if let Some(time) = tune.time_of(bar..=bar) {
                session.go_to_time(time.start);
            }
        }
        Action::Loop(bars) => {
            if let Some(time) = tune.time_of(bars) {
                session.loop_bars(time);
            }
        }
    }
}

/// Gives the text of a mistake that the user wants to see.
fn show_tools(
    ui: &mut Ui,
    place: Rect,
    scene: &Scene,
    session: &mut Session,
    commands: &mut Commands,
) -> Option<Span> {
    let row = Layout::right_to_left(Align::Center);
    let ui = &mut ui.new_child(
        UiBuilder::new()
            .max_rect(place.shrink2(egui::vec2(size::GAP, 0.0)))
            .layout(row),
    );
    ui.spacing_mut().item_spacing.x = 0.0;
    commands.icon_button(ui, icons::CORNERS_OUT, Command::Stand);
    commands.icon_button(ui, icons::PRINTER, Command::Print);
    commands.icon_button(ui, icons::MAGNIFYING_GLASS_PLUS, Command::ZoomMusic(1));
    commands.icon_button(ui, icons::MAGNIFYING_GLASS_MINUS, Command::ZoomMusic(-1));
    switch::show(ui, session);
    ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
        unseen_mistake(ui, scene)
    })
    .inner
}

/// A mistake that is scrolled away stays in sight, as a button that leads to it.
fn unseen_mistake(ui: &mut Ui, scene: &Scene) -> Option<Span> {
    let tune = scene.strip.tunes.first()?;
    let is_unseen = |bar| {
        tune.row_of_bar(bar)
            .is_some_and(|row| !scene.rows.contains(&row))
    };
    let mistake = tune
        .mistakes
        .iter()
        .find(|mistake| is_unseen(mistake.bar))?;
    let name = match tune.written.bars[mistake.bar].number {
        0 => "Pickup".to_owned(),
        number => format!("Bar {number}"),
    };
    let icon = severity_icon(ui, mistake.diagnostic.severity);
    let button = ui.add(Button::new((icon, name.as_str())).frame_when_inactive(false));
    button.widget_info(|| WidgetInfo::labeled(Role::Button, true, format!("Mistake: {name}")));
    button
        .on_hover_text(&mistake.diagnostic.message)
        .clicked()
        .then_some(mistake.diagnostic.span)
}

fn context_menu(ui: &mut Ui, commands: &mut Commands) {
    for command in [
        Command::Stand,
        Command::Print,
        Command::ExportPages,
        Command::CopyPicture,
    ] {
        menu_item(ui, command, commands);
    }
}
