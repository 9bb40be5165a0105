//! How a note is cut into a digit and its holds.

use std::ops::Range;

use smallvec::SmallVec;

use crate::score::{Dialect, Frac, MeterSign};
use crate::written::note::{Note, NoteKind};
use crate::written::signature::TimeSignature;
use crate::written::value::NoteValue;

/// The last of so many pieces stands for all the rest of an absurdly long note.
const MOST_PIECES: usize = 48;

/// The beats of one bar.
#[derive(Clone, Copy)]
pub struct Beats {
    pub time: Option<TimeSignature>,
    /// How much of a full bar lies before this one.
    pub lead: Frac,
}

pub struct Piece {
    pub offset: Frac,
    pub length: Frac,
    pub value: NoteValue,
}

impl Beats {
    /// A beat is a dotted quarter.
    pub fn is_dotted(self) -> bool {
        self.time
            .is_some_and(|it| it.meter.beat() == Frac::new(3, 2))
    }

    /// The beat that this offset lies in. In meters of eighths it is a group of them.
    pub fn around(self, offset: Frac) -> Range<Frac> {
        let at = offset + self.lead;
        let even = |length: Frac| {
            let start = length * (at / length).floor();
            start..start + length
        };
        let beat = match self.time.filter(|it| it.meter.unit >= 8) {
            None => even(Frac::ONE),
            Some(TimeSignature { meter, sign }) => {
                let units = |count: i64| Frac::new(4 * count, meter.unit.into());
                let whole = meter.bar_length();
                match sign {
                    MeterSign::Sum(terms) => {
                        let mut groups = terms.iter().scan(Frac::ZERO, |end, &term| {
                            let start = *end;
                            *end += units(term.into());
                            Some(start..*end)
                        });
                        let found = groups.find(|group| group.contains(&at));
                        found.unwrap_or_else(|| even(Frac::ONE))
                    }
                    _ if meter.count.is_multiple_of(3) => even(units(3)),
                    _ if meter.count % 2 == 1 && (whole - units(3)..whole).contains(&at) => {
                        whole - units(3)..whole
                    }
                    _ => even(units(2)),
                }
            }
        };
        beat.start - self.lead..beat.end - self.lead
    }

    /// At least one piece.
    pub fn cut(self, note: &Note, dialect: Dialect) -> SmallVec<[Piece; 4]> {
        let is_bar_rest = note.kind == NoteKind::BarRest;
        let printed = if is_bar_rest {
            note.length
        } else {
            note.value.length()
        };
        let is_plain = printed == note.length;
        let mut pieces = SmallVec::<[Piece; 4]>::new();
        let (mut offset, mut left) = (note.offset, printed);
        loop {
            let beat = self.around(offset);
            let fills_beat = is_plain && self.is_dotted() && offset == beat.start;
            let dotted = Frac::new(3, 2);
            let (value, taken) = match dialect {
                Dialect::NotAngka if fills_beat && left >= dotted => (NoteValue::plain(0), dotted),
                Dialect::NotAngka => {
                    let room = if is_plain { beat.end - offset } else { left };
                    let longest = Frac::new(1, if self.is_dotted() { 2 } else { 1 });
                    let value = undotted(left.min(room).min(longest));
                    (value, value.length())
                }
                Dialect::Jianpu => {
                    let value = NoteValue::within(match () {
                        () if fills_beat && left >= dotted => dotted,
                        () if left >= Frac::from(2) => Frac::ONE,
                        () => left,
                    });
                    (value, value.length())
                }
            };
            left = left - taken;
            let is_last = left <= Frac::ZERO || pieces.len() + 1 == MOST_PIECES;
            let length = match is_last {
                true => note.offset + note.length - offset,
                false => taken * note.length / printed,
            };
            pieces.push(Piece {
                offset,
                length,
                value,
            });
            if is_last {
                return pieces;
            }
            offset += length;
        }
    }
}

fn undotted(length: Frac) -> NoteValue {
    NoteValue::plain(NoteValue::within(length).halvings)
}
