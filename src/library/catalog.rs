//! What the library holds at one moment.

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::search::SearchKey;
use crate::notation::{Notation, TuneSummary};
use crate::source;

/// Longer titles are cut, so that a stray megabyte on one line costs nothing to draw.
const LONGEST_TITLE: usize = 200;

#[derive(Debug, Default, PartialEq)]
pub struct Catalog {
    pub folders: Vec<Folder>,
    /// False while files are still being read.
    pub complete: bool,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Folder {
    pub name: String,
    pub path: PathBuf,
    /// Opened by the user, as opposed to being part of the library.
    pub opened: bool,
    pub readable: bool,
    /// Numbered files first, then by title; those of sub-folders are included.
    pub songs: Vec<Arc<SongFile>>,
}

#[derive(Debug, PartialEq)]
pub struct SongFile {
    pub path: PathBuf,
    /// The title of its only tune, else the name of the file.
    pub title: String,
    pub notation: Notation,
    /// Never empty.
    pub tunes: Vec<Tune>,
    pub(super) search: SearchKey,
}

#[derive(Debug, PartialEq)]
pub struct Tune {
    pub title: String,
    /// Key, meter and rhythm, as far as they are known.
    pub details: String,
    search: SearchKey,
}

impl Folder {
    pub(super) fn new(path: &Path, opened: bool) -> Self {
        Self {
            name: tidy(
                &path
                    .file_name()
                    .unwrap_or(path.as_os_str())
                    .to_string_lossy(),
            ),
            path: path.to_owned(),
            opened,
            readable: fs::read_dir(path).is_ok(),
            songs: Vec::new(),
        }
    }
}

impl SongFile {
    /// Whether a file of this name is worth reading.
    pub(super) fn could_be(path: &Path) -> bool {
        let is_text = |extension: &OsStr| extension.eq_ignore_ascii_case("txt");
        Notation::of_extension(path).is_some() || path.extension().is_some_and(is_text)
    }

    /// A file named as a song is listed even if it cannot be read, so that opening it can say why.
    pub(super) fn read(path: &Path) -> Option<Self> {
        let text = source::read_file(path)
            .map(|decoded| decoded.text)
            .unwrap_or_default();
        let notation = Notation::of_file(path, &text)?;
        let stem = tidy(&path.file_stem()?.to_string_lossy());
        let outline = notation.outline(&text);
        let untitled = |index: usize| match outline.len() {
            1 => stem.clone(),
            _ => format!("Tune {}", index + 1),
        };
        let tunes = outline.iter().enumerate();
        let mut tunes: Vec<_> = tunes
            .map(|(index, tune)| Tune::of(tune, || untitled(index)))
            .collect();
        if tunes.is_empty() {
            tunes.push(Tune::new(stem.clone(), String::new()));
        }
        let title = if let [only] = &tunes[..] {
            only.title.clone()
        } else {
            stem.clone()
        };
        // The list is sorted by this key, and files are numbered in order to be kept in order.
        let search = match stem.starts_with(|first: char| first.is_ascii_digit()) {
            true => SearchKey::new(&format!("{stem} {title}")),
            false => SearchKey::new(&format!("{title} {stem}")),
        };
        Some(Self {
            path: path.to_owned(),
            title,
            notation,
            tunes,
            search,
        })
    }

    pub fn is_book(&self) -> bool {
        self.tunes.len() > 1
    }

    /// The tunes whose title, details and file name hold every word of `query`.
    pub fn tunes_matching(&self, query: &SearchKey) -> Vec<usize> {
        let matches = |tune: &usize| query.is_found_in(&[&self.tunes[*tune].search, &self.search]);
        (0..self.tunes.len()).filter(matches).collect()
    }
}

impl Tune {
    fn of(summary: &TuneSummary, untitled: impl FnOnce() -> String) -> Self {
        let title = Some(tidy(&summary.title)).filter(|title| !title.is_empty());
        let details = [
            summary.key.map(|key| key.to_string()),
            summary.meter.map(|meter| meter.to_string()),
            Some(tidy(&summary.rhythm)).filter(|rhythm| !rhythm.is_empty()),
        ];
        let details: Vec<_> = details.into_iter().flatten().collect();
        Self::new(title.unwrap_or_else(untitled), details.join(" · "))
    }

    fn new(title: String, details: String) -> Self {
        let search = SearchKey::new(&format!("{title} {details}"));
        Self {
            title,
            details,
            search,
        }
    }
}

fn tidy(text: &str) -> String {
    source::printable(&text.trim().chars().take(LONGEST_TITLE).collect::<String>())
}
