//! The session's questions about the user's work.

use egui::{Context, Event, Id, Key, TextEdit, Ui};

use super::modal::{self, button_row, default_button};
use super::widgets::named;
use crate::session::{FileRequest, OpenSong, Question, Reply, Session};

const WIDTH: f32 = 400.0;
/// Whoever has typed a letter this recently has not read the question.
const TYPING_SECONDS: f64 = 1.0;

pub fn show(ctx: &Context, question: &Question, session: &Session) -> Option<Reply> {
    let mut songs = session.songs.iter();
    let is_meant = |song: &&OpenSong| matches!(question, Question::Unsaved(id, _) | Question::Changed(id, _) if *id == song.document.id());
    let file_name = songs.find(is_meant).map(OpenSong::name).unwrap_or_default();
    let name = match question {
        Question::Unsaved(..) => "unsaved",
        Question::Changed(..) => "changed",
        Question::Path(..) => "path",
        Question::Recover(_) => "recover",
    };
    if !matches!(question, Question::Path(..)) {
        drop_typing(ctx);
    }
    let modal = modal::show(ctx, name, WIDTH, |ui| match question {
        Question::Unsaved(..) => ask(
            ui,
            "Save your changes?",
            &format!("What you have changed in “{file_name}” will be lost if you don’t save it."),
            &[
                ("Save", Reply::Save),
                ("Cancel", Reply::Cancel),
                ("Don’t Save", Reply::Discard),
            ],
        ),
        Question::Changed(..) => ask(
            ui,
            "The file has changed",
            &format!(
                "Another program changed “{file_name}” while you were editing it. If you keep your text, \
                 theirs goes to a backup beside the file. If you reload, Undo brings yours back."
            ),
            &[
                ("Keep My Text", Reply::KeepMine),
                ("Cancel", Reply::Cancel),
                ("Reload", Reply::Reload),
            ],
        ),
        Question::Path(request, _) => ask_for_path(ui, request),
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
        for (index, (label, reply)) in replies.iter().enumerate() {
            let button = match index {
                0 => default_button(ui, label),
                _ => ui.button(*label),
            };
            given = given.or(button.clicked().then(|| reply.clone()));
        }
        given
    })
}

/// A space or a line end that is part of typing would press the default button.
fn drop_typing(ctx: &Context) {
    let id = Id::unique("typed into a question");
    let (now, typed) = ctx.input(|input| {
        let is_text = |event: &Event| matches!(event, Event::Text(_));
        (input.time, input.events.iter().any(is_text))
    });
    if typed {
        ctx.data_mut(|data| data.insert_temp(id, now));
    }
    let last = ctx.data(|data| data.get_temp::<f64>(id));
    let is_typing = last.is_some_and(|last| now - last < TYPING_SECONDS);
    ctx.input_mut(|input| {
        input.events.retain(|event| match event {
            Event::Key {
                key: Key::Space, ..
            } => false,
            Event::Key {
                key: Key::Enter,
                repeat,
                ..
            } => !is_typing && !repeat,
            _ => true,
        });
    });
}

fn ask_for_path(ui: &mut Ui, request: &FileRequest) -> Option<Reply> {
    ui.heading(request.title);
    ui.label(if cfg!(target_os = "linux") {
        "The system’s file dialog would not open; installing zenity may help. Type the place instead."
    } else {
        "The system’s file dialog would not open. Type the place instead."
    });
    let offered = request.offered().display().to_string();
    let id = Id::unique(("typed path", &offered));
    let mut text = ui.data(|data| data.get_temp(id)).unwrap_or(offered);
    let field = TextEdit::singleline(&mut text).desired_width(f32::INFINITY);
    let field = named(ui.add(field), "Path");
    let entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
    modal::focus_unless_another_is(&field);
    ui.data_mut(|data| data.insert_temp(id, text.clone()));
    button_row(ui, |ui| {
        let accepted = default_button(ui, "OK").clicked() || entered;
        let cancel = ui.button("Cancel").clicked().then_some(Reply::Cancel);
        accepted.then_some(Reply::Path(text)).or(cancel)
    })
}
