//! What a word processor makes of the spaces, quotes and dashes in a song.

use crate::source::{Diagnostics, Span};
use std::borrow::Cow;

/// The character that was typed before a word processor changed it.
pub fn plain(c: char) -> char {
    match c {
        '\u{a0}' | '\u{2000}'..='\u{200b}' | '\u{202f}' | '\u{3000}' | '\u{feff}' => ' ',
        '‘' | '’' | '′' => '\'',
        '“' | '”' | '„' | '″' => '"',
        '\u{2010}'..='\u{2015}' | '−' => '-',
        _ => c,
    }
}

pub fn plain_text(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        text.into()
    } else {
        text.chars().map(plain).collect()
    }
}

/// Hints at each such character in the `span` of `text`, which should be music and not words.
pub fn hint(text: &str, span: Span, diagnostics: &mut Diagnostics) {
    let piece = &text[span.range()];
    if piece.is_ascii() {
        return;
    }
    for (at, c) in piece.char_indices().filter(|&(_, c)| plain(c) != c) {
        let place = Span::new(at, at + c.len_utf8()).shifted(span.start());
        let what = match plain(c) {
            ' ' => "space",
            '-' => "dash",
            _ => "quote",
        };
        let message = format!("This is a word processor's {what}; it is read as a plain one");
        diagnostics.hint("typography", place, message).fix(
            format!("Use a plain {what}"),
            place,
            plain(c),
        );
    }
}
