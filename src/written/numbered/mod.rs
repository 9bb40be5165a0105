//! The same music in numbers: a row for each melody, and a [`Cell`] for each digit, rest and hold.

mod cells;
mod rhythm;
mod row;

pub use cells::{Cell, Digit, Sign};
pub use row::NumberedRow;

use std::collections::BTreeSet;

use super::signature::TimeSignature;
use super::staff::{Measure, Staff};
use super::tune::Written;
use crate::score::{Dialect, Group, GroupKind};
use row::{Strand, in_figures, strand_of};

/// A choir keeps its rows through any rest.
const MOST_STEADY_STAVES: usize = 4;

pub struct Numbered {
    /// It has a staff for each row, without clef or key, and a note for each cell. Its beams are the beats.
    pub written: Written,
    pub rows: Vec<NumberedRow>,
    /// The opening one, which stands in the heading and not in the rows.
    pub time: Option<TimeSignature>,
}

impl Numbered {
    pub fn of(source: &Written, dialect: Dialect) -> Self {
        let (mut staves, mut rows) = (Vec::new(), Vec::new());
        for (index, staff) in source.staves.iter().enumerate() {
            for (count, strand) in strands(staff).into_iter().enumerate() {
                let (staff, row) = row::take(source, index, strand, count == 0, dialect);
                staves.push(staff);
                rows.push(row);
            }
        }
        note_needs(source, &mut rows);
        let is_keyboard = |group: &Group| {
            group.kind == GroupKind::Brace && group.staves.len() == source.staves.len()
        };
        let kind = match source.groups.iter().any(is_keyboard) {
            true => GroupKind::Brace,
            false => GroupKind::Bracket,
        };
        let voices = rows.iter().filter(|row| !row.is_overlay).count();
        let bracket = (voices > 1).then_some(Group {
            staves: 0..rows.len(),
            kind,
        });
        let first = source.staves.first().and_then(|it| it.measures.first());
        Self {
            written: Written {
                heading: source.heading.clone(),
                bars: source.bars.clone(),
                staves,
                groups: bracket.into_iter().collect(),
                words: source.words.clone(),
                closing: source.closing.clone(),
                chords: None,
                losses: Vec::new(),
                ..*source
            },
            rows,
            time: first.and_then(|measure| measure.time).map(in_figures),
        }
    }
}

/// An overlay is shown only where it has notes. A large score drops resting rows from its foot, so that the others
/// keep their places.
fn note_needs(source: &Written, rows: &mut [NumberedRow]) {
    let is_busy = |measure: &Measure| {
        !measure.marks.is_empty() || measure.notes.iter().any(|note| !note.heads.is_empty())
    };
    let lowest = |bar: usize| match source.staves.len() {
        count @ ..=MOST_STEADY_STAVES => count,
        _ => (source
            .staves
            .iter()
            .rposition(|it| is_busy(&it.measures[bar])))
        .unwrap_or(0),
    };
    let lowest: Vec<_> = (0..source.bars.len()).map(lowest).collect();
    for row in rows {
        let needs = row
            .cells
            .iter()
            .zip(&lowest)
            .map(|(cells, &lowest)| match row.is_overlay {
                true => cells.iter().any(|cell| cell.sign != Sign::Blank),
                false => row.source <= lowest,
            });
        row.is_needed = needs.collect();
    }
}

/// From the top. A staff without notes has one all the same.
fn strands(staff: &Staff) -> Vec<Strand> {
    let notes = staff.measures.iter().flat_map(|measure| &measure.notes);
    let mut strands = Vec::from_iter(notes.map(strand_of).collect::<BTreeSet<_>>());
    let place = |voice: u16| (staff.parts.iter()).position(|it| it.voice == usize::from(voice));
    strands.sort_by_key(|&(voice, layer)| (place(voice), layer));
    if strands.is_empty() {
        strands.push((0, 0));
    }
    strands
}
