//! Which tunes a book takes from which texts.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::export::transpose::transposed;
use crate::notation::Notation;
use crate::score::Text;
use crate::song::{Book, Song};
use crate::source::Span;
use crate::timeline::Performance;

/// A file or a set.
pub struct Section {
    /// Its heading in the contents, or empty.
    pub title: String,
    /// The set's own file, if it is one.
    pub set: Option<PathBuf>,
    pub excerpts: Vec<Excerpt>,
}

/// A file's tunes, or one of them as a set plays it.
#[derive(Clone)]
pub struct Excerpt {
    pub path: PathBuf,
    pub notation: Notation,
    pub text: Arc<str>,
    /// From 0; `None` is all of them.
    pub tune: Option<usize>,
    /// In semitones.
    pub transpose: i32,
    pub times: u32,
}

impl Section {
    /// A file of one tune needs no heading.
    pub fn of_file(path: &Path, notation: Notation, text: &str) -> Self {
        let excerpt = Excerpt::whole(path, notation, text);
        let is_book = notation.sections(text).tunes.len() > 1;
        Self {
            title: if is_book {
                excerpt.stem()
            } else {
                String::new()
            },
            set: None,
            excerpts: vec![excerpt],
        }
    }

    pub(super) fn files(&self) -> impl Iterator<Item = PathBuf> {
        let songs = self.excerpts.iter().map(|it| it.path.clone());
        songs.chain(self.set.clone())
    }
}

impl Excerpt {
    pub fn whole(path: &Path, notation: Notation, text: &str) -> Self {
        Self {
            path: path.to_owned(),
            notation,
            text: text.into(),
            tune: None,
            transpose: 0,
            times: 1,
        }
    }

    pub fn book(&self) -> Book<'_> {
        Book::new(self.notation, &self.text)
    }

    pub(super) fn tunes(&self, book: &Book) -> Range<usize> {
        self.tune.map_or(0..book.tunes.len(), |tune| tune..tune + 1)
    }

    /// In its key both on paper and in sound, with a title in any case, and under that how often it is played.
    pub fn song(&self, book: &Book, tune: usize, mut performance: Performance) -> Song {
        performance.transpose += self.transpose;
        let mut song = book.compile(tune, &performance);
        if performance.transpose != 0 {
            song.score = transposed(&song.score, performance.transpose).into_owned();
        }
        if song.score.title.trim().is_empty() {
            song.score.title = self.untitled(book, tune);
        }
        if self.times > 1 {
            let times = Text::new(format!("{} times through", self.times), Span::default());
            song.score.paper.subtitles.push(times);
        }
        song
    }

    pub(super) fn untitled(&self, book: &Book, tune: usize) -> String {
        match book.tunes.len() {
            1 => self.stem(),
            _ => format!("{}, tune {}", self.stem(), tune + 1),
        }
    }

    fn stem(&self) -> String {
        self.path
            .file_stem()
            .unwrap_or_default()
            .display()
            .to_string()
    }
}
