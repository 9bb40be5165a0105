//! Under a staff and its words: tablature, a whistle's holes, or the notes' names.

use super::row::Row;
use crate::fingering::whistle::Hole;
use crate::fingering::{Fretted, Tab};
use crate::layout::across::spacing::Spacing;
use crate::layout::canvas::{Canvas, Ink};
use crate::layout::skyline::Way;
use crate::layout::staff::tune::Track;
use crate::layout::text;
use crate::page::metrics::{STAFF_LINE_THICKNESS, THIN_BAR_LINE_THICKNESS};
use crate::page::{Face, Glyph, Point, Rect, Role, Shape, Text, TextStyle, with_accidental_signs};
use crate::source::Span;
use crate::written::{Finger, Staff};

const FRET: TextStyle = TextStyle::new(Face::Bold, 2.05);
const NAME: TextStyle = TextStyle::new(Face::Regular, 2.1);
const STRING_PITCH: f32 = 1.5;
const HOLE_SIZE: f32 = 0.95;
const HOLE_PITCH: f32 = 1.1;
/// Between the holes of one hand and those of the other.
const HAND_GAP: f32 = 0.45;
/// Between neighbours, and between a fret's number and the line of its string.
const SIDE_GAP: f32 = 0.7;
const PAD: f32 = 0.12;
const CLEARANCE: f32 = 0.9;
/// From the middle of the staff to the top of the row, at least: for names, and for the rest.
const DEPTH: (f32, f32) = (3.4, 5.0);

pub fn keep_apart(track: &Track, spacing: &mut Spacing) {
    let Some(fingering) = &track.staff.fingering else {
        return;
    };
    let mut before = None;
    for (id, signs) in &fingering.moments {
        let (figure, mut ink) = (&track.figures[*id], Ink::default());
        draw_signs(&mut ink, fingering.tab, signs, figure.centre());
        let Rect { left, right, .. } = ink.bounds_from(0);
        if let Some((column, reach)) = before.replace((figure.column, right)) {
            spacing.rod(column, figure.column, reach + SIDE_GAP - left);
        }
        spacing.overhang(figure.column, -left, right);
    }
}

pub fn draw(row: Row, canvas: &mut Canvas) {
    let Some(fingering) = &row.track.staff.fingering else {
        return;
    };
    let start = canvas.ink.0.len();
    let moments = (row.line).among(&fingering.moments, |it| row.track.figures[it.0].column);
    for (id, signs) in moments {
        draw_signs(&mut canvas.ink, fingering.tab, signs, row.set(*id).centre());
    }
    let Tab::Frets(instrument) = fingering.tab else {
        let is_names = fingering.tab == Tab::Names;
        canvas.stack_beyond(
            Way::Down,
            CLEARANCE,
            if is_names { DEPTH.0 } else { DEPTH.1 },
        );
        return;
    };
    draw_strings(row, &mut canvas.ink, instrument, start);
    let top = canvas.stack_beyond(Way::Down, CLEARANCE, DEPTH.1);
    // A line joins it to its staff, unless a bracket's line does.
    if row.tune.tracks.len() > 1 {
        return;
    }
    let (x, from) = (
        row.left + THIN_BAR_LINE_THICKNESS / 2.0,
        -row.track.half_height(),
    );
    let (to, span) = (top + string_y(instrument, 0), Span::default());
    (canvas.ink).upright(x, from, to, THIN_BAR_LINE_THICKNESS, Role::BarLine, span);
    canvas.fix();
}

/// The string furthest from the player's chin is at the top.
fn string_y(instrument: Fretted, string: usize) -> f32 {
    (instrument.tuning().len() - 1 - string) as f32 * STRING_PITCH
}

/// One moment's signs, centred on `x`, from y = 0 down.
fn draw_signs(ink: &mut Ink, tab: Tab, signs: &[(Finger, Span)], x: f32) {
    let mut below = match tab {
        Tab::Frets(instrument) => string_y(instrument, 0) + STRING_PITCH * 0.7,
        _ => 0.0,
    };
    for &(sign, span) in signs {
        let (words, style, top) = match (sign, tab) {
            (Finger::Fret { string, fret }, Tab::Frets(instrument)) => {
                let top = string_y(instrument, string) - FRET.cap_height() * 0.47;
                (fret.to_string(), FRET, top)
            }
            (Finger::Fret { .. }, _) => continue,
            (Finger::Holes(holes, octave), _) => {
                let end = draw_holes(ink, holes, x, span);
                ("+".repeat(octave.into()), FRET, end - PAD * 2.0)
            }
            (Finger::Name(name), _) => (name.to_string(), NAME, below),
            (Finger::OutOfRange(name), _) => (format!("({name})"), text::BESIDE_NOTE, below),
        };
        if matches!(sign, Finger::Name(_) | Finger::OutOfRange(_)) {
            below += style.size;
        }
        let words = Text::new(&with_accidental_signs(&words), style);
        let at = Point::new(x - words.width() / 2.0, top + style.cap_height());
        ink.text(words, at, Role::Fingering, span);
    }
}

/// Returns the y under them.
fn draw_holes(ink: &mut Ink, holes: [Hole; 6], x: f32, span: Span) -> f32 {
    let mut y = 0.0;
    for (index, hole) in holes.into_iter().enumerate() {
        let glyph = match hole {
            Hole::Closed => Glyph::WindClosedHole,
            Hole::Half => Glyph::WindHalfClosedHole2,
            Hole::Open => Glyph::WindOpenHole,
        };
        let middle = Point::new(x, y + HOLE_SIZE / 2.0);
        ink.sized(glyph, middle, HOLE_SIZE, Role::Fingering, span);
        y += HOLE_PITCH + if index == 2 { HAND_GAP } else { 0.0 };
    }
    y
}

/// The lines of the tablature, which stop short of the numbers from `start` on, with its clef and bar lines.
fn draw_strings(row: Row, ink: &mut Ink, instrument: Fretted, start: usize) {
    let numbers: Vec<_> = ink.0[start..].iter().map(|it| it.bounds()).collect();
    let (bottom, none) = (string_y(instrument, 0), Span::default());
    for string in 0..instrument.tuning().len() {
        let y = string_y(instrument, string);
        let on_it = numbers.iter().filter(|it| it.top < y && y < it.bottom);
        let gaps = on_it.map(|it| (it.left - PAD, it.right + PAD));
        let mut from = row.left;
        for (left, right) in gaps.chain([(row.line.right, 0.0)]) {
            if left > from {
                ink.level(from, left, y, STAFF_LINE_THICKNESS, Role::Fretboard, none);
            }
            from = right;
        }
    }
    let clef = Glyph::FourStringTabClef;
    let width = clef.width() * (bottom * 0.85).min(5.0) / clef.bounds().height();
    let middle = Point::new(row.left + 0.6 + width / 2.0, bottom / 2.0);
    ink.sized(clef, middle, width, Role::Fretboard, none);
    for (_, x, joint) in row.joints {
        joint.draw_lines(ink, *x, 0.0, bottom);
        let dots = ink.0.len();
        joint.draw_signs(ink, &Staff::default(), *x);
        for item in &mut ink.0[dots..] {
            if let Shape::Symbol(dot) = &mut item.shape {
                dot.at.y = bottom / 2.0 + STRING_PITCH * dot.at.y.signum();
            }
        }
    }
}
