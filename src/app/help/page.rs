//! Draws the blocks of a page.

use egui::text::LayoutJob;
use egui::{
    Align, CursorIcon, FontId, Frame, Label, Layout, RichText, ScrollArea, Sense, Stroke,
    TextFormat, Ui, vec2,
};
use pulldown_cmark::HeadingLevel;

use super::markdown::{Block, Look, Words};
use super::pages::Page;
use crate::app::kit::code::coloured;
use crate::app::kit::theme::{Palette, size, strong_font};
use crate::notation::Notation;

const TITLE: f32 = 22.0;
const LINE_HEIGHT: f32 = 20.0;
const CODE: f32 = 12.5;
const INDENT: f32 = 18.0;
const COLUMN_GAP: f32 = 2.0 * size::GAP;

pub enum Click {
    /// A page, and a heading there or none.
    Link(&'static Page, String),
    Example(Notation, String),
}

/// Draws one page's blocks, and keeps what was clicked.
pub struct Typesetter {
    pub page: &'static Page,
    pub click: Option<Click>,
}

impl Typesetter {
    pub fn show(&mut self, ui: &mut Ui, block: &Block) {
        match block {
            Block::Heading(level, title) => heading(ui, *level, title),
            Block::Paragraph(words) => self.words(ui, words),
            Block::Item(marker, words) => {
                let marker = vec![(marker.clone(), Look::default())];
                let widths = [INDENT, ui.available_width() - INDENT];
                self.row(ui, [&marker, words], &widths, 0.0);
            }
            Block::Code(notation, text) => self.code(ui, *notation, text),
            Block::Table(rows) => self.table(ui, rows),
        }
        ui.add_space(size::GAP);
    }

    fn link(&self, look: &Look) -> Option<Click> {
        let (page, heading) = self.page.follow(look.link.as_ref()?)?;
        Some(Click::Link(page, heading.into()))
    }

    fn job(&self, ui: &Ui, words: &Words) -> LayoutJob {
        let (palette, mut job) = (Palette::of(ui), LayoutJob::default());
        for (text, look) in words {
            let mut format = TextFormat::simple(FontId::proportional(size::TEXT), palette.text);
            (format.line_height, format.italics) = (Some(LINE_HEIGHT), look.emphasis);
            if look.code {
                (format.font_id, format.color) = (FontId::monospace(CODE), palette.syntax.value);
            } else if look.strong {
                format.font_id = strong_font(size::TEXT);
            }
            if self.link(look).is_some() {
                format.color = palette.accent;
            }
            job.append(text, 0.0, format);
        }
        job
    }

    fn words(&mut self, ui: &mut Ui, words: &Words) {
        let mut job = self.job(ui, words);
        job.wrap.max_width = ui.available_width();
        let galley = ui.painter().layout_job(job);
        let label = ui.add(Label::new(galley.clone()).sense(Sense::CLICK));
        let Some(pointer) = label.hover_pos() else {
            return;
        };
        let at = galley.cursor_from_pos(pointer - label.rect.min).index.0;
        let mut letters = (words.iter()).flat_map(|(text, look)| text.chars().map(move |_| look));
        if let Some(link) = letters.nth(at).and_then(|look| self.link(look)) {
            ui.ctx().set_cursor_icon(CursorIcon::PointingHand);
            self.click = label.clicked().then_some(link);
        }
    }

    fn code(&mut self, ui: &mut Ui, notation: Option<Notation>, text: &str) {
        let frame = Frame::new().fill(Palette::of(ui).panel);
        let frame = frame.corner_radius(size::RADIUS).inner_margin(size::GAP);
        frame.show(ui, |ui| {
            let job = coloured(Palette::of(ui), notation, text.trim_end(), CODE);
            let lines = ScrollArea::horizontal().id_salt(text);
            (lines.auto_shrink([false, true])).show(ui, |ui| ui.add(Label::new(job).extend()));
            if let Some(notation) = notation {
                ui.add_space(size::GAP);
                if ui.button("Try It as a New Song").clicked() {
                    self.click = Some(Click::Example(notation, text.into()));
                }
            }
        });
    }

    fn table(&mut self, ui: &mut Ui, rows: &[Vec<Words>]) {
        let widest = |column: usize| {
            let cells = rows.iter().filter_map(|row| row.get(column));
            let widths = cells.map(|cell| ui.painter().layout_job(self.job(ui, cell)).size().x);
            widths.fold(0.0, f32::max).ceil() + 1.0
        };
        let wanted: Vec<_> = (0..rows[0].len()).map(widest).collect();
        let gaps = COLUMN_GAP * (wanted.len() - 1) as f32;
        let widths = share(ui.available_width() - gaps, &wanted);
        let rule = Stroke::new(1.0, Palette::of(ui).border);
        for row in rows {
            self.row(ui, row, &widths, COLUMN_GAP);
            ui.add_space(size::GAP / 2.0);
            (ui.painter()).hline(ui.max_rect().x_range(), ui.cursor().top(), rule);
            ui.add_space(size::GAP / 2.0);
        }
    }

    fn row<'a>(
        &mut self,
        ui: &mut Ui,
        cells: impl IntoIterator<Item = &'a Words>,
        widths: &[f32],
        gap: f32,
    ) {
        ui.horizontal_top(|ui| {
            ui.spacing_mut().item_spacing.x = gap;
            for (cell, &width) in cells.into_iter().zip(widths) {
                ui.allocate_ui_with_layout(vec2(width, 0.0), Layout::top_down(Align::Min), |ui| {
                    ui.set_width(width);
                    self.words(ui, cell);
                });
            }
        });
    }
}

fn heading(ui: &mut Ui, level: HeadingLevel, title: &str) {
    let (space, points) = match level {
        HeadingLevel::H1 => (0.0, TITLE),
        HeadingLevel::H2 => (1.5 * size::GAP, size::HEADING),
        _ => (size::GAP, size::TEXT),
    };
    ui.add_space(space);
    ui.label(RichText::new(title).font(strong_font(points)));
}

/// Narrow columns get what they want, and the others share what is left alike.
fn share(mut room: f32, wanted: &[f32]) -> Vec<f32> {
    let mut narrowest_first: Vec<_> = (0..wanted.len()).collect();
    narrowest_first.sort_by(|&a, &b| wanted[a].total_cmp(&wanted[b]));
    let mut widths = wanted.to_vec();
    for (done, column) in narrowest_first.into_iter().enumerate() {
        widths[column] = wanted[column].min((room / (wanted.len() - done) as f32).floor());
        room -= widths[column];
    }
    widths
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_wide_columns_wrap() {
        let widths = super::share(500.0, &[900.0, 100.0, 300.0]);
        assert_eq!(widths, [200.0, 100.0, 200.0]);
    }
}
