//! Hebrew and Arabic. egui shapes each word of them, but puts the words from left to right.

use std::borrow::Cow;
use std::ops::Range;

use unicode_bidi::{
    BidiClass, Direction, Level, ParagraphBidiInfo, bidi_class, get_base_direction,
};

/// A part of a line that egui can lay out by itself.
#[derive(Debug, PartialEq, Eq)]
pub struct Piece {
    pub range: Range<usize>,
    pub is_reversed: bool,
}

pub fn starts_at_right(text: &str) -> bool {
    get_base_direction(text) == Direction::Rtl
}

/// From left to right, for a line that starts at the left whatever is in it, as lines of a song's text do.
pub fn pieces(line: &str) -> Vec<Piece> {
    pieces_from(line, Some(Level::ltr()))
}

fn pieces_from(line: &str, level: Option<Level>) -> Vec<Piece> {
    let info = (!line.is_ascii()).then(|| ParagraphBidiInfo::new(line, level));
    let Some(info) = info.filter(ParagraphBidiInfo::has_rtl) else {
        return vec![Piece {
            range: 0..line.len(),
            is_reversed: false,
        }];
    };
    let (levels, runs) = info.visual_runs(0..line.len());
    let in_word = |c| matches!(bidi_class(c), BidiClass::R | BidiClass::AL | BidiClass::NSM);
    let mut pieces = Vec::new();
    for run in runs {
        let is_reversed = levels[run.start].is_rtl();
        let letters: Vec<_> = line[run.clone()].char_indices().collect();
        let words = letters.chunk_by(|a, b| !is_reversed || (in_word(a.1) && in_word(b.1)));
        pieces.extend(words.rev().map(|word| {
            let (last, letter) = word[word.len() - 1];
            Piece {
                range: run.start + word[0].0..run.start + last + letter.len_utf8(),
                is_reversed,
            }
        }));
    }
    pieces
}

/// A label as egui must be given it.
pub fn visual(text: &str) -> Cow<'_, str> {
    let pieces = pieces_from(text, None);
    if pieces.len() == 1 {
        return text.into();
    }
    let shown = |piece: &Piece| mirrored(&text[piece.range.clone()], piece.is_reversed);
    pieces.iter().map(shown).collect::<String>().into()
}

pub fn mirrored(piece: &str, is_reversed: bool) -> &str {
    match piece {
        "(" if is_reversed => ")",
        ")" if is_reversed => "(",
        _ => piece,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_change_places_and_their_letters_do_not() {
        assert_eq!(visual("שיר ערב (2)"), "(2) ערב שיר");
        assert_eq!(visual("Café au lait"), "Café au lait");
        let line = "w: אב-גד הו";
        let shown: String = pieces(line)
            .iter()
            .map(|it| &line[it.range.clone()])
            .collect();
        assert_eq!(shown, "w: הו גד-אב");
    }
}
