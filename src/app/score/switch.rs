//! The choice between staff, numbers and chords, in the score pane and on the stand.

use egui::{Popup, Ui};

use crate::app::command::choice;
use crate::app::kit::widgets::drop_down;
use crate::layout::View;
use crate::session::Session;

pub fn show(ui: &mut Ui, session: &mut Session) {
    let song = session.songs.current_mut();
    let shown = song.view.of(&song.document.song().score);
    let named = View::CHOICES.into_iter().find(|(view, _)| *view == shown);
    let button = drop_down(ui, "Show as", named.map_or("", |it| it.1));
    Popup::menu(&button).show(|ui| {
        for (view, name) in View::CHOICES {
            if choice(ui, name, "", Some(view == shown)) {
                song.view = view;
                ui.ctx().request_repaint();
            }
        }
    });
}
