//! A song's sections and lines, as played and as written. Charts and song sheets both build one.

use std::collections::HashMap;
use std::ops::Range;

use super::line::{Line, Token};
use super::measures::bars::BarReader;
use super::measures::measure::Named;
use super::naming::Naming;
use super::{heading, sounding};
use crate::score::{
    BarCell, BarRow, ChordSheet, Direction, Instrument, Passage, Print, Repeat, Score, SheetLine,
    Text, Voice,
};
use crate::source::{Diagnostics, Span};

/// What `{chorus}` finds the latest chorus by, whatever its name. No name's identity is like it.
pub const LATEST_CHORUS: &str = "{chorus}";

/// A section that has been played.
#[derive(Clone)]
struct Played {
    measures: Range<usize>,
    repeats: Vec<Repeat>,
    shift: i32,
    /// Its first line came straight after its name.
    was_tight: bool,
}

/// The section being read.
struct Open {
    name: Text,
    is_chorus: bool,
    times: Option<u32>,
    /// Its own passage's index.
    passage: usize,
    first_measure: usize,
    shift: i32,
    has_lines: bool,
    is_tight: bool,
    /// Only its end, or another name, closes it.
    is_fenced: bool,
}

#[derive(Default)]
pub struct Arrangement<'a> {
    pub bars: BarReader<'a>,
    /// Verses often go unnamed, so a chorus stops at a blank line until the song shows that it names them.
    pub has_unnamed_verses: bool,
    sheet: ChordSheet,
    open: Option<Open>,
    played: HashMap<String, Played>,
    /// The next line starts a passage.
    is_parted: bool,
    /// Where the latest line of chords began.
    line_start: usize,
    /// The lines of chords that stand over words.
    columns: Vec<Span>,
}

/// What transposing a song's text has to know.
pub struct Pitched {
    pub naming: Naming,
    /// In the order of the text.
    pub named: Vec<Named>,
    /// The lines whose chords must keep their columns.
    pub columns: Vec<Span>,
}

impl<'a> Arrangement<'a> {
    pub fn add(&mut self, line: SheetLine) {
        if let Some(open) = &mut self.open {
            open.has_lines |= !matches!(line, SheetLine::Comment(_) | SheetLine::Key(..));
        }
        let awaits_lines = |last: &Passage| last.lines.is_empty() && self.open.is_some();
        let goes_on = self
            .sheet
            .passages
            .last()
            .is_some_and(|last| !self.is_parted || awaits_lines(last));
        if !goes_on {
            let is_chorus = self.open.as_ref().is_some_and(|open| open.is_chorus);
            self.sheet.passages.push(Passage {
                is_chorus,
                ..Passage::default()
            });
        }
        self.is_parted = false;
        if let Some(passage) = self.sheet.passages.last_mut() {
            passage.lines.push(line);
        }
    }

    pub fn blank_line(&mut self, diagnostics: &mut Diagnostics) {
        self.is_parted = true;
        let Some(open) = self.open.as_mut().filter(|open| !open.is_fenced) else {
            return;
        };
        open.is_tight &= open.has_lines;
        let is_over = if open.has_lines {
            open.is_chorus && self.has_unnamed_verses
        } else {
            self.played
                .get(&heading::identity(&open.name.text))
                .is_some_and(|it| it.was_tight)
        };
        if is_over {
            self.close_section(diagnostics);
        }
    }

    /// Reads a line of bars, and returns the measures that begin on it.
    pub fn read_bars(
        &mut self,
        tokens: &[Token<'a>],
        is_last: bool,
        diagnostics: &mut Diagnostics,
    ) -> Vec<BarCell> {
        let mut cells = self.bars.line(tokens, diagnostics);
        if is_last {
            cells.extend(self.bars.close(diagnostics));
        }
        let start = tokens.first().map_or(0, |it| it.span.start());
        let own = cells.split_off(cells.partition_point(|cell| cell.span.start() < start));
        self.complete_row(cells);
        self.line_start = self.bars.measures.count() - own.len();
        own
    }

    fn complete_row(&mut self, cells: Vec<BarCell>) {
        if cells.is_empty() {
            return;
        }
        match self
            .sheet
            .passages
            .last_mut()
            .and_then(|it| it.lines.last_mut())
        {
            Some(SheetLine::Bars(row)) => row.cells.extend(cells),
            _ => self.add(SheetLine::Bars(BarRow {
                cells,
                ..BarRow::default()
            })),
        }
    }

    fn close_bars(&mut self, diagnostics: &mut Diagnostics) {
        let cells = self.bars.close(diagnostics);
        self.complete_row(cells);
    }

    /// Before a line of chords that has no bars.
    pub fn start_line(&mut self) {
        self.line_start = self.bars.measures.count();
    }

    /// Repeats the latest line of chords.
    pub fn count(&mut self, count: &Token) {
        self.bars.count(self.line_start, count);
        self.start_line();
    }

    pub fn keep_columns(&mut self, line: Span) {
        self.columns.push(line);
    }

    /// `value` is a part of `line`. Returns whether it names a key.
    pub fn key(&mut self, line: &Line, value: &str) -> bool {
        let measures = &mut self.bars.measures;
        let Some((key, tonic)) = measures.naming.key(value) else {
            return false;
        };
        let (span, is_change) = (
            line.span_of(tonic),
            measures.key.is_some_and(|old| old != key),
        );
        measures.named.push(Named::Key(span, key));
        (measures.key, measures.is_everyday) = (Some(key), true);
        let shown = measures.shifted_key().unwrap_or(key);
        if self.sheet.key.is_none() || measures.count() == 0 {
            measures.measures.iter_mut().for_each(|it| it.key = shown);
            self.sheet.key = Some(shown);
        } else if is_change {
            self.add(SheetLine::Key(shown, span));
        }
        heading::capo_within(value)
            .into_iter()
            .for_each(|fret| self.capo(fret));
        true
    }

    /// Moves all that follows, until further notice.
    pub fn shift(&mut self, semitones: i32) {
        self.bars.measures.shift = semitones;
        if self.bars.measures.count() == 0 {
            self.sheet.key = self.bars.measures.shifted_key();
        }
    }

    /// A song has one capo: the first that it names.
    pub fn capo(&mut self, fret: u8) {
        self.bars.measures.is_everyday = true;
        if self.sheet.capo == 0 {
            self.sheet.capo = fret;
        }
    }

    pub fn open_section(
        &mut self,
        name: Text,
        is_chorus: bool,
        times: Option<u32>,
        diagnostics: &mut Diagnostics,
    ) {
        self.close_section(diagnostics);
        self.has_unnamed_verses &= !heading::identity(&name.text).starts_with('v');
        let shown = Some(name.clone()).filter(|name| !name.text.is_empty());
        let measures = &mut self.bars.measures;
        measures.is_everyday = true;
        measures
            .waiting
            .retain(|(it, _)| !matches!(it, Direction::Print(_)));
        measures.waiting.extend(
            shown
                .clone()
                .map(|it| (Direction::Print(Print::Label(it.text)), it.span)),
        );
        self.open = Some(Open {
            name,
            is_chorus,
            times,
            passage: self.sheet.passages.len(),
            first_measure: measures.count(),
            shift: measures.shift,
            has_lines: false,
            is_tight: true,
            is_fenced: false,
        });
        self.sheet.passages.push(Passage {
            name: shown,
            is_chorus,
            times,
            ..Passage::default()
        });
        self.is_parted = false;
    }

    /// Opens a section that lasts until it is closed. A name just before it, with nothing under it yet, is its own.
    pub fn open_fenced(&mut self, name: Text, is_chorus: bool, diagnostics: &mut Diagnostics) {
        let is_named = |open: &Open| {
            !open.has_lines && !open.is_fenced && open.is_tight && open.is_chorus == is_chorus
        };
        if !self.open.as_ref().is_some_and(is_named) {
            self.open_section(name, is_chorus, None, diagnostics);
        }
        self.open.iter_mut().for_each(|open| open.is_fenced = true);
    }

    pub fn close_section(&mut self, diagnostics: &mut Diagnostics) {
        self.close_as(None, diagnostics);
    }

    /// With nothing under its name, the section known as `identity` plays again. Returns whether it did.
    pub fn close_as(&mut self, identity: Option<&str>, diagnostics: &mut Diagnostics) -> bool {
        self.close_bars(diagnostics);
        self.bars.end_section();
        self.is_parted = true;
        let Some(open) = self.open.take() else {
            return false;
        };
        let own = heading::identity(&open.name.text);
        let is_empty = !open.has_lines && (identity.is_some() || !open.is_fenced);
        let earlier = self.played.get(identity.unwrap_or(&own));
        let earlier = earlier.or_else(|| self.played.get(LATEST_CHORUS).filter(|_| open.is_chorus));
        let earlier = earlier.filter(|_| is_empty);
        if let Some(Played {
            measures,
            repeats,
            shift,
            ..
        }) = earlier
        {
            let semitones = self.bars.measures.shift - shift;
            self.bars.recall(
                measures.clone(),
                repeats,
                semitones,
                open.name.span,
                diagnostics,
            );
            self.bars.end_section();
            self.sheet.passages[open.passage].is_recall = true;
        }
        let (is_recall, measures) = (
            earlier.is_some(),
            open.first_measure..self.bars.measures.count(),
        );
        if !is_recall && !measures.is_empty() {
            let repeats = self.bars.repeats_from(measures.start);
            let played = Played {
                measures: measures.clone(),
                repeats,
                shift: open.shift,
                was_tight: open.is_tight,
            };
            if open.is_chorus {
                self.played.insert(LATEST_CHORUS.into(), played.clone());
            }
            self.played.insert(own, played);
        }
        if let Some(times) = open.times.filter(|_| !measures.is_empty()) {
            self.bars.repeat(measures, times, open.name.span);
        }
        self.bars
            .measures
            .waiting
            .retain(|(it, _)| !matches!(it, Direction::Print(_)));
        self.start_line();
        is_recall
    }

    /// Gives `score` its voice and its sheet.
    pub fn finish(
        mut self,
        score: &mut Score,
        instrument: Instrument,
        diagnostics: &mut Diagnostics,
    ) -> Pitched {
        self.close_section(diagnostics);
        let (mut reader, form) = self.bars.finish(diagnostics);
        if let Some(span) = reader.shared_bar_line.filter(|_| !reader.is_everyday) {
            diagnostics.hint(
                "shared-bar-line",
                span,
                "Measures share bar lines here; strictly each has two of its own, as in |C| |G|",
            );
        }
        if let Some(span) = reader.shared_measure.filter(|_| !reader.is_everyday) {
            diagnostics.hint("shared-measure", span, "With no subdivision written, chords that do not fill their measure share it equally");
        }
        let mut named = std::mem::take(&mut reader.named);
        named
            .sort_by_key(|&(Named::Played(span) | Named::Silent(span) | Named::Key(span, _))| span);
        let pitched = Pitched {
            naming: reader.naming,
            named,
            columns: self.columns,
        };
        let measures = sounding::finish(reader, &mut self.sheet);
        if !measures.is_empty() {
            score.voices.push(Voice {
                name: "Chords".into(),
                instrument,
                spells_chords: true,
                measures,
                form,
                ..Voice::default()
            });
        }
        score.sheet = Some(self.sheet);
        pitched
    }
}
