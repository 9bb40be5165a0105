//! Diagnostics for a terminal.

use crate::song::Book;
use crate::source::{Diagnostic, LineIndex, Severity, printable};
use std::io::Write;
use std::path::Path;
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

/// Shows on standard error all that is left out, counts the other warnings, and says whether there were errors.
pub fn omissions(file: &str, book: &Book, diagnostics: Vec<Diagnostic>) -> bool {
    let (shown, others): (Vec<_>, Vec<_>) = diagnostics
        .into_iter()
        .partition(Diagnostic::tells_of_omission);
    if !shown.is_empty() {
        let lines = LineIndex::new(book.text);
        let rendered = shown.iter().map(|it| render(file, &lines, it));
        to_stderr(&rendered.collect::<String>());
    }
    let warnings = others
        .iter()
        .filter(|it| it.severity == Severity::Warning)
        .count();
    if warnings > 0 {
        let what = if shown.is_empty() {
            "warning"
        } else {
            "more warning"
        };
        note(
            file,
            &format!("{}; run plainsong check", counted(warnings, what)),
        );
    }
    shown.iter().any(|it| it.severity == Severity::Error)
}

/// Something to know about a file, which leaves the exit status alone.
pub fn note(file: &str, text: &str) {
    to_stderr(&(printable(&format!("{file}: note: {text}")) + "\n"));
}

pub fn notes(path: &Path, remarks: &[String]) {
    for remark in remarks {
        note(&path.to_string_lossy(), remark);
    }
}

pub fn counted(count: usize, thing: &str) -> String {
    format!("{count} {thing}{}", if count == 1 { "" } else { "s" })
}

/// With standard error closed there is nobody left to tell, so that is no failure.
pub fn to_stderr(text: &str) {
    std::io::stderr().write_all(text.as_bytes()).ok();
}
