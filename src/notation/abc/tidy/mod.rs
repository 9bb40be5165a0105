//! Rewriting a tune's text so that it reads better.

mod align;
mod lengths;
mod lines;

use super::{Kind, Token, tokens};
use crate::notation::Preamble;
use crate::score::Frac;
use crate::source::{Diagnostics, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tidying {
    /// The bar lines of voices that sound together stand over one another.
    Align,
    BarsALine(u8),
    /// `L:` becomes one over this.
    Unit(u8),
    Halve,
    Double,
}

impl Tidying {
    /// How much longer the notes become.
    pub fn factor(self) -> Frac {
        match self {
            Self::Halve => Frac::new(1, 2),
            Self::Double => Frac::whole(2),
            _ => Frac::ONE,
        }
    }

    /// The new text of an ABC tune. Odd text may come out meaning something else, so compare the
    /// notes. Only halving and doubling can keep to a `part` of it.
    pub fn applied(self, preamble: &Preamble, text: &str, part: Option<Span>) -> String {
        let [header, tune] =
            [preamble.text(), text].map(|it| tokens(it, &mut Diagnostics::default()));
        let mut diagnostics = Diagnostics::default();
        let reading = super::read(preamble, text, &mut diagnostics);
        // Words without notes are in no score, and would be lost.
        let moves_words = !diagnostics.has("extra-syllables") && !text.contains("\n+:");
        let is_music = |token: &Token| {
            !reading
                .prose
                .iter()
                .any(|it| it.range().contains(&token.span.start()))
        };
        let end = tune.iter().rposition(is_music).map_or(0, |last| last + 1);
        let lines: Vec<_> = tune[..end]
            .split_inclusive(|it| it.kind == Kind::Newline)
            .map(Line)
            .collect();
        let head = lines
            .iter()
            .position(|line| line.field('K').is_some())
            .map_or(0, |last| last + 1);
        let (head, body) = lines.split_at(head);
        let body = &body[..body
            .iter()
            .position(|line| line.tokens().is_empty())
            .unwrap_or(body.len())];
        let tune = Tune { text, head, body };
        match self {
            Self::Align => align::bars(&tune),
            Self::BarsALine(bars) => {
                lines::rebreak(&tune, &reading.score, bars.into(), moves_words)
            }
            Self::Unit(unit) => lengths::with_unit(&tune, &header, Frac::new(1, unit.into())),
            Self::Halve | Self::Double => lengths::scaled(&tune, &header, self.factor(), part),
        }
    }
}

struct Tune<'a> {
    text: &'a str,
    /// Up to and with the `K:` line.
    head: &'a [Line<'a>],
    /// Up to the blank line that ends the tune.
    body: &'a [Line<'a>],
}

/// With its line end, if it has one.
#[derive(Clone, Copy)]
struct Line<'a>(&'a [Token<'a>]);

impl<'a> Line<'a> {
    fn tokens(self) -> &'a [Token<'a>] {
        match self.0 {
            [own @ .., last] if last.kind == Kind::Newline => own,
            all => all,
        }
    }

    /// Without its line end.
    fn span(self) -> Span {
        let start = self.0[0].span.start();
        Span::new(
            start,
            self.tokens().last().map_or(start, |it| it.span.end()),
        )
    }

    fn is_music(self) -> bool {
        let first = self.tokens().first().map(|it| it.kind);
        !matches!(
            first,
            None | Some(Kind::FieldName | Kind::Directive | Kind::Comment)
        )
    }

    /// The value, if the line is this field.
    fn field(self, letter: char) -> Option<(&'a str, Span)> {
        let (name, rest) = self.tokens().split_first()?;
        let value = rest.first().filter(|it| it.kind == Kind::FieldText);
        let value = value.map_or(("", Span::new(name.span.end(), name.span.end())), |it| {
            (it.text, it.span)
        });
        (name.kind == Kind::FieldName && name.text.starts_with(letter)).then_some(value)
    }

    /// The values of this field, whether it has the line to itself or stands in brackets.
    fn values(self, letter: char) -> impl Iterator<Item = (&'a str, Span)> {
        let inline = self
            .tokens()
            .iter()
            .filter_map(move |token| inline_value(token, letter));
        self.field(letter).into_iter().chain(inline)
    }

    /// The voice that the line turns to at its start.
    fn voice(self) -> Option<&'a str> {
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
fn sounds(token: &Token) -> bool {
    matches!(
        token.kind,
        Kind::Notes | Kind::Rest | Kind::PlusChord | Kind::NoteAndBar
    )
}

/// The bar lines of a line that close a bar, and not those that only open one.
fn closing_bars<'a>(line: Line<'a>) -> impl Iterator<Item = &'a Token<'a>> {
    let mut has_music = false;
    line.tokens().iter().filter(move |token| {
        has_music |= sounds(token);
        token.kind == Kind::Bar && std::mem::take(&mut has_music)
    })
}
