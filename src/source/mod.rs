//! Bytes to text, places in that text, and what we say about them.

mod diagnostic;
mod encoding;
pub mod limits;
mod lines;
mod span;

pub use diagnostic::{Diagnostic, Diagnostics, Fix, Severity};
pub use encoding::{Encoding, encode, read, read_file, why_unread};
pub use lines::{LineIndex, is_line_end, line_end, line_start, lines, with_plain_line_ends};
pub use span::Span;

/// The text with control characters made visible, so that a terminal shows it and obeys none of it.
pub fn printable(text: &str) -> String {
    let reorders = |c| matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let visible = |c: char| match c {
        '\t' => ' ',
        _ if c.is_control() || reorders(c) => char::REPLACEMENT_CHARACTER,
        _ => c,
    };
    text.chars().map(visible).collect()
}

/// A piece of the user's text, short enough to stand in a message.
pub fn quoted(text: &str) -> String {
    const LONGEST: usize = 30;
    match text.char_indices().nth(LONGEST) {
        Some((cut, _)) => format!("“{}…”", printable(&text[..cut])),
        None => format!("“{}”", printable(text)),
    }
}
