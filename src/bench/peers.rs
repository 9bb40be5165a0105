//! The same work done by Plainsong and by another program.

use std::fs;
use std::hint::black_box;
use std::process::Command;

use super::inputs::Bench;
use super::measure::{Outcome, medians, milliseconds, report};
use super::{music, process};
use crate::notation::Notation;
use crate::song::Book;
use crate::timeline::Performance;

const SOUND_FONT: &str = "/usr/share/sounds/sf2/TimGM6mb.sf2";

pub fn abcjs(bench: &Bench) -> Outcome {
    const TUNES: usize = 300;
    // The second pass is the one timed, so that the script has been compiled by then.
    const SCRIPT: &str = "const abcjs = require('abcjs'), tunes = JSON.parse(require('fs').readFileSync(process.argv[1]));
        const pass = () => { const start = performance.now();
            for (const tune of tunes) try { abcjs.parseOnly(tune)[0].setUpAudio({}); } catch {}
            return performance.now() - start; };
        pass(); console.log(pass());";
    let book = Book::new(Notation::Abc, &bench.book);
    let sample: Vec<_> = (0..book.tunes.len())
        .step_by(book.tunes.len().div_ceil(TUNES))
        .collect();
    let texts: Vec<_> = sample
        .iter()
        .map(|&index| &book.text[book.tunes[index].range()])
        .collect();
    let tunes = bench.file("tunes.json", &serde_json::to_string(&texts)?)?;
    let [ours, theirs] = medians(|side| match side {
        0 => Ok(milliseconds(|| {
            sample
                .iter()
                .for_each(|&index| drop(black_box(book.compile(index, &Performance::FULL))))
        })),
        _ => Ok(
            process::output(Command::new("node").args(["-e", SCRIPT]).arg(&tunes))?
                .trim()
                .parse()?,
        ),
    })?;
    compare(
        "compiling one tune",
        "abcjs",
        ours / sample.len() as f64,
        theirs / sample.len() as f64,
    );
    Ok(())
}

pub fn abc2midi(bench: &Bench) -> Outcome {
    // abc2midi names its files by X: number, so each tune needs its own.
    let mut numbers = 1..;
    let renumber = |line: &str| {
        if line.starts_with("X:") {
            format!("X:{}\n", numbers.next().unwrap_or(0))
        } else {
            format!("{line}\n")
        }
    };
    let book: String = bench.book.lines().map(renumber).collect();
    let mut runs = 0;
    let [ours, theirs] = medians(|side| {
        runs += 1;
        let folder = bench.path(&format!("midi{runs}"));
        bench.file(&format!("midi{runs}/book.abc"), &book)?;
        match side {
            0 => process::time(
                Command::new(&bench.program)
                    .args(["export", "book.abc", "--all", "-o", "."])
                    .current_dir(folder),
            ),
            _ => process::time(
                Command::new("abc2midi")
                    .args(["book.abc", "-silent"])
                    .current_dir(folder),
            ),
        }
    })?;
    compare("the book to MIDI files", "abc2midi", ours, theirs);
    Ok(())
}

pub fn fluidsynth(bench: &Bench) -> Outcome {
    fs::metadata(SOUND_FONT).map_err(|error| format!("{SOUND_FONT}: {error}"))?;
    bench.file("piece.abc", &music::tune(0, 96, 4))?;
    let run = |program: &std::ffi::OsStr, arguments: &[&str]| {
        process::time(
            Command::new(program)
                .args(arguments)
                .current_dir(bench.path("")),
        )
    };
    run(
        bench.program.as_ref(),
        &["export", "piece.abc", "-o", "piece.mid"],
    )?;
    let [ours, theirs] = medians(|side| match side {
        0 => run(
            bench.program.as_ref(),
            &[
                "export",
                "piece.abc",
                "-o",
                "ours.wav",
                "--soundfont",
                SOUND_FONT,
            ],
        ),
        // Like ours: reverb and no chorus.
        _ => run(
            "fluidsynth".as_ref(),
            &[
                "-ni",
                "-R",
                "1",
                "-C",
                "0",
                "-r",
                "44100",
                "-F",
                "theirs.wav",
                SOUND_FONT,
                "piece.mid",
            ],
        ),
    })?;
    compare(
        "two minutes of four voices to WAV",
        "fluidsynth",
        ours,
        theirs,
    );
    Ok(())
}

pub fn ten_books(bench: &Bench) -> Outcome {
    let books = [
        bench.file("one.abc", &bench.book)?,
        bench.file("ten.abc", &bench.book.repeat(10))?,
    ];
    let mut peaks = [0.0; 2];
    let [one, ten] = medians(|index| {
        let time;
        (time, peaks[index]) =
            process::time_and_memory(Command::new(&bench.program).arg("check").arg(&books[index]))?;
        Ok(time)
    })?;
    report(
        "checking one book",
        format_args!("{one:.0} ms, {:.0} MB", peaks[0]),
    );
    report(
        "  ten books",
        format_args!(
            "{:.1} times the time, {:.1} times the memory",
            ten / one,
            peaks[1] / peaks[0]
        ),
    );
    Ok(())
}

pub fn compare(what: &str, peer: &str, ours: f64, theirs: f64) {
    report(
        what,
        format_args!(
            "{ours:.2} ms, {peer} {theirs:.2} ms: {:.2} times as fast",
            theirs / ours
        ),
    );
}
