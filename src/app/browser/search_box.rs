//! The box that tunes are sought in: by words, by melody, or by likeness to one.

use egui::{
    Align, Align2, FontId, Layout, Margin, Rect, Response, TextEdit, Ui, UiBuilder, Vec2, vec2,
};

use crate::app::kit::icons;
use crate::app::kit::theme::{Palette, size};
use crate::app::kit::widgets::lit_icon;
use crate::library::{Melody, Query};
use crate::notation::{Notation, Preamble};

const NAME: &str = "Find a song";

#[derive(Default)]
pub struct SearchBox {
    text: String,
    by_melody: bool,
    /// Sought until the text is changed.
    like: Option<Melody>,
    wants_focus: bool,
    has_focus: bool,
    /// Whether the query has changed since that was last asked.
    changed: bool,
}

impl SearchBox {
    pub fn focus(&mut self, by_melody: bool) {
        if by_melody != self.by_melody {
            self.clear();
        }
        (self.by_melody, self.wants_focus) = (by_melody, true);
    }

    pub fn seek_like(&mut self, title: &str, melody: Melody) {
        (self.text, self.like) = (format!("Like {title}"), Some(melody));
        (self.by_melody, self.changed) = (false, true);
    }

    /// Writes a key of the MIDI keyboard, if a melody is being typed.
    pub fn hear(&mut self, pitch: u8) {
        let tune = format!("X:1\nK:C\n{}", self.text);
        let note = Notation::Abc.note_text(&Preamble::default(), &tune, tune.len(), pitch);
        if let Some(note) = note.filter(|_| self.by_melody && self.has_focus) {
            self.text += &note;
            self.changed = true;
        }
    }

    pub fn clear(&mut self) {
        (self.text, self.like, self.changed) = (String::new(), None, true);
    }

    pub fn take_changed(&mut self) -> bool {
        std::mem::take(&mut self.changed)
    }

    pub fn is_in_use(&self) -> bool {
        !self.text.trim().is_empty()
    }

    pub fn query(&self) -> Option<Query> {
        self.is_in_use().then(|| match &self.like {
            Some(melody) => Query::Like(melody.clone()),
            None if self.by_melody => Query::Melody(self.text.clone()),
            None => Query::Words(self.text.clone()),
        })
    }

    /// What to try when nothing is found.
    pub fn advice(&self) -> &'static str {
        match (&self.like, self.by_melody) {
            (Some(_), _) => "No tune is like it.",
            (None, true) => "No tune has these notes. Try fewer.",
            (None, false) if self.text.trim().contains(' ') => "No tune matches. Try fewer words.",
            (None, false) => "No tune matches.",
        }
    }

    pub fn show(&mut self, ui: &mut Ui) -> Response {
        let (side, buttons) = (size::ICON_BUTTON as i8, 1 + i8::from(!self.text.is_empty()));
        let field = TextEdit::singleline(&mut self.text)
            .hint_text(if self.by_melody {
                "Type or play notes"
            } else {
                NAME
            })
            .margin(Margin {
                left: side,
                right: buttons * side,
                top: 6,
                bottom: 6,
            })
            .desired_width(f32::INFINITY);
        let field = ui.add(field);
        ui.ctx()
            .accesskit_node_builder(field.id, |node| node.set_label(NAME));
        if field.changed() {
            (self.like, self.changed) = (None, true);
        }
        ui.painter().text(
            field.rect.left_center() + vec2(size::ICON_BUTTON / 2.0, 0.0),
            Align2::CENTER_CENTER,
            icons::MAGNIFYING_GLASS,
            FontId::proportional(size::TEXT),
            Palette::of(ui).text_weak,
        );
        let before_last = field.rect.translate(vec2(-size::ICON_BUTTON, 0.0));
        if buttons > 1 && end_button(ui, before_last, icons::X, "Clear the search", None).clicked()
        {
            self.clear();
        }
        let on = Some(self.by_melody);
        if end_button(ui, field.rect, icons::MUSIC_NOTES, "Find by melody", on).clicked() {
            (self.by_melody, self.like) = (!self.by_melody, None);
            (self.wants_focus, self.changed) = (true, true);
        }
        if std::mem::take(&mut self.wants_focus) {
            field.request_focus();
        }
        self.has_focus = field.has_focus();
        field
    }
}

/// A button at the right-hand end of `rect`.
pub fn end_button(ui: &mut Ui, rect: Rect, icon: &str, name: &str, on: Option<bool>) -> Response {
    let place = Align2::RIGHT_CENTER.align_size_within_rect(Vec2::splat(size::ICON_BUTTON), rect);
    let builder = UiBuilder::new()
        .id_salt(name)
        .max_rect(place)
        .layout(Layout::left_to_right(Align::Center));
    lit_icon(&mut ui.new_child(builder), icon, name, on)
}
