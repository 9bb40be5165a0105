//! What happens to every tune's text on its way to a reader, and to what the reader says about it.

use super::reading::Reading;
use crate::source::{self, Arrival, Diagnostics, Severity, Span};

/// Reading a longer text twice would take too long.
const MOST_REREAD_BYTES: usize = 256 << 10;

pub fn read(
    text: &str,
    diagnostics: &mut Diagnostics,
    is_in_this_notation: impl Fn(&str) -> bool,
    reader: impl Fn(&str, &mut Diagnostics) -> Reading,
) -> Reading {
    if let Some(error) = source::disguise(text) {
        let can_be_read = error.fix.is_some();
        diagnostics.push(error);
        return reader(
            if can_be_read { text } else { "" },
            &mut Diagnostics::default(),
        );
    }
    let arrival = Arrival::of(text);
    let (whole, mut text) = (text, arrival.mended());
    if let Some(remark) = arrival.remark() {
        diagnostics.push(remark);
    }
    let before = diagnostics.clone();
    let reading = reader(&text, diagnostics);
    let has_stumbled = diagnostics.iter().any(|it| it.severity != Severity::Hint);
    if let Some(error) = source::colour_codes(whole).filter(|_| has_stumbled) {
        *diagnostics = before;
        diagnostics.push(error);
        return reading;
    }
    let sentences = stumbled_over(&text, diagnostics);
    // In a text that is in another notation, the words may be the song's.
    if sentences.is_empty() || !is_in_this_notation(whole) {
        return reading;
    }
    *diagnostics = before;
    for &line in &sentences {
        // With the line end before it, since a blank line would mean something.
        let above = text[..line.start()]
            .strip_suffix(source::is_line_end)
            .unwrap_or_default();
        let start = above
            .strip_suffix('\r')
            .filter(|_| text[above.len()..].starts_with('\n'))
            .unwrap_or(above)
            .len();
        text.to_mut()
            .replace_range(start..line.end(), &" ".repeat(line.end() - start));
        diagnostics.warning(
            "words-in-music",
            line,
            "This line is words, not music, and is skipped",
        );
    }
    let mut reading = reader(&text, diagnostics);
    reading.prose.extend(sentences);
    reading
}

/// The lines of prose, such as a mail's greeting, that got more than one complaint.
fn stumbled_over(text: &str, diagnostics: &Diagnostics) -> Vec<Span> {
    let complaints = diagnostics
        .iter()
        .filter(|found| found.severity != Severity::Hint);
    let mut places: Vec<_> = complaints.map(|found| found.span.start()).collect();
    if places.len() < 2 || text.len() > MOST_REREAD_BYTES {
        return Vec::new();
    }
    places.sort_unstable();
    let before = |at| places.partition_point(|&place| place < at);
    let lines =
        source::lines(text).map(|(start, line)| Span::new(start, start + line.trim_end().len()));
    lines
        .filter(|line| {
            before(line.end()) - before(line.start()) > 1 && is_sentence(&text[line.range()])
        })
        .collect()
}

fn is_sentence(line: &str) -> bool {
    let is_field = line
        .split_whitespace()
        .next()
        .is_some_and(|word| word.contains(':'));
    let signs = line.chars().filter(|c| !c.is_whitespace());
    let unmusical = signs
        .clone()
        .filter(|c| c.is_alphabetic() && !matches!(c, 'a'..='g' | 'A'..='G' | 'x' | 'z'));
    !is_field
        && !line.starts_with(char::is_whitespace)
        && !line.contains(['|', '[', '{', '=', '\\', '^', '"'])
        && 3 * unmusical.count() >= signs.count()
}
