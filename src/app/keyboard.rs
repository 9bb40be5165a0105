//! Writing notes from a MIDI keyboard.

use egui::{Context, Ui};

use super::App;
use super::command::{Command, choice};
use super::editor::Editor;
use super::job::Job;
use super::notice::Notice;
use crate::playback::{Keyboard, keyboard_ports};

/// Listens to the chosen port. Finding and opening ports can be slow, so both are jobs.
#[derive(Default)]
pub struct KeyboardInput {
    opening: Option<Job<Result<Keyboard, String>>>,
    pub keyboard: Option<Keyboard>,
}

impl KeyboardInput {
    pub fn listen_to(&mut self, ctx: &Context, port: Option<String>) {
        let wake = super::waker(ctx);
        self.keyboard = None;
        self.opening = port.map(|port| Job::spawn(ctx, move || Keyboard::open(&port, wake)));
    }

    /// The pitches played since the last call, or once, why the port would not open.
    fn poll(&mut self) -> Result<Vec<u8>, String> {
        if let Some(outcome) = self.opening.as_ref().and_then(Job::poll) {
            self.opening = None;
            self.keyboard = Some(outcome??);
        }
        Ok(self.keyboard.iter().flat_map(Keyboard::presses).collect())
    }
}

impl App {
    pub(super) fn poll_keyboard(&mut self, ctx: &Context) {
        match self.keyboard.poll() {
            Ok(pitches) => pitches
                .into_iter()
                .for_each(|pitch| self.play_key(ctx, pitch)),
            Err(reason) => {
                self.notice = Some(Notice::warning(reason).offering(Command::ChooseKeyboard))
            }
        }
    }

    /// Outside the text a key only sounds, so that a phrase can be tried first.
    pub(super) fn play_key(&mut self, ctx: &Context, pitch: u8) {
        self.transport.sound_key(pitch, 0);
        if self.prompt.is_some() || !Editor::has_keyboard(ctx) {
            return;
        }
        let document = &mut self.song.document;
        if document.write_note(pitch) {
            self.editor.reveal(document.selection().range());
        } else {
            self.notice = Some(Notice::aside(
                "No note can stand here. Put the cursor in the music.",
            ));
        }
    }
}

/// The list of ports in the dialog.
pub enum PortList {
    Searching(Job<Result<Vec<String>, String>>),
    Found(Result<Vec<String>, String>),
}

impl PortList {
    pub fn new(ctx: &Context) -> Self {
        Self::Searching(Job::spawn(ctx, keyboard_ports))
    }

    /// Returns what was clicked: a port, or none at all.
    pub fn show(&mut self, ui: &mut Ui, chosen: Option<&String>) -> Option<Option<String>> {
        if let Self::Searching(search) = self
            && let Some(outcome) = search.poll()
        {
            *self = Self::Found(outcome.unwrap_or_else(|crashed| Err(crashed.into())));
        }
        let (ports, remark) = match self {
            Self::Searching(_) => (&[][..], Some("Looking for keyboards…")),
            Self::Found(Err(reason)) => (&[][..], Some(reason.as_str())),
            Self::Found(Ok(ports)) => (
                &ports[..],
                ports
                    .is_empty()
                    .then_some("No keyboard was found. Plug one in and open this dialog again."),
            ),
        };
        let mut clicked = None;
        ui.with_layout(egui::Layout::top_down_justified(egui::Align::Min), |ui| {
            for port in [None].into_iter().chain(ports.iter().map(Some)) {
                if choice(
                    ui,
                    port.map_or("None", String::as_str),
                    "",
                    Some(port == chosen),
                ) {
                    clicked = Some(port.cloned());
                }
            }
        });
        if let Some(remark) = remark {
            ui.weak(remark);
        }
        clicked
    }
}
