//! What the pointer is resting on: a problem, or a note.

use egui::{Label, Rect, Response, RichText, Sense, Tooltip, Ui};

use super::view::paint::{severity_color, squiggle_rects};
use super::view::rows::Rows;
use crate::app::kit::icons;
use crate::app::kit::theme::Palette;
use crate::document::{Document, Edit, Problem};
use crate::score::{Event, Measure, Sound, length_name};
use crate::song::Song;
use crate::source::Severity;

pub const TOOLTIP_WIDTH: f32 = 380.0;

/// Shows any tooltip that is due, and says whether the user made a fix from it.
pub fn show(ui: &Ui, response: &Response, document: &mut Document, rows: &Rows) -> bool {
    let mut fix = None;
    let mut on_problem = false;
    let problems: Vec<(Rect, Problem<'_>)> = document
        .problems_near(rows.range())
        .flat_map(|problem| squiggle_rects(rows, problem.range()).map(move |rect| (rect, problem)))
        .collect();
    // Each squiggle is a widget, so that egui keeps its tooltip open on the way to the fix button.
    for (index, &(rect, _)) in problems.iter().enumerate() {
        let squiggle = ui.interact(rect, response.id.with(index), Sense::hover());
        on_problem |= squiggle.contains_pointer();
        Tooltip::for_enabled(&squiggle)
            .width(TOOLTIP_WIDTH)
            .show(|ui| {
                for (_, problem) in problems
                    .iter()
                    .filter(|(other, _)| other.shrink(1.0).intersects(rect))
                {
                    fix = explain(ui, *problem).or(fix.take());
                }
            });
    }
    if !on_problem {
        show_note(ui, response, document, rows);
    }
    let fixed = fix.is_some();
    if fixed {
        document.apply(fix);
    }
    fixed
}

fn explain(ui: &mut Ui, problem: Problem<'_>) -> Option<Edit> {
    describe(ui, problem);
    let (label, edit) = problem.fix()?;
    ui.button(label).clicked().then_some(edit)
}

fn show_note(ui: &Ui, response: &Response, document: &Document, rows: &Rows) -> Option<()> {
    let at = rows.character_at(response.hover_pos().filter(|_| !document.is_compiling())?)?;
    let song = document.song();
    let (measure, event) = event_at(song, at.checked_sub(document.tune_start())?)?;
    let rect = rows.rects(document.place(event.span)).next()?;
    ui.interact(rect, response.id.with(event.span), Sense::hover())
        .on_hover_ui(|ui| {
            ui.label(sound_of(event));
            if let Some(place) = place_of(song, measure, event) {
                ui.label(RichText::new(place).weak());
            }
        });
    Some(())
}

fn event_at(song: &Song, at: usize) -> Option<(&Measure, &Event)> {
    let measures = song.score.voices.iter().flat_map(|voice| &voice.measures);
    let mut events =
        measures.flat_map(|measure| measure.events.iter().map(move |event| (measure, event)));
    events.find(|(_, event)| event.span.range().contains(&at))
}

/// "C4 E4 G4, half note".
fn sound_of(event: &Event) -> String {
    let sound = match &event.sound {
        Sound::Tones(tones) => tones
            .iter()
            .map(|tone| tone.pitch.to_string())
            .collect::<Vec<_>>()
            .join(" "),
        Sound::Rest | Sound::Space => "Rest".to_owned(),
        Sound::Hold => "Held on".to_owned(),
    };
    format!("{sound}, {}", length_name(event.length))
}

/// Its bar and beat, numbered as in the roll. A measure that starts no note or chord has no such place.
fn place_of(song: &Song, measure: &Measure, event: &Event) -> Option<String> {
    let written = song.timeline.notes.iter().filter(|note| !note.added);
    let chords = song.timeline.chords.iter();
    let start = written
        .map(|note| (note.start, note.span))
        .chain(chords.map(|chord| (chord.start, chord.span)))
        .find_map(|(start, span)| {
            let made_it = |other: &&Event| other.span.range().contains(&span.start());
            Some(start - measure.events.iter().find(made_it)?.offset)
        })?;
    Some(song.timeline.place_name(start + event.offset))
}

pub fn severity_icon(ui: &Ui, severity: Severity) -> RichText {
    let icon = match severity {
        Severity::Error => icons::X_CIRCLE,
        Severity::Warning => icons::WARNING,
        Severity::Hint => icons::INFO,
    };
    RichText::new(icon).color(severity_color(Palette::of(ui), severity))
}

pub(super) fn describe(ui: &mut Ui, problem: Problem<'_>) {
    ui.horizontal_top(|ui| {
        ui.label(severity_icon(ui, problem.diagnostic.severity));
        ui.add(Label::new(&problem.diagnostic.message).wrap());
    });
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::notation::{Notation, testing::compile};
    use crate::timeline::Performance;

    #[test]
    fn a_chord_has_its_place_when_a_style_plays_it() {
        let text = "Style: swing\n|1 C| |2 F G7|";
        let song = compile(Notation::Chords, text, &Performance::FULL);
        let (measure, event) = event_at(&song, text.find("G7").unwrap()).unwrap();
        assert_eq!(place_of(&song, measure, event).unwrap(), "Bar 2, beat 3");
    }
}
