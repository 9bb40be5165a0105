//! Several silent bars as one.

use crate::score::BarLine;
use crate::written::bar::Bar;
use crate::written::note::NoteKind;
use crate::written::staff::Measure;
use crate::written::tune::{Rests, Written};

pub fn gather(written: &mut Written, rests: Rests) {
    let mut homes = Vec::with_capacity(written.bars.len());
    let (mut start, mut kept) = (0, 0);
    while start < written.bars.len() {
        let asked = written.bars[start].bars_of_rest.take().unwrap_or(1) as usize;
        let most = match rests {
            Rests::AsWritten => asked,
            Rests::Gathered => usize::MAX,
            Rests::Apart => 1,
        };
        let later = (start + 1..written.bars.len()).take(most.saturating_sub(1));
        let count = 1 + later.take_while(|&bar| joins(written, bar)).count();
        if count > 1 {
            let Bar {
                line,
                repeat_end,
                break_after,
                span,
                ..
            } = written.bars[start + count - 1];
            let first = &mut written.bars[start];
            (first.line, first.repeat_end, first.break_after) = (line, repeat_end, break_after);
            (first.bars_of_rest, first.span) = (Some(count as u32), first.span.to(span));
        }
        homes.extend(std::iter::repeat_n(kept, count));
        (start, kept) = (start + count, kept + 1);
    }
    if kept < homes.len() {
        close_up(written, &homes);
    }
}

/// Whether this bar and the one before are silent, with nothing to be seen between them.
fn joins(written: &Written, at: usize) -> bool {
    let (before, bar) = (&written.bars[at - 1], &written.bars[at]);
    let is_silent = |measure: &Measure| {
        measure
            .notes
            .iter()
            .all(|note| note.kind == NoteKind::BarRest && note.marks.is_none())
    };
    let plain_line =
        before.line == BarLine::Single && before.repeat_end.is_none() && bar.repeat_start.is_none();
    plain_line
        && bar.ending.is_none()
        && bar.signposts.is_empty()
        && bar.paragraphs.is_empty()
        && before
            .signposts
            .iter()
            .all(|placed| placed.offset.is_zero())
        && written.staves.iter().all(|staff| {
            let (before, measure) = (&staff.measures[at - 1], &staff.measures[at]);
            is_silent(before)
                && is_silent(measure)
                && measure.changes.is_empty()
                && measure.marks.is_empty()
        })
}

/// `homes` has the new index of each bar.
fn close_up(written: &mut Written, homes: &[usize]) {
    fn keep_firsts<T>(items: &mut Vec<T>, homes: &[usize]) {
        let mut firsts = (0..).map(|index| index == 0 || homes[index - 1] != homes[index]);
        items.retain(|_| firsts.next() == Some(true));
    }
    for (index, bar) in written.bars.iter_mut().enumerate() {
        if let Some(ending) = &mut bar.ending {
            ending.bars = homes[index + ending.bars - 1] + 1 - homes[index];
        }
    }
    keep_firsts(&mut written.bars, homes);
    for staff in &mut written.staves {
        keep_firsts(&mut staff.measures, homes);
        let notes = staff
            .measures
            .iter_mut()
            .flat_map(|measure| &mut measure.notes);
        let lyrics = notes
            .flat_map(|note| &mut note.marks)
            .flat_map(|marks| &mut marks.lyrics);
        let held = lyrics.flat_map(|lyric| &mut lyric.held_to);
        let tied = staff
            .ties
            .iter_mut()
            .flat_map(|tie| [&mut tie.from, &mut tie.to])
            .flatten()
            .map(|(id, _)| id);
        let slurred = staff
            .slurs
            .iter_mut()
            .flat_map(|slur| [&mut slur.from, &mut slur.to]);
        let lined = staff
            .spanners
            .iter_mut()
            .flat_map(|line| [&mut line.from.bar, &mut line.to.bar]);
        for bar in held
            .chain(tied)
            .chain(slurred)
            .map(|id| &mut id.bar)
            .chain(lined)
        {
            *bar = homes[*bar];
        }
    }
}
