//! What the score pane and the music stand have in common: a strip in a window that follows the playing.

use std::ops::RangeInclusive;
use std::sync::{Arc, Weak};

use egui::{Align2, FontId, Rect, Ui, pos2};

use super::paint::Playing;
use super::scene::Scene;
use super::scroll::Scroll;
use super::textures::Textures;
use crate::app::kit::theme::{Palette, size};
use crate::session::{MARGIN, Room, Session, Strip};

pub const ZOOM_STEP: f32 = 1.2;
const ZOOMS: RangeInclusive<f32> = 0.5..=3.6;

pub fn zoomed(zoom: f32, factor: f32) -> f32 {
    (zoom * factor).clamp(*ZOOMS.start(), *ZOOMS.end())
}

#[derive(Default)]
pub struct View {
    pub scroll: Scroll,
    pub textures: Textures,
    /// Weak, so that a long one is not freed here.
    shown: Weak<Strip>,
    subject: (u64, usize),
    /// The playing row and the next, when they were last brought into view.
    followed: Option<(usize, usize)>,
}

/// What is different since the last frame.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum News {
    None,
    Layout,
    OtherTune,
}

impl View {
    /// Has the music laid out for `area`.
    pub fn lay_out(&mut self, session: &mut Session, area: Rect, room: Room) -> (Arc<Strip>, News) {
        session.engrave(room);
        let strip = Arc::clone(session.engraver.strip());
        self.textures.sweep();
        let before = std::mem::replace(&mut self.shown, Arc::downgrade(&strip));
        let subject = std::mem::replace(&mut self.subject, strip.request.subject);
        let news = if subject != self.subject {
            self.scroll = Scroll::default();
            News::OtherTune
        } else if !before.ptr_eq(&self.shown) {
            self.scroll.hold(&strip);
            News::Layout
        } else {
            News::None
        };
        self.scroll.height = area.height() / strip.space;
        (strip, news)
    }

    /// Whoever looks elsewhere while it plays is left alone until the music comes to another line.
    pub fn follow(&mut self, strip: &Strip, playing: Option<&Playing>) {
        let rows = playing.filter(|it| it.is_playing).and_then(Playing::rows);
        if let Some((now, next)) = rows.filter(|_| rows != self.followed) {
            self.scroll.follow(strip, now, next);
        }
        self.followed = rows;
    }

    pub fn scene<'a>(&self, ui: &Ui, strip: &'a Strip, area: Rect) -> Scene<'a> {
        let (seen, space) = (self.scroll.seen(), strip.space);
        let left = area.center().x - strip.width * space / 2.0;
        Scene {
            strip,
            origin: pos2(
                left.max(area.left() + MARGIN * space),
                area.top() - seen.start * space,
            ),
            rows: strip.rows_within(seen),
            pixels_per_point: ui.pixels_per_point(),
        }
    }
}

/// Says why there is no music, if there is none.
pub fn excuse(ui: &Ui, area: Rect, session: &Session) {
    let strip = session.engraver.strip();
    let text = if strip.has_failed {
        "Plainsong failed to draw this tune. Your text is safe."
    } else if !strip.rows.is_empty() {
        return;
    } else if session.is_engraved() {
        "The music appears here as you type."
    } else {
        "Laying out the music…"
    };
    let (font, color) = (FontId::proportional(size::TEXT), Palette::of(ui).text_weak);
    ui.painter_at(area)
        .text(area.center(), Align2::CENTER_CENTER, text, font, color);
}
