//! Reading the header, and finding what each of the other lines is for.

use super::habits::Habits;
use super::line::{Line, Role, is_dashes, is_label, role_of};
use super::page::Page;
use super::settings::{Degree, Settings, StatedKey};
use super::words;
use crate::notation::numbered::tokens::{Kind, Token, tokens};
use crate::notation::sheet::{self, Header};
use crate::notation::syntax::span_of;
use crate::notation::typography;
use crate::score::{Dialect, Meter};
use crate::source::{Diagnostics, Span, limits, quoted};

impl<'a> Page<'a> {
    pub fn read(text: &'a str, diagnostics: &mut Diagnostics) -> Self {
        let mut page = Self {
            text,
            header: Header::default(),
            first_header: None,
            key: None,
            lines: Vec::new(),
            habits: Habits::default(),
        };
        let mut has_music = false;
        for line in tokens(text, diagnostics).split(|token| token.kind == Kind::Newline) {
            let comment = line.last().filter(|token| token.kind == Kind::Comment);
            match &line[..line.len() - usize::from(comment.is_some())] {
                [] if comment.is_some()
                    || page
                        .lines
                        .last()
                        .is_none_or(|last| last.role == Role::Blank) => {}
                [] => page.lines.push(Line::new(Role::Blank, None, &[])),
                [name, value @ ..] if name.kind == Kind::HeaderName => {
                    if has_music {
                        sheet::late_header(name.span, diagnostics);
                    }
                    page.header_line(name, span_of(value), comment.map(|it| it.span), diagnostics);
                }
                tokens => has_music |= page.line(tokens, has_music, diagnostics),
            }
        }
        page.habits.observe(&mut page.lines, page.key, text);
        // A run of dashes is one token, and as many notes as it is long.
        let tones = page.lines.iter().filter(|line| line.role == Role::Tones);
        let dashes = tones
            .flat_map(|line| &line.tokens)
            .filter(|token| is_dashes(token));
        if dashes.map(|token| token.text.len()).sum::<usize>() > limits::WRITTEN_SIGNS {
            diagnostics.too_long(Span::at(0));
            page.lines.clear();
        }
        words::place(&mut page, diagnostics);
        for line in page.lines.iter().filter(|line| line.role == Role::Tones) {
            // Jianpu is typed with whatever dash and space the keyboard gives.
            if page.habits.dialect == Dialect::NotAngka {
                typography::hint(text, line.span(), diagnostics);
            }
        }
        page
    }

    pub fn states_key(&self) -> bool {
        self.key.is_some() || self.header.key.is_some()
    }

    fn header_line(
        &mut self,
        name: &Token,
        value: Span,
        comment: Option<Span>,
        diagnostics: &mut Diagnostics,
    ) {
        self.first_header.get_or_insert(name.span);
        let english = sheet::english(name.text);
        if english == "dialect" {
            self.habits.stated = Dialect::named(&self.text[value.range()]);
            if self.habits.stated.is_none() {
                let message = "The dialects are jianpu and not angka";
                diagnostics.warning("unknown-dialect", name.span, message);
            }
            return;
        }
        self.header
            .line(self.text, name.span, value, comment, diagnostics);
        let Some((_, span)) = self.header.key.as_ref().filter(|_| english == "key") else {
            return;
        };
        self.habits.has_key_line |= name.text.to_lowercase().starts_with("key");
        let (span, value) = (*span, &self.text[span.range()]);
        let mut settings = Settings::read(value, span.start());
        settings.key = settings
            .key
            .or_else(|| StatedKey::named(value, span.start(), Degree::Do));
        if settings.key.is_none() {
            let message = format!(
                "{} is not a key such as Do=F or 1=Bb; the song plays with Do=C",
                quoted(value)
            );
            diagnostics.error("unknown-key", span, message);
        }
        self.take(settings);
    }

    pub fn take(&mut self, settings: Settings) {
        self.key = settings.key.or(self.key);
        if settings.meter.is_some() {
            (self.header.meter, self.header.states_meter) = (settings.meter, true);
        }
        if let Some(span) = settings.tempo {
            self.header.tempo = Some((self.text[span.range()].into(), span));
        }
    }

    /// Returns whether the line is music.
    pub fn line(
        &mut self,
        mut tokens: &[Token<'a>],
        mut has_music: bool,
        diagnostics: &mut Diagnostics,
    ) -> bool {
        if let Some(last) = tokens
            .iter()
            .rposition(|token| token.kind == Kind::Settings)
        {
            let (own, music) = tokens.split_at(last + 1);
            let span = span_of(own);
            let settings = Settings::read(&self.text[span.range()], span.start());
            if self.first_header.is_none() && !self.lines.iter().any(|line| line.has(Kind::Bar)) {
                // A hymn's number or a date stood above it.
                has_music = false;
                let figures = self
                    .lines
                    .iter_mut()
                    .filter(|line| line.role == Role::Tones);
                figures.for_each(|line| line.role = Role::Prose);
            }
            self.first_header.get_or_insert(span);
            if has_music {
                self.lines.push(Line::new(Role::Settings, None, own));
            } else {
                self.take(settings);
            }
            if settings.key.is_none() && settings.tempo.is_none() {
                diagnostics.error(
                    "unknown-key",
                    span,
                    "This is not a key such as Do=F or 1=Bb",
                );
            }
            tokens = music;
        }
        let bare_meter = Meter::read(&self.text[span_of(tokens).range()]);
        if bare_meter.is_some() && !has_music && !self.header.states_meter {
            self.take(Settings {
                meter: bare_meter,
                ..Settings::default()
            });
            return false;
        }
        let line = match tokens {
            [] => return false,
            [label, rest @ ..] if label.kind == Kind::Label => {
                let text = label.text.trim_end_matches([':', '：', ' ', '\t']);
                let role = if rest.is_empty() {
                    Role::Name
                } else if is_label(text) {
                    Role::Prose
                } else {
                    role_of(rest)
                };
                Line::new(role, Some(Token { text, ..*label }), rest)
            }
            _ => Line::new(role_of(tokens), None, tokens),
        };
        self.lines.push_mut(line).role == Role::Tones
    }
}
