//! Numbered scores, in jianpu and not angka. `figures` shapes each cell, `draw` fills one row of one line, and all
//! the rest is done by `system`, as for staves.

mod draw;
mod figures;
#[cfg(test)]
mod tests;

pub use figures::OwnNotes;

use super::across::grid::Grid;
use super::across::spacing::{Line, Spacing};
use super::canvas::Ink;
use super::flow::Flow;
use super::signposts::draw_post;
use super::style::Style;
use super::system::{self, Track, Tune};
use super::{heading, text};
use crate::page::{Block, Point, Role};
use crate::score::{Dialect, Placed};
use crate::source::Span;
use crate::written::numbered::{Numbered, Sign};
use crate::written::{Signpost, Written};
use figures::{Digits, key_name};

/// What a row takes of a page's height, roughly.
const ROW_ROOM: f32 = 7.0;
/// Between the ink of neighbours within a beat, and of two beats.
const CELL_GAP: f32 = 0.4;
const BEAT_GAP: f32 = 1.1;
/// What the end of a beat would like more, so that the beats read as groups.
const BEAT_ROOM: f32 = 0.7;
const BEFORE_JOINT: f32 = 0.9;
const AFTER_JOINT: f32 = 0.7;
const BARS_OF_REST_WIDTH: f32 = 11.0;
const HEADING_GAP: f32 = 1.2;
const BEFORE_TEMPO: f32 = 3.0;

/// The tune in numbers, with its heading and words. In a player's part their `own` notes are bold, and in boxes.
pub fn engrave(written: &Written, dialect: Dialect, own: Option<&OwnNotes>, style: &Style) -> Flow {
    let mut numbered = Numbered::of(written, dialect);
    let tempo = take_opening_tempo(&mut numbered.written);
    let written = &numbered.written;
    let mut flow = Flow::new(style, system::scale(written, style, ROW_ROOM));
    heading::open(&mut flow, &written.heading);
    if !written.bars.is_empty() && !written.staves.is_empty() {
        key_line(&mut flow, &numbered, dialect, tempo);
        systems(&mut flow, &numbered, dialect, own);
    }
    heading::close(&mut flow, written);
    flow
}

fn take_opening_tempo(written: &mut Written) -> Option<Placed<Signpost>> {
    let posts = &mut written.bars.first_mut()?.signposts;
    let is_it =
        |it: &Placed<Signpost>| it.offset.is_zero() && matches!(it.what, Signpost::Tempo(_));
    Some(posts.remove(posts.iter().position(is_it)?))
}

/// `1=G 4/4` or `Do = G, 4/4`, and the tempo.
fn key_line(
    flow: &mut Flow,
    numbered: &Numbered,
    dialect: Dialect,
    tempo: Option<Placed<Signpost>>,
) {
    let mut words = key_name(dialect, numbered.rows[0].keys[0].name);
    if numbered.time.is_some() && dialect == Dialect::NotAngka {
        words.push(',');
    }
    for (upper, lower) in numbered.time.iter().flat_map(|time| time.figures()) {
        words += &format!(" {upper}/{lower}");
    }
    let (mut ink, mut block) = (Ink::default(), Block::default());
    let words = text::fitted(&words, text::KEY, flow.width);
    let end = ink.text(words, Point::new(CELL_GAP, 0.0), Role::Key, Span::default());
    if let Some(tempo) = tempo {
        draw_post(&mut ink, &tempo, end + BEFORE_TEMPO);
    }
    ink.pour(&mut block, 0.0);
    let body = (-text::KEY.ascent(), text::KEY.descent());
    flow.push(block, body, HEADING_GAP).keep_with_next = true;
}

fn systems(flow: &mut Flow, numbered: &Numbered, dialect: Dialect, own: Option<&OwnNotes>) {
    let (written, rows) = (&numbered.written, &numbered.rows);
    let grid = &Grid::of(written);
    let tracks = written.staves.iter().enumerate().map(|(index, staff)| {
        Track::of(staff, grid, Digits::of(numbered, index, grid, dialect, own))
    });
    let mut tracks: Vec<_> = tracks.collect();
    // The words of two voices that shared a staff stand under both, as in a hymn book.
    for index in 1..tracks.len() {
        let is_second = rows[index].source == rows[index - 1].source && !rows[index].is_overlay;
        if let ([.., upper], [lower, ..]) = tracks.split_at_mut(index)
            && is_second
            && lower.lyrics.is_empty()
        {
            std::mem::swap(&mut upper.lyrics, &mut lower.lyrics);
        }
    }
    let tune = Tune::new(written, grid, tracks, flow.width);
    tune.add_lines(flow, &lines(&tune, flow.width));
    let systems = flow.slabs.iter_mut().filter_map(|it| it.system.as_mut());
    for place in systems.flat_map(|system| &mut system.staves) {
        place.index = rows[place.index].source;
    }
}

fn lines(tune: &Tune<Digits>, width: f32) -> Vec<Line> {
    let grid = tune.grid;
    let mut reaches = vec![AFTER_JOINT; grid.columns.len()];
    let mut starts_beat = vec![None; grid.columns.len()];
    for figure in tune.tracks.iter().flat_map(|track| &track.figures.all) {
        let column = figure.column;
        reaches[column] = reaches[column].max(AFTER_JOINT - figure.left);
        *starts_beat[column].get_or_insert(true) &= figure.cell.starts_beat;
    }
    let mut spacing = tune.spacing(&reaches);
    for column in (1..grid.columns.len()).filter(|&it| starts_beat[it] == Some(true)) {
        if !grid.is_joint(column - 1) {
            spacing.widen(column - 1, BEAT_ROOM);
        }
    }
    for track in &tune.tracks {
        keep_cells_apart(grid, &track.figures, &mut spacing);
    }
    for track in &tune.tracks {
        track.lyrics.keep_apart(&mut spacing);
        track.chords.keep_apart(&mut spacing);
    }
    tune.lines(spacing, &reaches, width)
}

fn keep_cells_apart(grid: &Grid, digits: &Digits, spacing: &mut Spacing) {
    for (index, figure) in digits.all.iter().enumerate() {
        let next = digits.all.get(index + 1);
        let limit = next.map_or(grid.columns.len(), |next| next.column);
        if let Some(joint) = (figure.column..limit).find(|&column| grid.is_joint(column)) {
            let room = match figure.cell.sign {
                Sign::BarsOfRest(_) => BARS_OF_REST_WIDTH,
                _ => figure.right + BEFORE_JOINT,
            };
            spacing.rod(figure.column, joint, room);
        } else if let Some(next) = next {
            let gap = if next.cell.starts_beat {
                BEAT_GAP
            } else {
                CELL_GAP
            };
            spacing.rod(figure.column, next.column, figure.right + gap - next.left);
        }
    }
}
