//! Tidying the text, with a check that the music is still what it was.

use super::Document;
use super::change::Edit;
use crate::notation::{Notation, Preamble, Tidying};
use crate::score::Frac;
use crate::song::Song;
use crate::source::Span;
use crate::timeline::Performance;

/// How many tunes were changed, and how many were left alone because their music would have.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Tidied {
    pub changed: usize,
    pub refused: usize,
}

impl Document {
    /// One undo step over every tune that the selection touches. The text must be ABC.
    pub fn tidy(&mut self, tidying: Tidying) -> Tidied {
        let (selected, current) = (self.selection.range(), self.current_tune());
        let tunes = (current..self.tune_count()).map(|index| (index, self.tune_range(index)));
        let tunes: Vec<_> = tunes
            .take_while(|(index, tune)| *index == current || tune.start < selected.end)
            .collect();
        let preamble = self.compiler.preamble(&self.text).clone();
        let (mut edits, mut refused) = (Vec::new(), 0);
        for (_, tune) in tunes {
            let old = self.text.slice(tune.clone());
            let is_part = !selected.is_empty()
                && (tune.start < selected.start
                    || selected.end < tune.start + old.trim_end().len());
            let part = is_part.then(|| {
                Span::new(
                    selected.start.saturating_sub(tune.start),
                    selected.end - tune.start,
                )
            });
            let new = self
                .with_own_line_ends(Edit::replace(
                    tune.clone(),
                    tidying.applied(&preamble, &old, part),
                ))
                .text;
            if !keeps_the_music(&preamble, [&old, &new], tidying.factor(), is_part) {
                refused += 1;
            } else if new != old {
                let Edit { range, text } = Edit::between(&old, &new);
                edits.push(Edit::replace(
                    tune.start + range.start..tune.start + range.end,
                    text,
                ));
            }
        }
        let changed = edits.len();
        self.commit(edits, super::history::Cause::Command, None);
        Tidied { changed, refused }
    }
}

fn keeps_the_music(preamble: &Preamble, texts: [&str; 2], factor: Frac, is_part: bool) -> bool {
    // Ornaments and accompaniment depend on the lengths.
    let performance = if factor == Frac::ONE {
        Performance::FULL
    } else {
        Performance::AS_WRITTEN
    };
    let [old, new] = texts.map(|text| Song::compile(Notation::Abc, preamble, text, &performance));
    let notes = |song: &Song, factor: Frac| {
        let notes = song.timeline.notes.iter();
        let mut notes: Vec<_> = notes
            .map(|it| {
                (
                    it.voice,
                    it.pitch,
                    it.velocity,
                    it.start * factor,
                    it.length * factor,
                )
            })
            .collect();
        notes.sort_by_key(|note| note.0);
        notes
    };
    let (before, after) = (notes(&old, factor), notes(&new, Frac::ONE));
    let same_notes = match is_part && factor != Frac::ONE {
        true => before
            .iter()
            .map(|it| (it.0, it.1))
            .eq(after.iter().map(|it| (it.0, it.1))),
        false => {
            before == after && (factor != Frac::ONE || old.timeline.tempos == new.timeline.tempos)
        }
    };
    same_notes && words(&old).eq(words(&new))
}

/// Each syllable, with the number of its note and of its verse.
fn words(song: &Song) -> impl Iterator<Item = (usize, usize, &str, bool)> {
    let measures = song.score.voices.iter().flat_map(|voice| &voice.measures);
    let events = measures.flat_map(|measure| &measure.events).enumerate();
    events.flat_map(|(note, event)| {
        let verses = event.marks().verses.iter().enumerate();
        verses.filter_map(move |(verse, it)| {
            it.as_ref().map(|it| (note, verse, &*it.text, it.hyphen))
        })
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    const HEAD: &str = "X:1\nM:2/4\nL:1/8\nK:G\n";
    const ALL: [Tidying; 7] = [
        Tidying::Align,
        Tidying::BarsALine(2),
        Tidying::BarsALine(4),
        Tidying::Unit(4),
        Tidying::Unit(16),
        Tidying::Halve,
        Tidying::Double,
    ];

    fn tidied(text: &str, tidying: Tidying) -> (String, Tidied) {
        let mut document = Document::new(text, Notation::Abc);
        let outcome = document.tidy(tidying);
        let new = document.text().to_string();
        document.undo();
        assert_eq!(document.text().to_string(), text);
        (new, outcome)
    }

    #[test]
    fn the_text_comes_out_as_a_person_would_type_it() {
        for (tidying, old, new) in [
            (
                Tidying::Align,
                "[V:1] GABc|d4:|\n[V:2] G4|D2 D2|]",
                "[V:1] GABc |d4   :|\n[V:2] G4   |D2 D2 |]",
            ),
            (
                Tidying::BarsALine(2),
                "D|G4|A4|\\\nB4|c4|d3|] % end",
                "D|G4|A4|\nB4|c4|\nd3|] % end",
            ),
            (
                Tidying::BarsALine(2),
                "|:G4|1 A4:|2 B4|:c4|d4:|",
                "|:G4| [1 A4:| [2 B4|\n|:c4|d4:|",
            ),
            (
                Tidying::BarsALine(1),
                "G2 A2|B2 z2|\nw:a-maz-ing\nw:one|two",
                "G2 A2|\nw:a- maz-\nw:one\nB2 z2|\nw:ing\nw:two",
            ),
            (
                Tidying::BarsALine(2),
                "V:1\nG4|A4|B4|\nV:2\nC4|D4|E4|",
                "[V:1] G4|A4|\n[V:2] C4|D4|\n[V:1] B4|\n[V:2] E4|",
            ),
        ] {
            assert_eq!(
                tidied(&format!("{HEAD}{old}\n"), tidying).0,
                format!("{HEAD}{new}\n")
            );
        }
        let old = "X:1\r\nM:2/4\r\nQ:200\r\nK:G\r\n{A}G2 [GB]4 z[G/B/]A/|Z2|\r\n";
        for (tidying, new) in [
            (
                Tidying::Unit(8),
                "X:1\nM:2/4\nQ:1/16=200\nL:1/8\nK:G\n{A}G [GB]2 z/[G/4B/4]A/4|Z2|\n",
            ),
            (
                Tidying::Double,
                "X:1\nM:4/4\nQ:200\nL:1/16\nK:G\n{A}G4 [GB]8 z2[GB]A|Z2|\n",
            ),
        ] {
            assert_eq!(tidied(old, tidying).0, new.replace('\n', "\r\n"));
        }
    }

    #[test]
    fn only_the_selected_notes_are_halved() {
        let mut document = Document::new(&format!("{HEAD}G2 A2 B2|"), Notation::Abc);
        document.select(HEAD.len() + 3..HEAD.len() + 8);
        document.tidy(Tidying::Halve);
        assert_eq!(document.text().to_string(), format!("{HEAD}G2 A B|"));
    }

    #[test]
    fn a_tune_whose_notes_would_change_is_left_alone() {
        let text = "X:1\nm:~n2 = o/n/m/n/\nL:1/8\nK:C\n~G2 A2|";
        assert_eq!(
            tidied(text, Tidying::Unit(4)),
            (
                text.into(),
                Tidied {
                    changed: 0,
                    refused: 1
                }
            )
        );
    }

    #[test]
    fn random_tunes_are_tidied_and_keep_their_notes() {
        const BARS: [&str; 8] = [
            "GABc",
            "^F2 F>E",
            "(3ABc d2-",
            "[GB]2 z2",
            "\"D7\"{g}A3/B/ .c2",
            "[G2B2]d/e/f",
            "!trill!g4",
            "[K:D]c4",
        ];
        const BAR_LINES: [&str; 8] = [
            "|",
            " | ",
            "|",
            "|\n",
            "|\\\n",
            "||\n",
            "| % aside\n",
            "|\nw:la\n",
        ];
        let notes = |text: &str, factor: Frac| {
            let song = Song::compile(
                Notation::Abc,
                &Preamble::default(),
                text,
                &Performance::AS_WRITTEN,
            );
            Vec::from_iter(
                song.timeline
                    .notes
                    .iter()
                    .map(|it| (it.pitch, it.start * factor, it.length * factor)),
            )
        };
        let mut dice = fastrand::Rng::with_seed(7);
        for _ in 0..40 {
            let bars = (0..dice.usize(1..9))
                .flat_map(|_| [BARS[dice.usize(..8)], BAR_LINES[dice.usize(..8)]]);
            let old = format!("{HEAD}|:{}G4:|\n", String::from_iter(bars));
            for tidying in ALL {
                let (new, outcome) = tidied(&old, tidying);
                assert_eq!(outcome.refused, 0, "{tidying:?} of {old}");
                assert_eq!(
                    notes(&old, tidying.factor()),
                    notes(&new, Frac::ONE),
                    "{tidying:?} of {old}"
                );
                assert_eq!(old.matches("aside").count(), new.matches("aside").count());
            }
        }
    }
}
