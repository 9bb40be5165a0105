//! How a row of the browser looks.

use egui::text::{LayoutJob, TextWrapping};
use egui::{Align2, Color32, FontId, Painter, Rect, StrokeKind, Ui, pos2, vec2};

use super::rows::{Item, Row};
use crate::app::kit::theme::{Palette, size, strong_font};
use crate::app::kit::{bidi, icons};
use crate::library::{Catalog, Folder, SongFile};
use crate::notation::Notation;
use crate::session::name_of;

/// The width of the column that holds a caret or an icon.
pub const INDENT: f32 = 22.0;
/// In letters. Names that are alike differ at their ends.
const LONGEST_BADGE: usize = 14;

pub struct Look {
    pub current: bool,
    pub hovered: bool,
    pub focused: bool,
}

/// How far a row is set in: a folder's songs stand under its name.
pub fn inset(row: &Row) -> f32 {
    let in_line = match row.item {
        Item::Folder(_) | Item::Found(..) => 0,
        Item::Nothing(_) | Item::Set(_) | Item::Song(_) => 1,
        Item::Tune(..) => 2,
    };
    (row.depth - in_line) as f32 * INDENT / 2.0
}

/// What a row says, in full.
pub fn label<'a>(row: &'a Row, catalog: &Catalog) -> &'a str {
    match &row.item {
        Item::Folder(folder) => &folder.name,
        Item::Nothing(_) if !catalog.complete => "Looking for songs…",
        Item::Nothing(folder) if !folder.readable => "This folder cannot be read",
        Item::Nothing(_) => "No songs here yet",
        Item::Set(set) => &set.title,
        Item::Song(song) => &song.title,
        Item::Tune(song, tune) | Item::Found(song, tune) => &song.tunes[*tune].title,
    }
}

pub fn tooltip(ui: &mut Ui, row: &Row, catalog: &Catalog) {
    ui.label(label(row, catalog));
    if let Some(tune) = row.item.tune().filter(|tune| !tune.details.is_empty()) {
        ui.weak(&tune.details);
    }
    if let Item::Song(song) = &row.item {
        ui.weak(song.notation.label());
    }
    ui.label(
        egui::RichText::new(row.item.place().0.to_string_lossy())
            .small()
            .weak(),
    );
}

pub fn row(ui: &Ui, rect: Rect, row: &Row, catalog: &Catalog, look: &Look) {
    let palette = Palette::of(ui);
    let fill = match (look.current, look.hovered) {
        (true, _) => palette.selection,
        (false, true) => palette.hover,
        (false, false) => Color32::TRANSPARENT,
    };
    let outline = if look.focused {
        palette.accent
    } else {
        Color32::TRANSPARENT
    };
    ui.painter()
        .rect(rect, size::RADIUS, fill, (1.0, outline), StrokeKind::Inside);

    let mut line = Line {
        painter: ui.painter(),
        palette,
        free: rect.with_max_x(rect.right() - 6.0),
    };
    let quiet = if look.current {
        palette.accent
    } else {
        palette.text_weak
    };
    let icon = match (row.unfolded, &row.item) {
        (Some(true), _) => icons::CARET_DOWN,
        (Some(false), _) => icons::CARET_RIGHT,
        (None, Item::Song(_) | Item::Found(..)) => icons::MUSIC_NOTE,
        (None, Item::Set(_)) => icons::PLAYLIST,
        (None, _) => "",
    };
    line.free.min.x += inset(row);
    line.icon(icon, quiet);
    let label = label(row, catalog);
    match &row.item {
        Item::Folder(folder) => line.folder(folder),
        Item::Nothing(_) => line.text(label, FontId::proportional(size::TEXT), palette.text_weak),
        Item::Set(file) => {
            line.count(file.set.entries.len());
            line.text(label, FontId::proportional(size::TEXT), palette.text);
        }
        Item::Song(song) => line.song(song, row.has_twin),
        Item::Tune(song, tune) => {
            line.guide();
            line.tune(label, &song.tunes[*tune].details);
        }
        Item::Found(song, tune) => {
            let details = [&*song.tunes[*tune].details, &name_of(&song.path)];
            line.tune(label, details.join(" · ").trim_start_matches(" · "));
        }
    }
}

/// A row being filled from both ends.
struct Line<'a> {
    painter: &'a Painter,
    palette: &'a Palette,
    free: Rect,
}

impl Line<'_> {
    fn folder(&mut self, folder: &Folder) {
        if folder.opened {
            // The button that closes it stands here.
            self.free.max.x -= size::ICON_BUTTON;
        }
        self.count(folder.all_songs().count());
        self.text(&folder.name, strong_font(size::TEXT), self.palette.text);
    }

    fn song(&mut self, song: &SongFile, has_twin: bool) {
        if has_twin {
            let name = name_of(&song.path);
            let cut = name.chars().count().saturating_sub(LONGEST_BADGE);
            let end: String = name.chars().skip(cut).collect();
            self.badge(&if cut > 0 { format!("…{end}") } else { end });
        } else if song.notation != Notation::default() {
            self.badge(song.notation.extension());
        }
        if song.is_book() {
            self.count(song.tunes.len());
        }
        self.text(
            &song.title,
            FontId::proportional(size::TEXT),
            self.palette.text,
        );
    }

    /// The line that joins the tunes of a book.
    fn guide(&mut self) {
        let guide = self.free.left() - INDENT / 2.0;
        self.painter
            .vline(guide, self.free.y_range(), (1.0, self.palette.border));
        self.free.min.x += size::GAP;
    }

    fn tune(&mut self, title: &str, details: &str) {
        if !details.is_empty() {
            let (upper, lower) = self
                .free
                .shrink2(vec2(0.0, 3.0))
                .split_top_bottom_at_fraction(0.55);
            self.free = lower;
            self.text(
                details,
                FontId::proportional(size::SMALL_TEXT),
                self.palette.text_weak,
            );
            self.free = upper;
        }
        self.text(title, FontId::proportional(size::TEXT), self.palette.text);
    }

    fn icon(&mut self, icon: &str, color: Color32) {
        let centre = self.free.left_center() + vec2(INDENT / 2.0, 0.0);
        self.painter.text(
            centre,
            Align2::CENTER_CENTER,
            icon,
            FontId::proportional(size::TEXT),
            color,
        );
        self.free.min.x += INDENT;
    }

    fn count(&mut self, count: usize) {
        let (font, color) = (
            FontId::proportional(size::SMALL_TEXT),
            self.palette.text_weak,
        );
        let drawn = self.painter.text(
            self.free.right_center(),
            Align2::RIGHT_CENTER,
            count,
            font,
            color,
        );
        self.free.max.x = drawn.left() - 6.0;
    }

    fn badge(&mut self, text: &str) {
        let (font, color) = (
            FontId::proportional(size::SMALL_TEXT - 1.0),
            self.palette.text_weak,
        );
        let galley = self.painter.layout_no_wrap(text.to_owned(), font, color);
        let padding = vec2(5.0, 1.5);
        let pill =
            Align2::RIGHT_CENTER.align_size_within_rect(galley.size() + 2.0 * padding, self.free);
        self.painter
            .rect_filled(pill, size::RADIUS, color.gamma_multiply(0.12));
        self.painter.galley(pill.min + padding, galley, color);
        self.free.max.x = pill.left() - 6.0;
    }

    fn text(&self, text: &str, font: FontId, color: Color32) {
        let mut job = LayoutJob::simple_singleline(bidi::visual(text).into_owned(), font, color);
        job.wrap = TextWrapping::truncate_at_width(self.free.width().max(0.0));
        let galley = self.painter.layout_job(job);
        let top = self.free.center().y - galley.size().y / 2.0;
        self.painter
            .galley(pos2(self.free.left(), top), galley, color);
    }
}
