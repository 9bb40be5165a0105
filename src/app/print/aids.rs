//! The rows that belong to one view: what stands under the staff, and how a chord sheet is set.

use egui::Ui;

use super::rows;
use crate::fingering::{Fretted, Tab};
use crate::layout::{Aids, View};

const TABS: [(Option<Tab>, &str); 6] = [
    (None, "None"),
    (Some(Tab::Whistle), "Whistle in D"),
    (Some(Tab::Frets(Fretted::Mandolin)), "Mandolin tab"),
    (Some(Tab::Frets(Fretted::Guitar)), "Guitar tab"),
    (Some(Tab::Frets(Fretted::Ukulele)), "Ukulele tab"),
    (Some(Tab::Names), "Note names"),
];
const DIAGRAMS: [(Option<Fretted>, &str); 3] = [
    (None, "None"),
    (Some(Fretted::Guitar), "Guitar"),
    (Some(Fretted::Ukulele), "Ukulele"),
];

pub fn show(ui: &mut Ui, view: View, Aids { tab, chords }: &mut Aids) {
    match view {
        View::Staff => rows::menu(ui, "Fingering", tab, TABS),
        View::Chords => {
            let names = [(false, "Letters"), (true, "Nashville")];
            rows::buttons(ui, "Names", &mut chords.nashville, names);
            rows::menu(ui, "Diagrams", &mut chords.diagrams, DIAGRAMS);
            let columns = [(false, "One"), (true, "Two")];
            rows::buttons(ui, "Columns", &mut chords.two_columns, columns);
        }
        View::Natural | View::Numbered(_) => {}
    }
}
