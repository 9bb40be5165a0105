//! Typed tablature, whose columns must stay under each other. Its dashes become lines.

use super::setter::{PASSAGE_GAP, Setter};
use crate::layout::canvas::Ink;
use crate::layout::text::fitted;
use crate::page::metrics::STAFF_LINE_THICKNESS;
use crate::page::{Face, Point, Role, TextStyle};
use crate::score::SheetLine;

/// The width of a column: as it would like to be, and at the least, before the lines are cut.
const PITCH: (f32, f32) = (1.15, 0.75);
/// The em of the letters, and the height of a line, in columns.
const EM: f32 = 1.9;
const HEIGHT: f32 = 1.8;

#[derive(PartialEq)]
enum Kind {
    Dash,
    Bar,
    Space,
    Letter,
}

fn kind(character: char) -> Kind {
    match character {
        '-' | '–' | '—' | '─' => Kind::Dash,
        '|' => Kind::Bar,
        _ if character.is_whitespace() => Kind::Space,
        _ => Kind::Letter,
    }
}

impl Setter<'_> {
    pub(super) fn typed(&mut self, lines: &[SheetLine]) {
        let lines = lines.iter().filter_map(|line| match line {
            SheetLine::Fixed(it) => Some((Vec::from_iter(it.text.trim_end().chars()), it.span)),
            _ => None,
        });
        let lines: Vec<_> = lines.collect();
        let longest = lines.iter().map(|it| it.0.len()).max().unwrap_or(0);
        let pitch = (self.room() / longest as f32).clamp(PITCH.1, PITCH.0);
        let across = ((self.room() / pitch).round() as usize).max(1);
        let (style, half) = (
            TextStyle::new(Face::Regular, EM * pitch),
            HEIGHT * pitch / 2.0,
        );
        for first in (0..longest).step_by(across) {
            for (line, span) in lines.iter().filter(|it| it.0.len() > first) {
                let (mut ink, mut x) = (Ink::default(), self.left);
                let part = &line[first..line.len().min(first + across)];
                for run in part.chunk_by(|&a, &b| kind(a) == kind(b) && a != '|') {
                    let (width, thin) = (run.len() as f32 * pitch, STAFF_LINE_THICKNESS);
                    let (middle, role) = (x + width / 2.0, Role::Fretboard);
                    match kind(run[0]) {
                        Kind::Dash => ink.level(x, x + width, 0.0, thin, role, *span),
                        Kind::Bar => ink.upright(middle, -half, half, thin, role, *span),
                        Kind::Space => {}
                        Kind::Letter => {
                            let text = fitted(&String::from_iter(run), style, width);
                            let at =
                                Point::new(middle - text.width() / 2.0, style.cap_height() / 2.0);
                            ink.text(text, at, Role::Words, *span);
                        }
                    }
                    x += width;
                }
                self.push(ink, (-half, half));
                self.gap = 0.0;
            }
            self.gap = PASSAGE_GAP / 2.0;
        }
    }
}
