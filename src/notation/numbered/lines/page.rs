//! The header, and what each of the other lines is for.

use super::habits::Habits;
use super::line::{Line, Role};
use super::settings::StatedKey;
use crate::notation::sheet::Header;
use crate::source::{Span, line_end, line_start};

pub struct Page<'a> {
    pub text: &'a str,
    pub header: Header,
    pub first_header: Option<Span>,
    pub key: Option<StatedKey>,
    pub lines: Vec<Line<'a>>,
    pub habits: Habits,
}

/// The first line of tones, where a missing header line is reported, and the edit that adds one.
pub fn place_for_header(page: &Page, header: &str) -> Option<(Span, Span, String)> {
    let tones = page.lines.iter().find(|line| line.role == Role::Tones)?;
    let first = page.lines.iter().find(|line| line.role != Role::Prose)?;
    let at = page.first_header.unwrap_or(first.span()).start();
    let added = format!("{header}{}", line_end(page.text));
    Some((tones.span(), Span::at(line_start(page.text, at)), added))
}
