//! The third pass: one staff of one line, drawn from the notes outwards. Each step clears all the steps before it.

mod curves;
pub mod fingering;
mod marks;
mod notes;
mod row;
mod tuplets;

use super::figures::Figures;
use crate::layout::canvas::Canvas;
use crate::layout::system::{Draw, directions};
use crate::page::metrics::STAFF_LINE_THICKNESS;
use crate::page::{Rect, Role};
use crate::source::Span;
use row::Row;

pub fn staff(row: Row, is_top: bool) -> Canvas {
    let mut canvas = Canvas::new(row.line.right);
    notes::draw(row, &mut canvas);
    curves::ties(row, &mut canvas);
    marks::by_the_heads(row, &mut canvas);
    tuplets::draw(row, &mut canvas);
    curves::slurs(row, &mut canvas);
    // All that follows stays outside the staff.
    frame(row, &mut canvas);
    marks::outside(row, &mut canvas);
    curves::glissandos(row, &mut canvas);
    directions::draw(row, &mut canvas);
    row.track.lyrics.draw(&mut canvas, row.line);
    fingering::draw(row, &mut canvas);
    row.draw_above(&mut canvas, is_top);
    canvas
}

/// The staff's lines, and its bar lines and signatures.
fn frame(row: Row, canvas: &mut Canvas) {
    let (staff, half) = (row.track.staff, row.track.half_height());
    for index in 0..staff.lines {
        let y = f32::from(index) - f32::from((staff.lines - 1) / 2);
        canvas.ink.level(
            row.left,
            row.line.right,
            y,
            STAFF_LINE_THICKNESS,
            Role::StaffLine,
            Span::default(),
        );
    }
    let past = STAFF_LINE_THICKNESS / 2.0;
    let shift = if staff.lines > 2 && staff.lines.is_multiple_of(2) {
        0.5
    } else {
        0.0
    };
    for (_, x, joint) in row.joints {
        joint.draw_signs(&mut canvas.ink, staff, *x);
        joint.draw_lines(
            &mut canvas.ink,
            *x,
            shift - half - past,
            shift + half + past,
        );
    }
    canvas.fix();
    canvas
        .skyline
        .add_box(Rect::new(row.left, -half, row.line.right, half));
}

impl Draw for Figures {
    fn draw(row: Row, is_top: bool) -> Canvas {
        staff(row, is_top)
    }
}
