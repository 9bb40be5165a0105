//! The menu of a row.

use egui::Ui;

use super::rows::Item;
use crate::app::command::{Command, choice};
use crate::notation::Notation;
use crate::session::Chore;

const WIDTH: f32 = 220.0;

/// Returns the command that was chosen, which is meant for the row and not for the current song.
pub fn show(ui: &mut Ui, item: &Item, is_top: bool) -> Option<Command> {
    use Chore::*;
    let (tune, file): (&[_], &[_]) = match item {
        Item::Folder(_) | Item::Nothing(_) if is_top => (&[NewFolder, Join, PrintBook], &[Reveal]),
        Item::Folder(_) | Item::Nothing(_) => (
            &[NewFolder, Join, PrintBook],
            &[Rename, Move, Reveal, Trash],
        ),
        Item::Song(song) => {
            let book: &[_] = match (song.notation == Notation::Abc, song.is_book()) {
                (true, true) => &[AddTune, CopyTunes, Split, PrintBook],
                (false, true) => &[CopyTunes, Split, PrintBook],
                (_, false) => &[AddToSet, CopyTunes],
            };
            (book, &[Rename, Move, Duplicate, Reveal, Trash])
        }
        Item::Tune(..) | Item::Found(..) => (&[AddToSet, CopyTunes], &[Reveal]),
        Item::Set(_) => (&[PrintBook], &[Rename, Move, Duplicate, Reveal, Trash]),
    };
    ui.set_width(WIDTH);
    let mut chosen = None;
    let mut offer = |ui: &mut Ui, command: Command| {
        // The Library menu has to say that it means the song's folder.
        let label = match command {
            Command::Chore(PrintBook) => "Print as a Book…",
            _ => command.label(),
        };
        if choice(ui, label, "", None) {
            chosen = Some(command);
        }
    };
    if item.tune().is_some_and(|tune| !tune.melodies.is_empty()) {
        offer(ui, Command::FindAlike);
    }
    tune.iter()
        .for_each(|&chore| offer(ui, Command::Chore(chore)));
    ui.separator();
    file.iter()
        .for_each(|&chore| offer(ui, Command::Chore(chore)));
    chosen
}
