//! The version and the licences.

use egui::{FontId, Label, RichText, ScrollArea, Ui};

use crate::app::kit::theme::size;

pub const WIDTH: f32 = 620.0;
/// Made by `packaging/notice.py`.
const LICENCES: &str = include_str!("../../../assets/licences.txt");

#[derive(Default)]
pub struct About {
    /// The lines of the licences, once they have been asked for.
    licences: Vec<&'static str>,
}

impl About {
    pub fn show(&mut self, ui: &mut Ui) {
        ui.heading(concat!("Plainsong ", env!("CARGO_PKG_VERSION")));
        ui.label(concat!(env!("CARGO_PKG_DESCRIPTION"), "."));
        ui.add_space(size::GAP);
        ui.weak(
            "It is free software under the MIT licence. Its fonts are Bravura, Libertinus Serif, Inter and \
             JetBrains Mono, under the SIL Open Font License, and Phosphor, under the MIT licence.",
        );
        ui.add_space(size::GAP);
        if !self.licences.is_empty() {
            self.show_licences(ui);
        } else if ui.link("Read all the licences").clicked() {
            self.licences = LICENCES.lines().collect();
        }
    }

    fn show_licences(&self, ui: &mut Ui) {
        let font = FontId::monospace(size::SMALL_TEXT);
        let row = ui.fonts_mut(|fonts| fonts.row_height(&font));
        let height = ui.ctx().content_rect().height() / 2.0;
        ui.separator();
        ui.scope(|ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            let area = ScrollArea::both().auto_shrink(false).max_height(height);
            (area.min_scrolled_height(height)).show_rows(
                ui,
                row,
                self.licences.len(),
                |ui, rows| {
                    for line in &self.licences[rows] {
                        ui.add(Label::new(RichText::new(*line).font(font.clone())).extend());
                    }
                },
            );
        });
    }
}

#[cfg(test)]
mod tests {
    use super::LICENCES;

    #[test]
    fn the_notice_names_each_crate_that_the_manifest_does() {
        let mut is_built_in = false;
        for line in include_str!("../../../Cargo.toml").lines() {
            if line.starts_with('[') {
                is_built_in = line == "[dependencies]" || line.ends_with(".dependencies]");
            } else if let Some((name, _)) = line.split_once(" = ").filter(|_| is_built_in) {
                let is_named = LICENCES.contains(&format!("\n{name} "));
                assert!(
                    is_named,
                    "assets/licences.txt lacks {name}; packaging/notice.py makes it"
                );
            }
        }
    }
}
