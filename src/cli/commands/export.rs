//! `plainsong export`.

use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::songbook;
use crate::cli::input::{Input, Selection};
use crate::cli::outcome::{Outcome, Verdict};
use crate::cli::pages::{Pages, dialect_parser};
use crate::cli::progress::{explain, watch};
use crate::cli::report;
use crate::disk;
use crate::export::{Export, Format};
use crate::library::Set;
use crate::notation::Notation;
use crate::score::Dialect;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    selection: Selection,

    /// With --book, further files, folders or sets
    #[arg(value_name = "MORE", requires = "book")]
    more: Vec<PathBuf>,

    /// The file to write, whose extension gives the format, or - for standard output; with --all, a folder
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,

    /// Write every tune of the file, each to a file of its own
    #[arg(long, conflicts_with = "tune")]
    all: bool,

    /// The format, where OUT's extension does not give it [default with --all: mid]
    #[arg(long, ignore_case = true, value_parser = format_parser())]
    format: Option<Format>,

    /// Which tradition numbered notation is written in [default: the song's own, or else not-angka in text and jianpu on pages]
    #[arg(long, ignore_case = true, value_parser = dialect_parser())]
    dialect: Option<Dialect>,

    /// Leave grace notes, ornaments, articulation, swing and accompaniment out of MIDI and sound
    #[arg(long)]
    as_written: bool,

    #[arg(from_global)]
    soundfont: Option<String>,

    #[command(flatten)]
    pages: Pages,

    #[command(flatten)]
    songbook: songbook::Options,
}

fn format_parser() -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(Format::extensions())
        .map(|name| Format::of_extension(&name).unwrap_or_default())
}

impl Arguments {
    fn export(&self) -> Result<Export, String> {
        let implied = if self.all {
            Some(Format::Midi)
        } else {
            Format::of_path(&self.output).or(self.songbook.book.then_some(Format::Pdf))
        };
        let format = self.format.or(implied).ok_or_else(|| {
            format!(
                "cannot tell a format from the name {}; end it in one of .{}, or give --format",
                self.output.display(),
                Format::extensions().join(" .")
            )
        })?;
        if self.dialect.is_some()
            && !matches!(format, Format::Numbered(_))
            && !format.is_sheet_music()
        {
            return Err(format!(
                "--dialect is for numbered notation, not for {}",
                format.label()
            ));
        }
        if self.songbook.book && format != Format::Pdf {
            return Err(format!("a book is a PDF, not {}", format.label()));
        }
        if format.is_binary() && disk::is_standard(&self.output) && io::stdout().is_terminal() {
            return Err(format!(
                "a terminal cannot show {}; send it to a file or a program",
                format.label()
            ));
        }
        if self.selection.verse.is_some() && !format.is_performed() {
            let format = format.label();
            return Err(format!("--verse is for MIDI and sound, not for {format}"));
        }
        let font = self.soundfont.as_ref().map(OsString::from);
        Ok(Export {
            format,
            performance: self.selection.performance(!self.as_written),
            sound_font: font.map(Into::into).unwrap_or_default(),
            page_setup: self.pages.setup(format, self.dialect)?,
            source: Some(self.selection.file.clone()),
            ..Export::default()
        })
    }
}

pub fn run(arguments: &Arguments, notation: Option<Notation>) -> Outcome {
    let Arguments {
        selection, output, ..
    } = arguments;
    let mut export = arguments.export()?;
    if arguments.songbook.book {
        let paths = [&selection.file].into_iter().chain(&arguments.more);
        let paths: Vec<_> = paths.map(PathBuf::as_path).collect();
        return songbook::run(&arguments.songbook, &paths, &export, output, notation);
    }
    if Set::is_named(&selection.file) {
        return Err("a set is printed with --book".into());
    }
    let input = Input::read(&selection.file, notation)?;
    if let Format::Numbered(dialect) = &mut export.format {
        *dialect = arguments
            .dialect
            .or_else(|| input.dialect())
            .unwrap_or_default();
    }
    let has_errors = if arguments.all {
        let book = input.book();
        let (tunes, outcome) = watch(&export.progress, || export.book(&book, output))?;
        let mut diagnostics = Vec::new();
        for tune in tunes {
            report::notes(&tune.path, &tune.losses);
            diagnostics.extend(tune.diagnostics);
        }
        let has_errors = report::omissions(&input.name, &book, diagnostics);
        outcome.map_err(explain)?;
        has_errors
    } else {
        let (song, has_errors) = input.song(selection, false)?;
        let losses = watch(&export.progress, || export.tune(&song.score, output))?;
        report::notes(output, &losses.map_err(explain)?);
        has_errors
    };
    Ok(Verdict::of(has_errors))
}
