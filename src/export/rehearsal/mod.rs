//! A rehearsal pack: a part and a track for each voice and for all together, and a web page that plays them.

mod follow;
mod mix;
#[cfg(test)]
mod tests;
mod web;

use super::audio::{self, Codec, Tags};
use super::job::make_folder;
use super::parts::{Parts, voice_names};
use super::transpose::transposed;
use super::{Error, Export, Format, Guard, PageSetup, file_stem};
use crate::playback::{LoadedFont, Practice, Renderer};
use crate::score::Score;
use crate::source::Diagnostics;
use crate::timeline::{Timeline, Verses};
use rayon::prelude::*;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub const PAGE_NAME: &str = "index.html";

/// One voice's share of the pack, or everyone's.
struct Member {
    voice: Option<usize>,
    name: String,
    sheet: PathBuf,
    track: PathBuf,
}

struct Pack<'a> {
    export: &'a Export,
    /// In the key that is heard.
    score: &'a Score,
    timeline: Arc<Timeline>,
    practice: Practice,
    members: Vec<Member>,
}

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

/// Everyone comes first. A voice that is silent, or is all there is to hear, needs no files of its own.
fn members(score: &Score, timeline: &Timeline, folder: &Path) -> Vec<Member> {
    let mut is_heard = vec![false; timeline.tracks.len()];
    for note in &timeline.notes {
        is_heard[usize::from(note.voice)] = true;
    }
    let is_alone = is_heard.iter().filter(|&&heard| heard).count() == 1;
    let title = file_stem(&score.title);
    let path = |name: &str, extension| folder.join(format!("{title} - {name}.{extension}"));
    let everyone = Member {
        voice: None,
        name: "All voices".into(),
        sheet: path("Full score", "pdf"),
        track: path("All voices", "mp3"),
    };
    let digits = score.voices.len().to_string().len();
    let own = |(voice, name): (usize, String)| {
        let stem = format!("{:0digits$} {}", voice + 1, file_stem(&name));
        (is_heard[voice] && !is_alone).then(|| Member {
            voice: Some(voice),
            name,
            sheet: path(&stem, "pdf"),
            track: path(&stem, "mp3"),
        })
    };
    let voices = voice_names(score).into_iter().enumerate().filter_map(own);
    [everyone].into_iter().chain(voices).collect()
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
