//! The grammar, and its tokens.

use crate::notation::syntax::{self, Grammar, grammar};
use crate::notation::typography;
use crate::source::{Diagnostics, Span};

pub(super) static GRAMMAR: Grammar = grammar!(tree_sitter_rethen);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Newline,
    Comment,
    Word,
    String,
    Fraction,
    Comparison,
    Sign,
    Stray,
}

pub(super) type Token<'a> = syntax::Token<'a, Kind>;

/// The lines that say something. A list of sounds may go on over several.
pub(super) fn statements<'a>(text: &'a str, diagnostics: &mut Diagnostics) -> Vec<Vec<Token<'a>>> {
    const KINDS: [(&str, Kind); 8] = [
        ("newline", Kind::Newline),
        ("comment", Kind::Comment),
        ("word", Kind::Word),
        ("string", Kind::String),
        ("fraction", Kind::Fraction),
        ("comparison", Kind::Comparison),
        ("bracket", Kind::Sign),
        ("punctuation", Kind::Sign),
    ];
    let mut tokens = GRAMMAR.tokens(text, &KINDS, Kind::Stray, diagnostics);
    tokens.retain(|token| token.kind != Kind::Comment);
    let mut from = 0;
    for token in &tokens {
        let end = if token.kind == Kind::String {
            token.span.start() + token.text.ceil_char_boundary(1)
        } else {
            token.span.end()
        };
        if token.kind != Kind::Newline {
            typography::hint(text, Span::new(from, end), diagnostics);
        }
        from = token.span.end();
    }
    let mut statements: Vec<Vec<Token>> = Vec::new();
    for line in tokens
        .split(|token| token.kind == Kind::Newline)
        .filter(|line| !line.is_empty())
    {
        match statements.last_mut() {
            Some(list)
                if list[0].text == "["
                    && matches!(line[0].text, "{" | "]" | "," | "&" | "apply") =>
            {
                list.extend(line)
            }
            _ => statements.push(line.into()),
        }
    }
    statements
}
