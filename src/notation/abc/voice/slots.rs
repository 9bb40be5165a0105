//! Which note each piece of a `w:` or `s:` line goes to.

use crate::notation::typography;

/// The notes of a voice that can take a syllable.
#[derive(Default)]
pub struct Slots {
    /// Measure and event.
    pub notes: Vec<(usize, usize)>,
    /// The first note of the latest line of music.
    pub line_start: usize,
    /// The next note starts a new line.
    at_line_start: bool,
    line_continues: bool,
    /// The notes that the latest `w:` line was for.
    pub sung: std::ops::Range<usize>,
    pub verse: usize,
    /// Where that line got to, and whether it asked to be continued.
    pub cursor: (usize, bool),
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
    pub fn align<'a>(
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
pub enum Piece<'a> {
    /// With whether a hyphen follows.
    Word(&'a str, bool),
    /// The syllable before goes on.
    Hold,
    Skip,
    Bar,
}

pub fn pieces(line: &str) -> Vec<Piece<'_>> {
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
            '-' | '_' => pieces.push(Piece::Hold),
            '*' => pieces.push(Piece::Skip),
            '|' => pieces.push(Piece::Bar),
            _ => {}
        }
    }
    pieces
}
