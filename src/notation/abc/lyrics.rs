//! `w:` and `s:` lines: words and symbols, lined up with the notes above them.

use super::reader::Reader;
use super::{Token, text};
use crate::notation::typography;
use crate::score::Syllable;
use crate::source::{Span, limits};

const MOST_VERSES: usize = 64;

/// The notes of a voice that can take a syllable.
#[derive(Default)]
pub struct Slots {
    /// Measure and event.
    notes: Vec<(usize, usize)>,
    /// The first note of the latest line of music.
    line_start: usize,
    /// The next note starts a new line.
    at_line_start: bool,
    line_continues: bool,
    /// The notes that the latest `w:` line was for.
    sung: std::ops::Range<usize>,
    verse: usize,
    /// Where that line got to, and whether it asked to be continued.
    cursor: (usize, bool),
}

impl Slots {
    pub fn begin_line(&mut self) {
        self.at_line_start |= !self.line_continues;
    }

    pub fn end_line(&mut self, continues: bool) {
        self.line_continues = continues;
    }

    pub fn add(&mut self, measure: usize, event: usize) {
        if std::mem::take(&mut self.at_line_start) {
            self.line_start = self.notes.len();
        }
        self.notes.push((measure, event));
    }

    /// Gives each piece its note, from `first` on; past the last note they get `None`.
    fn align<'a>(
        &self,
        pieces: &[Piece<'a>],
        first: usize,
    ) -> (Vec<(Option<usize>, Piece<'a>)>, usize) {
        let (mut next, mut bar, mut aligned) = (first, None, Vec::new());
        for &piece in pieces {
            if let Piece::Bar = piece {
                bar = bar.map(|bar| bar + 1);
                next += self
                    .notes
                    .iter()
                    .skip(next)
                    .take_while(|(measure, _)| Some(*measure) < bar)
                    .count();
                continue;
            }
            bar = self.notes.get(next).map(|(measure, _)| *measure);
            aligned.push((bar.map(|_| next), piece));
            next += 1;
        }
        (aligned, next)
    }
}

#[derive(Clone, Copy)]
enum Piece<'a> {
    /// With whether a hyphen follows.
    Word(&'a str, bool),
    Skip,
    Bar,
}

fn pieces(line: &str) -> Vec<Piece<'_>> {
    let mut pieces = Vec::new();
    let mut word = None;
    let mut escaped = false;
    for (at, c) in line.char_indices().chain([(line.len(), '\n')]) {
        // A long dash between words is punctuation, but any other was typed as a hyphen.
        let c = if c == '—' { c } else { typography::plain(c) };
        if (std::mem::take(&mut escaped) && c != '\n') || !(c.is_whitespace() || "-_*|".contains(c))
        {
            escaped = c == '\\' && word.is_none_or(|start| !line[start..at].ends_with('\\'));
            word.get_or_insert(at);
            continue;
        }
        let ended = word
            .take()
            .map(|start| pieces.push(Piece::Word(&line[start..at], false)))
            .is_some();
        if c == '-'
            && let Some(Piece::Word(_, hyphen)) = pieces
                .iter_mut()
                .rev()
                .take(8)
                .find(|piece| matches!(piece, Piece::Word(..)))
        {
            *hyphen = true;
        }
        match c {
            '-' if ended => {}
            '-' | '_' | '*' => pieces.push(Piece::Skip),
            '|' => pieces.push(Piece::Bar),
            _ => {}
        }
    }
    pieces
}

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
