//! The head of a lane: a player's name, instruments and pins.

use egui::{Button, Popup, RichText, ScrollArea, TextEdit, Ui, vec2};

use super::solving::Answer;
use super::state::EnsembleView;
use crate::app::kit::icons;
use crate::app::kit::theme::{Palette, size};
use crate::app::kit::widgets::icon_toggle;
use crate::ensemble::{Names, Part, Pin, player_name};

const PIN: &str = "\u{E3E2}";
const NAME_WIDTH: f32 = 84.0;
const CHIP_WIDTH: f32 = 42.0;
const CHIP_HEIGHT: f32 = 20.0;
const SPACING: f32 = 3.0;
const LOAD_WIDTH: f32 = 64.0;

/// For a player with so many instruments.
pub fn width(instruments: usize) -> f32 {
    size::ICON_BUTTON + NAME_WIDTH + (instruments + 1) as f32 * (CHIP_WIDTH + SPACING) + LOAD_WIDTH
}

/// An instrument has one colour in its player's lane and on its chip.
pub fn color(ui: &Ui, part: &Part, pitch: u8) -> egui::Color32 {
    Palette::of(ui).voice(part.pitches.range(..pitch).count())
}

impl EnsembleView {
    pub(super) fn seat(&mut self, ui: &mut Ui, answer: &Answer, part: &Part, sounding: Option<u8>) {
        ui.spacing_mut().item_spacing.x = SPACING;
        ui.spacing_mut().button_padding = vec2(2.0, 0.0);
        ui.spacing_mut().interact_size.y = CHIP_HEIGHT;
        let (seat, picked) = (part.seat, self.picked == Some(part.seat));
        let listen = format!("Listen to {}", player_name(&self.names, seat));
        if icon_toggle(ui, icons::SPEAKER_HIGH, &listen, picked).clicked() {
            self.picked = (!picked).then_some(seat);
        }
        let name = TextEdit::singleline(self.names.entry(seat).or_default())
            .hint_text(player_name(&Names::new(), seat))
            .frame(egui::Frame::NONE)
            .align(egui::Align2::LEFT_CENTER)
            .desired_width(NAME_WIDTH);
        ui.add(name).on_hover_text("Type this player's name");
        for &pitch in &part.pitches {
            self.chip(ui, part, pitch, sounding == Some(pitch));
        }
        self.pin_menu(ui, answer, part);
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            ui.add_space(size::GAP);
            let load = crate::ensemble::counted(part.busy_beats() as usize, "beat");
            ui.label(RichText::new(load).weak().size(size::SMALL_TEXT));
        });
    }

    fn chip(&mut self, ui: &mut Ui, part: &Part, pitch: u8, sounding: bool) {
        let pin = Pin {
            seat: part.seat,
            pitch,
        };
        let (name, palette) = (self.set.name(pitch), Palette::of(ui));
        let (text, help) = match self.rules.pins.contains(&pin) {
            true => (format!("{PIN}{name}"), "Unpin"),
            false => (name, "Pin to this player"),
        };
        let (fill, ink) = match sounding {
            true => (color(ui, part, pitch), palette.surface),
            false => (
                palette.panel.lerp_to_gamma(color(ui, part, pitch), 0.3),
                palette.text,
            ),
        };
        let chip = Button::new(RichText::new(text).color(ink)).fill(fill);
        if ui
            .add_sized([CHIP_WIDTH, CHIP_HEIGHT], chip)
            .on_hover_text(help)
            .clicked()
            && !self.rules.pins.remove(&pin)
        {
            self.pin(pin);
        }
    }

    fn pin_menu(&mut self, ui: &mut Ui, answer: &Answer, part: &Part) {
        let button = Button::new(RichText::new("+").weak()).frame_when_inactive(false);
        let button = ui
            .add_sized([CHIP_HEIGHT; 2], button)
            .on_hover_text("Pin another instrument to this player");
        Popup::menu(&button).show(|ui| {
            ScrollArea::vertical()
                .max_height(12.0 * size::ROW)
                .show(ui, |ui| {
                    for &pitch in answer.piece.pitches().difference(&part.pitches) {
                        if ui
                            .button(format!("{PIN} {}", self.set.name(pitch)))
                            .clicked()
                        {
                            self.pin(Pin {
                                seat: part.seat,
                                pitch,
                            });
                        }
                    }
                });
        });
    }

    /// With no copy to spare, the instrument is taken from a player who had it pinned.
    fn pin(&mut self, pin: Pin) {
        let pins = &mut self.rules.pins;
        let rivals: Vec<_> = pins
            .iter()
            .copied()
            .filter(|it| it.pitch == pin.pitch)
            .collect();
        for rival in rivals.iter().skip(self.rules.copies - 1) {
            pins.remove(rival);
        }
        pins.insert(pin);
    }
}
