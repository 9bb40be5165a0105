//! The dialogs that cover the window, one at a time.

use egui::{
    Align, Align2, Button, Context, Frame, Id, Layout, Modal, Response, RichText, Role, ScrollArea,
    Ui, WidgetInfo, vec2,
};

use super::command::{Command, CommandPalette, Commands, shortcut_list};
use super::files::Departure;
use super::icons;
use super::keyboard::PortList;
use super::open_song::name_of;
use super::theme::{Palette, size};
use crate::document::Document;
use crate::export::Format;
use crate::library::{Draft, Orphan};
use crate::notation::Notation;
use crate::score::Key;
use crate::source;

pub enum Prompt {
    Unsaved(Departure),
    /// Another program has changed the file, and so has the user.
    Changed,
    /// Says what work a crash left behind.
    Recover(String),
    NewSong,
    BookFormat,
    /// From this key, and whether only the selection moves.
    Transpose(Key, bool),
    /// With the port that is chosen now.
    Keyboard(PortList, Option<String>),
    Commands(CommandPalette),
    Shortcuts,
}

pub enum Answer {
    Dismiss,
    Run(Command),
    SaveThen(Departure),
    DiscardThen(Departure),
    Depart(Departure),
    Keyboard(Option<String>),
    ExportBook(Format),
    Reload,
    KeepMine,
    DiscardOrphan,
}

impl Prompt {
    pub fn transpose(document: &Document) -> Self {
        let first_bar = document.song().timeline.bars.first();
        Self::Transpose(
            first_bar.map(|bar| bar.key).unwrap_or_default(),
            !document.selection().is_empty(),
        )
    }

    pub fn recover(orphan: &Orphan) -> Self {
        let Draft { path, title, .. } = &orphan.draft;
        let work = match path {
            Some(path) => format!("changes to “{}”", name_of(path)),
            None if title.is_empty() => "a new song".to_owned(),
            None => format!("the new song “{}”", source::printable(title)),
        };
        let when = match orphan.written.elapsed().unwrap_or_default().as_secs() / 60 {
            ..2 => "a moment".to_owned(),
            minutes @ ..120 => format!("{minutes} minutes"),
            minutes @ ..2880 => format!("{} hours", minutes / 60),
            minutes => format!("{} days", minutes / 1440),
        };
        Self::Recover(format!(
            "Plainsong stopped before you had saved {work}, typed {when} ago."
        ))
    }

    /// `file_name` is that of the open song.
    pub fn show(&mut self, ctx: &Context, file_name: &str, commands: &Commands) -> Option<Answer> {
        let (name, width) = match self {
            Self::Unsaved(_) => ("unsaved", 380.0),
            Self::Changed => ("changed", 400.0),
            Self::Recover(_) => ("recover", 380.0),
            Self::NewSong => ("new song", 340.0),
            Self::BookFormat => ("book format", 340.0),
            Self::Transpose(..) => ("transpose", 400.0),
            Self::Keyboard(..) => ("keyboard", 380.0),
            Self::Commands(_) => ("commands", 440.0),
            Self::Shortcuts => ("shortcuts", 830.0),
        };
        let id = Id::unique(("prompt", name));
        let frame = Frame::popup(&ctx.global_style()).inner_margin(2.0 * size::GAP);
        let area = Modal::default_area(id).anchor(Align2::CENTER_CENTER, vec2(0.0, -20.0));
        let modal = Modal::new(id).area(area).frame(frame).show(ctx, |ui| {
            ui.set_width(width);
            match self {
                Self::Unsaved(departure) => unsaved(ui, file_name, departure),
                Self::Changed => changed(ui, file_name),
                Self::Recover(what) => recover(ui, what),
                Self::NewSong => new_song(ui),
                Self::BookFormat => book_format(ui),
                Self::Transpose(key, selection) => transpose(ui, *key, *selection),
                Self::Keyboard(ports, chosen) => keyboard(ui, ports, chosen.as_ref()),
                Self::Commands(palette) => palette.show(ui, commands).map(Answer::Run),
                Self::Shortcuts => shortcuts(ui),
            }
        });
        // A question about the user's work outlasts a stray click, such as the second of a double click.
        let is_weighty = matches!(self, Self::Unsaved(_) | Self::Changed | Self::Recover(_));
        let dismissed = !(is_weighty && modal.backdrop_response.clicked()) && modal.should_close();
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

fn changed(ui: &mut Ui, file_name: &str) -> Option<Answer> {
    ui.heading("The file has changed");
    ui.label(format!(
        "Another program changed “{file_name}” while you were editing it. If you keep your text, \
         the next save replaces theirs. If you reload, Undo brings yours back."
    ));
    button_row(ui, |ui| {
        let keep = default_button(ui, "Keep My Text")
            .clicked()
            .then_some(Answer::KeepMine);
        keep.or(ui.button("Reload").clicked().then_some(Answer::Reload))
    })
}

fn recover(ui: &mut Ui, what: &str) -> Option<Answer> {
    ui.heading("Restore your unsaved work?");
    ui.label(what);
    button_row(ui, |ui| {
        let restore = default_button(ui, "Restore").clicked();
        let later = ui.button("Later").clicked().then_some(Answer::Dismiss);
        let discard = ui
            .button("Discard")
            .clicked()
            .then_some(Answer::DiscardOrphan);
        restore
            .then_some(Answer::Depart(Departure::Recover))
            .or(later)
            .or(discard)
    })
}

fn new_song(ui: &mut Ui) -> Option<Answer> {
    ui.heading("New Song");
    ui.weak("Each notation starts with a few bars that you can play and change.");
    file_kinds(
        ui,
        icons::MUSIC_NOTES,
        Notation::ALL.map(|it| {
            (
                it.label(),
                it.extension(),
                Answer::Depart(Departure::New(it)),
            )
        }),
    )
}

fn book_format(ui: &mut Ui) -> Option<Answer> {
    ui.heading("Export Every Tune");
    ui.weak("Each tune becomes a numbered file in the folder that you choose next, and replaces an earlier export there.");
    file_kinds(
        ui,
        icons::EXPORT,
        Format::ALL.map(|it| (it.label(), it.extension(), Answer::ExportBook(it))),
    )
}

/// A button for each name and extension.
fn file_kinds<'a>(
    ui: &mut Ui,
    icon: &str,
    kinds: impl IntoIterator<Item = (&'a str, &'a str, Answer)>,
) -> Option<Answer> {
    ui.add_space(size::GAP);
    let mut chosen = None;
    for (name, extension, answer) in kinds {
        let icon = RichText::new(icon).color(Palette::of(ui).accent);
        let row = Button::new((icon, name))
            .shortcut_text(format!(".{extension}"))
            .min_size(vec2(ui.available_width(), size::ROW + size::GAP));
        let row = ui.add(row);
        row.widget_info(|| WidgetInfo::labeled(Role::Button, true, name));
        focus_unless_another_is(&row);
        if row.clicked() {
            chosen = Some(answer);
        }
    }
    chosen.or(cancel_row(ui))
}

fn transpose(ui: &mut Ui, key: Key, selection: bool) -> Option<Answer> {
    const INTERVALS: [&str; 7] = [
        "a semitone",
        "a tone",
        "a minor third",
        "a major third",
        "a fourth",
        "a tritone",
        "a fifth",
    ];
    ui.heading(if selection {
        "Transpose the Selection"
    } else {
        "Transpose the Tune"
    });
    ui.weak("Notes, keys and chord symbols are rewritten. Undo takes it back.");
    ui.add_space(size::GAP);
    let mut chosen = None;
    ui.columns(2, |columns| {
        for (ui, (way, sign)) in columns.iter_mut().zip([("Down", -1), ("Up", 1)]) {
            for (steps, interval) in (1..).zip(INTERVALS) {
                let target = key.transposed(key.interval(sign * steps)).to_string();
                let label = format!("{way} {interval}");
                let button =
                    ui.add(Button::new(&label).shortcut_text(if selection { "" } else { &target }));
                button.widget_info(|| WidgetInfo::labeled(Role::Button, true, &label));
                focus_unless_another_is(&button);
                if button.clicked() {
                    chosen = Some(Answer::Run(Command::Transpose(sign * steps)));
                }
            }
        }
    });
    chosen.or(cancel_row(ui))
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
