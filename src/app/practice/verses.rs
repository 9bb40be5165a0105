//! The choice of verse, beside the words of a song that has several.

use egui::{Align, Layout, Popup, Rect, Ui, UiBuilder};

use crate::app::command::choice;
use crate::app::kit::widgets::drop_down;
use crate::session::Transport;
use crate::timeline::Verses;

const WIDTH: f32 = 132.0;

/// Takes the right end of `row`. Returns the width that it took.
pub fn show(ui: &mut Ui, transport: &mut Transport, row: Rect) -> f32 {
    let sung = &transport.timeline().verses;
    let (count, now) = (sung.count, sung.at(transport.player.position()));
    if count == 0 {
        return 0.0;
    }
    let (label, chosen) = match transport.verses {
        Verses::All => (format!("Verse {} of {count}", now + 1), Verses::All),
        Verses::AsWritten if sung.starts.len() > 1 => {
            (format!("Verse {}", now + 1), Verses::AsWritten)
        }
        _ => (format!("Verse {}", now + 1), Verses::Only(now)),
    };
    let place = UiBuilder::new()
        .max_rect(row.with_min_x(row.right() - WIDTH))
        .layout(Layout::right_to_left(Align::Center));
    let button = drop_down(&mut ui.new_child(place), "Verses", &label);
    Popup::menu(&button.on_hover_text("Which verses are played")).show(|ui| {
        let mut offer = |ui: &mut Ui, label: &str, verses| {
            if choice(ui, label, "", Some(chosen == verses)) {
                transport.verses = verses;
            }
        };
        offer(ui, "Every verse in turn", Verses::All);
        ui.separator();
        for verse in 0..count {
            offer(ui, &format!("Verse {}", verse + 1), Verses::Only(verse));
        }
    });
    WIDTH
}
