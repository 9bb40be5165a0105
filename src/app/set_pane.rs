//! The open set: its tunes in order, each with its times through and its pitch.

use egui::{Align, Button, Label, Layout, Popup, RichText, ScrollArea, Ui, vec2};

use super::command::{Command, Commands, choice};
use super::kit::icons;
use super::kit::theme::{Palette, size};
use super::kit::widgets::{drop_down, icon_button, pane_heading};
use crate::library::SetEntry;
use crate::session::{Arrival, Cue, OpenSet, Session, SetChange, Subject};

pub const WIDTH: f32 = 244.0;
const MENU_HEIGHT: f32 = 300.0;

#[derive(Clone, Copy)]
enum Action {
    Close,
    Play(usize),
    Stand,
    Print,
    AddCurrent,
    Show(usize),
    Change(SetChange),
}

pub fn show(ui: &mut Ui, session: &mut Session, commands: &mut Commands) {
    let Some(open) = session.set() else { return };
    let player = &session.transport.player;
    let heard = session.set_in_hand().filter(|_| player.is_playing());
    let heard = heard.and_then(|it| it.place_at(player.position()));
    let Some(action) = contents(ui, open, heard.map(|(entry, ..)| entry)) else {
        return;
    };
    let path = open.path.clone();
    match action {
        Action::Close => session.close_set(),
        Action::Play(entry) => session.play_set(entry),
        Action::Stand => {
            session.take_up_set();
            commands.queue.push(Command::Stand);
        }
        Action::Print => session.cues.push(Cue::PrintBook(path)),
        Action::AddCurrent => {
            let subject = Subject {
                path: session.song().path().map(Into::into),
                tune: Some(session.document().current_tune()),
            };
            session.add_to_set(&subject, &path);
        }
        Action::Show(entry) => {
            if let Some(tune) = &open.tunes[entry] {
                let (file, tune) = (tune.excerpt.path.clone(), tune.excerpt.tune);
                session.open(&file, tune, Arrival::Show);
            }
        }
        Action::Change(change) => session.change_set(change),
    }
    ui.ctx().request_repaint();
}

fn contents(ui: &mut Ui, open: &OpenSet, heard: Option<usize>) -> Option<Action> {
    ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Truncate);
    let mut action = pane_heading(ui, open.title()).then_some(Action::Close);
    ui.spacing_mut().item_spacing = vec2(0.0, 0.0);
    let has_music = open.timeline.has_notes();
    line(ui, Layout::left_to_right(Align::Center), |ui| {
        for (icon, name, asked, is_enabled) in [
            (icons::PLAY, "Play the Set", Action::Play(0), has_music),
            (
                icons::CORNERS_OUT,
                "Put the Set on the Music Stand",
                Action::Stand,
                has_music,
            ),
            (icons::PRINTER, "Print the Set", Action::Print, has_music),
            (
                icons::PLUS,
                "Add the Tune at the Cursor",
                Action::AddCurrent,
                true,
            ),
        ] {
            action = action.or(button(ui, icon, name, is_enabled).then_some(asked));
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let seconds = open.timeline.seconds().round() as u64;
            ui.add_space(size::GAP);
            ui.weak(format!("{}:{:02}", seconds / 60, seconds % 60));
        });
    });
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        for problem in &open.set.problems {
            warn(ui, problem);
        }
        if !open.set.problems.is_empty() {
            let repair = ui.button("Keep Only What Is Shown");
            let repair = repair.on_hover_text("The file as it is now goes to a backup");
            action = action.or(repair
                .clicked()
                .then_some(Action::Change(SetChange::Repair)));
        }
        if open.tunes.is_empty() {
            ui.add_space(size::GAP);
            let advice = "Right-click a tune in the song list to add it.";
            ui.add(Label::new(RichText::new(advice).weak()).wrap());
        }
        for index in 0..open.tunes.len() {
            ui.separator();
            let row = ui.push_id(index, |ui| entry(ui, open, index, heard == Some(index)));
            action = action.or(row.inner);
        }
    });
    action
}

fn entry(ui: &mut Ui, open: &OpenSet, index: usize, is_heard: bool) -> Option<Action> {
    let (entry, is_found) = (&open.set.entries[index], open.tunes[index].is_some());
    let (mut action, mut change) = (None, None);
    line(ui, Layout::right_to_left(Align::Center), |ui| {
        let remove = button(ui, icons::X, &format!("Remove {}", entry.title), true);
        change = remove.then_some(SetChange::Remove(index));
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
            let palette = Palette::of(ui);
            let color = if is_heard {
                palette.accent
            } else {
                palette.text
            };
            let title = Button::new(RichText::new(&entry.title).color(color));
            let title = ui.add_enabled(is_found, title.truncate().frame_when_inactive(false));
            let title = title.on_hover_text("Click to see its text, or twice to play from here");
            action = title.clicked().then_some(Action::Show(index));
            action = title
                .double_clicked()
                .then_some(Action::Play(index))
                .or(action);
        });
    });
    if !is_found {
        warn(ui, &entry.missing());
    }
    line(ui, Layout::right_to_left(Align::Center), |ui| {
        let later = Some(index + 1).filter(|&it| it < open.tunes.len());
        for (icon, way, other) in [
            (icons::CARET_DOWN, "later", later),
            (icons::CARET_UP, "earlier", index.checked_sub(1)),
        ] {
            if button(
                ui,
                icon,
                &format!("Play {} {way}", entry.title),
                other.is_some(),
            ) {
                change = other.map(|other| SetChange::Swap(index, other));
            }
        }
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
            ui.visuals_mut().override_text_color = Some(Palette::of(ui).text_weak);
            let times = menu(
                ui,
                "Times through",
                entry.times,
                SetEntry::TIMES,
                times_name,
            );
            let pitch = menu(ui, "Pitch", entry.transpose, (-12..=12).rev(), pitch_name);
            change = change
                .or(times.map(|it| SetChange::Times(index, it)))
                .or(pitch.map(|it| SetChange::Transpose(index, it)));
        });
    });
    change.map(Action::Change).or(action)
}

fn times_name(times: u32) -> String {
    match times {
        1 => "Once".into(),
        2 => "Twice".into(),
        _ => format!("{times} times"),
    }
}

fn pitch_name(semitones: i32) -> String {
    match semitones {
        0 => "As written".into(),
        1.. => format!("Up {semitones}"),
        _ => format!("Down {}", -semitones),
    }
}

fn menu<T: Copy + PartialEq>(
    ui: &mut Ui,
    name: &str,
    value: T,
    options: impl Iterator<Item = T>,
    label: fn(T) -> String,
) -> Option<T> {
    let button = drop_down(ui, name, &label(value));
    let mut chosen = None;
    Popup::menu(&button).show(|ui| {
        ScrollArea::vertical()
            .max_height(MENU_HEIGHT)
            .show(ui, |ui| {
                for option in options {
                    if choice(ui, &label(option), "", Some(option == value)) {
                        chosen = Some(option);
                    }
                    if option == value && button.clicked() {
                        ui.scroll_to_cursor(Some(Align::Center));
                    }
                }
            });
    });
    chosen
}

fn line(ui: &mut Ui, layout: Layout, contents: impl FnOnce(&mut Ui)) {
    let size = vec2(ui.available_width(), size::ICON_BUTTON);
    ui.allocate_ui_with_layout(size, layout, contents);
}

fn button(ui: &mut Ui, icon: &str, name: &str, is_enabled: bool) -> bool {
    let button = ui.add_enabled_ui(is_enabled, |ui| icon_button(ui, icon, name));
    button.inner.clicked()
}

fn warn(ui: &mut Ui, text: &str) {
    let text = RichText::new(text).color(Palette::of(ui).warning);
    egui::Frame::NONE
        .inner_margin(size::GAP / 2.0)
        .show(ui, |ui| ui.add(Label::new(text).wrap()));
}
