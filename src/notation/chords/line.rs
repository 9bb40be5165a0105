//! The tokens of charts and song sheets, line by line.

use crate::notation::syntax::{self, Grammar, span_of};
use crate::score::Text;
use crate::source::{Diagnostics, Span, quoted};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Newline,
    Bar,
    Ending,
    Count,
    Number,
    Time,
    NoChord,
    /// Any word that starts with a letter.
    Chord,
    Bracket,
    Slot,
    Dash,
    Hold,
    Again,
    Stretch,
    Label,
    Jump,
    Open,
    Close,
    Directive,
    Comment,
    /// Markup such as `[ch]`, which takes up no column.
    Tag,
    Stray,
}

pub type Token<'a> = syntax::Token<'a, Kind>;

const KINDS: [(&str, Kind); 18] = [
    ("newline", Kind::Newline),
    ("bar", Kind::Bar),
    ("ending", Kind::Ending),
    ("count", Kind::Count),
    ("number", Kind::Number),
    ("time", Kind::Time),
    ("no_chord", Kind::NoChord),
    ("chord", Kind::Chord),
    ("bracket", Kind::Bracket),
    ("slot", Kind::Slot),
    ("dash", Kind::Dash),
    ("hold", Kind::Hold),
    ("again", Kind::Again),
    ("stretch", Kind::Stretch),
    ("label", Kind::Label),
    ("jump", Kind::Jump),
    ("open", Kind::Open),
    ("close", Kind::Close),
];

/// `own` are the kinds that the grammar has besides a chart's.
pub fn tokens<'a>(
    grammar: &Grammar,
    own: &[(&str, Kind)],
    text: &'a str,
    diagnostics: &mut Diagnostics,
) -> Vec<Token<'a>> {
    grammar.tokens(text, &[&KINDS, own].concat(), Kind::Stray, diagnostics)
}

/// A line, or what is left of one.
#[derive(Clone, Copy)]
pub struct Line<'a> {
    /// The whole tune's.
    pub source: &'a str,
    /// The first and last may reach past `span`.
    pub tokens: &'a [Token<'a>],
    /// With its indentation.
    pub span: Span,
}

pub fn lines<'a>(source: &'a str, tokens: &'a [Token<'a>]) -> impl Iterator<Item = Line<'a>> {
    let mut start = 0;
    let line = move |whole: &'a [Token<'a>]| {
        let tokens = match whole {
            [tokens @ .., last] if last.kind == Kind::Newline => tokens,
            tokens => tokens,
        };
        let span = Span::new(start, span_of(tokens).end());
        start = span_of(whole).end();
        Line {
            source,
            tokens,
            span,
        }
    };
    tokens
        .split_inclusive(|token| token.kind == Kind::Newline)
        .map(line)
}

impl<'a> Line<'a> {
    /// Without the space around it.
    pub fn text(&self) -> &'a str {
        self.source[self.span.range()].trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}')
    }

    /// `part` is a slice of the source.
    pub fn span_of(&self, part: &str) -> Span {
        let start = (part.as_ptr() as usize).wrapping_sub(self.source.as_ptr() as usize);
        if start > self.source.len() {
            return Span::at(self.span.start());
        }
        Span::new(start, start + part.len())
    }

    pub fn token(&self, kind: Kind, text: &'a str) -> Token<'a> {
        let span = self.span_of(text);
        Token { kind, text, span }
    }

    pub fn phrase(&self, part: &str) -> Text {
        Text::new(part, self.span_of(part))
    }

    pub fn part(&self, span: Span) -> Self {
        let first = self
            .tokens
            .partition_point(|it| it.span.end() <= span.start());
        let end = self
            .tokens
            .partition_point(|it| it.span.start() < span.end());
        let tokens = &self.tokens[first..end.max(first)];
        Self {
            tokens,
            span,
            ..*self
        }
    }

    pub fn after(&self, offset: usize) -> Self {
        self.part(Span::new(offset, self.span.end()))
    }

    pub fn before(&self, offset: usize) -> Self {
        self.part(Span::new(self.span.start(), offset))
    }

    /// Its tokens, cut to its span, without tags.
    pub fn signs(&self) -> impl Iterator<Item = Token<'a>> + use<'a> {
        let line = *self;
        let cut = move |token: &Token| {
            let start = token.span.start().max(line.span.start());
            let end = token.span.end().min(line.span.end()).max(start);
            line.token(token.kind, &line.source[start..end])
        };
        self.tokens
            .iter()
            .filter(|it| it.kind != Kind::Tag)
            .map(cut)
    }
}

/// How many times in all a count such as `x4` asks for.
pub fn times(count: &str) -> u32 {
    let digits = count.trim_matches(|c: char| !c.is_ascii_digit());
    digits.parse().unwrap_or(u32::MAX)
}

/// The token with `text`, a slice of its own, in place of all of it.
pub fn narrowed<'a>(token: &Token<'a>, kind: Kind, text: &'a str) -> Token<'a> {
    let span = token.span_of(text);
    Token { kind, text, span }
}

pub fn stray(token: &Token, diagnostics: &mut Diagnostics) {
    let message = format!("{} means nothing here, and is skipped", quoted(token.text));
    diagnostics.error("stray", token.span, message).fix(
        format!("Remove {}", quoted(token.text)),
        token.span,
        "",
    );
}
