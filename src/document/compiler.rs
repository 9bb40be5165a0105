//! Keeps the song at the cursor, and the diagnostics of all the others, up with the text.
//!
//! Compiling always happens on another thread, since even a short text can unroll into millions of
//! notes. The caller waits a moment for the result, which for an ordinary tune is long enough.

use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use super::change::Change;
use super::sections::{Findings, Sections, Stamp};
use super::text::Text;
use super::worker::{Waker, Worker};
use crate::notation::{Notation, Preamble};
use crate::song::Song;
use crate::source::{Diagnostic, Severity, Span};
use crate::timeline::Performance;

/// A tune is waited for if it has at most this many bytes, and last compiled within `QUICK`.
const SMALL_TUNE: usize = 16 << 10;
const QUICK: Duration = Duration::from_millis(8);
/// The longest wait for a tune that was expected to be quick.
const PATIENCE: Duration = Duration::from_millis(100);
/// How much text is checked in the background between two reports.
const BATCH_BYTES: usize = 256 << 10;

/// One version of one section.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Target {
    index: usize,
    stamp: Stamp,
    range: Range<usize>,
}

/// All that a tune's song depends on, besides its own text.
#[derive(Clone)]
struct Recipe {
    notation: Notation,
    performance: Performance,
    /// Read once, by whichever thread needs it first.
    preamble: Arc<OnceLock<(Preamble, Vec<Diagnostic>)>>,
}

impl Recipe {
    fn read_preamble(&self, text: &Text, range: Range<usize>) -> &(Preamble, Vec<Diagnostic>) {
        self.preamble
            .get_or_init(|| self.notation.read_preamble(&text.slice(range)))
    }
}

struct Job<T> {
    recipe: Recipe,
    text: Text,
    preamble: Range<usize>,
    what: T,
}

impl<T> Job<T> {
    fn preamble(&self) -> &(Preamble, Vec<Diagnostic>) {
        self.recipe.read_preamble(&self.text, self.preamble.clone())
    }

    fn compile(&self, target: &Target) -> Song {
        let text = self.text.slice(target.range.clone());
        let compile = || {
            Song::compile(
                self.recipe.notation,
                &self.preamble().0,
                &text,
                &self.recipe.performance,
            )
        };
        // A fault of ours in one tune must not take the thread, and so every other tune, with it.
        catch_unwind(AssertUnwindSafe(compile)).unwrap_or_else(|_| {
            let message = "Plainsong failed to read this tune. That is a fault in the program; your text is safe";
            let fault = Diagnostic::new(Severity::Error, "internal", Span::at(0), message);
            Song { diagnostics: vec![fault], ..Song::default() }
        })
    }
}

struct Compiled {
    target: Target,
    song: Song,
    took: Duration,
}

fn compile(job: Job<Target>) -> Compiled {
    let started = Instant::now();
    let song = job.compile(&job.what);
    Compiled {
        target: job.what,
        song,
        took: started.elapsed(),
    }
}

fn check(job: Job<Vec<Target>>) -> Vec<(Target, Findings)> {
    let findings = |target: &Target| {
        if target.index == 0 && target.range == job.preamble {
            Findings {
                diagnostics: job.preamble().1.clone(),
                prose: Vec::new(),
            }
        } else {
            Findings::of(&job.compile(target))
        }
    };
    job.what
        .iter()
        .map(|target| (target.clone(), findings(target)))
        .collect()
}

pub struct Compiler {
    recipe: Recipe,
    sections: Sections,
    song: Arc<Song>,
    /// The section and version last given to `composer`.
    wanted: Option<(usize, Stamp)>,
    compiling: bool,
    was_quick: bool,
    checking: bool,
    composer: Worker<Job<Target>, Compiled>,
    checker: Worker<Job<Vec<Target>>, Vec<(Target, Findings)>>,
    waker: Waker,
}

impl Compiler {
    pub fn new(text: &Text, notation: Notation) -> Self {
        let waker = Waker::default();
        let mut compiler = Self {
            recipe: Recipe {
                notation,
                performance: Performance::default(),
                preamble: Arc::default(),
            },
            sections: Sections::new(text, notation),
            song: Arc::default(),
            wanted: None,
            compiling: false,
            was_quick: true,
            checking: false,
            composer: Worker::spawn(waker.clone(), compile),
            checker: Worker::spawn(waker.clone(), check),
            waker,
        };
        compiler.poll(text, 0);
        compiler
    }

    pub fn notation(&self) -> Notation {
        self.recipe.notation
    }

    pub fn sections(&self) -> &Sections {
        &self.sections
    }

    pub fn preamble(&self, text: &Text) -> &Preamble {
        &self.recipe.read_preamble(text, self.sections.preamble()).0
    }

    pub fn song(&self) -> &Arc<Song> {
        &self.song
    }

    pub fn is_compiling(&self) -> bool {
        self.compiling
    }

    pub fn is_checking(&self) -> bool {
        self.checking || self.compiling
    }

    pub fn set_waker(&self, wake: impl Fn() + Send + Sync + 'static) {
        self.waker.get_or_init(|| Box::new(wake));
    }

    pub fn set_notation(&mut self, notation: Notation, text: &Text) {
        if notation != self.recipe.notation {
            self.recipe.notation = notation;
            self.recipe.preamble = Arc::default();
            self.sections = Sections::new(text, notation).succeed(&self.sections);
        }
    }

    pub fn set_performance(&mut self, performance: Performance) {
        if performance != self.recipe.performance {
            self.recipe.performance = performance;
            self.sections.outdate_all();
        }
    }

    pub fn follow(&mut self, change: &Change, text: &Text) {
        if self.sections.follow(change, text, self.recipe.notation) {
            self.recipe.preamble = Arc::default();
            self.sections.outdate_all();
        }
    }

    pub fn poll(&mut self, text: &Text, cursor: usize) {
        let current = self.target(
            self.sections
                .index_at(cursor)
                .max(self.sections.first_tune()),
        );
        let mut patience = Duration::ZERO;
        let before = self.wanted.replace((current.index, current.stamp));
        if before != self.wanted {
            let another_tune = before.is_none_or(|(index, _)| index != current.index);
            if current.range.len() <= SMALL_TUNE
                && !self.compiling
                && (self.was_quick || another_tune)
            {
                patience = PATIENCE;
            }
            self.compiling = true;
            self.composer.give(self.job(text, current.clone()));
        }
        self.receive_song(patience);
        self.check_others(text, current.index);
    }

    pub fn finish_song(&mut self) {
        self.receive_song(Duration::MAX);
    }

    fn receive_song(&mut self, patience: Duration) {
        while self.compiling
            && let Some(Compiled { target, song, took }) = self.composer.take(patience)
        {
            self.was_quick = took <= QUICK;
            self.compiling = self.wanted != Some((target.index, target.stamp));
            self.sections
                .report(target.index, target.stamp, Findings::of(&song));
            // Even if it is behind already, so that steady typing in a big tune is still heard.
            if self.wanted.is_some_and(|(index, _)| index == target.index) {
                self.song = Arc::new(song);
            }
        }
    }

    fn check_others(&mut self, text: &Text, current: usize) {
        if self.checking {
            let Some(batch) = self.checker.take(Duration::ZERO) else {
                return;
            };
            for (target, findings) in batch {
                self.sections.report(target.index, target.stamp, findings);
            }
        }
        // Onwards from the cursor first, as that is what is on screen.
        let all = self.sections.all();
        let unchecked = (current + 1..all.len())
            .chain((0..current).rev())
            .filter(|&index| !all[index].checked);
        let mut bytes = 0;
        let batch: Vec<Target> = unchecked
            .map(|index| self.target(index))
            .take_while(|target| {
                bytes += target.range.len();
                bytes - target.range.len() < BATCH_BYTES
            })
            .collect();
        self.checking = !batch.is_empty();
        if self.checking {
            self.checker.give(self.job(text, batch));
        }
    }

    fn target(&self, index: usize) -> Target {
        Target {
            index,
            stamp: self.sections.all()[index].stamp,
            range: self.sections.range(index),
        }
    }

    fn job<T>(&self, text: &Text, what: T) -> Job<T> {
        Job {
            recipe: self.recipe.clone(),
            text: text.clone(),
            preamble: self.sections.preamble(),
            what,
        }
    }
}
