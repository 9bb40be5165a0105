//! What can be chosen about the pages. An option is a row here that sets a field of the `PageSetup`; the preview and
//! the files follow by themselves. A row that means nothing for the song is left out.

use egui::{Label, RichText, Ui};

use super::{aids, rows};
use crate::app::kit::theme::{Palette, size};
use crate::export::{PaperSize, Parts, Transposing, voice_names};
use crate::layout::View;
use crate::score::Score;
use crate::session::Proof;

const SCALES: [f32; 14] = [
    0.5, 0.6, 0.7, 0.75, 0.8, 0.85, 0.9, 0.95, 1.0, 1.1, 1.2, 1.3, 1.5, 2.0,
];

pub fn show(ui: &mut Ui, proof: &mut Proof) {
    let setup = &mut proof.setup;
    rows::menu(ui, "Show as", &mut setup.view, View::CHOICES);
    aids::show(ui, setup.view, &mut setup.aids);
    let papers = PaperSize::ALL.into_iter().zip(["A4", "Letter", "A5"]);
    rows::menu(ui, "Paper", &mut setup.paper, papers);
    rows::buttons(
        ui,
        "Layout",
        &mut setup.landscape,
        [(false, "Portrait"), (true, "Landscape")],
    );
    rows::percent(ui, "Size", &mut setup.scale, &SCALES);
    ui.add_space(size::GAP);
    parts(ui, &mut setup.parts, &proof.song.score);
    remarks(ui, proof);
}

fn parts(ui: &mut Ui, parts: &mut Parts, score: &Score) {
    if score.voices.len() > 1 {
        rows::several(ui, "Voices", &mut parts.voices, &voice_names(score));
    }
    let instruments = Transposing::ALL.map(|it| (Some(it), format!("{} instrument", it.label())));
    let instruments = instruments.iter().map(|(it, name)| (*it, name.as_str()));
    let choices = [(None, "Concert pitch")].into_iter().chain(instruments);
    rows::menu(ui, "Written for", &mut parts.instrument, choices);
}

fn remarks(ui: &mut Ui, proof: &Proof) {
    let moved = (proof.transpose != 0).then(|| {
        format!(
            "The pitch is moved by {:+} semitones, as in the practice bar.",
            proof.transpose
        )
    });
    let losses = proof
        .preview
        .iter()
        .flatten()
        .flat_map(|(_, losses)| losses);
    for remark in moved.iter().chain(losses) {
        ui.add_space(size::GAP);
        ui.add(Label::new(RichText::new(remark).color(Palette::of(ui).warning)).wrap());
    }
}
