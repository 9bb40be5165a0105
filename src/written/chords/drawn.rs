//! A chord sheet drawn from staves: the chords over each verse, or a grid if there are no words.

use std::collections::{BTreeMap, BTreeSet};

use crate::score::{
    BarCell, BarRow, ChordSheet, ChordSymbol, Frac, Key, Passage, Piece, Placed, SheetLine,
    SheetMark, Text,
};
use crate::source::Span;
use crate::written::bar::{Bar, Signpost};
use crate::written::chord_sheet::Chords;
use crate::written::note::Lyric;
use crate::written::staff::{Mark, Staff};
use crate::written::tune::Written;

/// A line of words ends at the first stop or comma after so many letters, or half as many if a capital follows.
const LINE_LETTERS: usize = 24;

/// A chart that is written out keeps the passages of its `own` sheet apart.
pub fn from_staves(written: &mut Written, own: Option<&ChordSheet>) -> Chords {
    let has_chords =
        |staff: &&Staff| (0..written.bars.len()).any(|it| !slots(staff, it).is_empty());
    let Some(staff) = written
        .staves
        .iter()
        .find(has_chords)
        .or(written.staves.first())
    else {
        return Chords::default();
    };
    let key = staff.measures.first().map(|first| first.key.key);
    let mut chords = Chords {
        sheet: ChordSheet {
            key,
            shapes: key.unwrap_or_default(),
            ..ChordSheet::default()
        },
        ..Chords::default()
    };
    match written.staves.iter().find(|it| it.verses > 0) {
        Some(sung) => add_verses(&mut chords, &written.bars, staff, sung),
        None if has_chords(&staff) => chords.sheet.passages = grid(&mut written.bars, staff, own),
        None => {}
    }
    chords
}

/// The chords of a bar. The text of each takes in the notes under it, so that it sounds while they do.
fn slots(staff: &Staff, bar: usize) -> Vec<Placed<SheetMark>> {
    let measure = &staff.measures[bar];
    let slots = measure.marks.iter().filter_map(|mark| {
        let Mark::Chord(symbol, _) = &mark.what else {
            return None;
        };
        Some(Placed {
            offset: mark.offset,
            what: symbol.clone().map_or(SheetMark::NoChord, SheetMark::Chord),
            span: mark.span,
        })
    });
    let mut slots: Vec<_> = slots.collect();
    slots.dedup_by_key(|slot| slot.offset);
    for note in measure.strands().next().unwrap_or_default() {
        let begun = slots.partition_point(|slot| slot.offset <= note.offset);
        let is_near = |slot: &&mut Placed<SheetMark>| {
            [slot.span, note.span]
                .iter()
                .all(|it| measure.span.touches(it.end()))
        };
        if let Some(slot) = slots[..begun].last_mut().filter(is_near) {
            slot.span = slot.span.to(note.span);
        }
    }
    slots
}

/// A line that announces the bar's key, if that is not the one that `holds`.
fn new_key(holds: &mut Key, staff: &Staff, bar: usize) -> Option<SheetLine> {
    let key = staff.measures[bar].key.key;
    (std::mem::replace(holds, key) != key).then_some(SheetLine::Key(key, Span::default()))
}

fn grid(bars: &mut [Bar], staff: &Staff, own: Option<&ChordSheet>) -> Vec<Passage> {
    let opening = |passage: &Passage| match passage.lines.first()? {
        SheetLine::Bars(row) => Some(row.cells.first()?.span),
        _ => None,
    };
    let openings: BTreeSet<_> = own
        .iter()
        .flat_map(|it| &it.passages)
        .filter_map(opening)
        .collect();
    let mut passages: Vec<Passage> = Vec::new();
    let mut key = staff.measures[0].key.key;
    let (mut sounding, mut fills_bar, mut is_parted) = (None::<ChordSymbol>, false, true);
    for index in 0..bars.len() {
        let mut slots = slots(staff, index);
        let is_plain = staff.measures[index].changes.is_empty() && slots.is_empty();
        if is_plain && skip_pickup(&mut bars[index..]) {
            continue;
        }
        let bar = &bars[index];
        let is_named = (bar.signposts.iter()).any(|it| matches!(it.what, Signpost::Label(_)));
        let change = new_key(&mut key, staff, index);
        let opens = is_named
            || openings.contains(&bar.span)
            || bar.repeat_start.is_some()
            || change.is_some();
        let opens = opens || passages.is_empty() || is_parted && bar.ending.is_none();
        if opens {
            let lines = change
                .into_iter()
                .chain([SheetLine::Bars(BarRow::default())]);
            passages.push(Passage {
                lines: lines.collect(),
                ..Passage::default()
            });
        }
        if slots.first().is_none_or(|first| !first.offset.is_zero()) {
            let is_same = slots.is_empty() && fills_bar && !opens && bar.ending.is_none();
            let held = sounding.clone().map(|chord| Placed {
                offset: Frac::ZERO,
                what: if is_same {
                    SheetMark::Again
                } else {
                    SheetMark::Chord(chord)
                },
                span: if slots.is_empty() {
                    bar.span
                } else {
                    Span::default()
                },
            });
            slots.splice(..0, held);
        }
        match slots.last().map(|last| &last.what) {
            Some(SheetMark::Chord(chord)) => sounding = Some(chord.clone()),
            Some(SheetMark::NoChord) => sounding = None,
            _ => {}
        }
        fills_bar = slots.len() == 1;
        is_parted = bar.repeat_end.is_some() || bar.line.ends_section();
        if let Some(SheetLine::Bars(row)) = passages.last_mut().and_then(|it| it.lines.last_mut()) {
            row.cells.push(BarCell {
                measure: index,
                slots,
                span: bar.span,
            });
        }
    }
    passages
}

/// A pickup needs no cell, if the bar after it can take over its signs.
fn skip_pickup(bars: &mut [Bar]) -> bool {
    let [bar, next, ..] = bars else {
        return false;
    };
    let stays = bar.lead.is_zero() || bar.ending.is_some() || bar.repeat_end.is_some();
    if stays || bar.line.ends_section() && bar.number > 0 {
        return false;
    }
    next.repeat_start = next.repeat_start.or(bar.repeat_start.take());
    let is_opening_tempo = |it: &Placed<Signpost>| matches!(it.what, Signpost::Tempo(_));
    let is_first = bar.number == 0;
    let moved = bar
        .signposts
        .extract_if(.., |it| !(is_first && is_opening_tempo(it)));
    let offset = Frac::ZERO;
    next.signposts
        .splice(..0, moved.map(|it| Placed { offset, ..it }));
    true
}

fn add_verses(chords: &mut Chords, bars: &[Bar], staff: &Staff, sung: &Staff) {
    let notes = || sung.measures.iter().flat_map(|it| &it.notes);
    let voice = notes()
        .find(|it| !it.marks().lyrics.is_empty())
        .map(|it| it.voice);
    let mut verses: BTreeMap<usize, BTreeMap<(usize, Frac), &Lyric>> = BTreeMap::new();
    for (bar, measure) in sung.measures.iter().enumerate() {
        for note in measure.notes.iter().filter(|it| Some(it.voice) == voice) {
            for lyric in &note.marks().lyrics {
                verses
                    .entry(lyric.verse)
                    .or_default()
                    .insert((bar, note.offset), lyric);
            }
        }
    }
    let mut key = chords.sheet.shapes;
    for (syllables, number) in verses.values().zip(1..) {
        // The first verse has the introduction and the refrain too.
        let own: BTreeSet<_> = syllables.keys().map(|(bar, _)| *bar).collect();
        let shown = (0..bars.len())
            .filter(|bar| number == 1 || own.range(bar.saturating_sub(1)..=*bar).next().is_some());
        let mut verse = Verse::default();
        for bar in shown {
            if let Some(change) = new_key(&mut key, staff, bar) {
                verse.end_line();
                verse.lines.push(change);
            }
            let mut pieces: BTreeMap<Frac, (Option<_>, Option<&Lyric>)> = BTreeMap::new();
            for slot in slots(staff, bar) {
                chords.bars.entry(slot.span).or_insert(bar);
                pieces.entry(slot.offset).or_default().0 = Some((slot.what, slot.span));
            }
            for (&(_, offset), lyric) in syllables.range((bar, Frac::ZERO)..(bar + 1, Frac::ZERO)) {
                chords.bars.entry(lyric.span).or_insert(bar);
                pieces.entry(offset).or_default().1 = Some(lyric);
            }
            pieces
                .into_values()
                .for_each(|(above, lyric)| verse.add(above, lyric));
            verse.may_end |= bars[bar].line.ends_section() && verse.letters > LINE_LETTERS / 2;
        }
        verse.end_line();
        chords.sheet.passages.push(Passage {
            name: (verses.len() > 1).then(|| Text::new(format!("Verse {number}"), Span::default())),
            lines: verse.lines,
            ..Passage::default()
        });
    }
}

#[derive(Default)]
struct Verse {
    lines: Vec<SheetLine>,
    pieces: Vec<Piece>,
    letters: usize,
    /// The next word starts a line.
    may_end: bool,
    follows_stop: bool,
}

impl Verse {
    fn add(&mut self, above: Option<(SheetMark, Span)>, lyric: Option<&Lyric>) {
        let mut words = Text::default();
        if let Some(lyric) = lyric {
            let syllable = match self.lines.is_empty() && self.letters == 0 {
                true => without_number(&lyric.text),
                false => &lyric.text,
            };
            let is_capital = syllable.starts_with(char::is_uppercase);
            let is_due = self.follows_stop
                && self.letters
                    >= if is_capital {
                        LINE_LETTERS / 2
                    } else {
                        LINE_LETTERS
                    };
            if !lyric.inside_word && (self.may_end || is_due) {
                self.end_line();
            }
            let space = if lyric.hyphen { "" } else { " " };
            words = Text::new(format!("{syllable}{space}"), lyric.span);
            self.letters += words.text.chars().count();
            self.follows_stop = syllable.ends_with(|it| ",.;:!?，。；！？".contains(it));
        }
        self.pieces.push(Piece { above, words });
    }

    fn end_line(&mut self) {
        if !self.pieces.is_empty() {
            self.lines
                .push(SheetLine::Sung(std::mem::take(&mut self.pieces)));
        }
        (self.letters, self.may_end) = (0, false);
    }
}

/// A verse's first syllable may start with its number, as in `2. The`.
fn without_number(syllable: &str) -> &str {
    let rest = syllable.trim_start_matches(|it: char| it.is_ascii_digit());
    let words = rest
        .strip_prefix('.')
        .filter(|_| rest.len() < syllable.len());
    words.map_or(syllable, str::trim_start)
}
