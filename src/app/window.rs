//! One frame: the session takes in news, the panes are drawn, and the commands that they queued run.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use egui::{Context, ThemePreference, Ui, UserAttentionType, ViewportCommand};

use super::command::EditorAction::{Find, GoToLine, Replace};
use super::command::{Command, Commands};
use super::dialogs::prompt::{Answer, Prompt};
use super::dialogs::question;
use super::editor::Editor;
use super::kit::theme;
use super::panes::Panes;
use super::print::{Outlet, PrintDialog};
use super::screen::Screen;
use super::{dispatch, score};
use crate::desktop::Inbox;
use crate::session::{Cue, Session, Theme};

pub const NAME: &str = "Plainsong";
const FRAME_WHILE_PLAYING: Duration = Duration::from_millis(16);

pub struct App {
    pub session: Session,
    pub panes: Panes,
    pub inbox: Option<Inbox>,
    /// Set when the system or the terminal has told the program to stop.
    pub interrupted: Arc<AtomicBool>,
    screen: Screen,
    prompt: Option<Prompt>,
    /// Whether a text field had the keyboard in the last frame without a dialog.
    in_text: bool,
    title: String,
}

impl App {
    pub fn new(ctx: &Context, session: Session) -> Self {
        theme::install(ctx);
        // Those keys size the song's text instead.
        ctx.options_mut(|options| options.zoom_with_keyboard = false);
        let mut app = Self {
            panes: Panes::new(&session),
            session,
            inbox: None,
            interrupted: Arc::default(),
            screen: Screen::default(),
            prompt: None,
            in_text: false,
            title: String::new(),
        };
        app.follow_session(ctx);
        app
    }

    fn has_dialog(&self) -> bool {
        self.prompt.is_some() || self.session.question().is_some()
    }

    /// Outside the text a MIDI key only sounds, so that a phrase can be tried first.
    pub fn is_writing(&self, ctx: &Context) -> bool {
        !self.has_dialog() && Editor::has_keyboard(ctx)
    }

    fn follow_session(&mut self, ctx: &Context) {
        self.panes.follow_current_song(&self.session);
        for cue in std::mem::take(&mut self.session.cues) {
            match cue {
                Cue::RevealTune(start) => self.panes.editor.reveal_tune(start),
                Cue::Reveal(range) => self.panes.editor.reveal(range),
                Cue::Heard(pitch) => self.panes.browser.search.hear(pitch),
                Cue::FocusText => self.panes.focus_editor(),
                Cue::OtherTune => self.panes.forget_tune(),
                Cue::CopyPicture(pixels) => ctx.copy_image(score::image_of(&pixels)),
                Cue::PrintBook(path) => {
                    let dialog =
                        PrintDialog::of(self.session.proof_of_book(&path), Outlet::Printer);
                    self.prompt = Some(Prompt::Print(dialog));
                }
                Cue::Close => ctx.send_viewport_cmd(ViewportCommand::Close),
            }
            ctx.request_repaint();
        }
        if self.panes.follow(&mut self.session) {
            ctx.request_repaint();
        }
        if self.session.transport.player.is_playing() {
            ctx.request_repaint_after(FRAME_WHILE_PLAYING);
        }
        ctx.set_theme(match self.session.settings.theme {
            Theme::Dark => ThemePreference::Dark,
            Theme::Light => ThemePreference::Light,
            Theme::System => ThemePreference::System,
        });
    }

    /// A question about the user's work comes before any other dialog.
    fn show_dialog(&mut self, ctx: &Context, commands: &mut Commands) {
        let session = &mut self.session;
        let answer = if let Some(asked) = session.question() {
            self.prompt = None;
            question::show(ctx, asked, session).map(Answer::Reply)
        } else {
            (self.prompt.as_mut()).and_then(|prompt| prompt.show(ctx, session, commands))
        };
        let Some(answer) = answer else { return };
        self.prompt = None;
        ctx.request_repaint();
        let takes_keyboard = matches!(
            answer,
            Answer::Run(
                Command::FindSong | Command::FindMelody | Command::Edit(Find | Replace | GoToLine)
            )
        );
        if self.in_text && !takes_keyboard {
            self.panes.editor.focus();
        }
        match answer {
            Answer::Dismiss => {}
            Answer::Reply(reply) => session.answer(reply),
            Answer::Keyboard(port) => {
                session.choose_keyboard(port);
                self.panes.focus_editor();
            }
            Answer::ExportBook(format) => session.ask_to_export_book(format),
            Answer::New(notation) => session.new_song(notation),
            Answer::Try(notation, text) => session.try_example(&text, notation),
            Answer::Open(path) => session.open_path(path),
            Answer::Run(command) => commands.queue.push(command),
        }
    }

    fn update_title(&mut self, ctx: &Context) {
        let song = self.session.song();
        let mark = if song.document.is_dirty() { "• " } else { "" };
        let title = format!("{mark}{} – {NAME}", song.name());
        if title != self.title {
            ctx.send_viewport_cmd(ViewportCommand::Title(title.clone()));
            self.title = title;
        }
    }
}

impl eframe::App for App {
    /// Runs before each frame, and also while the window is hidden.
    fn logic(&mut self, ctx: &Context, _: &mut eframe::Frame) {
        for file in ctx.input_mut(|input| std::mem::take(&mut input.raw.dropped_files)) {
            self.session.open_path(file.path().to_owned());
        }
        for path in self.inbox.iter_mut().flat_map(Inbox::collect) {
            self.prompt = None;
            self.session.open_path(path);
            ctx.send_viewport_cmd(ViewportCommand::Minimized(false));
            ctx.send_viewport_cmd(ViewportCommand::Focus);
            // Wayland lets no window come forward by itself.
            let nudge = UserAttentionType::Informational;
            ctx.send_viewport_cmd(ViewportCommand::RequestUserAttention(nudge));
        }
        let closing = ctx.input(|input| input.viewport().close_requested());
        // Nobody may be there to answer a question, so unsaved work waits for the next start.
        if self.interrupted.load(Relaxed) {
            ctx.send_viewport_cmd(ViewportCommand::Close);
        } else if closing && !self.session.agrees_to_close() {
            ctx.send_viewport_cmd(ViewportCommand::CancelClose);
            ctx.send_viewport_cmd(ViewportCommand::Minimized(false));
        }
        self.session.poll_keyboard(self.is_writing(ctx));
        if let Some(delay) = self.session.poll(ctx.input(|input| input.time)) {
            ctx.request_repaint_after(delay);
        }
        self.follow_session(ctx);
    }

    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        let ctx = &ui.ctx().clone();
        self.screen.fit(ctx);
        let mut commands =
            Commands::new(|command| dispatch::availability(command, &self.session, &self.panes));
        let has_dialog = self.has_dialog();
        if !has_dialog {
            self.panes.take_keys(ctx, self.in_text, &mut commands);
        }
        self.panes.show(ui, &mut self.session, &mut commands);
        if !has_dialog {
            self.in_text = ctx.output(|output| output.ime.is_some());
        }
        self.show_dialog(ctx, &mut commands);
        for command in commands.queue {
            let prompt = dispatch::run(ctx, command, &mut self.session, &mut self.panes);
            self.prompt = prompt.or(self.prompt.take());
            ctx.request_repaint();
        }
        self.session.follow();
        self.follow_session(ctx);
        self.update_title(ctx);
        if let Some(delay) = self.session.store_settings(ctx.input(|input| input.time)) {
            ctx.request_repaint_after(delay);
        }
    }

    fn on_exit(&mut self, _: Option<&eframe::glow::Context>) {
        self.session.finish();
    }
}
