//! A song as chords alone or over its words. A chart or sheet stays as it was written; any other song is `drawn`
//! from its staves.

mod drawn;

use super::bar::{Bar, Signpost};
use super::build;
use super::chord_sheet::{ChordOptions, Chords};
use super::signature::Clef;
use super::staff::{Change, Measure, Staff};
use super::tune::{Choice, Written};
use crate::score::{
    self, BarCell, BarLine, ChordSheet, ChordSymbol, Form, Frac, Key, Meter, Placed, Score,
    SheetLine, SheetMark,
};
use crate::source::Span;

const MOST_DIAGRAMS: usize = 60;
/// In a bar of more beats, strokes would only crowd the chords.
const MOST_STROKES: i64 = 12;

impl Written {
    /// Its one staff has no notes, only changes of meter.
    pub fn as_chords(score: &Score, choice: &Choice, options: ChordOptions) -> Self {
        let (mut sheet, mut choice) = (score.sheet.clone(), choice.clone());
        choice.rests = super::tune::Rests::Apart;
        let capo = sheet.as_ref().map_or(0, |sheet| i32::from(sheet.capo));
        if let Some(sheet) = &mut sheet {
            if sheet.key.is_some_and(|key| key != sheet.shapes) {
                lower_keys(sheet, capo);
            }
            // A horn has no capo.
            if choice.transposition.semitones != 0 {
                let semitones = choice.transposition.semitones + capo;
                choice.transposition = sheet.shapes.interval(semitones);
                sheet.transpose(semitones);
                sheet.capo = 0;
            }
        }
        let form = sheet.as_ref().and_then(|sheet| plain_form(score, sheet));
        let (mut written, mut chords) = match (sheet, form) {
            (Some(sheet), Some(form)) => as_written(score, sheet, form),
            (own, _) => {
                let mut written = Self::chosen(score, &choice);
                let mut chords = drawn::from_staves(&mut written, own.as_ref());
                if let Some(own) = own {
                    lower_keys(&mut chords.sheet, capo);
                    let passages = chords.sheet.passages;
                    chords.sheet = ChordSheet { passages, ..own };
                }
                (written, chords)
            }
        };
        let measures = written.staves.first().map(|it| &it.measures[..]);
        let measures = measures.unwrap_or_default();
        let meter = |bar: usize| Some(measures.get(bar)?.time?.meter);
        for line in lines(&mut chords.sheet) {
            if let SheetLine::Bars(row) = line {
                for cell in &mut row.cells {
                    add_strokes(cell, &written.bars[cell.measure], meter(cell.measure));
                }
            }
        }
        (chords.meter, chords.options) = (meter(0), options);
        written.staves = vec![blank_staff(measures)];
        written.groups.clear();
        chords.tempo = written.bars.first_mut().and_then(|first| {
            let opens = |it: &mut Placed<Signpost>| {
                it.offset.is_zero() && matches!(it.what, Signpost::Tempo(_))
            };
            first.signposts.extract_if(.., opens).next()
        });
        written.losses.extend(chords.add_diagrams());
        if score.sheet.is_none() && symbols(&chords.sheet).next().is_none() {
            written.losses.push("The song has no chord symbols.".into());
        }
        written.chords = Some(Box::new(chords));
        written
    }
}

impl Chords {
    /// Says which have none.
    fn add_diagrams(&mut self) -> Option<String> {
        let instrument = self.options.diagrams?;
        let mut used = Vec::new();
        for chord in symbols(&self.sheet) {
            let plain = ChordSymbol {
                is_optional: false,
                stars: 0,
                bass: chord.bass.filter(|_| instrument.has_bass()),
                ..chord.clone()
            };
            if used.len() <= MOST_DIAGRAMS && !used.contains(&plain) {
                used.push(plain);
            }
        }
        let count = used.len();
        let shaped = |chord| instrument.shape(&chord).map(|shape| (chord, shape));
        self.diagrams = used
            .into_iter()
            .take(MOST_DIAGRAMS)
            .filter_map(shaped)
            .collect();
        let shown = self.diagrams.len();
        (shown < count).then(|| format!("Only {shown} of the song's chords have a diagram."))
    }
}

fn lines(sheet: &mut ChordSheet) -> impl Iterator<Item = &mut SheetLine> {
    sheet.passages.iter_mut().flat_map(|it| &mut it.lines)
}

fn symbols(sheet: &ChordSheet) -> impl Iterator<Item = &ChordSymbol> {
    let lines = sheet.passages.iter().flat_map(|it| &it.lines);
    let marks = lines.flat_map(|line| match line {
        SheetLine::Sung(pieces) => {
            Vec::from_iter(pieces.iter().flat_map(|it| &it.above).map(|it| &it.0))
        }
        SheetLine::Bars(row) => {
            Vec::from_iter(row.cells.iter().flat_map(|it| &it.slots).map(|it| &it.what))
        }
        _ => Vec::new(),
    });
    marks.filter_map(|mark| match mark {
        SheetMark::Chord(chord) => Some(chord),
        _ => None,
    })
}

/// From the keys that sound to those of the shapes.
fn lower_keys(sheet: &mut ChordSheet, capo: i32) {
    for line in lines(sheet) {
        if let SheetLine::Key(key, _) = line {
            *key = Key::transposed(*key, key.interval(-capo));
        }
    }
}

/// What is left for repeat signs to say. `None` for a chart whose jumps or nested repeats must first be sorted out.
fn plain_form(score: &Score, sheet: &ChordSheet) -> Option<Form> {
    let mut form = score
        .voices
        .first()
        .map(|it| it.form.clone())
        .unwrap_or_default();
    let counted = sheet.passages.iter().filter(|it| it.times.is_some());
    let names: Vec<_> = counted
        .filter_map(|it| Some(it.name.as_ref()?.span))
        .collect();
    form.repeats
        .retain(|it| names.binary_search(&it.span).is_err());
    form.repeats.sort_by_key(|it| it.measures.start);
    let nests = (form.repeats.windows(2)).any(|it| it[1].measures.start < it[0].measures.end);
    let mut lines = sheet.passages.iter().flat_map(|it| &it.lines);
    let has_words = lines.any(|it| !matches!(it, SheetLine::Bars(_) | SheetLine::Key(..)));
    (has_words || !nests && form.jumps.is_empty() && form.order.is_empty()).then_some(form)
}

fn as_written(score: &Score, mut sheet: ChordSheet, form: Form) -> (Written, Chords) {
    let mut score = Score {
        verbatim: true,
        ..score.clone()
    };
    let mut marks = Vec::new();
    if let Some(voice) = score.voices.first_mut() {
        voice.form = form;
        voice.drop_prints(|print| matches!(print, score::Print::Label(_)));
        for (index, measure) in voice.measures.iter_mut().enumerate() {
            marks.extend(measure.events.drain(..).map(|event| (event.span, index)));
        }
    }
    let mut written = build::written(&score, &Choice::default());
    let starts = written.bars.iter().enumerate().filter(|it| !it.1.continues);
    let starts: Vec<_> = starts.map(|(index, _)| index).collect();
    for line in lines(&mut sheet) {
        if let SheetLine::Bars(row) = line {
            row.cells.retain(|cell| cell.measure < starts.len());
            row.cells
                .iter_mut()
                .for_each(|it| it.measure = starts[it.measure]);
        }
    }
    if let Some(last) = written.bars.last_mut() {
        last.line = BarLine::Final;
    }
    // A section that is played again has the same text, which belongs to its first time.
    let bars = marks.into_iter().rev();
    let chords = Chords {
        sheet,
        bars: bars
            .filter_map(|(span, at)| Some((span, *starts.get(at)?)))
            .collect(),
        ..Chords::default()
    };
    (written, chords)
}

/// Where chords share a bar unevenly, a stroke marks each beat that has none.
fn add_strokes(cell: &mut BarCell, bar: &Bar, meter: Option<Meter>) {
    let share = bar.length / cell.slots.len().max(1) as i64;
    let is_even = (cell.slots.iter().zip(0i64..)).all(|(slot, at)| slot.offset == share * at);
    let beat = meter.map_or(Frac::ONE, Meter::beat);
    let beats = (bar.length / beat).ceil();
    if is_even || beats > MOST_STROKES {
        return;
    }
    for offset in (0..beats).map(|count| beat * count) {
        if let Err(at) = cell.slots.binary_search_by_key(&offset, |it| it.offset) {
            let (what, span) = (SheetMark::Hold, Span::default());
            cell.slots.insert(at, Placed { offset, what, span });
        }
    }
}

fn blank_staff(measures: &[Measure]) -> Staff {
    let blank = |measure: &Measure| {
        let changes = measure.changes.iter();
        let of_meter = changes.filter(|it| it.offset.is_zero() && it.time.is_some());
        let only_meter = |change: &Change| Change {
            clef: None,
            key: None,
            ..*change
        };
        Measure {
            clef: Clef::of(score::Clef::Hidden, None),
            changes: of_meter.map(only_meter).collect(),
            span: measure.span,
            ..Measure::default()
        }
    };
    Staff {
        measures: measures.iter().map(blank).collect(),
        ..Staff::default()
    }
}
