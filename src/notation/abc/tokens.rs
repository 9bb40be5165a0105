//! The grammar, and its tokens.

use crate::notation::syntax::{self, Grammar, grammar};
use crate::source::Diagnostics;

pub(super) static GRAMMAR: Grammar = grammar!(tree_sitter_abc);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Newline,
    MailQuote,
    Comment,
    Directive,
    FieldName,
    FieldText,
    NoteAndBar,
    Notes,
    Rest,
    Length,
    Bar,
    Ending,
    ChordSymbol,
    Annotation,
    OpenQuote,
    Decoration,
    PlusChord,
    Shorthand,
    Tie,
    Broken,
    Tuplet,
    SlurOpen,
    SlurClose,
    ChordOpen,
    ChordClose,
    GraceOpen,
    GraceClose,
    Overlay,
    InlineField,
    Layout,
    Stray,
}

pub(super) type Token<'a> = syntax::Token<'a, Kind>;

pub(super) fn tokens<'a>(text: &'a str, diagnostics: &mut Diagnostics) -> Vec<Token<'a>> {
    const KINDS: &[(&str, Kind)] = &[
        ("newline", Kind::Newline),
        ("mail_quote", Kind::MailQuote),
        ("comment", Kind::Comment),
        ("directive", Kind::Directive),
        ("field_name", Kind::FieldName),
        ("field_text", Kind::FieldText),
        ("lyric_name", Kind::FieldName),
        ("lyric_text", Kind::FieldText),
        ("note_and_bar", Kind::NoteAndBar),
        ("notes", Kind::Notes),
        ("rest", Kind::Rest),
        ("length", Kind::Length),
        ("bar", Kind::Bar),
        ("ending", Kind::Ending),
        ("chord_symbol", Kind::ChordSymbol),
        ("annotation", Kind::Annotation),
        ("open_quote", Kind::OpenQuote),
        ("decoration", Kind::Decoration),
        ("plus_chord", Kind::PlusChord),
        ("shorthand", Kind::Shorthand),
        ("tie", Kind::Tie),
        ("broken", Kind::Broken),
        ("tuplet", Kind::Tuplet),
        ("slur_open", Kind::SlurOpen),
        ("slur_close", Kind::SlurClose),
        ("chord_open", Kind::ChordOpen),
        ("chord_close", Kind::ChordClose),
        ("grace_open", Kind::GraceOpen),
        ("grace_close", Kind::GraceClose),
        ("overlay", Kind::Overlay),
        ("inline_field", Kind::InlineField),
        ("layout", Kind::Layout),
    ];
    const PLAIN: &str = "A:B:C:D:F:G:H:I:K:L:M:N:O:P:Q:R:S:T:U:V:W:X:Z:m:r:s:w:+:";
    if text.is_empty() {
        return Vec::new();
    }
    let mut tokens = GRAMMAR.tokens(text, KINDS, Kind::Stray, diagnostics);
    // A name that ends in a wide colon reads as the plain one.
    for name in tokens
        .iter_mut()
        .filter(|token| token.kind == Kind::FieldName && token.text.len() > 2)
    {
        name.text = PLAIN
            .find(&name.text[..1])
            .map_or(name.text, |at| &PLAIN[at..at + 2]);
    }
    tokens
}
