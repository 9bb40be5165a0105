//! The grammar, and its tokens.

use crate::notation::landmarks;
use crate::notation::syntax::{self, Grammar, grammar};
use crate::score::Landmark;
use crate::source::Diagnostics;

pub(super) static GRAMMAR: Grammar = grammar!(tree_sitter_numbered);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Newline,
    Comment,
    HeaderName,
    Label,
    Bar,
    Ending,
    Beams,
    Tone,
    Rest,
    Hold,
    Dot,
    Suffix,
    SlurOpen,
    SlurClose,
    Settings,
    Key,
    Jump,
    Target,
    Landmark,
    Word,
    Stray,
}

pub(super) type Token<'a> = syntax::Token<'a, Kind>;

pub(super) fn tokens<'a>(text: &'a str, diagnostics: &mut Diagnostics) -> Vec<Token<'a>> {
    const KINDS: [(&str, Kind); 20] = [
        ("newline", Kind::Newline),
        ("comment", Kind::Comment),
        ("header_name", Kind::HeaderName),
        ("label", Kind::Label),
        ("bar", Kind::Bar),
        ("ending", Kind::Ending),
        ("beams", Kind::Beams),
        ("tone", Kind::Tone),
        ("rest", Kind::Rest),
        ("hold", Kind::Hold),
        ("dot", Kind::Dot),
        ("suffix", Kind::Suffix),
        ("slur_open", Kind::SlurOpen),
        ("slur_close", Kind::SlurClose),
        ("settings", Kind::Settings),
        ("key", Kind::Key),
        ("jump", Kind::Jump),
        ("target", Kind::Target),
        ("landmark", Kind::Landmark),
        ("word", Kind::Word),
    ];
    GRAMMAR.tokens(text, &KINDS, Kind::Stray, diagnostics)
}

/// What the token says about the order of play, if it stands among tones.
pub(super) fn landmark(token: &Token) -> Option<Landmark> {
    match (token.kind, token.text) {
        (Kind::Landmark, "𝄋") => Some(Landmark::Segno),
        (Kind::Landmark, "𝄌") => Some(Landmark::Coda),
        (Kind::Landmark | Kind::Word, words) => landmarks::named(words),
        _ => None,
    }
}

pub(super) fn stray(token: &Token, diagnostics: &mut Diagnostics) {
    let text = crate::source::quoted(token.text);
    let message = format!("{text} means nothing here, and is skipped");
    diagnostics.error("stray", token.span, message);
}
