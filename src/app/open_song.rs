//! The song in the editor, and the file it belongs to.

use std::path::{Path, PathBuf};

use super::notice::Notice;
use crate::document::Document;
use crate::library::{self, SaveError};
use crate::notation::Notation;
use crate::source::{self, Encoding};

pub struct OpenSong {
    pub document: Document,
    /// `None` until a new song is first saved.
    path: Option<PathBuf>,
    encoding: Encoding,
}

impl OpenSong {
    pub fn from_template(notation: Notation) -> Self {
        let document = Document::new(notation.template(), notation);
        Self {
            document,
            path: None,
            encoding: Encoding::default(),
        }
    }

    /// With no `notation`, the file's name or else its content decides.
    pub fn read(path: &Path, notation: Option<Notation>) -> Result<Self, String> {
        let file = source::read_file(path).map_err(|error| {
            let reason = match error.kind() {
                std::io::ErrorKind::NotFound => "There is no such file".to_owned(),
                std::io::ErrorKind::PermissionDenied => "You are not allowed to read it".to_owned(),
                _ => error.to_string(),
            };
            format!("Could not open “{}”. {reason}.", name_of(path))
        })?;
        let notation = notation
            .or_else(|| Notation::of_file(path, &file.text))
            .unwrap_or_default();
        Ok(Self {
            document: Document::new(&file.text, notation),
            path: Some(library::absolute(path)),
            encoding: file.encoding,
        })
    }

    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// Whether `path` leads to this song's file, by whatever way.
    pub fn is_at(&self, path: &Path) -> bool {
        let real = |path: &Path| {
            path.canonicalize()
                .unwrap_or_else(|_| library::absolute(path))
        };
        self.path().is_some_and(|own| real(own) == real(path))
    }

    pub fn name(&self) -> String {
        self.path().map_or_else(|| "Untitled".to_owned(), name_of)
    }

    /// The title of the tune at the cursor, or else the file's name.
    pub fn title(&self) -> String {
        let title = &self.document.song().timeline.title;
        if title.is_empty() {
            self.name()
        } else {
            source::printable(title)
        }
    }

    pub fn save_to(&mut self, path: &Path) -> Result<Notice, SaveError> {
        let (bytes, encoding) = source::encode(&self.document.text().to_string(), self.encoding);
        library::save(path, &bytes)?;
        self.document.mark_saved();
        self.path = Some(library::absolute(path));
        let before = std::mem::replace(&mut self.encoding, encoding);
        Ok(if before == encoding {
            Notice::done(format!("Saved “{}”", self.name()))
        } else {
            let (new, old) = (encoding.name(), before.name());
            Notice::warning(format!(
                "Saved as {new}, because {old} cannot hold all of the text."
            ))
        })
    }
}

pub fn name_of(path: &Path) -> String {
    source::printable(
        &path
            .file_name()
            .unwrap_or(path.as_os_str())
            .to_string_lossy(),
    )
}
