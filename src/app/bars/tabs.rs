//! The row of open songs.

use egui::text::{LayoutJob, TextWrapping};
use egui::{Align2, FontId, Rect, Role, ScrollArea, Sense, Ui, Vec2, WidgetInfo, vec2};

use crate::app::kit::icons;
use crate::app::kit::theme::{Palette, size};
use crate::session::{Arrival, Departure, OpenSong, Session};

pub const HEIGHT: f32 = 30.0;
const WIDEST_NAME: f32 = 180.0;
const CLOSE_BUTTON: f32 = 20.0;

#[derive(Default)]
pub struct Tabs {
    /// The song that was last scrolled into view.
    revealed: Option<u64>,
}

enum Click {
    Select,
    Close,
}

impl Tabs {
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        let current = session.document().id();
        let reveal = self.revealed.replace(current) != Some(current);
        let mut clicked = None;
        ui.spacing_mut().item_spacing = Vec2::ZERO;
        ui.style_mut().always_scroll_the_only_direction = true;
        ScrollArea::horizontal().animated(false).show(ui, |ui| {
            ui.horizontal(|ui| {
                for song in session.songs.iter() {
                    let id = song.document.id();
                    let playing = session.transport.playing() == Some(id);
                    let (rect, click) = tab(ui, song, id == current, playing);
                    if reveal && id == current {
                        ui.scroll_to_rect(rect, None);
                    }
                    clicked = click.map(|click| (id, click)).or(clicked.take());
                }
            });
        });
        match clicked {
            Some((id, Click::Select)) => {
                session.select(id);
                session.arrive(None, Arrival::Edit);
            }
            Some((id, Click::Close)) => session.depart(Departure::Close(id)),
            None => return,
        }
        ui.ctx().request_repaint();
    }
}

fn tab(ui: &mut Ui, song: &OpenSong, current: bool, playing: bool) -> (Rect, Option<Click>) {
    let (palette, font) = (Palette::of(ui), FontId::proportional(size::TEXT));
    let (name, color) = (
        song.name(),
        if current {
            palette.text
        } else {
            palette.text_weak
        },
    );
    let text = match playing {
        true => format!("{}  {name}", icons::SPEAKER_HIGH),
        false => name.clone(),
    };
    let mut job = LayoutJob::simple_singleline(text, font.clone(), color);
    job.wrap = TextWrapping::truncate_at_width(WIDEST_NAME);
    let galley = ui.painter().layout_job(job);
    let width = galley.size().x + CLOSE_BUTTON + 2.5 * size::GAP;
    let (rect, tab) = ui.allocate_exact_size(vec2(width, HEIGHT), Sense::CLICK);
    tab.widget_info(|| WidgetInfo::labeled(Role::Tab, true, format!("Tab {name}")));
    let inner = rect.shrink2(vec2(size::GAP / 2.0, 0.0));
    let end = Align2::RIGHT_CENTER.align_size_within_rect(Vec2::splat(CLOSE_BUTTON), inner);
    let close = ui.interact(end, tab.id.with("close"), Sense::CLICK);
    close.widget_info(|| WidgetInfo::labeled(Role::Button, true, format!("Close {name}")));

    let (painter, hovered) = (ui.painter(), tab.contains_pointer());
    if current {
        painter.rect_filled(rect, 0.0, palette.surface);
        painter.hline(rect.x_range(), rect.top() + 1.0, (2.0, palette.accent));
    } else if hovered {
        painter.rect_filled(rect, 0.0, palette.hover);
    }
    painter.vline(rect.right() - 0.5, rect.y_range(), (1.0, palette.border));
    let start = rect.left_center() + vec2(1.5 * size::GAP, -galley.size().y / 2.0);
    painter.galley(start, galley, color);
    if close.hovered() {
        painter.rect_filled(end, size::RADIUS, palette.control);
    }
    if song.document.is_dirty() && !close.hovered() {
        painter.circle_filled(end.center(), 3.5, palette.warning);
    } else if current || hovered {
        painter.text(
            end.center(),
            Align2::CENTER_CENTER,
            icons::X,
            font,
            palette.text_weak,
        );
    }

    let click = if close.clicked() || tab.middle_clicked() {
        Some(Click::Close)
    } else {
        tab.clicked().then_some(Click::Select)
    };
    if let Some(path) = song.path() {
        tab.on_hover_text(path.display().to_string());
    }
    (rect, click)
}
