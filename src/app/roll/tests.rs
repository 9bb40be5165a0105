use egui::{Event, Modifiers, MouseWheelUnit, PointerButton, Pos2, TouchPhase, pos2, vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

use super::*;
use crate::app::testing;
use crate::score::{Frac, Instrument, Key, Meter};
use crate::source::Span;
use crate::timeline::{Bar, Note};

#[derive(Default)]
struct Bench {
    roll: Roll,
    timeline: Arc<Timeline>,
    playhead: f64,
    playing: bool,
    cursor: Option<usize>,
    loop_range: Option<Range<f64>>,
    actions: Vec<RollAction>,
}

/// Quarter notes in 4/4, rising through an octave again and again; note `n` is written at byte `n`.
fn scales(count: i64) -> Timeline {
    let note = |at: i64| Note {
        start: Frac::whole(at),
        length: Frac::ONE,
        span: Span::new(at as usize, at as usize + 1),
        lyric: None,
        voice: 0,
        instrument: Instrument::default(),
        pitch: 60 + (at % 12) as u8,
        velocity: 80,
        added: false,
    };
    let bar = |at: i64| Bar {
        start: Frac::whole(4 * at),
        length: Frac::whole(4),
        number: at as u32 + 1,
        lead: Frac::ZERO,
        meter: Meter::new(4, 4),
        key: Key::default(),
    };
    let (notes, bars) = (
        (0..count).map(note).collect(),
        (0..count / 4).map(bar).collect(),
    );
    Timeline {
        notes,
        bars,
        end: Frac::whole(count),
        ..Timeline::default()
    }
}

fn show(timeline: Timeline) -> Harness<'static, Bench> {
    let bench = Bench {
        timeline: Arc::new(timeline),
        ..Bench::default()
    };
    testing::harness(vec2(800.0, 260.0), bench, |ui, bench| {
        let view = RollView {
            playhead: bench.playhead,
            playing: bench.playing,
            cursor: bench.cursor,
            loop_range: bench.loop_range.clone(),
            ..RollView::of(&bench.timeline)
        };
        bench.actions.extend(bench.roll.show(ui, &view));
    })
}

fn camera<'a>(harness: &'a Harness<Bench>) -> &'a Camera {
    &harness.state().roll.camera
}

fn on_note(harness: &Harness<Bench>, note: usize) -> Pos2 {
    camera(harness)
        .rect_of(&harness.state().timeline.notes[note])
        .center()
}

fn on_ruler(harness: &Harness<Bench>, time: f64) -> Pos2 {
    pos2(
        camera(harness).x(time),
        harness.get_by_label("Ruler").rect().center().y,
    )
}

/// Presses at the first place and lets go at the last.
fn gesture(harness: &mut Harness<Bench>, path: &[Pos2]) -> Vec<RollAction> {
    let button = |pos, pressed| Event::PointerButton {
        pos,
        pressed,
        button: PointerButton::Primary,
        modifiers: Modifiers::NONE,
    };
    harness.hover_at(path[0]);
    harness.event(button(path[0], true));
    for at in &path[1..] {
        harness.hover_at(*at);
    }
    harness.event(button(path[path.len() - 1], false));
    harness.run_steps(2);
    std::mem::take(&mut harness.state_mut().actions)
}

#[test]
fn a_click_selects_a_note_and_a_drag_transposes_it() {
    let mut harness = show(scales(16));
    let (at, span) = (on_note(&harness, 5), Span::new(5, 6));
    assert_eq!(gesture(&mut harness, &[at]), [RollAction::Select(span)]);
    let above = pos2(at.x, camera(&harness).row_of(68).center());
    assert_eq!(
        gesture(&mut harness, &[at, above]),
        [
            RollAction::Audition {
                pitch: 68,
                voice: 0
            },
            RollAction::Transpose { span, semitones: 3 }
        ]
    );
}

#[test]
fn the_ruler_seeks_and_loops_on_beats() {
    let mut harness = show(scales(16));
    let [a, b, c] = [4.2, 7.9, 12.1].map(|time| on_ruler(&harness, time));
    assert_eq!(gesture(&mut harness, &[a]), [RollAction::Seek(4.0)]);
    assert_eq!(
        gesture(&mut harness, &[b, a]),
        [RollAction::Loop(Some(4.0..8.0))]
    );
    harness.state_mut().loop_range = Some(4.0..8.0);
    assert_eq!(
        gesture(&mut harness, &[b, c]),
        [RollAction::Loop(Some(4.0..12.0))]
    );
}

#[test]
fn a_key_sounds_once_for_each_press() {
    let mut harness = show(scales(16));
    let key = pos2(
        harness.get_by_label("Piano keys").rect().center().x,
        camera(&harness).row_of(64).center(),
    );
    for _ in 0..2 {
        assert_eq!(
            gesture(&mut harness, &[key]),
            [RollAction::Audition {
                pitch: 64,
                voice: 0
            }]
        );
    }
}

#[test]
fn the_note_at_the_text_cursor_is_brought_into_view() {
    let mut harness = show(scales(1_000));
    harness.state_mut().cursor = Some(701);
    harness.run();
    assert_eq!(harness.state().roll.cursor_span, Some(Span::new(700, 701)));
    assert!(camera(&harness).grid.contains(on_note(&harness, 700)));
}

#[test]
fn the_playhead_is_followed_except_after_scrolling_away() {
    let mut harness = show(scales(1_000));
    harness.state_mut().playing = true;
    let follows_to = |harness: &mut Harness<Bench>, time| {
        harness.state_mut().playhead = time;
        harness.run_steps(30);
        camera(harness).times().contains(&time)
    };
    assert!(follows_to(&mut harness, 300.0));
    harness.hover_at(camera(&harness).grid.center());
    let (unit, delta, phase) = (MouseWheelUnit::Point, vec2(-5.0, 0.0), TouchPhase::Move);
    harness.event(Event::MouseWheel {
        unit,
        delta,
        phase,
        source: egui::MouseWheelSource::Unknown,
        modifiers: Modifiers::NONE,
    });
    harness.step();
    assert!(!follows_to(&mut harness, 600.0));
    harness.get_by_label("Follow the playhead").click();
    assert!(follows_to(&mut harness, 900.0));
}

#[test]
fn the_buttons_zoom() {
    let mut harness = show(scales(100));
    let before = camera(&harness).zoom;
    harness.get_by_label("Zoom in").click();
    harness.run();
    assert!(camera(&harness).zoom > before);
    harness.get_by_label("Fit the song").click();
    harness.run();
    assert!(
        [0, 99]
            .iter()
            .all(|note| camera(&harness).grid.contains(on_note(&harness, *note)))
    );
}

#[test]
fn a_long_song_draws_no_more_than_a_short_one() {
    let shapes = |count| show(scales(count)).output().shapes.len();
    assert_eq!(shapes(100_000), shapes(100));
}

#[test]
fn the_index_finds_exactly_the_notes_that_sound_in_view() {
    let mut random = fastrand::Rng::with_seed(1);
    for count in [0, 1, 32, 33, 1_024, 5_000] {
        let mut timeline = scales(count);
        for note in &mut timeline.notes {
            note.length = Frac::new(
                if random.u8(..) == 0 {
                    random.i64(1..9_000)
                } else {
                    random.i64(1..8)
                },
                3,
            );
        }
        let index = NoteIndex::new(Arc::new(timeline));
        for _ in 0..50 {
            let start = random.f64() * count as f64;
            let view = start..start + 20.0;
            let sounds = |at: &usize| {
                let times = index::times(&index.timeline.notes[*at]);
                times.start < view.end && times.end > view.start
            };
            assert_eq!(
                index.within(&view),
                (0..count as usize).filter(sounds).collect::<Vec<_>>()
            );
        }
    }
}

#[test]
fn any_pane_size_and_any_pitch_can_be_shown() {
    let mut extremes = scales(8);
    (extremes.notes[0].pitch, extremes.notes[1].pitch) = (0, 127);
    for timeline in [Timeline::default(), extremes] {
        let mut harness = show(timeline);
        for size in [vec2(20.0, 20.0), vec2(110.0, 52.0), vec2(2_000.0, 2_000.0)] {
            harness.set_size(size);
            harness.run();
        }
        let visible = camera(&harness).visible_pitches();
        assert!(
            harness
                .state()
                .timeline
                .notes
                .iter()
                .all(|note| visible.contains(&note.pitch))
        );
    }
}
