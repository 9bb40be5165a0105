//! Problems, news, the cursor's place, the encoding and the notation.

use std::time::Duration;

use egui::{
    Align, Button, Label, Layout, Popup, ProgressBar, RichText, Role, Ui, Vec2, WidgetInfo,
};

use super::notice;
use crate::app::command::{Command, Commands, choice};
use crate::app::editor::severity_icon;
use crate::app::kit::icons;
use crate::app::kit::theme::{Palette, size};
use crate::app::kit::widgets::drop_down;
use crate::document::Document;
use crate::export::Progress;
use crate::notation::Notation;
use crate::playback::Status;
use crate::session::{Notice, OpenSong, Switch};
use crate::source::{Charset, Encoding, Severity};

pub const HEIGHT: f32 = 28.0;
const PROGRESS_SIZE: Vec2 = Vec2::new(120.0, 6.0);
const PROGRESS_PERIOD: Duration = Duration::from_millis(100);

pub struct StatusBar<'a> {
    pub song: &'a mut OpenSong,
    pub notice: &'a mut Option<Notice>,
    pub sound: Status,
    pub export: Option<&'a Progress>,
    /// Whether a MIDI keyboard is writing into the text.
    pub keyboard: bool,
}

impl StatusBar<'_> {
    pub fn show(mut self, ui: &mut Ui, commands: &mut Commands) {
        ui.style_mut().override_font_id = Some(egui::FontId::proportional(size::SMALL_TEXT + 1.0));
        ui.spacing_mut().interact_size.y = HEIGHT - 6.0;
        ui.spacing_mut().button_padding.y = 2.0;
        ui.horizontal_centered(|ui| {
            problem_count(ui, &self.song.document, commands);
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                notation_menu(ui, &mut self.song.document);
                if !self.song.encoding().is_clean_utf8() {
                    encoding_menu(ui, self.song.encoding(), commands);
                }
                if self.keyboard {
                    let icon = RichText::new(icons::PIANO_KEYS).color(Palette::of(ui).accent);
                    let button = Button::new((icon, "Keyboard")).frame_when_inactive(false);
                    if ui.add(button).clicked() {
                        commands.queue.push(Command::ChooseKeyboard);
                    }
                }
                ui.weak(place(&self.song.document));
                ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                    self.news(ui, commands)
                });
            });
        });
    }

    fn news(&mut self, ui: &mut Ui, commands: &mut Commands) {
        if let Some(export) = self.export {
            export_progress(ui, export);
        } else if let Some(notice) = self.notice.as_mut() {
            if !notice::for_a_moment(ui, notice) {
                *self.notice = None;
                ui.ctx().request_repaint();
            }
        } else if let Some(problem) = &self.sound.output_problem {
            if ui.button("Reconnect").clicked() {
                commands.queue.push(Command::Reconnect);
            }
            warning(ui, problem);
        } else if let Some(problem) = &self.sound.font_problem {
            warning(ui, problem);
        } else if self.sound.connecting {
            ui.weak("Connecting the sound…");
        } else if self.sound.is_loading_font() {
            ui.weak("Loading the instruments…");
        }
    }
}

fn export_progress(ui: &mut Ui, export: &Progress) {
    ui.weak("Exporting…");
    let bar = ProgressBar::new(export.fraction()).fill(Palette::of(ui).accent);
    ui.add(
        bar.desired_width(PROGRESS_SIZE.x)
            .desired_height(PROGRESS_SIZE.y),
    );
    if ui.button("Cancel Export").clicked() {
        export.cancel();
    }
    ui.ctx().request_repaint_after(PROGRESS_PERIOD);
}

fn warning(ui: &mut Ui, text: &str) {
    ui.add(Label::new(RichText::new(text).color(Palette::of(ui).warning)).truncate());
}

fn problem_count(ui: &mut Ui, document: &Document, commands: &mut Commands) {
    let mut counts =
        [Severity::Error, Severity::Warning, Severity::Hint].map(|severity| (severity, 0));
    for problem in document.problems_here() {
        counts[problem.diagnostic.severity as usize].1 += 1;
    }
    let found = counts.iter().filter(|(_, count)| *count > 0);
    let words = |&(severity, count): &(Severity, usize)| {
        format!(
            "{count} {}{}",
            severity.name(),
            if count == 1 { "" } else { "s" }
        )
    };
    let (icon, text) = match found.clone().next() {
        Some(&(gravest, _)) => (
            severity_icon(ui, gravest),
            found.map(words).collect::<Vec<_>>().join(", "),
        ),
        None if document.is_checking() && document.tune_count() > 1 => {
            (RichText::new(icons::INFO).weak(), "Checking…".into())
        }
        None => (
            RichText::new(icons::CHECK_CIRCLE).color(Palette::of(ui).accent),
            "No problems".into(),
        ),
    };
    let text = match document.problems().count() - document.problems_here().count() {
        0 => text,
        others => format!("{text} here  ·  {others} in other tunes"),
    };
    let button = ui.add(Button::new((icon, text.as_str())).frame_when_inactive(false));
    button.widget_info(|| WidgetInfo::labeled(Role::Button, true, &text));
    if button
        .on_hover_text("Show or hide the problem list")
        .clicked()
    {
        commands.queue.push(Command::Toggle(Switch::Problems));
    }
}

fn place(document: &Document) -> String {
    let (text, cursor) = (document.text(), document.cursor());
    let place = format!(
        "Line {}, column {}",
        text.line_of(cursor) + 1,
        text.column_of(cursor) + 1
    );
    match document.tune_count() {
        1 => place,
        count => format!(
            "Tune {} of {count}  ·  {place}",
            document.current_tune() + 1
        ),
    }
}

fn encoding_menu(ui: &mut Ui, encoding: &Encoding, commands: &mut Commands) {
    let current = encoding.charset();
    let strays = if encoding.has_stray_bytes() {
        " with stray bytes"
    } else {
        ""
    };
    let button = drop_down(ui, "Encoding", &(current.name() + strays));
    let tip = "How this file stores its letters. If they look wrong, choose another encoding";
    Popup::menu(&button.on_hover_text(tip)).show(|ui| {
        if !encoding.is_certain() {
            ui.weak("Read the file again as");
            for (letters, charset) in Charset::CHOICES {
                if choice(ui, letters, &charset.name(), Some(charset == current)) {
                    commands.queue.push(Command::ReadAs(charset));
                }
            }
            ui.separator();
        }
        if choice(ui, "Save as UTF-8", "", None) {
            commands.queue.push(Command::SaveAsUtf8);
        }
    });
}

fn notation_menu(ui: &mut Ui, document: &mut Document) {
    let current = document.notation();
    let button = drop_down(ui, "Notation", current.label());
    Popup::menu(&button.on_hover_text("The notation that this text is read as")).show(|ui| {
        for notation in Notation::ALL {
            if choice(ui, notation.label(), "", Some(notation == current)) {
                document.set_notation(notation);
            }
        }
    });
}
