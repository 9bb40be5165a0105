//! What the score costs, in the whole window.

use std::process::Command;

use super::inputs::Bench;
use super::measure::{Outcome, medians, percentile, report};
use super::{music, process};
use crate::app::TimedWindow;

/// With the cursor in the middle of `tune`, which stands in the middle of so many books.
fn open(bench: &Bench, tune: &str, books: usize) -> Outcome<TimedWindow> {
    let book = bench.book.repeat(books);
    let (before, after) = music::halves(&book);
    let song = bench.file("score.abc", &[before, tune, after].concat())?;
    let cursor = before.len() + music::middle_bar_line(tune);
    // A folder of its own, or the window would recover the draft of the one before.
    Ok(TimedWindow::open(&song, &bench.new_folder()?, cursor)?)
}

pub fn typing(bench: &Bench) -> Outcome {
    for (books, what) in [
        (
            0,
            "keystroke to the score's pixels, 64 bars, 99th percentile",
        ),
        (10, "  inside ten books"),
    ] {
        let mut window = open(bench, &music::tune(0, 64, 1), books)?;
        let [time] = medians(|_| Ok(percentile(window.type_notes(200)?.1, 99)))?;
        report(what, format_args!("{time:.2} ms"));
    }

    let tunes = [200, 2000].map(|bars| music::tune(0, bars, 4));
    let short = percentile(open(bench, &tunes[0], 0)?.type_notes(20)?.1, 50);
    let (frames, long) = open(bench, &tunes[1], 0)?.type_notes(20)?;
    let [median, worst] = [50, 99].map(|percent| percentile(frames.clone(), percent));
    let long = percentile(long, 50);
    report(
        "a frame while typing in 2,000 bars of four voices",
        format_args!("{median:.2} ms, 99th percentile {worst:.2} ms"),
    );
    report(
        "  until the score shows the key",
        format_args!("{long:.0} ms, {:.1} times that in 200 bars", long / short),
    );

    let files = [
        bench.file("short.abc", &tunes[0])?,
        bench.file("long.abc", &tunes[1])?,
    ];
    let mut peaks = [0.0; 2];
    let [short, long] = medians(|index| {
        let mut export = Command::new(&bench.program);
        export
            .arg("export")
            .arg(&files[index])
            .arg("-o")
            .arg(bench.path("score.pdf"));
        let time;
        (time, peaks[index]) = process::time_and_memory(&mut export)?;
        Ok(time)
    })?;
    report(
        "  as a PDF, against 200 bars",
        format_args!(
            "{:.1} times the time, {:.1} times the memory",
            long / short,
            peaks[1] / peaks[0]
        ),
    );
    Ok(())
}
