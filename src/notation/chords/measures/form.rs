//! What stands between measures: groups, repeats, labels and jumps.

use std::collections::HashMap;

use super::repeats;
use crate::notation::chords::line::{Kind, Token, stray};
use crate::score::{Form, Frac, Jump, JumpKind, Repeat};
use crate::source::{Diagnostics, Span, limits};

#[derive(Default)]
pub struct FormReader {
    pub repeats: Vec<Repeat>,
    /// The latest measure or group, while suffixes may still be added to it.
    unit: Option<Repeat>,
    /// The first measure of each open group.
    groups: Vec<(usize, Span)>,
    labels: HashMap<String, usize>,
    /// Each with the label that it leads to.
    jumps: Vec<(Jump, String)>,
}

impl FormReader {
    pub fn measure(
        &mut self,
        index: usize,
        jumps: &[(Frac, Token)],
        diagnostics: &mut Diagnostics,
    ) {
        self.start_unit(Some(index..index + 1));
        for (offset, token) in jumps {
            self.jump(index, Some(*offset), token, diagnostics);
        }
    }

    /// `next` is the index of the measure to come.
    pub fn between(&mut self, tokens: &[Token], next: usize, diagnostics: &mut Diagnostics) {
        let mut tokens = tokens.iter().peekable();
        while let Some(token) = tokens.next() {
            match token.kind {
                Kind::Again => self.repeat(
                    token.span,
                    tokens.next_if(|next| next.kind == Kind::Number),
                    diagnostics,
                ),
                Kind::Jump if self.unit.is_some() => self.jump(next - 1, None, token, diagnostics),
                Kind::Jump => self.jump(next, Some(Frac::ZERO), token, diagnostics),
                Kind::Label => self.label(token, next, diagnostics),
                Kind::Open => {
                    self.start_unit(None);
                    self.groups.push((next, token.span));
                    if self.groups.len() > limits::NESTING {
                        diagnostics.limit(
                            token.span,
                            format!(
                                "Groups are nested deeper than the limit of {} levels",
                                limits::NESTING
                            ),
                        );
                    }
                }
                Kind::Close if !self.groups.is_empty() => {
                    let group = self
                        .groups
                        .pop()
                        .filter(|_| self.groups.len() < limits::NESTING);
                    self.start_unit(
                        Some(group.map_or(next, |(first, _)| first)..next)
                            .filter(|group| !group.is_empty()),
                    );
                }
                _ => stray(token, diagnostics),
            }
        }
    }

    /// No suffix may follow.
    pub fn end_unit(&mut self) {
        self.start_unit(None);
    }

    pub fn has_jumps(&self) -> bool {
        !self.jumps.is_empty()
    }

    fn start_unit(&mut self, measures: Option<std::ops::Range<usize>>) {
        let unit = measures.map(|measures| repeats::counted(measures, 1, Span::default()));
        self.repeats
            .extend(std::mem::replace(&mut self.unit, unit).filter(|done| done.passes > 1));
    }

    fn repeat(&mut self, span: Span, count: Option<&Token>, diagnostics: &mut Diagnostics) {
        match &mut self.unit {
            Some(unit) => {
                unit.passes = unit.passes.saturating_add(
                    count.map_or(1, |count| count.text.parse().unwrap_or(u32::MAX)),
                );
                unit.span = count.map_or(span, |count| span.to(count.span));
            }
            None if diagnostics.has("limit") => {}
            None => drop(diagnostics.error(
                "nothing-to-repeat",
                span,
                "There is no measure or group before this % to repeat",
            )),
        }
    }

    fn label(&mut self, token: &Token, next: usize, diagnostics: &mut Diagnostics) {
        let name = name(token, diagnostics);
        if name.is_empty() {
            diagnostics.error("label", token.span, "A label has a number, like @1;");
        } else if *self.labels.entry(name).or_insert(next) != next {
            diagnostics.error(
                "label",
                token.span,
                "This label is already used for another measure, which is the one that counts",
            );
        }
    }

    fn jump(
        &mut self,
        from: usize,
        offset: Option<Frac>,
        token: &Token,
        diagnostics: &mut Diagnostics,
    ) {
        self.jumps.push((
            Jump {
                from,
                offset,
                to: 0,
                kind: JumpKind::Plain,
                span: token.span,
            },
            name(token, diagnostics),
        ));
    }

    pub fn finish(mut self, end: usize, diagnostics: &mut Diagnostics) -> Form {
        self.start_unit(None);
        if let Some(&(_, span)) = self.groups.last() {
            diagnostics.error("unclosed-group", span, "This group has no ) to close it");
        }
        let resolve = |(jump, label): (Jump, String)| {
            let to = if label.is_empty() {
                Some(0)
            } else {
                self.labels.get(&label).copied()
            };
            if to.is_none() {
                diagnostics.error(
                    "unknown-label",
                    jump.span,
                    format!("There is no label @{label}; to jump to"),
                );
            }
            Some(Jump { to: to?, ..jump }).filter(|jump| jump.from < end)
        };
        Form {
            jumps: self.jumps.into_iter().filter_map(resolve).collect(),
            repeats: self.repeats,
            order: Vec::new(),
        }
    }
}

fn name(token: &Token, diagnostics: &mut Diagnostics) -> String {
    if !token.text.ends_with(';') {
        diagnostics
            .error("label", token.span, "Labels and jumps end with ;")
            .fix("Add ;", Span::at(token.span.end()), ";");
    }
    token.text[1..].trim_end_matches(';').into()
}
