//! Stacks the blocks of one tune or many onto pages, or into one picture.

use std::ops::Range;
use std::sync::Arc;

use super::across::springs::{self, Spring};
use super::flow::{Flow, Slab, stack};
use super::style::Style;
use super::text;
use crate::page::{Block, POINTS_PER_MM, Page, Point, Role};
use crate::source::Span;

/// At scale 1 a staff is 7 mm high.
const SPACE: f32 = 1.75 * POINTS_PER_MM;
const MARGIN: f32 = 15.0 * POINTS_PER_MM;
/// Points at the foot of a page that are kept for its number.
const FOOTER: f32 = 16.0;
const BETWEEN_TUNES: f32 = 5.0;
/// How far the gaps between systems shrink to save a page, and grow to fill one.
const TIGHTEST: f32 = 0.7;
const LOOSEST: f32 = 1.5;
/// Around a picture, in staff spaces.
const BORDER: f32 = 1.5;

/// The paper, in points.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sheet {
    pub width: f32,
    pub height: f32,
    pub margin: f32,
    /// Points to a staff space.
    pub space: f32,
}

impl Sheet {
    pub const USUAL_SPACE: f32 = SPACE;

    pub fn new(width: f32, height: f32, scale: f32) -> Self {
        Self {
            width,
            height,
            margin: MARGIN,
            space: SPACE * scale,
        }
    }

    pub fn style(&self) -> Style {
        Style {
            width: (self.width - 2.0 * self.margin) / self.space,
            height: (self.height - 2.0 * self.margin - FOOTER) / self.space,
        }
    }

    /// Prints a page's number at its foot.
    pub fn number(&self, page: &mut Page, number: usize) {
        self.footer(page, &number.to_string());
    }

    pub fn footer(&self, page: &mut Page, words: &str) {
        let room = (self.width - 2.0 * self.margin) / SPACE;
        let text = text::fitted(words, text::PAGE_NUMBER, room);
        let at = Point::new(-text.width() / 2.0, -text::PAGE_NUMBER.descent());
        let mut block = Block::default();
        block.text(text, at, Role::PageNumber, Span::default());
        page.place(
            block,
            Point::new(self.width / 2.0, self.height - self.margin),
            SPACE,
        );
    }
}

pub struct Pagination {
    /// At least one. They are not yet numbered.
    pub pages: Vec<Page>,
    /// For each tune, the index of the page that it starts on, and how many points down.
    pub starts: Vec<(usize, f32)>,
}

impl Pagination {
    /// Numbered, if there is more than one.
    pub fn numbered(mut self, sheet: &Sheet) -> Vec<Page> {
        if self.pages.len() > 1 {
            for (page, number) in self.pages.iter_mut().zip(1..) {
                sheet.number(page, number);
            }
        }
        self.pages
    }
}

/// Tunes follow one another on a page, but one that fits on a page is never split.
pub fn paginate(tunes: &[Flow], sheet: &Sheet) -> Pagination {
    let column = Column::of(tunes, sheet.style().height);
    let cuts = column.cuts();
    let mut places = Vec::with_capacity(column.slabs.len());
    let mut pages = Vec::with_capacity(cuts.len());
    for (index, cut) in cuts.iter().enumerate() {
        let (slabs, springs) = (&column.slabs[cut.clone()], column.springs(cut));
        let rigid = column.height(cut) - springs::length(springs, TIGHTEST);
        let is_full = index + 1 < cuts.len() && !column.slabs[cut.end - 1].ends_page;
        let stretch = springs::stretch_to(springs, column.room - rigid).min(if is_full {
            LOOSEST
        } else {
            1.0
        });
        let mut page = Page::new(sheet.width, sheet.height);
        for (slab, y) in slabs.iter().zip(stack(slabs, springs, stretch).0) {
            let origin = Point::new(sheet.margin, sheet.margin + y * sheet.space);
            page.place(Arc::clone(&slab.block), origin, slab.scale * sheet.space);
            places.push((index, origin.y + slab.extent().0 * sheet.space));
        }
        pages.push(page);
    }
    let start = |tune: &Range<usize>| {
        places
            .get(tune.start)
            .or(places.last())
            .copied()
            .unwrap_or_default()
    };
    Pagination {
        starts: column.tunes.iter().map(start).collect(),
        pages,
    }
}

/// One picture, cropped to the music, with `space` points to a staff space.
pub fn strip(flow: &Flow, space: f32) -> Page {
    let (places, height) = flow.places();
    let inked = flow
        .slabs
        .iter()
        .map(|slab| slab.block.bounds().right * slab.scale);
    let width = inked.fold(0.0, f32::max);
    let mut page = Page::new(
        (width + 2.0 * BORDER) * space,
        (height + 2.0 * BORDER) * space,
    );
    for (slab, y) in flow.slabs.iter().zip(places) {
        page.place(
            Arc::clone(&slab.block),
            Point::new(BORDER, BORDER + y) * space,
            slab.scale * space,
        );
    }
    page
}

/// All slabs, one under the other.
struct Column<'a> {
    slabs: Vec<&'a Slab>,
    /// Over each slab.
    gaps: Vec<Spring>,
    tunes: Vec<Range<usize>>,
    room: f32,
}

impl<'a> Column<'a> {
    fn of(flows: &'a [Flow], room: f32) -> Self {
        let (mut slabs, mut gaps, mut tunes) = (Vec::<&Slab>::new(), Vec::new(), Vec::new());
        for flow in flows {
            tunes.push(slabs.len()..slabs.len() + flow.slabs.len());
            for (index, slab) in flow.slabs.iter().enumerate() {
                let gap = slabs
                    .last()
                    .map_or(Spring::default(), |above| slab.spring_from(above));
                let apart = Spring {
                    ideal: gap.least + BETWEEN_TUNES,
                    least: gap.least + BETWEEN_TUNES / 2.0,
                };
                gaps.push(if index == 0 { apart } else { gap });
                slabs.push(slab);
            }
        }
        Self {
            slabs,
            gaps,
            tunes,
            room,
        }
    }

    fn springs(&self, range: &Range<usize>) -> &[Spring] {
        self.gaps
            .get(range.start + 1..range.end)
            .unwrap_or_default()
    }

    /// At its tightest.
    fn height(&self, range: &Range<usize>) -> f32 {
        stack(&self.slabs[range.clone()], self.springs(range), TIGHTEST).1
    }

    /// The slabs of each page.
    fn cuts(&self) -> Vec<Range<usize>> {
        let mut pages = Vec::new();
        let mut page = 0..0;
        for tune in &self.tunes {
            for unit in self.units(tune.clone()) {
                let ended = self.slabs[page.clone()]
                    .last()
                    .is_some_and(|last| last.ends_page);
                if ended || !page.is_empty() && self.height(&(page.start..unit.end)) > self.room {
                    pages.push(page);
                    page = unit;
                } else {
                    page.end = unit.end;
                }
            }
        }
        pages.push(page);
        pages
    }

    /// The largest runs of a tune that belong together and fit on a page.
    fn units(&self, tune: Range<usize>) -> Vec<Range<usize>> {
        let joins: [fn(&Slab) -> bool; 3] = [
            |slab| !slab.ends_page,
            |slab| slab.keep_with_next,
            |_| false,
        ];
        let mut units = Vec::new();
        self.divide(tune, &joins, &mut units);
        units
    }

    fn divide(
        &self,
        range: Range<usize>,
        joins: &[fn(&Slab) -> bool],
        units: &mut Vec<Range<usize>>,
    ) {
        let mut start = range.start;
        for run in self.slabs[range].chunk_by(|above, _| joins[0](above)) {
            let run = start..start + run.len();
            start = run.end;
            if run.len() == 1 || self.height(&run) <= self.room {
                units.push(run);
            } else {
                self.divide(run, &joins[1..], units);
            }
        }
    }
}
