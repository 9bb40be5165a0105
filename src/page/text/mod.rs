//! A line of text, shaped and measured.

mod shaping;
#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::cell::RefCell;
use std::collections::HashMap;
use std::sync::Arc;

use super::font::Face;
use super::geometry::{Point, Rect};
use shaping::Shaped;
pub(super) use shaping::{TextGlyph, printable};

/// How many lines each thread remembers for each face.
const CACHED_LINES: usize = 4096;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TextStyle {
    pub face: Face,
    /// The em, in staff spaces.
    pub size: f32,
}

impl TextStyle {
    pub const fn new(face: Face, size: f32) -> Self {
        Self { face, size }
    }

    /// How far the tall letters rise above the baseline.
    pub fn ascent(self) -> f32 {
        0.7 * self.size
    }

    /// How far the letters' tails hang below the baseline.
    pub fn descent(self) -> f32 {
        0.24 * self.size
    }

    pub fn cap_height(self) -> f32 {
        0.65 * self.size
    }

    pub fn x_height(self) -> f32 {
        0.43 * self.size
    }

    pub fn line_height(self) -> f32 {
        1.2 * self.size
    }
}

/// One line in any script, ready to be measured and placed. Cloning it is cheap.
#[derive(Clone, Debug, PartialEq)]
pub struct Text {
    shaped: Arc<Shaped>,
    size: f32,
}

impl Text {
    /// Line ends and other control characters become spaces.
    pub fn new(text: &str, style: TextStyle) -> Self {
        thread_local! {
            static CACHE: RefCell<[HashMap<String, Arc<Shaped>>; 4]> = RefCell::default();
        }
        let shaped = CACHE.with_borrow_mut(|faces| {
            let lines = &mut faces[style.face as usize];
            if let Some(shaped) = lines.get(text) {
                return Arc::clone(shaped);
            }
            if lines.len() >= CACHED_LINES {
                lines.clear();
            }
            let shaped = Arc::new(Shaped::new(text, style.face));
            lines.insert(text.to_owned(), Arc::clone(&shaped));
            shaped
        });
        Self {
            shaped,
            size: style.size,
        }
    }

    pub fn as_str(&self) -> &str {
        &self.shaped.text
    }

    /// The em.
    pub fn size(&self) -> f32 {
        self.size
    }

    /// How far on the next text would begin.
    pub fn width(&self) -> f32 {
        self.shaped.advance * self.size
    }

    /// The box around its ink, from the left end of its baseline. [`Rect::NOTHING`] if it is blank.
    pub fn bounds(&self) -> Rect {
        self.shaped.bounds.transformed(self.size, Point::ZERO)
    }

    pub fn scaled(self, factor: f32) -> Self {
        Self {
            size: self.size * factor,
            ..self
        }
    }

    pub fn missing_characters(&self) -> impl Iterator<Item = char> {
        let missing = self.glyphs().iter().filter(|glyph| glyph.id == 0);
        missing.flat_map(|glyph| {
            let cluster = self.as_str()[glyph.cluster.clone()].chars();
            cluster.filter(|&character| glyph.font.glyph_for(character).is_none())
        })
    }

    /// From left to right.
    pub(super) fn glyphs(&self) -> &[TextGlyph] {
        &self.shaped.glyphs
    }

    /// The glyphs that belong together, with the characters that they show. Both run from left to right.
    pub(super) fn clusters(&self) -> impl Iterator<Item = (&[TextGlyph], Cow<'_, str>)> {
        let clusters = self.glyphs().chunk_by(|a, b| a.cluster == b.cluster);
        clusters.map(|glyphs| {
            let characters = &self.as_str()[glyphs[0].cluster.clone()];
            if glyphs[0].right_to_left {
                (glyphs, characters.chars().rev().collect())
            } else {
                (glyphs, characters.into())
            }
        })
    }
}

/// A chord symbol as it is printed: `Bb7#9` becomes `B♭7♯9`.
pub fn with_accidental_signs(symbol: &str) -> String {
    let characters: Vec<char> = symbol.chars().collect();
    let mut printed = String::with_capacity(symbol.len() + 2);
    for (index, &character) in characters.iter().enumerate() {
        let after_note = printed.ends_with(['A', 'B', 'C', 'D', 'E', 'F', 'G', '♭']);
        let before_degree = characters.get(index + 1).is_some_and(char::is_ascii_digit);
        let after_bass = printed
            .strip_suffix(['a', 'b', 'c', 'd', 'e', 'f', 'g'])
            .is_some_and(|rest| rest.ends_with('/'));
        printed.push(match character {
            '#' => '♯',
            'b' if after_note || after_bass || before_degree => '♭',
            other => other,
        });
    }
    printed
}
