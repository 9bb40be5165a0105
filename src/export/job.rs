//! One way to export a tune or a book, for the window and the command line alike.

use std::path::{Path, PathBuf};
use std::sync::{Arc, mpsc};
use std::{error, fmt, fs, io};

use rayon::prelude::*;

use super::audio::{self, Codec, Tags};
use super::format::Format;
use super::guard::{Guard, NoNotes};
use super::midi;
use super::names::numbered_file_name;
use super::print::PageSetup;
use super::progress::Progress;
use super::transpose::transposed;
use crate::disk::{self, SaveError};
use crate::page::Page;
use crate::playback::{LoadedFont, Practice, Renderer, SoundFont};
use crate::score::Score;
use crate::song::Book;
use crate::source::{Diagnostic, Diagnostics};
use crate::timeline::{Performance, Timeline};

/// Making some files and then storing them is quicker than taking turns, in which the program and the system push
/// each other out of the processor's caches.
const LARGEST_BATCH: usize = 32;
/// Many, so that all threads finish together.
const BATCHES_A_THREAD: usize = 32;

/// What to write, and how. Its methods block until they are done or cancelled.
#[derive(Clone, Debug, Default)]
pub struct Export {
    pub format: Format,
    /// For MIDI and sound; its transposition is for every format.
    pub performance: Performance,
    /// For sound.
    pub practice: Practice,
    /// For sound.
    pub sound_font: SoundFont,
    /// For PDF, SVG and PNG.
    pub page_setup: PageSetup,
    /// The song's own file, which is never written over, under any name. `-` is standard input.
    pub source: Option<PathBuf>,
    pub progress: Progress,
}

/// One tune of a book, after it was written.
#[derive(Debug)]
pub struct ExportedTune {
    pub path: PathBuf,
    /// A sentence for each thing that the format could not hold, and for what became of an older file.
    pub losses: Vec<String>,
    /// With spans in the whole book.
    pub diagnostics: Vec<Diagnostic>,
}

/// Either way no file is left half written. The tunes of a book that were finished stay.
#[derive(Debug)]
pub enum Error {
    Cancelled,
    Failed(SaveError),
}

impl Export {
    /// Gives a sentence for each thing that the format could not hold, and for the backup of an older text.
    pub fn tune(&self, score: &Score, path: &Path) -> Result<Vec<String>, Error> {
        let timeline = Timeline::compile(score, &self.performance, &mut Diagnostics::default());
        let writer = self.prepare(1);
        writer.store(writer.make(score, &Arc::new(timeline)), path)
    }

    /// Writes each tune to a file of its own in `folder`, which is made if need be.
    /// Tells of the finished tunes, and so of their backups, after a failure too.
    pub fn book(&self, book: &Book, folder: &Path) -> (Vec<ExportedTune>, Result<(), Error>) {
        if let Err(cause) = make_folder(folder) {
            return (Vec::new(), Err(Error::at(folder, cause)));
        }
        let count = book.tunes.len();
        let writer = self.prepare(count);
        let (finished, tunes) = mpsc::channel();
        let make = |index| {
            let song = book.compile(index, &self.performance);
            let name = numbered_file_name(index, count, &song.score.title, self.format.extension());
            let tune = ExportedTune {
                path: folder.join(name),
                losses: Vec::new(),
                diagnostics: book.diagnostics_in_file(index, &song),
            };
            (index, tune, writer.make(&song.score, &song.timeline))
        };
        let store = |(index, mut tune, made): (usize, ExportedTune, _)| {
            tune.losses = match writer.store(made, &tune.path) {
                Err(Error::Failed(error)) if NoNotes::is_behind(&error.cause) => {
                    vec![format!("Not written: {NoNotes}.")]
                }
                stored => stored?,
            };
            finished.send((index, tune)).ok();
            Ok(())
        };
        let batch =
            (count / (BATCHES_A_THREAD * rayon::current_num_threads())).clamp(1, LARGEST_BATCH);
        let batches = (0..count).into_par_iter().chunks(batch).with_max_len(1);
        let outcome = batches.try_for_each(|indices| {
            let made: Vec<_> = indices.into_iter().map(make).collect();
            made.into_iter().try_for_each(store)
        });
        let mut tunes: Vec<_> = tunes.try_iter().collect();
        tunes.sort_unstable_by_key(|&(index, _)| index);
        (tunes.into_iter().map(|(_, tune)| tune).collect(), outcome)
    }

    /// The pages or the picture that [`Self::tune`] would write, and a sentence for each thing that they cannot show.
    pub fn pages(&self, score: &Score) -> io::Result<(Vec<Page>, Vec<String>)> {
        let score = transposed(score, self.performance.transpose);
        self.page_setup.lay_out(&score, self.format)
    }

    fn prepare(&self, tunes: usize) -> Writer<'_> {
        Writer {
            export: self,
            font: match self.format.codec() {
                Some(_) => self.sound_font.load(),
                None => Ok(None),
            },
            share: 1.0 / tunes as f64,
        }
    }
}

pub(super) fn make_folder(folder: &Path) -> io::Result<()> {
    if disk::is_stream(folder) {
        return Err(io::Error::other("a set of files needs a folder"));
    }
    fs::create_dir_all(folder)
}

/// An export with what all its tunes have in common.
struct Writer<'a> {
    export: &'a Export,
    /// A font that cannot be read gives way to the built-in instruments, as in playback.
    font: Result<Option<LoadedFont>, String>,
    /// Of the whole progress, for one tune.
    share: f64,
}

/// A tune that is ready for the disk.
struct Made {
    content: Content,
    has_notes: bool,
}

enum Content {
    /// With a sentence for each thing that they could not hold.
    Bytes(Vec<u8>, Vec<String>),
    /// Too large to hold in memory, it is recorded as it is stored.
    Sound(Codec, Tags, Arc<Timeline>),
}

impl Writer<'_> {
    fn make(&self, score: &Score, timeline: &Arc<Timeline>) -> io::Result<Made> {
        self.advance(0.0)?;
        let content = match self.export.format.codec() {
            Some(codec) => Content::Sound(codec, Tags::of(score), Arc::clone(timeline)),
            None => self.put_down(score, timeline)?,
        };
        let has_notes = timeline.has_notes();
        Ok(Made { content, has_notes })
    }

    fn store(&self, made: io::Result<Made>, path: &Path) -> Result<Vec<String>, Error> {
        let stored = made.and_then(|Made { content, has_notes }| {
            let sources = self.export.source.as_slice();
            let guard = Guard { sources, has_notes };
            match content {
                Content::Sound(codec, tags, timeline) => {
                    self.record(codec, &tags, timeline, guard, path)
                }
                Content::Bytes(bytes, mut losses) => {
                    self.advance(1.0)?;
                    losses.extend(guard.write(path, &bytes)?);
                    Ok(losses)
                }
            }
        });
        stored.map_err(|cause| Error::at(path, cause))
    }

    fn advance(&self, step: f64) -> io::Result<()> {
        self.export.progress.step(step * self.share)
    }

    fn record(
        &self,
        codec: Codec,
        tags: &Tags,
        timeline: Arc<Timeline>,
        guard: Guard,
        path: &Path,
    ) -> io::Result<Vec<String>> {
        let practice = &self.export.practice;
        codec.check_length(timeline.seconds() / practice.speed)?;
        let font = self.font.as_ref().ok().and_then(Option::as_ref);
        let renderer = Renderer::new(timeline, practice, font, audio::RATE);
        let backup = guard.fill(path, |file| {
            codec.record(renderer, tags, file, disk::folder_of(path), |step| {
                self.advance(step)
            })
        })?;
        let font_problem = self.font.as_ref().err().cloned();
        Ok(font_problem.into_iter().chain(backup).collect())
    }

    fn put_down(&self, score: &Score, timeline: &Timeline) -> io::Result<Content> {
        let score = || transposed(score, self.export.performance.transpose);
        let (bytes, losses) = match self.export.format {
            Format::Midi => midi::write(timeline),
            format if format.is_sheet_music() => self.export.page_setup.print(&score(), format)?,
            format => {
                let (text, losses) = format.text(&score()).ok_or(io::ErrorKind::Unsupported)?;
                (text.into_bytes(), losses)
            }
        };
        Ok(Content::Bytes(bytes, losses))
    }
}

impl Error {
    pub(super) fn at(path: &Path, cause: io::Error) -> Self {
        match cause.kind() {
            io::ErrorKind::Interrupted => Self::Cancelled,
            _ => Self::Failed(SaveError::new(path, cause)),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Cancelled => write!(f, "The export was cancelled."),
            Self::Failed(error) => error.fmt(f),
        }
    }
}

impl error::Error for Error {}
