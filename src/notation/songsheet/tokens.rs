//! The grammar, and its tokens.

use crate::notation::chords::line::{self, Kind, Token};
use crate::notation::syntax::{Grammar, grammar};
use crate::source::Diagnostics;

pub(super) static GRAMMAR: Grammar = grammar!(tree_sitter_songsheet);

pub(super) fn tokens<'a>(text: &'a str, diagnostics: &mut Diagnostics) -> Vec<Token<'a>> {
    let own = [
        ("directive", Kind::Directive),
        ("comment", Kind::Comment),
        ("tag", Kind::Tag),
    ];
    line::tokens(&GRAMMAR, &own, text, diagnostics)
}
