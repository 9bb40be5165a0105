//! A tune as lines of tokens.

use crate::notation::abc::tokens::{Kind, Token};
use crate::source::Span;

pub(super) struct Tune<'a> {
    pub(super) text: &'a str,
    /// Up to and with the `K:` line.
    pub(super) head: &'a [Line<'a>],
    /// Up to the blank line that ends the tune.
    pub(super) body: &'a [Line<'a>],
}

/// With its line end, if it has one.
#[derive(Clone, Copy)]
pub(super) struct Line<'a>(pub &'a [Token<'a>]);

impl<'a> Line<'a> {
    pub(super) fn tokens(self) -> &'a [Token<'a>] {
        match self.0 {
            [own @ .., last] if last.kind == Kind::Newline => own,
            all => all,
        }
    }

    /// Without its line end.
    pub(super) fn span(self) -> Span {
        let start = self.0[0].span.start();
        Span::new(
            start,
            self.tokens().last().map_or(start, |it| it.span.end()),
        )
    }

    pub(super) fn is_music(self) -> bool {
        let first = self.tokens().first().map(|it| it.kind);
        !matches!(
            first,
            None | Some(Kind::FieldName | Kind::Directive | Kind::Comment)
        )
    }

    /// The value, if the line is this field.
    pub(super) fn field(self, letter: char) -> Option<(&'a str, Span)> {
        let (name, rest) = self.tokens().split_first()?;
        let value = rest.first().filter(|it| it.kind == Kind::FieldText);
        let value = value.map_or(("", Span::new(name.span.end(), name.span.end())), |it| {
            (it.text, it.span)
        });
        (name.kind == Kind::FieldName && name.text.starts_with(letter)).then_some(value)
    }

    /// The values of this field, whether it has the line to itself or stands in brackets.
    pub(super) fn values(self, letter: char) -> impl Iterator<Item = (&'a str, Span)> {
        let inline = self
            .tokens()
            .iter()
            .filter_map(move |token| inline_value(token, letter));
        self.field(letter).into_iter().chain(inline)
    }

    /// The voice that the line turns to at its start.
    pub(super) fn voice(self) -> Option<&'a str> {
        let (value, _) = self
            .field('V')
            .or_else(|| inline_value(self.tokens().first()?, 'V'))?;
        value.split_whitespace().next()
    }
}

fn inline_value<'a>(token: &Token<'a>, letter: char) -> Option<(&'a str, Span)> {
    let text = Some(token.text).filter(|_| token.kind == Kind::InlineField)?;
    let value = text[1..text.len() - 1]
        .strip_prefix(letter)?
        .strip_prefix(':')?;
    Some((value, token.span_of(value)))
}

/// Whether time passes in it.
pub(super) fn sounds(token: &Token) -> bool {
    matches!(
        token.kind,
        Kind::Notes | Kind::Rest | Kind::PlusChord | Kind::NoteAndBar
    )
}

/// The bar lines of a line that close a bar, and not those that only open one.
pub(super) fn closing_bars<'a>(line: Line<'a>) -> impl Iterator<Item = &'a Token<'a>> {
    let mut has_music = false;
    line.tokens().iter().filter(move |token| {
        has_music |= sounds(token);
        token.kind == Kind::Bar && std::mem::take(&mut has_music)
    })
}
