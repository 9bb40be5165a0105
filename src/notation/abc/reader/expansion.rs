//! A line of music in a tune that has macros.

use super::{Line, Reader};
use crate::notation::abc::tokens::{Kind, Token, tokens};
use crate::notation::syntax::span_of;
use crate::source::{Span, limits};

/// Each use is parsed by itself, which costs as much as this many signs.
const SIGNS_PER_USE: usize = 20;

impl Reader<'_> {
    /// Reads a line piece by piece; what a macro wrote points at the place where it was used.
    pub(super) fn expanded_line(&mut self, tokens: &[Token], line: &mut Line) {
        let (text, whole) = (self.text, span_of(tokens));
        let mut read = whole.start();
        let is_words = |token: &&Token| {
            matches!(
                token.kind,
                Kind::ChordSymbol | Kind::Annotation | Kind::InlineField | Kind::Comment
            )
        };
        for token in tokens.iter().filter(|token| !is_words(token)) {
            let inside = if token.kind == Kind::Notes {
                token.text.len()
            } else {
                1
            };
            for at in (token.span.start()..)
                .take(inside)
                .filter(|&at| text.is_char_boundary(at))
            {
                if at < read || self.signs > limits::WRITTEN_SIGNS {
                    continue;
                }
                let Some((length, expansion)) = self.macros.expand(&text[at..whole.end()]) else {
                    continue;
                };
                self.signs += SIGNS_PER_USE;
                self.piece(&text[read..at], |span| span.shifted(read), line);
                self.piece(&expansion, |_| Span::new(at, at + length), line);
                read = at + length;
            }
        }
        self.piece(&text[read..whole.end()], |span| span.shifted(read), line);
    }

    fn piece(&mut self, text: &str, place: impl Fn(Span) -> Span, line: &mut Line) {
        // After a sign that means nothing, the piece cannot be taken for the start of a line.
        let text = format!("`{text}");
        let mut tokens = tokens(&text, self.diagnostics);
        tokens.retain(|token| token.span.start() > 0);
        tokens.iter_mut().for_each(|token| {
            token.span = place(Span::new(token.span.start() - 1, token.span.end() - 1))
        });
        self.signs_of(&tokens, line);
    }
}
