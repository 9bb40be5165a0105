//! `plainsong export --book`.

use std::cell::LazyCell;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::cli::input::Input;
use crate::cli::outcome::{Outcome, Verdict};
use crate::cli::progress::{explain, watch};
use crate::cli::report;
use crate::disk::{self, folder_of};
use crate::export::{Binding, Export, Section, Songbook};
use crate::library::{self, Catalog, Finder, Set};
use crate::notation::Notation;
use crate::source;

#[derive(clap::Args)]
#[command(next_help_heading = "Options for a book")]
pub struct Options {
    /// Write every tune of every file, folder or set as one PDF, with contents and bookmarks
    #[arg(long, conflicts_with_all = ["all", "tune"])]
    pub book: bool,

    /// The book's title [default: the name of the only FILE, or else of OUT]
    #[arg(long, requires = "book")]
    title: Option<String>,

    /// End the book with an index of each tune's first two bars
    #[arg(long, requires = "book")]
    index: bool,
}

pub fn run(
    options: &Options,
    paths: &[&Path],
    export: &Export,
    output: &Path,
    notation: Option<Notation>,
) -> Outcome {
    let (mut sections, mut missing) = (Vec::new(), Vec::new());
    for path in paths.iter().flat_map(|path| files_at(path)) {
        let section = match Set::is_named(&path) {
            true => set(&path),
            false => read(&path, notation)
                .map(|(notation, text)| (Section::of_file(&path, notation, &text), Vec::new())),
        };
        match section {
            Ok((section, problems)) => {
                sections.push(section);
                missing.extend(problems);
            }
            Err(reason) => missing.push(format!("Left out: {reason}.")),
        }
    }
    let title = options.title.clone();
    let songbook = Songbook {
        binding: Binding {
            title: title.unwrap_or_else(|| usual_title(paths, output)),
            index: options.index,
        },
        sections: sections.into(),
        missing,
    };
    let printed = watch(&export.progress, || export.songbook(&songbook, output))?;
    let printed = printed.map_err(explain)?;
    let excerpts = songbook.sections.iter().flat_map(|it| &it.excerpts);
    let mut has_errors = printed.has_gaps;
    for (excerpt, diagnostics) in excerpts.zip(printed.diagnostics) {
        let name = Input::name_of(&excerpt.path);
        has_errors |= report::omissions(&name, &excerpt.book(), diagnostics);
    }
    report::notes(output, &printed.losses);
    Ok(Verdict::of(has_errors))
}

fn read(path: &Path, notation: Option<Notation>) -> Result<(Notation, String), String> {
    let input = Input::read(path, notation)?;
    let book = input.book();
    Ok((book.notation, book.text.to_owned()))
}

/// A tune that has moved is sought in the set's own folder, and in the library.
fn set(path: &Path) -> Result<(Section, Vec<String>), String> {
    let set = Set::read(path).map_err(|error| {
        format!(
            "cannot read {}: {}",
            path.display(),
            source::why_unread(&error)
        )
    })?;
    let catalog = LazyCell::new(|| {
        let [root, own] = [&*library::locate(), folder_of(path)].map(library::absolute);
        let others = Vec::from_iter((!own.starts_with(&root)).then_some(own));
        Arc::new(Catalog::of_several(&root, &others))
    });
    let finder = Finder {
        path,
        read: &|file| read(file, None).ok(),
        catalog: &|| Arc::clone(&catalog),
    };
    Ok(finder.section(set))
}

fn files_at(path: &Path) -> Vec<PathBuf> {
    match path.is_dir() {
        true => library::song_files(path),
        false => vec![path.to_owned()],
    }
}

fn usual_title(paths: &[&Path], output: &Path) -> String {
    let only = paths.first().copied().filter(|_| paths.len() == 1);
    let mut named = only.into_iter().chain([output]);
    let path = named.find(|it| !disk::is_stream(it)).map(library::absolute);
    let name = path.as_deref().and_then(|path| match path.is_dir() {
        true => path.file_name(),
        false => path.file_stem(),
    });
    name.map_or("Tunes".into(), |name| name.display().to_string())
}
