//! The session's questions about the user's work.

use egui::{Context, Ui};

use super::modal::{self, button_row, default_button};
use crate::session::{Question, Reply};

const WIDTH: f32 = 400.0;

/// `file_name` is that of the open song.
pub fn show(ctx: &Context, question: &Question, file_name: &str) -> Option<Reply> {
    let name = match question {
        Question::Unsaved(_) => "unsaved",
        Question::Changed => "changed",
        Question::Recover(_) => "recover",
    };
    let modal = modal::show(ctx, name, WIDTH, |ui| match question {
        Question::Unsaved(_) => ask(
            ui,
            "Save your changes?",
            &format!("What you have changed in “{file_name}” will be lost if you don’t save it."),
            &[
                ("Save", Reply::Save),
                ("Cancel", Reply::Cancel),
                ("Don’t Save", Reply::Discard),
            ],
        ),
        Question::Changed => ask(
            ui,
            "The file has changed",
            &format!(
                "Another program changed “{file_name}” while you were editing it. If you keep your text, \
                 the next save replaces theirs. If you reload, Undo brings yours back."
            ),
            &[("Keep My Text", Reply::KeepMine), ("Reload", Reply::Reload)],
        ),
        Question::Recover(what) => ask(
            ui,
            "Restore your unsaved work?",
            what,
            &[
                ("Restore", Reply::Restore),
                ("Later", Reply::Cancel),
                ("Discard", Reply::Discard),
            ],
        ),
    });
    // A question outlasts a stray click, such as the second of a double click.
    let dismissed = !modal.backdrop_response.clicked() && modal.should_close();
    modal.inner.or(dismissed.then_some(Reply::Cancel))
}

/// Enter gives the first reply.
fn ask(ui: &mut Ui, heading: &str, text: &str, replies: &[(&str, Reply)]) -> Option<Reply> {
    ui.heading(heading);
    ui.label(text);
    button_row(ui, |ui| {
        let mut given = None;
        for (index, &(label, reply)) in replies.iter().enumerate() {
            let button = match index {
                0 => default_button(ui, label),
                _ => ui.button(label),
            };
            given = given.or(button.clicked().then_some(reply));
        }
        given
    })
}
