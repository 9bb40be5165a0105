//! Where each pane goes.

use egui::emath::GuiRounding;
use egui::{
    Align2, CentralPanel, Context, CursorIcon, FontId, Frame, Margin, Panel, Rect, Role, Sense, Ui,
    UiBuilder, WidgetInfo,
};

use super::bars::status_bar::{self, StatusBar};
use super::bars::{notice, tabs, transport_bar};
use super::browser::BrowserAction;
use super::command::{Command, Commands, menu_bar};
use super::editor::problems;
use super::kit::theme::{Palette, size};
use super::kit::widgets::pane_heading;
use super::panes::Panes;
use super::score::Stand;
use super::{practice, set_pane};
use crate::session::{Arrival, Session, Switch};

const MENU_HEIGHT: f32 = 30.0;
const LYRICS_HEIGHT: f32 = 36.0;
const PROBLEMS_HEIGHT: f32 = 110.0;
const SMALLEST_BROWSER: f32 = 180.0;
const SMALLEST_ENSEMBLE: f32 = 170.0;
const SMALLEST_ROLL: f32 = 110.0;
/// The most of the window's width that the song list may take, and of its height the roll.
const BROWSER_SHARE: f32 = 0.4;
const ROLL_SHARE: f32 = 0.7;
/// What the panes below always leave to the text.
const SMALLEST_EDITOR: f32 = 220.0;
/// What the other panes leave to the text and the score together, if they can.
const ROOM_WITH_SCORE: egui::Vec2 = egui::vec2(700.0, 340.0);
/// The least width of the text and of the score.
const NARROWEST_HALF: f32 = 200.0;

impl Panes {
    /// Turns this frame's shortcuts into commands.
    pub fn take_keys(&mut self, ctx: &Context, in_text: bool, commands: &mut Commands) {
        if let Some(stand) = &mut self.stand {
            stand.take_keys(ctx, commands);
            let pressed = Command::take_pressed(ctx, false).into_iter();
            commands.queue.extend(pressed.filter_map(Stand::translate));
        } else {
            commands.queue = Command::take_pressed(ctx, in_text);
        }
    }

    pub fn show(&mut self, ui: &mut Ui, session: &mut Session, commands: &mut Commands) {
        let palette = Palette::of(ui);
        let bar = Frame::new()
            .fill(palette.panel)
            .inner_margin(Margin::symmetric(size::GAP as i8, 0));
        let sheet = Frame::new().fill(palette.surface);
        if let Some(stand) = &mut self.stand {
            notice_pane(ui, session, bar, commands);
            let pane = CentralPanel::no_frame().frame(sheet);
            return pane.show(ui, |ui| stand.show(ui, session, commands)).inner;
        }
        session.settings.layout.window = ui.ctx().content_rect().size().into();

        bars(ui, session, bar, commands);
        if session.settings.is_on(Switch::Browser) {
            self.browser_pane(ui, session, bar.inner_margin(size::GAP));
        }
        if session.settings.is_on(Switch::Mixer) {
            let pane = Panel::right("mixer").exact_size(practice::mixer::WIDTH);
            pane.resizable(false)
                .frame(bar.inner_margin(size::GAP))
                .show(ui, |ui| {
                    practice::mixer::show(ui, &mut session.transport, commands);
                });
        }
        if session.set().is_some() {
            let pane = Panel::right("set").exact_size(set_pane::WIDTH);
            pane.resizable(false)
                .frame(bar.inner_margin(size::GAP))
                .show(ui, |ui| set_pane::show(ui, session, commands));
        }
        if session.songs.iter().len() > 1 {
            let pane = Panel::top("tabs").exact_size(tabs::HEIGHT);
            pane.show_separator_line(false)
                .frame(bar.inner_margin(0))
                .show(ui, |ui| self.tabs.show(ui, session));
        }
        notice_pane(ui, session, bar, commands);
        if self.singing {
            CentralPanel::no_frame()
                .frame(sheet.inner_margin(size::GAP))
                .show(ui, |ui| self.sing_along_pane(ui, session, commands));
        } else {
            self.music_panes(ui, session, bar, sheet, commands);
        }
    }

    fn sing_along_pane(&mut self, ui: &mut Ui, session: &mut Session, commands: &mut Commands) {
        let escaped = ui.memory(|memory| memory.top_modal_layer().is_none())
            && !ui.ctx().any_popup_open()
            && ui.input(|input| input.key_pressed(egui::Key::Escape));
        if pane_heading(ui, Command::SingAlong.label()) || escaped {
            commands.queue.push(Command::SingAlong);
        }
        let heading = ui
            .max_rect()
            .split_top_bottom_at_y(ui.max_rect().top() + size::ICON_BUTTON)
            .0;
        let row = heading.with_max_x(heading.right() - size::ICON_BUTTON - size::GAP);
        practice::verses::show(ui, &mut session.transport, row);
        let player = &session.transport.player;
        self.lyrics
            .show_large(ui, player.position(), player.is_playing());
    }

    fn music_panes(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        bar: Frame,
        sheet: Frame,
        commands: &mut Commands,
    ) {
        if session.settings.is_on(Switch::Ensemble) {
            self.ensemble_pane(ui, session, sheet, commands);
        }
        if session.settings.is_on(Switch::Roll) {
            self.roll_pane(ui, session, sheet);
        }
        if !self.lyrics.is_empty() {
            Panel::bottom("lyrics")
                .exact_size(LYRICS_HEIGHT)
                .frame(bar)
                .show(ui, |ui| {
                    let row = ui.max_rect().shrink2(egui::vec2(size::GAP, 0.0));
                    let margin = practice::verses::show(ui, &mut session.transport, row);
                    let player = &session.transport.player;
                    self.lyrics
                        .show(ui, margin, player.position(), player.is_playing());
                });
        }
        if session.settings.is_on(Switch::Problems) {
            let tallest = (ui.available_height() / 2.0).max(size::ROW);
            let pane = match session.document().problems().next() {
                None => Panel::bottom("no problems").exact_size(size::ROW),
                Some(_) => (Panel::bottom("problems").resizable(true))
                    .default_size(PROBLEMS_HEIGHT)
                    .size_range(size::ROW..=tallest),
            };
            pane.frame(bar).show(ui, |ui| {
                ui.take_available_space();
                problems::show(ui, session.document_mut(), &mut self.editor);
            });
        }
        CentralPanel::no_frame().frame(sheet).show(ui, |ui| {
            match session.settings.is_on(Switch::Score) {
                true => self.text_and_score(ui, session, commands),
                false => self.show_editor(ui, session),
            }
        });
    }

    /// The text comes first, so that the score shows a key in the frame that it was typed in.
    fn text_and_score(&mut self, ui: &mut Ui, session: &mut Session, commands: &mut Commands) {
        let both = ui.available_rect_before_wrap();
        let least = NARROWEST_HALF.min(both.width() / 2.0);
        let width = (both.width() * session.settings.score.share)
            .min(both.width() - least)
            .max(least);
        let border = (both.right() - width).round_to_pixels(ui.pixels_per_point());
        let (text, score) = both.split_left_right_at_x(border);
        self.show_editor(&mut part(ui, "text", text), session);
        let ui_of_score = &mut part(ui, "score", score);
        self.score
            .show(ui_of_score, session, &mut self.editor, commands);

        let grip = Rect::from_x_y_ranges(border - 1.0..=border + size::GAP / 2.0, both.y_range());
        let grip = ui.interact(grip, ui.scope_id().with("border"), Sense::DRAG);
        let grip = grip.on_hover_and_drag_cursor(CursorIcon::ResizeHorizontal);
        if let Some(at) = grip.interact_pointer_pos() {
            session.settings.score.share = ((both.right() - at.x) / both.width()).clamp(0.0, 1.0);
        }
        let line = ui.style().visuals.widgets.noninteractive.bg_stroke;
        ui.painter().vline(border, both.y_range(), line);
    }

    fn browser_pane(&mut self, ui: &mut Ui, session: &mut Session, frame: Frame) {
        let mut widest = ui.available_width() * BROWSER_SHARE;
        if session.settings.is_on(Switch::Score) {
            let mixer = f32::from(session.settings.is_on(Switch::Mixer)) * practice::mixer::WIDTH;
            let set = f32::from(session.set().is_some()) * set_pane::WIDTH;
            widest = widest.min(ui.available_width() - set - mixer - ROOM_WITH_SCORE.x);
        }
        let widest = widest.max(SMALLEST_BROWSER);
        // Under another name it gets its own width back when there is room again.
        let is_squeezed = session.settings.layout.browser_width > widest + 1.0;
        let pane = Panel::left(if is_squeezed {
            "squeezed browser"
        } else {
            "browser"
        })
        .resizable(true)
        .default_size(session.settings.layout.browser_width);
        let shown = pane
            .size_range(
                if is_squeezed {
                    widest
                } else {
                    SMALLEST_BROWSER
                }..=widest,
            )
            .frame(frame)
            .show(ui, |ui| {
                ui.take_available_space();
                let current = session
                    .song()
                    .path()
                    .map(|path| (path, session.document().current_tune()));
                self.browser.show(
                    ui,
                    &session.library.catalog(),
                    session.library.root(),
                    current,
                )
            });
        if !is_squeezed {
            session.settings.layout.browser_width = shown.response.rect.width();
        }
        let (path, tune, then) = match shown.inner {
            Some(BrowserAction::Open { path, tune }) => (path, tune, Arrival::Show),
            Some(BrowserAction::Play { path, tune }) => (path, tune, Arrival::Play),
            Some(BrowserAction::CloseFolder(folder)) => {
                return session.library.close_folder(&folder);
            }
            Some(BrowserAction::Chore(chore, subject)) => {
                session.start(chore, subject);
                return ui.ctx().request_repaint();
            }
            None => return,
        };
        session.open(&path, tune, then);
        ui.ctx().request_repaint();
    }

    fn ensemble_pane(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        frame: Frame,
        commands: &mut Commands,
    ) {
        let tallest = (ui.available_height() - SMALLEST_ROLL).max(SMALLEST_ENSEMBLE);
        let pane = Panel::bottom("ensemble")
            .resizable(true)
            .default_size(session.settings.layout.ensemble_height);
        let shown = pane
            .size_range(SMALLEST_ENSEMBLE..=tallest)
            .frame(frame)
            .show(ui, |ui| {
                let heading = Frame::new()
                    .fill(Palette::of(ui).panel)
                    .inner_margin(Margin::symmetric(size::GAP as i8, 0));
                let toggle = Command::Toggle(Switch::Ensemble);
                if heading
                    .show(ui, |ui| pane_heading(ui, toggle.label()))
                    .inner
                {
                    commands.queue.push(toggle);
                }
                ui.add_space(-ui.spacing().item_spacing.y);
                self.show_ensemble(ui, session);
            });
        session.settings.layout.ensemble_height = shown.response.rect.height();
    }

    /// Beside the ensemble the roll has a height of its own, and gives way if there is no room.
    fn roll_pane(&mut self, ui: &mut Ui, session: &mut Session, frame: Frame) {
        let (height, shared) = (
            ui.available_height(),
            session.settings.is_on(Switch::Ensemble),
        );
        let tallest = (height * ROLL_SHARE).min(height - SMALLEST_EDITOR - LYRICS_HEIGHT);
        if shared && tallest < SMALLEST_ROLL {
            return;
        }
        let tallest = match session.settings.is_on(Switch::Score) {
            true => tallest.min(height - ROOM_WITH_SCORE.y),
            false => tallest,
        };
        let tallest = tallest.max(SMALLEST_ROLL);
        let is_squeezed = session.settings.layout.roll_height > tallest + 1.0;
        let pane = Panel::bottom(match (shared, is_squeezed) {
            (true, _) => "shared roll",
            (false, true) => "squeezed roll",
            (false, false) => "roll",
        })
        .resizable(true)
        .default_size(session.settings.layout.roll_height)
        .size_range(
            if is_squeezed && !shared {
                tallest
            } else {
                SMALLEST_ROLL
            }..=tallest,
        );
        let shown = pane.frame(frame).show(ui, |ui| self.show_roll(ui, session));
        if !shared && !is_squeezed {
            session.settings.layout.roll_height = shown.response.rect.height();
        }
    }
}

fn part(ui: &mut Ui, name: &str, place: Rect) -> Ui {
    let mut part = ui.new_child(UiBuilder::new().id_salt(name).max_rect(place));
    part.shrink_clip_rect(place);
    part
}

/// Those that run across the whole window.
fn bars(ui: &mut Ui, session: &mut Session, bar: Frame, commands: &mut Commands) {
    let menus = Panel::top("menus")
        .exact_size(MENU_HEIGHT)
        .show_separator_line(false);
    menus.frame(bar).show(ui, |ui| {
        file_name(ui, session);
        ui.horizontal_centered(|ui| menu_bar(ui, commands));
    });
    Panel::top("transport")
        .exact_size(transport_bar::HEIGHT)
        .frame(bar)
        .show(ui, |ui| {
            transport_bar::show(ui, session, commands);
        });
    if session.settings.is_on(Switch::PracticeBar) {
        let pane = Panel::top("practice").exact_size(practice::bar::HEIGHT);
        pane.frame(bar).show(ui, |ui| {
            practice::bar::show(ui, &mut session.transport, commands);
        });
    }
    Panel::bottom("status")
        .exact_size(status_bar::HEIGHT)
        .frame(bar)
        .show(ui, |ui| {
            StatusBar {
                song: session.songs.current_mut(),
                notice: &mut session.notices.passing,
                sound: session.transport.player.status(),
                export: session.exports.progress().or(session.printer.progress()),
                keyboard: session.keyboard.is_listening(),
            }
            .show(ui, commands);
        });
}

fn file_name(ui: &Ui, session: &Session) {
    let palette = Palette::of(ui);
    let (text, color) = match session.document().is_dirty() {
        true => (
            format!("{}  •  unsaved", session.song().name()),
            palette.warning,
        ),
        false => (session.song().name(), palette.text_weak),
    };
    let (bar, font) = (ui.max_rect(), FontId::proportional(size::TEXT));
    let painter = ui.painter_at(
        bar.shrink2(egui::vec2(bar.width() / 3.0, 0.0))
            .with_max_x(bar.right()),
    );
    let rect = painter.text(
        bar.right_center() - egui::vec2(size::GAP / 2.0, 0.0),
        Align2::RIGHT_CENTER,
        &text,
        font,
        color,
    );
    let label = ui.interact(rect, ui.scope_id().with("file name"), Sense::hover());
    label.widget_info(|| WidgetInfo::labeled(Role::Label, true, &text));
    if let Some(path) = session.song().path() {
        label.on_hover_text(path.display().to_string());
    }
}

fn notice_pane(ui: &mut Ui, session: &mut Session, frame: Frame, commands: &mut Commands) {
    let Some(notice) = &session.notices.lasting else {
        return;
    };
    let frame = frame.fill(frame.fill.lerp_to_gamma(notice::color(ui, notice), 0.14));
    let pane = Panel::top("notice")
        .resizable(false)
        .frame(frame.inner_margin(size::GAP));
    let shown = pane.show(ui, |ui| notice::until_dismissed(ui, notice, commands));
    if !shown.inner {
        session.notices.lasting = None;
    }
}
