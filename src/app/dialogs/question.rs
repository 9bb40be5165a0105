//! The session's questions about the user's work and files.

use std::path::PathBuf;

use egui::text::{CCursor, CCursorRange};
use egui::{Context, Event, Id, Key, TextEdit, Ui};

use crate::app::kit::icons;
use crate::app::kit::modal::{self, button_row, default_button};
use crate::app::kit::widgets::named;
use crate::disk::folder_of;
use crate::session::{Chore, FileRequest, OpenSong, Question, Reply, Session, Subject, name_of};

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
        Question::Replace(..) => "replace",
        Question::Recover(_) => "recover",
        Question::Chore { .. } => "chore",
    };
    if !ctx.text_edit_focused() {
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
        Question::Chore {
            chore,
            subject,
            places,
        } => ask_about_chore(ui, *chore, subject, places),
        Question::Replace(path, _) => ask(
            ui,
            &format!("Replace “{}”?", name_of(path)),
            "A file of that name is there already.",
            &[("Cancel", Reply::Cancel), ("Replace", Reply::Discard)],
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
    ask_for_text(ui, "Path", request.offered().display().to_string())
}

fn ask_about_chore(
    ui: &mut Ui,
    chore: Chore,
    subject: &Subject,
    places: &[(String, PathBuf)],
) -> Option<Reply> {
    let path = subject.path.clone().unwrap_or_default();
    let name = name_of(&path);
    let place = |(name, path): &(String, PathBuf)| {
        let folder = Some(name_of(folder_of(path))).filter(|_| chore == Chore::CopyTunes);
        (
            name.clone(),
            folder.unwrap_or_default(),
            Reply::Place(Some(path.clone())),
        )
    };
    let places = places.iter().map(place);
    let chosen = match chore {
        Chore::NewFolder => {
            ui.heading(format!("New folder in “{name}”"));
            return ask_for_text(ui, "Name", String::new());
        }
        Chore::Rename => {
            ui.heading(format!("Rename “{name}”"));
            let stem = path.file_stem().filter(|_| path.is_file());
            return ask_for_text(ui, "Name", stem.map_or(name, |it| it.display().to_string()));
        }
        Chore::Move => {
            ui.heading(format!("Move “{name}” to"));
            modal::rows(ui, icons::FOLDER, places)
        }
        Chore::AddToSet => {
            ui.heading("Add to a Set");
            let new = ("A new set".to_owned(), String::new(), Reply::Place(None));
            modal::rows(ui, icons::PLAYLIST, places.chain([new]))
        }
        Chore::NameSet => {
            ui.heading("New Set");
            return ask_for_text(ui, "Name", String::new());
        }
        Chore::CopyTunes => {
            ui.heading("Copy to a Book");
            let new = ("A new book".to_owned(), String::new(), Reply::Place(None));
            modal::rows(ui, icons::MUSIC_NOTES, places.chain([new]))
        }
        _ => {
            let replies = [("Move to Trash", Reply::Discard), ("Cancel", Reply::Cancel)];
            let text = "You can bring it back from your system’s trash.";
            return ask(ui, &format!("Move “{name}” to the trash?"), text, &replies);
        }
    };
    chosen.or(button_row(ui, |ui| {
        ui.button("Cancel").clicked().then_some(Reply::Cancel)
    }))
}

/// What is `offered` starts selected, so that typing replaces it.
fn ask_for_text(ui: &mut Ui, name: &str, offered: String) -> Option<Reply> {
    let (id, pass) = (ui.scope_id().with(name), ui.ctx().cumulative_pass_nr());
    let typed = ui.data(|data| data.get_temp::<(String, u64)>(id));
    let typed = typed.filter(|(_, shown)| shown + 1 >= pass);
    let is_new = typed.is_none();
    let mut text = typed.map_or(offered, |(text, _)| text);
    let field = TextEdit::singleline(&mut text).id(id).margin(6.0);
    let field = named(ui.add(field.desired_width(f32::INFINITY)), name);
    let entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
    if is_new {
        field.request_focus();
        let mut state = TextEdit::load_state(ui.ctx(), id).unwrap_or_default();
        let all = CCursorRange::two(CCursor::new(0), CCursor::new(text.chars().count()));
        state.cursor.set_char_range(Some(all));
        state.store(ui.ctx(), id);
    }
    // A dialog is first laid out unseen, when nothing in it can have the keyboard.
    if ui.is_enabled() && !ui.is_sizing_pass() {
        ui.data_mut(|data| data.insert_temp(id, (text.clone(), pass)));
    }
    button_row(ui, |ui| {
        let accepted = default_button(ui, "OK").clicked() || entered;
        let cancel = ui.button("Cancel").clicked().then_some(Reply::Cancel);
        accepted.then_some(Reply::Text(text)).or(cancel)
    })
}
