//! Rewriting a tune's text so that it reads better.

mod align;
mod lengths;
mod lines;
mod tune;

use tune::{Line, Tune};

use super::tokens::{Kind, Token, tokens};
use crate::notation::reading::Preamble;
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
        let reading = super::book::read(preamble, text, &mut diagnostics);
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
