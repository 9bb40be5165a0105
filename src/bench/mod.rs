//! The benchmark: Plainsong and its peers side by side, in one run. `scripts/bench` builds and starts it.

mod editing;
mod ensemble;
mod importing;
mod inputs;
mod measure;
mod music;
mod peers;
mod process;
mod score;
mod search;
mod soak;
mod songbook;
mod sound;
mod window;

use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use clap::Parser;

use inputs::Bench;
use measure::Outcome;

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
    ("soak", soak::run),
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
}
