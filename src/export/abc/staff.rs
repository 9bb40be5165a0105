//! One voice: its bars between their bar lines, broken into lines.

use super::bar::{BarWriter, Piece};
use super::edges::{self, Edge};
use super::{header, lyrics, marks, spelling};
use crate::notation::abc::{letter, sign};
use crate::score::{
    BarLine, Break, Direction, Frac, HeadShape, Instrument, Measure, Placed, Print, Score, Setting,
    Voice,
};
use crate::written::is_bar_rest;
use crate::written::signs::missing_landmarks;
use std::ops::Range;

const WIDEST_LINE: usize = 100;

/// A piece of a bar between its bar lines. It lacks one on a side where a line break cuts the bar.
struct Cell<'a> {
    piece: Piece<'a>,
    measure: &'a Measure,
    before: Option<&'a Edge>,
    after: Option<&'a Edge>,
}

pub fn write(score: &Score, index: usize, unit: Frac, opening: Setting) -> String {
    let voice = &score.voices[index];
    let (mut edges, added) = (edges::of(voice), added_directions(score, index));
    if !score.verbatim {
        edges[voice.measures.len()].line = BarLine::Final;
    }
    let cells = cells(voice, &edges, &added, BarWriter::new(unit, opening));
    let mut text = instrument(voice);
    for range in lines(&cells) {
        let line = &cells[range.clone()];
        for (at, cell) in line.iter().enumerate() {
            for print in &cell.piece.above {
                text += &match print {
                    Print::Paragraph(paragraph) => header::paragraph(paragraph, true),
                    Print::Label(name) if at == 0 => format!("P:{}\n", spelling::escaped(name, "")),
                    Print::Label(name) => format!("[P:{}] ", spelling::escaped(name, "]|")),
                    _ => String::new(),
                };
            }
            text.extend(cell.before.filter(|_| at == 0).map(Edge::opening));
            text.extend(
                cell.before
                    .and_then(|edge| edge.ending.as_ref())
                    .map(|passes| format!("[{passes} ")),
            );
            let ends_line = at + 1 == line.len();
            let sign = cell
                .after
                .map(|edge| edge.sign(ends_line, ends_line && range.end == cells.len()));
            text += format!("{} {}", cell.piece.text, sign.unwrap_or_default()).trim_end();
            text.push(if ends_line { '\n' } else { ' ' });
        }
        let events: Vec<_> = line.iter().flat_map(|cell| cell.piece.events).collect();
        text += &lyrics::lines(&events, score.verbatim);
        if index == 0 && line[line.len() - 1].piece.break_after == Some(Break::Page) {
            text += "%%newpage\n";
        }
    }
    text
}

fn instrument(voice: &Voice) -> String {
    let mut wishes = Vec::new();
    match (voice.instrument, voice.channel) {
        (Instrument::Drums, _) => wishes.push("channel 10".into()),
        (_, Some(channel)) => wishes.push(format!("channel {}", channel + 1)),
        _ => {}
    }
    if voice.instrument.program() != 0 {
        wishes.push(format!("program {}", voice.instrument.program()));
    }
    if voice.spells_chords {
        wishes.push("gchordoff".into());
    }
    for placed in voice.measures.iter().take(1).flat_map(|it| &it.directions) {
        if let (Direction::Backing(wish), Frac::ZERO) = (&placed.what, placed.offset) {
            wishes.push(marks::backing(wish));
        }
    }
    let mut text: String = wishes
        .iter()
        .map(|wish| format!("%%MIDI {wish}\n"))
        .collect();
    for drum in &voice.drums {
        let accidental = Some(drum.written.name.alter)
            .filter(|&alter| alter != 0)
            .map(|alter| sign(alter, 0));
        let note = accidental.unwrap_or_default() + &letter(drum.written.steps());
        text += &match drum.head {
            HeadShape::Normal => format!("%%MIDI drummap {note} {}\n", drum.sound),
            head => {
                let shape = ["", "x", "circle-x", "diamond", "triangle", "slash"][head as usize];
                format!("%%percmap {note} {} {shape}\n", drum.sound)
            }
        };
    }
    text
}

/// For each measure: the landmarks that say the voice's jumps, and the labels of the parts that it has to follow.
fn added_directions(score: &Score, index: usize) -> Vec<Vec<Placed<Direction>>> {
    let voice = &score.voices[index];
    let mut added = vec![Vec::new(); voice.measures.len()];
    for (
        at,
        Placed {
            offset,
            what: (landmark, words),
            span,
        },
    ) in missing_landmarks(voice)
    {
        let what = Direction::Print(Print::Landmark(landmark, words.into()));
        added[at].push(Placed { offset, what, span });
    }
    let parts = voice.form.order.iter().map(|part| part.start);
    for at in parts
        .collect::<std::collections::BTreeSet<_>>()
        .into_iter()
        .filter(|&at| at < voice.measures.len())
    {
        let label = |voice: &Voice| {
            let mut prints = voice.measures.get(at)?.prints();
            prints
                .find(|(_, print)| matches!(print, Print::Label(_)))
                .map(|(placed, _)| placed.clone())
        };
        if label(voice).is_none() {
            added[at].extend(score.voices.iter().find_map(label));
        }
    }
    added
}

fn cells<'a>(
    voice: &'a Voice,
    edges: &'a [Edge],
    added: &'a [Vec<Placed<Direction>>],
    mut writer: BarWriter<'a>,
) -> Vec<Cell<'a>> {
    let (mut cells, mut at) = (Vec::new(), 0);
    while let Some(measure) = voice.measures.get(at) {
        let bars = bars_of_rest(&voice.measures[at..], &edges[at..], &added[at..]);
        let pieces = writer.write(measure, &added[at], bars);
        let count = pieces.len();
        cells.extend(pieces.into_iter().enumerate().map(|(index, piece)| Cell {
            piece,
            measure,
            before: (index == 0).then(|| &edges[at]),
            after: (index + 1 == count).then(|| &edges[at + bars]),
        }));
        at += bars;
        if let Some(cell) = cells
            .last_mut()
            .filter(|_| bars > 1 && voice.measures[at - 1].prints().next().is_some())
        {
            cell.piece.break_after = Some(Break::Line);
        }
    }
    cells
}

/// How many of these measures one `Z` stands for, or else 1.
fn bars_of_rest(measures: &[Measure], edges: &[Edge], added: &[Vec<Placed<Direction>>]) -> usize {
    let asked = measures[0].prints().find_map(|(_, print)| match print {
        Print::BarsOfRest(count) => Some(*count as usize),
        _ => None,
    });
    let joins = |&at: &usize| {
        let measure = &measures[at];
        let is_silent = matches!(&measure.events[..], [rest] if is_bar_rest(rest, measure) && *rest.marks() == Default::default());
        let is_break =
            |placed: &Placed<Direction>| matches!(placed.what, Direction::Print(Print::Break(_)));
        let is_bare = || {
            measure.directions.iter().all(is_break)
                && added[at].is_empty()
                && measure.setting() == measures[0].setting()
        };
        is_silent && (at == 0 || (edges[at].is_plain() && is_bare()))
    };
    (0..asked.unwrap_or(0).min(measures.len()))
        .take_while(joins)
        .count()
        .max(1)
}

/// The song's own lines, if it has any.
fn lines(cells: &[Cell]) -> Vec<Range<usize>> {
    let is_own = cells
        .iter()
        .any(|cell| cell.piece.break_after == Some(Break::Line));
    let (mut lines, mut start) = (Vec::new(), 0);
    for end in 1..=cells.len() {
        let (before, next) = (&cells[end - 1], cells.get(end));
        let has_paragraph = |cell: &Cell| {
            cell.piece
                .above
                .iter()
                .any(|print| matches!(print, Print::Paragraph(_)))
        };
        // A pickup stays with what it leads to.
        let ends_section = |next| !is_own && end - start > 1 && starts_section(before, next);
        if before.piece.break_after.is_some()
            || next.is_none_or(|next| has_paragraph(next) || ends_section(next))
        {
            if is_own {
                lines.push(start..end);
            } else {
                lines.extend(even_lines(start..end, cells));
            }
            start = end;
        }
    }
    lines
}

/// Strains start a new line, and so do verses apart from their refrain.
fn starts_section(before: &Cell, cell: &Cell) -> bool {
    let verses = [before, cell].map(|it| lyrics::verse_count(it.piece.events));
    let parts = |edge: &Edge| {
        edge.opens > 0 || (edge.ending.is_none() && (edge.closes > 0 || edge.line.ends_section()))
    };
    cell.before.is_some_and(parts)
        || !cell.piece.above.is_empty()
        || (verses[0] != verses[1] && !verses.contains(&0))
}

/// Four bars to a line if they fit, beside a pickup or a lone last bar.
fn even_lines(section: Range<usize>, cells: &[Cell]) -> Vec<Range<usize>> {
    let has_pickup = cells[section.start].measure.shortfall() > Frac::ZERO;
    let first = section.start + usize::from(has_pickup);
    let width = |line: &[Cell]| {
        line.iter()
            .map(|cell| cell.piece.text.len() + " | ".len())
            .sum::<usize>()
    };
    let fits = |&count: &usize| {
        cells[first..section.end]
            .chunks(count)
            .all(|it| width(it) <= WIDEST_LINE)
    };
    let count = [4, 2].into_iter().find(fits).unwrap_or(1);
    let leaves_enough =
        |&at: &usize| at + 1 < section.end || width(&cells[at - count..=at]) > WIDEST_LINE;
    let breaks = (first + count..section.end)
        .step_by(count)
        .filter(leaves_enough);
    let starts = [section.start].into_iter().chain(breaks.clone());
    starts
        .zip(breaks.chain([section.end]))
        .map(|(start, end)| start..end)
        .collect()
}
