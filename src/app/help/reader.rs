//! The manual's dialog: its contents, and one page.

use egui::{Align, Atom, Button, Context, Key, Layout, RichText, ScrollArea, Ui, Vec2, vec2};

use super::markdown::{self, Block};
use super::page::{Click, Typesetter};
use super::pages::{self, CHAPTERS, Page};
use crate::app::kit::icons;
use crate::app::kit::theme::{size, strong_font};
use crate::app::kit::widgets::icon_button;
use crate::notation::Notation;

const LARGEST: Vec2 = vec2(940.0, 900.0);
/// What is left of the window around the dialog.
const SURROUND: Vec2 = vec2(72.0, 104.0);
const CONTENTS_WIDTH: f32 = 160.0;

pub struct Manual {
    page: &'static Page,
    blocks: Vec<Block>,
    /// The heading to scroll to; an empty one is the top.
    goal: Option<String>,
}

pub enum Wish {
    Close,
    Try(Notation, String),
}

impl Manual {
    pub fn about(notation: Notation) -> Self {
        Self::at(pages::about(notation), String::new())
    }

    fn at(page: &'static Page, heading: String) -> Self {
        Self {
            page,
            blocks: markdown::blocks(page.text),
            goal: Some(heading),
        }
    }

    pub fn size(ctx: &Context) -> Vec2 {
        LARGEST.min(ctx.content_rect().size() - SURROUND)
    }

    pub fn show(&mut self, ui: &mut Ui) -> Option<Wish> {
        let (mut click, mut closed) = (None, false);
        let size = Self::size(ui.ctx());
        ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Min), |ui| {
            ui.set_min_size(size);
            ui.vertical(|ui| {
                ui.set_width(CONTENTS_WIDTH);
                let list = ScrollArea::vertical().id_salt("contents");
                click = list.show(ui, |ui| self.contents(ui)).inner;
            });
            ui.separator();
            ui.with_layout(Layout::right_to_left(Align::Min), |ui| {
                closed = icon_button(ui, icons::X, "Close the Manual").clicked();
                ui.vertical(|ui| click = self.page(ui).or(click.take()));
            });
        });
        match click {
            Some(Click::Example(notation, text)) => return Some(Wish::Try(notation, text)),
            Some(Click::Link(page, heading)) => *self = Self::at(page, heading),
            None => {}
        }
        closed.then_some(Wish::Close)
    }

    fn contents(&self, ui: &mut Ui) -> Option<Click> {
        ui.spacing_mut().item_spacing.y = 0.0;
        ui.spacing_mut().interact_size.y = size::ROW - 4.0;
        ui.spacing_mut().button_padding.y = 2.0;
        let mut click = None;
        for (chapter, pages) in &CHAPTERS {
            let chapter = RichText::new(*chapter).font(strong_font(size::SMALL_TEXT));
            ui.label(chapter.weak());
            ui.add_space(size::GAP / 2.0);
            for page in *pages {
                let row =
                    Button::selectable(page.file == self.page.file, (page.name, Atom::grow()));
                let row = row.min_size(vec2(ui.available_width(), 0.0));
                if ui.add(row).clicked() {
                    click = Some(Click::Link(page, String::new()));
                }
            }
            ui.add_space(1.5 * size::GAP);
        }
        click
    }

    fn page(&mut self, ui: &mut Ui) -> Option<Click> {
        let mut setter = Typesetter {
            page: self.page,
            click: None,
        };
        // A dialog is first laid out unseen.
        let goal = self.goal.take_if(|_| !ui.is_sizing_pass());
        let mut area = ScrollArea::vertical().id_salt("page").animated(false);
        if goal.is_some() {
            area = area.vertical_scroll_offset(0.0);
        }
        let turn = scroll_by_keys(ui);
        area.auto_shrink(false).show(ui, |ui| {
            ui.set_max_width(ui.available_width() - 1.5 * size::GAP);
            ui.spacing_mut().item_spacing.y = 0.0;
            ui.spacing_mut().interact_size.y = 0.0;
            ui.scroll_with_delta(vec2(0.0, -turn));
            for block in &self.blocks {
                if goal.is_some() && markdown::anchor(block) == goal {
                    ui.scroll_to_cursor(Some(Align::Min));
                }
                setter.show(ui, block);
            }
        });
        setter.click
    }
}

/// How far down the keys ask to go.
fn scroll_by_keys(ui: &Ui) -> f32 {
    let (line, page) = (2.0 * size::ROW, ui.available_height() - size::ROW);
    let keys = [
        (Key::ArrowDown, line),
        (Key::ArrowUp, -line),
        (Key::PageDown, page),
        (Key::PageUp, -page),
    ];
    ui.input(|input| keys.map(|(key, step)| step * input.num_presses(key) as f32))
        .iter()
        .sum()
}
