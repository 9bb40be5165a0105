//! Checks on what frames a tune: the fields that it should start with, and the text after its end.

use super::{Reader, lines};
use crate::notation::abc::mending::is_wordy;
use crate::notation::abc::tokens::{Kind, Token};
use crate::notation::syntax::span_of;
use crate::source::{Span, line_end};

impl Reader<'_> {
    /// `end` is where the tune's last line ends.
    pub fn after_tune<'t>(&mut self, end: usize, rest: impl Iterator<Item = &'t [Token<'t>]>) {
        self.reading.prose.push(Span::new(end, self.text.len()));
        let mut rest = rest.filter(|line| !line.is_empty()).peekable();
        let Some(next) = rest.peek().map(|line| line[0].span.start()) else {
            return;
        };
        // Another tune would start after the last line of words, if its key does too.
        let (mut start, mut has_key, mut has_words) = (Some(next), false, false);
        let Some(music) = rest.find(|line| {
            let is_words = is_words(line);
            has_words |= is_words;
            start = start
                .or((!has_key).then(|| line[0].span.start()))
                .filter(|_| !is_words);
            has_key |= line[0].text == "K:";
            is_music(line) && !is_words
        }) else {
            return;
        };
        if has_key {
            let message = "This looks like another tune, but it has no X: line to start it, so it is not played";
            let fix = format!("X:1{}", line_end(self.text));
            let warning = self
                .diagnostics
                .warning("missing-number", span_of(music), message);
            if let Some(start) = start {
                warning.fix("Start a tune with X:", Span::at(start), fix);
            }
        } else {
            let message = "The blank line above ends the tune, so this music is not played";
            let warning = self
                .diagnostics
                .warning("after-tune", span_of(music), message);
            // Words in between would be played too.
            if !has_words {
                warning.fix(
                    "Remove the blank line",
                    Span::new(end, next),
                    line_end(self.text),
                );
            }
        }
    }

    pub fn check_header(&mut self, tokens: &[Token]) {
        let Some(first) = tokens
            .iter()
            .find(|token| !matches!(token.kind, Kind::Newline | Kind::Comment))
        else {
            return;
        };
        let field = |name| {
            tokens
                .iter()
                .find(|token| token.kind == Kind::FieldName && token.text == name)
        };
        let line_after = |token: &Token| {
            tokens
                .iter()
                .find(|next| next.kind == Kind::Newline && next.span > token.span)
                .map(|next| next.span.end())
        };
        let first_notes = lines(tokens)
            .find(|line| line.iter().any(|token| token.kind == Kind::Notes))
            .map(|line| line[0].span);
        let required = [
            (
                "X:",
                "missing-number",
                "A tune starts with its number, such as X:1",
                "X:1",
                Some(first.span.start()),
            ),
            (
                "T:",
                "missing-title",
                "This tune has no T: line with its title",
                "T:Untitled",
                field("X:").and_then(line_after),
            ),
            (
                "K:",
                "missing-key",
                "This tune has no K: line with its key, so it plays in C",
                "K:C",
                first_notes.map(Span::start),
            ),
        ];
        for (name, code, message, line, place) in required
            .into_iter()
            .filter(|(name, ..)| field(name).is_none())
        {
            let span = first_notes.filter(|_| name == "K:").unwrap_or(first.span);
            let warning = self.diagnostics.warning(code, span, message);
            if let Some(place) = place {
                warning.fix(
                    format!("Add {line}"),
                    Span::at(place),
                    format!("{line}{}", line_end(self.text)),
                );
            }
        }
        if let Some(quote) = tokens.iter().find(|token| token.kind == Kind::MailQuote) {
            self.diagnostics.hint(
                "mail-quote",
                quote.span,
                "The > marks of a quoted e-mail are skipped; other programs stumble on them",
            );
        }
    }
}

/// Also takes in a short sentence that has enough of the letters a to g to pass for music.
fn is_words(line: &[Token]) -> bool {
    if matches!(
        line[0].kind,
        Kind::FieldName | Kind::Directive | Kind::Comment
    ) {
        return false;
    }
    let spells = |token: &Token| token.kind == Kind::Shorthand && is_wordy(token.text);
    !is_music(line) || (line.iter().all(|token| token.kind != Kind::Bar) && line.iter().any(spells))
}

/// Where prose is allowed too, music is told by its bar lines and by how few other letters it has.
pub fn is_music(line: &[Token]) -> bool {
    let bytes = |kind| {
        line.iter()
            .filter(|token| token.kind == kind)
            .map(|token| token.text.len())
            .sum::<usize>()
    };
    let notes = bytes(Kind::Notes);
    notes > 2 * (bytes(Kind::Shorthand) + bytes(Kind::Stray)) && (bytes(Kind::Bar) > 0 || notes > 6)
}
