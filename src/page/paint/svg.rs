//! A page as an SVG file.
//!
//! The outline of each glyph is in the file, so it needs no font and looks the same in browsers, word processors and
//! drawing programs. Over the outlines lie the words as clear text, to be searched, copied and read aloud.

use std::collections::HashSet;
use std::fmt::{self, Display, Write};

use html_escape::encode_text;

use crate::page::font::{Font, SPACES_PER_EM};
use crate::page::geometry::{Path, Point, Segment};
use crate::page::item::{Shape, Symbol};
use crate::page::paper::{Page, Placed};
use crate::page::text::{Text, printable};

/// Outlines are drawn this large and scaled down, so that their numbers are short.
const EM: f32 = 1000.0;

pub fn write(page: &Page, title: &str) -> String {
    let mut svg = Svg::default();
    svg.page(page, title).expect("a string takes any text");
    svg.text
}

#[derive(Default)]
struct Svg {
    text: String,
    /// The names of the glyphs whose outlines it has so far.
    defined: HashSet<String>,
}

impl Svg {
    fn page(&mut self, page: &Page, title: &str) -> fmt::Result {
        let [width, height] = [page.width, page.height].map(Number);
        writeln!(
            self.text,
            r#"<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="{width}pt" height="{height}pt" viewBox="0 0 {width} {height}" font-family="'Libertinus Serif', serif">"#
        )?;
        if !title.is_empty() {
            writeln!(
                self.text,
                "<title>{}</title>",
                encode_text(&printable(title))
            )?;
        }
        writeln!(
            self.text,
            r##"<rect width="{width}" height="{height}" fill="#fff"/>"##
        )?;
        page.blocks
            .iter()
            .try_for_each(|placed| self.block(placed))?;
        writeln!(self.text, "</svg>")
    }

    fn block(&mut self, placed: &Placed) -> fmt::Result {
        writeln!(
            self.text,
            r#"<g transform="translate({}) scale({})">"#,
            Pair(placed.origin),
            placed.scale
        )?;
        for item in placed.block.items() {
            match &item.shape {
                Shape::Symbol(symbol) => self.symbol(*symbol)?,
                Shape::Text(text, at) => self.words(text, *at)?,
                Shape::Rule(rect) => {
                    let [x, y, width, height] =
                        [rect.left, rect.top, rect.width(), rect.height()].map(Number);
                    writeln!(
                        self.text,
                        r#"<rect x="{x}" y="{y}" width="{width}" height="{height}"/>"#
                    )?;
                }
                Shape::Fill(path) => writeln!(self.text, r#"<path d="{}"/>"#, Data(path, 1.0))?,
                Shape::Stroke(stroke) => {
                    let (data, width) = (Data(&stroke.path, 1.0), Number(stroke.thickness));
                    write!(
                        self.text,
                        r##"<path d="{data}" fill="none" stroke="#000" stroke-width="{width}""##
                    )?;
                    if let Some([dash, gap]) = stroke.dashes {
                        write!(
                            self.text,
                            r#" stroke-dasharray="{} {}""#,
                            Number(dash),
                            Number(gap)
                        )?;
                    }
                    writeln!(self.text, "/>")?;
                }
            }
        }
        writeln!(self.text, "</g>")
    }

    fn symbol(&mut self, symbol: Symbol) -> fmt::Result {
        let name = self.define(Font::music(), symbol.glyph.id())?;
        let [a, b, c, d, ..] = symbol.matrix().map(|factor| factor * SPACES_PER_EM / EM);
        writeln!(
            self.text,
            r##"<use xlink:href="#{name}" transform="matrix({a} {b} {c} {d} {})"/>"##,
            Pair(symbol.at)
        )
    }

    fn words(&mut self, text: &Text, at: Point) -> fmt::Result {
        write!(
            self.text,
            r#"<g transform="translate({}) scale({})">"#,
            Pair(at),
            text.size() / EM
        )?;
        for glyph in text.glyphs() {
            let name = self.define(glyph.font, glyph.id)?;
            let [x, y] = [glyph.at.x * EM, glyph.at.y * EM].map(Number);
            write!(
                self.text,
                r##"<use xlink:href="#{name}" x="{x}" y="{y}"/>"##
            )?;
        }
        writeln!(
            self.text,
            r#"<text font-size="{EM}" textLength="{}" lengthAdjust="spacingAndGlyphs" opacity="0">{}</text></g>"#,
            Number(text.width() / text.size() * EM),
            encode_text(text.as_str())
        )
    }

    /// The name of a glyph, whose outline goes into the file the first time. Two pictures pasted into one web page
    /// share their names, so a name holds the font's size in bytes and means the same in both.
    fn define(&mut self, font: &'static Font, id: u16) -> Result<String, fmt::Error> {
        let name = format!("g{:x}-{}-{id}", font.file.len(), font.index);
        if self.defined.insert(name.clone()) {
            writeln!(
                self.text,
                r#"<defs><path id="{name}" d="{}"/></defs>"#,
                Data(&font.outline(id).path, EM)
            )?;
        }
        Ok(name)
    }
}

/// To three decimal places at most.
struct Number(f32);

impl Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        ((f64::from(self.0) * 1000.0).round() / 1000.0 + 0.0).fmt(f)
    }
}

struct Pair(Point);

impl Display for Pair {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} {}", Number(self.0.x), Number(self.0.y))
    }
}

/// A path, and how much larger to draw it.
struct Data<'a>(&'a Path, f32);

impl Display for Data<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let pair = |point: Point| Pair(point * self.1);
        self.0.0.iter().try_for_each(|segment| match *segment {
            Segment::Move(start) => write!(f, "M{}", pair(start)),
            Segment::Line(end) => write!(f, "L{}", pair(end)),
            Segment::Curve(first, second, end) => {
                write!(f, "C{} {} {}", pair(first), pair(second), pair(end))
            }
            Segment::Close => write!(f, "Z"),
        })
    }
}
