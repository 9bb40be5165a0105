//! `plainsong transpose`: the text itself in another key.

use std::path::PathBuf;

use crate::cli::input::Input;
use crate::cli::outcome::{Outcome, Verdict, print};
use crate::cli::{output, report};
use crate::export::Guard;
use crate::notation::Notation;
use crate::timeline::Performance;
use crate::{disk, source};

#[derive(clap::Args)]
pub struct Arguments {
    /// The song, or - for standard input
    file: PathBuf,

    /// How far up, or with a minus down
    #[arg(long, value_name = "SEMITONES", allow_negative_numbers = true, value_parser = clap::value_parser!(i32).range(-127..=127))]
    by: i32,

    /// The file to write instead of standard output. An older text there is kept in a backup
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
}

pub fn run(arguments: &Arguments, notation: Option<Notation>) -> Outcome {
    let input = Input::read(&arguments.file, notation)?;
    let book = input.book();
    let text = book.transposed(arguments.by).map_err(|(index, reason)| {
        format!(
            "cannot transpose tune {} of {}. {reason}",
            index + 1,
            input.name
        )
    })?;
    let (mut found, mut has_notes) = (Vec::new(), false);
    for index in 0..book.tunes.len() {
        let song = book.compile(index, &Performance::AS_WRITTEN);
        has_notes |= song.timeline.has_notes();
        found.extend(book.diagnostics_in_file(index, &song));
    }
    let has_errors = report::omissions(&input.name, &book, found);
    let bytes = source::encode(&text, &input.encoding).unwrap_or_else(|| {
        let note = "written as UTF-8, since its own encoding cannot hold the text";
        report::note(&input.name, note);
        text.into()
    });
    match arguments
        .output
        .as_deref()
        .filter(|path| !disk::is_standard(path))
    {
        // The song may be written over, as any other text may: the guard keeps a backup.
        Some(path) => output::write(
            Guard {
                sources: &[],
                has_notes,
            },
            &[(path, bytes)],
        )?,
        None => print(&bytes)?,
    }
    Ok(Verdict::of(has_errors))
}
