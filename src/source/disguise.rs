//! Text that holds a song in another form, which no notation could read right.

use super::diagnostic::{Diagnostic, Severity};
use super::lines;
use super::markup::markup;
use super::span::Span;

/// The one error that such a text gets, instead of all that would follow from it.
pub fn disguise(text: &str) -> Option<Diagnostic> {
    if let Some(message) = markup(text) {
        let first = lines(text)
            .next()
            .map_or(0, |(_, line)| line.floor_char_boundary(20));
        return Some(Diagnostic::new(
            Severity::Error,
            "not-text",
            Span::new(0, first),
            message,
        ));
    }
    quoted_printable(text)
}

/// Likewise, but only worth saying once a reader has stumbled: in a title or a comment they do no harm.
pub fn colour_codes(text: &str) -> Option<Diagnostic> {
    const START: &str = "\u{1b}[";
    let at = memchr::memmem::find(text.as_bytes(), START.as_bytes())?;
    let mut pieces = text.split(START);
    let mut plain = String::from(pieces.next()?);
    for piece in pieces {
        let code = piece.trim_start_matches(|c: char| c.is_ascii_digit() || c == ';');
        plain += code.strip_prefix(['m', 'K'])?;
    }
    let message = "This text has a terminal's colour codes in it";
    let mut error = Diagnostic::new(
        Severity::Error,
        "colour-codes",
        Span::new(at, at + START.len()),
        message,
    );
    error.fix("Remove the colour codes", Span::new(0, text.len()), plain);
    Some(error)
}

fn quoted_printable(text: &str) -> Option<Diagnostic> {
    let at = memchr::memmem::find(text.as_bytes(), b"=3D")?;
    let plain = from_quoted_printable(text)?;
    let message =
        "This is the raw text of a mail, in which =3D stands for = and long lines are broken";
    let mut error = Diagnostic::new(
        Severity::Error,
        "quoted-printable",
        Span::new(at, at + 3),
        message,
    );
    error.fix("Decode the text", Span::new(0, text.len()), plain);
    Some(error)
}

/// `None` unless every `=` starts a code or ends a line.
fn from_quoted_printable(text: &str) -> Option<String> {
    let mut pieces = text.split('=');
    let mut bytes = Vec::from(pieces.next()?);
    for piece in pieces {
        let rest = piece
            .strip_prefix("\r\n")
            .or(piece.strip_prefix('\n'))
            .or_else(|| {
                let (code, rest) = piece.split_at_checked(2)?;
                bytes.push(u8::from_str_radix(code, 16).ok()?);
                Some(rest)
            })?;
        bytes.extend(rest.as_bytes());
    }
    Some(super::encoding::decode(&bytes).text)
}
