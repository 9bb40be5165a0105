//! Blocks: a line of attributes, then a pair of lines for each voice.

use super::row::{self, Row};
use super::{Kind, Token};
use crate::notation::bar_length;
use crate::notation::syntax::{columns, span_of};
use crate::score::{Form, Frac, Instrument, Jump, JumpKind, Key, Measure, Meter, NoteName, Voice};
use crate::source::{Diagnostics, Span, limits, quoted};
use std::collections::{BTreeMap, HashMap};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Attributes,
    Beams,
    Tones,
}

impl Role {
    pub fn of(line: &[Token]) -> Self {
        let has = |kinds: &[Kind]| line.iter().any(|token| kinds.contains(&token.kind));
        if has(&[Kind::Tone, Kind::Rest, Kind::Hold])
            && (has(&[Kind::Bar]) || !has(&[Kind::Key, Kind::Jump, Kind::Target]))
        {
            Self::Tones
        } else if has(&[Kind::Bar, Kind::Beams]) {
            Self::Beams
        } else {
            Self::Attributes
        }
    }
}

pub struct BlockReader<'a> {
    text: &'a str,
    meter: Meter,
    /// Do from each bar line on.
    keys: BTreeMap<usize, NoteName>,
    /// Every bar so far, empty but for what all voices share.
    bars: Vec<Measure>,
    voices: Vec<Vec<Measure>>,
    targets: HashMap<&'a str, usize>,
    /// Each with its bar line.
    jumps: Vec<(usize, Token<'a>)>,
    diagnostics: &'a mut Diagnostics,
}

impl<'a> BlockReader<'a> {
    pub fn new(
        text: &'a str,
        meter: Meter,
        tonic: NoteName,
        diagnostics: &'a mut Diagnostics,
    ) -> Self {
        let keys = [(0, tonic)].into();
        Self {
            text,
            meter,
            keys,
            bars: Vec::new(),
            voices: Vec::new(),
            targets: HashMap::new(),
            jumps: Vec::new(),
            diagnostics,
        }
    }

    pub fn block(&mut self, lines: &[Vec<Token<'a>>]) {
        let (mut attributes, mut beams, mut rows) = (&[][..], &[][..], Vec::new());
        for line in lines {
            let role = Role::of(line);
            if role == Role::Tones {
                rows.push(Row::new(self.text, std::mem::take(&mut beams), line));
            } else if role == Role::Beams {
                self.unused_beams(std::mem::replace(&mut beams, line));
                line.iter()
                    .filter(|token| !matches!(token.kind, Kind::Bar | Kind::Beams))
                    .for_each(|token| row::stray(token, self.diagnostics));
            } else {
                // Attributes start a block even if the blank line before them is missing.
                self.voices_of(
                    std::mem::replace(&mut attributes, line),
                    &std::mem::take(&mut rows),
                );
            }
        }
        self.unused_beams(beams);
        self.voices_of(attributes, &rows);
    }

    fn unused_beams(&mut self, beams: &[Token]) {
        if !beams.is_empty() {
            self.diagnostics.warning(
                "beams",
                span_of(beams),
                "There is no line of tones under these beams",
            );
        }
    }

    fn voices_of(&mut self, attributes: &[Token<'a>], rows: &[Row]) {
        if rows.is_empty()
            && attributes
                .iter()
                .filter(|token| token.kind == Kind::Target)
                .count()
                > 1
        {
            self.diagnostics.warning(
                "words-in-music",
                span_of(attributes),
                "Numbered notation has no lyrics; these words are skipped",
            );
            return;
        }
        self.attach(attributes, rows.first());
        let count = rows.iter().map(|row| row.bars.len()).max().unwrap_or(0);
        let row_span = |row: &Row| {
            row.bars
                .iter()
                .flatten()
                .map(|(token, _)| token.span)
                .reduce(Span::to)
                .unwrap_or_default()
        };
        if let Some(extra) = rows.get(limits::VOICES) {
            return self.diagnostics.too_many_voices(row_span(extra));
        }
        // A bar of rest in an absent voice takes as much memory as several notes.
        if 4 * (self.bars.len() + count) * self.voices.len().max(rows.len()) > limits::WRITTEN_SIGNS
        {
            return self
                .diagnostics
                .too_long(rows.first().map(row_span).unwrap_or_default());
        }
        let odd: Vec<_> = rows
            .iter()
            .filter(|row| row.bars.len() != rows[0].bars.len())
            .collect();
        for row in &odd {
            let message = format!(
                "The voices differ in their number of bars: {} in this one, {} in the first",
                row.bars.len(),
                rows[0].bars.len()
            );
            self.diagnostics
                .error("voices-differ", row_span(row), message);
        }
        while self.voices.len() < rows.len() {
            self.voices
                .push(self.bars.iter().map(|bar| self.silent(bar)).collect());
        }
        (0..count).for_each(|index| self.bar(rows, index, odd.is_empty()));
    }

    fn silent(&self, bar: &Measure) -> Measure {
        let mut measure = Measure {
            meter: Some(self.meter),
            key: bar.key,
            ..Measure::default()
        };
        measure.pad_to(bar.length);
        measure
    }

    /// `lines_up` is false once the voices are known to differ, which needs no more messages.
    fn bar(&mut self, rows: &[Row], index: usize, lines_up: bool) {
        let tonic = self
            .keys
            .range(..=self.bars.len())
            .next_back()
            .map(|(_, tonic)| *tonic)
            .unwrap_or_default();
        let empty = Measure {
            meter: Some(self.meter),
            key: Key::major(tonic),
            ..Measure::default()
        };
        let mut measures = vec![empty.clone(); self.voices.len()];
        for (measure, bar) in measures
            .iter_mut()
            .zip(rows)
            .filter_map(|(measure, row)| Some((measure, row.bars.get(index)?)))
        {
            row::fill(measure, bar, self.meter.beat(), self.diagnostics);
        }
        let written = &measures[..rows.len()];
        let right = written
            .iter()
            .find(|measure| measure.shortfall().is_zero())
            .unwrap_or(&written[0]);
        let mut agree = lines_up;
        for wrong in written
            .iter()
            .filter(|measure| lines_up && measure.length != right.length)
        {
            let [has, needs] = [wrong, right].map(|measure| measure.length / self.meter.beat());
            self.diagnostics.error(
                "voices-differ",
                wrong.span,
                format!("This bar has {has} beats in this voice and {needs} in another"),
            );
            agree = false;
        }
        let length = written
            .iter()
            .map(|measure| measure.length)
            .max()
            .unwrap_or_default();
        self.bars.push(Measure {
            length,
            span: right.span,
            meter: empty.meter.filter(|_| agree),
            ..empty
        });
        for (voice, mut measure) in self.voices.iter_mut().zip(measures) {
            measure.pad_to(length);
            voice.push(measure);
        }
    }

    /// Each attribute belongs to the nearest bar line of the block's first voice.
    fn attach(&mut self, attributes: &[Token<'a>], first: Option<&Row>) {
        for (token, column) in attributes.iter().zip(columns(self.text, attributes)) {
            let at = self.bars.len()
                + first
                    .and_then(|row| Some(row.bar_lines[row.nearest_bar_line(column)?].1))
                    .unwrap_or(0);
            match token.kind {
                Kind::Key => self.keys.extend(
                    NoteName::read(token.text[3..].trim_start_matches('%'))
                        .map(|(tonic, _)| (at, tonic)),
                ),
                Kind::Jump => self.jumps.push((at, *token)),
                Kind::Target if token.text.to_lowercase().starts_with("key") => {
                    self.diagnostics.error(
                        "unknown-key",
                        token.span,
                        "A change of key is written like keyA, keyF# or keyBb",
                    );
                }
                Kind::Target
                    if *self
                        .targets
                        .entry(token.text.trim_start_matches('%'))
                        .or_insert(at)
                        != at =>
                {
                    self.diagnostics.error(
                        "label",
                        token.span,
                        "This name already marks another bar line, which is the one that counts",
                    );
                }
                Kind::Target => {}
                _ => row::stray(token, self.diagnostics),
            }
        }
    }

    pub fn finish(self, instrument: Instrument) -> Vec<Voice> {
        bar_length::check_each(&self.bars, self.diagnostics);
        let mut form = Form::default();
        for (at, Token { text, span, .. }) in self.jumps {
            let Some(&to) = self.targets.get(&text[3..]) else {
                self.diagnostics.error(
                    "unknown-label",
                    span,
                    format!("No bar line is marked {}", quoted(&text[2..])),
                );
                continue;
            };
            // A jump acts however its bar line is reached, so also when another jump lands there.
            let is_landed_on = at < self.bars.len()
                && (at == 0 || self.targets.values().take(1000).any(|&target| target == at));
            let (from, offset) = if is_landed_on {
                (at, Some(Frac::ZERO))
            } else {
                (at.saturating_sub(1), None)
            };
            form.jumps.push(Jump {
                from,
                offset,
                to,
                kind: JumpKind::Plain,
                span,
            });
        }
        self.voices
            .into_iter()
            .map(|measures| Voice {
                instrument,
                measures,
                form: form.clone(),
                ..Voice::default()
            })
            .collect()
    }
}
