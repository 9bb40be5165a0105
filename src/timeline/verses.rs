//! Songs with several verses under the same notes, sung one after another or one alone.

use super::play::Play;
use super::unroll::Visit;
use crate::score::{Frac, Measure};
use crate::source::{Diagnostics, limits};

/// Which verses to sing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Verses {
    /// As many as the song's own repeats reach.
    #[default]
    AsWritten,
    /// The music goes round until every verse is sung.
    All,
    /// From 0. A song without that verse is played as written.
    Only(u32),
}

/// The verses of a timeline.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Sung {
    /// How many the song has, whether sung or not; 0 unless there is a choice.
    pub count: u32,
    /// Where each that is sung begins, with its number from 0.
    pub starts: Vec<(Frac, u32)>,
    /// Where the music starts again from the top.
    pub rounds: Vec<Frac>,
}

impl Sung {
    /// Where the music last started from the top.
    pub fn round_start(&self, quarters: f64) -> f64 {
        let mut starts = self.rounds.iter().map(|start| start.to_f64());
        starts.rfind(|&start| start <= quarters).unwrap_or(0.0)
    }

    pub fn at(&self, quarters: f64) -> u32 {
        let begun = (self.starts).partition_point(|(start, _)| start.to_f64() <= quarters);
        (self.starts.get(begun.saturating_sub(1))).map_or(0, |&(_, verse)| verse)
    }
}

/// How a measure is sung in one playing of the song.
#[derive(Clone, Copy)]
struct Words {
    lines: u32,
    passes: u32,
}

/// How the lines of words make up verses.
struct Scheme {
    count: u32,
    /// Verses in one playing: more than one if repeats go round all the words.
    in_round: u32,
}

impl Scheme {
    fn of(words: &[Vec<Words>]) -> Option<Self> {
        let sung = || (words.iter().flatten()).filter(|it| it.lines > 0 && it.passes > 0);
        let in_round = sung().map(|it| it.passes).min()?;
        // A measure that is played twice in each verse takes two lines for each.
        let count = (sung().map(|it| it.lines.div_ceil(it.passes / in_round))).max()?;
        (count > 1).then_some(Self { count, in_round })
    }

    /// The verse of a round, from 0, that a pass falls in.
    fn within_round(&self, words: Words, pass: u32) -> u32 {
        (u64::from(pass) * u64::from(self.in_round) / u64::from(words.passes)) as u32
    }

    fn line(&self, words: Words, verse: u32, pass: u32) -> u32 {
        let lines_a_verse = words.lines.div_ceil(self.count).max(1);
        verse * lines_a_verse + pass % lines_a_verse
    }
}

/// Repeats the visits as often as `choice` takes, and gives each the line of words that is due.
pub(super) fn sing(plays: &mut [Play], choice: Verses, diagnostics: &mut Diagnostics) -> Sung {
    let words: Vec<_> = plays.iter().map(words_of).collect();
    let Some(scheme) = Scheme::of(&words) else {
        return Sung::default();
    };
    let choice = match choice {
        Verses::Only(verse) if verse >= scheme.count => Verses::AsWritten,
        choice => choice,
    };
    let rounds = match choice {
        Verses::All => affordable(scheme.count.div_ceil(scheme.in_round), plays, diagnostics),
        _ => 1,
    };
    let length = plays.iter().map(Play::end).max().unwrap_or_default();
    let mut starts = Vec::new();
    for (play, words) in plays.iter_mut().zip(&words) {
        let is_guide = starts.is_empty();
        let once = std::mem::take(&mut play.visits);
        for round in 0..rounds {
            for &visit in &once {
                let (words, pass) = (words[visit.measure as usize], visit.verse);
                let start = visit.start + length * i64::from(round);
                let verse = match choice {
                    Verses::Only(verse) => verse,
                    _ => round * scheme.in_round + scheme.within_round(words, pass),
                } % scheme.count;
                if is_guide && words.lines > 0 && starts.last().is_none_or(|&(_, it)| it != verse) {
                    let opens_round = scheme.within_round(words, pass) == 0;
                    let from = start - if opens_round { visit.start } else { Frac::ZERO };
                    starts.push((from, verse));
                }
                let line = match choice {
                    Verses::AsWritten => pass,
                    _ => scheme.line(words, verse, pass),
                };
                play.visits.push(Visit {
                    start,
                    verse: line,
                    ..visit
                });
            }
        }
    }
    Sung {
        count: scheme.count,
        starts,
        rounds: (1..rounds).map(|it| length * i64::from(it)).collect(),
    }
}

/// For each measure.
fn words_of(play: &Play) -> Vec<Words> {
    let unplayed = |measure: &Measure| {
        let lines = measure.events.iter().map(|it| it.marks().verses.len());
        Words {
            lines: lines.max().unwrap_or(0) as u32,
            passes: 0,
        }
    };
    let mut words: Vec<_> = play.voice.measures.iter().map(unplayed).collect();
    for visit in &play.visits {
        let passes = &mut words[visit.measure as usize].passes;
        *passes = (*passes).max(visit.verse + 1);
    }
    words
}

/// As many of the rounds as the limit of notes allows.
fn affordable(rounds: u32, plays: &[Play], diagnostics: &mut Diagnostics) -> u32 {
    let notes = |measure: &Measure| {
        let tones = measure.events.iter().map(|it| it.tones().len().max(1));
        tones.sum::<usize>().max(1) + measure.directions.len() / 2
    };
    let played = plays.iter().flat_map(|play| {
        (play.visits.iter()).map(|visit| &play.voice.measures[visit.measure as usize])
    });
    let most = (limits::NOTES / played.map(notes).sum::<usize>().max(1)).max(1);
    if most < rounds as usize {
        let message = format!(
            "With all its verses this tune is longer than the limit of {} notes",
            limits::NOTES
        );
        diagnostics.limit(plays[0].last_span(), message);
    }
    rounds.min(most as u32)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::notation::{Notation, testing::compile};
    use crate::timeline::heard::Timeline;
    use crate::timeline::performance::Performance;
    use std::sync::Arc;

    fn perform(music: &str, verses: Verses) -> Arc<Timeline> {
        let performance = Performance {
            verses,
            ..Performance::FULL
        };
        let text = format!("X:1\nM:1/4\nL:1/4\nK:C\n{music}");
        compile(Notation::Abc, &text, &performance).timeline
    }

    #[test]
    fn verses_take_their_lines_whatever_the_form() {
        // The music; how many verses; the words as written, of all verses, and of the second.
        #[rustfmt::skip]
        let cases = [
            ("C|D|\nw:a b\nw:c d\nw:e f", 3, "ab", "abcdef", "cd"),
            ("C|\nw:a\nw:b\nD|\nw:R", 2, "aR", "aRbR", "bR"),
            ("|:C:|\nw:a\nw:b\nw:c\nw:d\nD|\nw:X\nw:Y", 2, "abX", "abXcdY", "cdY"),
            ("|:C:|\nw:a\nw:b\nD|\nw:X\nw:Y", 2, "abX", "aaXbbY", "bbY"),
            ("|:C|D:|\nw:a b\nw:c d\nw:e f\nw:g h", 4, "abcd", "abcdefgh", "cdcd"),
            ("|:C:|\nw:a\nw:b\nD|\nw:X", 0, "abX", "abX", "abX"),
            ("C|D|\nw:a b", 0, "ab", "ab", "ab"),
        ];
        for (music, count, written, all, second) in cases {
            let words = [Verses::AsWritten, Verses::All, Verses::Only(1)].map(|verses| {
                let timeline = perform(music, verses);
                assert_eq!(timeline.verses.count, count, "{music}");
                let syllables = timeline.lyrics.iter().map(|it| it.syllable.text.as_str());
                syllables.collect::<String>()
            });
            assert_eq!(words, [written, all, second], "{music}");
        }
    }

    #[test]
    fn each_verse_starts_in_tempo_with_all_voices_together() {
        let music = "V:1\nz|C|[Q:1/4=60]D|\nw:a b\nw:c d\nV:2\nE|F|";
        let timeline = perform(music, Verses::All);
        let second = timeline.notes.iter().filter(|note| note.voice == 1);
        let starts: Vec<_> = second.map(|note| note.start.floor()).collect();
        assert_eq!(starts, [0, 1, 3, 4]);
        assert_eq!(timeline.seconds(), 4.0);
        assert_eq!([2.9, 3.0].map(|it| timeline.verses.at(it)), [0, 1]);
    }
}
