use super::input::{Input, Selection};
use super::{Outcome, Verdict, report};
use crate::export::{midi, numbered_file_name};
use crate::library;
use crate::notation::Notation;
use rayon::prelude::*;
use std::fs;
use std::path::{Path, PathBuf};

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
    #[arg(long, value_parser = ["mid"])]
    format: Option<String>,

    /// Leave out grace notes, ornaments, articulation, swing and accompaniment
    #[arg(long)]
    as_written: bool,
}

pub fn run(arguments: &Arguments, notation: Option<Notation>) -> Outcome {
    let Arguments {
        selection, output, ..
    } = arguments;
    let is_midi = output.extension().is_some_and(|extension| {
        ["mid", "midi"]
            .iter()
            .any(|known| extension.eq_ignore_ascii_case(known))
    });
    if !(arguments.all || is_midi || arguments.format.is_some()) {
        return Err(format!(
            "cannot tell a format from the name {}; end it in .mid",
            output.display()
        ));
    }
    let input = Input::read(&selection.file, notation)?;
    if arguments.all {
        return export_all(&input, arguments);
    }
    spare_source(&selection.file, output)?;
    let (song, has_errors) = input.song(selection, !arguments.as_written)?;
    library::save(output, &midi::write(&song.timeline))
        .map_err(|error| cannot_write(output, error))?;
    Ok(Verdict::of(has_errors))
}

fn export_all(
    input: &Input,
    Arguments {
        selection,
        output,
        as_written,
        ..
    }: &Arguments,
) -> Outcome {
    fs::create_dir_all(output).map_err(|error| cannot_write(output, error))?;
    let book = input.book();
    let export = |index| {
        let song = book.compile(index, &selection.performance(!as_written));
        let path = output.join(numbered_file_name(
            index,
            book.tunes.len(),
            &song.score.title,
            "mid",
        ));
        spare_source(&selection.file, &path)?;
        fs::write(&path, midi::write(&song.timeline))
            .map_err(|error| cannot_write(&path, error))?;
        Ok(book.diagnostics_in_file(index, &song))
    };
    let diagnostics = (0..book.tunes.len())
        .into_par_iter()
        .map(export)
        .collect::<Result<Vec<_>, String>>()?;
    Ok(Verdict::of(report::errors(
        &input.name,
        &book,
        diagnostics.concat(),
    )))
}

fn spare_source(source: &Path, output: &Path) -> Result<(), String> {
    if output.exists()
        && fs::canonicalize(output)
            .is_ok_and(|output| fs::canonicalize(source).is_ok_and(|source| source == output))
    {
        return Err(cannot_write(output, "it is the song itself"));
    }
    Ok(())
}

fn cannot_write(path: &Path, reason: impl std::fmt::Display) -> String {
    format!("cannot write {}: {reason}", path.display())
}
