//! Bar lines, with their repeat signs and endings.

use super::{Line, Reader};
use crate::notation::abc::voice::form::Sign;
use crate::score::BarLine;
use crate::source::Span;

impl Reader<'_> {
    pub(super) fn bar(&mut self, text: &str, span: Span, line: &mut Line) {
        self.close_unclosed(line);
        line.beam_end = None;
        self.signs += 1;
        self.voice().signs.has_bar_lines = true;
        if text == "|" {
            self.voice().bar_line(BarLine::Single, span);
            return;
        }
        let (signs, ending) = text.split_at(
            text.find(|c: char| c.is_ascii_digit())
                .unwrap_or(text.len()),
        );
        let signs = signs.trim_start_matches('.');
        let lines = signs.trim_matches(':');
        let (closing, opening) = match signs.len() - signs.trim_start_matches(':').len() {
            colons if lines.is_empty() => (colons / 2, colons - colons / 2),
            colons => (colons, signs.len() - colons - lines.len()),
        };
        let style = match lines {
            "|" if text.starts_with('.') => BarLine::Dotted,
            "" | "|" => BarLine::Single,
            "[|]" | "[]" => BarLine::Invisible,
            "[|" => BarLine::Opening,
            _ if lines.ends_with(']') => BarLine::Final,
            _ => BarLine::Double,
        };
        let voice = self.voice();
        let at = voice.bar_line(
            if closing + opening == 0 {
                style
            } else {
                BarLine::Single
            },
            span,
        );
        let opening = opening.max(usize::from(lines.contains(':')));
        let signs = [
            (closing > 0).then_some(Sign::Close(closing as u32 + 1)),
            style.ends_section().then_some(Sign::Double),
            (opening > 0).then_some(Sign::Open(opening as u32 + 1)),
        ];
        signs
            .into_iter()
            .flatten()
            .for_each(|sign| voice.signs.push(at, sign, span));
        if !ending.is_empty() {
            self.ending(ending, span);
        }
    }

    pub fn ending(&mut self, list: &str, span: Span) {
        const LAST_PASS: u32 = 1000;
        let passes = |item: &str| {
            let (first, last) = item.split_once('-').unwrap_or((item, item));
            Some(first.parse().ok()?..=last.parse().ok()?).filter(|range| {
                *range.start() > 0 && !range.is_empty() && *range.end() <= LAST_PASS
            })
        };
        let Some(ranges) = list
            .split(',')
            .take(64)
            .map(passes)
            .collect::<Option<Vec<_>>>()
        else {
            self.diagnostics.error("ending", span, format!("An ending names passes from 1 to the limit of {LAST_PASS}, like [1, [1,3 or [1-3"));
            return;
        };
        let passes: Vec<_> = ranges.into_iter().flatten().collect();
        self.signs += passes.len();
        let voice = self.voice();
        let at = voice.break_measure();
        voice.signs.push(at, Sign::Ending(passes), span);
    }
}
