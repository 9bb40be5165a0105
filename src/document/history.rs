//! Undo and redo, and whether the text is as it was saved.

use super::change::Change;
use super::selection::Selection;

/// What made a change. A run of changes of one kind is undone together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// Typing the first character of a word: starts a run that `Typing` continues.
    NewWord,
    Typing,
    Erasing,
    /// Anything else: always a step of its own.
    Command,
}

#[derive(Debug)]
struct Step {
    changes: Vec<Change>,
    before: Selection,
    after: Selection,
}

/// The changes that travel one step, in order, and the selection on arrival.
pub type Journey = (Vec<Change>, Selection);

#[derive(Debug)]
pub struct History {
    steps: Vec<Step>,
    /// How many of `steps` are applied; the rest can be redone.
    done: usize,
    /// The value of `done` at which the text equals the file, if there still is one.
    saved: Option<usize>,
    /// The kind of change that may join the last step.
    open_to: Option<Cause>,
}

impl History {
    pub fn new() -> Self {
        Self {
            steps: Vec::new(),
            done: 0,
            saved: Some(0),
            open_to: None,
        }
    }

    pub fn record(&mut self, change: Change, cause: Cause, before: Selection, after: Selection) {
        self.steps.truncate(self.done);
        self.saved = self.saved.filter(|&saved| saved <= self.done);
        match self.steps.last_mut() {
            Some(step) if self.open_to == Some(cause) && step.after == before => {
                step.changes.push(change);
                step.after = after;
            }
            _ => self.steps.push(Step {
                changes: vec![change],
                before,
                after,
            }),
        }
        self.done = self.steps.len();
        self.open_to = match cause {
            Cause::NewWord | Cause::Typing => Some(Cause::Typing),
            Cause::Erasing => Some(Cause::Erasing),
            Cause::Command => None,
        };
    }

    pub fn undo(&mut self) -> Option<Journey> {
        self.done = self.done.checked_sub(1)?;
        self.open_to = None;
        let step = &self.steps[self.done];
        Some((
            step.changes.iter().rev().map(Change::inverted).collect(),
            step.before,
        ))
    }

    pub fn redo(&mut self) -> Option<Journey> {
        let step = self.steps.get(self.done)?;
        self.done += 1;
        Some((step.changes.clone(), step.after))
    }

    pub fn can_undo(&self) -> bool {
        self.done > 0
    }

    pub fn can_redo(&self) -> bool {
        self.done < self.steps.len()
    }

    pub fn is_dirty(&self) -> bool {
        self.saved != Some(self.done)
    }

    pub fn mark_saved(&mut self) {
        self.saved = Some(self.done);
        self.open_to = None;
    }

    pub fn mark_unsaved(&mut self) {
        self.saved = None;
    }
}
