use super::input::Input;
use super::{Outcome, Verdict, complain, print, report};
use crate::notation::Notation;
use crate::source::{LineIndex, Severity};
use crate::timeline::Performance;
use rayon::prelude::*;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Arguments {
    /// The songs, or - for standard input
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
        .map(|file| check(file, arguments, notation).unwrap_or_else(complain));
    Ok(verdicts.fold(Verdict::Fine, Verdict::max))
}

fn check(file: &Path, arguments: &Arguments, notation: Option<Notation>) -> Outcome {
    let input = Input::read(file, notation)?;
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

fn counted(count: usize, thing: &str) -> String {
    format!("{count} {thing}{}", if count == 1 { "" } else { "s" })
}
