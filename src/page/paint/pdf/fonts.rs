//! The fonts of a PDF, cut down to the glyphs in use, each with the characters that it stands for.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::io;

use pdf_writer::types::{CidFontType, FontFlags, SystemInfo, UnicodeCmap};
use pdf_writer::writers::Resources;
use pdf_writer::{Filter, Finish, Name, Pdf, Rect, Ref, Str};
use skrifa::MetadataProvider;
use skrifa::instance::{LocationRef, Size};
use skrifa::raw::TableProvider;
use skrifa::string::StringId;
use subsetter::GlyphRemapper;

use super::stream::deflate;
use crate::page::font::{Font, Glyph};
use crate::page::item::Shape;
use crate::page::paper::Page;

/// A PDF measures glyphs in thousandths of an em.
pub const THOUSANDTHS: f32 = 1000.0;
const IDENTITY: SystemInfo = SystemInfo {
    registry: Str(b"Adobe"),
    ordering: Str(b"Identity"),
    supplement: 0,
};
/// The descriptor must give a stem thickness, which matters only for a font that is not embedded.
const STEM_THICKNESS: f32 = 80.0;

/// The music font claims four ems of height, which would make a viewer take a whole system for one line of text.
const MOST_ASCENT: f32 = 900.0;
const MOST_DESCENT: f32 = 250.0;

/// In the order of their first use.
#[derive(Default)]
pub struct Fonts(Vec<Subset>);

pub struct Subset {
    font: &'static Font,
    /// What the pages call it.
    name: String,
    glyphs: GlyphRemapper,
    /// By a glyph's number in the subset. Empty for one that never stands alone.
    meanings: Vec<String>,
}

impl Fonts {
    pub fn used_in(pages: &[Page]) -> Self {
        let mut fonts = Self::default();
        let mut seen = [false; Glyph::ALL.len()];
        let blocks = pages.iter().flat_map(|page| &page.blocks);
        for item in blocks.flat_map(|placed| placed.block.items()) {
            match &item.shape {
                Shape::Symbol(symbol) if !seen[symbol.glyph as usize] => {
                    seen[symbol.glyph as usize] = true;
                    fonts.add(
                        Font::music(),
                        symbol.glyph.id(),
                        &symbol.glyph.code_point().to_string(),
                    );
                }
                Shape::Text(text, _) => {
                    for (cluster, characters) in text.clusters() {
                        for glyph in cluster {
                            let stands_alone = cluster.len() == 1 && glyph.id != 0;
                            fonts.add(
                                glyph.font,
                                glyph.id,
                                if stands_alone { &characters } else { "" },
                            );
                        }
                    }
                }
                _ => {}
            }
        }
        fonts
    }

    fn add(&mut self, font: &'static Font, id: u16, meaning: &str) {
        let index = self
            .0
            .iter()
            .position(|subset| subset.font == font)
            .unwrap_or_else(|| {
                let name = format!("F{}", self.0.len());
                self.0.push(Subset {
                    font,
                    name,
                    glyphs: GlyphRemapper::new(),
                    meanings: Vec::new(),
                });
                self.0.len() - 1
            });
        let Subset {
            glyphs, meanings, ..
        } = &mut self.0[index];
        let number = usize::from(glyphs.remap(id));
        meanings.resize(glyphs.num_gids().into(), String::new());
        if meanings[number].is_empty() {
            meanings[number].push_str(meaning);
        }
    }

    pub fn of(&self, font: &Font) -> &Subset {
        let subset = self.0.iter().find(|subset| subset.font == font);
        subset.expect("the fonts were gathered from these pages")
    }

    /// Writes each font, and under `resources` the names that the pages know them by.
    pub fn embed(&self, pdf: &mut Pdf, resources: Ref, next: &mut Ref) -> io::Result<()> {
        let embed = |subset: &Subset| subset.embed(pdf, next);
        let ids = self.0.iter().map(embed).collect::<io::Result<Vec<Ref>>>()?;
        let names = self.0.iter().map(Subset::name);
        pdf.indirect(resources)
            .start::<Resources>()
            .fonts()
            .pairs(names.zip(ids));
        Ok(())
    }
}

impl Subset {
    pub fn name(&self) -> Name<'_> {
        Name(self.name.as_bytes())
    }

    /// The bytes that show a glyph.
    pub fn code(&self, id: u16) -> [u8; 2] {
        self.glyphs.get(id).unwrap_or_default().to_be_bytes()
    }

    pub fn means(&self, id: u16, characters: &str) -> bool {
        self.glyphs
            .get(id)
            .is_some_and(|number| self.meanings[usize::from(number)] == characters)
    }

    fn embed(&self, pdf: &mut Pdf, next: &mut Ref) -> io::Result<Ref> {
        let [id, descendant, descriptor, file, map] = [(); 5].map(|()| next.bump());
        let full_name = self.full_name();
        let name = Name(full_name.as_bytes());
        let is_cff = self.font.tables.cff().is_ok();
        let mut font = pdf.type0_font(id);
        font.base_font(name)
            .encoding_predefined(Name(b"Identity-H"));
        font.descendant_font(descendant).to_unicode(map);
        font.finish();

        let mut font = pdf.cid_font(descendant);
        font.subtype(if is_cff {
            CidFontType::Type0
        } else {
            CidFontType::Type2
        });
        font.base_font(name)
            .system_info(IDENTITY)
            .font_descriptor(descriptor);
        if !is_cff {
            font.cid_to_gid_map_predefined(Name(b"Identity"));
        }
        let width = |id| (self.font.advance(id) * THOUSANDTHS * 100.0).round() / 100.0;
        font.widths()
            .consecutive(0, self.glyphs.remapped_gids().map(width));
        font.finish();

        self.describe(pdf, descriptor, name)
            .pair(Name(if is_cff { b"FontFile3" } else { b"FontFile2" }), file);
        let program = self.program().map_err(|why| {
            io::Error::other(format!("the font {full_name} cannot be embedded: {why}"))
        })?;
        let packed = deflate(&program);
        let mut stream = pdf.stream(file, &packed);
        stream.filter(Filter::FlateDecode);
        if is_cff {
            stream.pair(Name(b"Subtype"), Name(b"CIDFontType0C"));
        } else {
            stream.pair(Name(b"Length1"), program.len() as i32);
        }
        stream.finish();
        pdf.stream(map, &deflate(&self.character_map()))
            .filter(Filter::FlateDecode);
        Ok(id)
    }

    fn describe<'a>(
        &self,
        pdf: &'a mut Pdf,
        id: Ref,
        name: Name,
    ) -> pdf_writer::writers::FontDescriptor<'a> {
        let metrics = self
            .font
            .tables
            .metrics(Size::new(THOUSANDTHS), LocationRef::default());
        let bounds = metrics.bounds.unwrap_or_default();
        let mut descriptor = pdf.font_descriptor(id);
        descriptor
            .name(name)
            .flags(FontFlags::SYMBOLIC)
            .bbox(Rect::new(
                bounds.x_min,
                bounds.y_min,
                bounds.x_max,
                bounds.y_max,
            ))
            .italic_angle(metrics.italic_angle)
            .ascent(metrics.ascent.min(MOST_ASCENT))
            .descent(metrics.descent.max(-MOST_DESCENT))
            .cap_height(metrics.cap_height.unwrap_or(metrics.ascent))
            .stem_v(STEM_THICKNESS);
        descriptor
    }

    /// A TrueType font whole, but of a CFF font only that table.
    fn program(&self) -> Result<Vec<u8>, subsetter::Error> {
        let file = subsetter::subset(self.font.file, self.font.index, &self.glyphs)?;
        let tables = skrifa::FontRef::new(&file).ok();
        let cff = tables.and_then(|tables| tables.table_data(skrifa::Tag::new(b"CFF ")));
        Ok(cff.map(|table| table.as_bytes().to_vec()).unwrap_or(file))
    }

    fn character_map(&self) -> Vec<u8> {
        let mut map = UnicodeCmap::<u16>::new(Name(b"Custom"), IDENTITY);
        for (meaning, number) in self.meanings.iter().zip(0..=u16::MAX) {
            if !meaning.is_empty() {
                map.pair_with_multiple(number, meaning.chars());
            }
        }
        map.finish().into_vec()
    }

    /// The font's name, after six letters that tell this subset from others.
    fn full_name(&self) -> String {
        let mut hasher = DefaultHasher::new();
        self.glyphs
            .remapped_gids()
            .for_each(|id| id.hash(&mut hasher));
        let letters = Hasher::finish(&hasher)
            .to_le_bytes()
            .map(|byte| char::from(b'A' + byte % 26));
        let own = self
            .font
            .tables
            .localized_strings(StringId::POSTSCRIPT_NAME)
            .english_or_first();
        let own = own.map_or_else(|| self.name.clone(), |name| name.to_string());
        format!("{}+{own}", String::from_iter(&letters[..6]))
    }
}
