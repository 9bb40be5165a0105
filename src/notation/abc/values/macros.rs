//! `m:` fields: text that stands for other text, such as an ornament written out.

use super::note;
use crate::source::{Diagnostics, Span};

const MOST_MACROS: usize = 100;
const LONGEST_TARGET: usize = 31;
const LONGEST_REPLACEMENT: usize = 200;

#[derive(Default)]
pub struct Macros(Vec<Macro>);

struct Macro {
    target: String,
    replacement: String,
}

impl Macros {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn define(&mut self, value: &str, span: Span, diagnostics: &mut Diagnostics) {
        let sides = value
            .split_once(" =")
            .or(value.split_once('='))
            .map(|(target, replacement)| (target.trim(), replacement.trim()));
        let Some((target, replacement)) = sides.filter(|(target, _)| !target.is_empty()) else {
            diagnostics.warning("macro", span, "A macro is written like m:~G3 = G{A}G{F}G");
            return;
        };
        self.0.retain(|known| known.target != target);
        self.0.push(Macro {
            target: target.into(),
            replacement: replacement.into(),
        });
        if target.len() > LONGEST_TARGET
            || replacement.len() > LONGEST_REPLACEMENT
            || self.0.len() > MOST_MACROS
        {
            let message = format!(
                "The limit is {MOST_MACROS} macros, each of {LONGEST_TARGET} characters standing for {LONGEST_REPLACEMENT}"
            );
            diagnostics.limit(span, message);
        } else if self.leads_back(self.0.len() - 1) {
            diagnostics.error(
                "macro",
                span,
                "This macro leads back to itself, and would pass any limit; it is ignored",
            );
        } else {
            return;
        }
        self.0.pop();
    }

    fn leads_back(&self, first: usize) -> bool {
        let mut reached = vec![first];
        let mut next = 0;
        while let Some(&from) = reached.get(next) {
            for to in (0..self.0.len())
                .filter(|&to| self.0[from].replacement.contains(&self.0[to].target))
            {
                if to == first {
                    return true;
                } else if !reached.contains(&to) {
                    reached.push(to);
                }
            }
            next += 1;
        }
        false
    }

    /// How many bytes at the start of `text` a macro stands for, and what they become. The longest wins.
    pub fn expand(&self, text: &str) -> Option<(usize, String)> {
        self.0
            .iter()
            .filter_map(|known| known.expand(text))
            .max_by_key(|(length, _)| *length)
    }
}

impl Macro {
    fn expand(&self, text: &str) -> Option<(usize, String)> {
        // ~G is not the start of ~G3 or ~G,.
        let ends =
            |rest: &str| !rest.starts_with(|c: char| c.is_ascii_digit() || "/,'".contains(c));
        let Some((before, after)) = self.target.split_once('n') else {
            return text
                .strip_prefix(&self.target)
                .filter(|rest| ends(rest))
                .map(|_| (self.target.len(), self.replacement.clone()));
        };
        let written = note::run(
            text.strip_prefix(before)
                .filter(|rest| !rest.starts_with([' ', '\t']))?,
        )
        .next()?;
        let pitch = &written.text[..written.text.len() - written.length.len()];
        let rest = text[before.len() + pitch.len()..]
            .strip_prefix(after)
            .filter(|rest| ends(rest))?;
        let steps = written.name.in_octave(written.octave).steps();
        let mut in_words = false;
        let piece = |c: char| {
            in_words ^= matches!(c, '!' | '"');
            match c {
                'n' if !in_words => pitch.to_owned(),
                'h'..='w' if !in_words => note::letter(steps + c as i32 - 'n' as i32),
                _ => c.to_string(),
            }
        };
        Some((
            text.len() - rest.len(),
            self.replacement.chars().map(piece).collect(),
        ))
    }
}
