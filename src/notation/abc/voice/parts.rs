//! The playing order of a header's `P:` field, and the parts that it names.

use crate::source::{Diagnostics, Span, limits};
use std::ops::Range;

const MOST_PARTS: usize = 100_000;
const MOST_LABELS: usize = 1000;

#[derive(Default)]
pub struct Parts {
    order: String,
    span: Span,
    labels: Vec<Label>,
}

struct Label {
    name: char,
    /// The voice it was written in.
    voice: Option<usize>,
    /// The bar line that each voice had reached.
    places: Vec<usize>,
}

/// Where one voice's parts start, and the order to play them in.
pub struct VoiceParts<'a> {
    names: Vec<char>,
    starts: Vec<usize>,
    order: &'a [char],
}

impl Parts {
    pub fn set_order(&mut self, value: &str, span: Span, continues: bool) {
        if !continues {
            self.order.clear();
        }
        // Some books keep remarks such as "Play twice" here.
        if value
            .chars()
            .all(|c| c.is_ascii_uppercase() || c.is_ascii_digit() || "(). \t".contains(c))
        {
            self.order += value;
            self.span = span;
        }
    }

    pub fn has_order(&self) -> bool {
        !self.order.is_empty()
    }

    pub fn label(&mut self, value: &str, voice: Option<usize>, places: Vec<usize>) {
        let mut chars = value.chars();
        if let Some(name) = chars.next().filter(|_| {
            !chars.next().is_some_and(char::is_alphabetic) && self.labels.len() < MOST_LABELS
        }) {
            self.labels.push(Label {
                name,
                voice,
                places,
            });
        }
    }

    /// The parts to play, each of which has a label.
    pub fn order(&self, diagnostics: &mut Diagnostics) -> Vec<char> {
        if self.labels.is_empty() {
            return Vec::new();
        }
        let Some(mut order) = expand(&self.order) else {
            let message = format!(
                "This order passes the limit of {MOST_PARTS} parts or {} levels of brackets",
                limits::NESTING
            );
            diagnostics.limit(self.span, message);
            return Vec::new();
        };
        let labelled: Vec<_> = ('A'..='Z')
            .filter(|&name| self.labels.iter().any(|label| label.name == name))
            .collect();
        if let Some(missing) = order.iter().find(|name| !labelled.contains(name)) {
            diagnostics.warning(
                "unknown-part",
                self.span,
                format!("No part of this tune is marked P:{missing}"),
            );
        }
        order.retain(|name| labelled.contains(name));
        order
    }

    pub fn of_voice<'a>(&self, voice: usize, order: &'a [char]) -> VoiceParts<'a> {
        let mut parts: Vec<(usize, char)> = Vec::new();
        // A label counts for all voices, but for those that have that label themselves.
        let (own, others): (Vec<_>, Vec<_>) = self
            .labels
            .iter()
            .filter(|_| !order.is_empty())
            .partition(|label| label.voice == Some(voice));
        for label in own.into_iter().chain(others) {
            if parts.iter().all(|&(_, name)| name != label.name) {
                parts.push((label.places.get(voice).copied().unwrap_or(0), label.name));
            }
        }
        parts.sort_by_key(|&(start, name)| {
            (
                start,
                self.labels.iter().position(|label| label.name == name),
            )
        });
        let (starts, names) = parts.into_iter().unzip();
        VoiceParts {
            names,
            starts,
            order,
        }
    }
}

impl VoiceParts<'_> {
    pub fn starts(&self) -> &[usize] {
        &self.starts
    }

    /// What comes before the first label is an introduction, and is played first.
    pub fn stretches(&self, end: usize) -> Vec<Range<usize>> {
        let stretch = |name: &char| {
            let index = self.names.iter().position(|known| known == name)?;
            Some(self.starts[index]..self.starts.get(index + 1).copied().unwrap_or(end))
        };
        let introduction = self.starts.first().map(|&first| 0..first);
        introduction
            .into_iter()
            .chain(self.order.iter().filter_map(stretch))
            .filter(|stretch| !stretch.is_empty())
            .collect()
    }
}

/// `(AB)2C` to `ABABC`; `None` past the limits.
fn expand(order: &str) -> Option<Vec<char>> {
    let (mut parts, mut open, mut latest) = (Vec::new(), Vec::new(), 0);
    let mut chars = order.chars().peekable();
    while let Some(c) = chars.next() {
        match c {
            '(' => open.push(parts.len()),
            ')' => latest = open.pop().unwrap_or(0),
            'A'..='Z' => {
                latest = parts.len();
                parts.push(c);
            }
            '0'..='9' => {
                let digits: String = [c]
                    .into_iter()
                    .chain(std::iter::from_fn(|| chars.next_if(char::is_ascii_digit)))
                    .collect();
                let (times, unit) = (
                    digits.parse::<usize>().ok()?,
                    parts.split_off(latest.min(parts.len())),
                );
                times
                    .checked_mul(unit.len())
                    .filter(|&length| length <= MOST_PARTS)?;
                parts.extend(unit.repeat(times));
            }
            _ => {}
        }
        if parts.len() > MOST_PARTS || open.len() > limits::NESTING {
            return None;
        }
    }
    Some(parts)
}
