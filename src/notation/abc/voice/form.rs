//! Repeat signs, endings, da capo and the like, worked out into a [`Form`].

use crate::notation::landmarks;
use crate::score::{Ending, Form, Landmark, Repeat, RepeatKind, RepeatSign};
use crate::source::{Diagnostics, Span};
use std::ops::Range;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Sign {
    /// With the number of passes that its colons ask for.
    Open(u32),
    Close(u32),
    Double,
    Ending(Vec<u32>),
    /// A part of the header's playing order starts; no repeat reaches across it.
    Part,
}

#[derive(Default)]
pub struct Signs {
    /// In order, each with the index of its bar line.
    signs: Vec<(usize, Sign, Span)>,
    /// Each with the bar lines before and after it.
    pub landmarks: Vec<(Landmark, Range<usize>, Span)>,
    pub has_bar_lines: bool,
}

impl Signs {
    pub fn push(&mut self, at: usize, sign: Sign, span: Span) {
        self.signs.push((at, sign, span));
    }

    /// Puts a sign after whatever closes at that bar line, and before whatever opens.
    pub fn insert(&mut self, at: usize, sign: Sign) {
        let first = self.signs.partition_point(|(place, ..)| *place < at);
        let closing = self.signs[first..]
            .iter()
            .take_while(|(place, sign, _)| *place == at && !matches!(sign, Sign::Open(_)))
            .count();
        self.signs
            .insert(first + closing, (at, sign, Span::default()));
    }

    pub fn has_repeat_at(&self, at: usize) -> bool {
        self.signs
            .iter()
            .rev()
            .take_while(|(place, ..)| *place == at)
            .any(|(_, sign, _)| matches!(sign, Sign::Close(_)))
    }

    pub fn section_ends(&self) -> impl Iterator<Item = usize> {
        let ends = self
            .signs
            .iter()
            .filter(|(_, sign, _)| matches!(sign, Sign::Close(_) | Sign::Double));
        ends.map(|(at, ..)| *at)
    }

    pub fn as_written(&self) -> Vec<RepeatSign> {
        let written = |(at, sign, span): &(usize, Sign, Span)| {
            let kind = match sign {
                Sign::Open(passes) => RepeatKind::Open(*passes),
                Sign::Close(passes) => RepeatKind::Close(*passes),
                Sign::Ending(passes) => RepeatKind::Ending(passes.clone()),
                Sign::Double | Sign::Part => return None,
            };
            Some(RepeatSign {
                at: *at,
                kind,
                span: *span,
            })
        };
        self.signs.iter().filter_map(written).collect()
    }

    pub fn places(&self) -> impl Iterator<Item = usize> {
        self.signs.iter().map(|(at, ..)| *at)
    }
}

pub fn resolve(
    signs: &Signs,
    end: usize,
    order: Vec<Range<usize>>,
    diagnostics: &mut Diagnostics,
) -> Form {
    let mut reader = Repeats {
        rest: &signs.signs,
        end,
        start: 0,
        open: None,
        found: Vec::new(),
        diagnostics,
    };
    reader.read();
    Form {
        repeats: reader.found,
        jumps: landmarks::jumps(&signs.landmarks, end),
        order,
    }
}

struct Repeats<'a> {
    rest: &'a [(usize, Sign, Span)],
    end: usize,
    /// Where a `:|` would go back to.
    start: usize,
    /// The `|:` at `start`, if there is one.
    open: Option<(u32, Span)>,
    found: Vec<Repeat>,
    diagnostics: &'a mut Diagnostics,
}

impl Repeats<'_> {
    fn read(&mut self) {
        while let [(at, sign, span), rest @ ..] = self.rest {
            self.rest = rest;
            match sign {
                Sign::Open(passes) => {
                    if *at > self.start {
                        self.abandon_open();
                    }
                    (self.start, self.open) = (*at, Some((*passes, *span)));
                }
                Sign::Close(passes) => self.close(*at, *passes, Vec::new(), *span),
                Sign::Double if self.open.is_none() && self.ending_at(*at).is_none() => {
                    self.start = *at
                }
                Sign::Double => {}
                Sign::Ending(passes) => self.endings(*at, passes, *span),
                Sign::Part if *at > self.start => {
                    self.abandon_open();
                    self.start = *at;
                }
                Sign::Part => {}
            }
        }
        self.abandon_open();
    }

    fn abandon_open(&mut self) {
        if let Some((_, span)) = self.open.take().filter(|_| self.start < self.end) {
            self.diagnostics.warning(
                "unclosed-repeat",
                span,
                "This repeat is never closed with :| and so is played once",
            );
        }
    }

    fn close(&mut self, at: usize, passes: u32, endings: Vec<Ending>, span: Span) {
        let passes = self
            .open
            .take()
            .map_or(passes, |(opened, _)| opened.max(passes));
        if at > self.start {
            self.found.push(Repeat {
                measures: self.start..at,
                passes,
                endings,
                signed: true,
                span,
            });
        }
        self.start = at;
    }

    /// How far into `rest` an ending that starts at this bar line is.
    fn ending_at(&self, at: usize) -> Option<usize> {
        self.rest
            .iter()
            .take(4)
            .take_while(|(place, ..)| *place == at)
            .position(|(_, sign, _)| matches!(sign, Sign::Ending(_)))
    }

    /// Reads a first ending and all that belong with it.
    fn endings(&mut self, at: usize, first: &[u32], span: Span) {
        let mut endings: Vec<Ending> = Vec::new();
        let (mut at, mut passes, mut colons) = (at, first.to_vec(), 2);
        loop {
            let (before, is_first) = (self.rest, endings.is_empty());
            let Some((end, closing)) = self.skip_to_close(is_first) else {
                if is_first {
                    if passes.contains(&1) {
                        self.diagnostics.warning(
                            "unclosed-ending",
                            span,
                            "This ending has no :| after it, so nothing is repeated",
                        );
                    }
                    return;
                }
                // The last ending runs to the next sign. If none comes, it is as long as the first.
                let next = self
                    .rest
                    .first()
                    .filter(|(_, sign, _)| !matches!(sign, Sign::Ending(_) | Sign::Close(_)));
                let end = next.map_or(
                    (at + endings[0].measures.len())
                        .min(self.rest.first().map_or(self.end, |next| next.0)),
                    |next| next.0,
                );
                endings.push(Ending {
                    measures: at..end,
                    passes,
                });
                break;
            };
            let follows = self.next_ending(end, &passes, &endings);
            if !is_first
                && follows.is_none()
                && end - at > endings[0].measures.len()
                && self.open_is_implied(&passes, &endings)
            {
                // Too long for a last ending: the :| belongs to a new section that lacks its |: sign.
                self.rest = before;
                endings.push(Ending {
                    measures: at..at + endings[0].measures.len(),
                    passes,
                });
                break;
            }
            colons = colons.max(closing);
            endings.push(Ending {
                measures: at..end,
                passes,
            });
            let Some(next) = follows else { break };
            (at, passes) = (end, next);
        }
        let named = endings
            .iter()
            .flat_map(|ending| &ending.passes)
            .copied()
            .max()
            .unwrap_or(1);
        let end = endings[endings.len() - 1].measures.end;
        let passes = (named + u32::from(endings.len() == 1)).max(colons);
        self.close(end, passes, endings, span);
    }

    /// Whether these are the last passes named, so that nothing needs the `:|` after them.
    fn open_is_implied(&self, passes: &[u32], earlier: &[Ending]) -> bool {
        earlier.iter().flat_map(|ending| &ending.passes).max() < passes.iter().min()
    }

    /// Moves past the `:|` that closes an ending, and returns its bar line and passes.
    fn skip_to_close(&mut self, is_first: bool) -> Option<(usize, u32)> {
        let doubles = self
            .rest
            .iter()
            .take_while(|(_, sign, _)| *sign == Sign::Double)
            .count();
        let [(at, Sign::Close(passes), _), rest @ ..] = &self.rest[doubles..] else {
            return None;
        };
        let goes_on = rest
            .iter()
            .take(3)
            .any(|(place, sign, _)| place == at && matches!(sign, Sign::Ending(_)));
        // A double bar ends the last ending, but may stand inside an earlier one.
        (doubles == 0 || is_first || goes_on || self.rest[0].0 == *at).then(|| {
            self.rest = rest;
            (*at, *passes)
        })
    }

    /// Moves past an ending at this bar line if it is for passes not yet named.
    fn next_ending(&mut self, at: usize, latest: &[u32], earlier: &[Ending]) -> Option<Vec<u32>> {
        let index = self.ending_at(at)?;
        let (_, Sign::Ending(passes), _) = &self.rest[index] else {
            return None;
        };
        if earlier.len() > 64
            || latest.contains(&passes[0])
            || earlier
                .iter()
                .any(|ending| ending.passes.contains(&passes[0]))
        {
            return None;
        }
        self.rest = &self.rest[index + 1..];
        Some(passes.clone())
    }
}
