//! Tunes from any files, in any notations, as one PDF.

mod section;

use std::collections::BTreeMap;
use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;
use unicode_normalization::UnicodeNormalization;

use super::guard::Guard;
use super::job::{Error, Export};
use super::print::missing_glyphs;
use crate::layout::book::{self, Bound, Chapter, Entry};
use crate::layout::{Sheet, Slab};
use crate::page::Page;
use crate::page::paint::pdf;
use crate::score::{Direction, Print, Score, Voice};
use crate::song::Book;
use crate::source::{Diagnostic, Severity};
use crate::timeline::Performance;

pub use section::{Excerpt, Section};

/// Of the time that a book takes. The rest goes on painting it.
const LAYOUT_SHARE: f64 = 0.7;
/// So many tunes are named in a sentence that is true of more.
const MOST_NAMED: usize = 3;

/// What goes into a book. Cloning it is cheap.
#[derive(Clone, Default)]
pub struct Songbook {
    pub binding: Binding,
    pub sections: Arc<[Section]>,
    /// A sentence for each file or tune that should have been in it.
    pub missing: Vec<String>,
}

/// What a book has besides its tunes.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Binding {
    pub title: String,
    /// Of each tune's first two bars.
    pub index: bool,
}

/// How a book came out.
#[derive(Default)]
pub struct Printed {
    pub tunes: usize,
    /// Sentences for the user.
    pub losses: Vec<String>,
    /// Whether a file or a tune is left out.
    pub has_gaps: bool,
    /// For each excerpt in turn, with spans in its whole text.
    pub diagnostics: Vec<Vec<Diagnostic>>,
}

/// One tune on its way into the book.
struct Engraved {
    title: String,
    /// `None` if it is left out, and then a loss says why.
    entry: Option<Entry>,
    losses: Vec<String>,
    diagnostics: Vec<Diagnostic>,
}

impl Export {
    /// Writes the book as a PDF. A tune that cannot be printed is left out, and mentioned.
    pub fn songbook(&self, songbook: &Songbook, path: &Path) -> Result<Printed, Error> {
        let write = || -> io::Result<Printed> {
            let (bound, mut printed) = self.bind(songbook, usize::MAX)?;
            let share = (1.0 - LAYOUT_SHARE) / bound.pages.len() as f64;
            let (title, step) = (&songbook.binding.title, || self.progress.step(share));
            let bytes = pdf::write_book(&bound.pages, title, &bound.navigation, step)?;
            // Freeing them takes a tenth as long as making them did.
            bound.pages.into_par_iter().for_each(drop);
            let files = songbook.sections.iter().flat_map(Section::files);
            let sources: Vec<PathBuf> = files.chain(self.source.clone()).collect();
            let guard = Guard {
                sources: &sources,
                has_notes: true,
            };
            printed.losses.extend(guard.write(path, &bytes)?);
            Ok(printed)
        };
        write().map_err(|cause| Error::at(path, cause))
    }

    /// The book as it would be with only its first `most` tunes, and sentences on what it lacks.
    pub fn first_pages(
        &self,
        songbook: &Songbook,
        most: usize,
    ) -> io::Result<(Vec<Page>, Vec<String>)> {
        let (bound, printed) = self.bind(songbook, most)?;
        Ok((bound.pages, printed.losses))
    }

    fn bind(&self, songbook: &Songbook, most: usize) -> io::Result<(Bound, Printed)> {
        let (sections, binding) = (&songbook.sections, &songbook.binding);
        let excerpts: Vec<(usize, &Excerpt)> = (sections.iter().enumerate())
            .flat_map(|(at, section)| section.excerpts.iter().map(move |it| (at, it)))
            .collect();
        let books: Vec<Book> = excerpts.par_iter().map(|(_, it)| it.book()).collect();
        let tunes_of = |at: usize| excerpts[at].1.tunes(&books[at]).map(move |tune| (at, tune));
        let mut tunes: Vec<_> = (0..books.len()).flat_map(tunes_of).collect();
        let (count, sheet) = (tunes.len(), self.page_setup.sheet());
        tunes.truncate(most);
        let engrave = |&(at, tune): &(usize, usize)| {
            self.progress.step(LAYOUT_SHARE / count as f64)?;
            let (excerpt, book) = (excerpts[at].1, &books[at]);
            // A fault of ours in one tune must not cost the book.
            let work = || self.engrave(excerpt, book, tune, binding.index, &sheet);
            Ok(
                catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| Engraved {
                    title: excerpt.untitled(book, tune),
                    entry: None,
                    losses: vec!["Left out through a fault in Plainsong.".into()],
                    diagnostics: Vec::new(),
                }),
            )
        };
        let engraved: Vec<Engraved> = tunes.par_iter().map(engrave).collect::<io::Result<_>>()?;

        let mut printed = Printed {
            diagnostics: vec![Vec::new(); books.len()],
            has_gaps: !songbook.missing.is_empty(),
            losses: songbook.missing.clone(),
            tunes: 0,
        };
        let chapter = |section: &Section| Chapter {
            title: section.title.clone(),
            is_set: section.set.is_some(),
            tunes: Vec::new(),
        };
        let mut chapters: Vec<_> = sections.iter().map(chapter).collect();
        let mut losses = BTreeMap::<String, Vec<String>>::new();
        for (&(at, _), tune) in tunes.iter().zip(engraved) {
            for loss in tune.losses {
                losses.entry(loss).or_default().push(tune.title.clone());
            }
            printed.tunes += usize::from(tune.entry.is_some());
            printed.has_gaps |= tune.entry.is_none();
            printed.diagnostics[at].extend(tune.diagnostics);
            chapters[excerpts[at].0].tunes.extend(tune.entry);
        }
        printed.losses.extend(losses.into_iter().map(sentence));
        if printed.tunes == 0 {
            let reasons = printed.losses.join(" ");
            let text = format!("there is no tune to print. {reasons}");
            return Err(io::Error::other(text.trim_end_matches([' ', '.'])));
        }
        if count > most {
            let text = format!("The preview has only the first {most} of the {count} tunes.");
            printed.losses.insert(0, text);
        }
        let index = binding.index.then_some(alphabetical as fn(&str) -> String);
        let bound = book::bind(&binding.title, chapters, index, &sheet);
        printed.losses.extend(bound.overlong.iter().map(|set| {
            format!("The set “{set}” needs a page turn. At a smaller size it may fit on two pages.")
        }));
        printed.losses.extend(missing_glyphs(&bound.pages));
        Ok((bound, printed))
    }

    fn engrave(
        &self,
        excerpt: &Excerpt,
        book: &Book,
        tune: usize,
        is_indexed: bool,
        sheet: &Sheet,
    ) -> Engraved {
        let performance = Performance {
            transpose: self.performance.transpose,
            ..Performance::AS_WRITTEN
        };
        let song = excerpt.song(book, tune, performance);
        let (score, title) = (&song.score, song.score.title.clone());
        let engraved = match song.timeline.has_notes() || score.sheet.is_some() {
            true => self.page_setup.engrave(score, &sheet.style()),
            false => Err(io::Error::other("it has no notes")),
        };
        let (entry, losses) = match engraved {
            Ok((flow, mut losses)) => {
                if song
                    .diagnostics
                    .iter()
                    .any(|it| it.severity == Severity::Error)
                {
                    losses.push("Some notes may be missing, because of errors.".into());
                }
                let entry = Entry {
                    title: title.clone(),
                    opening: is_indexed.then(|| self.opening(score, sheet)).flatten(),
                    flow,
                };
                (Some(entry), losses)
            }
            Err(reason) => (None, vec![format!("Left out, because {reason}.")]),
        };
        Engraved {
            diagnostics: book.diagnostics_in_file(tune, &song),
            title,
            entry,
            losses,
        }
    }

    fn opening(&self, score: &Score, sheet: &Sheet) -> Option<Slab> {
        let last_voice = self.page_setup.parts.voices.iter().max();
        let score = first_bars(score, last_voice.map_or(1, |last| last + 1));
        let style = book::opening_style(sheet);
        let (flow, _) = self.page_setup.engrave(&score, &style).ok()?;
        flow.slabs.into_iter().find(|slab| slab.system.is_some())
    }
}

/// Two bars of the top `voices`, with their pickup and nothing around the notes.
fn first_bars(score: &Score, voices: usize) -> Score {
    let shorten = |voice: &Voice| {
        let first = voice.measures.first();
        let has_pickup =
            first.is_some_and(|it| it.meter.is_some_and(|meter| it.length < meter.bar_length()));
        let bars = voice.measures.iter().take(2 + usize::from(has_pickup));
        let mut measures: Vec<_> = bars.cloned().collect();
        for measure in &mut measures {
            measure.directions.retain(|placed| match placed.what {
                Direction::Chord(_) => voice.spells_chords,
                Direction::Print(Print::Change(_)) => true,
                _ => false,
            });
        }
        Voice {
            measures,
            instrument: voice.instrument,
            spells_chords: voice.spells_chords,
            ..Voice::default()
        }
    };
    Score {
        voices: score.voices.iter().take(voices).map(shorten).collect(),
        tempo: score.tempo,
        verbatim: score.verbatim,
        ..Score::default()
    }
}

/// Without case, accents, punctuation or a leading "The".
fn alphabetical(title: &str) -> String {
    let letters = title.nfd().filter(|&c| c.is_alphanumeric() || c == ' ');
    let plain: String = letters.flat_map(char::to_lowercase).collect();
    plain
        .strip_prefix("the ")
        .unwrap_or(&plain)
        .trim()
        .to_owned()
}

fn sentence((loss, titles): (String, Vec<String>)) -> String {
    let named = titles.iter().take(MOST_NAMED).map(|it| format!("“{it}”"));
    let named = Vec::from_iter(named).join(", ");
    match titles.len().saturating_sub(MOST_NAMED) {
        0 => format!("{named}: {loss}"),
        more => format!("{named} and {more} more: {loss}"),
    }
}
