//! Diagnostics for a terminal.

use crate::song::Book;
use crate::source::{Diagnostic, LineIndex, Severity, printable};
use std::io::Write;
use unicode_width::UnicodeWidthStr;

/// How much of a long line is shown on each side of a mistake.
const CONTEXT_BYTES: usize = 100;

pub fn render(file: &str, lines: &LineIndex, diagnostic: &Diagnostic) -> String {
    let Diagnostic {
        severity,
        code,
        span,
        message,
        fix,
    } = diagnostic;
    let (number, column) = lines.place(span.start());
    let (_, line_start, line) = lines.line_at(span.start());
    let edge = |offset: usize| line.floor_char_boundary(offset);
    let start = edge(span.start() - line_start);
    let end = edge((span.end() - line_start).min(start + CONTEXT_BYTES));
    let [before, marked, after] = [
        edge(start.saturating_sub(CONTEXT_BYTES))..start,
        start..end,
        end..edge(end + CONTEXT_BYTES),
    ]
    .map(|part| printable(&line[part]));
    let margin = " ".repeat(number.to_string().len());
    let underline = " ".repeat(before.width()) + &"^".repeat(marked.width().max(1));
    let advice = fix
        .as_ref()
        .map(|fix| format!(" {}", printable(&fix.label)))
        .unwrap_or_default();
    format!(
        "{file}:{number}:{column}: {}: {} [{code}]\n {number} | {before}{marked}{after}\n {margin} | {underline}{advice}\n",
        severity.name(),
        printable(message),
    )
}

/// Shows the errors among `diagnostics` on standard error, and says whether there were any.
pub fn errors(file: &str, book: &Book, mut diagnostics: Vec<Diagnostic>) -> bool {
    diagnostics.retain(|diagnostic| diagnostic.severity == Severity::Error);
    if !diagnostics.is_empty() {
        let lines = LineIndex::new(book.text);
        to_stderr(
            &diagnostics
                .iter()
                .map(|diagnostic| render(file, &lines, diagnostic))
                .collect::<String>(),
        );
    }
    !diagnostics.is_empty()
}

/// With standard error closed there is nobody left to tell, so that is no failure.
pub fn to_stderr(text: &str) {
    std::io::stderr().write_all(text.as_bytes()).ok();
}
