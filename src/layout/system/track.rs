//! One staff from the first bar to the last, with all that is on it put in the order of the columns.

use std::ops::Range;

use super::figures::Figures;
use crate::layout::across::grid::Grid;
use crate::layout::across::spacing::Reaches;
use crate::layout::lyrics::Lyrics;
use crate::layout::signposts::ChordRow;
use crate::score::Placed;
use crate::written::{self, Mark, NoteId, Slur, Staff, Tie, Tuplet};

pub struct Track<'a, F> {
    pub staff: &'a Staff,
    pub figures: F,
    pub lyrics: Lyrics,
    pub chords: ChordRow,
    /// These two with their bars.
    pub beams: Reaches<(usize, Range<usize>)>,
    pub tuplets: Reaches<(usize, &'a Tuplet)>,
    pub ties: Reaches<&'a Tie>,
    pub slurs: Reaches<&'a Slur>,
    pub spanners: Reaches<&'a written::Line>,
    /// All but the chord symbols, with their columns.
    pub marks: Vec<(usize, &'a Placed<Mark>)>,
}

impl<'a, F: Figures> Track<'a, F> {
    pub fn of(staff: &'a Staff, grid: &Grid, figures: F) -> Self {
        let column = |id: NoteId| figures.anchor(id).column;
        let ends = |bar, notes: &Range<usize>| {
            [notes.start, notes.end - 1].map(|note| column(NoteId { bar, note }))
        };
        let (mut beams, mut tuplets, mut marks) = (Vec::new(), Vec::new(), Vec::new());
        for (bar, measure) in staff.measures.iter().enumerate() {
            for beam in measure.beams.iter().filter(|beam| !beam.is_empty()) {
                let [from, to] = ends(bar, beam);
                beams.push((from, to, (bar, beam.clone())));
            }
            for tuplet in measure
                .tuplets
                .iter()
                .filter(|tuplet| !tuplet.notes.is_empty())
            {
                let [from, to] = ends(bar, &tuplet.notes);
                tuplets.push((from, to, (bar, tuplet)));
            }
            let others = measure
                .marks
                .iter()
                .filter(|mark| !matches!(mark.what, Mark::Chord(..)));
            marks.extend(others.map(|mark| match mark.what {
                Mark::OnBarLine(_) if mark.offset.is_zero() && bar > 0 => (grid.joint(bar), mark),
                _ => (grid.at(bar, mark.offset), mark),
            }));
        }
        marks.sort_by_key(|mark| mark.0);
        let ties = staff.ties.iter().filter_map(|tie| {
            let (from, to) = (tie.from.or(tie.to)?, tie.to.or(tie.from)?);
            Some((column(from.0), column(to.0), tie))
        });
        let spanners = staff
            .spanners
            .iter()
            .map(|line| (grid.at_moment(line.from), grid.at_moment(line.to), line));
        Self {
            staff,
            lyrics: Lyrics::of(staff, |id| figures.anchor(id)),
            chords: ChordRow::of(staff, grid),
            beams: beams.into_iter().collect(),
            tuplets: tuplets.into_iter().collect(),
            ties: ties.collect(),
            slurs: staff
                .slurs
                .iter()
                .map(|slur| (column(slur.from), column(slur.to), slur))
                .collect(),
            spanners: spanners.collect(),
            marks,
            figures,
        }
    }

    /// From its middle to its outer lines, or to where its bar lines end if it has fewer than three.
    pub fn half_height(&self) -> f32 {
        (f32::from(self.staff.lines.saturating_sub(1)) / 2.0).max(1.0)
    }
}
