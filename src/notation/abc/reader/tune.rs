//! Follows a tune line by line: header, body, and the text after it.

use super::frame::is_music;
use super::{ChordEvidence, Reader, lines};
use crate::notation::abc::tokens::{Kind, Token, tokens};
use crate::notation::abc::voice::pitch::Reach;
use crate::notation::reading::{Preamble, Reading};
use crate::notation::syntax::span_of;
use crate::notation::typography;
use crate::source::{Diagnostics, Span};

impl<'a> Reader<'a> {
    /// Reads the text before a file's first tune, where all but fields and directives is prose.
    pub fn file_header(&mut self) {
        for line in lines(&tokens(self.text, &mut Diagnostics::default())) {
            match line.first().map(|token| token.kind) {
                Some(Kind::FieldName) if !"LMQRCUmIOZSB".contains(&line[0].text[..1]) => {}
                Some(Kind::FieldName | Kind::Directive | Kind::Comment) => self.line(line),
                Some(_) if is_music(line) => {
                    let message = "This music is not part of a tune. A tune starts with X: and needs a K: line";
                    self.diagnostics
                        .warning("outside-tune", span_of(line), message);
                    return;
                }
                _ => {}
            }
        }
    }

    pub fn tune(mut self, preamble: &'a Preamble, tokens: &[Token]) -> (Reading, ChordEvidence) {
        // What is wrong in the file header is reported there, once.
        let own = (self.text, std::mem::take(self.diagnostics));
        self.text = &preamble.0;
        self.file_header();
        (self.text, *self.diagnostics) = own;
        self.header_tempo
            .iter_mut()
            .for_each(|(_, span)| *span = Span::default());
        self.last_field = None;
        self.forget_spans();
        let book_composer = std::mem::take(&mut self.reading.score.composer);

        let key_field = tokens
            .iter()
            .find(|token| token.kind == Kind::FieldName && token.text == "K:");
        let mut lines = lines(tokens);
        let (mut blank, mut end) = (None, 0);
        while let Some(line) = lines.next() {
            let Some(first) = line.first() else {
                if self.signs > 0 {
                    self.after_tune(end, lines);
                    break;
                }
                blank = self.in_body.then_some(Span::at(end));
                continue;
            };
            end = span_of(line).end();
            if first.text.starts_with("%%begin") {
                let last = lines.find(|line| {
                    line.first()
                        .is_some_and(|token| token.text.starts_with("%%end"))
                });
                if first.text.starts_with("%%begintext") {
                    self.text_block(Span::new(
                        end,
                        last.map_or(self.text.len(), |line| line[0].span.start()),
                    ));
                }
                end = last.map_or(self.text.len(), |line| span_of(line).end());
                continue;
            }
            let is_notes = !matches!(
                first.kind,
                Kind::FieldName | Kind::Directive | Kind::Comment
            );
            if is_notes
                && !self.in_body
                && key_field.is_some_and(|key| key.span > first.span)
                && !is_music(line)
            {
                self.reading.prose.push(span_of(line));
                continue;
            }
            if let Some(span) = blank.take_if(|_| is_notes) {
                self.diagnostics.hint(
                    "blank-line",
                    span,
                    "Other programs end the tune at the blank line after this one",
                );
            }
            self.line(line);
        }
        self.check_header(tokens);
        if self.reading.score.composer.is_empty() {
            self.reading.score.composer = book_composer;
        }
        self.finish()
    }

    fn line(&mut self, line: &[Token]) {
        match line[0].kind {
            Kind::Comment if line[0].text.starts_with("%abc-") => self.version(&line[0].text[5..]),
            Kind::Comment => {}
            Kind::Directive => self.directive(&line[0], &line[0].text[2..]),
            Kind::FieldName => {
                let empty = Token {
                    text: "",
                    span: Span::at(line[0].span.end()),
                    ..line[0]
                };
                let value = line
                    .get(1)
                    .filter(|token| token.kind == Kind::FieldText)
                    .unwrap_or(&empty);
                self.hint_field(line);
                self.field(
                    char::from(line[0].text.as_bytes()[0]),
                    value,
                    value.text.trim(),
                );
            }
            _ if self.is_prose(line) => {
                let message = "This line looks like words, not music, so it is not played";
                let span = span_of(line);
                self.diagnostics
                    .warning("words-in-music", span, message)
                    .fix("Make it a comment", Span::at(span.start()), "% ");
            }
            _ => {
                self.last_field = None;
                self.start_body();
                self.hint_typography(line);
                self.music_line(line);
            }
        }
    }

    fn hint_field(&mut self, line: &[Token]) {
        let name = line[0].span;
        if self.text[name.range()].ends_with('：') {
            let colon = Span::new(name.start() + 1, name.end());
            let message = "This wide colon is read as a plain one; other programs stumble on it";
            self.diagnostics.hint("typography", colon, message).fix(
                "Write a plain colon",
                colon,
                ":",
            );
        }
        if let [name, words, comment] = line
            && matches!(name.text, "T:" | "C:")
            && words.text.ends_with(char::is_alphanumeric)
        {
            let sign = Span::new(comment.span.start(), comment.span.start() + 1);
            let message = "A % starts a comment, so the rest of this line is left out";
            self.diagnostics
                .hint("percent-in-title", sign, message)
                .fix("Write \\% to keep it", sign, "\\%");
        }
    }

    fn version(&mut self, version: &str) {
        self.is_strict = version.trim() >= "2.1";
        if self.is_strict && !self.reach_is_stated {
            self.reach = Reach::AllOctaves;
        }
    }

    fn is_prose(&self, line: &[Token]) -> bool {
        let unknown = |token: &&Token| {
            token.kind == Kind::Shorthand && self.shorthands.meaning(token.text).is_none()
        };
        line.iter().all(|token| token.kind != Kind::Bar)
            && line.iter().filter(unknown).count() >= 3
            && self.macros.is_empty()
    }

    fn hint_typography(&mut self, line: &[Token]) {
        let mut from = line[0].span.start();
        if self.text[span_of(line).range()].is_ascii() {
            return;
        }
        for token in line {
            // Inside quotes, fields and comments they are the writer's own words.
            let checked = match token.kind {
                Kind::ChordSymbol | Kind::Annotation => token.text.ceil_char_boundary(1),
                Kind::InlineField | Kind::Comment => 0,
                _ => token.text.len(),
            };
            typography::hint(
                self.text,
                Span::new(from, token.span.start() + checked),
                self.diagnostics,
            );
            from = token.span.end();
        }
    }
}
