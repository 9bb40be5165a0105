//! One melody of a staff, taken out as a row of cells.

use std::collections::HashMap;
use std::ops::Range;

use super::cells::{Cell, Sign, Speller};
use super::rhythm::Beats;
use crate::score::{self, Dialect, Frac, MeterSign, NoteName, Signature};
use crate::source::Span;
use crate::written::note::{Note, NoteId, NoteKind};
use crate::written::signature::{Clef, ClefSign, KeySignature, TimeSignature};
use crate::written::staff::{Change, Measure, Slur, Staff, Tie, Tuplet};
use crate::written::tune::Written;

/// The first row of a staff `leads`: it gets the chord symbols, dynamics and words.
pub fn take(
    written: &Written,
    index: usize,
    strand: Strand,
    leads: bool,
    dialect: Dialect,
) -> (Staff, NumberedRow) {
    let source = &written.staves[index];
    let part = (source.parts.iter()).find(|part| part.voice == usize::from(strand.0));
    let is_overlay = strand.1 > 0 && !leads;
    let mut builder = Builder {
        source,
        strand,
        dialect,
        transposition: part.map_or(0, |part| part.transposition.semitones),
        keys: keys(source),
        struck: struck(source),
        places: HashMap::new(),
        staff: Staff {
            parts: part.filter(|_| !is_overlay).cloned().into_iter().collect(),
            lines: 5,
            verses: source.verses,
            ..Staff::default()
        },
        cells: Vec::new(),
    };
    for (bar, whole) in written.bars.iter().enumerate() {
        builder.add_measure(bar, whole.lead, whole.bars_of_rest);
    }
    builder.join_notes();
    let mut staff = builder.staff;
    if leads {
        staff.spanners = source.spanners.clone();
        for (measure, from) in staff.measures.iter_mut().zip(&source.measures) {
            measure.marks = from.marks.clone();
        }
    }
    let row = NumberedRow {
        source: index,
        is_overlay,
        is_needed: Vec::new(),
        cells: builder.cells,
        keys: builder.keys,
    };
    (staff, row)
}

struct Builder<'a> {
    source: &'a Staff,
    strand: Strand,
    dialect: Dialect,
    transposition: i32,
    keys: Vec<Do>,
    struck: HashMap<(NoteId, usize), Span>,
    /// The cells that each of the source's notes became.
    places: HashMap<NoteId, Range<usize>>,
    staff: Staff,
    cells: Vec<Vec<Cell>>,
}

impl Builder<'_> {
    fn add_measure(&mut self, bar: usize, lead: Frac, bars_of_rest: Option<u32>) {
        let from = &self.source.measures[bar];
        let beats = Beats {
            time: from.time,
            lead,
        };
        let mut speller = Speller::new(self.dialect, self.transposition);
        let (mut notes, mut cells) = (Vec::<Note>::new(), Vec::<Cell>::new());
        let own = from.notes.iter().enumerate();
        for (index, note) in own.filter(|(_, note)| strand_of(note) == self.strand) {
            let (id, first) = (NoteId { bar, note: index }, notes.len());
            let begun = (self.keys).partition_point(|it| (it.bar, it.offset) <= (bar, note.offset));
            speller.set_do(self.keys[begun.saturating_sub(1)].name);
            let graces = note.marks().graces.iter();
            let mut graces: Vec<_> = graces.map(|it| speller.digit(it, it.span)).collect();
            let sign = match (note.kind, bars_of_rest) {
                (NoteKind::Space, _) => Sign::Blank,
                (NoteKind::BarRest, Some(count)) => Sign::BarsOfRest(count),
                (NoteKind::Rest | NoteKind::BarRest, _) => Sign::Rest,
                _ if self.dialect == Dialect::NotAngka && only_goes_on(note, notes.last()) => {
                    Sign::Hold
                }
                _ if from.clef_at(note.offset).sign == ClefSign::Percussion => Sign::Stroke,
                _ => Sign::Digits(
                    (note.heads.iter().enumerate())
                        .map(|(at, head)| {
                            let struck = self.struck.get(&(id, at));
                            speller.digit(head, struck.copied().unwrap_or(head.span))
                        })
                        .collect(),
                ),
            };
            let mut pieces = beats.cut(note, self.dialect);
            if let Sign::Blank | Sign::BarsOfRest(_) = sign {
                pieces.truncate(1);
                (pieces[0].length, pieces[0].value.dots) = (note.length, 0);
                pieces[0].value.halvings = 0;
            }
            for (count, piece) in pieces.iter().enumerate() {
                // Jianpu's dash is a plain quarter. Any other length is a digit again, under a tie.
                let is_dash = piece.value.length() == Frac::ONE && pieces[0].value == piece.value;
                let sign = match sign {
                    _ if count == 0 || note.heads.is_empty() => sign.clone(),
                    _ if is_dash || self.dialect == Dialect::NotAngka => Sign::Hold,
                    _ => {
                        let end = |note| Some((NoteId { bar, note }, 0));
                        self.staff.ties.push(Tie {
                            from: end(notes.len() - 1),
                            to: end(notes.len()),
                            above: true,
                            dotted: false,
                        });
                        sign.clone()
                    }
                };
                let beat = beats.around(piece.offset);
                cells.push(Cell {
                    sign,
                    graces: std::mem::take(&mut graces),
                    lines: piece.value.flags(),
                    dots: piece.value.dots,
                    starts_beat: notes.last().is_none_or(|last| last.offset < beat.start),
                });
                notes.push(Note {
                    offset: piece.offset,
                    length: piece.length,
                    value: piece.value,
                    kind: match note.kind {
                        NoteKind::BarRest if bars_of_rest.is_none() => NoteKind::Rest,
                        kind => kind,
                    },
                    heads: note.heads.clone(),
                    marks: note.marks.clone().filter(|_| count == 0),
                    ..*note
                });
            }
            self.places.insert(id, first..notes.len());
        }
        let tuplets = from.tuplets.iter().filter_map(|tuplet| {
            let place = |note| self.places.get(&NoteId { bar, note });
            let last = tuplet.notes.end.checked_sub(1)?;
            Some(Tuplet {
                notes: place(tuplet.notes.start)?.start..place(last)?.end,
                ..*tuplet
            })
        });
        let changes = from.changes.iter().filter_map(|change| {
            Some(Change {
                clef: None,
                key: None,
                time: Some(in_figures(change.time?)),
                ..*change
            })
        });
        self.staff.measures.push(Measure {
            clef: Clef::of(score::Clef::Hidden, None),
            changes: changes.collect(),
            beams: beams(&cells),
            tuplets: tuplets.collect(),
            notes,
            span: from.span,
            ..Measure::default()
        });
        self.cells.push(cells);
    }

    /// Carries the ties, slurs and melismas over to the cells. A chord has one tie for all its digits.
    fn join_notes(&mut self) {
        let places = &self.places;
        let first = |id: NoteId| {
            places.get(&id).map(|it| NoteId {
                note: it.start,
                ..id
            })
        };
        let last = |id: NoteId| {
            places.get(&id).map(|it| NoteId {
                note: it.end - 1,
                ..id
            })
        };
        for tie in &self.source.ties {
            let from = tie.from.and_then(|(id, _)| last(id));
            let to = tie.to.and_then(|(id, _)| first(id));
            let is_hold = to.is_some_and(|id| self.cells[id.bar][id.note].sign == Sign::Hold);
            if from.or(to).is_some() && !is_hold {
                let [from, to] = [from, to].map(|end| end.map(|id| (id, 0)));
                self.staff.ties.push(Tie { from, to, ..*tie });
            }
        }
        (self.staff.ties).sort_by_key(|tie| (tie.from.or(tie.to), tie.to));
        self.staff.ties.dedup_by_key(|tie| (tie.from, tie.to));
        let slurs = self.source.slurs.iter().filter_map(|slur| {
            Some(Slur {
                from: first(slur.from)?,
                to: first(slur.to)?,
                ..*slur
            })
        });
        self.staff.slurs = slurs.collect();
        let notes = self.staff.measures.iter_mut().flat_map(|it| &mut it.notes);
        let marks = notes.filter_map(|note| note.marks.as_mut());
        for lyric in marks.flat_map(|marks| &mut marks.lyrics) {
            lyric.held_to = lyric.held_to.and_then(first);
        }
    }
}

/// All of it is tied from the note before, and it has nothing of its own to show.
fn only_goes_on(note: &Note, before: Option<&Note>) -> bool {
    before.is_some_and(|before| before.heads.len() == note.heads.len())
        && note.heads.iter().all(|head| head.tied_back)
        && note.marks().graces.is_empty()
}

/// The runs of cells within a beat that have lines.
fn beams(cells: &[Cell]) -> Vec<Range<usize>> {
    let mut start = 0;
    let runs = cells.chunk_by(|a, b| a.lines > 0 && b.lines > 0 && !b.starts_beat);
    runs.filter_map(|run| {
        start += run.len();
        (run[0].lines > 0).then_some(start - run.len()..start)
    })
    .collect()
}

/// Never empty. A minor or modal tune is numbered from the major key of its signature, so A minor starts on 6.
fn keys(staff: &Staff) -> Vec<Do> {
    let name = |key: KeySignature| match key.signature {
        Signature::Pipes { .. } => NoteName::of_fifths(2),
        _ => NoteName::of_fifths(key.key.fifths()),
    };
    let mut keys = vec![Do {
        bar: 0,
        offset: Frac::ZERO,
        name: name(staff.measures.first().map(|it| it.key).unwrap_or_default()),
        span: Span::default(),
    }];
    for (bar, measure) in staff.measures.iter().enumerate() {
        keys.extend(measure.changes.iter().filter_map(|change| {
            Some(Do {
                bar,
                offset: change.offset,
                name: name(change.key?.1),
                span: change.span,
            })
        }));
    }
    keys.dedup_by_key(|key| key.name);
    keys
}

/// For each head that a tie leads to, the text of the one that was struck.
fn struck(staff: &Staff) -> HashMap<(NoteId, usize), Span> {
    let mut struck = HashMap::new();
    for (from, to) in staff.ties.iter().filter_map(|tie| tie.from.zip(tie.to)) {
        let own = staff.note(from.0).heads[from.1].span;
        struck.insert(to, struck.get(&from).copied().unwrap_or(own));
    }
    struck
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
pub(super) type Strand = (u16, u8);

pub(super) fn strand_of(note: &Note) -> Strand {
    (note.voice, note.layer)
}

/// Numbers have no sign for common time.
pub(super) fn in_figures(time: TimeSignature) -> TimeSignature {
    match time.sign {
        MeterSign::Common | MeterSign::Cut => TimeSignature {
            sign: MeterSign::Numbers,
            ..time
        },
        _ => time,
    }
}
