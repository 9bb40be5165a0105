//! One way through: text, to score, to timeline.

use crate::notation::{Notation, Preamble, rewrite};
use crate::score::Score;
use crate::source::{self, Diagnostic, Diagnostics, Severity, Span};
use crate::timeline::{Performance, Timeline};
use std::sync::Arc;

/// One compiled tune. Its spans count from the start of the tune's own text.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Song {
    pub score: Score,
    pub timeline: Arc<Timeline>,
    /// In the order of the text.
    pub diagnostics: Vec<Diagnostic>,
    /// Free text around the music.
    pub prose: Vec<Span>,
}

impl Song {
    /// Never fails: what cannot be read is reported, and the rest plays.
    pub fn compile(
        notation: Notation,
        preamble: &Preamble,
        text: &str,
        performance: &Performance,
    ) -> Self {
        let mut diagnostics = Diagnostics::default();
        let (_, reading) = notation.read_as_meant(preamble, text, &mut diagnostics);
        let timeline = Timeline::compile(&reading.score, performance, &mut diagnostics);
        Self {
            score: reading.score,
            timeline: Arc::new(timeline),
            diagnostics: diagnostics.finish(),
            prose: reading.prose,
        }
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics
            .iter()
            .any(|diagnostic| diagnostic.severity == Severity::Error)
    }
}

/// A whole file, split into tunes that compile each by itself.
pub struct Book<'a> {
    pub notation: Notation,
    pub text: &'a str,
    /// Never empty.
    pub tunes: Vec<Span>,
    /// Of the text before the first tune.
    pub diagnostics: Vec<Diagnostic>,
    preamble: Preamble,
}

impl<'a> Book<'a> {
    pub fn new(notation: Notation, text: &'a str) -> Self {
        let sections = notation.sections(text);
        let (preamble, diagnostics) = notation.read_preamble(&text[sections.preamble.range()]);
        Self {
            notation,
            text,
            tunes: sections.tunes,
            diagnostics,
            preamble,
        }
    }

    pub fn preamble(&self) -> &Preamble {
        &self.preamble
    }

    pub fn tune_text(&self, index: usize) -> &'a str {
        &self.text[self.tunes[index].range()]
    }

    /// `index` counts from 0.
    pub fn compile(&self, index: usize, performance: &Performance) -> Song {
        Song::compile(
            self.notation,
            &self.preamble,
            self.tune_text(index),
            performance,
        )
    }

    /// The whole text with every tune transposed, or else the index of a tune that cannot be, and why.
    pub fn transposed(&self, semitones: i32) -> Result<String, (usize, &'static str)> {
        let mut all = Vec::new();
        for (index, tune) in self.tunes.iter().enumerate() {
            let text = &self.text[tune.range()];
            let whole = Span::new(0, text.len());
            let own = self
                .notation
                .transpose(&self.preamble, text, whole, semitones);
            let own = own.map_err(|reason| (index, reason))?.into_iter();
            all.extend(own.map(|(span, text)| (span.shifted(tune.start()), text)));
        }
        Ok(rewrite::apply(self.text, &all))
    }

    /// A tune's diagnostics with spans in the whole text. Those of the preamble go with the first tune.
    pub fn diagnostics_in_file(&self, index: usize, song: &Song) -> Vec<Diagnostic> {
        let own = song
            .diagnostics
            .iter()
            .map(|diagnostic| diagnostic.clone().shifted(self.tunes[index].start()));
        let of_preamble = self.diagnostics.iter().filter(|_| index == 0).cloned();
        let mut all: Vec<_> = of_preamble.chain(own).collect();
        // Not one of the song's own: a tune that is being typed has no notes yet.
        if !song.timeline.has_notes() && all.iter().all(|it| it.severity != Severity::Error) {
            let warning = self.no_notes(self.tunes[index]);
            let at = all.partition_point(|it| it.span < warning.span);
            all.insert(at, warning);
        }
        all
    }

    fn no_notes(&self, tune: Span) -> Diagnostic {
        let (_, first_line) = source::lines(&self.text[tune.range()])
            .next()
            .unwrap_or_default();
        let span = Span::new(0, first_line.len()).shifted(tune.start());
        Diagnostic::new(
            Severity::Warning,
            "no-notes",
            span,
            "This tune has no notes",
        )
    }
}
