use std::time::Duration;

use egui::vec2;
use egui_kittest::{Harness, kittest::Queryable};

use super::*;
use crate::app::testing::harness;
use crate::ensemble::Pin;
use crate::notation::{Notation, testing::compile};
use crate::song::Song;
use crate::timeline::Performance;

struct Window {
    view: EnsembleView,
    song: Arc<Song>,
    transpose: i32,
}

fn song(music: &str) -> Arc<Song> {
    Arc::new(compile(
        Notation::Abc,
        &format!("X:1\nM:4/4\nL:1/4\nK:C\n{music}\n"),
        &Performance::FULL,
    ))
}

fn open(music: &str) -> Harness<'static, Window> {
    let window = Window {
        view: EnsembleView::default(),
        song: song(music),
        transpose: 0,
    };
    let mut harness = harness(vec2(900.0, 400.0), window, move |ui, window| {
        let input = EnsembleInput {
            song: &window.song,
            transpose: window.transpose,
            playhead: 0.0,
            playing: false,
        };
        if let Some(EnsembleAction::Transpose(semitones)) = window.view.show(ui, &input) {
            window.transpose = semitones;
        }
    });
    settle(&mut harness);
    harness
}

fn settle(harness: &mut Harness<Window>) {
    harness.run_steps(3);
    while harness.state().view.solver.is_busy() {
        std::thread::sleep(Duration::from_millis(5));
        harness.step();
    }
    harness.run_steps(2);
}

fn click(harness: &mut Harness<Window>, label: &str) {
    harness.get_by_label(label).click();
    settle(harness);
}

#[test]
fn the_picked_players_notes_follow_an_edit() {
    let mut harness = open("[CE]2 z2|");
    click(&mut harness, "Listen to Player 2");
    click(&mut harness, "Alone");
    let spotlight = harness.state().view.spotlight().unwrap();
    assert_eq!(
        (&spotlight.notes[..], spotlight.focus.others),
        (&[1][..], 0.0)
    );
    harness.state_mut().song = song("[CE]2 z E|");
    settle(&mut harness);
    assert_eq!(harness.state().view.spotlight().unwrap().notes, [1, 2]);
}

#[test]
fn a_pinned_instrument_stays_with_its_player() {
    let mut harness = open("[EG]4|");
    click(&mut harness, "10");
    assert_eq!(
        harness.state().view.rules.pins,
        [Pin { seat: 0, pitch: 64 }].into()
    );
    harness.state_mut().song = song("[CEG]4|");
    settle(&mut harness);
    assert_eq!(
        harness.state().view.handout().unwrap().plan.parts[0].pitches,
        [64].into()
    );
}

#[test]
fn an_offered_transposition_brings_the_song_into_range() {
    let mut harness = open("C2 d'2|");
    click(&mut harness, "Transpose -1");
    assert_eq!(harness.state().view.handout().unwrap().to_bring(), "5, 31");
    assert!(harness.query_by_label_contains("The set has no").is_none());
}

#[test]
fn a_stored_setup_comes_back_within_its_limits() {
    let stored = |copies| serde_json::json!({"set": "handbells", "hold": 2, "gap": 0, "copies": copies, "names": {"1": "Alto"}});
    let mut harness = open("[CE]4|");
    harness.state_mut().view = EnsembleView::new(serde_json::from_value(stored(0)).unwrap());
    settle(&mut harness);
    assert!(harness.query_by_label("Listen to Alto").is_some());
    let setup = harness.state().view.setup();
    assert_eq!(serde_json::to_value(setup).unwrap(), stored(1));
}
