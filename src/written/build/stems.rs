//! Which way stems point, and so on which side ties, slurs and tuplet numbers go.

use crate::score::Stem;
use crate::written::note::{Note, NoteId, NoteKind};
use crate::written::signature::ClefSign;
use crate::written::staff::{Measure, Slur, Staff, Tie};

pub fn point(staff: &mut Staff, forced: &[(NoteId, Stem)]) {
    staff.measures.iter_mut().for_each(point_measure);
    for &(id, stem) in forced {
        staff.measures[id.bar].notes[id.note].stem = stem;
    }
    for measure in &mut staff.measures {
        for beam in &measure.beams {
            let stem = measure.notes[beam.start].stem;
            measure.notes[beam.clone()]
                .iter_mut()
                .for_each(|note| note.stem = stem);
        }
        for tuplet in &mut measure.tuplets {
            let notes = &measure.notes[tuplet.notes.clone()];
            let up = notes.iter().filter(|note| note.stem == Stem::Up).count();
            tuplet.above = 2 * up >= notes.len() || (staff.verses > 0 && !notes[0].shares_staff);
            let beam = measure
                .beams
                .partition_point(|beam| beam.end <= tuplet.notes.start);
            tuplet.bracket = measure.beams.get(beam) != Some(&tuplet.notes);
        }
    }
    for index in 0..staff.ties.len() {
        staff.ties[index].above = tie_is_above(staff, &staff.ties[index]);
    }
    for index in 0..staff.slurs.len() {
        staff.slurs[index].above = slur_is_above(staff, &staff.slurs[index]);
    }
}

fn point_measure(measure: &mut Measure) {
    let is_seen = |strand: &[Note]| strand.iter().any(|note| note.kind != NoteKind::Space);
    if measure
        .strands()
        .filter(|strand| is_seen(strand))
        .nth(1)
        .is_none()
    {
        let is_drums = measure.clef.sign == ClefSign::Percussion;
        let point = |notes: &mut [Note]| {
            let stem = if is_drums {
                Stem::Up
            } else {
                by_furthest(notes)
            };
            notes.iter_mut().for_each(|note| note.stem = stem);
        };
        measure.notes.chunks_mut(1).for_each(point);
        measure
            .beams
            .iter()
            .for_each(|beam| point(&mut measure.notes[beam.clone()]));
        return;
    }
    let strands = measure
        .notes
        .chunk_by_mut(|a, b| (a.voice, a.layer) == (b.voice, b.layer));
    let mut strands: Vec<_> = strands.filter(|strand| is_seen(strand)).collect();
    // Voices keep their order, but a melody laid over another may lie above or below it.
    for layers in strands.chunk_by_mut(|a, b| a[0].voice == b[0].voice) {
        layers.sort_by_cached_key(|strand| -height(strand));
    }
    let count = strands.len();
    for (rank, strand) in strands.into_iter().enumerate() {
        let stem = if 2 * rank < count {
            Stem::Up
        } else {
            Stem::Down
        };
        strand
            .iter_mut()
            .for_each(|note| (note.stem, note.shares_staff) = (stem, true));
    }
}

fn positions(notes: &[Note]) -> impl Iterator<Item = i64> + Clone {
    notes
        .iter()
        .flat_map(|note| &note.heads)
        .map(|head| head.position.into())
}

/// The mean position, in sixteenths.
fn height(notes: &[Note]) -> i64 {
    16 * positions(notes).sum::<i64>() / positions(notes).count().max(1) as i64
}

/// Away from the head that is furthest from the middle line. Of two as far, the majority decides.
fn by_furthest(notes: &[Note]) -> Stem {
    let (low, high, sum) = positions(notes)
        .fold((i64::MAX, i64::MIN, 0), |(low, high, sum), position| {
            (low.min(position), high.max(position), sum + position)
        });
    if (low + high, sum) < (0, 0) {
        Stem::Up
    } else {
        Stem::Down
    }
}

fn tie_is_above(staff: &Staff, tie: &Tie) -> bool {
    let Some((id, head)) = tie.from.or(tie.to) else {
        return true;
    };
    let note = staff.note(id);
    let other = tie.to.map_or(note, |(to, _)| staff.note(to));
    if note.shares_staff {
        note.stem == Stem::Up
    } else if 2 * head + 1 == note.heads.len() {
        note.stem == Stem::Down || other.stem == Stem::Down
    } else {
        2 * head >= note.heads.len()
    }
}

/// Below only if all stems are up. A long slur is judged by its start and its end.
fn slur_is_above(staff: &Staff, slur: &Slur) -> bool {
    let (first, last) = (staff.note(slur.from), staff.note(slur.to));
    if let Some(shared) = [first, last].into_iter().find(|note| note.shares_staff) {
        return shared.stem == Stem::Up;
    }
    let spanned = (slur.from.bar..=slur.to.bar).take(8).flat_map(|bar| {
        let notes = &staff.measures[bar].notes;
        let start = if bar == slur.from.bar {
            slur.from.note
        } else {
            0
        };
        &notes[start..if bar == slur.to.bar {
            slur.to.note
        } else {
            notes.len()
        }]
    });
    spanned
        .take(64)
        .chain([last])
        .any(|note| note.kind == NoteKind::Heads && note.stem == Stem::Down)
}
