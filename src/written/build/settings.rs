//! The clef, key and meter of each measure, and their changes.

use super::grid::Grid;
use crate::score::{self, Frac, Interval, MeterSign, Print, Score, Setting};
use crate::source::Span;
use crate::written::fair::suited_clef;
use crate::written::signature::{Clef, KeySignature, TimeSignature};
use crate::written::staff::{Change, Measure, Staff};

#[derive(Clone, Copy, Default, PartialEq)]
struct Signs {
    clef: Clef,
    key: KeySignature,
    time: Option<TimeSignature>,
}

/// They are those of the staff's first voice, and of the next where that has ended.
pub fn place(staff: &mut Staff, score: &Score, grid: &Grid, transposition: Interval) {
    let mut writer = Writer {
        measures: &mut staff.measures,
        done: 0,
        now: Signs::default(),
    };
    let unstated = suited_clef(staff.parts.iter().map(|part| &score.voices[part.voice]));
    for part in &staff.parts {
        for (measure, seat) in grid.seated(score, part.voice).measures() {
            if seat.start < writer.done {
                continue;
            }
            let signs = |setting| Signs::of(setting, unstated, transposition);
            writer.change(
                seat.start,
                Frac::ZERO,
                signs(measure.setting()),
                measure.span,
            );
            for (placed, print) in measure.prints() {
                if let Print::Change(setting) = print {
                    let at = grid.locate(seat, placed.offset);
                    writer.change(at.bar, at.offset, signs(*setting), placed.span);
                }
            }
        }
    }
    writer.fill_to(grid.bars.len());
}

impl Signs {
    fn of(setting: Setting, unstated: score::Clef, transposition: Interval) -> Self {
        let Setting {
            clef, meter, look, ..
        } = setting;
        let mut key = KeySignature {
            key: setting.key_on_paper(),
            signature: look.signature,
        };
        if transposition != Interval::default() {
            key = key.transposed(transposition);
        }
        let time = |meter| match look.meter_sign {
            sign @ MeterSign::Either(meter, _) => TimeSignature { meter, sign },
            sign => TimeSignature { meter, sign },
        };
        let clef = if clef == score::Clef::Unstated {
            unstated
        } else {
            clef
        };
        Self {
            clef: Clef::of(clef, look.middle),
            key,
            time: meter.map(time),
        }
    }
}

struct Writer<'a> {
    measures: &'a mut [Measure],
    /// How many know what holds at their start.
    done: usize,
    now: Signs,
}

impl Writer<'_> {
    fn fill_to(&mut self, end: usize) {
        for measure in &mut self.measures[self.done.min(end)..end] {
            Signs {
                clef: measure.clef,
                key: measure.key,
                time: measure.time,
            } = self.now;
        }
        self.done = self.done.max(end);
    }

    fn change(&mut self, bar: usize, offset: Frac, new: Signs, span: Span) {
        self.fill_to(bar + usize::from(!offset.is_zero()));
        let old = std::mem::replace(&mut self.now, new);
        let is_opening = self.done == 0;
        self.fill_to(bar + 1);
        if is_opening || old == new {
            return;
        }
        let change = Change {
            offset,
            clef: (old.clef != new.clef).then_some(new.clef),
            key: (old.key.alterations() != new.key.alterations()).then_some((old.key, new.key)),
            time: new.time.filter(|_| old.time != new.time),
            span,
        };
        if change.clef.is_some() || change.key.is_some() || change.time.is_some() {
            self.measures[bar].changes.push(change);
        }
    }
}
