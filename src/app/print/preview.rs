//! One page at a time, as it will come out of the printer.

use egui::emath::GuiRounding;
use egui::{Align, Color32, Label, Layout, Rect, Role, Sense, Ui, UiBuilder, WidgetInfo, vec2};

use crate::app::kit::icons;
use crate::app::kit::theme::{Palette, size};
use crate::app::kit::widgets::icon_button;
use crate::app::score::{Placement, Textures};
use crate::page::Page;
use crate::session;

const PAGER_HEIGHT: f32 = size::ICON_BUTTON + size::GAP / 2.0;
const PAGER_WIDTH: f32 = 160.0;

#[derive(Default)]
pub struct Preview {
    page: usize,
    textures: Textures,
}

impl Preview {
    pub fn show(
        &mut self,
        ui: &mut Ui,
        place: Rect,
        preview: Option<&session::Preview>,
        is_current: bool,
    ) {
        self.textures.sweep();
        ui.painter()
            .rect_filled(place, size::RADIUS, Palette::of(ui).panel);
        let (desk, pager) = place.split_top_bottom_at_y(place.bottom() - PAGER_HEIGHT);
        let desk = desk.shrink(1.5 * size::GAP).with_max_y(desk.bottom());
        let pages = match preview {
            Some(Ok((pages, _))) if !pages.is_empty() => pages,
            Some(Err(reason)) => return say(ui, desk, reason),
            _ => return say(ui, desk, "Laying out the pages…"),
        };
        self.page = self.page.min(pages.len() - 1);
        self.pager(ui, pager, pages.len());
        let paper = self.paint(ui, desk, &pages[self.page]);
        let name = if is_current {
            "Preview"
        } else {
            "Earlier preview"
        };
        let response = ui.interact(paper, ui.scope_id().with("preview"), Sense::hover());
        response.widget_info(|| WidgetInfo::labeled(Role::Image, true, name));
    }

    /// Paper is white in either theme.
    fn paint(&mut self, ui: &Ui, desk: Rect, page: &Page) -> Rect {
        let size = vec2(page.width, page.height);
        let scale = (desk.size() / size).min_elem();
        let paper = Rect::from_center_size(desk.center(), size * scale)
            .round_to_pixels(ui.pixels_per_point());
        let shadow = egui::Shadow {
            offset: [0, 1],
            blur: 6,
            spread: 0,
            color: Palette::of(ui).shadow,
        };
        ui.painter().add(shadow.as_shape(paper, 0));
        ui.painter().rect_filled(paper, 0, Color32::WHITE);
        self.textures.smooth = true;
        for placed in &page.blocks {
            let placement = Placement {
                block: &placed.block,
                origin: paper.min + vec2(placed.origin.x, placed.origin.y) * scale,
                scale: placed.scale * scale,
            };
            self.textures
                .draw(&ui.painter_at(paper), placement, None, Color32::BLACK);
        }
        paper
    }

    fn pager(&mut self, ui: &mut Ui, place: Rect, count: usize) {
        if count == 1 {
            return say(ui, place, "1 page");
        }
        let row = Rect::from_center_size(place.center(), vec2(PAGER_WIDTH, place.height()));
        for (layout, icon, name, page) in [
            (
                Layout::left_to_right(Align::Center),
                icons::CARET_LEFT,
                "Previous page",
                self.page.checked_sub(1),
            ),
            (
                Layout::right_to_left(Align::Center),
                icons::CARET_RIGHT,
                "Next page",
                Some(self.page + 1).filter(|&it| it < count),
            ),
        ] {
            let ui = &mut ui.new_child(UiBuilder::new().max_rect(row).layout(layout));
            let button = ui.add_enabled_ui(page.is_some(), |ui| icon_button(ui, icon, name));
            self.page = page.filter(|_| button.inner.clicked()).unwrap_or(self.page);
        }
        say(ui, row, &format!("Page {} of {count}", self.page + 1));
    }
}

fn say(ui: &mut Ui, place: Rect, text: &str) {
    let middle = Layout::centered_and_justified(egui::Direction::TopDown);
    let ui = &mut ui.new_child(UiBuilder::new().max_rect(place).layout(middle));
    ui.add(Label::new(egui::RichText::new(text).weak()).wrap());
}
