//! `plainsong rehearse`.

use std::ffi::OsString;
use std::path::PathBuf;

use crate::cli::input::{Input, Selection};
use crate::cli::outcome::{Outcome, Verdict};
use crate::cli::pages::Paper;
use crate::cli::progress::{explain, watch};
use crate::cli::report;
use crate::export::Export;
use crate::notation::Notation;
use crate::playback::{Practice, SPEEDS};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    selection: Selection,

    /// The folder to fill, which is made if need be
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,

    /// The speed of the tracks, as a share of the written tempo
    #[arg(long, value_name = "PERCENT", default_value = "100", value_parser = parse_speed)]
    tempo: f64,

    #[arg(from_global)]
    soundfont: Option<String>,

    #[command(flatten, next_help_heading = "Options for the PDFs")]
    paper: Paper,
}

fn parse_speed(text: &str) -> Result<f64, String> {
    let percent = text.trim_end_matches('%').parse::<f64>().ok();
    let speed = percent
        .map(|it| it / 100.0)
        .filter(|it| SPEEDS.contains(it));
    let [slowest, fastest] = [SPEEDS.start(), SPEEDS.end()].map(|it| it * 100.0);
    speed.ok_or_else(|| format!("give a number from {slowest} to {fastest}"))
}

pub fn run(arguments: &Arguments, notation: Option<Notation>) -> Outcome {
    let Arguments {
        selection, output, ..
    } = arguments;
    let font = arguments.soundfont.as_ref().map(OsString::from);
    let export = Export {
        performance: selection.performance(true),
        practice: Practice {
            speed: arguments.tempo,
            ..Practice::default()
        },
        sound_font: font.map(Into::into).unwrap_or_default(),
        page_setup: arguments.paper.setup(),
        source: Some(selection.file.clone()),
        ..Export::default()
    };
    let (song, has_errors) = Input::read(&selection.file, notation)?.song(selection, false)?;
    let (remarks, outcome) = watch(&export.progress, || export.rehearsal(&song.score, output))?;
    report::notes(output, &remarks);
    outcome.map_err(explain)?;
    Ok(Verdict::of(has_errors))
}
