//! Working out what stands under the staff.

use std::cmp::Reverse;

use super::fingering::{Finger, Fingering};
use super::note::{Head, NoteId};
use super::signature::ClefSign;
use super::staff::Staff;
use super::tune::Written;
use crate::fingering::{Fretted, Tab, whistle};

pub(super) type Struck<'a> = (NoteId, Vec<&'a Head>);

impl Written {
    /// Names go under every staff, and an instrument's fingerings under the top one.
    pub fn add_fingering(&mut self, tab: Tab) {
        let is_pitched = |staff: &&mut Staff| {
            (staff.measures.first()).is_some_and(|it| it.clef.sign != ClefSign::Percussion)
        };
        let count = if tab == Tab::Names { usize::MAX } else { 1 };
        let mut lost = 0;
        for staff in self.staves.iter_mut().filter(is_pitched).take(count) {
            let fingering = Fingering::of(staff, tab);
            let signs = fingering.moments.iter().flat_map(|(_, signs)| signs);
            lost += signs
                .filter(|it| matches!(it.0, Finger::OutOfRange(_)))
                .count();
            staff.fingering = Some(fingering);
        }
        let (notes, names) = match lost {
            0 => return,
            1 => ("note is", "its name stands"),
            _ => ("notes are", "their names stand"),
        };
        self.losses.push(format!(
            "{lost} {notes} out of the {}'s reach, so {names} in brackets. Another key may suit it better.",
            tab.name()
        ));
    }
}

/// A note that a tie leads to is not struck. `only_tune` keeps to the top notes of the upper voice.
pub(super) fn struck(staff: &Staff, only_tune: bool) -> Vec<Struck<'_>> {
    let mut moments = Vec::new();
    for (bar, measure) in staff.measures.iter().enumerate() {
        let tune = measure.strands().next().unwrap_or_default();
        let notes = if only_tune { tune } else { &measure.notes[..] };
        let mut notes: Vec<_> = notes.iter().enumerate().collect();
        notes.retain(|(_, note)| !note.heads.is_empty());
        notes.sort_by_key(|(_, note)| note.offset);
        for together in notes.chunk_by(|a, b| a.1.offset == b.1.offset) {
            let mut heads: Vec<_> = together.iter().flat_map(|it| &it.1.heads).collect();
            heads.sort_by_key(|head| Reverse(head.pitch.midi()));
            heads.truncate(if only_tune { 1 } else { usize::MAX });
            heads.retain(|head| !head.tied_back);
            heads.dedup_by_key(|head| head.pitch.midi());
            if !heads.is_empty() {
                let note = together[0].0;
                moments.push((NoteId { bar, note }, heads));
            }
        }
    }
    moments
}

pub(super) fn frets(staff: &Staff, struck: &[Struck], instrument: Fretted) -> Vec<Vec<Finger>> {
    let pitches = |(id, heads): &Struck| {
        // A guitar sounds an octave under a treble clef, whether or not the clef says so.
        let clef = staff.measures[id.bar].clef_at(staff.note(*id).offset);
        let is_lower =
            instrument == Fretted::Guitar && clef.sign == ClefSign::G && clef.octave == 0;
        let sounding = |head: &&Head| head.pitch.midi() - 12 * i32::from(is_lower);
        heads.iter().map(sounding).collect()
    };
    let grips = instrument.tablature(&struck.iter().map(pitches).collect::<Vec<_>>());
    let signs = struck.iter().zip(grips).map(|((_, heads), grip)| {
        let sign = |(head, &string): (&&Head, &Option<usize>)| match string
            .and_then(|it| Some((it, grip.frets[it]?)))
        {
            Some((string, fret)) => Finger::Fret { string, fret },
            None => Finger::OutOfRange(head.pitch.name),
        };
        heads.iter().zip(&grip.strings).map(sign).collect()
    });
    signs.collect()
}

impl Fingering {
    pub(super) fn of(staff: &Staff, tab: Tab) -> Self {
        let struck = struck(staff, tab == Tab::Whistle);
        let each = |sign: fn(&Head) -> Finger| {
            let signs = |(_, heads): &Struck| heads.iter().map(|head| sign(head)).collect();
            struck.iter().map(signs).collect()
        };
        let signs: Vec<Vec<Finger>> = match tab {
            Tab::Names => each(|head| Finger::Name(head.pitch.name)),
            Tab::Whistle => each(|head| match whistle::holes(head.pitch.midi()) {
                Some((holes, octave)) => Finger::Holes(holes, octave),
                None => Finger::OutOfRange(head.pitch.name),
            }),
            Tab::Frets(instrument) => frets(staff, &struck, instrument),
        };
        let moments = struck.iter().zip(signs).map(|((id, heads), signs)| {
            let spans = heads.iter().map(|head| head.span);
            (*id, signs.into_iter().zip(spans).collect())
        });
        Self {
            tab,
            moments: moments.collect(),
        }
    }
}
