//! The second pass: springs from the rhythm, rods from the ink, and then the line breaks.

use super::draw::fingering;
use super::tune::{Track, Tune};
use crate::layout::across::spacing::{Line, Spacing};
use crate::layout::glyphs::{self, way_of};
use crate::layout::skyline::Way;
use crate::score::Decoration;
use crate::written::{Mark, Note, NoteKind};

/// Between the ink of neighbouring notes.
const NOTE_GAP: f32 = 0.4;
/// Where both have ledger lines, which must not run together.
const LEDGER_GAP: f32 = 0.85;
/// Before an accidental or a grace note, so that it is not taken for part of the note before.
const PREFIX_GAP: f32 = 0.55;
const BEFORE_JOINT: f32 = 1.0;
const SHORTEST_TIE: f32 = 1.3;
const BREATH_ROOM: f32 = 1.4;
/// For a spacer in the text.
const GAP_ROOM: f32 = 1.5;
const BAR_REST_WIDTH: f32 = 5.0;
const MANY_BARS_WIDTH: f32 = 13.0;
/// An up-stem before a down-stem looks too close, and the reverse too far.
const OPTICAL_CORRECTION: f32 = 0.2;

pub fn of(tune: &Tune, width: f32) -> Vec<Line> {
    let grid = tune.grid;
    // How far the ink of any staff reaches to the left of each column.
    let mut reaches = vec![0.0f32; grid.columns.len()];
    for cluster in tune.tracks.iter().flat_map(|track| &track.figures.clusters) {
        reaches[cluster.column] = reaches[cluster.column].max(-cluster.left);
    }
    let mut spacing = tune.spacing(&reaches);
    for track in &tune.tracks {
        keep_notes_apart(tune, track, &mut spacing);
    }
    for track in &tune.tracks {
        make_room_for_marks(tune, track, &mut spacing);
        track.lyrics.keep_apart(&mut spacing);
        track.chords.keep_apart(&mut spacing);
        fingering::keep_apart(track, &mut spacing);
    }
    tune.lines(spacing, &reaches, width)
}

fn keep_notes_apart(tune: &Tune, track: &Track, spacing: &mut Spacing) {
    let clusters = &track.figures.clusters;
    for (index, cluster) in clusters.iter().enumerate() {
        let next = clusters.get(index + 1);
        let limit = next.map_or(tune.grid.columns.len(), |next| next.column);
        if let Some(joint) = (cluster.column..limit).find(|&column| tune.grid.is_joint(column)) {
            spacing.rod(cluster.column, joint, cluster.right + BEFORE_JOINT);
        } else if let Some(next) = next {
            let gap = match () {
                () if next.left < -NOTE_GAP => PREFIX_GAP,
                () if cluster.has_ledger_lines && next.has_ledger_lines => LEDGER_GAP,
                () => NOTE_GAP,
            };
            spacing.rod(cluster.column, next.column, cluster.right + gap - next.left);
        }
    }
}

fn make_room_for_marks(tune: &Tune, track: &Track, spacing: &mut Spacing) {
    let (grid, figures) = (tune.grid, &track.figures);
    let mut before: Option<(usize, &Note)> = None;
    let mut ornament_before = None;
    for &(column, id) in &figures.notes {
        let (note, figure) = (track.staff.note(id), &figures[id]);
        if note.kind == NoteKind::BarRest {
            let inside = grid.inside(id.bar);
            let many = tune.written.bars[id.bar].bars_of_rest.is_some();
            spacing.rod(
                inside.start,
                inside.end,
                if many {
                    MANY_BARS_WIDTH
                } else {
                    BAR_REST_WIDTH
                },
            );
        }
        if note.heads.iter().any(|head| head.tied) {
            let next = grid.at(id.bar, note.offset + note.length);
            spacing.rod(column, next, figure.after + SHORTEST_TIE);
        }
        if note.marks().decorations.contains(&Decoration::Breath) {
            spacing.rod(column, column + 1, figure.after + BREATH_ROOM);
        }
        let signs = note
            .marks()
            .decorations
            .iter()
            .filter_map(|&it| glyphs::decoration(it, Way::Up));
        if let Some(half) = signs
            .map(|sign| sign.bounds().width() / 2.0)
            .reduce(f32::max)
            && let Some((at, other)) = ornament_before.replace((column, half))
        {
            spacing.rod(at, column, other + PREFIX_GAP + half);
        }
        let earlier = before
            .replace((column, note))
            .filter(|(at, _)| at + 1 == column && tune.tracks.len() == 1);
        if let Some((at, other)) =
            earlier.filter(|(_, other)| other.has_stem() && note.has_stem() && !note.shares_staff)
        {
            let turn = way_of(note.stem).sign() - way_of(other.stem).sign();
            spacing.widen(at, OPTICAL_CORRECTION * turn / 2.0);
        }
    }
    for (column, _) in track
        .marks
        .iter()
        .filter(|(_, mark)| mark.what == Mark::Gap)
    {
        spacing.widen(column - 1, GAP_ROOM);
    }
}
