//! Where the columns of a line stand.

use super::line::{Line, Role};
use super::page::Page;
use crate::notation::numbered::tokens::{Kind, Token};
use crate::source::{Span, line_start};

/// How columns are counted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Ruler {
    tab: usize,
}

impl Default for Ruler {
    fn default() -> Self {
        Self { tab: 4 }
    }
}

impl Ruler {
    /// Tabs are set every 8 columns if only that lines the song's bars up.
    pub fn of(page: &Page) -> Self {
        let slipped = |ruler: &Self| {
            let bar_lines = |line: &Line| {
                let placed = line
                    .tokens
                    .iter()
                    .zip(ruler.columns(page.text, &line.tokens));
                placed
                    .filter(|(token, _)| token.kind == Kind::Bar)
                    .map(|(_, column)| column)
                    .collect::<Vec<_>>()
            };
            let pairs = page
                .lines
                .windows(2)
                .filter(|pair| pair[0].role == Role::Beams && pair[0].has(Kind::Bar));
            pairs
                .filter(|pair| bar_lines(&pair[0]) != bar_lines(&pair[1]))
                .count()
        };
        let (usual, wide) = (Self::default(), Self { tab: 8 });
        if page.text.contains('\t') && slipped(&wide) < slipped(&usual) {
            wide
        } else {
            usual
        }
    }

    /// The column after `text`, which starts in `column`.
    pub fn after(self, text: &str, column: usize) -> usize {
        text.chars().fold(column, |column, c| match c {
            '\t' => (column / self.tab + 1) * self.tab,
            '\u{300}'..='\u{36f}' => column,
            _ => column + 1,
        })
    }

    /// The column that each token of a line starts in.
    pub fn columns<'t>(self, text: &'t str, line: &'t [Token]) -> impl Iterator<Item = usize> + 't {
        self.columns_of(text, line.iter().map(|token| token.span))
    }

    pub fn columns_of(
        self,
        text: &str,
        spans: impl Iterator<Item = Span>,
    ) -> impl Iterator<Item = usize> {
        spans.scan((None, 0), move |(at, column), span| {
            let from = at
                .replace(span.start())
                .unwrap_or_else(|| line_start(text, span.start()));
            *column = self.after(&text[from..span.start()], *column);
            Some(*column)
        })
    }
}
