//! The same music in numbers: a row for each melody, and a [`Cell`] for each digit, rest and hold.

mod cells;
mod rhythm;
mod row;

pub use cells::{Cell, Digit, Sign};

use super::{Measure, Note, Staff, TimeSignature, Written};
use crate::score::{Dialect, Frac, Group, GroupKind, MeterSign, NoteName};
use crate::source::Span;
use std::collections::BTreeSet;

/// A choir keeps its rows through any rest.
const MOST_STEADY_STAVES: usize = 4;

pub struct Numbered {
    /// It has a staff for each row, without clef or key, and a note for each cell. Its beams are the beats.
    pub written: Written,
    pub rows: Vec<NumberedRow>,
    /// The opening one, which stands in the heading and not in the rows.
    pub time: Option<TimeSignature>,
}

pub struct NumberedRow {
    /// The staff that it was taken from.
    pub source: usize,
    /// It is laid over another row's voice, and may be empty for many bars.
    pub is_overlay: bool,
    /// For each bar, whether a line that has it must show this row.
    pub is_needed: Vec<bool>,
    /// By bar and note.
    pub cells: Vec<Vec<Cell>>,
    /// The opening one, and each change.
    pub keys: Vec<Do>,
}

/// The note that is 1 from here on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Do {
    pub bar: usize,
    pub offset: Frac,
    pub name: NoteName,
    pub span: Span,
}

/// A voice and one of its layers.
type Strand = (u16, u8);

fn strand_of(note: &Note) -> Strand {
    (note.voice, note.layer)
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

/// Numbers have no sign for common time.
fn in_figures(time: TimeSignature) -> TimeSignature {
    match time.sign {
        MeterSign::Common | MeterSign::Cut => TimeSignature {
            sign: MeterSign::Numbers,
            ..time
        },
        _ => time,
    }
}
