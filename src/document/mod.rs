//! An open file: its text, selection and history, and the song that its text compiles to.
//!
//! Positions are bytes from the start of the file. Only [`Document::song`] counts from the start
//! of its own tune, which is [`Document::tune_start`].

mod change;
mod compiler;
mod editing;
mod history;
pub mod motion;
mod pitch;
pub mod search;
mod sections;
mod selection;
#[cfg(test)]
mod tests;
mod text;
pub mod tidying;
mod worker;

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

pub use change::{Change, Edit, Side};
use compiler::Compiler;
use history::{Cause, History, Journey};
pub use selection::Selection;
pub use text::Text;
pub use worker::Worker;

use crate::notation::Notation;
use crate::song::Song;
use crate::source::{Diagnostic, Span};
use crate::timeline::Performance;

/// A diagnostic, placed in the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Problem<'a> {
    pub diagnostic: &'a Diagnostic,
    tune_start: usize,
}

impl Problem<'_> {
    pub fn range(self) -> Range<usize> {
        self.diagnostic.span.shifted(self.tune_start).range()
    }

    /// The label of the fix, and the edit that makes it.
    pub fn fix(self) -> Option<(String, Edit)> {
        let fix = self.diagnostic.fix.as_ref()?;
        let range = fix.span.shifted(self.tune_start).range();
        Some((fix.label.clone(), Edit::replace(range, &fix.replacement)))
    }
}

pub struct Document {
    id: u64,
    text: Text,
    selection: Selection,
    history: History,
    revision: u64,
    /// The line end last seen, for when the text has none left.
    line_end: &'static str,
    /// A range that the owner wants to stay on its text.
    pinned: Option<Range<usize>>,
    /// The selection that a search keeps to. It stays on its text in the same way.
    search_area: Option<Range<usize>>,
    compiler: Compiler,
}

/// No two documents share an id or a revision, so a cache needs no other key.
fn unique_number() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(0);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

impl Document {
    pub fn new(text: &str, notation: Notation) -> Self {
        let text = Text::new(text);
        Self {
            id: unique_number(),
            selection: Selection::default(),
            history: History::new(),
            revision: unique_number(),
            line_end: text.line_end_near(0).unwrap_or("\n"),
            pinned: None,
            search_area: None,
            compiler: Compiler::new(&text, notation),
            text,
        }
    }

    pub fn id(&self) -> u64 {
        self.id
    }

    pub fn text(&self) -> &Text {
        &self.text
    }

    /// Changes whenever the text does.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    pub fn is_dirty(&self) -> bool {
        self.history.is_dirty()
    }

    pub fn mark_saved(&mut self) {
        self.history.mark_saved();
    }

    /// For text that no file holds, such as recovered work.
    pub fn mark_unsaved(&mut self) {
        self.history.mark_unsaved();
    }

    pub fn selection(&self) -> Selection {
        self.selection
    }

    pub fn cursor(&self) -> usize {
        self.selection.head
    }

    pub fn select(&mut self, selection: impl Into<Selection>) {
        self.selection = selection.into().map(|at| self.text.snap(at));
        self.poll();
    }

    /// Keeps `range`, such as a practice loop, on its text through all later edits.
    /// Text added at its edges joins it.
    pub fn pin(&mut self, range: Option<Range<usize>>) {
        self.pinned = range;
    }

    pub fn pinned(&self) -> Option<Range<usize>> {
        self.pinned.clone()
    }

    /// Makes `edits`, all in today's positions, as one undo step. New lines get the file's line ends.
    pub fn apply(&mut self, edits: impl IntoIterator<Item = Edit>) {
        let edits: Vec<Edit> = edits
            .into_iter()
            .map(|edit| self.with_own_line_ends(edit))
            .collect();
        self.commit(edits, Cause::Command, None);
    }

    /// Makes the text exactly `new`, as one undo step. The cursor stays with its text, or else on its line.
    pub fn replace_text(&mut self, new: &str) {
        let edit = Edit::between(&self.text.to_string(), new);
        let cursor = self.cursor();
        let after = (edit.range.start < cursor && cursor < edit.range.end).then(|| {
            Text::new(new).at_column(self.text.line_of(cursor), self.text.column_of(cursor))
        });
        self.commit([edit], Cause::Command, after.map(Selection::cursor));
    }

    pub fn can_undo(&self) -> bool {
        self.history.can_undo()
    }

    pub fn can_redo(&self) -> bool {
        self.history.can_redo()
    }

    pub fn undo(&mut self) {
        let journey = self.history.undo();
        self.travel(journey);
    }

    pub fn redo(&mut self) {
        let journey = self.history.redo();
        self.travel(journey);
    }

    fn travel(&mut self, journey: Option<Journey>) {
        if let Some((changes, selection)) = journey {
            changes.iter().for_each(|change| self.perform(change));
            self.select(selection);
        }
    }

    /// With no `after`, the selection stays with its text.
    fn commit(
        &mut self,
        edits: impl IntoIterator<Item = Edit>,
        cause: Cause,
        after: Option<Selection>,
    ) {
        let before = self.selection;
        let Some(change) = Change::new(&self.text, edits) else {
            return self.select(after.unwrap_or(before));
        };
        self.perform(&change);
        let start = before.range().start;
        let side = |at| {
            if at == start && !before.is_empty() {
                Side::Before
            } else {
                Side::After
            }
        };
        self.select(after.unwrap_or_else(|| before.map(|at| change.map(at, side(at)))));
        self.history.record(change, cause, before, self.selection);
    }

    /// The one place where the text changes.
    fn perform(&mut self, change: &Change) {
        self.line_end = self.line_end_near(change.old_extent().start);
        change.apply_to(&mut self.text);
        self.revision = unique_number();
        for range in self.pinned.iter_mut().chain(&mut self.search_area) {
            *range = change.map(range.start, Side::Before)..change.map(range.end, Side::After);
        }
        self.compiler.follow(change, &self.text);
    }

    fn line_end_near(&self, at: usize) -> &'static str {
        self.text.line_end_near(at).unwrap_or(self.line_end)
    }

    fn with_own_line_ends(&self, mut edit: Edit) -> Edit {
        if edit.text.contains(['\r', '\n']) {
            edit.text = text::with_line_ends(&edit.text, self.line_end_near(edit.range.start));
        }
        edit
    }
}

/// The music in the text.
impl Document {
    pub fn notation(&self) -> Notation {
        self.compiler.notation()
    }

    pub fn set_notation(&mut self, notation: Notation) {
        self.compiler.set_notation(notation, &self.text);
        self.poll();
    }

    pub fn set_performance(&mut self, performance: Performance) {
        self.compiler.set_performance(performance);
        self.poll();
    }

    /// `wake` is called from another thread whenever [`poll`](Self::poll) has something to take in.
    pub fn set_waker(&self, wake: impl Fn() + Send + Sync + 'static) {
        self.compiler.set_waker(wake);
    }

    /// Takes in finished work and starts what is due. Call it every frame.
    pub fn poll(&mut self) {
        self.compiler.poll(&self.text, self.selection.range().start);
    }

    /// Waits until [`song`](Self::song) is that of the text as it stands, as an export must.
    pub fn finish_compiling(&mut self) {
        self.compiler.finish_song();
    }

    /// The tune at the cursor. It is a new `Arc` exactly when it was compiled anew.
    pub fn song(&self) -> &Arc<Song> {
        self.compiler.song()
    }

    /// Whether [`song`](Self::song) is still an earlier one, as it is for a moment with a big tune.
    pub fn is_compiling(&self) -> bool {
        self.compiler.is_compiling()
    }

    /// At least 1.
    pub fn tune_count(&self) -> usize {
        let sections = self.compiler.sections();
        sections.all().len() - sections.first_tune()
    }

    /// The tune where the selection starts, from 0.
    pub fn current_tune(&self) -> usize {
        self.tune_at(self.selection.range().start)
    }

    /// The bytes of a tune, or of the last one if there are fewer.
    pub fn tune_range(&self, tune: usize) -> Range<usize> {
        let sections = self.compiler.sections();
        sections.range(sections.first_tune() + tune.min(self.tune_count() - 1))
    }

    /// Where the spans of [`song`](Self::song) count from.
    pub fn tune_start(&self) -> usize {
        self.tune_range(self.current_tune()).start
    }

    /// Where a span of [`song`](Self::song) is in the file.
    pub fn place(&self, span: Span) -> Range<usize> {
        span.shifted(self.tune_start()).range()
    }

    pub fn select_tune(&mut self, tune: usize) {
        self.move_to(self.tune_range(tune).start, false);
    }

    /// The problems found so far in the whole file, in its order.
    pub fn problems(&self) -> impl Iterator<Item = Problem<'_>> {
        self.problems_near(0..self.text.len())
    }

    /// Those of the tune at the cursor, and of the file's header if it is the first.
    pub fn problems_here(&self) -> impl Iterator<Item = Problem<'_>> {
        let start = self.tune_start();
        self.problems_near(if self.current_tune() == 0 { 0 } else { start }..start)
    }

    /// Those of the tune at the cursor first, then on through the file and round.
    pub fn problems_from_here(&self) -> impl Iterator<Item = Problem<'_>> {
        let start = if self.current_tune() == 0 {
            0
        } else {
            self.tune_start()
        };
        let earlier = self.problems().take_while(move |it| it.tune_start < start);
        self.problems_near(start..self.text.len()).chain(earlier)
    }

    /// The tune that holds a place, from 0.
    pub fn tune_at(&self, at: usize) -> usize {
        let sections = self.compiler.sections();
        sections.index_at(at).saturating_sub(sections.first_tune())
    }

    /// The problems of every tune that `range` touches.
    pub fn problems_near(&self, range: Range<usize>) -> impl Iterator<Item = Problem<'_>> {
        let sections = self.compiler.sections();
        let near = &sections.all()[sections.index_at(range.start)..=sections.index_at(range.end)];
        near.iter().flat_map(|section| {
            let tune_start = section.start;
            (section.repeated_number.iter())
                .chain(&section.findings.diagnostics)
                .map(move |diagnostic| Problem {
                    diagnostic,
                    tune_start,
                })
        })
    }

    /// Whether `at` is in the free text around the music.
    pub fn is_prose(&self, at: usize) -> bool {
        let sections = self.compiler.sections();
        let section = &sections.all()[sections.index_at(at)];
        section
            .findings
            .prose
            .iter()
            .any(|span| span.shifted(section.start).range().contains(&at))
    }

    /// Whether some tunes have yet to be searched for problems.
    pub fn is_checking(&self) -> bool {
        self.compiler.is_checking()
    }
}
