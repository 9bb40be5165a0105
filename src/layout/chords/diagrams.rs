//! Chord diagrams: the neck upright, with the nut at the top.

use super::setter::{INSET, PASSAGE_GAP, push};
use crate::fingering::{Frets, barre, stopped};
use crate::layout::canvas::Ink;
use crate::layout::flow::Flow;
use crate::layout::text::fitted;
use crate::page::metrics::STAFF_LINE_THICKNESS;
use crate::page::{Face, Glyph, Point, Role, Text, TextStyle, with_accidental_signs};
use crate::score::ChordSymbol;
use crate::source::Span;

const NAME: TextStyle = TextStyle::new(Face::Bold, 2.3);
const POSITION: TextStyle = TextStyle::new(Face::Regular, 1.8);
const STRING_PITCH: f32 = 1.2;
const FRET_PITCH: f32 = 1.5;
const FRETS: u8 = 4;
const NUT: f32 = 0.35;
const DOT: f32 = 0.95;
/// The size of the signs for open and unplayed strings, and the heights of those and of the name over the nut.
const SIGN: f32 = 0.75;
const SIGN_RISE: f32 = 1.0;
const NAME_RISE: f32 = 2.1;
/// To either side of a diagram.
const SIDE: f32 = 2.1;

pub fn add(flow: &mut Flow, diagrams: &[(ChordSymbol, Frets)]) {
    let Some((_, first)) = diagrams.first() else {
        return;
    };
    let pitch = (first.len() - 1) as f32 * STRING_PITCH + 2.0 * SIDE;
    let most = (((flow.width - INSET) / pitch) as usize).max(1);
    for row in diagrams.chunks(diagrams.len().div_ceil(diagrams.len().div_ceil(most))) {
        let mut ink = Ink::default();
        let left = (flow.width - pitch * row.len() as f32) / 2.0;
        for (index, (chord, frets)) in row.iter().enumerate() {
            let start = ink.0.len();
            draw(&mut ink, chord, frets);
            let x = left + pitch * index as f32 + SIDE;
            ink.transform_from(start, 1.0, Point::new(x, 0.0));
        }
        let body = (-NAME_RISE - NAME.ascent(), f32::from(FRETS) * FRET_PITCH);
        push(flow, ink, body, PASSAGE_GAP * 0.7);
    }
}

/// With the nut at y = 0 and the first string at x = 0.
fn draw(ink: &mut Ink, chord: &ChordSymbol, frets: &Frets) {
    let (thin, role, span) = (STAFF_LINE_THICKNESS, Role::Fretboard, Span::default());
    let (low, high) = stopped(frets).unwrap_or_default();
    let first = if high > FRETS { low } else { 1 };
    let count = FRETS.max(high + 1 - first);
    let x = |string: usize| string as f32 * STRING_PITCH;
    let y = |fret: u8| (f32::from(fret - first) + 0.5) * FRET_PITCH;
    let (width, height) = (x(frets.len() - 1), f32::from(count) * FRET_PITCH);

    let name = fitted(
        &with_accidental_signs(&chord.to_string()),
        NAME,
        width + SIDE * 1.6,
    );
    let at = Point::new((width - name.width()) / 2.0, -NAME_RISE);
    ink.text(name, at, Role::ChordSymbol, span);
    for wire in 0..=count {
        let thickness = if wire == 0 && first == 1 { NUT } else { thin };
        let y = f32::from(wire) * FRET_PITCH - (thickness - thin) / 2.0;
        ink.level(-thin / 2.0, width + thin / 2.0, y, thickness, role, span);
    }
    if first > 1 {
        let number = Text::new(&first.to_string(), POSITION);
        let at = Point::new(width + DOT * 0.75, y(first) + POSITION.cap_height() / 2.0);
        ink.text(number, at, Role::Fingering, span);
    }
    if let Some((fret, from)) = barre(frets) {
        ink.level(x(from), width, y(fret), DOT * 0.7, role, span);
    }
    for (string, fret) in frets.iter().enumerate() {
        ink.upright(x(string), 0.0, height, thin, role, span);
        let (glyph, y, size) = match *fret {
            None => (Glyph::FretboardX, -SIGN_RISE, SIGN),
            Some(0) => (Glyph::FretboardO, -SIGN_RISE, SIGN),
            Some(fret) => (Glyph::FretboardFilledCircle, y(fret), DOT),
        };
        ink.sized(glyph, Point::new(x(string), y), size, Role::Fingering, span);
    }
}
