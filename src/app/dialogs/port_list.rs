//! The list of MIDI keyboards to choose from.

use egui::{Context, Ui};

use crate::app::command::choice;
use crate::app::kit::widgets::waker;
use crate::playback::{best_match, keyboard_ports};
use crate::session::Job;

pub enum PortList {
    Searching(Job<Result<Vec<String>, String>>),
    Found(Result<Vec<String>, String>),
}

impl PortList {
    pub fn new(ctx: &Context) -> Self {
        Self::Searching(Job::spawn(&waker(ctx), keyboard_ports))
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
        let chosen = chosen.map(|name| best_match(ports, name).unwrap_or(name));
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
