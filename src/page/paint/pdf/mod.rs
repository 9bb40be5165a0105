//! Pages as a PDF file. Words and music symbols alike are text in embedded fonts; lines, beams and slurs are paths.

mod content;
mod fonts;
mod navigation;
mod stream;
mod typesetter;

use std::io;

use pdf_writer::{Filter, Finish, Pdf, Rect, Ref, TextStr};
use rayon::prelude::*;

use crate::page::navigation::Navigation;
use crate::page::paper::Page;
use crate::page::text::printable;
use fonts::Fonts;
use navigation::Navigator;
use stream::{COMPACT, deflate};

/// The file holds no date or random number, so the same pages give the same bytes.
pub fn write(pages: &[Page], title: &str) -> io::Result<Vec<u8>> {
    write_book(pages, title, &Navigation::default(), || Ok(()))
}

/// `step` is called for each page, and can put an end to the work.
pub fn write_book(
    pages: &[Page],
    title: &str,
    navigation: &Navigation,
    step: impl Fn() -> io::Result<()> + Sync,
) -> io::Result<Vec<u8>> {
    let fonts = Fonts::used_in(pages);
    let paint = |page| step().map(|()| deflate(&content::paint(page, &fonts)));
    let contents: Vec<Vec<u8>> = pages.par_iter().map(paint).collect::<io::Result<_>>()?;

    let mut pdf = Pdf::with_settings(COMPACT);
    let mut next = Ref::new(1);
    let [catalog, info, tree, resources] = [(); 4].map(|()| next.bump());
    let page_ids: Vec<Ref> = pages.iter().map(|_| next.bump()).collect();
    let navigator = Navigator {
        pages,
        page_ids: &page_ids,
    };
    let links = navigator.links(&mut pdf, &navigation.links, &mut next);
    let outline = navigator.outline(&mut pdf, &navigation.bookmarks, &mut next);
    let mut root = pdf.catalog(catalog);
    root.pages(tree);
    if let Some(outline) = outline {
        root.outlines(outline);
    }
    root.finish();
    describe(&mut pdf, info, title);
    pdf.pages(tree)
        .count(pages.len() as i32)
        .kids(page_ids.iter().copied());
    for (((page, &id), content), links) in pages.iter().zip(&page_ids).zip(&contents).zip(links) {
        let stream = next.bump();
        let mut entry = pdf.page(id);
        entry
            .parent(tree)
            .media_box(Rect::new(0.0, 0.0, page.width, page.height))
            .contents(stream);
        entry.pair(pdf_writer::Name(b"Resources"), resources);
        if !links.is_empty() {
            entry.annotations(links);
        }
        entry.finish();
        pdf.stream(stream, content).filter(Filter::FlateDecode);
    }
    fonts.embed(&mut pdf, resources, &mut next)?;
    Ok(pdf.finish())
}

fn describe(pdf: &mut Pdf, id: Ref, title: &str) {
    let mut info = pdf.document_info(id);
    info.creator(TextStr("Plainsong"));
    if !title.is_empty() {
        info.title(TextStr(&printable(title)));
    }
}
