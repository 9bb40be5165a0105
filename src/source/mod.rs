//! Bytes to text, places in that text, and what we say about them.

mod arrival;
mod charset;
mod diagnostic;
mod disguise;
mod encoding;
pub mod limits;
mod lines;
mod markup;
mod printable;
mod span;
#[cfg(test)]
mod tests;

pub use arrival::{Arrival, bare_line};
pub use charset::Charset;
pub use diagnostic::{Diagnostic, Diagnostics, Fix, Severity};
pub use disguise::{colour_codes, disguise};
pub use encoding::{Decoded, Encoding, decode_as, encode, read, read_file, why_unread};
pub use lines::{LineIndex, is_line_end, line_end, line_start, lines, with_plain_line_ends};
pub use printable::{one_line, printable, quoted};
pub use span::Span;
