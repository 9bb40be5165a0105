//! Characters to glyphs: a line is cut where its direction, script or font changes, and each piece is shaped.

use std::ops::Range;

use harfrust::{Direction, ShapeOptions, UnicodeBuffer};
use unicode_bidi::ParagraphBidiInfo;
use unicode_normalization::UnicodeNormalization;
use unicode_script::{Script, UnicodeScript};
use unicode_segmentation::UnicodeSegmentation;

use crate::page::font::{Face, Font};
use crate::page::geometry::{Point, Rect};

/// No page is wide enough for more characters than this.
const LONGEST_LINE: usize = 2000;

/// Measured in ems.
#[derive(Debug, Default, PartialEq)]
pub struct Shaped {
    pub text: String,
    pub glyphs: Vec<TextGlyph>,
    pub advance: f32,
    pub bounds: Rect,
}

#[derive(Clone, Debug, PartialEq)]
pub struct TextGlyph {
    pub font: &'static Font,
    /// 0 is the box that stands for a missing character.
    pub id: u16,
    /// In ems from the start of the baseline.
    pub at: Point,
    /// The bytes of the text that it shows. A letter and its marks share theirs.
    pub cluster: Range<usize>,
    pub right_to_left: bool,
}

struct Piece {
    bytes: Range<usize>,
    script: Script,
    font: &'static Font,
}

impl Shaped {
    pub fn new(text: &str, face: Face) -> Self {
        let text = printable(text);
        let mut shaped = Self::default();
        for (bytes, right_to_left) in runs_from_left(&text) {
            let mut pieces = pieces(&text, bytes, face);
            if right_to_left {
                pieces.reverse();
            }
            for piece in pieces {
                shaped.add(&text, &piece, right_to_left);
            }
        }
        Self { text, ..shaped }
    }

    fn add(&mut self, text: &str, piece: &Piece, right_to_left: bool) {
        let Piece { bytes, font, .. } = piece;
        let mut buffer = UnicodeBuffer::new();
        buffer.push_str(&text[bytes.clone()]);
        buffer.set_direction(if right_to_left {
            Direction::RightToLeft
        } else {
            Direction::LeftToRight
        });
        buffer.guess_segment_properties();
        let output = font.shaper().shape(buffer, ShapeOptions::new());

        let start_of = |info: &harfrust::GlyphInfo| bytes.start + info.cluster as usize;
        let mut starts: Vec<usize> = output.glyph_infos().iter().map(start_of).collect();
        starts.sort_unstable();
        let ems = |units: i32| units as f32 / font.units_per_em;
        for (info, position) in output.glyph_infos().iter().zip(output.glyph_positions()) {
            let start = start_of(info);
            let end = starts.get(starts.partition_point(|&other| other <= start));
            let id = u16::try_from(info.glyph_id).unwrap_or_default();
            let at = Point::new(
                self.advance + ems(position.x_offset),
                ems(-position.y_offset),
            );
            self.bounds = self.bounds.union(font.outline(id).bounds.moved(at));
            self.advance += ems(position.x_advance);
            self.glyphs.push(TextGlyph {
                font,
                id,
                at,
                cluster: start..*end.unwrap_or(&bytes.end),
                right_to_left,
            });
        }
    }
}

/// One line that any file format can hold.
pub fn printable(text: &str) -> String {
    let characters = text
        .chars()
        .take(LONGEST_LINE)
        .map(|character| match character {
            '\u{2028}' | '\u{2029}' | '\u{FFFE}' | '\u{FFFF}' => ' ',
            control if control.is_control() => ' ',
            other => other,
        });
    // The font lacks the Latin ligatures that text copied from a PDF can have.
    let spelt_out = characters.flat_map(|character| {
        let is_ligature = matches!(character, '\u{FB00}'..='\u{FB06}');
        let letters = is_ligature.then(|| character.nfkd()).into_iter().flatten();
        letters.chain((!is_ligature).then_some(character))
    });
    spelt_out.nfc().collect()
}

/// The stretches of one direction, and whether each reads from right to left.
fn runs_from_left(text: &str) -> Vec<(Range<usize>, bool)> {
    if text.is_ascii() {
        return vec![(0..text.len(), false)];
    }
    let (levels, runs) = ParagraphBidiInfo::new(text, None).visual_runs(0..text.len());
    runs.into_iter()
        .map(|run| (run.clone(), levels[run.start].is_rtl()))
        .collect()
}

fn pieces(text: &str, bytes: Range<usize>, face: Face) -> Vec<Piece> {
    let run = &text[bytes.clone()];
    // Han among kana is Japanese, and takes the same font.
    let japanese = run
        .chars()
        .any(|character| matches!(character.script(), Script::Hiragana | Script::Katakana));
    let script_of = |character: char| match character.script() {
        Script::Common | Script::Inherited | Script::Unknown => None,
        Script::Han | Script::Katakana if japanese => Some(Script::Hiragana),
        script => Some(script),
    };
    let mut script = run.chars().find_map(script_of).unwrap_or(Script::Latin);
    let mut pieces: Vec<Piece> = Vec::new();
    for (offset, letter) in run.grapheme_indices(true) {
        script = letter.chars().find_map(script_of).unwrap_or(script);
        let font = font_for(letter, script, face);
        let start = bytes.start + offset;
        let end = start + letter.len();
        match pieces.last_mut() {
            Some(last) if last.script == script && last.font == font => last.bytes.end = end,
            _ => pieces.push(Piece {
                bytes: start..end,
                script,
                font,
            }),
        }
    }
    pieces
}

/// A font that has a letter with all its marks, or failing that the letter alone.
fn font_for(letter: &str, script: Script, face: Face) -> &'static Font {
    let fonts = || {
        letter
            .chars()
            .filter_map(|character| Font::having(character, script, face))
    };
    let whole = fonts().find(|font| {
        letter
            .chars()
            .all(|character| font.glyph_for(character).is_some())
    });
    whole
        .or_else(|| fonts().next())
        .unwrap_or_else(|| Font::text(face))
}
