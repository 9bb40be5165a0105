//! The one reader of bars, for charts and song sheets: what is a measure, and what stands between measures.

use std::ops::Range;

use super::form::FormReader;
use super::measure::MeasureReader;
use super::repeats::{self, RepeatSigns};
use crate::notation::chords::line::{Kind, Token, times};
use crate::notation::syntax::span_of;
use crate::score::{BarCell, BarLine, Form, Repeat};
use crate::source::{Diagnostics, Span};

#[derive(Default)]
pub struct BarReader<'a> {
    pub measures: MeasureReader,
    /// A line's end closes its last measure. Otherwise only a bar line does.
    pub lines_close: bool,
    form: FormReader,
    signs: RepeatSigns,
    /// What has come since the latest bar line.
    pending: Vec<Token<'a>>,
    /// Whether that bar line opened a measure, rather than closed one.
    is_open: bool,
    /// Whether it is on the line being read.
    is_framed: bool,
    cells: Vec<BarCell>,
}

impl<'a> BarReader<'a> {
    /// Returns the measures that the line completes. The first may have begun on an earlier line.
    pub fn line(&mut self, tokens: &[Token<'a>], diagnostics: &mut Diagnostics) -> Vec<BarCell> {
        let mut before: Option<&Token> = None;
        for token in tokens {
            let bar = before.filter(|it| it.kind == Kind::Bar);
            let touched = bar.filter(|bar| bar.span.end() == token.span.start());
            match token.kind {
                Kind::Bar => self.bar_line(token, diagnostics),
                Kind::Ending if bar.is_some() || before.is_none() => self.ending(token),
                Kind::Number if touched.is_some_and(|bar| bar.text.starts_with(':')) => {
                    self.ending(token)
                }
                Kind::Slot
                    if touched.is_some()
                        && token.text == "."
                        && token.span.end() == span_of(tokens).end() =>
                {
                    self.measures.close_with(BarLine::Final);
                }
                _ => self.pending.push(*token),
            }
            before = Some(token);
        }
        self.is_framed = false;
        if self.lines_close {
            self.read_pending(false, diagnostics);
            self.is_open = false;
        }
        self.signs.end_line(self.measures.count());
        std::mem::take(&mut self.cells)
    }

    /// Reads what still waits for a bar line.
    pub fn close(&mut self, diagnostics: &mut Diagnostics) -> Vec<BarCell> {
        if !self.pending.is_empty() {
            self.read_pending(false, diagnostics);
        }
        std::mem::take(&mut self.cells)
    }

    /// Nothing that follows belongs to the measures so far.
    pub fn end_section(&mut self) {
        self.signs.end_section(self.measures.count());
        self.form.end_unit();
        self.is_open = false;
    }

    /// Plays the measures from `first` on, or the repeat that closes them, as often as `count` says.
    pub fn count(&mut self, first: usize, count: &Token) {
        let (end, passes) = (self.measures.count(), times(count.text));
        self.measures.is_everyday = true;
        if first < end && !self.signs.count(end, passes, count.span) {
            self.repeat(first..end, passes, count.span);
        }
    }

    pub fn repeat(&mut self, measures: Range<usize>, passes: u32, span: Span) {
        self.form
            .repeats
            .push(repeats::counted(measures, passes, span));
    }

    /// The repeats that lie within the measures from `first` on.
    pub fn repeats_from(&self, first: usize) -> Vec<Repeat> {
        let within = |repeats: &[Repeat]| -> Vec<Repeat> {
            let latest = repeats
                .iter()
                .rev()
                .take_while(|it| it.measures.end > first);
            latest
                .filter(|it| it.measures.start >= first)
                .cloned()
                .collect()
        };
        [within(&self.form.repeats), within(&self.signs.repeats)].concat()
    }

    /// Adds earlier measures once more, with their `repeats`, so many semitones higher.
    pub fn recall(
        &mut self,
        measures: Range<usize>,
        repeats: &[Repeat],
        semitones: i32,
        span: Span,
        diagnostics: &mut Diagnostics,
    ) {
        let by = self.measures.count() - measures.start;
        if self.measures.copy(measures, semitones, span, diagnostics) {
            self.form
                .repeats
                .extend(repeats.iter().map(|it| repeats::moved(it, by)));
        }
    }

    pub fn finish(mut self, diagnostics: &mut Diagnostics) -> (MeasureReader, Form) {
        let end = self.measures.count();
        self.signs.finish(end, diagnostics);
        let mut form = self.form.finish(end, diagnostics);
        form.repeats.append(&mut self.signs.repeats);
        repeats::untangle(&mut form.repeats, diagnostics);
        (self.measures, form)
    }

    fn ending(&mut self, token: &Token) {
        self.measures.is_everyday = true;
        self.signs.ending(self.measures.count(), token);
    }

    fn bar_line(&mut self, bar: &Token, diagnostics: &mut Diagnostics) {
        let closes_measure = self.read_pending(true, diagnostics);
        let at = self.measures.count();
        // Strictly, `||` is one measure's closing line and the next one's opening line.
        self.measures.is_everyday |= !matches!(bar.text, "|" | "||");
        self.is_open = !closes_measure || bar.text.contains("||") || bar.text.ends_with(':');
        self.is_framed = true;
        if bar.text.starts_with(':') {
            self.signs.close(at, bar.span);
        } else if bar.text == "||" || bar.text.ends_with("|]") && !bar.text.starts_with('[') {
            self.signs.end_section(at);
            self.measures.close_with(if bar.text == "||" {
                BarLine::Double
            } else {
                BarLine::Final
            });
        }
        if bar.text.ends_with(':') {
            self.signs.open(at, bar.span, diagnostics);
        }
    }

    /// Returns whether it was a measure.
    fn read_pending(&mut self, is_closed: bool, diagnostics: &mut Diagnostics) -> bool {
        let inside = std::mem::take(&mut self.pending);
        let is_framed = is_closed && (self.is_framed || self.measures.count() == 0);
        if let Some(bars) = self.bars_again(&inside, is_framed) {
            for _ in 0..bars {
                let cell = self.measures.again(bars, span_of(&inside), diagnostics);
                self.form.measure(cell.measure, &[], diagnostics);
                self.cells.push(cell);
            }
            return true;
        }
        let naming = self.measures.naming;
        // Between measures, a word is a stray, not a bad chord in a measure of its own.
        let sounds = |token: &Token| match token.kind {
            Kind::Chord => {
                self.is_open
                    || naming.chord(token.text).is_some()
                    || (is_framed && naming.read(token.text).is_some())
            }
            Kind::Slot | Kind::Dash => is_framed,
            kind => {
                matches!(kind, Kind::NoChord | Kind::Hold) || (self.is_open && kind == Kind::Again)
            }
        };
        let Some(first_sound) = inside.iter().position(sounds) else {
            self.form
                .between(&inside, self.measures.count(), diagnostics);
            return false;
        };
        if !is_closed || (!self.is_open && self.measures.count() == 0) {
            self.measures.is_loose = true;
            if !diagnostics.has("open-measure") {
                diagnostics.warning(
                    "open-measure",
                    span_of(&inside),
                    "A measure has a | on each side",
                );
            }
        } else if !self.is_open {
            self.measures
                .shared_bar_line
                .get_or_insert(span_of(&inside));
        }
        let is_form = |token: &&Token| matches!(token.kind, Kind::Label | Kind::Open | Kind::Close);
        let [before, after] = [&inside[..first_sound], &inside[first_sound..]]
            .map(|part| part.iter().filter(is_form).copied().collect::<Vec<_>>());
        self.form
            .between(&before, self.measures.count(), diagnostics);
        let own: Vec<_> = inside
            .iter()
            .filter(|token| !is_form(token))
            .copied()
            .collect();
        let (cell, jumps) = self.measures.read(&own, diagnostics);
        self.form.measure(cell.measure, &jumps, diagnostics);
        self.form
            .between(&after, self.measures.count(), diagnostics);
        self.cells.push(cell);
        true
    }

    /// How many bars a `%` or `%%` alone between bar lines stands for. In a strict chart, one that follows a closing
    /// bar line is that measure's suffix instead.
    fn bars_again(&self, inside: &[Token], is_framed: bool) -> Option<usize> {
        let signs = inside
            .iter()
            .take_while(|it| it.kind == Kind::Again)
            .count();
        let is_alone = inside[signs..].iter().all(|it| it.kind == Kind::Slot);
        let is_measure =
            self.is_open || (is_framed && self.measures.shares_bars() && !self.form.has_jumps());
        let is_double =
            signs == 2 && self.lines_close && inside[0].span.end() == inside[1].span.start();
        ((signs == 1 || is_double) && is_alone && is_measure && signs <= self.measures.count())
            .then_some(signs)
    }
}
