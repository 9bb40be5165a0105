//! A part in numbers for each angklung or handbell player: the whole score, with their own notes marked.

use std::collections::HashMap;
use std::io;

use super::print::{PageSetup, missing_glyphs};
use super::transpose::transposed;
use crate::ensemble::{Handout, Part, player_name};
use crate::layout::{self, OwnNotes};
use crate::page::paint::pdf;
use crate::score::{Dialect, Score, Text};
use crate::source::Span;
use crate::timeline::Timeline;
use crate::written::Written;

const SHARED_NOTES: &str =
    "A note whose instrument is in brackets is yours only some of the times that it comes.";

pub struct PlayersParts<'a> {
    pub score: &'a Score,
    /// The one that the hand-out's piece was made from.
    pub timeline: &'a Timeline,
    pub handout: &'a Handout<'a>,
    /// With none it is the song's own, or else jianpu.
    pub dialect: Option<Dialect>,
}

impl PlayersParts<'_> {
    /// One PDF in which each part starts a page, and a sentence for each thing that it cannot show.
    pub fn print(&self, setup: &PageSetup) -> io::Result<(Vec<u8>, Vec<String>)> {
        let Handout {
            plan,
            set,
            names,
            transpose,
            ..
        } = *self.handout;
        if plan.parts.is_empty() {
            return Err(io::Error::other("the song has no notes to share out"));
        }
        let dialect = self.dialect.unwrap_or(layout::dialect_of(self.score));
        let mut written = Written::of(&transposed(self.score, transpose));
        let (sheet, subtitles) = (setup.sheet(), written.heading.subtitles.len());
        let mut pages = Vec::new();
        for part in &plan.parts {
            let (own, shares) = self.notes_of(part);
            let name = player_name(names, part.seat);
            let held = set.names(part.pitches.iter().copied());
            let player = format!("{name}: {} {held}", set.label());
            let lines = [player]
                .into_iter()
                .chain(shares.then(|| SHARED_NOTES.into()));
            written.heading.subtitles.truncate(subtitles);
            (written.heading.subtitles).extend(lines.map(|line| Text::new(line, Span::default())));
            let flow = layout::engrave_numbers(&written, dialect, Some(&own), &sheet.style());
            let own = layout::paginate(&[flow], &sheet).pages;
            let count = own.len();
            for (mut page, number) in own.into_iter().zip(1..) {
                sheet.footer(&mut page, &format!("{name}, page {number} of {count}"));
                pages.push(page);
            }
        }
        written.losses.extend(missing_glyphs(&pages));
        Ok((pdf::write(&pages, &self.score.title)?, written.losses))
    }

    /// Also says whether any is another player's on another pass, as it may be where an instrument has copies.
    fn notes_of(&self, part: &Part) -> (OwnNotes, bool) {
        let mut passes: HashMap<(Span, u8), (bool, bool)> = HashMap::new();
        let notes = self.timeline.notes.iter();
        for note in notes.filter(|note| part.pitches.contains(&note.pitch)) {
            let playing = part.playing_at(self.handout.piece.beats.at(note.start));
            let is_own = playing.is_some_and(|it| it.pitch == note.pitch);
            let (any, all) = passes
                .entry((note.span, note.pitch))
                .or_insert((false, true));
            (*any, *all) = (*any || is_own, *all && is_own);
        }
        passes.retain(|_, (any, _)| *any);
        let own = passes.iter().map(|(&(span, pitch), &(_, all))| {
            let name = self.handout.set.name(pitch);
            (
                (span, pitch.into()),
                if all { name } else { format!("({name})") },
            )
        });
        (own.collect(), passes.values().any(|(_, all)| !all))
    }
}
