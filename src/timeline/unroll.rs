//! The one unroller: follows a voice's repeats and jumps.

use crate::score::{Frac, Jump, JumpKind, Repeat, Voice};
use crate::source::{Diagnostics, Span, limits};
use std::{cmp::Reverse, ops::Range};

/// One playing of a measure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Visit {
    pub start: Frac,
    /// The measure's own, unless a jump leaves it early.
    pub length: Frac,
    pub measure: u32,
    /// Which verse is due, from 0.
    pub verse: u32,
}

/// What a tune's voices may still take between them.
pub struct Budget {
    notes: usize,
    steps: usize,
}

impl Default for Budget {
    fn default() -> Self {
        Self {
            notes: limits::NOTES,
            steps: limits::NOTES,
        }
    }
}

/// The measures in the order played. A voice that would pass a limit is reported, and played straight through.
pub fn unroll(voice: &Voice, budget: &mut Budget, diagnostics: &mut Diagnostics) -> Vec<Visit> {
    // Counting first means that a repeat bomb costs no memory. Most tunes are short enough to keep meanwhile.
    let short = 4 * voice.measures.len();
    let (mut visits, mut count) = (Vec::with_capacity(short), 0);
    let outcome = Walk::new(voice).run(budget, |visit| {
        count += 1;
        if count <= short {
            visits.push(visit);
        }
    });
    if let Err((span, message)) = outcome {
        diagnostics.limit(span, message);
        visits.clear();
        let mut start = Frac::ZERO;
        for (index, measure) in voice
            .measures
            .iter()
            .enumerate()
            .take_while(|(_, measure)| !too_fine(measure.length))
        {
            visits.push(Visit {
                start,
                length: measure.length,
                measure: index as u32,
                verse: 0,
            });
            start += measure.length;
        }
    } else if count > short {
        visits = Vec::with_capacity(count);
        Walk::new(voice)
            .run(&mut Budget::default(), |visit| visits.push(visit))
            .ok();
    }
    visits
}

pub fn too_fine(time: Frac) -> bool {
    time.is_finer_than(limits::DIVISION)
}

type Refusal = (Span, String);

struct Walk<'a> {
    voice: &'a Voice,
    /// By first measure, the outer before the inner.
    repeats: Vec<&'a Repeat>,
    /// By measure and place in it, each with whether it is spent.
    jumps: Vec<(&'a Jump, bool)>,
    /// The repeats that the walk is inside, outermost first, each with its pass.
    open: Vec<(&'a Repeat, u32)>,
    times_played: Vec<u32>,
    returned: bool,
    time: Frac,
}

impl<'a> Walk<'a> {
    fn new(voice: &'a Voice) -> Self {
        let mut repeats: Vec<_> = voice
            .form
            .repeats
            .iter()
            .filter(|repeat| !repeat.measures.is_empty())
            .collect();
        repeats.sort_by_key(|repeat| (repeat.measures.start, Reverse(repeat.measures.end)));
        let mut jumps: Vec<_> = voice.form.jumps.iter().map(|jump| (jump, false)).collect();
        jumps.sort_by_key(|(jump, _)| (jump.from, jump.offset.is_none(), jump.offset));
        let times_played = vec![0; voice.measures.len()];
        Self {
            voice,
            repeats,
            jumps,
            open: Vec::new(),
            times_played,
            returned: false,
            time: Frac::ZERO,
        }
    }

    fn run(mut self, budget: &mut Budget, mut visit: impl FnMut(Visit)) -> Result<(), Refusal> {
        let whole = 0..self.voice.measures.len();
        let order = &self.voice.form.order;
        for stretch in if order.is_empty() {
            std::slice::from_ref(&whole)
        } else {
            order
        } {
            self.returned = false;
            self.jumps.iter_mut().for_each(|(_, spent)| *spent = false);
            budget.steps = budget.steps.saturating_sub(self.jumps.len());
            self.play(
                stretch.start..stretch.end.min(whole.end),
                budget,
                &mut visit,
            )?;
        }
        Ok(())
    }

    fn play(
        &mut self,
        stretch: Range<usize>,
        budget: &mut Budget,
        visit: &mut impl FnMut(Visit),
    ) -> Result<(), Refusal> {
        let mut at = stretch.start;
        self.land(at, budget);
        while at < stretch.end {
            let measure = &self.voice.measures[at];
            let plays = self.is_due(at);
            let jump = if plays {
                self.take_jump(at, budget)
            } else {
                None
            };
            let notes = measure
                .events
                .iter()
                .map(|event| event.tones().len().max(1))
                .sum::<usize>()
                + measure.directions.len() / 2;
            (budget.steps, budget.notes) = budget
                .steps
                .checked_sub(1)
                .zip(budget.notes.checked_sub(notes))
                .ok_or_else(|| {
                    let span = self
                        .open
                        .first()
                        .map_or(measure.span, |(repeat, _)| repeat.span);
                    (
                        span,
                        format!(
                            "With its repeats this tune is longer than the limit of {} notes",
                            limits::NOTES
                        ),
                    )
                })?;
            if plays {
                let length = jump.and_then(|jump| jump.offset).unwrap_or(measure.length);
                visit(Visit {
                    start: self.time,
                    length,
                    measure: at as u32,
                    verse: self.verse(at),
                });
                self.times_played[at] += 1;
                self.time += length;
            }
            at = match jump {
                Some(jump) => self.land(jump.to, budget),
                None => self.step(at),
            };
        }
        Ok(())
    }

    /// In an ending the pass says which verse is due; elsewhere it is the next one unsung.
    fn verse(&self, at: usize) -> u32 {
        let in_ending = |(repeat, _): &&(&Repeat, u32)| {
            repeat
                .endings
                .iter()
                .any(|ending| ending.measures.contains(&at))
        };
        self.open
            .iter()
            .rfind(in_ending)
            .map_or(0, |(_, pass)| pass - 1)
            .max(self.times_played[at])
    }

    fn is_due(&self, at: usize) -> bool {
        self.open.iter().all(|(repeat, pass)| {
            repeat
                .endings
                .iter()
                .all(|ending| !ending.measures.contains(&at) || ending.passes.contains(pass))
        })
    }

    fn take_jump(&mut self, at: usize, budget: &mut Budget) -> Option<&'a Jump> {
        let first = self.jumps.partition_point(|(jump, _)| jump.from < at);
        let last_pass = self
            .open
            .iter()
            .all(|(repeat, pass)| *pass >= repeat.passes);
        let is_ready = |jump: &Jump| {
            last_pass && (self.returned || matches!(jump.kind, JumpKind::Plain | JumpKind::Return))
        };
        let end = self.jumps.partition_point(|(jump, _)| jump.from <= at);
        budget.steps = budget.steps.saturating_sub((end - first) / 16);
        let (jump, spent) = self.jumps[first..end]
            .iter_mut()
            .find(|(jump, spent)| !spent && is_ready(jump))?;
        *spent = true;
        self.returned |= jump.kind == JumpKind::Return;
        Some(*jump)
    }

    /// Arrives at a measure from afar, inside all the repeats that hold it.
    fn land(&mut self, at: usize, budget: &mut Budget) -> usize {
        budget.steps = budget.steps.saturating_sub(self.repeats.len() / 64);
        self.open.clear();
        self.enter(at, 0);
        at
    }

    /// The measure to play after this one, when no jump is taken.
    fn step(&mut self, at: usize) -> usize {
        while let Some((repeat, pass)) = self
            .open
            .pop_if(|(repeat, _)| repeat.measures.end <= at + 1)
        {
            if pass < repeat.passes {
                self.open.push((repeat, pass + 1));
                let start = repeat.measures.start;
                let inner = self.first_from(start)
                    + self
                        .open
                        .iter()
                        .filter(|(open, _)| open.measures.start == start)
                        .count();
                self.enter(start, inner);
                return start;
            }
        }
        self.enter(at + 1, self.first_from(at + 1));
        at + 1
    }

    fn first_from(&self, measure: usize) -> usize {
        self.repeats
            .partition_point(|repeat| repeat.measures.start < measure)
    }

    /// Opens the repeats from index `first` on that hold this measure.
    fn enter(&mut self, at: usize, first: usize) {
        let begun = self
            .repeats
            .iter()
            .skip(first)
            .take_while(|repeat| repeat.measures.start <= at);
        for repeat in begun.filter(|repeat| at < repeat.measures.end) {
            self.open
                .push((repeat, if self.returned { repeat.passes } else { 1 }));
        }
    }
}
