//! Repeat signs and endings, as in ABC.

use std::cmp::Reverse;
use std::ops::Range;

use crate::notation::chords::line::Token;
use crate::score::{Ending, Repeat};
use crate::source::{Diagnostics, Span, limits};

/// Every `at` is the index of the measure to come.
#[derive(Default)]
pub struct RepeatSigns {
    pub repeats: Vec<Repeat>,
    /// Where a closing sign leads back to.
    start: usize,
    /// The opening sign that still waits for its closing one.
    opened: Option<Span>,
    /// The ending that is being read.
    ending: Option<Ending>,
}

impl RepeatSigns {
    pub fn open(&mut self, at: usize, span: Span, diagnostics: &mut Diagnostics) {
        self.finish(at, diagnostics);
        (self.start, self.opened) = (at, Some(span));
    }

    pub fn close(&mut self, at: usize, span: Span) {
        let ending = self.ending.take();
        if let Some(ending) = ending.clone().filter(|ending| self.goes_on(ending)) {
            self.add_ending(ending, at, 1);
        } else if self.start < at {
            self.repeats.push(Repeat {
                measures: self.start..at,
                passes: 2,
                endings: Vec::new(),
                signed: true,
                span,
            });
            ending
                .into_iter()
                .for_each(|ending| self.add_ending(ending, at, 1));
        }
        (self.start, self.opened) = (at, None);
    }

    pub fn ending(&mut self, at: usize, token: &Token) {
        const MOST_PASSES: u32 = 64;
        if self
            .ending
            .as_ref()
            .is_some_and(|it| it.measures.start < at)
        {
            self.close(at, token.span);
        }
        let range = |part: &str| {
            let (first, last) = part.split_once('-').unwrap_or((part, part));
            Some(first.parse::<u32>().ok()?.max(1)..=last.parse::<u32>().ok()?.min(MOST_PASSES))
        };
        let parts = token.text.trim_matches(['[', '.']).split(',');
        let passes: Vec<_> = parts
            .filter_map(range)
            .flatten()
            .take(MOST_PASSES as usize)
            .collect();
        let ending = Ending {
            measures: at..at,
            passes,
        };
        self.ending = Some(ending).filter(|it| it.passes.contains(&1) || self.goes_on(it));
    }

    /// A last ending stops with its line.
    pub fn end_line(&mut self, at: usize) {
        let is_last = |ending: &Ending| ending.measures.start < at && self.goes_on(ending);
        if let Some(ending) = self.ending.clone().filter(is_last) {
            self.add_ending(ending, at, 0);
            (self.start, self.ending) = (at, None);
        }
    }

    /// At a double bar or a section's name.
    pub fn end_section(&mut self, at: usize) {
        self.end_line(at);
        if self.opened.is_none() && self.ending.is_none() {
            self.start = at;
        }
    }

    pub fn finish(&mut self, at: usize, diagnostics: &mut Diagnostics) {
        self.end_line(at);
        self.ending = None;
        if let Some(span) = self.opened.take() {
            let message = "This repeat has no :| to close it, so it is played once";
            diagnostics.warning("unclosed-repeat", span, message);
        }
    }

    /// Plays the repeat that closes at `at` so many times in all, if there is one.
    pub fn count(&mut self, at: usize, passes: u32, span: Span) -> bool {
        let closing = self
            .repeats
            .last_mut()
            .filter(|it| it.measures.end == at && it.endings.is_empty());
        closing
            .map(|repeat| (repeat.passes, repeat.span) = (passes, span))
            .is_some()
    }

    /// Whether it is a later ending of the latest repeat.
    fn goes_on(&self, ending: &Ending) -> bool {
        let follows =
            |it: &Repeat| it.measures.end == ending.measures.start && !it.endings.is_empty();
        !ending.passes.contains(&1) && self.repeats.last().is_some_and(follows)
    }

    /// `more` is 1 if it leads back for another pass.
    fn add_ending(&mut self, mut ending: Ending, end: usize, more: u32) {
        if let Some(repeat) = self
            .repeats
            .last_mut()
            .filter(|it| it.endings.len() < limits::NESTING)
        {
            let last = ending.passes.iter().max().unwrap_or(&0);
            repeat.passes = repeat.passes.max(last + more);
            (repeat.measures.end, ending.measures.end) = (end, end);
            repeat.endings.push(ending);
        }
    }
}

/// A repeat written as a count.
pub fn counted(measures: Range<usize>, passes: u32, span: Span) -> Repeat {
    Repeat {
        measures,
        passes,
        endings: Vec::new(),
        signed: false,
        span,
    }
}

/// The same repeat, `by` measures later.
pub fn moved(repeat: &Repeat, by: usize) -> Repeat {
    let mut moved = repeat.clone();
    let endings = moved.endings.iter_mut().map(|ending| &mut ending.measures);
    for measures in endings.chain([&mut moved.measures]) {
        *measures = measures.start + by..measures.end + by;
    }
    moved
}

/// Drops each repeat that is partly inside another.
pub fn untangle(repeats: &mut Vec<Repeat>, diagnostics: &mut Diagnostics) {
    repeats.sort_by_key(|it| (it.measures.start, Reverse(it.measures.end), it.signed));
    let mut ends = Vec::new();
    repeats.retain(|repeat| {
        while ends.pop_if(|end| *end <= repeat.measures.start).is_some() {}
        let fits = ends.last().is_none_or(|&end| repeat.measures.end <= end);
        if !fits {
            let message = "This repeat is partly inside another, so it is left out";
            diagnostics.warning("crossed-repeat", repeat.span, message);
        } else if ends.len() > limits::NESTING {
            let message = format!(
                "Repeats are nested deeper than the limit of {} levels",
                limits::NESTING
            );
            diagnostics.limit(repeat.span, message);
            return false;
        } else {
            ends.push(repeat.measures.end);
        }
        fits
    });
}
