//! The choice between a tune and a book, and what a book has besides its tunes.

use egui::{TextEdit, Ui};

use super::rows;
use crate::app::kit::widgets::named;
use crate::session::{Proof, Scope};

pub fn show(ui: &mut Ui, proof: &mut Proof) {
    let Some(songbook) = &mut proof.songbook else {
        return;
    };
    if proof.scope != Scope::Book {
        let scopes = [(Scope::Tune, "This tune"), (Scope::File, "Whole file")];
        rows::buttons(ui, "Music", &mut proof.scope, scopes);
    }
    if proof.scope != Scope::Tune {
        let binding = &mut songbook.binding;
        let title = TextEdit::singleline(&mut binding.title).margin(4.0);
        rows::row(ui, "Title", |ui| named(ui.add(title), "Title of the book"));
        let indexes = [(false, "None"), (true, "First bars")];
        rows::buttons(ui, "Index", &mut binding.index, indexes);
    }
}
