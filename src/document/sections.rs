//! Where the tunes of a file start, kept true edit by edit, and what is wrong with each.

use std::collections::HashSet;
use std::ops::Range;

use super::change::Change;
use super::text::Text;
use crate::notation::Notation;
use crate::song::Song;
use crate::source::{Diagnostic, Severity, Span};

/// How much of a line is read to see whether it starts a tune.
const LINE_HEAD: usize = 256;

/// Names one version of one section, so that a late result is never taken for a fresh one.
pub type Stamp = u64;

/// A tune, or whatever stands before the first one.
#[derive(Debug, Default)]
pub struct Section {
    pub start: usize,
    pub stamp: Stamp,
    /// Whether `findings` are of this very version. Until then the old ones stand in.
    pub checked: bool,
    pub findings: Findings,
    /// The number after `X:`, and where it stands.
    number: Option<(u32, Span)>,
    /// Says that an earlier tune has that number, which the tune alone cannot know.
    pub repeated_number: Option<Diagnostic>,
}

/// All that is kept of a compiled tune, with spans from its start.
#[derive(Debug, Default)]
pub struct Findings {
    pub diagnostics: Vec<Diagnostic>,
    pub prose: Vec<Span>,
}

impl Findings {
    pub fn of(song: &Song) -> Self {
        Self {
            diagnostics: song.diagnostics.clone(),
            prose: song.prose.clone(),
        }
    }
}

/// The head of the file, which may be empty, and then a section for each line that starts a tune.
#[derive(Debug)]
pub struct Sections {
    all: Vec<Section>,
    text_len: usize,
    has_preamble: bool,
    last_stamp: Stamp,
}

impl Sections {
    pub fn new(text: &Text, notation: Notation) -> Self {
        let tunes = tunes_starting(text, notation, 0..text.len());
        let all = std::iter::once(Section::default()).chain(tunes).collect();
        let mut sections = Self {
            all,
            text_len: text.len(),
            has_preamble: false,
            last_stamp: 0,
        };
        sections.classify_head(text, notation);
        sections.outdate_all();
        sections.mark_repeated_numbers();
        sections
    }

    /// Follows `change`, which led to `text`, reading only the lines it touched.
    /// Says whether the preamble changed.
    pub fn follow(&mut self, change: &Change, text: &Text, notation: Notation) -> bool {
        let (old, new) = (change.old_extent(), change.new_extent());
        // From one byte earlier, as the edit may have joined or parted a CR and an LF.
        let from = text.line_around(new.start.saturating_sub(1)).start;
        let to = text.line_around(new.end).end.max(new.end);
        let first = 1 + self.all[1..].partition_point(|section| section.start < from);
        let last =
            1 + self.all[1..].partition_point(|section| section.start <= to - new.end + old.end);
        let head_before = (self.range(0), self.all.len() > 1, self.has_preamble);

        let mut found: Vec<_> = tunes_starting(text, notation, from..to).collect();
        let touches_numbers = !found.is_empty() || first < last;
        for (fresh, stale) in found.iter_mut().zip(&mut self.all[first..last]) {
            if fresh.start == stale.start {
                fresh.findings = std::mem::take(&mut stale.findings);
            }
        }
        let touched = first - 1..first + found.len();
        for section in &mut self.all[last..] {
            section.start = section.start + new.end - old.end;
        }
        self.all.splice(first..last, found);
        if touches_numbers {
            self.mark_repeated_numbers();
        }
        self.text_len = text.len();
        for index in touched {
            self.all[index].carry_findings(change);
            self.outdate(index);
        }

        let head_kept = (self.range(0), self.all.len() > 1) == (head_before.0, head_before.1);
        if head_kept && new.start >= self.range(0).end && self.all.len() > 1 {
            return false;
        }
        self.classify_head(text, notation);
        self.has_preamble || head_before.2
    }

    pub fn all(&self) -> &[Section] {
        &self.all
    }

    pub fn range(&self, index: usize) -> Range<usize> {
        self.all[index].start
            ..self
                .all
                .get(index + 1)
                .map_or(self.text_len, |next| next.start)
    }

    /// The section that holds `at`.
    pub fn index_at(&self, at: usize) -> usize {
        self.all.partition_point(|section| section.start <= at) - 1
    }

    /// The first section that is a tune.
    pub fn first_tune(&self) -> usize {
        usize::from(self.has_preamble)
    }

    pub fn preamble(&self) -> Range<usize> {
        0..self.all[self.first_tune()].start
    }

    /// Takes in what was found in a section, unless it has changed or moved down the list since.
    pub fn report(&mut self, index: usize, stamp: Stamp, findings: Findings) {
        if let Some(section) = self
            .all
            .get_mut(index)
            .filter(|section| section.stamp == stamp)
        {
            section.findings = findings;
            section.checked = true;
        }
    }

    /// Carries on the stamps of `earlier`, whose results may still be on their way.
    pub fn succeed(mut self, earlier: &Self) -> Self {
        self.last_stamp = self.last_stamp.max(earlier.last_stamp);
        self.outdate_all();
        self
    }

    pub fn outdate_all(&mut self) {
        (0..self.all.len()).for_each(|index| self.outdate(index));
    }

    fn outdate(&mut self, index: usize) {
        self.last_stamp += 1;
        self.all[index].stamp = self.last_stamp;
        self.all[index].checked = false;
    }

    fn mark_repeated_numbers(&mut self) {
        let numbers = self.all.iter().filter_map(|it| Some(it.number?.0));
        let free = numbers.max().map_or(1, |last| u64::from(last) + 1);
        let mut taken = HashSet::new();
        for section in &mut self.all {
            let repeated = section.number.filter(|(number, _)| !taken.insert(*number));
            section.repeated_number = repeated.map(|(number, span)| {
                let message = format!("An earlier tune in this book is number {number} too");
                let mut hint = Diagnostic::new(Severity::Hint, "repeated-number", span, message);
                hint.fix(format!("Make it {free}"), span, free.to_string());
                hint
            });
        }
    }

    fn classify_head(&mut self, text: &Text, notation: Notation) {
        let head = self.range(0);
        self.has_preamble =
            self.all.len() > 1 && (head.is_empty() || notation.is_preamble(&text.slice(head)));
    }
}

impl Section {
    /// Keeps the old squiggles on their text while the new ones are being found.
    fn carry_findings(&mut self, change: &Change) {
        let carry = |span: &mut Span| {
            let moved = change.map_range(span.shifted(self.start).range());
            *span = Span::new(
                moved.start.saturating_sub(self.start),
                moved.end.saturating_sub(self.start),
            );
        };
        self.findings.prose.iter_mut().for_each(carry);
        for diagnostic in &mut self.findings.diagnostics {
            carry(&mut diagnostic.span);
            diagnostic.fix = None;
        }
    }
}

fn tunes_starting(
    text: &Text,
    notation: Notation,
    within: Range<usize>,
) -> impl Iterator<Item = Section> {
    let heads = text.line_heads(text.line_of(within.start), LINE_HEAD);
    heads
        .take_while(move |(start, _)| *start <= within.end)
        .filter(move |(_, head)| notation.starts_tune(head))
        .map(|(start, head)| Section {
            start,
            number: number_in(&head),
            ..Section::default()
        })
}

fn number_in(line: &str) -> Option<(u32, Span)> {
    let value = line.strip_prefix("X:")?.trim_start();
    let digits = value.split([' ', '\t', '%']).next()?;
    let start = line.len() - value.len();
    Some((digits.parse().ok()?, Span::new(start, start + digits.len())))
}
