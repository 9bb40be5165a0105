//! Exporting a tune or a book.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::job::{Job, Waker};
use super::notice::Notice;
use super::open_song::{OpenSong, name_of};
use crate::document::Text;
use crate::ensemble::counted;
use crate::export::{Error, Export, ExportedTune, Format, PAGE_NAME, Progress, Songbook};
use crate::notation::Notation;
use crate::playback::{Player, Practice};
use crate::song::{Book, Song};
use crate::source::Severity;
use crate::timeline::{Performance, Verses};

pub const HAS_ERRORS: &str = "The tune has errors, so some notes may be missing.";

/// What to export, as it was when the user asked, whatever is typed while the dialog is open.
pub struct Order {
    pub(super) export: Export,
    music: Music,
    /// Which practice settings it includes, and which not.
    remarks: Vec<String>,
}

#[derive(Clone)]
pub enum Music {
    Tune(Arc<Song>),
    /// A file for each tune.
    Book(Notation, Text),
    Rehearsal(Arc<Song>),
    /// One PDF.
    Songbook(Songbook),
}

/// The exports that are under way.
pub struct Exports {
    running: Vec<(Job<Notice>, Progress)>,
    waker: Waker,
}

impl Exports {
    pub(super) fn new(waker: Waker) -> Self {
        Self {
            running: Vec::new(),
            waker,
        }
    }

    pub(super) fn start(&mut self, order: Order, path: PathBuf) {
        let progress = order.export.progress.clone();
        self.running.push((
            Job::spawn(&self.waker, move || order.carry_out(&path)),
            progress,
        ));
    }

    /// That of the oldest, if there is any.
    pub fn progress(&self) -> Option<&Progress> {
        self.running.first().map(|(_, progress)| progress)
    }

    /// The news of one that has ended.
    pub(super) fn poll(&mut self) -> Option<Notice> {
        let mut jobs = self.running.iter().enumerate();
        let (index, outcome) = jobs.find_map(|(index, (job, _))| Some((index, job.poll()?)))?;
        self.running.remove(index);
        Some(outcome.unwrap_or_else(|crashed| Notice::failure(String::from(crashed))))
    }

    /// Returns once no file is half written.
    pub(super) fn cancel_all(&mut self) {
        for (job, progress) in self.running.drain(..) {
            progress.cancel();
            job.wait();
        }
    }
}

fn settings_in_force(practice: &Practice, performance: &Performance) -> Vec<&'static str> {
    let settings = [
        ("loop", practice.loop_range.is_some()),
        ("speed", practice.speed != 1.0),
        ("speed trainer", practice.trainer.is_some()),
        ("pitch", practice.transpose != 0),
        ("style", performance.style.is_some()),
        ("choice of verse", performance.verses != Verses::AsWritten),
        ("metronome", practice.metronome),
        ("count-in", practice.count_in),
        ("mixer", !practice.voices.is_empty()),
        ("one player’s part", practice.focus.is_some()),
    ];
    settings
        .into_iter()
        .filter_map(|(name, on)| on.then_some(name))
        .collect()
}

impl Order {
    pub fn new(
        format: Format,
        music: Music,
        song: &OpenSong,
        player: &Player,
        mut performance: Performance,
    ) -> Box<Self> {
        let heard = player.practice();
        if matches!(&music, Music::Tune(song) | Music::Rehearsal(song) if song.timeline.verses.count == 0)
        {
            performance.verses = Verses::AsWritten;
        }
        let practice = match (format.codec(), &music) {
            (Some(_), Music::Tune(_)) => Practice {
                loop_range: None,
                trainer: None,
                ..heard.clone()
            },
            (Some(_), Music::Book(..)) => Practice {
                loop_range: None,
                trainer: None,
                voices: Vec::new(),
                focus: None,
                ..heard.clone()
            },
            (_, Music::Rehearsal(_)) => {
                performance.transpose = heard.transpose;
                Practice {
                    speed: heard.speed,
                    transpose: heard.transpose,
                    metronome: heard.metronome,
                    count_in: heard.count_in,
                    ..Practice::default()
                }
            }
            _ => {
                performance.transpose = heard.transpose;
                Practice {
                    transpose: heard.transpose,
                    ..Practice::default()
                }
            }
        };
        let kept = if format.is_performed() {
            performance
        } else {
            Performance::AS_WRITTEN
        };
        let included = settings_in_force(&practice, &kept);
        let mut left_out = settings_in_force(heard, &performance);
        left_out.retain(|setting| !included.contains(setting));
        let remarks = [("included", included), ("left out", left_out)]
            .into_iter()
            .filter(|(_, settings)| !settings.is_empty())
            .map(|(fate, settings)| format!("Practice settings {fate}: {}.", settings.join(", ")))
            .collect();
        let export = Export {
            format,
            performance,
            practice,
            sound_font: player.soundfont().clone(),
            source: song.path().map(Path::to_owned),
            ..Export::default()
        };
        Box::new(Self {
            export,
            music,
            remarks,
        })
    }

    /// One that the practice settings have no part in.
    pub(super) fn plain(export: Export, music: Music) -> Box<Self> {
        Box::new(Self {
            export,
            music,
            remarks: Vec::new(),
        })
    }

    fn carry_out(self, path: &Path) -> Notice {
        let name = name_of(path);
        let (outcome, losses) = match &self.music {
            Music::Tune(song) => match self.export.tune(&song.score, path) {
                Ok(mut losses) => {
                    losses.extend(song.has_errors().then(|| HAS_ERRORS.into()));
                    (Ok(format!("Exported “{name}”")), losses)
                }
                Err(error) => (Err(error), Vec::new()),
            },
            Music::Rehearsal(song) => {
                let (mut losses, outcome) = self.export.rehearsal(&song.score, path);
                losses.extend(song.has_errors().then(|| HAS_ERRORS.into()));
                let news =
                    format!("The rehearsal pack is in “{name}”. Open {PAGE_NAME} to play it");
                (outcome.map(|()| news), losses)
            }
            Music::Songbook(songbook) => match self.export.songbook(songbook, path) {
                Ok(book) => {
                    let tunes = counted(book.tunes, "tune");
                    (Ok(format!("Exported {tunes} to “{name}”")), book.losses)
                }
                Err(error) => (Err(error), Vec::new()),
            },
            Music::Book(notation, text) => {
                let text = text.to_string();
                let book = Book::new(*notation, &text);
                let (tunes, outcome) = self.export.book(&book, path);
                let news = format!("Exported {} tunes to “{name}”", tunes.len());
                (outcome.map(|()| news), losses_of(&tunes))
            }
        };
        match outcome {
            Ok(news) => Notice::done(news)
                .with_remarks(self.remarks)
                .with_losses(losses),
            Err(error @ Error::Cancelled) => Notice::done(error.to_string()).with_remarks(losses),
            Err(error) => Notice::failure(error).with_remarks(losses),
        }
    }
}

/// Each loss once, with the files that it happened to.
fn losses_of(tunes: &[ExportedTune]) -> Vec<String> {
    let mut files: BTreeMap<&str, Vec<&Path>> = BTreeMap::new();
    for tune in tunes {
        let has_errors = tune
            .diagnostics
            .iter()
            .any(|it| it.severity == Severity::Error);
        for loss in tune
            .losses
            .iter()
            .map(String::as_str)
            .chain(has_errors.then_some(HAS_ERRORS))
        {
            files.entry(loss).or_default().push(&tune.path);
        }
    }
    let sentence = |(loss, paths): (&str, Vec<&Path>)| match paths.len() - 1 {
        0 => format!("“{}”: {loss}", name_of(paths[0])),
        more => format!("“{}” and {more} more: {loss}", name_of(paths[0])),
    };
    files.into_iter().map(sentence).collect()
}
