//! A chart's lines: headers, section names, comments and bars.

use super::arrangement::{Arrangement, Pitched};
use super::heading::{self, Heading, Section};
use super::line::{self, Kind, Line, Token};
use super::naming::Naming;
use crate::notation::sheet::{self, Header};
use crate::notation::syntax::{Grammar, Highlight, grammar, span_of};
use crate::notation::typography;
use crate::score::{BarRow, Frac, Score, SheetLine};
use crate::source::{Diagnostics, Span};

struct ChartLine<'a> {
    /// Without its comment.
    line: Line<'a>,
    heading: Option<Heading<'a>>,
    comment: Option<Span>,
}

impl<'a> ChartLine<'a> {
    fn new(whole: Line<'a>) -> Self {
        let comment = comment(&whole);
        let line = comment.map_or(whole, |comment| whole.before(comment.start()));
        let heading = match heading::read(&line) {
            Some(Heading::Section(section)) if !is_music(&section.rest) => {
                let has_colon = line.before(section.rest.span.start()).text().ends_with(':');
                has_colon.then(|| Heading::Header(section.name, section.rest.text()))
            }
            // Before a closing repeat, a chord looks like a name and its colon.
            Some(Heading::Section(section)) if is_chord_before_repeat(&section) => None,
            heading => heading,
        };
        Self {
            line,
            heading,
            comment,
        }
    }

    fn music(&self) -> Vec<Token<'a>> {
        match &self.heading {
            None => self.line.signs().collect(),
            Some(Heading::Section(section)) => section.rest.signs().collect(),
            Some(_) => Vec::new(),
        }
    }
}

fn is_music(line: &Line) -> bool {
    line.tokens.is_empty() || line.tokens.iter().any(|it| it.kind == Kind::Bar)
}

pub fn is_chord_before_repeat(section: &Section) -> bool {
    let is_closing =
        |it: &Token| it.text.starts_with(":|") && it.span.start() < section.rest.span.start();
    let is_chords = section
        .name
        .split_whitespace()
        .all(|word| Naming::default().chord(word).is_some());
    is_chords && section.rest.tokens.first().is_some_and(is_closing)
}

/// From a `//` to the end of the line, unless it stands between a chord and its closing bar line.
fn comment(line: &Line) -> Option<Span> {
    let is_chord =
        |it: &Token| it.kind == Kind::NoChord || Naming::default().chord(it.text).is_some();
    let holds = |it: &Token| matches!(it.kind, Kind::Slot | Kind::Stretch | Kind::Hold);
    line.tokens
        .split_inclusive(|it| it.kind == Kind::Bar)
        .find_map(|bar| {
            let at = span_of(bar).start() + line.source[span_of(bar).range()].find("//")?;
            let (before, after) = bar.split_at(bar.partition_point(|it| it.span.end() <= at));
            let follows_chord = before.iter().rfind(|it| !holds(it)).is_some_and(is_chord);
            let is_closed = after
                .iter()
                .find(|it| !holds(it) && !is_chord(it))
                .is_some_and(|it| it.kind == Kind::Bar);
            (!(follows_chord && is_closed)).then(|| Span::new(at, line.span.end()))
        })
}

pub fn read(text: &str, diagnostics: &mut Diagnostics) -> (Score, Pitched) {
    let tokens = line::tokens(&GRAMMAR, &[], text, diagnostics);
    let lines: Vec<_> = line::lines(text, &tokens).map(ChartLine::new).collect();
    let header = header(&lines, diagnostics);
    let mut song = Arrangement::default();
    let naming = Naming::default();
    let words = lines.iter().flat_map(ChartLine::music).map(|it| it.text);
    song.bars.measures.naming =
        naming.settled(words.filter(|it| it.contains('H') && naming.chord(it).is_some()));
    song.bars.measures.meter = header.meter.unwrap_or_default();
    let first = lines.iter().find_map(|line| line.music().first().copied());
    song.bars.lines_close = first.is_some_and(|it| naming.chord(it.text).is_some());
    for line in &lines {
        match line.heading {
            Some(Heading::Key(value)) if !song.key(&line.line, value) => {
                let span = line.line.span_of(line.line.text());
                diagnostics.hint("unknown-key", span, "A key is written like G, Bb or F#m");
            }
            Some(Heading::Capo(fret)) => song.capo(fret),
            Some(Heading::Section(Section { name, times, .. })) => {
                song.open_section(
                    line.line.phrase(name),
                    heading::is_chorus(name),
                    times,
                    diagnostics,
                );
            }
            None if line.line.tokens.is_empty() && line.comment.is_none() => {
                song.blank_line(diagnostics)
            }
            _ => {}
        }
        let mut music = line.music();
        typography::hint(text, span_of(&music), diagnostics);
        let count = music.pop_if(|last| last.kind == Kind::Count);
        if !music.is_empty() {
            let cells = song.read_bars(&music, count.is_some(), diagnostics);
            if !cells.is_empty() {
                song.add(SheetLine::Bars(BarRow {
                    cells,
                    ..BarRow::default()
                }));
            }
        }
        count.iter().for_each(|count| song.count(count));
    }
    let mut score = header.score(120, Frac::ONE, diagnostics);
    let pitched = song.finish(
        &mut score,
        header.instrument.unwrap_or_default(),
        diagnostics,
    );
    (score, pitched)
}

fn header(lines: &[ChartLine], diagnostics: &mut Diagnostics) -> Header {
    let (mut header, mut is_late) = (Header::default(), false);
    for chart_line @ ChartLine { line, heading, .. } in lines {
        if let Some(Heading::Header(name, value)) = *heading {
            let start = line.span_of(name).start();
            let name = line.token(
                Kind::Stray,
                line.source[start..line.span_of(value).start().max(start)].trim_end(),
            );
            if is_late {
                sheet::late_header(name.span, diagnostics);
            }
            header.line(
                line.source,
                name.span,
                line.span_of(value),
                None,
                diagnostics,
            );
        }
        is_late = is_late || !chart_line.music().is_empty();
    }
    header
}

pub fn colours(text: &str) -> Vec<(Span, Highlight)> {
    let tokens = line::tokens(&GRAMMAR, &[], text, &mut Diagnostics::default());
    let of_line = |ChartLine {
                       line,
                       heading,
                       comment,
                   }: ChartLine| {
        let named = heading
            .map(|heading| heading.colours(&line))
            .unwrap_or_default();
        named
            .into_iter()
            .chain(comment.map(|span| (span, Highlight::Comment)))
    };
    line::lines(text, &tokens)
        .map(ChartLine::new)
        .flat_map(of_line)
        .collect()
}

pub(super) static GRAMMAR: Grammar = grammar!(tree_sitter_chords);
