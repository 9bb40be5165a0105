//! A strip on the screen in one frame: where its rows, bars and notes are.

use std::ops::Range;

use egui::emath::GuiRounding;
use egui::{Pos2, Rangef, Rect, vec2};

use super::textures::Placement;
use crate::layout::BarPlace;
use crate::page::{self, Item};
use crate::session::{Strip, stands_for_a_note};

/// How far a bar's box reaches over and under its staves, in staff spaces.
const BAR_OVERHANG: f32 = 1.5;
/// How far from a note it can be pointed at.
const REACH: f32 = 0.6;

pub struct Scene<'a> {
    pub strip: &'a Strip,
    /// Those that are drawn.
    pub rows: Range<usize>,
    /// Where the strip's top left corner lies.
    pub origin: Pos2,
    pub pixels_per_point: f32,
}

impl<'a> Scene<'a> {
    pub fn place(&self, row: usize) -> Placement<'a> {
        let row = &self.strip.rows[row];
        let down = (row.origin * self.strip.space).round_to_pixels(self.pixels_per_point);
        Placement {
            block: &row.slab.block,
            origin: self.origin.round_to_pixels(self.pixels_per_point) + vec2(0.0, down),
            scale: row.slab.scale * self.strip.space,
        }
    }

    pub fn bars(&self, row: usize) -> &'a [BarPlace] {
        let system = self.strip.rows[row].slab.system.as_ref();
        system.map_or(&[], |system| &system.bars)
    }

    /// Around one staff of a bar, or else around all.
    pub fn bar_rect(&self, row: usize, bar: &BarPlace, staff: Option<usize>) -> Rect {
        let slab = &self.strip.rows[row].slab;
        let mut staves = slab.system.iter().flat_map(|system| &system.staves);
        let own = staves.find(|it| Some(it.index) == staff);
        let (top, bottom) = own.map_or(slab.body, |it| (it.top, it.bottom));
        let rect = page::Rect::new(
            bar.left,
            top - BAR_OVERHANG,
            bar.right,
            bottom + BAR_OVERHANG,
        );
        self.place(row)
            .rect(rect)
            .round_to_pixels(self.pixels_per_point)
    }

    /// The bar of this row that is nearest to `x`.
    pub fn bar_across(&self, row: usize, x: f32) -> Option<&'a BarPlace> {
        let reaches = |bar: &&BarPlace| x <= self.bar_rect(row, bar, None).right();
        self.bars(row)
            .iter()
            .find(reaches)
            .or(self.bars(row).last())
    }

    /// The bar that is nearest to a point, and its box.
    pub fn bar_near(&self, at: Pos2) -> Option<(usize, Rect)> {
        let across = |row| {
            let bar = self.bar_across(row, at.x)?;
            Some((bar.index, self.bar_rect(row, bar, None)))
        };
        let distance = |heights: Rangef| (heights.clamp(at.y) - at.y).abs();
        let bars = self.rows.clone().filter_map(across);
        bars.min_by(|a, b| distance(a.1.y_range()).total_cmp(&distance(b.1.y_range())))
    }

    /// The note or word at a point, and its row.
    pub fn item_at(&self, at: Pos2) -> Option<(usize, &'a Item)> {
        let reach = REACH * self.strip.space;
        let mut found = Vec::new();
        for row in self.rows.clone() {
            let placed = self.place(row);
            if !placed
                .rect(placed.block.bounds())
                .expand(reach)
                .contains(at)
            {
                continue;
            }
            for item in placed.block.items() {
                if item.span.is_empty() || !(stands_for_a_note(item) || item.text().is_some()) {
                    continue;
                }
                let rect = placed.rect(item.bounds());
                if rect.expand(reach).contains(at) {
                    found.push((rect.center().distance(at), row, item));
                }
            }
        }
        let nearest = found.into_iter().min_by(|a, b| a.0.total_cmp(&b.0));
        nearest.map(|(_, row, item)| (row, item))
    }
}
