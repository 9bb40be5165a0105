//! Choosing the notation of a new song.

use egui::{Align2, Button, FontId, Role, Ui, WidgetInfo, vec2};

use crate::app::kit::code::coloured;
use crate::app::kit::modal::focus_unless_another_is;
use crate::app::kit::theme::{Palette, size, strong_font};
use crate::notation::Notation;

pub const WIDTH: f32 = 480.0;
const ROW: f32 = 52.0;

/// What each is for, and a line of it. The most used come first.
#[rustfmt::skip]
const NOTATIONS: [(Notation, &str, &str); Notation::ALL.len()] = [
    (Notation::Abc, "Tunes and songs, in letters", "|: \"G\"G2 B2 d2 B2 | \"C\"c2 e2 d4 :|"),
    (Notation::Songsheet, "Words with chords", "[G]Row, row, [C]row your [G]boat"),
    (Notation::Chords, "Chords alone, in bars", "|: C | Am | F . Dm7 . | G7 :|"),
    (Notation::Numbered, "Not angka and jianpu", "| 1 2 3 1 | 3 4 5 . |"),
    (Notation::Pitchscript, "Pitches, then how long they last", "c.1 e.1 g.2 | a.1 f.1 g.2"),
    (Notation::Rethen, "A score as an outline", "[{C4},{E4},{G4,'1/2'}]"),
];

pub fn show(ui: &mut Ui) -> Option<Notation> {
    ui.heading("New Song");
    ui.weak("Each notation starts with a few bars that you can play and change.");
    ui.add_space(size::GAP);
    let mut chosen = None;
    for (notation, purpose, line) in NOTATIONS {
        let row = ui.add(Button::new("").min_size(vec2(ui.available_width(), ROW)));
        row.widget_info(|| WidgetInfo::labeled(Role::Button, true, notation.label()));
        focus_unless_another_is(&row);
        let (palette, painter) = (Palette::of(ui), ui.painter());
        let inner = row.rect.shrink2(vec2(1.5 * size::GAP, size::GAP));
        let (name, strong) = (notation.label(), strong_font(size::TEXT));
        painter.text(inner.min, Align2::LEFT_TOP, name, strong, palette.text);
        let (plain, weak) = (FontId::proportional(size::TEXT), palette.text_weak);
        painter.text(inner.right_top(), Align2::RIGHT_TOP, purpose, plain, weak);
        let line = painter.layout_job(coloured(palette, Some(notation), line, size::TEXT));
        let corner = inner.left_bottom() - vec2(0.0, line.size().y);
        painter.galley(corner, line, palette.text);
        chosen = chosen.or(row.clicked().then_some(notation));
    }
    chosen
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_notation_is_offered_with_a_line_that_it_can_colour() {
        for notation in Notation::ALL {
            let (.., line) = NOTATIONS.iter().find(|it| it.0 == notation).unwrap();
            assert!(notation.highlight(line).len() > 2, "{notation:?}");
        }
    }
}
