//! The list of what could be typed at the cursor.

use egui::{Area, Button, Frame, Key, Modifiers, Order, RichText, TextWrapMode, Ui};

use super::identity::editor_id;
use super::view::rows::Rows;
use crate::document::Document;
use crate::notation::Completions;

const SHOWN_ITEMS: usize = 8;
/// No word further into a line than this many bytes is completed.
const LINE_LIMIT: usize = 2000;
const MIN_WIDTH: f32 = 220.0;

#[derive(Default)]
pub struct Completer {
    offer: Completions,
    /// The revision and the cursor that `offer` is for.
    made_at: (u64, usize),
    /// None is chosen until the user asks, so that Enter still starts a new line.
    chosen: Option<usize>,
}

impl Completer {
    pub fn is_open(&self) -> bool {
        !self.offer.items.is_empty()
    }

    /// Offers ways to go on from what was just typed, unless it is unclear what is being begun.
    pub fn suggest(&mut self, document: &Document) {
        self.look_up(document);
        self.close_unless(!self.offer.only_if_asked);
    }

    fn look_up(&mut self, document: &Document) {
        let at = document.cursor();
        let before = document.text().line_around(at).start..at;
        let offer = match before.len() {
            0..=LINE_LIMIT => document
                .notation()
                .completions(&document.text().slice(before)),
            _ => Completions::default(),
        };
        *self = Self {
            offer,
            made_at: (document.revision(), at),
            chosen: None,
        };
    }

    pub fn list_all(&mut self, document: &Document) {
        self.look_up(document);
        self.chosen = Some(0);
    }

    /// Takes the keys that are meant for the list.
    pub fn read_keys(&mut self, ui: &Ui, document: &mut Document) {
        self.close_unless(self.is_for(document));
        if !self.is_open() {
            return;
        }
        let pressed = |key| {
            ui.input_mut(|input| !input.modifiers.any() && input.consume_key(Modifiers::NONE, key))
        };
        let count = self.offer.items.len();
        if pressed(Key::ArrowDown) {
            self.chosen = Some(self.chosen.map_or(0, |index| (index + 1) % count));
        }
        if let Some(index) = self.chosen.filter(|_| pressed(Key::ArrowUp)) {
            self.chosen = Some((index + count - 1) % count);
        }
        if pressed(Key::Tab) || (self.chosen.is_some() && pressed(Key::Enter)) {
            self.accept(document, self.chosen.unwrap_or(0));
        }
        self.close_unless(!pressed(Key::Escape));
    }

    /// Says whether an item was clicked.
    pub fn show(&mut self, ui: &Ui, document: &mut Document, rows: &Rows, focused: bool) -> bool {
        let id = editor_id().with("completions");
        let pointed_at = ui
            .ctx()
            .read_response(id)
            .is_some_and(|list| list.contains_pointer());
        self.close_unless(self.is_for(document) && (focused || pointed_at));
        let start = document.cursor().saturating_sub(self.offer.replaces);
        let Some(word) = rows.caret(start).filter(|_| self.is_open()) else {
            return false;
        };
        let first = (self.chosen.unwrap_or(0) + 1).saturating_sub(SHOWN_ITEMS);
        let mut clicked = None;
        Area::new(id)
            .order(Order::Foreground)
            .fixed_pos(word.left_bottom())
            .show(ui.ctx(), |ui| {
                Frame::menu(ui.style()).show(ui, |ui| {
                    ui.spacing_mut().item_spacing.y = 0.0;
                    ui.set_max_width(MIN_WIDTH);
                    ui.vertical_centered_justified(|ui| {
                        for (index, item) in self
                            .offer
                            .items
                            .iter()
                            .enumerate()
                            .skip(first)
                            .take(SHOWN_ITEMS)
                        {
                            let text = RichText::new(&item.text).font(rows.metrics.font.clone());
                            let button = Button::selectable(self.chosen == Some(index), text)
                                .wrap_mode(TextWrapMode::Extend);
                            if ui
                                .add(button.right_text(RichText::new(&item.detail).weak()))
                                .clicked()
                            {
                                clicked = Some(index);
                            }
                        }
                    });
                });
            });
        clicked
            .inspect(|&index| self.accept(document, index))
            .is_some()
    }

    fn is_for(&self, document: &Document) -> bool {
        self.made_at == (document.revision(), document.cursor())
    }

    fn close_unless(&mut self, keep: bool) {
        if !keep {
            self.offer = Completions::default();
        }
    }

    fn accept(&mut self, document: &mut Document, index: usize) {
        let (offer, at) = (std::mem::take(&mut self.offer), document.cursor());
        document.replace(
            at.saturating_sub(offer.replaces)..at,
            &offer.items[index].text,
        );
    }
}
