//! How long it takes to share a song among players.

use super::inputs::Bench;
use super::measure::{Outcome, medians, milliseconds, report};
use super::music;
use crate::ensemble::{self, Piece, Rules, Stop, TIME_LIMIT};
use crate::notation::Notation;
use crate::song::Book;
use crate::source;
use crate::timeline::Performance;

pub fn assignment(bench: &Bench) -> Outcome {
    if let Some(path) = &bench.ensemble {
        let text = source::read_file(path)?.text;
        let notation = Notation::of_file(path, &text).ok_or("that is not a song")?;
        measure("assigning the song", notation, &text)?;
    }
    let text = music::chromatic_tune(500, 40);
    measure("assigning 500 bars of 40 pitches", Notation::Abc, &text)
}

fn measure(what: &str, notation: Notation, text: &str) -> Outcome {
    for copies in [1, 2] {
        let rules = Rules {
            copies,
            ..Rules::default()
        };
        let mut answer = None;
        let [time] = medians(|_| {
            Ok(milliseconds(|| {
                let song = Book::new(notation, text).compile(0, &Performance::AS_WRITTEN);
                let intervals = Piece::new(&song.timeline).intervals;
                answer = ensemble::solve(&intervals, &rules, &Stop::after(TIME_LIMIT)).ok();
            }))
        })?;
        let plan = answer.ok_or("the song cannot be shared")?;
        report(
            &format!("{what}, copies {copies}"),
            format_args!(
                "{time:.0} ms: {} players, lower bound {}",
                plan.parts.len(),
                plan.lower_bound
            ),
        );
    }
    Ok(())
}
