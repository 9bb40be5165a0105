//! `plainsong search`.

use std::path::PathBuf;

use serde::Serialize;

use crate::cli::outcome::{Outcome, Verdict, print};
use crate::cli::report;
use crate::library::{self, Catalog, Hit, Query};
use crate::source::printable;

#[derive(clap::Args)]
pub struct Arguments {
    /// Words of a title or a lyric, a number, a composer, a rhythm, a key or a meter
    query: String,

    /// Where to look [default: the library]
    folder: Option<PathBuf>,

    /// The query is a few notes in ABC, from anywhere in the tune and in any key
    #[arg(long)]
    melody: bool,

    /// Print a JSON object for each tune
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Line<'a> {
    path: &'a str,
    /// From 1, as `--tune` takes it.
    index: usize,
    title: &'a str,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let folder = arguments.folder.clone().unwrap_or_else(library::locate);
    if folder.read_dir().is_err() {
        return Err(format!(
            "{} is not a folder that can be read",
            folder.display()
        ));
    }
    let query = match arguments.melody {
        true => Query::Melody(arguments.query.clone()),
        false => Query::Words(arguments.query.clone()),
    };
    let hits = query.find(&Catalog::of(&folder))?;
    if hits.is_empty() {
        report::note(&folder.to_string_lossy(), "no tune matches");
    }
    let lines: Result<String, _> = hits.iter().map(|hit| line(hit, arguments.json)).collect();
    print(lines.map_err(|error| error.to_string())?.as_bytes())?;
    Ok(Verdict::Fine)
}

fn line(hit: &Hit, json: bool) -> serde_json::Result<String> {
    let (path, tune) = (&*hit.song.path.to_string_lossy(), &hit.song.tunes[hit.tune]);
    let (index, title) = (hit.tune + 1, &*tune.title);
    Ok(match json {
        true => serde_json::to_string(&Line { path, index, title })? + "\n",
        false => format!("{}:{index}: {title} ({})\n", printable(path), tune.details),
    })
}
