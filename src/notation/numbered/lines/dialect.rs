//! Finding out how this song is written.

use super::habits::Habits;
use super::line::{Line, Role, is_chinese, is_dashes};
use super::page::{Page, place_for_header};
use super::settings::{Degree, StatedKey};
use super::system::System;
use super::tone;
use crate::notation::numbered::tokens::{Kind, Token};
use crate::score::Dialect;
use crate::source::Diagnostics;

impl Habits {
    /// Also finds the lines that hold nothing but the dashes of a long note, which look like beams.
    pub fn observe(&mut self, lines: &mut [Line], key: Option<StatedKey>, text: &str) {
        let (mut spaced_dash, mut any_dash, mut holds) = (false, false, false);
        for line in lines.iter().filter(|line| line.role == Role::Tones) {
            let mut before: Option<&Token> = None;
            for token in &line.tokens {
                let touched = before
                    .filter(|it| it.span.end() == token.span.start())
                    .map(|it| it.kind);
                let is_spaced = matches!(touched, None | Some(Kind::Bar));
                match token.kind {
                    Kind::Bar => self.has_bar_lines = true,
                    Kind::Hold => holds = true,
                    Kind::Dot if is_spaced => holds = true,
                    Kind::Dot => self.has_dotted_tones |= touched == Some(Kind::Tone),
                    Kind::Beams if is_dashes(token) => {
                        (any_dash, spaced_dash) = (true, spaced_dash || is_spaced)
                    }
                    Kind::Tone | Kind::Rest | Kind::Suffix => {
                        self.has_commas |= token.kind == Kind::Tone && token.text.contains(',');
                        self.has_letter_i |= token.text.contains('i');
                        self.has_combining_dots |= token.text.contains(tone::COMBINING_DOTS);
                    }
                    _ => {}
                }
                self.has_underlines |= token.kind != Kind::Word && tone::underlines(token.text) > 0;
                before = Some(token);
            }
        }
        let looks_chinese =
            key.is_some_and(|key| key.degree == Degree::One) || text.contains(is_chinese);
        let is_jianpu =
            spaced_dash || (!holds && (looks_chinese || any_dash || self.has_underlines));
        let guess = if is_jianpu {
            Dialect::Jianpu
        } else {
            Dialect::NotAngka
        };
        self.dialect = self.stated.unwrap_or(guess);
        for index in 0..lines.len() {
            let is_over_tones = lines
                .get(index + 1)
                .is_some_and(|next| next.role == Role::Tones);
            let line = &mut lines[index];
            let dashes = line
                .tokens
                .iter()
                .filter(|token| token.kind == Kind::Beams)
                .count();
            if line.role == Role::Beams
                && (any_dash || self.stated == Some(Dialect::Jianpu))
                && line.is_spaced_dashes()
                && (dashes > 1 || !is_over_tones || line.label.is_some())
            {
                line.role = Role::Tones;
            }
            self.has_beams |= line.role == Role::Beams;
        }
    }

    pub fn dot_is_low(&self) -> bool {
        self.dialect == Dialect::NotAngka && !self.has_commas
    }

    /// One hint for each reading that another musician might not share.
    pub fn remark(&self, page: &Page, systems: &[System], diagnostics: &mut Diagnostics) {
        let rows = || systems.iter().flat_map(|system| &system.rows);
        let notes = || rows().flat_map(|row| &row.notes);
        let dotted = notes()
            .find(|note| note.token.kind == Kind::Tone && note.token.text.contains(tone::DOTS));
        if let Some(note) = dotted.filter(|_| self.stated.is_none()) {
            let (name, effect) = match self.dialect {
                Dialect::Jianpu => ("jianpu", "lengthens it"),
                Dialect::NotAngka => ("not angka", "lowers it by an octave"),
            };
            let message = format!(
                "This song is read as {name}, so a dot after a digit {effect}. A Dialect: line decides it"
            );
            let hint = diagnostics.hint("dialect", note.token.span, message);
            if let Some((_, at, added)) = place_for_header(page, &format!("Dialect: {name}")) {
                hint.fix(format!("Add Dialect: {name}"), at, added);
            }
        }
        let strokes_follow = || notes().any(|note| note.token.text.ends_with(['/', '\\']));
        let between =
            notes().find(|note| !note.starts_group && note.token.text.starts_with(['/', '\\']));
        if let Some(note) = between.filter(|_| !self.has_key_line || strokes_follow()) {
            let message = "A stroke between two digits alters the second. For the first, write # or b before it";
            diagnostics.hint("stroke", note.token.span, message);
        }
        if let Some(row) = rows().next().filter(|_| !self.has_bar_lines) {
            let message = "This song has no bar lines, so each group of digits plays as one beat";
            diagnostics.hint("no-bar-lines", row.line.span(), message);
        }
    }
}
