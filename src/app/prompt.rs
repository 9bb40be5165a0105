//! The dialogs that cover the window, one at a time.

use egui::{
    Align, Align2, Button, Context, Frame, Id, Layout, Modal, Response, RichText, ScrollArea, Ui,
    vec2,
};

use super::command::{Command, CommandPalette, Commands, shortcut_list};
use super::files::Departure;
use super::icons;
use super::theme::{Palette, size};
use crate::notation::Notation;

pub enum Prompt {
    Unsaved(Departure),
    NewSong,
    Commands(CommandPalette),
    Shortcuts,
}

pub enum Answer {
    Dismiss,
    Run(Command),
    SaveThen(Departure),
    DiscardThen(Departure),
    Depart(Departure),
}

impl Prompt {
    /// `file_name` is that of the open song.
    pub fn show(&mut self, ctx: &Context, file_name: &str, commands: &Commands) -> Option<Answer> {
        let (name, width) = match self {
            Self::Unsaved(_) => ("unsaved", 380.0),
            Self::NewSong => ("new song", 340.0),
            Self::Commands(_) => ("commands", 440.0),
            Self::Shortcuts => ("shortcuts", 800.0),
        };
        let id = Id::unique(("prompt", name));
        let frame = Frame::popup(&ctx.global_style()).inner_margin(2.0 * size::GAP);
        let area = Modal::default_area(id).anchor(Align2::CENTER_CENTER, vec2(0.0, -20.0));
        let modal = Modal::new(id).area(area).frame(frame).show(ctx, |ui| {
            ui.set_width(width);
            match self {
                Self::Unsaved(departure) => unsaved(ui, file_name, departure),
                Self::NewSong => new_song(ui),
                Self::Commands(palette) => palette.show(ui, commands).map(Answer::Run),
                Self::Shortcuts => shortcuts(ui),
            }
        });
        let dismissed = modal.should_close();
        modal.inner.or(dismissed.then_some(Answer::Dismiss))
    }
}

fn unsaved(ui: &mut Ui, file_name: &str, departure: &Departure) -> Option<Answer> {
    ui.heading("Save your changes?");
    ui.label(format!(
        "What you have changed in “{file_name}” will be lost if you don’t save it."
    ));
    button_row(ui, |ui| {
        let save = default_button(ui, "Save")
            .clicked()
            .then(|| Answer::SaveThen(departure.clone()));
        let cancel = ui.button("Cancel").clicked().then_some(Answer::Dismiss);
        let discard = ui
            .button("Don’t Save")
            .clicked()
            .then(|| Answer::DiscardThen(departure.clone()));
        save.or(cancel).or(discard)
    })
}

fn new_song(ui: &mut Ui) -> Option<Answer> {
    ui.heading("New Song");
    ui.weak("Each notation starts with a few bars that you can play and change.");
    ui.add_space(size::GAP);
    let mut answer = None;
    for notation in Notation::ALL {
        let icon = RichText::new(icons::MUSIC_NOTES).color(Palette::of(ui).accent);
        let row = Button::new((icon, notation.label()))
            .shortcut_text(format!(".{}", notation.extension()))
            .min_size(vec2(ui.available_width(), size::ROW + size::GAP));
        let row = ui.add(row);
        focus_unless_another_is(&row);
        if row.clicked() {
            answer = Some(Answer::Depart(Departure::New(notation)));
        }
    }
    answer.or(button_row(ui, |ui| {
        ui.button("Cancel").clicked().then_some(Answer::Dismiss)
    }))
}

fn shortcuts(ui: &mut Ui) -> Option<Answer> {
    ui.heading(Command::ShowShortcuts.label());
    let height = ui.ctx().content_rect().height() * 0.7;
    ScrollArea::vertical()
        .max_height(height)
        .min_scrolled_height(height)
        .show(ui, shortcut_list);
    button_row(ui, |ui| {
        default_button(ui, "Close")
            .clicked()
            .then_some(Answer::Dismiss)
    })
}

/// Lays buttons out from the right.
fn button_row<R>(ui: &mut Ui, buttons: impl FnOnce(&mut Ui) -> R) -> R {
    ui.add_space(1.5 * size::GAP);
    ui.spacing_mut().button_padding = vec2(14.0, 6.0);
    let row = vec2(ui.available_width(), size::ICON_BUTTON);
    ui.allocate_ui_with_layout(row, Layout::right_to_left(Align::Center), buttons)
        .inner
}

/// The button that Enter presses.
fn default_button(ui: &mut Ui, label: &str) -> Response {
    let palette = Palette::of(ui);
    let button =
        ui.add(Button::new(RichText::new(label).color(palette.on_accent)).fill(palette.accent));
    focus_unless_another_is(&button);
    button
}

fn focus_unless_another_is(button: &Response) {
    if button.ctx.memory(|memory| memory.focused().is_none()) {
        button.request_focus();
    }
}
