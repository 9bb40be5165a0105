//! The type styles, and words that must fit a width.

use crate::page::{Face, Text, TextStyle, with_accidental_signs};
use crate::score::ChordSymbol;
use unicode_segmentation::UnicodeSegmentation;

pub const TITLE: TextStyle = TextStyle::new(Face::Bold, 3.8);
pub const SUBTITLE: TextStyle = TextStyle::new(Face::Regular, 2.8);
pub const CREDIT: TextStyle = TextStyle::new(Face::Italic, 2.1);
pub const COPYRIGHT: TextStyle = TextStyle::new(Face::Regular, 1.7);
pub const WORDS: TextStyle = TextStyle::new(Face::Regular, 2.4);
pub const LYRIC: TextStyle = TextStyle::new(Face::Regular, 2.15);
pub const CHORD: TextStyle = TextStyle::new(Face::Regular, 2.4);
pub const ANNOTATION: TextStyle = TextStyle::new(Face::Italic, 2.2);
pub const BESIDE_NOTE: TextStyle = TextStyle::new(Face::Regular, 2.0);
pub const TEMPO: TextStyle = TextStyle::new(Face::Bold, 2.3);
pub const METRONOME: TextStyle = TextStyle::new(Face::Regular, 2.3);
pub const LABEL: TextStyle = TextStyle::new(Face::Bold, 2.3);
pub const JUMP: TextStyle = TextStyle::new(Face::BoldItalic, 2.2);
pub const ENDING: TextStyle = TextStyle::new(Face::Bold, 2.0);
pub const BAR_NUMBER: TextStyle = TextStyle::new(Face::Italic, 1.8);
pub const VOICE_NAME: TextStyle = TextStyle::new(Face::Regular, 2.3);
pub const DIGIT: TextStyle = TextStyle::new(Face::Bold, 3.0);
/// For the notes that others play.
pub const QUIET_DIGIT: TextStyle = TextStyle::new(Face::Regular, 3.0);
pub const KEY: TextStyle = TextStyle::new(Face::Bold, 2.6);
pub const TUPLET: TextStyle = TextStyle::new(Face::Italic, 1.9);
pub const INSTRUMENT: TextStyle = TextStyle::new(Face::Italic, 1.8);
pub const BOOK_TITLE: TextStyle = TextStyle::new(Face::Bold, 5.6);
pub const ENTRY: TextStyle = TextStyle::new(Face::Regular, 2.3);
pub const RUNNING_TITLE: TextStyle = TextStyle::new(Face::Italic, 1.8);
pub const PAGE_NUMBER: TextStyle = TextStyle::new(Face::Regular, 2.1);

/// Text shrinks to this share of its size rather than leave a word or two on a line of their own.
const SMALLEST_TO_SAVE_A_LINE: f32 = 0.85;

/// Set smaller if it is wider than `width`.
pub fn fitted(words: &str, style: TextStyle, width: f32) -> Text {
    let text = Text::new(words, style);
    let factor = (width / text.width()).min(1.0);
    text.scaled(factor)
}

/// On one line: a little smaller if that is enough, and else cut short.
pub fn shortened(words: &str, style: TextStyle, width: f32) -> Text {
    match &wrapped(words, style, 1.15 * width)[..] {
        [first, _, ..] => fitted(&format!("{}…", first.as_str()), style, width),
        _ => fitted(words, style, width),
    }
}

/// A chord symbol and what follows it. No symbol is "no chord".
pub fn chord(symbol: Option<&ChordSymbol>, after: &str) -> Text {
    let name = symbol.map_or("N.C.".into(), ChordSymbol::to_string);
    Text::new(&with_accidental_signs(&(name + after)), CHORD)
}

/// In lines no wider than `width`, broken at spaces, or anywhere in a word that is too long.
pub fn wrapped(words: &str, style: TextStyle, width: f32) -> Vec<Text> {
    let measure = |piece: &str| Text::new(piece, style).width();
    let whole = Text::new(words, style);
    // Shaping cuts off an enormous text.
    let is_whole = whole.as_str().len() >= words.len();
    if whole.width() * SMALLEST_TO_SAVE_A_LINE <= width && is_whole {
        return vec![fitted(words, style, width)];
    }
    let mut lines = Vec::new();
    let (mut line, mut used) = (String::new(), 0.0);
    let mut add = |piece: &str| {
        if used + measure(piece.trim_end()) > width && !line.trim().is_empty() {
            lines.push(fitted(line.trim_end(), style, width));
            (line, used) = (String::new(), 0.0);
        }
        line.push_str(piece);
        used += measure(piece);
    };
    for word in words.split_inclusive(' ') {
        if measure(word) > width {
            word.graphemes(true).for_each(&mut add);
        } else {
            add(word);
        }
    }
    lines.push(fitted(line.trim_end(), style, width));
    lines
}
