//! The header, and what each of the other lines is for.

use super::habits::Habits;
use super::settings::{Degree, Settings, StatedKey};
use super::{Kind, Token, lyrics, tokens, words};
use crate::notation::sheet::{self, Header};
use crate::notation::syntax::span_of;
use crate::notation::typography;
use crate::score::{Dialect, Meter};
use crate::source::{Diagnostics, Span, limits, quoted};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Blank,
    Tones,
    Beams,
    /// Jumps, their targets and changes of key, each over its bar line.
    Marks,
    /// A new key or time from the next line on.
    Settings,
    Chords,
    Lyrics,
    /// Nothing but the name of a section or a voice.
    Name,
    Prose,
}

pub struct Line<'a> {
    pub role: Role,
    /// Without its colon.
    pub label: Option<Token<'a>>,
    /// Without the label and the comment.
    pub tokens: Vec<Token<'a>>,
}

pub struct Page<'a> {
    pub text: &'a str,
    pub header: Header,
    pub first_header: Option<Span>,
    pub key: Option<StatedKey>,
    pub lines: Vec<Line<'a>>,
    pub habits: Habits,
}

impl<'a> Line<'a> {
    fn new(role: Role, label: Option<Token<'a>>, tokens: &[Token<'a>]) -> Self {
        Self {
            role,
            label,
            tokens: tokens.into(),
        }
    }

    /// Of the tokens, or else of the label.
    pub fn span(&self) -> Span {
        match self.label {
            Some(label) if self.tokens.is_empty() => label.span,
            _ => span_of(&self.tokens),
        }
    }

    pub fn has(&self, kind: Kind) -> bool {
        self.tokens.iter().any(|token| token.kind == kind)
    }

    /// Whether all it holds between its bar lines could be the dashes of a long note.
    pub fn is_spaced_dashes(&self) -> bool {
        let mut signs = self.tokens.iter().filter(|token| {
            !matches!(
                token.kind,
                Kind::Bar | Kind::Ending | Kind::SlurOpen | Kind::SlurClose
            )
        });
        self.has(Kind::Beams)
            && signs.all(|token| is_dashes(token) && token.text.chars().count() == 1)
    }

    /// Each word between spaces, with its span.
    pub fn words<'t>(&self, text: &'t str) -> impl Iterator<Item = (Span, &'t str)> + use<'t> {
        let words =
            text[span_of(&self.tokens).range()].split(|c: char| c.is_whitespace() || c == '|');
        words.filter(|word| !word.is_empty()).map(move |word| {
            let start = word.as_ptr() as usize - text.as_ptr() as usize;
            (Span::new(start, start + word.len()), word)
        })
    }
}

pub fn is_dashes(token: &Token) -> bool {
    token.kind == Kind::Beams && !token.text.contains(['=', '#'])
}

/// What a line is by itself. Words count as prose until their neighbours say more.
pub fn role_of(tokens: &[Token]) -> Role {
    let count = |kinds: &[Kind]| tokens.iter().filter(|it| kinds.contains(&it.kind)).count();
    let words = count(&[Kind::Word, Kind::Key, Kind::Jump, Kind::Target]);
    let has_bars = count(&[Kind::Bar]) > 0;
    let is_tones = if words == 0 {
        count(&[Kind::Tone, Kind::Rest, Kind::Hold]) > 0 || (has_bars && count(&[Kind::Dot]) > 0)
    } else {
        let is_digit = |it: &&Token| {
            matches!(it.kind, Kind::Tone | Kind::Rest) && !it.text.contains(['i', 'b'])
        };
        let digits = tokens.iter().filter(is_digit).count();
        digits > if has_bars { words.min(2) } else { 3 * words }
    };
    let is_odd_key = |it: &Token| {
        it.text
            .strip_prefix("key")
            .is_some_and(|rest| rest.starts_with(char::is_uppercase))
    };
    if is_tones {
        Role::Tones
    } else if count(&[Kind::Key, Kind::Jump, Kind::Target]) > 0 || tokens.iter().any(is_odd_key) {
        Role::Marks
    } else if words > 0 || count(&[Kind::Suffix]) > 0 {
        Role::Prose
    } else if has_bars || count(&[Kind::Beams]) > 0 {
        Role::Beams
    } else {
        Role::Marks
    }
}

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

    fn take(&mut self, settings: Settings) {
        self.key = settings.key.or(self.key);
        if settings.meter.is_some() {
            (self.header.meter, self.header.states_meter) = (settings.meter, true);
        }
        if let Some(span) = settings.tempo {
            self.header.tempo = Some((self.text[span.range()].into(), span));
        }
    }

    /// Returns whether the line is music.
    fn line(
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
                } else if lyrics::is_label(text) {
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
