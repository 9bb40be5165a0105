//! Where a tune's text, bars and mistakes are among the rows.

use std::collections::HashMap;
use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

use crate::layout::Slab;
use crate::page::{Item, Role, Shape};
use crate::score::{Frac, NoteName, Pitch};
use crate::song::Song;
use crate::source::{Diagnostic, Severity, Span};
use crate::written::{Head, Measure, Written};

pub struct Tune {
    pub song: Arc<Song>,
    pub written: Written,
    pub rows: Range<usize>,
    /// In the order of the text.
    pub mistakes: Vec<Mistake>,
    /// Each piece of text that is shown, with its row, in the order of the text.
    shown: Vec<(Span, usize)>,
    /// The row that each written bar starts in.
    bar_rows: Vec<Option<usize>>,
    /// The written bar of each of the timeline's.
    played: Vec<usize>,
    /// For the text of a note that a tie leads to, that of the note which was struck.
    struck: HashMap<Span, Span>,
}

pub struct Mistake {
    pub bar: usize,
    pub staff: usize,
    pub diagnostic: Diagnostic,
}

/// A note that can be moved up and down the staff.
#[derive(Clone, Copy)]
pub struct Grip {
    /// The text that gives it its pitch.
    pub span: Span,
    pitch: Pitch,
    signature: [i8; 7],
}

/// A note, rest, syllable or chord symbol, as against a stem or a staff line.
pub fn stands_for_a_note(item: &Item) -> bool {
    match item.role {
        Role::NoteHead | Role::GraceHead | Role::Rest | Role::ChordSymbol => true,
        Role::Lyric => matches!(item.shape, Shape::Text(..)),
        _ => false,
    }
}

impl Tune {
    /// Its rows are those from `first` on.
    pub(super) fn new(song: Arc<Song>, written: Written, rows: &[Row], first: usize) -> Self {
        let (mut shown, mut bar_rows) = (Vec::new(), vec![None; written.bars.len()]);
        for (index, row) in rows.iter().enumerate().skip(first) {
            let items = row.slab.block.items().iter();
            let told = items.filter(|item| stands_for_a_note(item) || item.text().is_some());
            shown.extend(
                told.map(|item| (item.span, index))
                    .filter(|it| !it.0.is_empty()),
            );
            for bar in row.slab.system.iter().flat_map(|system| &system.bars) {
                bar_rows[bar.index].get_or_insert(index);
            }
        }
        shown.sort_unstable();
        shown.dedup_by_key(|(span, _)| *span);
        Self {
            rows: first..rows.len(),
            mistakes: mistakes(&song, &written),
            played: played(&song, &written),
            struck: struck(&written),
            shown,
            bar_rows,
            written,
            song,
        }
    }

    /// The text at a text cursor, and its row. Between two notes it is the one just typed. Away from any it is the nearest.
    pub fn near(&self, cursor: usize) -> Option<(Span, usize)> {
        let after = self
            .shown
            .partition_point(|(span, _)| span.start() < cursor);
        let around = self
            .shown
            .iter()
            .take(after + 1)
            .skip(after.saturating_sub(1));
        let distance =
            |span: &Span| span.start().saturating_sub(cursor) + cursor.saturating_sub(span.end());
        around.min_by_key(|(span, _)| distance(span)).copied()
    }

    pub fn row_of_bar(&self, bar: usize) -> Option<usize> {
        *self.bar_rows.get(bar)?
    }

    /// The text that the timeline knows a note by, which after a tie is not its own.
    pub fn struck(&self, span: Span) -> Span {
        self.struck.get(&span).copied().unwrap_or(span)
    }

    /// The written bar that is played at this time, and how many quarter notes into it.
    pub fn bar_at(&self, quarters: f64) -> Option<(usize, f64)> {
        let index = self.played_at(quarters);
        let (played, mut bar) = (
            self.song.timeline.bars.get(index)?,
            *self.played.get(index)?,
        );
        let lead = played.lead.to_f64() + quarters - played.start.to_f64();
        let bars = &self.written.bars;
        while bars
            .get(bar + 1)
            .is_some_and(|it| it.continues && it.lead.to_f64() <= lead)
        {
            bar += 1;
        }
        Some((bar, lead - bars[bar].lead.to_f64()))
    }

    fn played_at(&self, quarters: f64) -> usize {
        let bars = &self.song.timeline.bars;
        bars.partition_point(|bar| bar.start.to_f64() <= quarters)
            .saturating_sub(1)
    }

    /// The row that is being played, and the one that the eye goes to next, through repeats and jumps.
    pub fn rows_at(&self, quarters: f64, sounding: &[Span]) -> Option<(usize, usize)> {
        let by_bar = self
            .bar_at(quarters)
            .and_then(|(bar, _)| self.row_of_bar(bar));
        let Some(now) = by_bar else {
            let (_, now) = self.near(sounding.first()?.end())?;
            return Some((now, (now + 1).min(self.rows.end - 1)));
        };
        let mut later = self.played[self.played_at(quarters) + 1..].iter();
        let next = later.find_map(|&bar| self.row_of_bar(bar).filter(|&row| row != now));
        Some((now, next.unwrap_or(now)))
    }

    /// The written bars that are played in this time, in their order.
    pub fn bars_during(&self, time: &Range<f64>) -> Vec<usize> {
        let bars = &self.song.timeline.bars;
        let played =
            self.played_at(time.start)..bars.partition_point(|bar| bar.start.to_f64() < time.end);
        let mut found = self.played.get(played).unwrap_or_default().to_vec();
        found.sort_unstable();
        found.dedup();
        found
    }

    /// When these written bars are first played through. `None` if they never are.
    pub fn time_of(&self, bars: RangeInclusive<usize>) -> Option<Range<f64>> {
        let whole = |bar: usize| {
            self.written
                .bars
                .get(..=bar)?
                .iter()
                .rposition(|it| !it.continues)
        };
        let (first, last) = (whole(*bars.start())?, whole(*bars.end())?);
        let begin = self.played.iter().position(|&bar| bar == first)?;
        let end = begin + self.played[begin..].iter().position(|&bar| bar == last)?;
        let start = self.played[..=end].iter().rposition(|&bar| bar == first)?;
        let end = end
            + self.played[end + 1..]
                .iter()
                .take_while(|&&bar| bar == last && self.written.bars[bar].bars_of_rest.is_some())
                .count();
        let played = &self.song.timeline.bars;
        Some(played[start].start.to_f64()..(played[end].start + played[end].length).to_f64())
    }

    /// The note that this text made in this bar.
    pub fn grip(&self, bar: usize, span: Span) -> Option<Grip> {
        let in_measure = |measure: &Measure| {
            measure.notes.iter().find_map(|note| {
                let mut heads = note.heads.iter().chain(&note.marks().graces);
                let head: &Head = heads.find(|head| head.span == span)?;
                let changes = measure.changes.iter().filter(|it| it.offset <= note.offset);
                let key = changes
                    .filter_map(|it| it.key)
                    .next_back()
                    .map_or(measure.key, |(_, new)| new);
                Some(Grip {
                    span: self.struck(span),
                    pitch: head.pitch,
                    signature: key.alterations().map(|quarter_tones| quarter_tones / 2),
                })
            })
        };
        let mut measures = self
            .written
            .staves
            .iter()
            .filter_map(|staff| staff.measures.get(bar));
        measures.find_map(in_measure)
    }
}

impl Grip {
    /// So many lines and spaces higher, as the key signature has it there. An octave keeps its sign.
    pub fn moved(&self, steps: i32) -> Pitch {
        let target = self.pitch.steps() + steps;
        let step = target.rem_euclid(7) as u8;
        let alter = if steps % 7 == 0 {
            self.pitch.name.alter
        } else {
            self.signature[usize::from(step)]
        };
        NoteName { step, alter }.in_octave(target.div_euclid(7))
    }

    pub fn semitones(&self, steps: i32) -> i32 {
        self.moved(steps).midi() - self.pitch.midi()
    }
}

fn played(song: &Song, written: &Written) -> Vec<usize> {
    let place = |(bar, index): (&crate::written::Bar, usize)| ((bar.number, bar.lead), index);
    let mut places: Vec<((u32, Frac), usize)> = written.bars.iter().zip(0..).map(place).collect();
    places.sort_unstable();
    let bars = song.timeline.bars.iter();
    bars.map_while(|bar| {
        let after = places.partition_point(|(place, _)| *place <= (bar.number, bar.lead));
        Some(places.get(after.saturating_sub(1))?.1)
    })
    .collect()
}

fn struck(written: &Written) -> HashMap<Span, Span> {
    let mut struck = HashMap::new();
    for staff in &written.staves {
        for ends in staff
            .ties
            .iter()
            .filter_map(|tie| Some([tie.from?, tie.to?]))
        {
            let [from, to] = ends.map(|(note, head)| staff.note(note).heads[head].span);
            struck.insert(to, struck.get(&from).copied().unwrap_or(from));
        }
    }
    struck
}

/// The errors and warnings that lie in a bar.
fn mistakes(song: &Song, written: &Written) -> Vec<Mistake> {
    let mut grave = song
        .diagnostics
        .iter()
        .filter(|it| it.severity != Severity::Hint)
        .peekable();
    if grave.peek().is_none() {
        return Vec::new();
    }
    let mut measures = Vec::new();
    for (index, staff) in written.staves.iter().enumerate() {
        for (bar, measure) in staff.measures.iter().enumerate() {
            // A measure's own text is that of the staff's upper voice.
            let strands = measure
                .strands()
                .filter_map(|notes| Some(notes.first()?.span.to(notes.last()?.span)));
            let spans = strands
                .filter(|span| !measure.span.touches(span.start()))
                .chain([measure.span]);
            measures.extend(
                spans
                    .filter(|span| !span.is_empty())
                    .map(|span| (span, bar, index)),
            );
        }
    }
    measures.sort_unstable();
    let place = |diagnostic: &Diagnostic| {
        let at = diagnostic.span;
        let after = measures.partition_point(|(span, ..)| span.start() <= at.start());
        let around = measures
            .iter()
            .take(after + 1)
            .skip(after.saturating_sub(1));
        let overlap = |span: Span| {
            span.end()
                .min(at.end())
                .checked_sub(span.start().max(at.start()))
        };
        let &(_, bar, staff) = around
            .filter(|it| overlap(it.0).is_some())
            .max_by_key(|it| overlap(it.0))?;
        Some(Mistake {
            bar,
            staff,
            diagnostic: diagnostic.clone(),
        })
    };
    grave.filter_map(place).collect()
}

/// A system, a heading or a line of words, at its place.
pub struct Row {
    pub slab: Slab,
    /// Where its block's y = 0 lies.
    pub origin: f32,
    pub top: f32,
    pub bottom: f32,
}
