//! What one page of a PDF draws.

use pdf_writer::Content;

use super::fonts::Fonts;
use super::stream::{COMPACT, UNITS_PER_SPACE, in_units};
use super::typesetter::Typesetter;
use crate::page::block::Block;
use crate::page::geometry::{Path, Point, Rect, Segment};
use crate::page::item::{Shape, Stroke};
use crate::page::paper::Page;

/// As in SVG and on the screen, the sharpest corners are cut off.
const MITER_LIMIT: f32 = 4.0;

pub fn paint(page: &Page, fonts: &Fonts) -> Vec<u8> {
    let mut content = Content::with_settings(COMPACT);
    content.set_miter_limit(MITER_LIMIT);
    for placed in &page.blocks {
        let unit = placed.scale / UNITS_PER_SPACE;
        content.save_state();
        content.transform([
            unit,
            0.0,
            0.0,
            unit,
            placed.origin.x,
            page.height - placed.origin.y,
        ]);
        rules(&mut content, &placed.block);
        paths(&mut content, &placed.block);
        Typesetter::new(&mut content, fonts).set(&placed.block);
        content.restore_state();
    }
    content.finish().into_vec()
}

/// As strokes, which viewers keep evenly thick.
fn rules(content: &mut Content, block: &Block) {
    let lines = block.items().iter().filter_map(|item| match item.shape {
        Shape::Rule(rect) => Some(centre_line(rect)),
        _ => None,
    });
    let mut lines: Vec<_> = lines.collect();
    lines.sort_by(|a, b| a.0.total_cmp(&b.0));
    for equally_thick in lines.chunk_by(|a, b| a.0 == b.0) {
        content.set_line_width(equally_thick[0].0);
        for (_, [from, to]) in equally_thick {
            content.move_to(from.x, from.y).line_to(to.x, to.y).stroke();
        }
    }
}

/// Its thickness and its ends.
fn centre_line(rect: Rect) -> (f32, [Point; 2]) {
    let Point { x, y } = rect.center();
    let (thickness, ends) = if rect.width() < rect.height() {
        (
            rect.width(),
            [Point::new(x, rect.top), Point::new(x, rect.bottom)],
        )
    } else {
        (
            rect.height(),
            [Point::new(rect.left, y), Point::new(rect.right, y)],
        )
    };
    ((thickness * UNITS_PER_SPACE).round(), ends.map(in_units))
}

fn paths(content: &mut Content, block: &Block) {
    for item in block.items() {
        match &item.shape {
            Shape::Fill(path) if !path.0.is_empty() => {
                trace(content, path).fill_nonzero();
            }
            Shape::Stroke(line) if !line.path.0.is_empty() => stroke(content, line),
            _ => {}
        }
    }
}

fn stroke(content: &mut Content, stroke: &Stroke) {
    let units = |length: f32| (length * UNITS_PER_SPACE).round();
    content.set_line_width(units(stroke.thickness));
    if let Some(dashes) = stroke.dashes {
        content.set_dash_pattern(dashes.map(units), 0.0);
    }
    trace(content, &stroke.path).stroke();
    if stroke.dashes.is_some() {
        content.set_dash_pattern([], 0.0);
    }
}

fn trace<'a>(content: &'a mut Content, path: &Path) -> &'a mut Content {
    for segment in &path.0 {
        match *segment {
            Segment::Move(start) => content.move_to(in_units(start).x, in_units(start).y),
            Segment::Line(end) => content.line_to(in_units(end).x, in_units(end).y),
            Segment::Curve(first, second, end) => {
                let [first, second, end] = [first, second, end].map(in_units);
                content.cubic_to(first.x, first.y, second.x, second.y, end.x, end.y)
            }
            Segment::Close => content.close_path(),
        };
    }
    content
}
