//! What stands between notes: bar lines, repeat signs, clefs, keys and meters. They line up across the staves.

use smallvec::SmallVec;

use crate::layout::across::grid::Column;
use crate::layout::canvas::Ink;
use crate::layout::glyphs::{self, y_of};
use crate::page::metrics::*;
use crate::page::{Glyph, Point, Role, Symbol};
use crate::score::{BarLine, MeterSign};
use crate::source::Span;
use crate::written::{Accidental, Staff, TimeSignature, Written};

const SIGN_GAP: f32 = 0.9;
/// Between the accidentals of a key; naturals need more.
const KEY_GAP: (f32, f32) = (0.1, 0.25);
/// The staff runs on this far after a change that is announced at its end.
const TAIL: f32 = 0.5;
const DOT_GAP: f32 = 2.0 * REPEAT_BAR_LINE_DOT_SEPARATION;

/// Where in a line a joint stands. One at a line break is drawn twice: closing one line and opening the next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
    Opening,
    Middle,
    Closing,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Sign {
    Clef,
    Key,
    Time,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stroke {
    Thin,
    Thick,
    Dashed,
    Dots,
}

pub struct Joint {
    column: Column,
    place: Place,
    /// Each with its left edge.
    signs: SmallVec<[(Sign, f32); 3]>,
    strokes: SmallVec<[(Stroke, f32); 5]>,
    pub width: f32,
    /// Where the bar before it ends, and the next begins.
    pub divide: f32,
    /// Its last ink is a clef, key or meter, not a bar line.
    pub ends_with_sign: bool,
}

impl Joint {
    pub fn new(written: &Written, column: Column, place: Place) -> Self {
        use Stroke::*;
        let mut joint = Self {
            column,
            place,
            signs: SmallVec::new(),
            strokes: SmallVec::new(),
            width: 0.0,
            divide: 0.0,
            ends_with_sign: false,
        };
        let at_bar_line = column.offset.is_zero();
        let before = written.bars[..column.bar]
            .last()
            .filter(|_| at_bar_line && place != Place::Opening);
        let after = written.bars.get(column.bar).filter(|_| at_bar_line);
        let opens = after.is_some_and(|bar| bar.repeat_start.is_some());
        let closing: &[Stroke] = match before.map(|bar| (bar.repeat_end, bar.line)) {
            Some((Some(_), _)) => &[Dots, Thin, Thick],
            Some((_, BarLine::Single)) => &[Thin],
            Some((_, BarLine::Double)) => &[Thin, Thin],
            Some((_, BarLine::Final)) => &[Thin, Thick],
            Some((_, BarLine::Opening)) if place == Place::Closing && after.is_some() => {
                &[Thin, Thin]
            }
            Some((_, BarLine::Opening)) => &[Thick, Thin],
            Some((_, BarLine::Dotted)) => &[Dashed],
            Some((_, BarLine::Invisible)) | None => &[],
        };
        let widths = [Sign::Clef, Sign::Key, Sign::Time].map(|sign| {
            let of_staff = |staff| {
                joint
                    .symbols(staff, sign)
                    .0
                    .last()
                    .map_or(0.0, |last| last.bounds().right)
            };
            written.staves.iter().map(of_staff).fold(0.0, f32::max)
        });
        joint.add_sign(Sign::Clef, widths[0]);
        let merges = opens && place == Place::Middle && widths[1] + widths[2] == 0.0;
        if merges {
            let both = closing.first() == Some(&Dots);
            joint.add_strokes(if both {
                &[Dots, Thin, Thick, Thin, Dots]
            } else {
                &[Thick, Thin, Dots]
            });
        } else {
            joint.add_strokes(closing);
        }
        let last_line = joint.strokes.iter().rfind(|stroke| stroke.0 != Dots);
        joint.divide = last_line.map_or(joint.width, |(stroke, x)| x + stroke.width());
        joint.add_sign(Sign::Key, widths[1]);
        joint.add_sign(Sign::Time, widths[2]);
        match place {
            Place::Closing if joint.ends_with_sign => joint.width += TAIL,
            Place::Closing => {}
            _ if opens && !merges => joint.add_strokes(&[Thick, Thin, Dots]),
            _ => {}
        }
        if place == Place::Opening {
            joint.divide = joint
                .strokes
                .first()
                .map_or(joint.width + TAIL, |stroke| stroke.1);
        }
        joint
    }

    fn next_x(&self) -> f32 {
        if self.width > 0.0 || self.place == Place::Opening {
            self.width + SIGN_GAP
        } else {
            0.0
        }
    }

    fn add_sign(&mut self, sign: Sign, width: f32) {
        if width > 0.0 {
            let x = self.next_x();
            self.signs.push((sign, x));
            (self.width, self.ends_with_sign) = (x + width, true);
        }
    }

    fn add_strokes(&mut self, strokes: &[Stroke]) {
        for (index, &stroke) in strokes.iter().enumerate() {
            let x = match index {
                0 => self.next_x(),
                _ if strokes[index - 1..=index].contains(&Stroke::Dots) => self.width + DOT_GAP,
                _ => self.width + BAR_LINE_SEPARATION,
            };
            self.strokes.push((stroke, x));
            (self.width, self.ends_with_sign) = (x + stroke.width(), false);
        }
    }

    /// One staff's part of a sign, from x = 0. The last symbol reaches furthest.
    fn symbols(&self, staff: &Staff, sign: Sign) -> (Vec<Symbol>, Span) {
        let Column { bar, offset, .. } = self.column;
        let Some(measure) = staff.measures.get(bar) else {
            return Default::default();
        };
        let so_far = &measure.changes[..measure
            .changes
            .partition_point(|change| change.offset <= offset)];
        let change = so_far.last().filter(|change| change.offset == offset);
        let opening = self.place == Place::Opening;
        if !opening && change.is_none() {
            return Default::default();
        }
        let clef = so_far
            .iter()
            .rev()
            .find_map(|change| change.clef)
            .unwrap_or(measure.clef);
        let symbols = match sign {
            Sign::Clef if opening => Vec::from_iter(glyphs::clef(clef, false)),
            Sign::Clef => Vec::from_iter(change.and_then(|it| glyphs::clef(it.clef?, true))),
            Sign::Key if opening => {
                let changed = so_far.iter().rev().find_map(|change| change.key);
                key(changed.map_or(measure.key, |(_, new)| new).signs(clef))
            }
            Sign::Key => key(change
                .and_then(|it| it.key)
                .map(|(old, new)| new.signs_after(old, clef))
                .unwrap_or_default()),
            Sign::Time if bar == 0 && offset.is_zero() => {
                measure.time.map(time).unwrap_or_default()
            }
            Sign::Time => change.and_then(|it| it.time).map(time).unwrap_or_default(),
        };
        (
            symbols,
            change.map(|change| change.span).unwrap_or_default(),
        )
    }

    /// Its signs and repeat dots on one staff.
    pub fn draw_signs(&self, ink: &mut Ink, staff: &Staff, x: f32) {
        for &(sign, left) in &self.signs {
            let (symbols, span) = self.symbols(staff, sign);
            let role = [Role::Clef, Role::Key, Role::Meter][sign as usize];
            for symbol in symbols {
                ink.symbol(
                    Symbol {
                        at: symbol.at + Point::new(x + left, 0.0),
                        ..symbol
                    },
                    role,
                    span,
                );
            }
        }
        for (_, left) in self
            .strokes
            .iter()
            .filter(|stroke| stroke.0 == Stroke::Dots)
        {
            for position in [1, -1] {
                ink.glyph(
                    Glyph::RepeatDot,
                    Point::new(x + left, y_of(position)),
                    Role::BarLine,
                    Span::default(),
                );
            }
        }
    }

    /// Its lines, through a staff or the gap between two.
    pub fn draw_lines(&self, ink: &mut Ink, x: f32, top: f32, bottom: f32) {
        for &(stroke, left) in &self.strokes {
            let width = stroke.width();
            let mut line = |top, bottom| {
                ink.upright(
                    x + left + width / 2.0,
                    top,
                    bottom,
                    width,
                    Role::BarLine,
                    Span::default(),
                )
            };
            match stroke {
                Stroke::Thin | Stroke::Thick => line(top, bottom),
                Stroke::Dashed => {
                    let period = DASHED_BAR_LINE_DASH_LENGTH + 2.0 * DASHED_BAR_LINE_GAP_LENGTH;
                    for dash in 0..((bottom - top) / period).round() as usize {
                        let start = top + dash as f32 * period + DASHED_BAR_LINE_GAP_LENGTH;
                        line(start, start + DASHED_BAR_LINE_DASH_LENGTH);
                    }
                }
                Stroke::Dots => {}
            }
        }
    }
}

impl Stroke {
    fn width(self) -> f32 {
        match self {
            Self::Thin => THIN_BAR_LINE_THICKNESS,
            Self::Thick => THICK_BAR_LINE_THICKNESS,
            Self::Dashed => DASHED_BAR_LINE_THICKNESS,
            Self::Dots => Glyph::RepeatDot.width(),
        }
    }
}

fn key(signs: Vec<(Accidental, i8)>) -> Vec<Symbol> {
    let mut x = 0.0;
    let symbols = signs.into_iter().map(|(sign, position)| {
        let symbol = Symbol::new(glyphs::accidental(sign), Point::new(x, y_of(position)));
        x = symbol.bounds().right
            + if sign == Accidental::Natural {
                KEY_GAP.1
            } else {
                KEY_GAP.0
            };
        symbol
    });
    symbols.collect()
}

fn time(time: TimeSignature) -> Vec<Symbol> {
    let mut symbols = match time.sign {
        MeterSign::Common => vec![Symbol::new(Glyph::TimeSigCommon, Point::ZERO)],
        MeterSign::Cut => vec![Symbol::new(Glyph::TimeSigCutCommon, Point::ZERO)],
        _ => Vec::new(),
    };
    let mut left = 0.0;
    for (upper, lower) in time.figures() {
        let width = glyphs::number_width(&upper, Glyph::TimeSig0)
            .max(glyphs::number_width(&lower, Glyph::TimeSig0));
        for (figures, position) in [(upper, 2), (lower, -2)] {
            symbols.extend(glyphs::number(
                &figures,
                Glyph::TimeSig0,
                Point::new(left + width / 2.0, y_of(position)),
            ));
        }
        left += width + SIGN_GAP / 2.0;
    }
    symbols.sort_by(|a, b| a.bounds().right.total_cmp(&b.bounds().right));
    symbols
}
