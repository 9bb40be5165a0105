//! The keyboard, the clipboard and input methods.

use egui::{Event, ImeEvent, Key, Modifiers, Ui};

use super::view::viewport::Reveal;
use super::widget::Editor;
use crate::app::command::EditorAction;
use crate::document::Document;
use crate::document::motion::Motion;

impl Editor {
    /// Acts on this frame's events, in order, and says whether the last edit was typing.
    pub(super) fn read_keys(&mut self, ui: &Ui, document: &mut Document) -> bool {
        let mut typed = false;
        for event in ui.input(|input| input.events.clone()) {
            let before = (document.revision(), document.selection());
            let typing = matches!(event, Event::Text(_) | Event::Ime(ImeEvent::Commit(_)));
            self.on_event(ui, document, event);
            if before != (document.revision(), document.selection()) {
                typed = typing;
                self.viewport.reveal = Some(Reveal::Nearest(document.cursor()));
            }
        }
        typed
    }

    fn on_event(&mut self, ui: &Ui, document: &mut Document, event: Event) {
        match event {
            Event::Text(text) | Event::Ime(ImeEvent::Commit(text)) => {
                self.composition.clear();
                // Some input methods report Enter both as a key and as text.
                if !text.trim_matches(['\r', '\n']).is_empty() {
                    document.type_text(&text);
                }
            }
            // On Wayland nothing else says that the composition is over.
            Event::WindowFocused(_) => self.composition.clear(),
            Event::Ime(ImeEvent::Preedit { text, .. }) => self.composition = text,
            Event::Ime(ImeEvent::DeleteSurrounding {
                before_chars,
                after_chars,
            }) => {
                let (text, at) = (document.text(), document.cursor());
                let before: usize = text
                    .chars_before(at)
                    .take(before_chars)
                    .map(char::len_utf8)
                    .sum();
                let after: usize = text
                    .chars_after(at)
                    .take(after_chars)
                    .map(char::len_utf8)
                    .sum();
                document.replace(at - before..at + after, "");
            }
            Event::Paste(text) => document.replace(document.selection().range(), &text),
            Event::Copy => self.perform(ui.ctx(), document, EditorAction::Copy),
            Event::Cut => self.perform(ui.ctx(), document, EditorAction::Cut),
            Event::Key {
                key,
                pressed: true,
                modifiers,
                ..
            } if self.composition.is_empty() => {
                self.on_key(ui, document, key, modifiers);
            }
            _ => {}
        }
    }

    fn on_key(&mut self, ui: &Ui, document: &mut Document, key: Key, modifiers: Modifiers) {
        let Modifiers {
            shift,
            command,
            alt,
            ..
        } = modifiers;
        if let Some(motion) = motion_for(key, modifiers) {
            return match key {
                Key::Backspace | Key::Delete => document.erase(motion),
                _ => document.move_by(motion, shift),
            };
        }
        let page = self.page_lines as isize;
        match key {
            Key::ArrowUp => self.move_lines(document, -1, shift),
            Key::ArrowDown => self.move_lines(document, 1, shift),
            Key::PageUp => self.move_lines(document, -page, shift),
            Key::PageDown => self.move_lines(document, page, shift),
            // Alt with Ctrl is AltGr on Windows, which types a character.
            _ if alt => {}
            Key::Enter if !command => document.break_line(),
            Key::Tab if shift && !command => document.outdent(),
            Key::Tab if !command => document.indent(),
            Key::Z if command && !shift => document.undo(),
            Key::Z | Key::Y if command => document.redo(),
            Key::A if command => self.perform(ui.ctx(), document, EditorAction::SelectAll),
            _ => {}
        }
    }

    /// Goes by rows on screen and keeps to one column, also across shorter ones.
    fn move_lines(&mut self, document: &mut Document, lines: isize, extend: bool) {
        let (text, at) = (document.text(), document.cursor());
        let (mut rows, index) = self.metrics.row_at(text, at);
        let column = match self.goal {
            Some((arrived, column)) if arrived == at => column,
            _ => text.column_of(at) - text.column_of(rows[index].start),
        };
        let (mut line, mut index) = (text.line_of(at), index as isize + lines);
        while index < 0 && line > 0 {
            line -= 1;
            rows = self.metrics.rows_of(text, line);
            index += rows.len() as isize;
        }
        while index >= rows.len() as isize && line + 1 < text.line_count() {
            (index, line) = (index - rows.len() as isize, line + 1);
            rows = self.metrics.rows_of(text, line);
        }
        let target =
            match usize::try_from(index).map(|index| (rows.get(index), rows.get(index + 1))) {
                Err(_) => 0,
                Ok((None, _)) => text.len(),
                Ok((Some(row), next)) => {
                    let last = next.map_or(usize::MAX, |next| text.column_of(next.start) - 1);
                    text.at_column(line, (text.column_of(row.start) + column).min(last))
                }
            };
        document.move_to(target, extend);
        self.goal = Some((document.cursor(), column));
    }
}

/// `mac_cmd` is only ever down on a Mac, where it stands for lines and Alt for words.
fn motion_for(key: Key, modifiers: Modifiers) -> Option<Motion> {
    let by_word = modifiers.ctrl || modifiers.alt;
    Some(match key {
        Key::ArrowLeft | Key::Backspace if modifiers.mac_cmd => Motion::LineStart,
        Key::ArrowRight | Key::Delete if modifiers.mac_cmd => Motion::LineEnd,
        Key::ArrowUp if modifiers.mac_cmd => Motion::TextStart,
        Key::ArrowDown if modifiers.mac_cmd => Motion::TextEnd,
        Key::ArrowLeft | Key::Backspace if by_word => Motion::WordLeft,
        Key::ArrowRight | Key::Delete if by_word => Motion::WordRight,
        Key::ArrowLeft | Key::Backspace => Motion::Left,
        Key::ArrowRight | Key::Delete => Motion::Right,
        Key::Home if modifiers.command => Motion::TextStart,
        Key::End if modifiers.command => Motion::TextEnd,
        Key::Home => Motion::LineStart,
        Key::End => Motion::LineEnd,
        _ => return None,
    })
}
