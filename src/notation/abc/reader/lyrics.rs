//! `w:` and `s:` lines: words and symbols, lined up with the notes above them.

use super::Reader;
use crate::notation::abc::tokens::Token;
use crate::notation::abc::values::text;
use crate::notation::abc::voice::slots::{Piece, pieces};
use crate::score::Syllable;
use crate::source::{Span, limits};

const MOST_VERSES: usize = 64;

impl Reader<'_> {
    pub fn lyrics(&mut self, token: &Token, line: &str, continues: bool) {
        let (line, to_be_continued) = line
            .strip_suffix('\\')
            .map_or((line, false), |line| (line, true));
        let (pieces, is_strict) = (pieces(line), self.is_strict);
        let voice = self.voice();
        let slots = &mut voice.slots;
        let has_new_notes = slots.sung.end < slots.notes.len();
        let continues = !has_new_notes && (continues || slots.cursor.1);
        if has_new_notes {
            // The standard starts at the first note without words, older files at the line above.
            let line_start = slots.line_start.max(slots.sung.end);
            let overflows = slots
                .align(&pieces, line_start)
                .0
                .iter()
                .any(|(note, piece)| note.is_none() && matches!(piece, Piece::Word(..)));
            slots.sung = if is_strict || overflows {
                slots.sung.end
            } else {
                line_start
            }..slots.notes.len();
            slots.verse = 0;
        } else if !continues {
            slots.verse += 1;
        }
        if slots.verse >= MOST_VERSES {
            return;
        }
        let (aligned, next) = slots.align(
            &pieces,
            if continues {
                slots.cursor.0
            } else {
                slots.sung.start
            },
        );
        slots.cursor = (next, to_be_continued);
        if !continues && (slots.verse > 0 || !pieces.is_empty()) {
            for &(measure, event) in &slots.notes[slots.sung.clone()] {
                voice.measures[measure].events[event]
                    .marks_mut()
                    .verses
                    .resize(slots.verse + 1, None);
            }
        }
        let mut starts_line = !continues;
        let mut left_over: Option<Span> = None;
        for (note, piece) in aligned {
            if let (Piece::Hold, Some(note), 0..32) = (piece, note, slots.verse) {
                let (measure, event) = slots.notes[note];
                voice.measures[measure].events[event]
                    .marks_mut()
                    .held_verses |= 1 << slots.verse;
            }
            let Piece::Word(word, hyphen) = piece else {
                continue;
            };
            let span = token.span_of(word);
            let Some((measure, event)) = note.map(|note| slots.notes[note]) else {
                left_over = Some(left_over.map_or(span, |first| first.to(span)));
                continue;
            };
            let verses = &mut voice.measures[measure].events[event].marks_mut().verses;
            verses.resize(slots.verse + 1, None);
            let text = text::decode(&word[..word.floor_char_boundary(limits::SYLLABLE_BYTES)])
                .replace('~', " ");
            verses[slots.verse] = Some(Syllable {
                text,
                hyphen,
                starts_line: std::mem::take(&mut starts_line),
                span,
            });
        }
        if let Some(span) = left_over {
            self.diagnostics.warning(
                "extra-syllables",
                span,
                "There are no notes left for these syllables",
            );
        }
    }

    /// Decorations and chord symbols written under the notes rather than among them.
    pub fn symbol_line(&mut self, token: &Token, line: &str) {
        let piece = |word| match word {
            "*" => Piece::Skip,
            "|" => Piece::Bar,
            _ => Piece::Word(word, false),
        };
        let pieces: Vec<_> = line.split_whitespace().map(piece).collect();
        let slots = &self.voice().slots;
        let aligned = slots.align(&pieces, slots.line_start).0.into_iter();
        let symbols: Vec<_> = aligned
            .filter_map(|(note, piece)| Some((slots.notes[note?], piece)))
            .collect();
        for (place, piece) in symbols {
            if let Piece::Word(word, _) = piece {
                self.symbol_at(place, word, token.span_of(word));
            }
        }
    }
}
