//! A block's symbols and words as PDF text.

use pdf_writer::{Content, Name, Str, TextStr};

use super::fonts::{Fonts, Subset, THOUSANDTHS};
use super::stream::{UNITS_PER_SPACE, in_units};
use crate::page::block::Block;
use crate::page::font::{Font, SPACES_PER_EM};
use crate::page::geometry::Point;
use crate::page::item::{Shape, Symbol};
use crate::page::text::{Text, TextGlyph};

pub struct Typesetter<'a> {
    content: &'a mut Content,
    fonts: &'a Fonts,
    /// The font and size in force.
    chosen: Option<(&'static Font, f32)>,
    /// Where the last text began. The next is placed from there.
    at: Point,
}

impl<'a> Typesetter<'a> {
    pub fn new(content: &'a mut Content, fonts: &'a Fonts) -> Self {
        Self {
            content,
            fonts,
            chosen: None,
            at: Point::ZERO,
        }
    }

    pub fn set(mut self, block: &Block) {
        self.content.begin_text();
        for symbol in block.items().iter().filter_map(|item| item.symbol()) {
            self.symbol(symbol);
        }
        for item in block.items() {
            if let Shape::Text(text, at) = &item.shape {
                self.text(text, *at);
            }
        }
        self.content.end_text();
    }

    fn symbol(&mut self, symbol: Symbol) {
        let code = self
            .choose(Font::music(), symbol.scale.x * SPACES_PER_EM)
            .code(symbol.glyph.id());
        if symbol.turned || symbol.scale.x != symbol.scale.y {
            let [a, b, c, d, ..] = symbol.matrix().map(|factor| factor / symbol.scale.x);
            let at = in_units(symbol.at);
            self.content
                .set_text_matrix([a, -b, -c, d, at.x, at.y])
                .show(Str(&code));
            self.content.set_text_matrix([1.0, 0.0, 0.0, 1.0, 0.0, 0.0]);
            self.at = Point::ZERO;
        } else {
            self.move_to(symbol.at);
            self.content.show(Str(&code));
        }
    }

    /// Where the font's own map from glyphs to characters would mislead, the characters are spelt out.
    fn text(&mut self, text: &Text, at: Point) {
        let glyphs = text.glyphs();
        let (mut shown, mut end) = (0, 0);
        for (cluster, characters) in text.clusters() {
            let start = end;
            end += cluster.len();
            if !matches!(cluster, [glyph] if self.fonts.of(glyph.font).means(glyph.id, &characters))
            {
                self.glyphs(&glyphs[shown..start], at, text.size());
                self.spell_out(cluster, &characters, at, text.size());
                shown = end;
            }
        }
        self.glyphs(&glyphs[shown..], at, text.size());
    }

    /// The widest glyph stands for all the characters, so that a reader finds no gap where a mark is.
    fn spell_out(&mut self, cluster: &[TextGlyph], characters: &str, at: Point, em: f32) {
        let width = |index: &usize| cluster[*index].font.advance(cluster[*index].id);
        let widest = (0..cluster.len()).max_by(|a, b| width(a).total_cmp(&width(b)));
        for index in 0..cluster.len() {
            let meaning = if Some(index) == widest {
                characters
            } else {
                ""
            };
            self.content
                .begin_marked_content_with_properties(Name(b"Span"))
                .properties()
                .actual_text(TextStr(meaning));
            self.glyphs(&cluster[index..=index], at, em);
            self.content.end_marked_content();
        }
    }

    fn glyphs(&mut self, glyphs: &[TextGlyph], at: Point, em: f32) {
        for run in glyphs.chunk_by(|a, b| a.font == b.font && a.at.y == b.at.y) {
            let subset = self.choose(run[0].font, em);
            self.move_to(at + run[0].at * em);
            let mut show = self.content.show_positioned();
            let mut items = show.items();
            let (mut codes, mut pen) = (Vec::new(), run[0].at.x);
            for glyph in run {
                let kern = ((pen - glyph.at.x) * THOUSANDTHS).round();
                if kern != 0.0 {
                    items.show(Str(&codes)).adjust(kern);
                    codes.clear();
                }
                codes.extend(subset.code(glyph.id));
                pen += glyph.font.advance(glyph.id) - kern / THOUSANDTHS;
            }
            items.show(Str(&codes));
        }
    }

    fn choose(&mut self, font: &'static Font, em: f32) -> &'a Subset {
        let subset = self.fonts.of(font);
        let size = (em * UNITS_PER_SPACE * 10.0).round() / 10.0;
        if self.chosen.replace((font, size)) != Some((font, size)) {
            self.content.set_font(subset.name(), size);
        }
        subset
    }

    fn move_to(&mut self, point: Point) {
        let step = in_units(point) - self.at;
        self.content.next_line(step.x, step.y);
        self.at = self.at + step;
    }
}
