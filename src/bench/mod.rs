//! The benchmark: Plainsong and its peers side by side, in one run. `scripts/bench` builds and starts it.

mod editing;
mod ensemble;
mod importing;
mod music;
mod peers;
mod process;
mod score;
mod search;
mod songbook;
mod sound;
mod window;

use clap::Parser;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};
use std::{error::Error, fs, process::ExitCode};

#[derive(Parser)]
struct Arguments {
    /// An ABC tunebook; without one, 3,000 tunes are made up
    book: Option<PathBuf>,

    /// Run only these parts
    #[arg(long, value_delimiter = ',', value_parser = Vec::from_iter(PARTS.iter().map(|part| part.0)))]
    only: Vec<String>,

    /// A song for assign to share among players, besides a made-up one
    #[arg(long, value_name = "SONG")]
    ensemble: Option<PathBuf>,

    /// How long midi-timing and soak go on
    #[arg(long, default_value_t = 20)]
    seconds: u64,
}

/// What the parts work with.
struct Bench {
    book: String,
    ensemble: Option<PathBuf>,
    folder: tempfile::TempDir,
    /// The `plainsong` beside this program.
    program: PathBuf,
    duration: Duration,
}

/// A part fails if a peer or a device that it needs is missing.
type Outcome<T = ()> = Result<T, Box<dyn Error>>;
type Part = fn(&Bench) -> Outcome;

const PARTS: &[(&str, Part)] = &[
    ("keystroke", editing::keystrokes),
    ("score", score::typing),
    ("compile", peers::abcjs),
    ("frame", editing::frames),
    ("latency", sound::latency),
    ("midi-timing", sound::midi_timing),
    ("window", window::start_idle_and_memory),
    ("midi", peers::abc2midi),
    ("wav", peers::fluidsynth),
    ("scaling", peers::ten_books),
    ("import", importing::all),
    ("pdf", songbook::against_abcm2ps),
    ("pdf-scaling", songbook::ten_books),
    ("search", search::words_and_melodies),
    ("assign", ensemble::assignment),
    ("soak", window::soak),
];

pub fn run() -> ExitCode {
    let arguments = Arguments::parse();
    let bench = match Bench::new(&arguments) {
        Ok(bench) => bench,
        Err(error) => {
            eprintln!("benchmark: {error}");
            return ExitCode::FAILURE;
        }
    };
    println!(
        "The book: {} tunes, {} kB",
        bench.book.matches("X:").count(),
        bench.book.len() / 1000
    );
    let mut status = ExitCode::SUCCESS;
    for (name, part) in PARTS.iter().filter(|(name, _)| {
        arguments.only.is_empty() || arguments.only.iter().any(|only| only == name)
    }) {
        if let Err(error) = part(&bench) {
            println!("NOT MEASURED: {name}: {error}");
            status = ExitCode::FAILURE;
        }
    }
    status
}

impl Bench {
    fn new(arguments: &Arguments) -> Outcome<Self> {
        let book = match &arguments.book {
            Some(path) => crate::source::read_file(path)?.text + "\n\n",
            None => (0..3000).map(|seed| music::tune(seed, 32, 1)).collect(),
        };
        let program = std::env::current_exe()?
            .with_file_name(format!("plainsong{}", std::env::consts::EXE_SUFFIX));
        Ok(Self {
            book,
            ensemble: arguments.ensemble.clone(),
            folder: tempfile::tempdir()?,
            program,
            duration: Duration::from_secs(arguments.seconds),
        })
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn file(&self, name: &str, text: &str) -> Outcome<PathBuf> {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap_or(Path::new(".")))?;
        fs::write(&path, text)?;
        Ok(path)
    }
}

fn report(what: &str, figures: std::fmt::Arguments) {
    println!("{what:<58}{figures}");
}

fn milliseconds(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64() * 1000.0
}

fn percentile(mut values: Vec<f64>, percent: usize) -> f64 {
    values.sort_by(f64::total_cmp);
    values
        .get(values.len() * percent / 100)
        .or(values.last())
        .copied()
        .unwrap_or(f64::NAN)
}

/// Takes turns among `count` measurements, so that a busy spell slows them alike, and gives the median of each.
fn medians<const COUNT: usize>(
    mut measure: impl FnMut(usize) -> Outcome<f64>,
) -> Outcome<[f64; COUNT]> {
    const RUNS: usize = 5;
    let mut values = [const { Vec::new() }; COUNT];
    for _ in 0..RUNS {
        for (index, values) in values.iter_mut().enumerate() {
            values.push(measure(index)?);
        }
    }
    Ok(values.map(|values| percentile(values, 50)))
}
