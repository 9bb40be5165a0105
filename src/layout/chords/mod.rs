//! Chord sheets: `sung` lines with chords over their words, `bars` in a grid, `typed` tablature, and `diagrams`.

mod bars;
mod diagrams;
mod setter;
mod sung;
mod typed;

use super::across::grid::Grid;
use super::canvas::Ink;
use super::flow::{Flow, Slab};
use super::signposts::draw_post;
use super::style::Style;
use super::text::{self, wrapped};
use super::{columns, heading};
use crate::page::{Face, Point, Role, Text, TextStyle, with_accidental_signs};
use crate::score::{self, Key, Mode, Passage, SheetLine, SheetMark};
use crate::source::Span;
use crate::written::{Chords, Written};
use setter::{INSET, PASSAGE_GAP, Setter, push};

const SECTION: TextStyle = TextStyle::new(Face::Bold, 2.5);
const VERSE: TextStyle = TextStyle::new(Face::Regular, 2.7);
const CHORUS: TextStyle = TextStyle::new(Face::Italic, 2.7);
const LINE_GAP: f32 = 0.3;
const FACT_GAP: f32 = 3.0;
/// Of a chorus, and of the rest of a line that is too long.
const INDENT: f32 = 2.5;

pub fn lay_out(written: &Written, chords: &Chords, style: &Style) -> Flow {
    let mut flow = Flow::new(style, 1.0);
    heading::open(&mut flow, &written.heading);
    add_facts(&mut flow, chords);
    diagrams::add(&mut flow, &chords.diagrams);
    flow.slabs
        .iter_mut()
        .for_each(|it| it.keep_with_next = true);
    let fill = |flow: &mut Flow| {
        let columns = Grid::of(written);
        let grid = bars::BarGrid::of(written, &columns);
        let mut setter = Setter {
            flow,
            chords,
            key: chords.sheet.shapes,
            gap: 0.0,
            left: 0.0,
            words: VERSE,
        };
        for passage in &chords.sheet.passages {
            setter.passage(passage, &grid);
        }
    };
    if chords.options.two_columns {
        columns::add(&mut flow, PASSAGE_GAP, fill);
    } else {
        fill(&mut flow);
    }
    heading::close(&mut flow, written);
    flow
}

fn key_name(key: Key) -> String {
    let tonic = with_accidental_signs(&key.tonic.to_string());
    match key.mode {
        Mode::Major => tonic,
        mode => format!("{tonic} {}", mode.name()),
    }
}

/// The key, capo, meter and tempo, in one line.
fn add_facts(flow: &mut Flow, chords: &Chords) {
    let (sheet, key) = (&chords.sheet, chords.sheet.shapes);
    let shows_key = sheet.key.is_some() || chords.options.nashville;
    let sounding = key_name(key.transposed(key.interval(sheet.capo.into())));
    let capo = match sheet.capo {
        0 => None,
        fret if shows_key => Some(format!("Capo {fret} (sounds in {sounding})")),
        fret => Some(format!("Capo {fret}")),
    };
    let mut lines = sheet.passages.iter().flat_map(|it| &it.lines);
    let has_bars = lines.any(|it| matches!(it, SheetLine::Bars(_)));
    // A sheet of words is in common time only for want of any other.
    let meter = chords
        .meter
        .filter(|&it| has_bars || it != Default::default());
    let facts = [
        shows_key.then(|| format!("Key: {}", key_name(key))),
        capo,
        meter.map(|it| it.to_string()),
    ];
    let (mut ink, mut x) = (Ink::default(), INSET);
    for fact in facts.into_iter().flatten() {
        let (fact, at) = (Text::new(&fact, text::METRONOME), Point::new(x, 0.0));
        x = ink.text(fact, at, Role::Credit, Span::default()) + FACT_GAP;
    }
    if let Some(tempo) = &chords.tempo {
        draw_post(&mut ink, tempo, x);
    }
    if !ink.0.is_empty() {
        push(flow, ink, body_of(text::METRONOME), PASSAGE_GAP / 2.0);
    }
}

/// Of a line of text on the baseline y = 0.
fn body_of(style: TextStyle) -> (f32, f32) {
    (style.descent() - style.line_height(), style.descent())
}

impl Setter<'_> {
    /// Its lines stay together if a column can hold them.
    fn passage(&mut self, passage: &Passage, grid: &bars::BarGrid) {
        let start = self.flow.slabs.len();
        (self.gap, self.left) = (PASSAGE_GAP, INSET);
        if let Some(name) = &passage.name {
            let times = passage.times.map(|it| format!("  {it}×"));
            let label = name.text.clone() + &times.unwrap_or_default();
            self.text(
                &score::Text::new(label, name.span),
                SECTION,
                Role::PartLabel,
            );
        }
        (self.left, self.words) = match passage.is_chorus {
            true => (INSET + INDENT, CHORUS),
            false => (INSET, VERSE),
        };
        let go_together = |above: &SheetLine, below: &SheetLine| match (above, below) {
            (SheetLine::Bars(above), SheetLine::Bars(below)) => bars::runs_on(above, below),
            (SheetLine::Fixed(_), SheetLine::Fixed(_)) => true,
            _ => false,
        };
        for lines in passage.lines.chunk_by(go_together) {
            match &lines[0] {
                SheetLine::Sung(pieces) => self.sung(pieces),
                SheetLine::Bars(_) => self.bars(lines, grid),
                SheetLine::Fixed(_) => self.typed(lines),
                SheetLine::Text(words) => self.text(words, self.words, Role::Lyric),
                SheetLine::Comment(words) => self.comment(words),
                SheetLine::Key(key, span) => {
                    self.key = *key;
                    self.comment(&score::Text::new(format!("Key: {}", key_name(*key)), *span));
                }
            }
        }
        // A remark on its own leads into what follows.
        let is_remark = |it: &SheetLine| matches!(it, SheetLine::Comment(_) | SheetLine::Key(..));
        let leads_on = !passage.is_recall && passage.lines.iter().all(is_remark);
        if let Some(last) = self.flow.slabs[start..].last_mut() {
            last.keep_with_next = leads_on;
        }
    }

    fn push(&mut self, ink: Ink, body: (f32, f32)) -> &mut Slab {
        let gap = std::mem::replace(&mut self.gap, LINE_GAP);
        let slab = push(self.flow, ink, body, gap);
        slab.keep_with_next = true;
        slab
    }

    /// The width that the passage's lines have.
    fn room(&self) -> f32 {
        self.flow.width - INSET - self.left
    }

    fn comment(&mut self, words: &score::Text) {
        self.text(words, text::JUMP, Role::Annotation);
    }

    fn text(&mut self, words: &score::Text, style: TextStyle, role: Role) {
        let lines = wrapped(words.text.trim(), style, self.room() - INDENT);
        for (index, line) in lines.into_iter().enumerate() {
            let (mut ink, x) = (
                Ink::default(),
                self.left + if index > 0 { INDENT } else { 0.0 },
            );
            ink.text(line, Point::new(x, 0.0), role, words.span);
            self.push(ink, body_of(style));
        }
    }

    /// As it is printed. A chord has the `style`.
    fn mark(&self, mark: &SheetMark, style: TextStyle) -> (Text, Role) {
        let plain = TextStyle::new(Face::Regular, style.size);
        let name = match mark {
            SheetMark::Chord(chord) if self.chords.options.nashville => chord.in_numbers(self.key),
            SheetMark::Chord(chord) => chord.to_string(),
            SheetMark::NoChord => "N.C.".into(),
            SheetMark::Again => "%".into(),
            SheetMark::Hold => return (Text::new("/", plain), Role::ChordSymbol),
            SheetMark::Remark(words) => {
                return (Text::new(words, text::ANNOTATION), Role::Annotation);
            }
        };
        (
            Text::new(&with_accidental_signs(&name), style),
            Role::ChordSymbol,
        )
    }
}
