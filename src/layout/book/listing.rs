//! Titles with their page numbers, in columns: the contents, and the index.

use std::sync::Arc;

use rayon::prelude::*;

use crate::layout::flow::Slab;
use crate::layout::paginate::Sheet;
use crate::layout::text;
use crate::page::{Block, Destination, Link, Page, Path, Point, Rect, Role, Shape, Stroke, Text};
use crate::source::Span;

const NARROWEST_COLUMN: f32 = 40.0;
/// Across more than this the eye loses its line.
const WIDEST_COLUMN: f32 = 70.0;
const GUTTER: f32 = 5.0;
const LINE: f32 = 3.1;
const OVER_HEADING: f32 = 1.6;
const TITLE_ROOM: f32 = 11.0;
const NUMBER_ROOM: f32 = 6.0;
/// The size of first bars, and the room under them.
const OPENING_SCALE: f32 = 0.7;
const UNDER_OPENING: f32 = 1.4;

pub struct Row {
    pub title: String,
    /// The one that it leads to.
    tune: usize,
    is_heading: bool,
    opening: Option<Slab>,
}

impl Row {
    pub fn tune(title: &str, tune: usize, opening: Option<Slab>) -> Self {
        Self {
            title: title.to_owned(),
            tune,
            is_heading: false,
            opening,
        }
    }

    pub fn heading(title: &str, tune: usize) -> Self {
        Self {
            is_heading: true,
            ..Self::tune(title, tune, None)
        }
    }

    fn baseline(&self) -> f32 {
        text::ENTRY.size + if self.is_heading { OVER_HEADING } else { 0.0 }
    }

    fn height(&self) -> f32 {
        let opening = self.opening.as_ref().map(Slab::extent);
        let music = opening.map_or(0.0, |(top, bottom)| {
            (bottom - top) * OPENING_SCALE + UNDER_OPENING
        });
        self.baseline() - text::ENTRY.size + LINE + music
    }

    fn words(&self, page: usize, width: f32) -> Block {
        let (mut block, y) = (Block::default(), self.baseline());
        let mut put = |words, x| block.text(words, Point::new(x, y), Role::Words, Span::default());
        if self.is_heading {
            put(text::shortened(&self.title, text::LABEL, width), 0.0);
            return block;
        }
        let title = text::shortened(&self.title, text::ENTRY, width - NUMBER_ROOM);
        let number = Text::new(&(page + 1).to_string(), text::ENTRY);
        let (left, right) = (title.width(), width - number.width());
        put(title, 0.0);
        put(number, right);
        // Whole numbers have the dots of all rows in line.
        let ends = [(left + 0.5).ceil(), right - 0.5];
        if ends[0] < ends[1] {
            let dots = Stroke {
                path: Path::through(ends.map(|x| Point::new(x, y - 0.1))),
                thickness: 0.15,
                dashes: Some([0.15, 0.85]),
            };
            block.push(Shape::Stroke(dots), Role::Words, Span::default());
        }
        block
    }
}

/// Rows at their places. It knows how many pages it takes before it knows its page numbers.
pub struct Listing<'a> {
    title: &'a str,
    rows: Vec<Row>,
    /// Each row's page and its top left corner, in staff spaces from the margins.
    places: Vec<(usize, Point)>,
    column_width: f32,
    sheet: Sheet,
}

/// How many columns a page has, and how wide they are.
fn columns(sheet: &Sheet) -> (usize, f32) {
    let across = sheet.style().width + GUTTER;
    let count = (across / (NARROWEST_COLUMN + GUTTER)).floor().max(1.0);
    (count as usize, across / count - GUTTER)
}

/// Words grow with large print, but do not shrink with small.
fn for_words(sheet: &Sheet) -> Sheet {
    let space = (sheet.space).clamp(Sheet::USUAL_SPACE, 2.0 * Sheet::USUAL_SPACE);
    Sheet { space, ..*sheet }
}

pub fn opening_width(sheet: &Sheet) -> f32 {
    columns(&for_words(sheet)).1.min(WIDEST_COLUMN) / OPENING_SCALE
}

impl<'a> Listing<'a> {
    pub fn new(title: &'a str, rows: Vec<Row>, sheet: &Sheet) -> Self {
        let sheet = for_words(sheet);
        let style = sheet.style();
        let is_short = TITLE_ROOM + rows.iter().map(Row::height).sum::<f32>() + LINE < style.height;
        let (count, column_width) = match is_short {
            true => (1, style.width.min(WIDEST_COLUMN)),
            false => columns(&sheet),
        };
        let left = (style.width + GUTTER - count as f32 * (column_width + GUTTER)) / 2.0;
        let top = |column| if column < count { TITLE_ROOM } else { 0.0 };
        let (mut column, mut y) = (0, TITLE_ROOM);
        let place = |row: &Row| {
            let under_heading = if row.is_heading { LINE } else { 0.0 };
            if y + row.height() + under_heading > style.height && y > top(column) {
                column += 1;
                y = top(column);
            }
            let x = left + (column % count) as f32 * (column_width + GUTTER);
            let place = (column / count, Point::new(x, y));
            y += row.height();
            place
        };
        Self {
            places: rows.iter().map(place).collect(),
            title,
            rows,
            column_width,
            sheet,
        }
    }

    pub fn page_count(&self) -> usize {
        self.places.last().map_or(1, |(page, _)| page + 1)
    }

    /// Onto the pages from `first` on.
    pub fn print(&self, pages: &mut [Page], first: usize, starts: &[Destination]) -> Vec<Link> {
        let Sheet { margin, space, .. } = self.sheet;
        let corner = Point::new(margin, margin);
        pages[first].place(self.heading(), corner, space);
        let words = |row: &Row| row.words(starts[row.tune].page, self.column_width);
        let blocks: Vec<_> = self.rows.par_iter().map(words).collect();
        let mut links = Vec::with_capacity(blocks.len());
        for ((row, &(page, at)), block) in self.rows.iter().zip(&self.places).zip(blocks) {
            let (page, origin) = (first + page, corner + at * space);
            pages[page].place(block, origin, space);
            if let Some(slab) = &row.opening {
                let down = LINE - slab.extent().0 * OPENING_SCALE;
                let origin = origin + Point::new(0.0, down * space);
                let scale = slab.scale * OPENING_SCALE * space;
                pages[page].place(Arc::clone(&slab.block), origin, scale);
            }
            let size = Point::new(self.column_width, row.height()) * space;
            let (area, to) = (Rect::between(origin, origin + size), starts[row.tune]);
            links.push(Link { page, area, to });
        }
        links
    }

    fn heading(&self) -> Block {
        let (mut block, width) = (Block::default(), self.sheet.style().width);
        let title = text::fitted(self.title, text::BOOK_TITLE, width);
        let at = Point::new((width - title.width()) / 2.0, text::BOOK_TITLE.size);
        block.text(title, at, Role::Title, Span::default());
        block
    }
}
