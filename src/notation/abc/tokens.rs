//! The grammar, and its tokens.

use crate::notation::syntax::{self, Grammar, Highlight, grammar};
use crate::source::{Diagnostics, Span, limits};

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

/// One for each sign, but notes with only spaces between them share one.
pub(super) fn tokens<'a>(text: &'a str, diagnostics: &mut Diagnostics) -> Vec<Token<'a>> {
    let leaves = leaves(text, diagnostics);
    let mut tokens = Vec::with_capacity(2 * leaves.len());
    for leaf in leaves {
        match leaf.kind {
            Kind::Notes => parts(leaf).for_each(|part| tokens.push(part)),
            _ => tokens.push(leaf),
        }
        if tokens.len() > 2 * limits::WRITTEN_SIGNS {
            diagnostics.too_long(Span::at(0));
            return Vec::new();
        }
    }
    tokens
}

/// For the inside of runs, which the query cannot see.
pub(super) fn colours(lines: &str) -> Vec<(Span, Highlight)> {
    let colour = |part: Token| match part.kind {
        Kind::Notes => (part.span, Highlight::Note),
        Kind::Bar => (part.span, Highlight::Bar),
        Kind::Broken => (part.span, Highlight::Number),
        _ => (part.span, Highlight::Decoration),
    };
    let leaves = leaves(lines, &mut Diagnostics::default()).into_iter();
    let runs = leaves.filter(|leaf| leaf.kind == Kind::Notes);
    runs.flat_map(parts).map(colour).collect()
}

/// A run as its joints and the notes between them.
fn parts(run: Token<'_>) -> impl Iterator<Item = Token<'_>> {
    let mut rest = run.text;
    std::iter::from_fn(move || {
        rest = rest.trim_ascii_start();
        let (kind, length) = match joint(*rest.as_bytes().first()?) {
            Some(kind) => (kind, 1),
            None => {
                let notes = rest.bytes().take_while(|&byte| joint(byte).is_none());
                (Kind::Notes, notes.count())
            }
        };
        let text = rest[..length].trim_ascii_end();
        rest = &rest[length..];
        let span = run.span_of(text);
        Some(Token { kind, text, span })
    })
}

/// Which of the grammar's `joint` signs this is.
fn joint(byte: u8) -> Option<Kind> {
    match byte {
        b'|' => Some(Kind::Bar),
        b'(' => Some(Kind::SlurOpen),
        b')' => Some(Kind::SlurClose),
        b'-' => Some(Kind::Tie),
        b'<' | b'>' => Some(Kind::Broken),
        _ => None,
    }
}

fn leaves<'a>(text: &'a str, diagnostics: &mut Diagnostics) -> Vec<Token<'a>> {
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::notation::Notation;

    #[test]
    fn a_joint_is_read_and_coloured_as_the_grammar_would_have_it_alone() {
        const SIGNS: [&str; 16] = [
            "", " ", "|", "(", ")", "-", "<", ">", ".", ":", "3", ",", "[", "]", "^c'/2", "\"G\"",
        ];
        // A form feed is a space that no run holds.
        let apart = |text: &str| {
            let signs = tokens(text, &mut Diagnostics::default());
            signs
                .iter()
                .map(|it| format!("{}\u{c}", it.text))
                .collect::<String>()
        };
        let seen = |text: &str| {
            let kinds = tokens(text, &mut Diagnostics::default()).into_iter();
            let colours = Notation::Abc.highlight(text).into_iter();
            (
                Vec::from_iter(kinds.map(|it| (it.kind, it.text.to_owned()))),
                Vec::from_iter(colours.map(|(span, it)| (it, text[span.range()].to_owned()))),
            )
        };
        for gap in SIGNS
            .map(|a| SIGNS.map(|b| SIGNS.map(|c| [a, b, c].concat())))
            .as_flattened()
            .as_flattened()
        {
            let text = format!("AB{gap}c");
            assert_eq!(seen(&text), seen(&apart(&text)), "{text}");
            // Nor is a longer sign cut in two: each is the longest that starts there.
            for sign in tokens(&text, &mut Diagnostics::default())
                .iter()
                .filter(|it| it.kind != Kind::Notes)
            {
                let rest = format!("z\u{c}{}", &text[sign.span.start()..]);
                assert_eq!(
                    leaves(&rest, &mut Diagnostics::default())[1].text,
                    sign.text,
                    "{text}"
                );
            }
        }
    }
}
