//! The pages of `docs/` that are written for musicians, built in.

use crate::notation::Notation;

pub struct Page {
    pub file: &'static str,
    /// As the contents list it.
    pub name: &'static str,
    pub text: &'static str,
}

macro_rules! page {
    ($file:literal, $name:literal) => {
        Page {
            file: $file,
            name: $name,
            text: include_str!(concat!("../../../docs/", $file)),
        }
    };
}

pub static CHAPTERS: [(&str, &[Page]); 3] = [
    (
        "Using Plainsong",
        &[
            page!("window.md", "The window"),
            page!("library.md", "Your library"),
            page!("practice.md", "Practising"),
            page!("sound.md", "Sound"),
            page!("ensemble.md", "Angklung and bells"),
            page!("command-line.md", "The command line"),
        ],
    ),
    (
        "Writing music",
        &[
            page!("abc.md", "ABC"),
            page!("song-sheets.md", "Song sheets"),
            page!("chords.md", "Chord charts"),
            page!("numbered.md", "Numbered notation"),
            page!("pitchscript.md", "Pitchscript"),
            page!("rethen.md", "Rethen"),
            page!("text.md", "Pasted text"),
        ],
    ),
    (
        "In and out",
        &[
            page!("printing.md", "Printing"),
            page!("rehearsal.md", "Rehearsal packs"),
            page!("export.md", "Export"),
            page!("musicxml.md", "MusicXML"),
            page!("import.md", "Bringing music in"),
        ],
    ),
];

pub fn all() -> impl Iterator<Item = &'static Page> {
    CHAPTERS.iter().flat_map(|(_, pages)| *pages)
}

pub fn named(file: &str) -> Option<&'static Page> {
    all().find(|page| page.file == file)
}

pub fn about(notation: Notation) -> &'static Page {
    let file = match notation {
        Notation::Abc => "abc.md",
        Notation::Pitchscript => "pitchscript.md",
        Notation::Chords => "chords.md",
        Notation::Numbered => "numbered.md",
        Notation::Rethen => "rethen.md",
        Notation::Songsheet => "song-sheets.md",
    };
    named(file).unwrap_or(&CHAPTERS[0].1[0])
}

impl Page {
    /// The page that a link on this one leads to, and the heading there. `None` if it leaves the manual.
    pub fn follow<'a>(&'static self, link: &'a str) -> Option<(&'static Self, &'a str)> {
        match link.split_once('#').unwrap_or((link, "")) {
            ("", heading) => Some((self, heading)),
            (file, heading) => Some((named(file)?, heading)),
        }
    }
}

#[cfg(test)]
mod tests {
    use pulldown_cmark::{Event, Parser, Tag};

    use super::super::markdown::{Block, anchor, blocks};
    use super::*;

    #[test]
    fn each_notation_has_a_page_with_examples_of_it() {
        for notation in Notation::ALL {
            let is_example =
                |block: &Block| matches!(block, Block::Code(it, _) if *it == Some(notation));
            let page = about(notation);
            assert!(blocks(page.text).iter().any(is_example), "{notation:?}");
        }
    }

    #[test]
    fn each_link_within_the_manual_finds_its_heading() {
        let mut followed = 0;
        for page in all() {
            for event in Parser::new(page.text) {
                if let Event::Start(Tag::Link { dest_url, .. }) = event
                    && let Some((to, heading)) = page.follow(&dest_url)
                {
                    let is_it = |block: &Block| anchor(block).is_some_and(|it| it == heading);
                    let found = heading.is_empty() || blocks(to.text).iter().any(is_it);
                    assert!(found, "{} links to {dest_url}", page.file);
                    followed += 1;
                }
            }
        }
        assert!(followed > 20);
    }
}
