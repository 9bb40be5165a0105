//! A chart or song sheet as it was written, for printing. What is played is in the score's one voice.

use super::event::Placed;
use super::print::Text;
use super::theory::chord::ChordSymbol;
use super::theory::key::Key;
use super::theory::pitch::Interval;
use crate::source::Span;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct ChordSheet {
    /// The first that the song states.
    pub key: Option<Key>,
    /// The key that the symbols seem to be in, whatever is stated.
    pub shapes: Key,
    /// The fret. The score's notes and keys are raised by it, and its symbols are not.
    pub capo: u8,
    pub passages: Vec<Passage>,
}

/// Lines that belong together, such as a verse. A blank line or a section's name starts the next.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Passage {
    pub name: Option<Text>,
    pub is_chorus: bool,
    /// It has a name and no lines, and stands for an earlier section played again.
    pub is_recall: bool,
    /// A count written beside its name.
    pub times: Option<u32>,
    pub lines: Vec<SheetLine>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum SheetLine {
    /// Words with chords over them, or chords alone.
    Sung(Vec<Piece>),
    Bars(BarRow),
    /// A change of key.
    Key(Key, Span),
    /// An instruction to the players.
    Comment(Text),
    /// Words without chords.
    Text(Text),
    /// Tablature or a chord diagram, whose columns matter.
    Fixed(Text),
}

/// A mark, and the words from under it up to the next. Unless they end in a space, the word goes on in the next piece.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Piece {
    pub above: Option<(SheetMark, Span)>,
    pub words: Text,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum SheetMark {
    Chord(ChordSymbol),
    NoChord,
    /// A dot, slash or `_`: the chord before goes on.
    Hold,
    /// `%`: the chord before, or alone in a cell the bar before.
    Again,
    /// Such as "Rit.", "x2" or a bar line over words.
    Remark(String),
}

/// One written line of bars, with the text in its margins.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct BarRow {
    pub before: Option<Text>,
    pub cells: Vec<BarCell>,
    pub after: Option<Text>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct BarCell {
    /// Its index in the voice, whose measure has the meter and the closing bar line, and whose form has the repeats,
    /// endings and jumps. A repeat that is not `signed` was written as a count.
    pub measure: usize,
    pub slots: Vec<Placed<SheetMark>>,
    pub span: Span,
}

impl ChordSheet {
    pub fn transpose(&mut self, semitones: i32) {
        let moved = |key: Key| key.transposed(key.interval(semitones));
        let mut interval = self.shapes.interval(semitones);
        (self.key, self.shapes) = (self.key.map(moved), moved(self.shapes));
        let shift = |mark: &mut SheetMark, interval: Interval| {
            if let SheetMark::Chord(chord) = mark {
                *chord = chord.plainly_transposed(interval);
            }
        };
        for line in self.passages.iter_mut().flat_map(|it| &mut it.lines) {
            match line {
                SheetLine::Sung(pieces) => pieces
                    .iter_mut()
                    .filter_map(|piece| piece.above.as_mut())
                    .for_each(|(mark, _)| shift(mark, interval)),
                SheetLine::Bars(row) => row
                    .cells
                    .iter_mut()
                    .flat_map(|cell| &mut cell.slots)
                    .for_each(|slot| shift(&mut slot.what, interval)),
                SheetLine::Key(key, _) => {
                    interval = key.interval(semitones);
                    *key = moved(*key);
                }
                SheetLine::Comment(_) | SheetLine::Text(_) | SheetLine::Fixed(_) => {}
            }
        }
    }
}
