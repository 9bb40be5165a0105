//! The dialogs that commands open, one at a time.

use std::path::PathBuf;

use egui::{Context, ScrollArea, Ui};

use super::port_list::PortList;
use super::{new_song, rewriting};
use crate::app::command::{Command, CommandPalette, Commands, shortcut_list};
use crate::app::help::about::{self, About};
use crate::app::help::{Manual, Wish};
use crate::app::kit::icons;
use crate::app::kit::modal::{self, button_row, default_button};
use crate::app::kit::theme::size;
use crate::app::print::{self, PrintDialog};
use crate::disk::folder_of;
use crate::document::Document;
use crate::export::Format;
use crate::notation::Notation;
use crate::score::Key;
use crate::session::{Reply, Session, name_of};

pub enum Prompt {
    NewSong,
    Recent(Vec<PathBuf>),
    BookFormat,
    Print(Box<PrintDialog>),
    /// From this key, and whether only the selection moves.
    Transpose(Option<Key>, bool),
    Tidy,
    /// With the port that is chosen now.
    Keyboard(PortList, Option<String>),
    Commands(CommandPalette),
    Shortcuts,
    Manual(Manual),
    About(About),
}

pub enum Answer {
    Dismiss,
    Run(Command),
    Reply(Reply),
    New(Notation),
    /// An example from the manual.
    Try(Notation, String),
    Open(PathBuf),
    Keyboard(Option<String>),
    ExportBook(Format),
}

impl Prompt {
    pub fn transpose(document: &Document) -> Self {
        let is_selection = !document.selection().is_empty();
        Self::Transpose(
            document.song().score.key().filter(|_| !is_selection),
            is_selection,
        )
    }

    pub fn show(
        &mut self,
        ctx: &Context,
        session: &mut Session,
        commands: &Commands,
    ) -> Option<Answer> {
        let (name, width) = match self {
            Self::NewSong => ("new song", new_song::WIDTH),
            Self::Recent(_) => ("recent", 420.0),
            Self::BookFormat => ("book format", 340.0),
            Self::Print(_) => ("print", print::WIDTH),
            Self::Transpose(..) => ("transpose", 480.0),
            Self::Tidy => ("tidy", 420.0),
            Self::Keyboard(..) => ("keyboard", 380.0),
            Self::Commands(_) => ("commands", 440.0),
            Self::Shortcuts => ("shortcuts", 830.0),
            Self::Manual(_) => ("manual", Manual::size(ctx).x),
            Self::About(_) => ("about", about::WIDTH),
        };
        let modal = modal::show(ctx, name, width, |ui| match self {
            Self::NewSong => new_song::show(ui).map(Answer::New).or(cancel_row(ui)),
            Self::Recent(files) => recent(ui, files),
            Self::BookFormat => book_format(ui),
            Self::Print(dialog) => dialog.show(ui, session).then_some(Answer::Dismiss),
            Self::Transpose(key, selection) => rewriting::transpose(ui, *key, *selection)
                .map(Answer::Run)
                .or(cancel_row(ui)),
            Self::Tidy => rewriting::tidy(ui).map(Answer::Run).or(cancel_row(ui)),
            Self::Keyboard(ports, chosen) => keyboard(ui, ports, chosen.as_ref()),
            Self::Commands(palette) => palette.show(ui, commands).map(Answer::Run),
            Self::Shortcuts => shortcuts(ui),
            Self::Manual(manual) => manual.show(ui).map(|wish| match wish {
                Wish::Close => Answer::Dismiss,
                Wish::Try(notation, text) => Answer::Try(notation, text),
            }),
            Self::About(about) => {
                about.show(ui);
                close_row(ui)
            }
        });
        let dismissed = modal.should_close();
        modal.inner.or(dismissed.then_some(Answer::Dismiss))
    }
}

fn recent(ui: &mut Ui, files: &[PathBuf]) -> Option<Answer> {
    ui.heading("Open Recent");
    let row = |path: &PathBuf| {
        (
            name_of(path),
            name_of(folder_of(path)),
            Answer::Open(path.clone()),
        )
    };
    choices(ui, icons::MUSIC_NOTE, files.iter().map(row))
}

fn book_format(ui: &mut Ui) -> Option<Answer> {
    ui.heading("Export Every Tune");
    ui.weak("Each tune becomes a numbered file in the folder that you choose next, and replaces an earlier export there.");
    let row = |format: Format| {
        let extension = format!(".{}", format.extension());
        (format.label().into(), extension, Answer::ExportBook(format))
    };
    choices(ui, icons::EXPORT, Format::ALL.into_iter().map(row))
}

/// A button for each name, with a quiet detail beside it.
fn choices(
    ui: &mut Ui,
    icon: &str,
    rows: impl Iterator<Item = (String, String, Answer)>,
) -> Option<Answer> {
    ui.add_space(size::GAP);
    modal::rows(ui, icon, rows).or(cancel_row(ui))
}

fn keyboard(ui: &mut Ui, ports: &mut PortList, chosen: Option<&String>) -> Option<Answer> {
    ui.heading("Write from a MIDI Keyboard");
    ui.weak("While the cursor is in the text, each key that you play is written there.");
    ui.add_space(size::GAP);
    let answer = ports.show(ui, chosen).map(Answer::Keyboard);
    answer.or(cancel_row(ui))
}

fn shortcuts(ui: &mut Ui) -> Option<Answer> {
    ui.heading(Command::ShowShortcuts.label());
    let height = ui.ctx().content_rect().height() * 0.7;
    ScrollArea::vertical()
        .max_height(height)
        .min_scrolled_height(height)
        .show(ui, shortcut_list);
    close_row(ui)
}

fn close_row(ui: &mut Ui) -> Option<Answer> {
    button_row(ui, |ui| {
        default_button(ui, "Close")
            .clicked()
            .then_some(Answer::Dismiss)
    })
}

fn cancel_row(ui: &mut Ui) -> Option<Answer> {
    button_row(ui, |ui| {
        ui.button("Cancel").clicked().then_some(Answer::Dismiss)
    })
}
