//! Where each pane goes.

use egui::{Align2, CentralPanel, FontId, Frame, Margin, Panel, Role, Sense, Ui, WidgetInfo};

use super::browser::BrowserAction;
use super::command::{Command, Commands, menu_bar};
use super::editor::problems;
use super::panes::Panes;
use super::status_bar::{self, StatusBar};
use super::theme::{Palette, size};
use super::widgets::pane_heading;
use super::{notice, practice, tabs, transport_bar};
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

impl Panes {
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session, commands: &mut Commands) {
        let palette = Palette::of(ui);
        let bar = Frame::new()
            .fill(palette.panel)
            .inner_margin(Margin::symmetric(size::GAP as i8, 0));
        let sheet = Frame::new().fill(palette.surface);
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
            let pane = Panel::bottom("problems")
                .resizable(true)
                .default_size(PROBLEMS_HEIGHT);
            pane.size_range(size::ROW..=tallest)
                .frame(bar)
                .show(ui, |ui| {
                    ui.take_available_space();
                    problems::show(ui, session.document_mut(), &mut self.editor);
                });
        }
        CentralPanel::no_frame()
            .frame(sheet)
            .show(ui, |ui| self.show_editor(ui, session));
    }

    fn browser_pane(&mut self, ui: &mut Ui, session: &mut Session, frame: Frame) {
        let widest = (ui.available_width() * BROWSER_SHARE).max(SMALLEST_BROWSER);
        let pane = Panel::left("browser")
            .resizable(true)
            .default_size(session.settings.layout.browser_width);
        let shown = pane
            .size_range(SMALLEST_BROWSER..=widest)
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
        session.settings.layout.browser_width = shown.response.rect.width();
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
        let pane = Panel::bottom(if shared { "shared roll" } else { "roll" })
            .resizable(true)
            .default_size(session.settings.layout.roll_height)
            .size_range(SMALLEST_ROLL..=tallest.max(SMALLEST_ROLL));
        let shown = pane.frame(frame).show(ui, |ui| self.show_roll(ui, session));
        if !shared {
            session.settings.layout.roll_height = shown.response.rect.height();
        }
    }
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
                document: &mut session.songs.current_mut().document,
                notice: &mut session.notices.passing,
                sound: session.transport.player.status(),
                export: session.exports.progress(),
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
