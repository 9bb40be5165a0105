//! A rehearsal pack: a part and a track for each voice and for all together, and a web page that plays them.

mod follow;
mod mix;
mod pack;
#[cfg(test)]
mod tests;
mod web;

pub use pack::PAGE_NAME;

use std::io;
use std::path::Path;
use std::sync::Arc;

use rayon::prelude::*;

use super::audio::{self, Codec, Tags};
use super::format::Format;
use super::guard::Guard;
use super::job::{Error, Export, make_folder};
use super::parts::Parts;
use super::print::PageSetup;
use super::transpose::transposed;
use crate::playback::{LoadedFont, Practice, Renderer};
use crate::score::Score;
use crate::source::Diagnostics;
use crate::timeline::{Timeline, Verses};
use pack::{Member, Pack, members};

impl Export {
    /// Fills `folder`, which is made if need be. Every verse is sung unless one is chosen, and of the practice
    /// settings the speed and the metronome count. Gives sentences for the user, after a failure too.
    pub fn rehearsal(&self, score: &Score, folder: &Path) -> (Vec<String>, Result<(), Error>) {
        let mut performance = self.performance;
        if performance.verses == Verses::AsWritten {
            performance.verses = Verses::All;
        }
        let timeline = Timeline::compile(score, &performance, &mut Diagnostics::default());
        let ready = match timeline.notes[..] {
            [] => Err(io::Error::other("the tune has no notes to rehearse")),
            _ => make_folder(folder),
        };
        if let Err(cause) = ready {
            return (Vec::new(), Err(Error::at(folder, cause)));
        }
        let pack = Pack {
            export: self,
            score: &transposed(score, performance.transpose),
            members: members(score, &timeline, folder),
            timeline: Arc::new(timeline),
            practice: Practice {
                speed: self.practice.speed,
                metronome: self.practice.metronome,
                count_in: true,
                ..Practice::default()
            },
        };
        let mut remarks = Vec::new();
        let outcome = pack.write(&folder.join(PAGE_NAME), &mut remarks);
        remarks.sort();
        remarks.dedup();
        (remarks, outcome)
    }
}

impl Pack<'_> {
    /// The page comes last, so a pack that has one is whole.
    fn write(&self, page: &Path, remarks: &mut Vec<String>) -> Result<(), Error> {
        let font = self.export.sound_font.load();
        let font = font.unwrap_or_else(|problem| {
            remarks.push(problem);
            None
        });
        let write_own = |member: &Member| {
            let sheet = self.file(&member.sheet, || self.print(member));
            let track = sheet
                .is_ok()
                .then(|| self.file(&member.track, || self.record(member, font.as_ref())));
            [Some(sheet), track].into_iter().flatten()
        };
        let outcomes: Vec<_> = self.members.par_iter().flat_map_iter(write_own).collect();
        remarks.extend(outcomes.iter().flatten().flatten().cloned());
        outcomes.into_iter().try_for_each(|it| it.map(drop))?;
        remarks.extend(self.file(page, || web::write(self, page))?);
        self.export.progress.advance(1.0);
        Ok(())
    }

    fn file(
        &self,
        path: &Path,
        write: impl FnOnce() -> io::Result<Vec<String>>,
    ) -> Result<Vec<String>, Error> {
        let written = self.advance(0.0).and_then(|()| write());
        written.map_err(|cause| Error::at(path, cause))
    }

    /// By a share of one track. Tracks take nearly all the time.
    fn advance(&self, step: f64) -> io::Result<()> {
        let share = 0.98 / self.members.len() as f64;
        self.export.progress.step(step * share)
    }

    fn guard(&self) -> Guard<'_> {
        Guard {
            sources: self.export.source.as_slice(),
            has_notes: true,
        }
    }

    fn setup(&self, member: &Member) -> PageSetup {
        PageSetup {
            parts: member.voice.map(Parts::of_voice).unwrap_or_default(),
            ..self.export.page_setup.clone()
        }
    }

    fn print(&self, member: &Member) -> io::Result<Vec<String>> {
        let (bytes, mut remarks) = self.setup(member).print(self.score, Format::Pdf)?;
        remarks.extend(self.guard().write(&member.sheet, &bytes)?);
        Ok(remarks)
    }

    fn record(&self, member: &Member, font: Option<&LoadedFont>) -> io::Result<Vec<String>> {
        let practice = Practice {
            voices: (member.voice)
                .map_or(Vec::new(), |voice| mix::to_the_fore(voice, &self.timeline)),
            ..self.practice.clone()
        };
        let tags = Tags {
            title: format!("{} ({})", self.title(), member.name),
            album: self.title().into(),
            ..Tags::of(self.score)
        };
        let renderer = Renderer::new(Arc::clone(&self.timeline), &practice, font, audio::RATE);
        let folder = crate::disk::folder_of(&member.track);
        let backup = self.guard().fill(&member.track, |file| {
            Codec::SmallMp3.record(renderer, &tags, file, folder, |step| self.advance(step))
        })?;
        Ok(Vec::from_iter(backup))
    }

    fn title(&self) -> &str {
        match self.score.title.as_str() {
            "" => "Untitled",
            title => title,
        }
    }
}
