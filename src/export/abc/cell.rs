//! One bar of one voice, as text.

use super::bar::Piece;
use super::edges::Edge;
use super::{header, spelling};
use crate::score::{Measure, Print};

/// A piece of a bar between its bar lines. It lacks one on a side where a line break cuts the bar.
pub struct Cell<'a> {
    pub piece: Piece<'a>,
    pub measure: &'a Measure,
    pub before: Option<&'a Edge>,
    pub(super) after: Option<&'a Edge>,
}

impl Cell<'_> {
    /// Its notes, after the signs and labels that lead up to them.
    pub fn text(&self, starts_line: bool, label_has_line: bool) -> String {
        let mut text = String::new();
        for print in &self.piece.above {
            text += &match print {
                Print::Paragraph(paragraph) => header::paragraph(paragraph, true),
                Print::Label(name) if label_has_line => {
                    format!("P:{}\n", spelling::escaped(name, ""))
                }
                Print::Label(name) => format!("[P:{}] ", spelling::escaped(name, "]|")),
                _ => String::new(),
            };
        }
        text.extend(self.before.filter(|_| starts_line).map(Edge::opening));
        let ending = self.before.and_then(|edge| edge.ending.as_ref());
        text.extend(ending.map(|passes| format!("[{passes} ")));
        text + &self.piece.text
    }

    pub fn bar_line(&self, ends_line: bool, ends_voice: bool) -> String {
        self.after
            .map(|edge| edge.sign(ends_line, ends_voice))
            .unwrap_or_default()
    }
}
