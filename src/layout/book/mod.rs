//! Many tunes as one book: a title and contents, the music, and an index of first bars.

mod listing;

use std::ops::Range;

use super::flow::{Flow, Slab};
use super::paginate::{Sheet, paginate};
use super::style::Style;
use super::text;
use crate::page::{Block, Bookmark, Destination, Navigation, Page, Point, Role};
use crate::source::Span;
use listing::{Listing, Row};

/// What a viewer shows above a tune's title when it jumps there, in points.
const HEADROOM: f32 = 12.0;

/// Tunes that the contents list under one heading.
#[derive(Default)]
pub struct Chapter {
    /// Empty if they need none.
    pub title: String,
    /// A set has pages of its own, and starts on the left if it needs more than one.
    pub is_set: bool,
    pub tunes: Vec<Entry>,
}

pub struct Entry {
    pub title: String,
    pub flow: Flow,
    /// Its first bars, laid out in the [`opening_style`].
    pub opening: Option<Slab>,
}

pub struct Bound {
    pub pages: Vec<Page>,
    pub navigation: Navigation,
    /// The sets that need more than two pages.
    pub overlong: Vec<String>,
}

pub fn opening_style(sheet: &Sheet) -> Style {
    Style::endless(listing::opening_width(sheet))
}

/// `index` gives what a title is sorted by, if the book is to have an index.
pub fn bind(
    title: &str,
    mut chapters: Vec<Chapter>,
    index: Option<fn(&str) -> String>,
    sheet: &Sheet,
) -> Bound {
    chapters.retain(|chapter| !chapter.tunes.is_empty());
    let (mut flows, mut contents, mut openings, mut ranges) = (vec![], vec![], vec![], vec![]);
    let is_alone = chapters.len() == 1;
    for chapter in &mut chapters {
        let first = flows.len();
        if !chapter.title.is_empty() && chapter.title != title && !is_alone {
            contents.push(Row::heading(&chapter.title, first));
        }
        for entry in chapter.tunes.drain(..) {
            contents.push(Row::tune(&entry.title, flows.len(), None));
            openings.push(Row::tune(&entry.title, flows.len(), entry.opening));
            flows.push(entry.flow);
        }
        ranges.push(first..flows.len());
    }
    let contents = Listing::new(title, contents, sheet);
    let mut book = Bound {
        pages: vec![Page::new(sheet.width, sheet.height); contents.page_count()],
        navigation: Navigation::default(),
        overlong: Vec::new(),
    };
    let parts: Vec<_> = chapters.iter().zip(ranges).collect();
    let mut starts = Vec::with_capacity(flows.len());
    for run in parts.chunk_by(|a, b| !a.0.is_set && !b.0.is_set) {
        let tunes = run[0].1.start..run[run.len() - 1].1.end;
        let set = Some(run[0].0).filter(|it| it.is_set).map(|it| &*it.title);
        starts.extend(book.add_music(&flows[tunes], set, title, sheet));
    }
    book.navigation.links = contents.print(&mut book.pages, 0, &starts);
    book.navigation.bookmarks = bookmarks(&parts, &openings, &starts);
    if let Some(order) = index {
        openings.sort_by_cached_key(|row| order(&row.title));
        book.add_index(openings, &starts, sheet);
    }
    for (page, number) in book.pages.iter_mut().zip(1..).skip(1) {
        sheet.number(page, number);
    }
    book
}

impl Bound {
    /// Gives where each tune starts.
    fn add_music(
        &mut self,
        tunes: &[Flow],
        set: Option<&str>,
        book: &str,
        sheet: &Sheet,
    ) -> Vec<Destination> {
        let mut music = paginate(tunes, sheet);
        // Page 1 is a right-hand page.
        if set.is_some() && music.pages.len() > 1 && self.pages.len().is_multiple_of(2) {
            self.pages.push(Page::new(sheet.width, sheet.height));
        }
        self.overlong
            .extend(set.filter(|_| music.pages.len() > 2).map(str::to_owned));
        for page in &mut music.pages {
            running_title(page, set.unwrap_or(book), sheet);
        }
        let first = self.pages.len();
        self.pages.extend(music.pages);
        let start = |(page, down): (usize, f32)| Destination {
            page: first + page,
            down: down - HEADROOM,
        };
        music.starts.into_iter().map(start).collect()
    }

    fn add_index(&mut self, rows: Vec<Row>, starts: &[Destination], sheet: &Sheet) {
        const TITLE: &str = "Index of first bars";
        let (index, page) = (Listing::new(TITLE, rows, sheet), self.pages.len());
        let blank = Page::new(sheet.width, sheet.height);
        self.pages.resize(page + index.page_count(), blank);
        let links = index.print(&mut self.pages, page, starts);
        self.navigation.links.extend(links);
        let top = Destination { page, down: 0.0 };
        self.navigation.bookmarks.push(bookmark(TITLE, top));
    }
}

fn bookmark(title: &str, to: Destination) -> Bookmark {
    Bookmark {
        title: title.to_owned(),
        to,
        children: Vec::new(),
    }
}

fn bookmarks(
    chapters: &[(&Chapter, Range<usize>)],
    tunes: &[Row],
    starts: &[Destination],
) -> Vec<Bookmark> {
    let mut all = vec![bookmark("Contents", Destination::default())];
    for (chapter, range) in chapters {
        let own = (range.clone()).map(|tune| bookmark(&tunes[tune].title, starts[tune]));
        if chapter.title.is_empty() || chapters.len() == 1 {
            all.extend(own);
        } else {
            all.push(Bookmark {
                children: own.collect(),
                ..bookmark(&chapter.title, starts[range.start])
            });
        }
    }
    all
}

/// At the foot, to the left of the number.
fn running_title(page: &mut Page, title: &str, sheet: &Sheet) {
    let space = Sheet::USUAL_SPACE;
    let room = (sheet.width / 2.0 - sheet.margin) / space - 5.0;
    let words = text::shortened(title, text::RUNNING_TITLE, room);
    let at = Point::new(0.0, -text::PAGE_NUMBER.descent());
    let mut block = Block::default();
    block.text(words, at, Role::PageNumber, Span::default());
    let foot = Point::new(sheet.margin, sheet.height - sheet.margin);
    page.place(block, foot, space);
}
