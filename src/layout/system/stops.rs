//! The room that bar lines and signatures take, and the places where lines may break.

use super::joints::{Joint, Place};
use super::tune::Tune;
use crate::layout::across::breaks::Break;
use crate::layout::across::spacing::{Line, Spacing, Stop};

/// From a bar line, and from a clef, key or meter: to the first head, and to the first ink.
const AFTER_BAR_LINE: (f32, f32) = (1.25, 0.7);
const AFTER_SIGN: (f32, f32) = (2.0, 1.1);

impl<F> Tune<'_, F> {
    /// Springs from the rhythm, and rods after the joints. Ink `reaches` so far to the left of each column.
    pub fn spacing(&self, reaches: &[f32]) -> Spacing {
        let (written, grid) = (self.written, self.grid);
        let mut spacing = Spacing::new(grid.springs(written));
        spacing.indents = self.margins.each_ref().map(|margin| margin.width);
        for (index, &column) in grid.columns[..grid.columns.len() - 1].iter().enumerate() {
            if grid.is_joint(index) {
                let joint = Joint::new(written, column, Place::Middle);
                spacing.rod(index, index + 1, to_first_note(&joint, reaches[index + 1]));
            }
        }
        spacing
    }

    pub fn lines(&self, spacing: Spacing, reaches: &[f32], width: f32) -> Vec<Line> {
        let stops = stops(self, &spacing, reaches, width);
        spacing.lines(&stops, width, self.written.has_line_breaks)
    }
}

/// From a joint's left edge to the column after it.
fn to_first_note(joint: &Joint, reach: f32) -> f32 {
    let (to_head, to_ink) = match joint.ends_with_sign {
        true => AFTER_SIGN,
        false if joint.width > 0.0 => AFTER_BAR_LINE,
        false => (0.0, 0.0),
    };
    joint.width + to_head.max(to_ink + reach)
}

/// Lines may break at bar lines, and inside a bar only if it is wider than a line.
fn stops<F>(tune: &Tune<F>, spacing: &Spacing, reaches: &[f32], width: f32) -> Vec<Stop> {
    let (written, grid) = (tune.written, tune.grid);
    let stop = |column: usize, kind| {
        let is_joint = grid.is_joint(column);
        let resume = column + usize::from(is_joint);
        let joint = |place| Joint::new(written, grid.columns[column], place);
        let opening = reaches
            .get(resume)
            .map_or(0.0, |&reach| to_first_note(&joint(Place::Opening), reach));
        let closing = if is_joint {
            joint(Place::Closing).width
        } else {
            0.0
        };
        Stop {
            column,
            closing,
            resume,
            opening: tune.margin(resume).width + opening,
            kind,
        }
    };
    let mut stops = vec![stop(0, Break::Allowed)];
    for (bar, kind) in Break::after_each(&written.bars).into_iter().enumerate() {
        let inside = grid.inside(bar);
        let closing = stop(inside.end, kind);
        if stops[stops.len() - 1].opening + spacing.least(inside.clone()) + closing.closing > width
        {
            let beamed = columns_under_beams(tune, bar);
            let columns =
                (inside.start + 1..inside.end).filter(|&column| !grid.is_joint(column - 1));
            let kind = |column: usize| {
                if beamed[column - inside.start] {
                    Break::LastResort
                } else {
                    Break::InsideBar
                }
            };
            stops.extend(columns.map(|column| stop(column, kind(column))));
        }
        stops.push(closing);
    }
    stops
}

/// For each column of a bar, whether a beam comes to it from the left.
fn columns_under_beams<F>(tune: &Tune<F>, bar: usize) -> Vec<bool> {
    let inside = tune.grid.inside(bar);
    let mut beamed = vec![false; inside.len() + 1];
    for measure in tune.written.staves.iter().map(|staff| &staff.measures[bar]) {
        for beam in measure.beams.iter().filter(|beam| !beam.is_empty()) {
            let [from, to] = [beam.start, beam.end - 1]
                .map(|note| tune.grid.at(bar, measure.notes[note].offset) - inside.start);
            beamed.get_mut(from + 1..=to).unwrap_or_default().fill(true);
        }
    }
    beamed
}
