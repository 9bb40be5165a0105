//! What a keystroke and a frame cost.

use std::thread;
use std::time::Duration;

use super::inputs::Bench;
use super::measure::{Outcome, medians, milliseconds, percentile, report};
use super::music;
use crate::app::TimedWindow;
use crate::document::Document;
use crate::document::motion::Motion;
use crate::notation::Notation;
use crate::playback::{Output, Player, SoundFont};

/// A document with the cursor in the music of `tune`, which stands between `before` and `after`.
fn open(before: &str, tune: &str, after: &str) -> Document {
    let mut document = Document::new(&[before, tune, after].concat(), Notation::Abc);
    document.move_to(before.len() + music::middle_bar_line(tune), false);
    document.finish_compiling();
    while document.is_checking() {
        thread::sleep(Duration::from_millis(5));
        document.poll();
    }
    document
}

/// Types and erases a note in turn. Gives the time until typing can go on, and until the player has the result.
fn type_in(document: &mut Document, player: &mut Player, keys: usize) -> (Vec<f64>, Vec<f64>) {
    let key = |index| {
        let typed = milliseconds(|| {
            if index % 2 == 0 {
                document.type_text("A")
            } else {
                document.erase(Motion::Left)
            }
            document.poll();
        });
        let heard = milliseconds(|| {
            document.finish_compiling();
            player.set_timeline(document.song().timeline.clone());
            player.poll();
        });
        (typed, typed + heard)
    };
    (0..keys).map(key).unzip()
}

pub fn keystrokes(bench: &Bench) -> Outcome {
    let mut player = Player::new(Output::Synth, SoundFont::Builtin, || {});
    let tune = music::tune(0, 64, 1);
    let mut documents = [0, 1, 10].map(|books| {
        let book = bench.book.repeat(books);
        let (before, after) = music::halves(&book);
        open(before, &tune, after)
    });
    let [alone, one, ten] = medians(|index| {
        Ok(percentile(
            type_in(&mut documents[index], &mut player, 400).1,
            99,
        ))
    })?;
    report(
        "keystroke in a 64-bar tune, 99th percentile",
        format_args!("{alone:.2} ms"),
    );
    report(
        "  inside the book",
        format_args!("{one:.2} ms, {:.2} times that", one / alone),
    );
    report(
        "  inside ten books",
        format_args!("{ten:.2} ms, {:.2} times that", ten / alone),
    );

    let (typed, heard) = type_in(&mut open("", &music::tune(0, 2000, 4), ""), &mut player, 40);
    let [typed, heard] = [typed, heard].map(|times| percentile(times, 50));
    report(
        "keystroke in 2,000 bars of four voices",
        format_args!("typing waits {typed:.2} ms, the result {heard:.0} ms"),
    );
    Ok(())
}

pub fn frames(bench: &Bench) -> Outcome {
    let song = bench.file("frames/long.abc", &music::tune(0, 3125, 4))?;
    let times = TimedWindow::open(&song, &bench.path("frames"), 0)?.play_and_scroll(600)?;
    let [median, worst] = [50, 99].map(|percent| percentile(times.clone(), percent));
    report(
        "a frame, playing and scrolling 100,000 notes",
        format_args!("{median:.2} ms, 99th percentile {worst:.2} ms"),
    );
    Ok(())
}
