//! The score made ready for writing down: what the notation formats have in common.
//!
//! [`Engraving::of`] gives a [`Score`] that plays the same written notes, in which:
//!
//! - Every voice has as many measures as the others, of the same lengths and meters, none of them empty, and the
//!   same [`Form`](crate::score::Form). Every measure names a clef.
//! - The form is one that signs can say, or else empty with the music written out. There is no `order`. Repeats are
//!   sorted and apart. Their endings are sorted and fill the end of the repeat, and each closes with a repeat sign
//!   unless it is for the last pass. Jumps are one `Return` and at most one `Fine` or `ToCoda`, all at bar lines.
//! - A measure's events are sorted by layer and time. Layer 0 fills every measure, and any other layer fills the
//!   measures that it is in, with `Space` where it is silent.
//! - There is no `Hold` and no event of zero length. Every tone is as long as its event, and a tie always leads to
//!   the same pitch in the next event played in its layer. Directions are sorted, and may fall inside an event.
//!
//! Lengths are still any fraction. [`Engraving::in_note_values`] splits them into tied notes that each have a
//! [`NoteValue`], and marks tuplets and beams.

mod clef;
mod form;
mod grid;
mod layers;
mod line;
mod order;
mod rhythm;
mod room;
#[cfg(test)]
mod tests;

pub use clef::suited_clef;
pub use form::has_common_form;
pub use grid::is_overlong;
pub use rhythm::{in_single_values, is_bar_rest};
pub use room::Room;

use std::collections::HashSet;

use crate::score::{Form, Frac, Print, Score, Voice};
use crate::source::Diagnostics;
use crate::timeline::{Performance, Timeline, Visit};
use grid::Grid;
use line::Line;
use order::{Plays, play_order, straight_through, ties_over_jumps};
use room::MOST_SIGNS;

pub struct Engraving {
    pub score: Score,
    /// What could not be kept, in sentences for the user.
    pub losses: Vec<String>,
}

impl Engraving {
    pub fn of(score: &Score) -> Self {
        let plays = play_order(score);
        Self::with_signs(score, &plays).unwrap_or_else(|| Self::unrolled(score, &plays))
    }

    /// With no repeats or jumps left, for a format that has no signs for this song's.
    pub fn written_out(score: &Score) -> Self {
        Self::unrolled(score, &play_order(score))
    }

    /// Afterwards [`NoteValue::of_event`] names every event but a bar rest ([`is_bar_rest`]) and those too fine for
    /// any note or tuplet. A tuplet
    /// lies within one measure, and `beamed` joins only notes that have flags.
    pub fn in_note_values(mut self) -> Self {
        let mut room = Room::default();
        for voice in &mut self.score.voices {
            rhythm::spell(voice, &mut room);
        }
        self
    }

    fn with_signs(score: &Score, plays: &Plays) -> Option<Self> {
        let form = form::shared(score).filter(|_| plays.complete)?;
        let visits: Vec<_> = score.voices.iter().map(straight_through).collect();
        let grid = Grid::as_written(score)?;
        let ties = plays.visits.iter().zip(&score.voices).map(ties_over_jumps);
        let engraving = Self::on_grid(score, &visits, ties, grid, &form);
        // A hold or a ringing tone may mean something else on each pass, which signs cannot say.
        (engraving.losses.is_empty() && written_notes(&engraving.score) == written_notes(score))
            .then_some(engraving)
    }

    fn unrolled(score: &Score, plays: &Plays) -> Self {
        let grid = Grid::as_played(score, &plays.visits);
        let no_ties = std::iter::repeat(HashSet::new());
        let mut engraving = Self::on_grid(score, &plays.visits, no_ties, grid, &Form::default());
        for voice in &mut engraving.score.voices {
            voice.drop_prints(|print| matches!(print, Print::Landmark(..)));
        }
        if score
            .voices
            .iter()
            .any(|voice| !voice.form.order.is_empty())
        {
            engraving.score.paper.part_order = None;
        }
        if !plays.complete {
            let loss =
                "The repeats make the song too long, so it is written once through without them";
            engraving.losses.push(loss.into());
        }
        engraving
    }

    fn on_grid(
        score: &Score,
        visits: &[Vec<Visit>],
        ties: impl Iterator<Item = HashSet<(u32, i32)>>,
        mut grid: Grid,
        form: &Form,
    ) -> Self {
        let share = || Room(MOST_SIGNS / score.voices.len());
        let lines: Vec<_> = (score.voices.iter().zip(visits).zip(ties))
            .map(|((voice, visits), ties)| Line::of(voice, visits, &ties, share()))
            .collect();
        let mut whole = grid.reach(lines.iter().map(Line::end).max().unwrap_or_default());
        let mut voices = Vec::new();
        for ((voice, visits), line) in score.voices.iter().zip(visits).zip(lines) {
            let mut measures = grid.empty_measures(voice, visits);
            whole &= line.complete;
            whole &= layers::fill(&mut measures, &grid, line, share());
            let mut voice = Voice {
                name: voice.name.clone(),
                short_name: voice.short_name.clone(),
                measures,
                form: form.clone(),
                repeat_signs: Vec::new(),
                drums: voice.drums.clone(),
                ..*voice
            };
            clef::choose(&mut voice);
            voices.push(voice);
        }
        let cut = format!(
            "The song passes the limit of {MOST_SIGNS} notes and rests or {} bars in all its voices, or is too finely divided, so its end is left out",
            MOST_SIGNS / 2
        );
        Self {
            score: Score {
                title: score.title.clone(),
                composer: score.composer.clone(),
                arranger: score.arranger.clone(),
                rhythm: score.rhythm.clone(),
                voices,
                paper: score.paper.clone(),
                sheet: None,
                verbatim: false,
                ..*score
            },
            losses: (!whole).then_some(cut).into_iter().collect(),
        }
    }
}

/// The voice, start, length and pitch of each note that sounds.
fn written_notes(score: &Score) -> Vec<(u16, Frac, Frac, u8)> {
    let timeline = Timeline::compile(score, &Performance::AS_WRITTEN, &mut Diagnostics::default());
    let sounding = timeline.notes.iter().filter(|note| !note.length.is_zero());
    sounding
        .map(|note| (note.voice, note.start, note.length, note.pitch))
        .collect()
}
