//! The notations, and what can be asked of any of them.

use std::ops::Range;
use std::path::Path;

use super::completion::Completions;
use super::definition::Definition;
use super::reading::{Preamble, Reading};
use super::syntax::Highlight;
use super::{abc, chords, numbered, pitchscript, reception, rethen, songsheet};
use crate::source::{self, Arrival, Diagnostic, Diagnostics, Span};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Notation {
    #[default]
    Abc,
    Pitchscript,
    Chords,
    Numbered,
    Rethen,
    Songsheet,
}

/// Where a file's tunes are. Each runs up to the next.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sections {
    pub preamble: Span,
    /// Never empty.
    pub tunes: Vec<Span>,
}

impl Notation {
    pub const ALL: [Self; 6] = [
        Self::Abc,
        Self::Pitchscript,
        Self::Chords,
        Self::Numbered,
        Self::Rethen,
        Self::Songsheet,
    ];

    pub(super) fn definition(self) -> &'static Definition {
        match self {
            Self::Abc => &abc::DEFINITION,
            Self::Pitchscript => &pitchscript::DEFINITION,
            Self::Chords => &chords::DEFINITION,
            Self::Numbered => &numbered::DEFINITION,
            Self::Rethen => &rethen::DEFINITION,
            Self::Songsheet => &songsheet::DEFINITION,
        }
    }

    /// As on the command line and in stored files.
    pub fn name(self) -> &'static str {
        self.definition().name
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL
            .into_iter()
            .find(|notation| notation.name().eq_ignore_ascii_case(name))
    }

    /// As people call it.
    pub fn label(self) -> &'static str {
        self.definition().label
    }

    pub fn extension(self) -> &'static str {
        self.extensions()[0]
    }

    pub fn extensions(self) -> &'static [&'static str] {
        self.definition().extensions
    }

    pub fn comment_prefix(self) -> &'static str {
        self.definition().comment
    }

    /// A short song to start from.
    pub fn template(self) -> &'static str {
        self.definition().template
    }

    pub fn of_extension(path: &Path) -> Option<Self> {
        let extension = path.extension()?;
        Self::ALL.into_iter().find(|notation| {
            notation
                .extensions()
                .iter()
                .any(|it| extension.eq_ignore_ascii_case(it))
        })
    }

    /// By extension, else by content.
    pub fn of_file(path: &Path, text: &str) -> Option<Self> {
        Self::of_extension(path).or_else(|| Self::of_content(text))
    }

    pub fn starts_tune(self, line: &str) -> bool {
        self.definition()
            .book
            .as_ref()
            .is_some_and(|book| (book.starts_tune)(source::bare_line(line)))
    }

    /// Whether the text before the first line that starts a tune is a preamble, rather than a tune that lacks
    /// such a line. A file with no such line at all is one tune.
    pub fn is_preamble(self, text: &str) -> bool {
        self.definition()
            .book
            .as_ref()
            .is_some_and(|book| (book.is_preamble)(&Arrival::of(text).mended()))
    }

    pub fn sections(self, text: &str) -> Sections {
        let mut starts: Vec<_> = source::lines(text)
            .filter(|(_, line)| self.starts_tune(line))
            .map(|(at, _)| at)
            .collect();
        if starts
            .first()
            .is_none_or(|&first| first > 0 && !self.is_preamble(&text[..first]))
        {
            starts.insert(0, 0);
        }
        let ends = starts.iter().skip(1).copied().chain([text.len()]);
        Sections {
            preamble: Span::new(0, starts[0]),
            tunes: starts
                .iter()
                .zip(ends)
                .map(|(&start, end)| Span::new(start, end))
                .collect(),
        }
    }

    pub fn read_preamble(self, text: &str) -> (Preamble, Vec<Diagnostic>) {
        let mut diagnostics = Diagnostics::default();
        let lines = self
            .definition()
            .book
            .as_ref()
            .map(|book| (book.read_preamble)(&Arrival::of(text).mended(), &mut diagnostics));
        (Preamble(lines.unwrap_or_default()), diagnostics.finish())
    }

    /// Reads one tune. Spans count from the start of `text`.
    pub fn read(self, preamble: &Preamble, text: &str, diagnostics: &mut Diagnostics) -> Reading {
        let is_own = |text: &str| Self::of_content(text) == Some(self);
        reception::read(text, diagnostics, is_own, |text, diagnostics| {
            (self.definition().read)(preamble, text, diagnostics)
        })
    }

    /// Colours whole lines; the grammars carry nothing over from one line to the next.
    pub fn highlight(self, lines: &str) -> Vec<(Span, Highlight)> {
        let Definition {
            grammar, colours, ..
        } = self.definition();
        let mut all = grammar.highlight(lines);
        if let Some(colours) = colours {
            let mut over = colours(lines);
            over.retain(|(span, _)| !span.is_empty());
            over.sort_by_key(|(span, _)| *span);
            over.dedup_by(|later, earlier| later.0.start() < earlier.0.end());
            all.retain(|(span, _)| {
                let next = over.partition_point(|(it, _)| it.end() <= span.start());
                over.get(next)
                    .is_none_or(|(it, _)| span.end() <= it.start())
            });
            all.append(&mut over);
            all.sort_by_key(|(span, _)| *span);
        }
        all
    }

    /// What the lines `above` (the nearest first) become when `typed` replaces `range` of `line`, so that each beam
    /// stays over its own digit and each mark over its bar line. Lines that are not returned stay as they are.
    pub fn lines_kept_in_step(
        self,
        above: &[&str],
        line: &str,
        range: Range<usize>,
        typed: &str,
    ) -> Vec<String> {
        match self {
            Self::Numbered => numbered::lines_kept_in_step(above, line, range, typed),
            _ => Vec::new(),
        }
    }

    /// `before` is the line up to the cursor.
    pub fn completions(self, before: &str) -> Completions {
        (self.definition().completions)(before)
    }
}
