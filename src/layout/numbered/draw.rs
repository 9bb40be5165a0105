//! One row of one line, drawn from the digits outwards. Each step clears all the steps before it.

use std::ops::Range;

use super::figures::{
    BOX_PAD, DOT_STEP, Digits, FIRST_STEP, Figure, HALF_HEIGHT, LINE_STEP, LINE_THICKNESS, WIDTH,
};
use crate::layout::arc::Arc;
use crate::layout::canvas::{Canvas, Ink};
use crate::layout::skyline::Way;
use crate::layout::system::{self, Draw, decorations, directions};
use crate::layout::text;
use crate::page::{Glyph, Path, Point, Rect, Role, Shape, Stroke, Text};
use crate::score::Decoration;
use crate::source::Span;
use crate::written::NoteId;
use crate::written::numbered::Sign;

const CLEARANCE: f32 = 0.35;
const BOX_THICKNESS: f32 = 0.12;
const BRACKET_TIP: f32 = 1.2;
const TUPLET_HOOK: f32 = 0.55;
/// Of a tie that leads over a repeat or jump.
const SHORT_TIE: f32 = 1.6;
const REST_BAR_THICKNESS: f32 = 0.6;

type Row<'a, 'b> = system::Row<'a, Digits<'b>>;

pub fn row(row: Row, is_top: bool) -> Canvas {
    let mut canvas = Canvas::new(row.line.right);
    let digits = &row.track.figures;
    let here = row.line.among(&digits.all, |it| it.column);
    for figure in here {
        let x = row.line.x(figure.column);
        digits
            .pen
            .cell(&mut canvas.ink, figure.cell, figure.span, x);
        if let Sign::BarsOfRest(count) = figure.cell.sign {
            let ends = (x, row.line.x(figure.column + 1) - WIDTH);
            bars_of_rest(&mut canvas.ink, count, ends, figure.span);
        }
        // Arcs and marks keep as far from a hold as from a digit.
        let body = Rect::new(x, -HALF_HEIGHT, x + WIDTH, HALF_HEIGHT);
        canvas.skyline.add_box(body);
    }
    lines(row, here, &mut canvas.ink);
    canvas.fix();
    own_notes(row, here, &mut canvas);
    articulations(row, &mut canvas);
    let half = row.track.half_height();
    for (_, x, joint) in row.joints {
        joint.draw_signs(&mut canvas.ink, row.track.staff, *x);
        joint.draw_lines(&mut canvas.ink, *x, -half, half);
    }
    canvas.fix();
    arcs(row, &mut canvas);
    tuplets(row, &mut canvas);
    marks(row, &mut canvas);
    for (column, name, span) in row.line.among(&digits.keys, |key| key.0) {
        let at = Point::new(row.line.x(*column), 0.0);
        canvas.ink.text(name.clone(), at, Role::Key, *span);
        canvas.stack_beyond(Way::Up, 2.0 * CLEARANCE, half + 2.0 * CLEARANCE);
    }
    directions::draw(row, &mut canvas);
    row.track.lyrics.draw(&mut canvas, row.line);
    // A bar number stands over the row, and over the tip of its bracket.
    let tip = if row.tune.written.groups.is_empty() {
        0.0
    } else {
        BRACKET_TIP
    };
    canvas
        .skyline
        .add_box(Rect::new(row.left, -half - tip, row.left + CLEARANCE, half));
    row.draw_above(&mut canvas, is_top);
    canvas
}

fn bars_of_rest(ink: &mut Ink, count: u32, (left, right): (f32, f32), span: Span) {
    ink.level(left, right, 0.0, REST_BAR_THICKNESS, Role::Rest, span);
    for x in [left, right] {
        ink.upright(
            x,
            -HALF_HEIGHT,
            HALF_HEIGHT,
            LINE_THICKNESS,
            Role::Rest,
            span,
        );
    }
    let number = Text::new(&count.to_string(), text::LABEL);
    let at = Point::new((left + right - number.width()) / 2.0, -HALF_HEIGHT);
    ink.text(number, at, Role::Rest, span);
}

/// Those of a bar's cells that are in this line.
fn part_of<'a, 'b>(row: Row<'a, 'b>, bar: usize, notes: &Range<usize>) -> &'a [Figure<'b>] {
    let digits = &row.track.figures;
    let first = digits.index(NoteId { bar, note: 0 });
    let all = &digits.all[first + notes.start..first + notes.end];
    row.line.among(all, |it| it.column)
}

/// The lines that halve a beat. The one that joins the whole beat is the top one in both dialects.
fn lines(row: Row, here: &[Figure], ink: &mut Ink) {
    let pen = row.track.figures.pen;
    let nearest = HALF_HEIGHT + FIRST_STEP + pen.pad();
    let needs = here.iter().filter(|it| it.cell.lines > 0).map(|figure| {
        let dots = match &figure.cell.sign {
            Sign::Digits(digits) => digits.last().map_or(0, |top| top.octave.max(0)),
            _ => 0,
        };
        f32::from(dots) * DOT_STEP + f32::from(figure.cell.lines - 1) * LINE_STEP
    });
    let top = match pen.way() {
        Way::Up => -nearest - needs.fold(0.0, f32::max),
        Way::Down => nearest,
    };
    for (_, _, (bar, notes)) in row.track.beams.in_line(row.line) {
        let beat = part_of(row, *bar, notes);
        for level in 0..beat.iter().map(|it| it.cell.lines).max().unwrap_or(0) {
            let runs = beat.split(|it| it.cell.lines <= level);
            for (first, last) in runs.filter_map(|run| run.first().zip(run.last())) {
                let left = row.line.x(first.column);
                let right = row.line.x(last.column) + WIDTH + f32::from(last.cell.dots) * DOT_STEP;
                let y = top + f32::from(level) * LINE_STEP;
                ink.level(
                    left,
                    right,
                    y,
                    LINE_THICKNESS,
                    Role::Beam,
                    first.span.to(last.span),
                );
            }
        }
    }
}

/// A box around each of the player's notes, as long as it sounds, and the name of its instrument under it.
fn own_notes(row: Row, here: &[Figure], canvas: &mut Canvas) {
    let pen = row.track.figures.pen;
    let mut names = Vec::new();
    for held in here.chunk_by(|_, next| next.cell.sign == Sign::Hold) {
        let (first, last) = (&held[0], &held[held.len() - 1]);
        let Sign::Digits(digits) = &first.cell.sign else {
            continue;
        };
        for (digit, y) in pen.stacked(digits) {
            let Some(name) = pen.instrument(digit) else {
                continue;
            };
            let x = row.line.x(first.column);
            let (left, right) = (x - BOX_PAD / 2.0, row.line.x(last.column) + last.right);
            let (top, bottom) = (y - HALF_HEIGHT - BOX_PAD, y + HALF_HEIGHT + BOX_PAD);
            let corners = [(left, top), (right, top), (right, bottom), (left, bottom)];
            let frame = Stroke {
                path: Path::through(corners.map(|(x, y)| Point::new(x, y))).closed(),
                thickness: BOX_THICKNESS,
                dashes: None,
            };
            canvas.ink.add(Shape::Stroke(frame), Role::Mark, digit.span);
            names.push((name, x, digit.span));
        }
    }
    canvas.fix();
    for (name, x, span) in names {
        let name = Text::new(name, text::INSTRUMENT);
        let at = Point::new(x + (WIDTH - name.width()) / 2.0, 0.0);
        canvas.ink.text(name, at, Role::Annotation, span);
        canvas.stack(Way::Down, CLEARANCE);
    }
}

/// A staccato is a wedge, because a dot would raise the note by an octave.
fn articulations(row: Row, canvas: &mut Canvas) {
    for (x, note) in row.notes_at() {
        for (decoration, glyph) in [
            (Decoration::Staccato, Glyph::ArticStaccatissimoAbove),
            (Decoration::Tenuto, Glyph::ArticTenutoAbove),
        ] {
            let is_it = |&it: &Decoration| it == decoration || it == Decoration::Portato;
            if note.marks().decorations.iter().any(is_it) {
                (canvas.ink).centred(glyph, x + WIDTH / 2.0, 0.0, Role::Mark, note.span);
                canvas.stack(Way::Up, CLEARANCE);
            }
        }
    }
}

/// Ties, then slurs from the shortest, on the side that has no lines.
fn arcs(row: Row, canvas: &mut Canvas) {
    let (digits, line) = (&row.track.figures, row.line);
    let way = digits.pen.way().opposite();
    let ties = row.track.ties.in_line(line).map(|(_, _, tie)| {
        let ends = [tie.from, tie.to].map(|end| end.map(|(id, _)| id));
        (ends, tie.dotted, Role::Tie)
    });
    let mut slurs: Vec<_> = row.track.slurs.in_line(line).collect();
    slurs.sort_by_key(|(from, to, _)| to.saturating_sub(*from));
    let slurs =
        (slurs.iter()).map(|(.., it)| ([Some(it.from), Some(it.to)], it.dotted, Role::Slur));
    // Arcs that meet at a digit end side by side, not one over the other.
    let mut drawn = Vec::new();
    for (ends, dotted, role) in ties.chain(slurs) {
        let [from, to] = ends.map(|id| id.map(|id| &digits.all[digits.index(id)]));
        let end = |figure: Option<&Figure>, share: f32| {
            let x = line.x(figure.filter(|it| line.has(it.column))?.column) + WIDTH * share;
            let ground = canvas.skyline.height(way, x - CLEARANCE, x + CLEARANCE);
            Some(Point::new(x, (ground + CLEARANCE) * way.sign()))
        };
        let (start, finish) = (end(from, 0.7), end(to, 0.3));
        let level = (HALF_HEIGHT + 2.0 * CLEARANCE) * way.sign();
        let y = start.or(finish).map_or(level, |it| it.y);
        let left = match (from, finish) {
            (None, Some(finish)) => (finish.x - SHORT_TIE).max(row.left),
            _ => row.start().min(line.x(line.columns.start)),
        };
        let right = match (to, start) {
            (None, Some(start)) => (start.x + SHORT_TIE).min(row.end()),
            _ => row.end(),
        };
        let mut start = start.unwrap_or(Point::new(left.max(LINE_THICKNESS), y));
        let mut finish = finish.unwrap_or(Point::new(right - LINE_THICKNESS, y));
        if finish.x <= start.x {
            continue;
        }
        if role == Role::Tie {
            start.y = (start.y * way.sign()).max(finish.y * way.sign()) * way.sign();
            finish.y = start.y;
        }
        if drawn
            .iter()
            .any(|it: &Range<f32>| it.start < finish.x && start.x < it.end)
        {
            canvas.fix();
            drawn.clear();
            for point in [&mut start, &mut finish] {
                let ground = canvas.skyline.height(way, point.x, point.x) + CLEARANCE;
                point.y = ground.max(point.y * way.sign()) * way.sign();
            }
        }
        drawn.push(start.x..finish.x);
        let span = from.or(to).map(|it| it.span).unwrap_or_default();
        let arc = Arc::new(start, finish, way).clearing(&canvas.skyline);
        arc.draw(&mut canvas.ink, dotted, role, span);
    }
    canvas.fix();
}

/// A number in a bracket, since a bare one would look like a note.
fn tuplets(row: Row, canvas: &mut Canvas) {
    for (_, _, (bar, tuplet)) in row.track.tuplets.in_line(row.line) {
        let cells = part_of(row, *bar, &tuplet.notes);
        let Some((first, last)) = cells.first().zip(cells.last()) else {
            continue;
        };
        let (left, right) = (row.line.x(first.column), row.line.x(last.column) + WIDTH);
        let (middle, span) = (left.midpoint(right), first.span.to(last.span));
        let number = Text::new(&tuplet.number.to_string(), text::TUPLET);
        let half = number.width() / 2.0;
        let at = Point::new(middle - half, text::TUPLET.cap_height() / 2.0);
        canvas.ink.text(number, at, Role::Tuplet, span);
        let gap = half + CLEARANCE;
        if right - left > 2.0 * gap {
            for (end, inner) in [(left, middle - gap), (right, middle + gap)] {
                let points = [(end, TUPLET_HOOK), (end, 0.0), (inner, 0.0)];
                let points = points.map(|(x, y)| Point::new(x, y));
                canvas.ink.stroke(points, BOX_THICKNESS, Role::Tuplet, span);
            }
        }
        canvas.stack(Way::Up, CLEARANCE);
    }
}

fn marks(row: Row, canvas: &mut Canvas) {
    for (x, note) in row.notes_at() {
        if note.marks().decorations.contains(&Decoration::Fermata) {
            // Its dot must not be taken for a further octave.
            let top = -canvas.skyline.height(Way::Up, x, x + WIDTH) - CLEARANCE;
            canvas.skyline.add_box(Rect::new(x, top, x + WIDTH, 0.0));
        }
        for decoration in decorations::in_order(note) {
            let (decoration, x) = match decoration {
                Decoration::Breath
                | Decoration::ShortPhrase
                | Decoration::MediumPhrase
                | Decoration::LongPhrase => (Decoration::Breath, x + WIDTH + CLEARANCE),
                other => (other, x + WIDTH / 2.0),
            };
            let way = Way::up_if(decoration != Decoration::InvertedFermata);
            decorations::add(canvas, decoration, x, way, note.span);
        }
    }
    decorations::on_bar_lines(row, canvas);
}

impl Draw for Digits<'_> {
    fn draw(line: Row, is_top: bool) -> Canvas {
        row(line, is_top)
    }
}
