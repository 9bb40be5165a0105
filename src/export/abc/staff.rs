//! One voice: its bars between their bar lines, broken into lines.

use super::bar::BarWriter;
use super::cell::Cell;
use super::edges::{self, Edge};
use super::{lines, lyrics, marks};
use crate::notation::abc::{letter, sign};
use crate::score::{
    BarLine, Break, Direction, Frac, HeadShape, Instrument, Measure, Placed, Print, Score, Setting,
    Voice,
};
use crate::written::is_bar_rest;
use crate::written::signs::missing_landmarks;

/// What a voice's cells are made of besides the voice.
pub struct Signs {
    edges: Vec<Edge>,
    added: Vec<Vec<Placed<Direction>>>,
}

impl Signs {
    pub fn of(score: &Score, index: usize) -> Self {
        let voice = &score.voices[index];
        let mut edges = edges::of(voice);
        if !score.verbatim {
            edges[voice.measures.len()].line = BarLine::Final;
        }
        Self {
            edges,
            added: added_directions(score, index),
        }
    }

    pub fn cells<'a>(&'a self, voice: &'a Voice, unit: Frac, opening: Setting) -> Vec<Cell<'a>> {
        cells(
            voice,
            &self.edges,
            &self.added,
            BarWriter::new(unit, opening),
        )
    }
}

/// A voice by itself, from start to end.
pub fn write(score: &Score, cells: &[Cell], is_first: bool) -> String {
    let mut text = String::new();
    for range in lines::of(&[cells]) {
        let line = &cells[range.clone()];
        for (at, cell) in line.iter().enumerate() {
            let ends_line = at + 1 == line.len();
            let sign = cell.bar_line(ends_line, ends_line && range.end == cells.len());
            text += format!("{} {sign}", cell.text(at == 0, at == 0)).trim_end();
            text.push(if ends_line { '\n' } else { ' ' });
        }
        text += &words(score, line);
        if is_first && line[line.len() - 1].piece.break_after == Some(Break::Page) {
            text += "%%newpage\n";
        }
    }
    text
}

pub fn words(score: &Score, line: &[Cell]) -> String {
    let events: Vec<_> = line.iter().flat_map(|cell| cell.piece.events).collect();
    lyrics::lines(&events, score.verbatim)
}

pub fn instrument(voice: &Voice) -> String {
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
