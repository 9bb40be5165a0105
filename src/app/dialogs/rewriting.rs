//! The dialogs that rewrite the text: transposing and tidying.

use egui::{Button, Grid, Role, Ui, WidgetInfo, vec2};

use crate::app::command::Command;
use crate::app::kit::modal::focus_unless_another_is;
use crate::app::kit::theme::{Palette, size};
use crate::notation::Tidying;
use crate::score::Key;

const INTERVALS: [&str; 7] = [
    "a semitone",
    "a tone",
    "a minor third",
    "a major third",
    "a fourth",
    "a tritone",
    "a fifth",
];

/// With the `key` that the tune is in, each choice is named by the key that it leads to.
pub fn transpose(ui: &mut Ui, key: Option<Key>, is_selection: bool) -> Option<Command> {
    ui.heading(match key {
        Some(key) => format!("Transpose from {} to", key.printed()),
        None if is_selection => "Transpose the Selection".into(),
        None => "Transpose the Tune".into(),
    });
    ui.weak("Notes, keys and chord symbols are rewritten. Undo takes it back.");
    ui.add_space(size::GAP);
    let mut chosen = None;
    ui.columns(2, |columns| {
        for (ui, (way, sign)) in columns.iter_mut().zip([("Down", -1), ("Up", 1)]) {
            for (steps, interval) in (1..).zip(INTERVALS) {
                let (semitones, distance) = (sign * steps, format!("{way} {interval}"));
                let button = match key.map(|key| key.transposed(key.interval(semitones))) {
                    Some(target) => {
                        Button::new(target.printed()).shortcut_text(distance.to_lowercase())
                    }
                    None => Button::new(&distance).shortcut_text(""),
                };
                let button = ui.add(button.min_size(vec2(ui.available_width(), size::ROW)));
                button.widget_info(|| WidgetInfo::labeled(Role::Button, true, &distance));
                focus_unless_another_is(&button);
                chosen = chosen.or(button.clicked().then_some(Command::Transpose(semitones)));
            }
        }
    });
    chosen
}

pub fn tidy(ui: &mut Ui) -> Option<Command> {
    let tune = |name: &str, tidying| (name.to_owned(), Command::Tidy(tidying));
    let bars = [2, 3, 4, 6, 8].map(|bars| tune(&bars.to_string(), Tidying::BarsALine(bars)));
    let units = [2, 4, 8, 16].map(|unit| tune(&format!("1/{unit}"), Tidying::Unit(unit)));
    let book = [("Renumber", false), ("Sort by Title", true)]
        .map(|(name, sorted)| (name.to_owned(), Command::Renumber { sorted }));
    let rows: [(&str, &[_]); 5] = [
        ("Bar lines", &[tune("Line Up", Tidying::Align)]),
        ("Bars to a line", &bars),
        ("Unit length (L:)", &units),
        (
            "Note lengths",
            &[
                tune("Halve", Tidying::Halve),
                tune("Double", Tidying::Double),
            ],
        ),
        ("The whole book", &book),
    ];
    ui.heading("Tidy the Text");
    ui.weak("This tune, or all that are selected. Undo takes it back.");
    ui.add_space(size::GAP);
    ui.visuals_mut().widgets.inactive.weak_bg_fill = Palette::of(ui).control;
    let mut chosen = None;
    Grid::new("ways to tidy")
        .spacing(vec2(2.0 * size::GAP, size::GAP))
        .show(ui, |ui| {
            for (caption, choices) in rows {
                ui.label(caption);
                ui.horizontal(|ui| {
                    for (name, command) in choices {
                        let button = ui.button(name);
                        focus_unless_another_is(&button);
                        chosen = chosen.or(button.clicked().then_some(*command));
                    }
                });
                ui.end_row();
            }
        });
    chosen
}
