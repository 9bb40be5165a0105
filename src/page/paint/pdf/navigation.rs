//! A PDF's links and bookmarks.

use pdf_writer::types::AnnotationType;
use pdf_writer::{Name, Pdf, Rect, Ref, TextStr, writers};

use crate::page::navigation::{Bookmark, Destination, Link};
use crate::page::paper::Page;
use crate::page::text::printable;

pub struct Navigator<'a> {
    pub pages: &'a [Page],
    pub page_ids: &'a [Ref],
}

impl Navigator<'_> {
    /// Gives those of each page.
    pub fn links(&self, pdf: &mut Pdf, links: &[Link], next: &mut Ref) -> Vec<Vec<Ref>> {
        let mut ids = vec![Vec::new(); self.pages.len()];
        for &Link { page, area, to } in links {
            let (id, height) = (next.bump(), self.pages[page].height);
            let [left, bottom, right, top] = [
                area.left,
                height - area.bottom,
                area.right,
                height - area.top,
            ]
            .map(f32::round);
            let mut link = pdf.annotation(id);
            link.subtype(AnnotationType::Link)
                .rect(Rect::new(left, bottom, right, top))
                .border(0.0, 0.0, 0.0, None);
            self.aim(link.insert(Name(b"Dest")).start(), to);
            ids[page].push(id);
        }
        ids
    }

    pub fn outline(&self, pdf: &mut Pdf, bookmarks: &[Bookmark], next: &mut Ref) -> Option<Ref> {
        let root = (!bookmarks.is_empty()).then(|| next.bump())?;
        let (first, last) = self.level(pdf, root, bookmarks, next)?;
        let count = bookmarks.len() as i32;
        pdf.outline(root).first(first).last(last).count(count);
        Some(root)
    }

    /// Gives the first and the last.
    fn level(
        &self,
        pdf: &mut Pdf,
        parent: Ref,
        bookmarks: &[Bookmark],
        next: &mut Ref,
    ) -> Option<(Ref, Ref)> {
        let ids: Vec<Ref> = bookmarks.iter().map(|_| next.bump()).collect();
        for (index, bookmark) in bookmarks.iter().enumerate() {
            let children = self.level(pdf, ids[index], &bookmark.children, next);
            let mut item = pdf.outline_item(ids[index]);
            item.title(TextStr(&printable(&bookmark.title)))
                .parent(parent);
            if let Some(before) = index.checked_sub(1) {
                item.prev(ids[before]);
            }
            if let Some(&after) = ids.get(index + 1) {
                item.next(after);
            }
            if let Some((first, last)) = children {
                // A negative count has it folded.
                let count = -(bookmark.children.len() as i32);
                item.first(first).last(last).count(count);
            }
            self.aim(item.dest(), bookmark.to);
        }
        Some((*ids.first()?, *ids.last()?))
    }

    fn aim(&self, destination: writers::Destination, to: Destination) {
        let top = (self.pages[to.page].height - to.down).ceil();
        destination.page(self.page_ids[to.page]).xyz(0.0, top, None);
    }
}
