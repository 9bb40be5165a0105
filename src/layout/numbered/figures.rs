//! Each cell as ink: its digits, with their octave dots and signs, and its grace notes.

use std::collections::HashMap;
use std::ops::Range;

use crate::layout::across::grid::Grid;
use crate::layout::canvas::Ink;
use crate::layout::glyphs;
use crate::layout::lyrics::Anchor;
use crate::layout::skyline::Way;
use crate::layout::system::Figures;
use crate::layout::text::{self, DIGIT, QUIET_DIGIT};
use crate::page::{
    Glyph, Path, Point, Rect, Role, Shape, Stroke, Symbol, Text, TextStyle, with_accidental_signs,
};
use crate::score::{Dialect, NoteName};
use crate::source::Span;
use crate::written::numbered::{Cell, Digit, Numbered, NumberedRow, Sign};
use crate::written::{Accidental, NoteId};

/// Every digit stands in a box of this width, from its column, and twice this height, around y = 0.
pub const WIDTH: f32 = 1.5;
pub const HALF_HEIGHT: f32 = 0.95;
/// From a digit to its first line or octave dot, and from one to the next.
pub const FIRST_STEP: f32 = 0.5;
pub const LINE_STEP: f32 = 0.4;
pub const DOT_STEP: f32 = 0.58;
pub const LINE_THICKNESS: f32 = 0.13;
/// Between a player's own digit and its box.
pub const BOX_PAD: f32 = 0.3;
const DOT_SCALE: f32 = 1.15;
const SIGN_SCALE: f32 = 0.62;
const SLASH_THICKNESS: f32 = 0.14;
const CHORD_GAP: f32 = 0.45;
const GRACE_SCALE: f32 = 0.6;
const GRACE_LINES: u8 = 2;
/// Of a grace note's middle.
const GRACE_HEIGHT: f32 = 1.35;
const GAP: f32 = 0.15;

/// One row from the first bar to the last.
pub struct Digits<'a> {
    /// In the order of time.
    pub all: Vec<Figure<'a>>,
    notes: Vec<(usize, NoteId)>,
    /// Where each bar starts in these two.
    bars: Vec<usize>,
    /// Those that this row announces, with their columns.
    pub keys: Vec<(usize, Text, Span)>,
    pub pen: Pen<'a>,
    /// For each bar, whether a line that has it must show this row.
    is_needed: &'a [bool],
}

pub struct Figure<'a> {
    pub cell: &'a Cell,
    pub column: usize,
    pub span: Span,
    /// How far its ink reaches from the column.
    pub left: f32,
    pub right: f32,
}

/// How cells are drawn.
#[derive(Clone, Copy)]
pub struct Pen<'a> {
    pub dialect: Dialect,
    pub own: Option<&'a OwnNotes>,
}

impl<'a> Digits<'a> {
    pub fn of(
        numbered: &'a Numbered,
        index: usize,
        grid: &Grid,
        dialect: Dialect,
        own: Option<&'a OwnNotes>,
    ) -> Self {
        let (row, pen) = (&numbered.rows[index], Pen { dialect, own });
        let (mut all, mut notes, mut bars) = (Vec::new(), Vec::new(), Vec::new());
        let mut scratch = Ink::default();
        for (bar, measure) in numbered.written.staves[index].measures.iter().enumerate() {
            bars.push(all.len());
            for (at, (note, cell)) in measure.notes.iter().zip(&row.cells[bar]).enumerate() {
                let column = grid.at(bar, note.offset);
                scratch.0.clear();
                pen.cell(&mut scratch, cell, note.span, 0.0);
                let ink = scratch.bounds_from(0);
                notes.push((column, NoteId { bar, note: at }));
                all.push(Figure {
                    cell,
                    column,
                    span: note.heads.first().map_or(note.span, |head| head.span),
                    left: ink.left.min(0.0) - pen.pad() / 2.0,
                    right: ink.right.max(WIDTH) + pen.pad() / 2.0,
                });
            }
        }
        // The heading has the top row's first key, and the top row speaks for all that agree with it.
        let plan = |row: &NumberedRow| {
            Vec::from_iter(row.keys.iter().map(|it| (it.bar, it.offset, it.name)))
        };
        let known = match index {
            0 => 1,
            _ if plan(row) == plan(&numbered.rows[0]) => row.keys.len(),
            _ => 0,
        };
        let keys = row.keys[known..].iter().map(|key| {
            let name = Text::new(&key_name(dialect, key.name), text::LABEL);
            (grid.at(key.bar, key.offset), name, key.span)
        });
        Self {
            all,
            notes,
            bars,
            keys: keys.collect(),
            pen,
            is_needed: &row.is_needed,
        }
    }

    pub fn index(&self, id: NoteId) -> usize {
        self.bars[id.bar] + id.note
    }
}

impl Figures for Digits<'_> {
    const IS_JOINED: bool = false;
    const ROW_GAP: f32 = 1.2;
    const SYSTEM_GAP: (f32, f32) = (4.0, 6.0);

    fn notes(&self) -> &[(usize, NoteId)] {
        &self.notes
    }

    fn anchor(&self, id: NoteId) -> Anchor {
        Anchor {
            column: self.all[self.index(id)].column,
            left: 0.0,
            right: WIDTH,
        }
    }

    fn is_in(&self, bars: Range<usize>) -> bool {
        self.is_needed[bars].contains(&true)
    }
}

impl<'a> Pen<'a> {
    /// The side of the digits that the lines are on.
    pub fn way(self) -> Way {
        Way::up_if(self.dialect == Dialect::NotAngka)
    }

    /// The room that every digit of a player's part keeps for a box.
    pub fn pad(self) -> f32 {
        self.own.map_or(0.0, |_| BOX_PAD)
    }

    pub fn instrument(self, digit: &Digit) -> Option<&'a String> {
        self.own?.get(&digit.sound)
    }

    fn style(self, is_own: bool) -> TextStyle {
        if is_own || self.own.is_none() {
            DIGIT
        } else {
            QUIET_DIGIT
        }
    }

    /// Each with the y of its middle. A chord grows away from the lines, so that they stay level.
    pub fn stacked(self, digits: &[Digit]) -> impl Iterator<Item = (&Digit, f32)> {
        let away = self.way().opposite();
        let dots = move |digit: &Digit, way: Way| {
            let count = (f32::from(digit.octave) * -way.sign()).max(0.0);
            // A dot between two digits must lie clearly nearer to its own.
            count * DOT_STEP + count.min(1.0) * CHORD_GAP
        };
        let (mut height, pad) = (0.0, self.pad());
        (0..digits.len()).map(move |count| {
            let digit = match away {
                Way::Up => &digits[count],
                Way::Down => &digits[digits.len() - 1 - count],
            };
            if count > 0 {
                height += dots(digit, away.opposite());
            }
            let y = height * away.sign();
            height += 2.0 * (HALF_HEIGHT + pad) + CHORD_GAP + dots(digit, away);
            (digit, y)
        })
    }

    /// All but its lines, with its column at `x`.
    pub fn cell(self, ink: &mut Ink, cell: &Cell, span: Span, x: f32) {
        let start = ink.0.len();
        let mut plain = |sign: &str, role| {
            let text = Text::new(sign, self.style(false));
            let y = match sign {
                "0" | "." => HALF_HEIGHT,
                _ => -text.bounds().center().y,
            };
            let at = Point::new((WIDTH - text.width()) / 2.0, y);
            ink.text(text, at, role, span);
        };
        match &cell.sign {
            Sign::Digits(digits) => {
                for (digit, y) in self.stacked(digits) {
                    let lines = if y == 0.0 { cell.lines } else { 0 };
                    self.digit(ink, digit, Point::new(0.0, y), lines, Role::NoteHead);
                }
            }
            Sign::Stroke => plain("×", Role::NoteHead),
            Sign::Rest => plain("0", Role::Rest),
            Sign::Hold if self.dialect == Dialect::Jianpu => plain("–", Role::Dot),
            Sign::Hold => plain(".", Role::Dot),
            Sign::BarsOfRest(_) | Sign::Blank => {}
        }
        let left = ink.bounds_from(start).left.min(0.0) - self.pad();
        for count in 0..cell.dots {
            let x = WIDTH + FIRST_STEP + f32::from(count) * DOT_STEP;
            dot(ink, Point::new(x, 0.0), span);
        }
        self.graces(ink, &cell.graces, left);
        ink.transform_from(start, 1.0, Point::new(x, 0.0));
    }

    /// Returns its left edge.
    fn digit(self, ink: &mut Ink, digit: &Digit, at: Point, lines: u8, role: Role) -> f32 {
        let (span, middle) = (digit.span, at.x + WIDTH / 2.0);
        let is_own = self.instrument(digit).is_some();
        let text = Text::new(&digit.degree.to_string(), self.style(is_own));
        let origin = Point::new(middle - text.width() / 2.0, at.y + HALF_HEIGHT);
        ink.text(text, origin, role, span);

        let way = Way::up_if(digit.octave > 0);
        // Jianpu's low dots lie under its lines. Not angka's lines lie over its high dots.
        let past_lines = way == Way::Down && self.dialect == Dialect::Jianpu && lines > 0;
        let first = HALF_HEIGHT + FIRST_STEP;
        let first = match past_lines {
            true => first + self.pad() + f32::from(lines) * LINE_STEP + GAP,
            false if is_own => first + BOX_PAD,
            false => first,
        };
        for count in 0..digit.octave.unsigned_abs() {
            let height = first + f32::from(count) * DOT_STEP;
            dot(ink, Point::new(middle, at.y + height * way.sign()), span);
        }

        match (digit.accidental, self.dialect) {
            (None, _) => at.x,
            (Some(sign @ (Accidental::Sharp | Accidental::Flat)), Dialect::NotAngka) => {
                let rise = HALF_HEIGHT * if sign == Accidental::Sharp { 1.0 } else { -1.0 };
                let ends = [(at.x - GAP, at.y + rise), (at.x + WIDTH + GAP, at.y - rise)];
                let ends = ends.map(|(x, y)| Point::new(x, y));
                ink.stroke(ends, SLASH_THICKNESS, Role::Accidental, span);
                at.x
            }
            (Some(sign), _) => {
                let symbol = Symbol::new(glyphs::accidental(sign), Point::ZERO).scaled(SIGN_SCALE);
                let own = symbol.bounds();
                let right = at.x - GAP - if is_own { BOX_PAD } else { 0.0 };
                let at = Point::new(right - own.right, at.y - FIRST_STEP - own.center().y);
                ink.symbol(Symbol { at, ..symbol }, Role::Accidental, span)
                    .left
            }
        }
    }

    /// Small and raised, over two lines, with a hook that leads to their note. They end before `right`.
    fn graces(self, ink: &mut Ink, graces: &[Digit], right: f32) {
        let Some(last) = graces.last() else { return };
        let start = ink.0.len();
        let pen = Self { own: None, ..self };
        let mut x = 0.0;
        for digit in graces.iter().rev() {
            let at = Point::new(x - WIDTH, 0.0);
            x = pen.digit(ink, digit, at, GRACE_LINES, Role::GraceHead) - GAP;
        }
        let body = ink.bounds_from(start);
        let outermost = match self.way() {
            Way::Up => body.top - FIRST_STEP - LINE_STEP,
            Way::Down => HALF_HEIGHT + FIRST_STEP,
        };
        for count in 0..GRACE_LINES {
            let y = outermost + f32::from(count) * LINE_STEP;
            ink.level(x + GAP, 0.0, y, LINE_THICKNESS, Role::Beam, last.span);
        }
        let Rect { bottom, .. } = ink.bounds_from(start);
        let (from, to) = (
            Point::new(-WIDTH / 2.0, bottom + GAP),
            Point::new(GAP, bottom + 1.0),
        );
        let corner = Point::new(from.x, to.y);
        let hook = Stroke {
            path: Path::starting_at(from).curve_to(corner, corner, to),
            thickness: LINE_THICKNESS,
            dashes: None,
        };
        ink.add(Shape::Stroke(hook), Role::Slur, last.span);
        ink.transform_from(start, GRACE_SCALE, Point::new(right - GAP, -GRACE_HEIGHT));
    }
}

fn dot(ink: &mut Ink, centre: Point, span: Span) {
    let at = centre - Glyph::AugmentationDot.bounds().center() * DOT_SCALE;
    let symbol = Symbol::new(Glyph::AugmentationDot, at).scaled(DOT_SCALE);
    ink.symbol(symbol, Role::Dot, span);
}

/// One player's notes, by their text and MIDI pitch, each with the name of its instrument.
pub type OwnNotes = HashMap<(Span, i32), String>;

pub(super) fn key_name(dialect: Dialect, tonic: NoteName) -> String {
    let tonic = with_accidental_signs(&tonic.to_string());
    match dialect {
        Dialect::Jianpu => format!("1={tonic}"),
        Dialect::NotAngka => format!("Do = {tonic}"),
    }
}
