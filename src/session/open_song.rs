//! The song in the editor, and the file it belongs to.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

use super::notice::Notice;
use crate::disk::{self, SaveError};
use crate::document::Document;
use crate::export;
use crate::library::{self, Draft};
use crate::notation::Notation;
use crate::source::{self, Encoding};

pub struct OpenSong {
    pub document: Document,
    /// `None` until a new song is first saved.
    path: Option<PathBuf>,
    encoding: Encoding,
    /// Of the file's text as last read, written or overruled; `None` if there was no file.
    fingerprint: Option<u64>,
}

/// What has become of the file since it was last read or written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OnDisk {
    Same,
    Changed,
    Gone,
}

impl OpenSong {
    pub fn from_template(notation: Notation) -> Self {
        Self::untitled(notation.template(), notation)
    }

    fn untitled(text: &str, notation: Notation) -> Self {
        Self {
            document: Document::new(text, notation),
            path: None,
            encoding: Encoding::default(),
            fingerprint: None,
        }
    }

    /// A new song that no file holds.
    pub fn unsaved(text: &str, notation: Notation) -> Self {
        let mut song = Self::untitled(text, notation);
        song.document.mark_unsaved();
        song
    }

    /// The draft as one edit of its file, so that Undo leads back to what is saved.
    pub fn from_draft(draft: &Draft) -> Self {
        let mut notations = Notation::ALL.into_iter();
        let notation = notations
            .find(|it| it.extension() == draft.notation)
            .unwrap_or_default();
        let file = draft.path.as_deref().filter(|path| path.is_file());
        let saved = file.and_then(|path| Self::read(path, Some(notation)).ok());
        let mut song = saved.unwrap_or_else(|| Self::unsaved(&draft.text, notation));
        song.path.clone_from(&draft.path);
        song.document.replace_text(&draft.text);
        if !song.document.is_dirty() {
            song.document.mark_unsaved();
        }
        song.document.move_to(draft.cursor, false);
        song
    }

    /// Puts off copying the text until it is called.
    pub fn draft(&self) -> impl FnOnce() -> Draft + Send + use<> {
        let text = self.document.text().clone();
        let draft = Draft {
            path: self.path.clone(),
            title: self.document.song().timeline.title.clone(),
            notation: self.document.notation().extension().into(),
            cursor: self.document.cursor(),
            text: String::new(),
        };
        move || Draft {
            text: text.to_string(),
            ..draft
        }
    }

    /// With no `notation`, the file's name or else its content decides.
    pub fn read(path: &Path, notation: Option<Notation>) -> Result<Self, String> {
        let (text, encoding) = read_file(path)?;
        let notation = notation
            .or_else(|| Notation::of_file(path, &text))
            .unwrap_or_default();
        Ok(Self {
            document: Document::new(&text, notation),
            path: Some(library::absolute(path)),
            encoding,
            fingerprint: Some(fingerprint(&text)),
        })
    }

    fn fingerprint_now(&self) -> Option<u64> {
        // Reading a pipe again would wait for ever.
        let path = self.path().filter(|path| path.is_file())?;
        Some(fingerprint(
            &source::read_file(path)
                .map(|file| file.text)
                .unwrap_or_default(),
        ))
    }

    pub fn look_at_file(&self) -> OnDisk {
        match self.fingerprint_now() {
            now if now == self.fingerprint => OnDisk::Same,
            Some(_) => OnDisk::Changed,
            None => OnDisk::Gone,
        }
    }

    /// Keeps the text in the editor, to be saved over whatever the file holds now.
    pub fn overrule_file(&mut self) {
        self.fingerprint = self.fingerprint_now();
        self.document.mark_unsaved();
    }

    /// Takes the file's text, as a step that can be undone.
    pub fn reload(&mut self) -> Notice {
        match self.read_again() {
            Ok(()) => Notice::done("Reloaded, because another program changed the file"),
            Err(reason) => Notice::failure(reason),
        }
    }

    fn read_again(&mut self) -> Result<(), String> {
        let Some(path) = self.path() else {
            return Ok(());
        };
        let (text, encoding) = read_file(path).inspect_err(|_| self.overrule_file())?;
        self.document.replace_text(&text);
        self.document.mark_saved();
        (self.encoding, self.fingerprint) = (encoding, Some(fingerprint(&text)));
        Ok(())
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

    /// A file name made of the tune's title, or else of the song's own name.
    pub fn name_for(&self, extension: &str) -> String {
        let title = &self.document.song().timeline.title;
        let stem = self
            .path()
            .and_then(Path::file_stem)
            .filter(|_| title.is_empty());
        let stem = stem.map_or(title.into(), |stem| stem.to_string_lossy());
        format!("{}.{extension}", export::file_stem(&stem))
    }

    pub fn save_to(&mut self, path: &Path) -> Result<Notice, SaveError> {
        let (bytes, encoding) = source::encode(&self.document.text().to_string(), self.encoding);
        disk::save(path, &bytes)?;
        self.document.mark_saved();
        let as_read = source::read(&bytes[..]).map(|file| file.text);
        self.fingerprint = Some(fingerprint(&as_read.unwrap_or_default()));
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

fn read_file(path: &Path) -> Result<(String, Encoding), String> {
    source::read_file(path)
        .map(|file| (file.text, file.encoding))
        .map_err(|error| {
            let reason = match error.kind() {
                std::io::ErrorKind::NotFound => "There is no such file".to_owned(),
                std::io::ErrorKind::PermissionDenied => "You are not allowed to read it".to_owned(),
                _ => error.to_string(),
            };
            format!("Could not open “{}”. {reason}.", name_of(path))
        })
}

fn fingerprint(text: &str) -> u64 {
    let mut hasher = DefaultHasher::new();
    text.hash(&mut hasher);
    hasher.finish()
}
