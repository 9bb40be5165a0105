//! A voice's events as notes, with the beams, tuplets, ties, slurs and syllables that join them.

use smallvec::SmallVec;

use super::grid::Seated;
use crate::score::{
    self, Event, Frac, HeadShape, Instrument, Interval, Look, Print, Shown, Signature, Sound, Stem,
    Tone,
};
use crate::written::bar::Bar;
use crate::written::fair::{Room, in_single_values, is_bar_rest};
use crate::written::note::{Accidental, Head, Lyric, Note, NoteId, NoteKind};
use crate::written::signature::{Clef, ClefSign};
use crate::written::staff::{Measure, Slur, Staff, Tie, Tuplet};
use crate::written::value::NoteValue;

const DEEPEST_SLUR: usize = 16;

/// What is open in one layer of the voice.
#[derive(Default)]
struct Strand {
    /// Indices of the staff's ties.
    ties: Vec<usize>,
    /// Each with whether it is dotted.
    slurs: Vec<(NoteId, bool)>,
    /// For each verse, its latest syllable.
    sung: Vec<Option<(NoteId, usize)>>,
    /// The first note that a beam could start from.
    beam: Option<NoteId>,
    tuplet: Option<(usize, usize)>,
}

/// Adds to `forced` the notes whose stems the song sets.
pub fn place(
    staff: &mut Staff,
    seated: &Seated,
    transposition: Interval,
    forced: &mut Vec<(NoteId, Stem)>,
    room: &mut Room,
) {
    let first_verse = staff.verses;
    let mut strands: Vec<Strand> = Vec::new();
    for (measure, seat) in seated.measures() {
        let respelled = in_single_values(measure, seated.grid.bars[seat.start].lead, room);
        let events = respelled.as_ref().unwrap_or(&measure.events);
        let looks = Looks::of(measure);
        staff.measures[seat.start]
            .notes
            .reserve(events.len().min(64));
        for event in events {
            let at = seated.grid.locate(seat, event.offset);
            let look = looks.at(event.offset);
            let target = &mut staff.measures[at.bar];
            let pen = Pen {
                voice: seated.voice,
                clef: target.clef_at(at.offset),
                to_paper: transposition - look.transposition,
                is_pipes: matches!(look.signature, Signature::Pipes { .. }),
            };
            let id = NoteId {
                bar: at.bar,
                note: target.notes.len(),
            };
            let mut note = pen.note(event, seat.len() == 1 && is_bar_rest(event, measure));
            (note.offset, note.voice) = (at.offset, seated.index as u16);
            target.span = if target.span.is_empty() {
                measure.span
            } else {
                target.span
            };
            target.notes.push(note);
            forced.extend(
                look.stem
                    .or(pen.is_pipes.then_some(Stem::Down))
                    .map(|stem| (id, stem)),
            );
            let layer = usize::from(event.layer);
            strands.resize_with(strands.len().max(layer + 1), Strand::default);
            let strand = &mut strands[layer];
            strand.beam(target, id, event);
            strand.tuplet(target, id, event);
            strand.tie(staff, id, event);
            strand.slur(staff, id, event);
            strand.sing(staff, id, event, first_verse);
        }
    }
}

/// A measure's look at each moment.
pub struct Looks {
    first: Look,
    changes: Vec<(Frac, Look)>,
}

impl Looks {
    pub fn of(measure: &score::Measure) -> Self {
        let changes = measure.prints().filter_map(|(placed, print)| match print {
            Print::Change(setting) => Some((placed.offset, setting.look)),
            _ => None,
        });
        Self {
            first: measure.look,
            changes: changes.collect(),
        }
    }

    pub fn at(&self, offset: Frac) -> &Look {
        let begun = self.changes.partition_point(|(from, _)| *from <= offset);
        self.changes[..begun]
            .last()
            .map_or(&self.first, |(_, look)| look)
    }
}

struct Pen<'a> {
    voice: &'a score::Voice,
    clef: Clef,
    to_paper: Interval,
    is_pipes: bool,
}

impl Pen<'_> {
    fn note(&self, event: &Event, fills_bar: bool) -> Note {
        let value_of = |length: Frac| NoteValue::within(event.as_printed(length));
        let value = match event.length {
            _ if fills_bar => NoteValue::plain(-2),
            length if length.is_zero() => NoteValue::plain(0),
            length => value_of(length),
        };
        let head = |tone: &Tone| {
            self.head(
                tone,
                if tone.length == event.length {
                    value
                } else {
                    value_of(tone.length)
                },
            )
        };
        let mut heads: SmallVec<[Head; 1]> = event.tones().iter().map(head).collect();
        heads.sort_by_key(|head| head.position);
        let kind = match event.sound {
            _ if !heads.is_empty() => NoteKind::Heads,
            _ if fills_bar => NoteKind::BarRest,
            Sound::Rest => NoteKind::Rest,
            _ => NoteKind::Space,
        };
        let mut note = Note {
            offset: event.offset,
            length: event.length,
            value,
            kind,
            heads,
            stem: Stem::Up,
            shares_staff: false,
            voice: 0,
            layer: event.layer,
            span: event.span,
            marks: None,
        };
        let marks = event.marks();
        if !marks.decorations.is_empty() || !marks.graces.is_empty() {
            let usual = match marks.graces.len() {
                _ if self.is_pipes => Frac::new(1, 8),
                1 => Frac::new(1, 2),
                _ => Frac::new(1, 4),
            };
            let grace = |tone: &Tone| Head {
                tied: false,
                ..self.head(
                    tone,
                    NoteValue::within((tone.length * usual).min(Frac::ONE)),
                )
            };
            let written = note.marks_mut();
            written.decorations.clone_from(&marks.decorations);
            written.graces = marks.graces.iter().map(grace).collect();
            written.grace_slash = marks.grace_slash;
        }
        note
    }

    /// Its accidental is the one that the song asks for; those that are needed come later.
    fn head(&self, tone: &Tone, value: NoteValue) -> Head {
        let is_drum = self.voice.instrument == Instrument::Drums;
        let moves = self.to_paper != Interval::default() && !is_drum;
        let pitch = if moves {
            tone.pitch.transposed(self.to_paper)
        } else {
            tone.pitch
        };
        let drum = self.voice.drum(pitch).filter(|_| is_drum);
        let usual = usual_drum_place(pitch.midi())
            .filter(|_| is_drum && drum.is_none() && self.clef.sign == ClefSign::Percussion);
        let mut head = Head {
            position: usual.map_or(self.clef.position_of(pitch), |(position, _)| position),
            accidental: None,
            bracketed: tone.accidental == Shown::InBrackets,
            shape: drum
                .map(|drum| drum.head)
                .or(usual.map(|(_, shape)| shape))
                .unwrap_or_default(),
            value,
            pitch,
            cents: tone.cents,
            tied: tone.tied,
            tied_back: false,
            span: tone.span,
        };
        if tone.accidental != Shown::IfNeeded && self.clef.sign != ClefSign::Percussion {
            head.accidental = Some(Accidental::of(head.quarter_tones()));
        }
        head
    }
}

impl Strand {
    fn beam(&mut self, measure: &mut Measure, id: NoteId, event: &Event) {
        let note = &measure.notes[id.note];
        let is_short = note.value.flags() > 0;
        self.beam
            .take_if(|first| !event.beamed || !is_short || first.bar != id.bar);
        if !(is_short && note.has_stem()) {
            return;
        }
        match (self.beam, measure.beams.last_mut()) {
            (None, _) => self.beam = Some(id),
            (Some(first), Some(beam)) if beam.start == first.note => beam.end = id.note + 1,
            (Some(first), _) => measure.beams.push(first.note..id.note + 1),
        }
    }

    fn tuplet(&mut self, measure: &mut Measure, id: NoteId, event: &Event) {
        let open = self.tuplet.take();
        let Some(tuplet) = event.tuplet else { return };
        let index = match open.filter(|&(bar, _)| bar == id.bar && !tuplet.first) {
            Some((_, index)) => index,
            None => {
                measure.tuplets.push(Tuplet {
                    notes: id.note..id.note,
                    number: tuplet.notes,
                    time: tuplet.time,
                    bracket: true,
                    above: true,
                });
                measure.tuplets.len() - 1
            }
        };
        measure.tuplets[index].notes.end = id.note + 1;
        self.tuplet = (!tuplet.last).then_some((id.bar, index));
    }

    fn tie(&mut self, staff: &mut Staff, id: NoteId, event: &Event) {
        for index in self.ties.drain(..) {
            let Some((from, head)) = staff.ties[index]
                .from
                .filter(|(from, _)| from.bar + 1 >= id.bar)
            else {
                continue;
            };
            let midi = staff.note(from).heads[head].pitch.midi();
            let heads = &mut staff.measures[id.bar].notes[id.note].heads;
            if let Some(head) = heads
                .iter()
                .position(|head| head.pitch.midi() == midi && !head.tied_back)
            {
                heads[head].tied_back = true;
                staff.ties[index].to = Some((id, head));
            }
        }
        let heads = staff.measures[id.bar].notes[id.note]
            .heads
            .iter()
            .enumerate();
        for (head, _) in heads.filter(|(_, head)| head.tied) {
            self.ties.push(staff.ties.len());
            let dotted = event.tones().iter().any(|tone| tone.dotted_tie);
            staff.ties.push(Tie {
                from: Some((id, head)),
                to: None,
                above: true,
                dotted,
            });
        }
    }

    fn slur(&mut self, staff: &mut Staff, id: NoteId, event: &Event) {
        let closed = self.slurs.len().min(event.slurs_closed.into());
        for (from, dotted) in self.slurs.drain(self.slurs.len() - closed..) {
            staff.slurs.push(Slur {
                from,
                to: id,
                above: true,
                dotted,
            });
        }
        // One that opens and closes on this note joins nothing.
        let opened = event
            .slurs_opened
            .saturating_sub(event.slurs_closed - closed as u8);
        let slurs = (0..opened).map(|slur| (id, slur < event.marks().dotted_slurs));
        self.slurs
            .extend(slurs.take(DEEPEST_SLUR - self.slurs.len()));
    }

    fn sing(&mut self, staff: &mut Staff, id: NoteId, event: &Event, first_verse: usize) {
        fn lyric(staff: &mut Staff, (id, index): (NoteId, usize)) -> &mut Lyric {
            &mut staff.measures[id.bar].notes[id.note].marks_mut().lyrics[index]
        }
        let marks = event.marks();
        for (verse, sung) in self.sung.iter().enumerate().take(32) {
            if let Some(sung) = sung.filter(|_| marks.held_verses >> verse & 1 == 1) {
                lyric(staff, sung).held_to = Some(id);
            }
        }
        for (verse, syllable) in marks.verses.iter().enumerate() {
            let Some(syllable) = syllable
                .as_ref()
                .filter(|syllable| !syllable.text.is_empty())
            else {
                continue;
            };
            self.sung.resize(self.sung.len().max(verse + 1), None);
            let inside_word = self.sung[verse].is_some_and(|sung| lyric(staff, sung).hyphen);
            let lyrics = &mut staff.measures[id.bar].notes[id.note].marks_mut().lyrics;
            self.sung[verse] = Some((id, lyrics.len()));
            lyrics.push(Lyric {
                verse: first_verse + verse,
                text: syllable.text.clone(),
                hyphen: syllable.hyphen,
                inside_word,
                held_to: None,
                span: syllable.span,
            });
            staff.verses = staff.verses.max(first_verse + verse + 1);
        }
    }
}

/// A tie into the first ending leads into the later ones too.
pub fn tie_into_endings(staff: &mut Staff, bars: &[Bar]) {
    let mut held = Vec::new();
    let count = staff.ties.len();
    for (bar, _) in bars
        .iter()
        .enumerate()
        .filter(|(_, bar)| bar.ending.is_some())
    {
        let is_later = bar > 0 && bars[bar - 1].repeat_end.is_some();
        if !is_later {
            held.clear();
        }
        let notes = staff.measures[bar].notes.iter_mut().enumerate();
        for (index, note) in notes.filter(|(_, note)| note.offset.is_zero()) {
            for (number, head) in note.heads.iter_mut().enumerate() {
                let key = (note.voice, note.layer, head.pitch);
                if !is_later && head.tied_back && held.len() < 64 {
                    held.push(key);
                } else if is_later && !head.tied_back && held.contains(&key) {
                    head.tied_back = true;
                    let to = Some((NoteId { bar, note: index }, number));
                    staff.ties.push(Tie {
                        from: None,
                        to,
                        above: true,
                        dotted: false,
                    });
                }
            }
        }
    }
    if staff.ties.len() > count {
        staff.ties.sort_by_key(|tie| tie.from.or(tie.to));
    }
}

/// Where drummers expect the General MIDI drums of a kit.
fn usual_drum_place(midi: i32) -> Option<(i8, HeadShape)> {
    use HeadShape::{CircledCross, Cross, Normal};
    Some(match midi {
        35 | 36 => (-3, Normal),
        37 | 39 => (1, Cross),
        38 | 40 => (1, Normal),
        41 | 43 => (-1, Normal),
        45 | 47 => (2, Normal),
        48 | 50 => (3, Normal),
        42 => (5, Cross),
        46 => (5, CircledCross),
        44 => (-5, Cross),
        49 | 52 | 55 | 57 => (6, Cross),
        51 | 53 | 59 => (4, Cross),
        54 | 56 | 58 => (0, Cross),
        _ => return None,
    })
}
