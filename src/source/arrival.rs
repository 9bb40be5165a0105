//! Text as it arrives by mail, chat, web page or old disk, mended once for every notation.
//!
//! Nothing moves: what is dropped becomes spaces at the end of the line before, so a span in the mended text is the
//! same span in the user's own.

use std::borrow::Cow;

use super::diagnostic::{Diagnostic, Severity};
use super::limits;
use super::lines::{line_end, lines};
use super::printable::is_invisible;
use super::span::Span;

/// The lines of a text that count, each without what came with it.
pub struct Arrival<'a> {
    text: &'a str,
    /// `None` if they are the text's own.
    kept: Option<Vec<Span>>,
    /// The first quote mark that is dropped.
    quoted: Option<Span>,
    /// The line before the first blank one that is dropped.
    double_spaced: Option<Span>,
}

impl<'a> Arrival<'a> {
    pub fn of(text: &'a str) -> Self {
        let mut arrival = Self {
            text,
            kept: None,
            quoted: None,
            double_spaced: None,
        };
        let body = without_padding(text);
        let span = |(start, line): (usize, &str)| Span::new(start, start + line.len());
        let own: Vec<_> = lines(body).take(limits::WRITTEN_SIGNS).map(span).collect();
        if own.len() == limits::WRITTEN_SIGNS {
            return arrival;
        }
        let mut kept: Vec<_> = own.iter().map(|&line| arrival.visible(line)).collect();
        arrival.unquote(&mut kept);
        arrival.single_space(&mut kept);
        arrival.unwrap(&mut kept);
        arrival.kept = (kept != own || body.len() < text.len()).then_some(kept);
        arrival
    }

    /// As long as the text itself.
    pub fn mended(&self) -> Cow<'a, str> {
        let Some(kept) = &self.kept else {
            return self.text.into();
        };
        let (mut mended, usual) = (String::with_capacity(self.text.len()), line_end(self.text));
        for line in kept.iter().copied().chain([Span::at(self.text.len())]) {
            let gap = line.start() - mended.len();
            let end = if gap < usual.len() {
                &"\n"[..gap]
            } else {
                usual
            };
            mended.extend(std::iter::repeat_n(' ', gap - end.len()));
            mended.extend([end, self.at(line)]);
        }
        mended.into()
    }

    /// Names what was mended, where the user would want it gone for good, with one fix for the whole text.
    pub fn remark(&self) -> Option<Diagnostic> {
        let (code, span, message, label) = match (self.double_spaced, self.quoted) {
            (Some(span), _) => (
                "double-spaced",
                span,
                "A blank line follows every line, as in text from a web page. These would cut the song short, so they are passed over",
                "Remove the extra blank lines",
            ),
            (None, Some(span)) => (
                "mail-quote",
                span,
                "The lines are quoted with >, as in a reply to a mail; they are read without it",
                "Remove the quoting",
            ),
            (None, None) => return None,
        };
        let kept = self.kept.iter().flatten();
        let clean: String = kept
            .flat_map(|&line| [self.at(line), line_end(self.text)])
            .collect();
        let mut hint = Diagnostic::new(Severity::Hint, code, span, message);
        hint.fix(label, Span::new(0, self.text.len()), clean);
        Some(hint)
    }

    fn at(&self, line: Span) -> &'a str {
        &self.text[line.range()]
    }

    fn is_blank(&self, line: Span) -> bool {
        self.at(line).chars().all(char::is_whitespace)
    }

    fn visible(&self, line: Span) -> Span {
        let text = self.at(line);
        if text.is_ascii() {
            return line;
        }
        Span::new(
            line.end() - text.trim_start_matches(is_invisible).len(),
            line.start() + text.trim_end_matches(is_invisible).len(),
        )
    }

    /// One line that starts with `>` is music; a reply has many.
    fn unquote(&mut self, lines: &mut [Span]) {
        let written = lines.iter().filter(|&&line| !self.is_blank(line));
        let quoted = || {
            written
                .clone()
                .filter_map(|&line| Some((line, after_quote(self.at(line))?)))
        };
        let count = quoted().count();
        if count < 2 || (count < 4 && 2 * count <= written.clone().count()) {
            return;
        }
        // Every line must lose the same, or its columns would slip.
        let space = quoted().all(|(_, rest)| rest.trim().is_empty() || rest.starts_with(' '));
        self.quoted = quoted()
            .next()
            .map(|(line, rest)| Span::new(line.start(), line.end() - rest.len()));
        for line in lines {
            if let Some(rest) = after_quote(self.at(*line)) {
                let rest = rest.strip_prefix(' ').filter(|_| space).unwrap_or(rest);
                *line = Span::new(line.end() - rest.len(), line.end());
            }
        }
    }

    /// CR CR LF and LF CR come here too, as a line end and a blank line.
    fn single_space(&mut self, lines: &mut Vec<Span>) {
        let written: Vec<_> = (0..lines.len())
            .filter(|&index| !self.is_blank(lines[index]))
            .collect();
        let pairs = || {
            written.windows(2).map(|pair| {
                (
                    [pair[0], pair[1]].map(|index| self.at(lines[index])),
                    pair[1] - pair[0] - 1,
                )
            })
        };
        let parted_fields = pairs()
            .filter(|(pair, blanks)| *blanks == 1 && pair.iter().all(|it| is_field(it)))
            .count();
        if written.len() < 2
            || pairs().filter(|(_, blanks)| *blanks == 0).count() > usize::from(parted_fields > 2)
        {
            return;
        }
        let end = &self.text[lines[written[0]].end()..];
        let by_line_ends = end.starts_with("\r\r\n")
            || (end.starts_with("\n\r") && !end.starts_with("\n\r\n"))
            || end.starts_with("\n\r\n\r");
        // Where the song's own blank lines show as longer gaps, no other gap can be one of them.
        let has_own_gaps =
            pairs().any(|(_, blanks)| blanks > 2) && pairs().all(|(_, blanks)| blanks % 2 == 1);
        if !(by_line_ends || (written.len() >= 4 && parted_fields > 0) || written.len() >= 8) {
            return;
        }
        let may_be_own = |index: usize, [above, below]: [&str; 2]| {
            let is_figures = |line: &str| {
                line.contains(|c: char| c.is_ascii_digit()) && !line.contains(char::is_alphabetic)
            };
            let is_title = index == 0 && !is_field(above) && !above.starts_with('%');
            !by_line_ends && !has_own_gaps && (is_title || (is_figures(above) && is_figures(below)))
        };
        let mut kept = lines[..=written[0]].to_vec();
        let mut first_dropped = None;
        for (index, (pair, blanks)) in pairs().enumerate() {
            let next = written[index + 1];
            let own = if may_be_own(index, pair) {
                blanks
            } else {
                blanks / 2
            };
            first_dropped = first_dropped.or((own < blanks).then_some(lines[written[index]]));
            kept.extend(&lines[next - own..=next]);
        }
        let after = &lines[written[written.len() - 1] + 1..];
        kept.extend(&after[..after.len() / 2]);
        self.double_spaced = first_dropped;
        *lines = kept;
    }

    /// Empties a code fence, and a mail's header and signature.
    fn unwrap(&self, lines: &mut [Span]) {
        const LONGEST_HEADER: usize = 60;
        const LONGEST_SIGNATURE: usize = 12;
        let has = |name| {
            lines
                .iter()
                .take(LONGEST_HEADER)
                .any(|&line| self.at(line).starts_with(name))
        };
        let is_mail = has("From:") && (has("Subject:") || has("To:"));
        let tail = lines.len().saturating_sub(LONGEST_SIGNATURE);
        let signature = (tail..lines.len()).rfind(|&index| {
            let rest = || lines[index + 1..].iter().map(|&line| self.at(line));
            matches!(self.at(lines[index]), "--" | "-- ")
                && rest()
                    .next()
                    .is_some_and(|name| name.starts_with(char::is_alphabetic))
                && rest().all(|line| !line.contains('|'))
        });
        for (index, line) in lines.iter_mut().enumerate() {
            let text = self.at(*line);
            if is_fence(text)
                || (is_mail && index < LONGEST_HEADER && is_mail_field(text))
                || signature.is_some_and(|at| index >= at)
            {
                *line = Span::at(line.end());
            }
        }
    }
}

/// Without the Ctrl-Z and the zeros that fill out an old file.
pub(super) fn without_padding(text: &str) -> &str {
    let is_padding = |c| matches!(c, '\0' | '\u{1a}');
    let end = text
        .trim_end_matches(|c: char| is_padding(c) || c.is_whitespace())
        .len();
    &text[..text[end..]
        .find(is_padding)
        .map_or(text.len(), |at| end + at)]
}

/// A line by itself, without what may have come in front of it.
pub fn bare_line(line: &str) -> &str {
    let line = line.trim_start_matches(is_invisible);
    after_quote(line).map_or(line, str::trim_start)
}

fn after_quote(line: &str) -> Option<&str> {
    let mut rest = line.strip_prefix('>')?;
    while let Some(deeper) = rest.strip_prefix('>').or(rest.strip_prefix(" >")) {
        rest = deeper;
    }
    Some(rest)
}

fn is_field(line: &str) -> bool {
    let name = line
        .trim_start_matches('{')
        .split_once([':', '：'])
        .map(|(name, _)| name);
    name.is_some_and(|name| !name.is_empty() && name.chars().all(char::is_alphabetic))
}

fn is_fence(line: &str) -> bool {
    let line = line.trim();
    let language = line.trim_start_matches(['`', '~']);
    (line.starts_with("```") || line == "~~~") && language.trim().chars().all(char::is_alphanumeric)
}

fn is_mail_field(line: &str) -> bool {
    const NAMES: [&str; 7] = ["From", "To", "Cc", "Subject", "Date", "Sent", "Received"];
    let is_technical = |name: &str| {
        name.contains('-') && name.chars().all(|c| c == '-' || c.is_ascii_alphabetic())
    };
    line.split_once(':')
        .is_some_and(|(name, _)| NAMES.contains(&name) || is_technical(name))
}
