//! The music stand: nothing but the music, on the whole screen, a page at a time.

use egui::{
    Align, Context, Event, Key, Layout, Rect, Role, Sense, Ui, UiBuilder, ViewportCommand,
    WidgetInfo, vec2,
};

use super::paint::{Brush, Picks, Playing};
use super::switch;
use super::view::{View, excuse, zoomed};
use crate::app::command::{Command, Commands, EditorAction};
use crate::app::kit::icons;
use crate::app::kit::theme::{Palette, size};
use crate::app::kit::widgets::icon_button;
use crate::session::{MARGIN, Room, Session, Strip, Switch};

const FOOT_HEIGHT: f32 = size::ICON_BUTTON + size::GAP;

pub struct Stand {
    view: View,
    /// Pages to turn; backwards if negative.
    turns: isize,
    was_full_screen: bool,
}

impl Stand {
    pub fn open(ctx: &Context) -> Self {
        ctx.send_viewport_cmd(ViewportCommand::Fullscreen(true));
        Self {
            view: View::default(),
            turns: 0,
            was_full_screen: ctx.input(|input| input.viewport().fullscreen == Some(true)),
        }
    }

    pub fn close(self, ctx: &Context) {
        ctx.send_viewport_cmd(ViewportCommand::Fullscreen(self.was_full_screen));
    }

    /// What a command means here. `None` for one that works on what the stand hides, the text above all.
    pub fn translate(command: Command) -> Option<Command> {
        use Command::*;
        match command {
            Edit(EditorAction::LargerText) => Some(ZoomMusic(1)),
            Edit(EditorAction::SmallerText) => Some(ZoomMusic(-1)),
            Edit(EditorAction::NormalText) => Some(ZoomMusic(0)),
            Stand
            | ZoomMusic(_)
            | PlayPause
            | PlayFromCursor
            | Stop
            | Practice(_)
            | PreviousTune
            | NextTune
            | NextSong(_)
            | Save
            | Print
            | Quit
            | Theme(_)
            | ShowShortcuts
            | Toggle(Switch::PlayOn) => Some(command),
            _ => None,
        }
    }

    /// Takes the keys that pedals send out of this frame's input. A pedal that is held down turns one page.
    pub fn take_keys(&mut self, ctx: &Context, commands: &mut Commands) {
        let mut take = |event: &Event| {
            let &Event::Key {
                key,
                modifiers,
                pressed: true,
                repeat,
                ..
            } = event
            else {
                return false;
            };
            let turn = match key {
                _ if modifiers.command || modifiers.ctrl || modifiers.alt => return false,
                Key::Space if modifiers.shift => -1,
                Key::PageDown | Key::Space | Key::ArrowRight | Key::ArrowDown => 1,
                Key::PageUp | Key::ArrowLeft | Key::ArrowUp => -1,
                Key::Escape => {
                    commands.queue.push(Command::Stand);
                    0
                }
                _ => return false,
            };
            self.turns += if repeat { 0 } else { turn };
            true
        };
        ctx.input_mut(|input| input.events.retain(|event| !take(event)));
    }

    /// Fills the rest of `ui`.
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session, commands: &mut Commands) {
        let screen = ui.available_rect_before_wrap();
        let (area, foot) = screen.split_top_bottom_at_y(screen.bottom() - FOOT_HEIGHT);
        let response = ui.interact(area, ui.scope_id().with("stand"), Sense::CLICK);
        response.widget_info(|| WidgetInfo::labeled(Role::Image, true, "Sheet music"));
        if let Some(at) = response
            .interact_pointer_pos()
            .filter(|_| response.clicked())
        {
            self.turns += if at.x < area.left() + area.width() / 3.0 {
                -1
            } else {
                1
            };
        }
        let zoom = &mut session.settings.score.stand_zoom;
        *zoom = zoomed(*zoom, ui.input(|input| input.zoom_delta()));
        let room = Room {
            width: area.width(),
            page_height: Some(area.height()),
            pixels_per_point: ui.pixels_per_point(),
            zoom: *zoom,
        };
        let (strip, _) = self.view.lay_out(session, area, room);
        let playing = Playing::among(&strip.tunes, session);
        let is_playing = playing.as_ref().is_some_and(|it| it.is_playing);
        self.view.follow(&strip, playing.as_ref());
        let pages = strip.pages(self.page_height());
        for _ in 0..self.turns.abs() {
            let beyond = self.turn(&strip, &pages, self.turns > 0);
            let stays = session.transport.player.is_playing() || session.set_in_hand().is_some();
            commands.queue.extend(beyond.filter(|_| !stays));
        }
        self.turns = 0;
        self.view.scroll.glide(ui, &strip);

        let mut scene = self.view.scene(ui, &strip, area);
        let page = strip.page_from(self.view.scroll.first_row(&strip), self.page_height());
        if !is_playing {
            // Half a line at the edge would only distract.
            scene.rows = page.clone();
        }
        let mut brush = Brush {
            scene: &scene,
            painter: &ui.painter_at(area),
            palette: Palette::of(ui),
            textures: &mut self.view.textures,
        };
        if let Some(playing) = &playing {
            brush.bars(playing.tune, |bar| {
                playing.looped.binary_search(&bar).is_ok()
            });
        }
        brush.music(playing.as_ref(), &Picks::new());
        excuse(ui, area, session);
        let number = pages.partition_point(|&first| first < page.end);
        self.foot(ui, foot, session, (number, pages.len()), commands);
    }

    fn page_height(&self) -> f32 {
        self.view.scroll.height - MARGIN
    }

    /// Past the last page or the first, gives the command that goes to the neighbouring tune.
    fn turn(&mut self, strip: &Strip, pages: &[usize], onwards: bool) -> Option<Command> {
        let first = self.view.scroll.first_row(strip);
        let target = match onwards {
            true => Some(strip.page_from(first, self.page_height()).end)
                .filter(|&row| row < strip.rows.len()),
            false => pages.iter().copied().rfind(|&row| row < first),
        };
        let Some(target) = target else {
            return Some(if onwards {
                Command::NextTune
            } else {
                Command::PreviousTune
            });
        };
        self.view.scroll.start_with(strip, target);
        self.view.scroll.arrive();
        None
    }

    fn foot(
        &mut self,
        ui: &mut Ui,
        place: Rect,
        session: &mut Session,
        (page, pages): (usize, usize),
        commands: &mut Commands,
    ) {
        let row = UiBuilder::new().max_rect(place.shrink2(vec2(size::GAP, 0.0)));
        let ui = &mut ui.new_child(row.layout(Layout::left_to_right(Align::Center)));
        ui.spacing_mut().item_spacing.x = 0.0;
        let icon = if session.transport.player.is_playing() {
            icons::PAUSE
        } else {
            icons::PLAY
        };
        commands.icon_button(ui, icon, Command::PlayPause);
        commands.icon_button(ui, icons::STOP, Command::Stop);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if icon_button(ui, icons::X, "Close Music Stand")
                .on_hover_text("Esc")
                .clicked()
            {
                commands.queue.push(Command::Stand);
            }
            commands.icon_button(ui, icons::MAGNIFYING_GLASS_PLUS, Command::ZoomMusic(1));
            commands.icon_button(ui, icons::MAGNIFYING_GLASS_MINUS, Command::ZoomMusic(-1));
            switch::show(ui, session);
            ui.add_space(2.0 * size::GAP);
            let document = session.document();
            let tune = format!(
                "Tune {} of {}",
                document.current_tune() + 1,
                document.tune_count()
            );
            let places = [
                session
                    .set_in_hand()
                    .map_or((document.tune_count(), tune), |set| {
                        (set.tunes.len(), set.title().to_owned())
                    }),
                (pages, format!("Page {page} of {pages}")),
            ];
            let places: Vec<_> = places
                .into_iter()
                .filter(|it| it.0 > 1)
                .map(|it| it.1)
                .collect();
            ui.weak(places.join("  ·  "));
        });
    }
}
