//! The accidentals that a reader needs: each holds for its own line or space, in all voices of the staff, to the bar
//! line.

use crate::written::bar::Bar;
use crate::written::note::{Accidental, Head};
use crate::written::signature::ClefSign;
use crate::written::staff::Staff;

struct Memory {
    signature: [i8; 7],
    /// The steps of each note that was altered in this bar, and its quarter tones. `None` if a reader cannot be sure.
    seen: Vec<(i32, Option<i8>)>,
}

pub fn show(staff: &mut Staff, bars: &[Bar]) {
    let mut memory = Memory {
        signature: [0; 7],
        seen: Vec::new(),
    };
    let mut order = Vec::new();
    for (measure, bar) in staff.measures.iter_mut().zip(bars) {
        if !bar.continues {
            memory.seen.clear();
        }
        if measure.clef.sign == ClefSign::Percussion {
            continue;
        }
        memory.signature = measure.key.alterations();
        order.clear();
        order.extend(0..measure.notes.len());
        if measure.strands().nth(1).is_some() {
            order.sort_by_key(|&index| measure.notes[index].offset);
        }
        let mut changes = measure.changes.iter().peekable();
        for &index in &order {
            let note = &mut measure.notes[index];
            while let Some(change) = changes.next_if(|change| change.offset <= note.offset) {
                if let Some((_, key)) = change.key {
                    memory.signature = key.alterations();
                    memory.seen.clear();
                }
            }
            let graces = note.marks.iter_mut().flat_map(|marks| &mut marks.graces);
            graces
                .chain(&mut note.heads)
                .for_each(|head| memory.read(head));
        }
    }
}

impl Memory {
    fn read(&mut self, head: &mut Head) {
        let (steps, wanted) = (head.pitch.steps(), head.quarter_tones());
        let seen = self.seen.iter().position(|&(earlier, _)| earlier == steps);
        let expected = seen.map_or(
            Some(self.signature[usize::from(head.pitch.name.step)]),
            |at| self.seen[at].1,
        );
        if expected == Some(wanted) {
            return;
        }
        if !head.tied_back {
            head.accidental = Some(Accidental::of(wanted));
        }
        let entry = (steps, head.accidental.map(|_| wanted));
        match seen {
            Some(at) => self.seen[at] = entry,
            None => self.seen.push(entry),
        }
    }
}
