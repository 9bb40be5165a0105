use std::path::{Path, PathBuf};

use rayon::prelude::*;
use walkdir::WalkDir;

use crate::cli::input::Input;
use crate::cli::outcome::{Outcome, Verdict, complain, print};
use crate::cli::report::{self, counted};
use crate::notation::Notation;
use crate::source::{self, LineIndex, Severity};
use crate::timeline::Performance;

#[derive(clap::Args)]
pub struct Arguments {
    /// The songs, folders of songs, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,

    /// Fail on warnings and hints too
    #[arg(long)]
    strict: bool,

    /// Check only this tune of each file, from 1
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    tune: Option<u32>,
}

pub fn run(arguments: &Arguments, notation: Option<Notation>) -> Outcome {
    let verdicts = arguments
        .files
        .iter()
        .flat_map(|path| songs_at(path))
        .map(|file| {
            file.and_then(|file| check(&file, arguments, notation))
                .unwrap_or_else(complain)
        });
    Ok(verdicts.fold(Verdict::Fine, Verdict::max))
}

/// The file itself, or the songs anywhere in a folder.
fn songs_at(path: &Path) -> Vec<Result<PathBuf, String>> {
    if !path.is_dir() {
        return vec![Ok(path.to_owned())];
    }
    let walk = WalkDir::new(path).min_depth(1).sort_by_file_name();
    let mut songs: Vec<_> = (walk.into_iter())
        .filter_entry(|entry| !entry.is_hidden())
        .map(|entry| entry.map(walkdir::DirEntry::into_path))
        .filter(|entry| entry.as_ref().map_or(true, |path| is_song(path)))
        .map(|entry| entry.map_err(|error| error.to_string()))
        .collect();
    if songs.is_empty() {
        songs.push(Err(format!("there are no songs in {}", path.display())));
    }
    songs
}

fn is_song(path: &Path) -> bool {
    let is_text = path
        .extension()
        .is_some_and(|it| it.eq_ignore_ascii_case("txt"));
    let reads_as_song =
        || source::read_file(path).is_ok_and(|it| Notation::of_content(&it.text).is_some());
    path.is_file() && (Notation::of_extension(path).is_some() || (is_text && reads_as_song()))
}

fn check(file: &Path, arguments: &Arguments, notation: Option<Notation>) -> Outcome {
    let input = Input::inspect(file, notation)?;
    let book = input.book();
    let tunes = input.tunes(&book, arguments.tune)?;
    let of_tune =
        |index| book.diagnostics_in_file(index, &book.compile(index, &Performance::AS_WRITTEN));
    let diagnostics: Vec<_> = tunes
        .clone()
        .into_par_iter()
        .flat_map_iter(of_tune)
        .collect();

    let lines = LineIndex::new(book.text);
    for diagnostic in &diagnostics {
        print(report::render(&input.name, &lines, diagnostic).as_bytes())?;
    }
    let count = |severity| {
        diagnostics
            .iter()
            .filter(|diagnostic| diagnostic.severity == severity)
            .count()
    };
    let found = [Severity::Error, Severity::Warning, Severity::Hint]
        .into_iter()
        .filter(|&severity| count(severity) > 0);
    let found: Vec<_> = found
        .map(|severity| counted(count(severity), severity.name()))
        .collect();
    let found = if found.is_empty() {
        "no problems".into()
    } else {
        found.join(", ")
    };
    print(
        format!(
            "{}: {}, {found}\n",
            input.name,
            counted(tunes.len(), "tune")
        )
        .as_bytes(),
    )?;
    Ok(Verdict::of(
        count(Severity::Error) > 0 || (arguments.strict && !diagnostics.is_empty()),
    ))
}
