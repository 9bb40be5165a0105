use std::time::Duration;

use std::time::Instant;

use super::*;
use crate::document::Document;
use crate::notation::Notation;
use crate::playback::Stroke;
use crate::session::tests::Computer;

/// Records at the end of `text`. Each note is its start and end in seconds after the count-in, and its pitch.
fn record(text: &str, notes: &[(f64, f64, u8)]) -> Computer {
    let mut computer = Computer::new();
    let session = &mut computer.session;
    *session.document_mut() = Document::new(text, Notation::Abc);
    session.document_mut().move_to(text.len(), false);
    session.begin_take();
    let (begun, mut elapsed) = (Instant::now(), 0.0);
    let at = |seconds| begun + Duration::from_secs_f64(seconds);
    let start = session.transport.player.position();
    let mut counted = 0.0;
    while elapsed < counted + 1.0 {
        session.transport.player.advance(0.01);
        elapsed += 0.01;
        session.follow_take(at(elapsed));
        if session.transport.player.position() <= start {
            counted = elapsed;
        }
    }
    let stroke = |seconds: f64, pitch, velocity| Stroke {
        pitch,
        velocity,
        at: at(counted + seconds),
    };
    for &(start, end, pitch) in notes {
        session.take_strokes(&[stroke(start, pitch, 80), stroke(end, pitch, 0)]);
    }
    session.transport.stop();
    session.follow_take(at(counted + 10.0));
    computer
}

#[test]
fn a_take_is_written_in_the_tunes_own_terms_as_one_undo() {
    let text = "X:1\nM:3/4\nL:1/4\nQ:1/4=120\nK:F\nF3 | ^c";
    let notes = [
        (0.02, 0.41, 72),
        (0.49, 0.7, 70),
        (0.77, 0.95, 69),
        (1.01, 2.3, 65),
    ];
    let mut computer = record(text, &notes);
    let session = &mut computer.session;
    assert_eq!(
        session.document().text().to_string(),
        format!("{text} =c B/A/ | F3 |")
    );
    assert_eq!(*session.transport.player.practice(), Practice::default());
    session.document_mut().undo();
    assert_eq!(session.document().text().to_string(), text);
}

#[test]
fn a_tune_may_start_with_a_pickup_during_the_count_in() {
    let text = "X:1\nM:2/4\nL:1/8\nQ:1/4=120\nK:C\n";
    let computer = record(text, &[(-0.5, -0.1, 67), (0.0, 0.9, 72)]);
    assert_eq!(
        computer.session.document().text().to_string(),
        format!("{text}G2 | c4 |")
    );
}

#[test]
fn silence_writes_nothing() {
    let computer = record("X:1\nK:C\n", &[]);
    assert!(!computer.session.document().can_undo() && !computer.session.is_recording());
}
