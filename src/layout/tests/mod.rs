//! `pictures` shows each rule of the craft, `rules` measures those that have numbers, and `limits` tries absurd music.

mod limits;
mod pictures;
mod rules;

use super::Flow;
use super::style::Style;
use super::tune::engrave;
use crate::notation::Notation;
use crate::page::{Item, Rect, Role};
use crate::song::Book;
use crate::timeline::Performance;
use crate::written::Written;

fn written(abc: &str) -> Written {
    Written::of(
        &Book::new(Notation::Abc, abc)
            .compile(0, &Performance::AS_WRITTEN)
            .score,
    )
}

/// In 4/4, counted in eighths.
fn tune(body: &str) -> Written {
    written(&format!("X:1\nM:4/4\nL:1/8\nK:C\n{body}\n"))
}

fn flow(body: &str) -> Flow {
    engrave(&tune(body), &Style::endless(100.0))
}

/// From left to right. The middle line of the top staff is at y = 0.
fn items(flow: &Flow, slab: usize, role: Role) -> Vec<&Item> {
    let all = flow.slabs[slab].block.items().iter();
    let mut items: Vec<_> = all.filter(|item| item.role == role).collect();
    items.sort_by(|a, b| a.bounds().left.total_cmp(&b.bounds().left));
    items
}

fn boxes(flow: &Flow, role: Role) -> Vec<Rect> {
    items(flow, 0, role).into_iter().map(Item::bounds).collect()
}
