//! The real window, watched from outside. Needs X11 and xdotool.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::thread;
use std::time::{Duration, Instant};

use super::inputs::Bench;
use super::measure::{Outcome, medians, report};
use super::music;
use super::process::{self, Running};

/// A user with settings and a library of their own.
pub struct User<'a> {
    bench: &'a Bench,
    library: PathBuf,
    home: PathBuf,
}

impl<'a> User<'a> {
    pub fn new(bench: &'a Bench, library: &str) -> Outcome<Self> {
        Ok(Self {
            bench,
            library: bench.path(library),
            home: bench.new_folder()?,
        })
    }

    /// As a double click on the file does.
    pub fn start(&self, file: &Path) -> Outcome<Running> {
        let folders = ["XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME"];
        Running::start(
            Command::new(&self.bench.program)
                .arg(file)
                .env("PLAINSONG_SONGS", &self.library)
                .envs(folders.map(|name| (name, &self.home))),
        )
    }

    /// Starts the window, and waits until it has drawn the song. Gives the milliseconds taken.
    pub fn open(&self, song: &Path) -> Outcome<(Running, f64)> {
        let start = Instant::now();
        let window = self.start(song)?;
        // The first frame puts the song's name before the program's in the title.
        while xdotool(&["search", "--onlyvisible", "--name", ". Plainsong"]).is_err() {
            if start.elapsed() > Duration::from_secs(20) {
                return Err("no window appeared".into());
            }
            thread::sleep(Duration::from_millis(10));
        }
        Ok((window, start.elapsed().as_secs_f64() * 1000.0))
    }
}

pub fn xdotool(arguments: &[&str]) -> Outcome<String> {
    process::output(Command::new("xdotool").args(arguments))
}

pub fn start_idle_and_memory(bench: &Bench) -> Outcome {
    const SETTLE: Duration = Duration::from_secs(4);
    for file in 0..300 {
        bench.file(
            &format!("big/songs/{file}.abc"),
            &(0..100)
                .map(|seed| music::tune(file * 100 + seed, 32, 1))
                .collect::<String>(),
        )?;
    }
    let empty = bench.file("small/songs/empty.abc", "X:1\nT:Empty\nK:C\n")?;
    let [start] = medians(|_| Ok(User::new(bench, "big")?.open(&empty)?.1))?;
    report(
        "start to a usable window, 30,000 tunes in the library",
        format_args!("{start:.0} ms"),
    );

    let mut memory = Vec::new();
    for song in [
        empty,
        bench.file("book.abc", &bench.book)?,
        bench.file("books.abc", &bench.book.repeat(10))?,
    ] {
        let (window, _) = User::new(bench, "small")?.open(&song)?;
        let mut busy = f64::INFINITY;
        for _ in 0..5 {
            let before = window.processor_seconds()?;
            thread::sleep(SETTLE);
            busy = (window.processor_seconds()? - before) / SETTLE.as_secs_f64();
            if busy < 0.01 {
                break;
            }
        }
        if memory.is_empty() {
            report(
                "idle window",
                format_args!("{:.2}% of a core", busy * 100.0),
            );
        }
        memory.push(window.megabytes("VmRSS")?);
    }
    let (one, ten) = (memory[1] - memory[0], memory[2] - memory[0]);
    report(
        "memory with the book open, beyond an empty song's",
        format_args!("{one:.0} MB; ten books {ten:.0} MB"),
    );
    Ok(())
}
