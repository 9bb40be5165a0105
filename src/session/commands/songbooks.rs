//! Gathering what is to be printed as a book, unsaved changes included.

use std::path::Path;

use super::sets::unread;
use crate::export::{Binding, Section, Songbook};
use crate::library::Set;
use crate::session::open_song::name_of;
use crate::session::state::Session;

impl Session {
    /// Of the current song's tunes.
    pub fn songbook(&self) -> Songbook {
        let (song, document) = (self.song(), self.document());
        let path = song.path().unwrap_or(Path::new("Tunes"));
        let text = document.text().to_string();
        let mut section = Section::of_file(path, document.notation(), &text);
        let title = std::mem::take(&mut section.title);
        titled(title, vec![section], Vec::new())
    }

    /// Of a file or a set, or of a folder in the order of the song list.
    pub fn songbook_at(&self, path: &Path) -> Songbook {
        if Set::is_named(path) {
            let section = Set::read(path).map(|set| self.finding(path, |it| it.section(set)));
            return match section {
                Ok((section, missing)) => titled(section.title.clone(), vec![section], missing),
                Err(error) => titled(Set::title_of(path), Vec::new(), vec![unread(path, &error)]),
            };
        }
        let catalog = self.library.catalog();
        let folder = catalog.all_folders().find(|it| it.path == path);
        let (title, files) = match folder {
            Some(it) => (
                it.name.clone(),
                it.all_songs().map(|song| &*song.path).collect(),
            ),
            None => (name_of(&path.with_extension("")), vec![path]),
        };
        let (mut sections, mut missing) = (Vec::new(), Vec::new());
        for file in files {
            match self.text_at(Some(file)) {
                Ok((notation, text)) => sections.push(Section::of_file(file, notation, &text)),
                Err(reason) => missing.push(reason),
            }
        }
        titled(title, sections, missing)
    }
}

fn titled(title: String, sections: Vec<Section>, missing: Vec<String>) -> Songbook {
    Songbook {
        binding: Binding {
            title,
            index: false,
        },
        sections: sections.into(),
        missing,
    }
}
