//! `plainsong import`.

use std::collections::HashSet;
use std::path::{self, Path, PathBuf};
use std::{fs, io};

use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::cli::outcome::{Outcome, Verdict, complain};
use crate::cli::{output, report};
use crate::disk::{self, SaveError};
use crate::export::{Format, Guard};
use crate::import::{self, Options};

#[derive(clap::Args)]
pub struct Arguments {
    /// MusicXML (.musicxml, .xml, .mxl) or MIDI (.mid, .midi, .kar), or - for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,

    /// The ABC file to write, or - for standard output; for several files, a folder
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,

    /// For MIDI: the finest note value to write, such as 16 for sixteenth notes
    #[arg(long, value_name = "VALUE", value_parser = grid_parser())]
    grid: Option<u16>,
}

fn grid_parser() -> impl TypedValueParser<Value = u16> {
    PossibleValuesParser::new(["4", "8", "12", "16", "24", "32", "48", "64"])
        .map(|value| value.parse().unwrap_or_default())
}

pub fn run(arguments: &Arguments) -> Outcome {
    let Arguments { files, output, .. } = arguments;
    let names_folder = output.is_dir() || output.to_string_lossy().ends_with(path::is_separator);
    if let ([file], false) = (&files[..], names_folder) {
        if Format::of_path(output).is_some_and(|format| format != Format::Abc) {
            let output = output.display();
            return Err(format!(
                "import writes ABC, so end the name {output} in .abc"
            ));
        }
        return arguments.import(file, output);
    }
    if !names_folder && (disk::is_stream(output) || Format::of_path(output).is_some()) {
        return Err("several files need a folder: give one after -o".into());
    }
    fs::create_dir_all(output).map_err(|cause| output::failure(&SaveError::new(output, cause)))?;
    let mut taken = HashSet::new();
    let verdicts = files.iter().map(|file| {
        let outcome = arguments.import(file, &output.join(free_name(file, &mut taken)));
        outcome.unwrap_or_else(complain)
    });
    Ok(verdicts.fold(Verdict::Fine, Verdict::max))
}

/// `air.mid` and `air.mxl` become `air.abc` and `air 2.abc`.
fn free_name(file: &Path, taken: &mut HashSet<String>) -> String {
    let stem = file.file_stem().filter(|_| !disk::is_standard(file));
    let stem = stem.map_or("Untitled".into(), |stem| stem.to_string_lossy());
    let numbered = (2..).map(|number| format!("{stem} {number}.abc"));
    let mut names = [format!("{stem}.abc")].into_iter().chain(numbered);
    (names.find(|name| taken.insert(name.to_lowercase()))).unwrap_or_default()
}

impl Arguments {
    fn import(&self, file: &Path, output: &Path) -> Outcome {
        let options = Options { grid: self.grid };
        let (name, imported) = if disk::is_standard(file) {
            (
                Path::new("standard input"),
                import::read(io::stdin(), "", options),
            )
        } else {
            (file, import::file(file, options))
        };
        let imported =
            imported.map_err(|why| format!("cannot import {}: {why}", name.display()))?;
        let guard = Guard {
            sources: &self.files,
            has_notes: imported.has_notes,
        };
        output::write(guard, &[(output, imported.abc.into_bytes())])?;
        report::notes(name, &imported.losses);
        Ok(Verdict::of(imported.is_partial))
    }
}
