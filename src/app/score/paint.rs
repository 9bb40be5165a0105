//! The music, and what is pointed out in it.

use std::ops::Range;

use egui::{Color32, Painter, Rect, Vec2};

use super::scene::Scene;
use super::textures::Textures;
use crate::app::kit::theme::{Palette, size};
use crate::page::{Item, Role};
use crate::session::{Session, Tune, stands_for_a_note};
use crate::source::{Severity, Span};

/// Around a note that is pointed out, in staff spaces.
const HALO: f32 = 0.55;
const MISTAKE_WASH: f32 = 0.16;

/// How the player stands to the music on the screen.
pub struct Playing<'a> {
    pub tune: &'a Tune,
    pub quarters: f64,
    pub is_playing: bool,
    pub sounding: Vec<Span>,
    /// Written bars, in their order. A loop round the whole tune has none.
    pub looped: Vec<usize>,
}

impl<'a> Playing<'a> {
    /// `None` if the player has none of these tunes.
    pub fn among(tunes: &'a [Tune], session: &Session) -> Option<Self> {
        let (transport, player) = (&session.transport, &session.transport.player);
        if let Some(set) = session.set_in_hand() {
            let (_, song, quarters) = set.place_at(player.position())?;
            let mut tunes = tunes.iter();
            return Some(Self {
                tune: tunes.find(|it| std::sync::Arc::ptr_eq(&it.song, song))?,
                quarters,
                is_playing: player.is_playing(),
                sounding: transport.sounding(),
                looped: Vec::new(),
            });
        }
        let timeline = transport.timeline();
        let exact = tunes
            .iter()
            .find(|tune| std::sync::Arc::ptr_eq(&tune.song.timeline, timeline));
        // The layout of a long tune is a moment behind an edit. Its bars still serve, but its spans do not.
        let tune = exact.or(tunes.first().filter(|_| !transport.has_strayed()))?;
        let is_part = |time: &&Range<f64>| time.start > 0.0 || time.end < timeline.end.to_f64();
        let looped = player.practice().loop_range.as_ref().filter(is_part);
        Some(Self {
            tune,
            quarters: player.position(),
            is_playing: player.is_playing(),
            sounding: exact.map(|_| transport.sounding()).unwrap_or_default(),
            looped: looped
                .map(|time| tune.bars_during(time))
                .unwrap_or_default(),
        })
    }

    /// The row that is being played and the next one, which at the end of a loop is its first.
    pub fn rows(&self) -> Option<(usize, usize)> {
        let (now, next) = self.tune.rows_at(self.quarters, &self.sounding)?;
        let row = |bar: Option<&usize>| self.tune.row_of_bar(*bar?);
        let again = row(self.looped.first()).filter(|_| row(self.looped.last()) == Some(now));
        Some((now, again.unwrap_or(next)))
    }
}

pub struct Brush<'a> {
    pub scene: &'a Scene<'a>,
    pub painter: &'a Painter,
    pub palette: &'static Palette,
    pub textures: &'a mut Textures,
}

/// The indexes of some items of a row.
pub type Picks = Vec<(usize, Vec<usize>)>;

impl Brush<'_> {
    /// All that is in view, with the sounding notes lit and the `chosen` ones marked.
    pub fn music(&mut self, playing: Option<&Playing>, chosen: &Picks) {
        let lit = playing
            .map(|playing| self.sounding(playing))
            .unwrap_or_default();
        self.halos(chosen, self.palette.selection);
        self.halos(&lit, self.palette.sounding);
        for row in self.scene.rows.clone() {
            self.textures
                .draw(self.painter, self.scene.place(row), None, self.palette.text);
        }
        for (picks, color) in [
            (chosen, self.palette.accent),
            (&lit, self.palette.roll.playhead),
        ] {
            for (row, items) in picks {
                self.textures
                    .draw(self.painter, self.scene.place(*row), Some(items), color);
            }
        }
        if let Some(paused) = playing.filter(|it| !it.is_playing && it.quarters > 0.0) {
            self.playhead(paused);
        }
    }

    /// The notes and words in view that are `wanted`, with their stems and signs.
    pub fn pick(&self, tune: &Tune, mut wanted: impl FnMut(usize, &Item) -> bool) -> Picks {
        let rows = self
            .scene
            .rows
            .clone()
            .filter(|row| tune.rows.contains(row));
        let picks = rows.map(|row| {
            let items = self.scene.place(row).block.items().iter().enumerate();
            let items = items.filter(|(_, item)| takes_color(item) && wanted(row, item));
            (row, items.map(|(index, _)| index).collect::<Vec<_>>())
        });
        picks.filter(|(_, items)| !items.is_empty()).collect()
    }

    /// One text can make many notes, as a pattern that is used again does. Those in the playing bar are meant.
    fn sounding(&self, playing: &Playing) -> Picks {
        if playing.sounding.is_empty() {
            return Picks::new();
        }
        let (tune, bar) = (playing.tune, playing.tune.bar_at(playing.quarters));
        let sounds = |item: &Item| {
            let span = tune.struck(item.span);
            playing
                .sounding
                .iter()
                .find(|it| overlap(span, it.range()))
                .copied()
        };
        let is_here = |row, item: &Item| {
            let x = self.scene.place(row).rect(item.bounds()).center().x;
            self.scene.bar_across(row, x).map(|it| it.index) == bar.map(|(bar, _)| bar)
        };
        let mut here = Vec::new();
        self.pick(tune, |row, item| {
            here.extend(sounds(item).filter(|_| is_here(row, item)));
            false
        });
        self.pick(tune, |row, item| {
            sounds(item).is_some_and(|span| !here.contains(&span) || is_here(row, item))
        })
    }

    fn halos(&self, picks: &Picks, color: Color32) {
        let halo = HALO * self.scene.strip.space;
        for (row, items) in picks {
            let placed = self.scene.place(*row);
            let items = items.iter().map(|&index| &placed.block.items()[index]);
            for item in items.filter(|item| stands_for_a_note(item) || item.text().is_some()) {
                let rect = placed.rect(item.bounds());
                let (grown, radius) = match item.text() {
                    Some(_) => (rect.expand2(Vec2::new(0.7, 0.6) * halo), halo),
                    None => (rect.expand(halo), 2.0 * halo),
                };
                self.painter.rect_filled(grown, radius, color);
            }
        }
    }

    /// A wash behind the bars that are `wanted`.
    pub fn bars(&self, tune: &Tune, wanted: impl Fn(usize) -> bool) {
        for row in self
            .scene
            .rows
            .clone()
            .filter(|row| tune.rows.contains(row))
        {
            let runs = self
                .scene
                .bars(row)
                .chunk_by(|a, b| wanted(a.index) == wanted(b.index));
            for run in runs.filter(|run| wanted(run[0].index)) {
                let rects = run.iter().map(|bar| self.scene.bar_rect(row, bar, None));
                let rect = rects.fold(Rect::NOTHING, Rect::union);
                self.painter
                    .rect_filled(rect, size::RADIUS, self.palette.roll.loop_range);
            }
        }
    }

    /// Washes each bar that has a mistake. Gives the box and the index of each mistake in view.
    pub fn mistakes(&self, tune: &Tune) -> Vec<(Rect, usize)> {
        let mut found: Vec<(Rect, usize)> = Vec::new();
        for (index, mistake) in tune.mistakes.iter().enumerate() {
            let row = tune
                .row_of_bar(mistake.bar)
                .filter(|row| self.scene.rows.contains(row));
            let Some(row) = row else { continue };
            for bar in self
                .scene
                .bars(row)
                .iter()
                .filter(|bar| bar.index == mistake.bar)
            {
                let rect = self.scene.bar_rect(row, bar, Some(mistake.staff));
                let color = match mistake.diagnostic.severity {
                    Severity::Error => self.palette.error,
                    _ => self.palette.warning,
                };
                if found.last().is_none_or(|(last, _)| *last != rect) {
                    self.painter.rect_filled(
                        rect,
                        size::RADIUS,
                        color.gamma_multiply(MISTAKE_WASH),
                    );
                }
                found.push((rect, index));
            }
        }
        found
    }

    /// Where a paused tune will go on.
    fn playhead(&self, playing: &Playing) -> Option<()> {
        let (bar, offset) = playing.tune.bar_at(playing.quarters)?;
        let row = playing
            .tune
            .row_of_bar(bar)
            .filter(|row| self.scene.rows.contains(row))?;
        let system = self.scene.strip.rows[row].slab.system.as_ref()?;
        let &(.., x) = system
            .onsets
            .iter()
            .rfind(|it| it.0 == bar && it.1.to_f64() <= offset)?;
        let placed = self.scene.place(row);
        let heights = self
            .scene
            .bar_rect(row, system.bars.first()?, None)
            .y_range();
        let x = placed.origin.x + (x - HALO) * placed.scale;
        self.painter
            .vline(x, heights, (1.5, self.palette.roll.playhead));
        Some(())
    }
}

pub fn overlap(span: Span, text: Range<usize>) -> bool {
    span.start() < text.end && text.start < span.end()
}

fn takes_color(item: &Item) -> bool {
    let is_part = matches!(
        item.role,
        Role::Stem | Role::Flag | Role::Dot | Role::Accidental
    );
    !item.span.is_empty() && (is_part || stands_for_a_note(item))
}
