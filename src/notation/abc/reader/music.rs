//! A line of music, sign by sign.

use super::{Line, OpenChord, Reader};
use crate::notation::abc::mending;
use crate::notation::abc::tokens::{Kind, Token};
use crate::score::{Break, Direction, Frac, Print};
use crate::source::{Span, limits, quoted};

impl Reader<'_> {
    pub fn music_line(&mut self, tokens: &[Token]) {
        let mut line = Line::default();
        self.voices
            .iter_mut()
            .for_each(|voice| voice.slots.begin_line());
        if self.macros.is_empty() {
            self.signs_of(tokens, &mut line);
        } else {
            self.expanded_line(tokens, &mut line);
        }
        self.close_unclosed(&mut line);
        let continues = tokens
            .iter()
            .rfind(|token| token.kind != Kind::Comment)
            .is_some_and(|token| token.text == "\\");
        let end = Span::at(tokens.last().map_or(0, |token| token.span.end()));
        for voice in &mut self.voices {
            voice.slots.end_line(continues);
            if std::mem::take(&mut voice.has_new_notes) && self.line_breaks.line_end && !continues {
                voice.break_line(Break::Line, end);
            }
        }
    }

    pub(super) fn signs_of(&mut self, tokens: &[Token], line: &mut Line) {
        for token in tokens {
            if self.signs > limits::WRITTEN_SIGNS {
                return self.diagnostics.too_long(Span::at(token.span.start()));
            }
            line.beam_end.take_if(|end| *end < token.span.start());
            self.sign(token, line);
            line.beam_end
                .iter_mut()
                .for_each(|end| *end = token.span.end());
        }
    }

    fn sign(&mut self, token: &Token, line: &mut Line) {
        let Token { text, span, .. } = *token;
        match token.kind {
            Kind::Notes => self.notes(token, text, line),
            Kind::NoteAndBar => {
                let (first, bar) = text.split_at(1);
                let kind = if first == "z" {
                    Kind::Rest
                } else {
                    Kind::Notes
                };
                self.sign(
                    &Token {
                        kind,
                        text: first,
                        span: token.span_of(first),
                    },
                    line,
                );
                self.bar(bar, token.span_of(bar), line);
            }
            Kind::Rest => self.rest(token, line),
            Kind::Bar => self.bar(text, span, line),
            Kind::Ending => {
                self.close_unclosed(line);
                self.ending(&text[1..], span);
            }
            Kind::ChordOpen => {
                self.close_unclosed_chord(line);
                line.chord = Some(OpenChord::new(span, line.beam_end.is_some()));
            }
            Kind::ChordClose if line.chord.is_some() => self.close_chord(&text[1..], span, line),
            // What is left of a final bar line typed backwards, or with a space in it.
            Kind::ChordClose
                if (text == "]" && self.text[span.end()..].starts_with('|'))
                    || self
                        .voice()
                        .measures
                        .last()
                        .is_some_and(|open| open.events.is_empty()) =>
            {
                self.bar("|]", span, line)
            }
            Kind::PlusChord if matches!(text, "+ff+" | "+fff+" | "+ffff+") => {
                self.decoration(&text[1..text.len() - 1], span)
            }
            Kind::PlusChord => {
                self.sign(
                    &Token {
                        kind: Kind::ChordOpen,
                        ..*token
                    },
                    line,
                );
                self.notes(token, &text[1..text.len() - 1], line);
                self.close_chord("", span, line);
            }
            Kind::GraceOpen => {
                line.graces = Some(span);
                self.voice().marks.grace_slash = text.ends_with('/');
            }
            Kind::GraceClose if line.graces.is_some() => line.graces = None,
            Kind::Tie | Kind::Broken | Kind::SlurOpen | Kind::SlurClose | Kind::Tuplet
                if line.graces.is_some() => {}
            Kind::Tie => self.tie(text.starts_with('.'), span, line),
            Kind::Broken => self.broken_rhythm(text, span),
            Kind::Tuplet => self.tuplet(&text[1..], span),
            Kind::SlurOpen => {
                let voice = self.voice();
                voice.slurs = voice.slurs.saturating_add(1);
                voice.marks.dotted_slurs = voice
                    .marks
                    .dotted_slurs
                    .saturating_add(text.starts_with('.').into());
            }
            Kind::SlurClose => self
                .voice()
                .last_event()
                .into_iter()
                .for_each(|event| event.slurs_closed = event.slurs_closed.saturating_add(1)),
            Kind::Overlay => self.voice().overlay(),
            Kind::Decoration => self.decoration(&text[1..text.len() - 1], span),
            Kind::Shorthand => self.shorthand(text, span),
            Kind::ChordSymbol | Kind::Annotation => self.quoted_text(token),
            Kind::InlineField => {
                self.close_unclosed(line);
                self.field(
                    char::from(text.as_bytes()[1]),
                    token,
                    text[3..text.len() - 1].trim(),
                );
            }
            Kind::Layout if text != "#" => self.layout(text, span),
            Kind::Comment => {}
            _ => self.stray(token),
        }
    }

    fn layout(&mut self, text: &str, span: Span) {
        let breaks =
            (text == "$" && self.line_breaks.dollar) || (text == "!" && self.line_breaks.bang);
        if breaks && self.current.is_some() {
            self.signs += 1;
            self.voice().break_line(Break::Line, span);
        } else if text.starts_with('y') {
            self.signs += 1;
            self.voice().direct(Direction::Print(Print::Gap), span);
        }
    }

    fn stray(&mut self, token: &Token) {
        let (code, message) = match (token.kind, token.text) {
            (Kind::OpenQuote, _) => ("unclosed-quote", "This quote is never closed".into()),
            (Kind::Length, text) => (
                "stray-length",
                format!("{} belongs straight after a note's letter", quoted(text)),
            ),
            (_, "^" | "_" | "=") => (
                "stray-accidental",
                "An accidental belongs straight before a note's letter".into(),
            ),
            (_, "#") => (
                "stray-sharp",
                "A sharp is written ^ and goes before its note".into(),
            ),
            (_, text @ ("]" | "}")) => ("stray", format!("This {text} closes nothing")),
            (_, text) => (
                "stray",
                format!("{} means nothing here, and is skipped", quoted(text)),
            ),
        };
        let fix = || mending::stray(self.text, token.span);
        self.diagnostics
            .fixable_error(code, token.span, message, fix);
    }

    pub(super) fn close_unclosed(&mut self, line: &mut Line) {
        self.close_unclosed_chord(line);
        if let Some(span) = line.graces.take() {
            self.diagnostics.error(
                "unclosed-graces",
                span,
                "These grace notes have no } to close them",
            );
        }
    }

    fn tie(&mut self, dotted: bool, span: Span, line: &mut Line) {
        self.voice().has_tie = true;
        let tones = match &mut line.chord {
            Some(chord) => chord.tones.last_mut().map(std::slice::from_mut),
            None => self.voice().last_event().map(|event| event.tones_mut()),
        };
        match tones {
            Some(tones @ [_, ..]) => tones
                .iter_mut()
                .for_each(|tone| (tone.tied, tone.dotted_tie) = (true, dotted)),
            _ => drop(self.diagnostics.hint(
                "tie",
                span,
                "There is no note before this tie, so it does nothing",
            )),
        }
    }

    fn broken_rhythm(&mut self, text: &str, span: Span) {
        let short = Frac::new(1, 1 << text.len().min(4));
        let long = Frac::whole(2) - short;
        let (before, after) = if text.starts_with('>') {
            (long, short)
        } else {
            (short, long)
        };
        if !self.voice().break_rhythm(before, after) {
            self.diagnostics.warning(
                "broken-rhythm",
                span,
                format!("{} belongs between two notes of one bar", quoted(text)),
            );
        }
    }

    fn tuplet(&mut self, text: &str, span: Span) {
        let mut numbers = text.split(':').map(|number| {
            Some(number)
                .filter(|number| !number.is_empty())
                .map(|number| number.parse::<u8>().unwrap_or(0))
        });
        let notes = numbers.next().flatten().unwrap_or(0);
        let compound = self
            .voice()
            .settings
            .meter
            .is_some_and(|meter| meter.is_compound());
        let time = numbers.next().flatten().unwrap_or(match notes {
            2 | 4 | 8 => 3,
            3 | 6 => 2,
            _ => 2 + u8::from(compound),
        });
        let count = numbers.next().flatten().unwrap_or(notes);
        if notes == 0 || time == 0 || count == 0 || text == "1" {
            self.diagnostics.error(
                "tuplet",
                span,
                "A tuplet is written like (3, or (3:2:3 for three notes in the time of two",
            );
        } else {
            self.voice().start_tuplet(notes, time, count.into());
        }
    }
}
