//! The book as one PDF, beside abcm2ps and Ghostscript.

use std::fs;
use std::process::Command;

use super::inputs::Bench;
use super::measure::{Outcome, medians, report};
use super::process;

fn print(bench: &Bench, name: &str) -> Command {
    let mut command = Command::new(&bench.program);
    let (book, pdf) = (format!("{name}.abc"), format!("{name}.pdf"));
    command.args(["export", &book, "--book", "--paper", "a4", "-o", &pdf]);
    command.current_dir(bench.path(""));
    command
}

pub fn against_abcm2ps(bench: &Bench) -> Outcome {
    bench.file("one.abc", &bench.book)?;
    let peer = |program, arguments: &[&str]| {
        let mut command = Command::new(program);
        process::time(command.args(arguments).current_dir(bench.path("")))
    };
    let [ours, theirs] = medians(|side| match side {
        0 => process::time(&mut print(bench, "one")),
        _ => Ok(peer("abcm2ps", &["-q", "one.abc", "-O", "theirs.ps"])?
            + peer("ps2pdf", &["theirs.ps", "theirs.pdf"])?),
    })?;
    report(
        "the book to one PDF",
        format_args!(
            "{ours:.0} ms, abcm2ps and ps2pdf {theirs:.0} ms: {:.2} of their time",
            ours / theirs
        ),
    );
    let megabytes = |name| fs::metadata(bench.path(name)).map(|it| it.len() as f64 / 1e6);
    let (ours, theirs) = (megabytes("one.pdf")?, megabytes("theirs.pdf")?);
    report(
        "  its size",
        format_args!("{ours:.1} MB, theirs {theirs:.1} MB"),
    );
    Ok(())
}

pub fn ten_books(bench: &Bench) -> Outcome {
    bench.file("one.abc", &bench.book)?;
    bench.file("ten.abc", &bench.book.repeat(10))?;
    let mut peaks = [0.0; 2];
    let [one, ten] = medians(|index| {
        let time;
        (time, peaks[index]) = process::time_and_memory(&mut print(bench, ["one", "ten"][index]))?;
        Ok(time)
    })?;
    report(
        "ten books to one PDF, against one",
        format_args!(
            "{:.1} times the time; {:.0} MB against {:.0} MB",
            ten / one,
            peaks[1],
            peaks[0]
        ),
    );
    Ok(())
}
