//! Pages as a PDF file. Words and music symbols alike are text in embedded fonts; lines, beams and slurs are paths.

mod content;
mod fonts;
mod typesetter;

use std::io;

use pdf_writer::{Filter, Finish, Pdf, Rect, Ref, Settings, TextStr};
use rayon::prelude::*;

use crate::page::Page;
use crate::page::text::printable;
use fonts::Fonts;

const COMPACT: Settings = Settings { pretty: false };

/// The file holds no date or random number, so the same pages give the same bytes.
pub fn write(pages: &[Page], title: &str) -> io::Result<Vec<u8>> {
    let fonts = Fonts::used_in(pages);
    let paint = |page| deflate(&content::paint(page, &fonts));
    let contents: Vec<Vec<u8>> = pages.par_iter().map(paint).collect();

    let mut pdf = Pdf::with_settings(COMPACT);
    let mut next = Ref::new(1);
    let [catalog, info, tree, resources] = [(); 4].map(|()| next.bump());
    let page_ids: Vec<Ref> = pages.iter().map(|_| next.bump()).collect();
    pdf.catalog(catalog).pages(tree);
    describe(&mut pdf, info, title);
    pdf.pages(tree)
        .count(pages.len() as i32)
        .kids(page_ids.iter().copied());
    for ((page, &id), content) in pages.iter().zip(&page_ids).zip(&contents) {
        let stream = next.bump();
        let mut entry = pdf.page(id);
        entry
            .parent(tree)
            .media_box(Rect::new(0.0, 0.0, page.width, page.height))
            .contents(stream);
        entry.pair(pdf_writer::Name(b"Resources"), resources);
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

fn deflate(bytes: &[u8]) -> Vec<u8> {
    miniz_oxide::deflate::compress_to_vec_zlib(bytes, 5)
}
