//! `plainsong export`.

use super::input::{Input, Selection};
use super::{Outcome, Verdict, report};
use crate::export::{Error, Export, Format, Progress};
use crate::notation::Notation;
use crate::source::printable;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

const PROGRESS_PERIOD: Duration = Duration::from_millis(250);

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    selection: Selection,

    /// The file to write, whose extension gives the format; with --all, a folder
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,

    /// Write every tune of the file, each to a file of its own
    #[arg(long, conflicts_with = "tune")]
    all: bool,

    /// The format, where OUT's extension does not give it [default with --all: mid]
    #[arg(long, ignore_case = true, value_parser = format_parser())]
    format: Option<Format>,

    /// Leave grace notes, ornaments, articulation, swing and accompaniment out of MIDI and WAV
    #[arg(long)]
    as_written: bool,

    #[arg(from_global)]
    soundfont: Option<String>,
}

fn format_parser() -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(Format::ALL.map(Format::extension))
        .map(|name| Format::of_extension(&name).unwrap_or_default())
}

impl Arguments {
    fn export(&self) -> Result<Export, String> {
        let implied = if self.all {
            Some(Format::Midi)
        } else {
            Format::of_path(&self.output)
        };
        let format = self.format.or(implied).ok_or_else(|| {
            format!(
                "cannot tell a format from the name {}; end it in one of .{}",
                self.output.display(),
                Format::ALL.map(Format::extension).join(" .")
            )
        })?;
        let font = self.soundfont.as_ref().map(OsString::from);
        let file = &self.selection.file;
        Ok(Export {
            format,
            performance: self.selection.performance(!self.as_written),
            sound_font: font.map(Into::into).unwrap_or_default(),
            source: Some(match file.to_str() {
                Some("-") => "/dev/stdin".into(),
                _ => file.clone(),
            }),
            ..Export::default()
        })
    }
}

pub fn run(arguments: &Arguments, notation: Option<Notation>) -> Outcome {
    let Arguments {
        selection, output, ..
    } = arguments;
    let export = arguments.export()?;
    let input = Input::read(&selection.file, notation)?;
    let has_errors = if arguments.all {
        let book = input.book();
        let mut diagnostics = Vec::new();
        for tune in watch(&export.progress, || export.book(&book, output))? {
            report_losses(&tune.path, &tune.losses);
            diagnostics.extend(tune.diagnostics);
        }
        report::errors(&input.name, &book, diagnostics)
    } else {
        let (song, has_errors) = input.song(selection, false)?;
        let losses = watch(&export.progress, || export.tune(&song.score, output))?;
        report_losses(output, &losses);
        has_errors
    };
    Ok(Verdict::of(has_errors))
}

/// Does the work with Ctrl+C to cancel it and, in a terminal, its progress on show.
fn watch<T>(progress: &Progress, work: impl FnOnce() -> Result<T, Error>) -> Result<T, String> {
    let interrupted = progress.clone();
    ctrlc::set_handler(move || interrupted.cancel())
        .map_err(|error| format!("cannot listen for Ctrl+C: {error}"))?;
    let (working, finished) = mpsc::channel();
    let outcome = thread::scope(|scope| {
        if io::stderr().is_terminal() {
            scope.spawn(move || show_progress(progress, &finished));
        }
        let outcome = work();
        drop(working);
        outcome
    });
    outcome.map_err(|error| match error {
        Error::Cancelled => "the export was cancelled".into(),
        Error::Failed(error) => {
            format!("cannot write {}: {}", error.path.display(), error.reason())
        }
    })
}

fn show_progress(progress: &Progress, finished: &mpsc::Receiver<()>) {
    let mut line = String::new();
    while finished.recv_timeout(PROGRESS_PERIOD) == Err(RecvTimeoutError::Timeout) {
        let percent = progress.fraction() * 100.0;
        line = format!("Exporting: {percent:3.0}% (Ctrl+C cancels)");
        report::to_stderr(&format!("\r{line}"));
    }
    if !line.is_empty() {
        report::to_stderr(&format!("\r{}\r", " ".repeat(line.len() + "^C".len())));
    }
}

fn report_losses(path: &Path, losses: &[String]) {
    for loss in losses {
        let line = printable(&format!("{}: note: {loss}", path.display()));
        report::to_stderr(&format!("{line}\n"));
    }
}
