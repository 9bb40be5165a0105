//! The system's fonts. They are not looked at until some text needs one.

use std::collections::HashMap;
use std::sync::{LazyLock, Mutex, PoisonError};

use fontique::{
    Attributes, Collection, CollectionOptions, FallbackKey, FamilyId, FontStyle, FontWeight,
    FontWidth, GenericFamily, Language, QueryFamily, QueryStatus, SourceCache,
};
use skrifa::raw::TableProvider;
use unicode_script::Script;

use super::face::{Face, Font};

/// The answer depends on the question alone, not on what was asked before, so a page comes out the same each time.
pub fn font_having(character: char, script: Script, face: Face) -> Option<&'static Font> {
    static FONTS: LazyLock<Mutex<SystemFonts>> = LazyLock::new(|| Mutex::new(SystemFonts::new()));
    let mut fonts = FONTS.lock().unwrap_or_else(PoisonError::into_inner);
    let bold = matches!(face, Face::Bold | Face::BoldItalic);
    let choices = [Choice::ForScript(script), Choice::Any];
    choices.into_iter().find_map(|choice| {
        let mut candidates = fonts.candidates(choice, bold).iter().copied();
        candidates.find(|font| font.glyph_for(character).is_some())
    })
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Choice {
    ForScript(Script),
    Any,
}

struct SystemFonts {
    collection: Collection,
    files: SourceCache,
    /// By the id of the file, and the index within it.
    loaded: HashMap<(u64, u32), Option<&'static Font>>,
    candidates: HashMap<(Choice, bool), Vec<&'static Font>>,
}

impl SystemFonts {
    fn new() -> Self {
        Self {
            collection: Collection::new(CollectionOptions {
                shared: false,
                system_fonts: true,
            }),
            files: SourceCache::default(),
            loaded: HashMap::new(),
            candidates: HashMap::new(),
        }
    }

    /// Best first.
    fn candidates(&mut self, choice: Choice, bold: bool) -> &[&'static Font] {
        if !self.candidates.contains_key(&(choice, bold)) {
            let families = self.families(choice);
            let fonts = self.load(families, bold);
            self.candidates.insert((choice, bold), fonts);
        }
        &self.candidates[&(choice, bold)]
    }

    fn families(&mut self, choice: Choice) -> Vec<FamilyId> {
        let collection = &mut self.collection;
        match choice {
            Choice::ForScript(script) => {
                let Ok(tag) = fontique::Script::parse(script.short_name()) else {
                    return Vec::new();
                };
                // Without a language, Han has no fallback on some systems.
                let language = Language::parse("zh-SG")
                    .ok()
                    .filter(|_| script == Script::Han);
                let named = serif_families(script)
                    .iter()
                    .filter_map(|name| collection.family_id(name));
                let mut families: Vec<_> = named.collect();
                families
                    .extend(collection.fallback_families(FallbackKey::new(tag, language.as_ref())));
                families
            }
            Choice::Any => {
                let mut families: Vec<_> =
                    collection.generic_families(GenericFamily::Serif).collect();
                let mut names: Vec<String> = collection.family_names().map(String::from).collect();
                names.sort();
                families.extend(names.iter().filter_map(|name| collection.family_id(name)));
                families
            }
        }
    }

    fn load(&mut self, families: Vec<FamilyId>, bold: bool) -> Vec<&'static Font> {
        let weight = if bold {
            FontWeight::BOLD
        } else {
            FontWeight::NORMAL
        };
        let mut query = self.collection.query(&mut self.files);
        query.set_families(families.into_iter().map(QueryFamily::Id));
        query.set_attributes(Attributes::new(
            FontWidth::NORMAL,
            FontStyle::Normal,
            weight,
        ));
        let mut fonts = Vec::new();
        query.matches_with(|found| {
            let font = self
                .loaded
                .entry((found.blob.id(), found.index))
                .or_insert_with(|| {
                    let file = Box::leak(Box::new(found.blob.clone())).data();
                    let font = Font::new(file, found.index).filter(can_be_embedded)?;
                    Some(&*Box::leak(Box::new(font)))
                });
            fonts.extend(*font);
            QueryStatus::Continue
        });
        fonts
    }
}

/// Left to itself, a system may set Chinese with the Japanese forms of its characters.
fn serif_families(script: Script) -> &'static [&'static str] {
    match script {
        Script::Han => &[
            "Noto Serif CJK SC",
            "Noto Sans CJK SC",
            "Songti SC",
            "SimSun",
        ],
        Script::Hiragana => &["Noto Serif CJK JP", "Hiragino Mincho ProN", "Yu Mincho"],
        Script::Hangul => &["Noto Serif CJK KR", "AppleMyungjo", "Batang"],
        _ => &[],
    }
}

/// Whether it has plain outlines, which a font of coloured pictures does not.
fn can_be_embedded(font: &Font) -> bool {
    let tables = &font.tables;
    (tables.glyf().is_ok() || tables.cff().is_ok())
        && tables.colr().is_err()
        && tables.sbix().is_err()
}
