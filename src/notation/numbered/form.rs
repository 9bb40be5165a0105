//! What stands at the bar lines: repeat signs, endings, jumps and changes of key.

use std::collections::{BTreeMap, HashMap};

use super::lines::line::{Line, Role};
use super::lines::row::Row;
use super::lines::system::System;
use super::tokens::{Kind, Token, stray};
use crate::notation::landmarks;
use crate::score::{BarLine, Ending, Form, Frac, Jump, JumpKind, Landmark, NoteName, Repeat};
use crate::source::{Diagnostics, Span, quoted};

/// Bar lines are numbered by how many bars come before them.
pub struct Signposts<'a> {
    /// Do from each bar line on.
    keys: BTreeMap<usize, NoteName>,
    signs: BTreeMap<usize, Signs>,
    targets: HashMap<&'a str, usize>,
    jumps: Vec<(usize, Token<'a>)>,
    /// By bar line and kind, so that voices which agree give each once.
    landmarks: BTreeMap<(usize, u8), (Landmark, Span)>,
}

/// What any voice has at a bar line, if that is more than a single one.
#[derive(Default)]
struct Signs {
    closes: Option<Span>,
    opens: Option<Span>,
    ending: Option<(Span, Vec<u32>)>,
    is_double: bool,
}

impl<'a> Signposts<'a> {
    pub fn new(tonic: NoteName) -> Self {
        Self {
            keys: [(0, tonic)].into(),
            signs: BTreeMap::new(),
            targets: HashMap::new(),
            jumps: Vec::new(),
            landmarks: BTreeMap::new(),
        }
    }

    pub fn change_key(&mut self, at: usize, tonic: NoteName) {
        self.keys.insert(at, tonic);
    }

    pub fn tonic_at(&self, bar: usize) -> NoteName {
        let latest = self.keys.range(..=bar).next_back();
        latest.map(|(_, tonic)| *tonic).unwrap_or_default()
    }

    pub fn parts_sections(&self, at: usize) -> bool {
        self.signs.contains_key(&at)
    }

    pub fn bar_line(&self, at: usize, end: usize) -> BarLine {
        match self.signs.get(&at) {
            Some(signs) if signs.is_double && at == end => BarLine::Final,
            Some(signs) if signs.is_double => BarLine::Double,
            _ => BarLine::Single,
        }
    }

    /// `first` is the number of the bar that the system starts in.
    pub fn add(
        &mut self,
        system: &'a System,
        first: usize,
        text: &str,
        diagnostics: &mut Diagnostics,
    ) {
        system
            .rows
            .iter()
            .for_each(|row| self.add_signs(row, first));
        for line in system.marks.iter().filter(|line| line.role == Role::Marks) {
            self.add_marks(line, system, first, text, diagnostics);
        }
    }

    fn add_signs(&mut self, row: &Row, first: usize) {
        for line in row
            .bar_lines
            .iter()
            .filter(|line| !matches!(line.token.text, "|" | "｜"))
        {
            let (signs, Token { text, span, .. }) = (
                self.signs.entry(first + line.bars_before).or_default(),
                line.token,
            );
            signs.closes = signs.closes.or(text.starts_with(':').then_some(span));
            signs.opens = signs.opens.or(text.ends_with(':').then_some(span));
            signs.is_double |= !text.contains(':');
        }
        for &(bars_before, landmark, span) in &row.landmarks {
            let place = (first + bars_before, landmark as u8);
            self.landmarks.entry(place).or_insert((landmark, span));
        }
        for (bars_before, token) in &row.endings {
            let passes = token.text.chars().filter_map(|c| c.to_digit(10)).collect();
            self.signs
                .entry(first + bars_before)
                .or_default()
                .ending
                .get_or_insert((token.span, passes));
        }
    }

    /// Each mark belongs to the nearest bar line of the system's first voice.
    fn add_marks(
        &mut self,
        line: &'a Line,
        system: &System,
        first: usize,
        text: &str,
        diagnostics: &mut Diagnostics,
    ) {
        for (token, column) in line
            .tokens
            .iter()
            .zip(system.ruler.columns(text, &line.tokens))
        {
            let nearest = system
                .rows
                .first()
                .and_then(|row| Some(row.bar_lines[row.nearest_bar_line(column)?]));
            let at = first + nearest.map_or(0, |line| line.bars_before);
            match token.kind {
                Kind::Key => self
                    .keys
                    .extend(key_of(token).map(|(_, tonic)| (at, tonic))),
                Kind::Jump => self.jumps.push((at, *token)),
                Kind::Word if token.text.to_lowercase().starts_with("key") => {
                    let message = "A change of key is written like keyA, keyF# or keyBb";
                    diagnostics.error("unknown-key", token.span, message);
                }
                _ if token.kind == Kind::Target || token.text.starts_with(char::is_alphabetic) => {
                    if *self
                        .targets
                        .entry(token.text.trim_start_matches('%'))
                        .or_insert(at)
                        != at
                    {
                        let message = "This name already marks another bar line, which is the one that counts";
                        diagnostics.error("label", token.span, message);
                    }
                }
                _ => stray(token, diagnostics),
            }
        }
    }

    pub fn form(&self, end: usize, diagnostics: &mut Diagnostics) -> Form {
        let mut jump = |&(at, Token { text, span, .. }): &(usize, Token)| {
            let Some(&to) = self.targets.get(&text["to%".len()..]) else {
                let message = format!("No bar line is marked {}", quoted(&text["to".len()..]));
                diagnostics.error("unknown-label", span, message);
                return None;
            };
            // A jump acts however its bar line is reached, so also when another jump lands there.
            let is_landed_on = at < end
                && (at == 0 || self.targets.values().take(1000).any(|&target| target == at));
            let (from, offset) = if is_landed_on {
                (at, Some(Frac::ZERO))
            } else {
                (at.saturating_sub(1), None)
            };
            Some(Jump {
                from,
                offset,
                to,
                kind: JumpKind::Plain,
                span,
            })
        };
        let mut jumps: Vec<_> = self.jumps.iter().filter_map(&mut jump).collect();
        jumps.extend(self.returns(end, diagnostics));
        Form {
            jumps,
            repeats: self.repeats(end, diagnostics),
            ..Form::default()
        }
    }

    /// The jumps of D.C., D.S., Fine and Coda.
    fn returns(&self, end: usize, diagnostics: &mut Diagnostics) -> Vec<Jump> {
        let marks = self.landmarks.iter();
        let marks = marks.map(|(&(at, _), &(mark, span))| (mark, at.min(end)..at.min(end), span));
        let jumps = landmarks::jumps(&Vec::from_iter(marks), end);
        let mut marks = self.landmarks.values();
        if let Some((_, span)) = marks.find(|it| it.0 == Landmark::DalSegno && jumps.is_empty()) {
            let message = "No Segno comes before this, so the song plays on";
            diagnostics.warning("unknown-label", *span, message);
        }
        jumps
    }

    fn repeats(&self, end: usize, diagnostics: &mut Diagnostics) -> Vec<Repeat> {
        let mut repeats: Vec<Repeat> = Vec::new();
        // Without a sign, a repeat starts where the last one ended.
        let (mut start, mut opened) = (0, None);
        let mut endings: Vec<(Span, Ending)> = Vec::new();
        let mut unclosed = |span: Option<Span>| {
            if let Some(span) = span {
                diagnostics.warning("repeat", span, "No :| closes this, so it is played once");
            }
        };
        for (&at, signs) in self.signs.range(..=end) {
            if let Some(span) = signs.closes.filter(|_| at > start) {
                opened = None;
                let mut endings: Vec<_> = endings.drain(..).map(|(_, ending)| ending).collect();
                endings
                    .iter_mut()
                    .for_each(|ending| ending.measures.end = ending.measures.end.min(at));
                repeats.push(Repeat {
                    measures: start..at,
                    passes: 2,
                    endings,
                    signed: true,
                    span,
                });
                start = at;
            }
            if let Some((span, passes)) = &signs.ending {
                let next = self.signs.range(at + 1..).next();
                let ending = Ending {
                    measures: at..next.map_or(end, |(&next, _)| next.min(end)),
                    passes: passes.clone(),
                };
                match repeats
                    .last_mut()
                    .filter(|repeat| repeat.measures.end == at && !passes.contains(&1))
                {
                    Some(repeat) => {
                        add_later_ending(
                            repeat,
                            ending,
                            next.is_some_and(|(_, next)| {
                                next.closes.is_some() && next.ending.is_some()
                            }),
                        );
                        start = repeat.measures.end;
                    }
                    None => endings.push((
                        *span,
                        Ending {
                            measures: at..end,
                            ..ending
                        },
                    )),
                }
            }
            if signs.opens.is_some() {
                unclosed(
                    std::mem::replace(&mut opened, signs.opens)
                        .or(endings.first().map(|(span, _)| *span)),
                );
                endings.clear();
                start = start.max(at);
            }
        }
        unclosed(opened.or(endings.first().map(|(span, _)| *span)));
        for repeat in &mut repeats {
            let numbered = repeat.endings.iter().flat_map(|ending| &ending.passes);
            repeat.passes = numbered.copied().fold(2, u32::max);
        }
        repeats
    }
}

/// Nothing need mark where the last ending stops, so it is no longer than the first.
fn add_later_ending(repeat: &mut Repeat, mut ending: Ending, leads_back: bool) {
    if !leads_back {
        let usual = repeat
            .endings
            .first()
            .map_or(1, |first| first.measures.len().max(1));
        ending.measures.end = ending.measures.end.min(ending.measures.start + usual);
    }
    repeat.measures.end = ending.measures.end;
    repeat.endings.push(ending);
}

/// The note in a mark such as `keyF#`, and its span.
pub fn key_of(token: &Token) -> Option<(Span, NoteName)> {
    let name = token.text["key".len()..].trim_start_matches('%');
    Some((token.span_of(name), NoteName::read(name)?.0))
}
