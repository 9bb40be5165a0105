//! The song that a command works on.

use super::report;
use crate::disk;
use crate::notation::Notation;
use crate::score::Dialect;
use crate::song::{Book, Song};
use crate::source::{self, Diagnostic, Encoding, Severity, Span};
use crate::timeline::{Performance, Verses};
use std::io::{self, ErrorKind};
use std::ops::Range;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Selection {
    /// The song, or - for standard input
    pub file: PathBuf,

    /// Which tune of the file, from 1
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    pub tune: Option<u32>,

    /// Shift every note up, or with a minus down
    #[arg(long, value_name = "SEMITONES", default_value_t = 0, allow_negative_numbers = true, value_parser = clap::value_parser!(i32).range(-127..=127))]
    pub transpose: i32,

    /// Sing this verse, from 1, or all: every verse in turn
    #[arg(long, value_name = "N|all", value_parser = parse_verse)]
    pub verse: Option<Verses>,
}

fn parse_verse(word: &str) -> Result<Verses, &'static str> {
    match word.parse() {
        Ok(number @ 1..) => Ok(Verses::Only(number - 1)),
        _ if word.eq_ignore_ascii_case("all") => Ok(Verses::All),
        _ => Err("give a number from 1, or all"),
    }
}

impl Selection {
    /// For a command on one tune. In a book, a tune without the verse is played as written.
    pub fn check_verse(&self, song: &Song) -> Result<(), String> {
        match (self.verse, song.timeline.verses.count.max(1)) {
            (Some(Verses::Only(verse)), count) if verse >= count => Err(format!(
                "there is no verse {}: the tune has {count}",
                verse + 1
            )),
            _ => Ok(()),
        }
    }

    pub fn performance(&self, performed: bool) -> Performance {
        Performance {
            transpose: self.transpose,
            verses: self.verse.unwrap_or_default(),
            ..if performed {
                Performance::FULL
            } else {
                Performance::AS_WRITTEN
            }
        }
    }
}

pub struct Input {
    pub name: String,
    text: String,
    pub encoding: Encoding,
    notation: Notation,
    /// Why a file that could be opened is no song.
    refusal: Option<Diagnostic>,
}

impl Input {
    /// Fails on what is no song at all, so that nothing is made of it.
    pub fn read(path: &Path, notation: Option<Notation>) -> Result<Self, String> {
        let input = Self::inspect(path, notation)?;
        let reason = match &input.refusal {
            Some(refusal) => &refusal.message,
            None if input.text.trim().is_empty() => "it is empty",
            None => return Ok(input),
        };
        Err(format!("cannot read {}: {reason}", input.name))
    }

    /// For a command that only reports on a file. What is no song at all gets a diagnostic.
    pub fn inspect(path: &Path, notation: Option<Notation>) -> Result<Self, String> {
        let is_stdin = disk::is_standard(path);
        let name = Self::name_of(path);
        let refused = |code, error: io::Error| {
            Some(Diagnostic::new(
                Severity::Error,
                code,
                Span::default(),
                error.to_string(),
            ))
        };
        let mut encoding = Encoding::default();
        let (text, refusal) = match if is_stdin {
            source::read(io::stdin())
        } else {
            source::read_file(path)
        } {
            Ok(decoded) => {
                encoding = decoded.encoding;
                (decoded.text, None)
            }
            Err(error) if error.kind() == ErrorKind::FileTooLarge => {
                (String::new(), refused("limit", error))
            }
            Err(error) if error.kind() == ErrorKind::InvalidData => {
                (String::new(), refused("not-text", error))
            }
            Err(error) => {
                return Err(format!(
                    "cannot read {name}: {}",
                    source::why_unread(&error)
                ));
            }
        };
        let notation = notation
            .or_else(|| Notation::of_file(path, &text))
            .unwrap_or_default();
        Ok(Self {
            name,
            text,
            encoding,
            notation,
            refusal,
        })
    }

    pub fn name_of(path: &Path) -> String {
        match disk::is_standard(path) {
            true => "standard input".into(),
            false => source::printable(&path.to_string_lossy()),
        }
    }

    pub fn book(&self) -> Book<'_> {
        let mut book = Book::new(self.notation, &self.text);
        book.diagnostics.extend(self.refusal.clone());
        book
    }

    pub fn dialect(&self) -> Option<Dialect> {
        let song = (self.notation == Notation::Numbered)
            .then(|| self.book().compile(0, &Performance::AS_WRITTEN));
        song?.score.dialect
    }

    /// The index of the tune that `--tune` names, or of all.
    pub fn tunes(&self, book: &Book, tune: Option<u32>) -> Result<Range<usize>, String> {
        match (tune.map(|number| number as usize), book.tunes.len()) {
            (None, count) => Ok(0..count),
            (Some(number), count) if number <= count => Ok(number - 1..number),
            (Some(number), count) => Err(format!(
                "there is no tune {number}: {} has {count}",
                self.name
            )),
        }
    }

    /// One tune, the first unless `--tune` says otherwise, with a word on all that is left out. Also whether it has errors.
    pub fn song(&self, selection: &Selection, performed: bool) -> Result<(Song, bool), String> {
        let book = self.book();
        let index = self.tunes(&book, selection.tune)?.start;
        let song = book.compile(index, &selection.performance(performed));
        selection.check_verse(&song)?;
        let has_errors =
            report::omissions(&self.name, &book, book.diagnostics_in_file(index, &song));
        if selection.tune.is_none() && book.tunes.len() > 1 {
            let advice = "use --tune for another, or export --all";
            let text = format!("took only tune 1 of {}; {advice}", book.tunes.len());
            report::note(&self.name, &text);
        }
        Ok((song, has_errors))
    }
}
