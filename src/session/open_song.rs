//! The song in the editor, and the file it belongs to.

use std::path::{Path, PathBuf};

use super::notice::{Notice, Remedy};
use crate::disk::{self, SaveError};
use crate::document::Document;
use crate::export;
use crate::layout::View;
use crate::library::{self, Draft, Orphan, SongFile, Stamp};
use crate::notation::Notation;
use crate::source::{self, Charset, Decoded, Encoding};

/// The fingerprint of a song that has not come from a file.
const NO_FILE: u64 = 0;
/// In lines. Past a longer one, such as a licence, a file opens at its first tune.
const LONGEST_HEADER_SHOWN: usize = 12;

pub struct OpenSong {
    pub document: Document,
    /// How its music is shown.
    pub view: View,
    /// `None` until a new song is first saved.
    path: Option<PathBuf>,
    encoding: Encoding,
    /// What the user has said the file is in, whatever it looks like.
    chosen: Option<Charset>,
    /// Of the file's text as last read or written.
    fingerprint: u64,
    stamp: Option<Stamp>,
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

    /// A new song that has nothing to lose yet.
    pub fn untitled(text: &str, notation: Notation) -> Self {
        Self {
            document: Document::new(text, notation),
            path: None,
            encoding: Encoding::default(),
            chosen: None,
            view: View::Natural,
            fingerprint: NO_FILE,
            stamp: None,
        }
    }

    /// A new song that no file holds.
    pub fn unsaved(text: &str, notation: Notation) -> Self {
        let mut song = Self::untitled(text, notation);
        song.document.mark_unsaved();
        song
    }

    /// The draft as one edit of its file, so that Undo leads back to what is saved.
    pub fn recovered(Orphan { draft, written, .. }: &Orphan) -> Self {
        let mut notations = Notation::ALL.into_iter();
        let notation = notations
            .find(|it| it.extension() == draft.notation)
            .unwrap_or_default();
        let file = draft.path.as_deref().filter(|path| path.is_file());
        let saved = file.and_then(|path| Self::read(path, Some(notation)).ok());
        let mut song = saved.unwrap_or_else(|| Self::unsaved(&draft.text, notation));
        song.path.clone_from(&draft.path);
        // A draft that does not say which text it began from is judged by the file's age.
        let modified = file.and_then(|path| path.metadata().ok()?.modified().ok());
        let is_older = modified.is_some_and(|modified| modified <= *written);
        song.fingerprint =
            (draft.based_on).unwrap_or(if is_older { song.fingerprint } else { NO_FILE });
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
            based_on: Some(self.fingerprint),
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
        let mut document = Document::new(&text, notation);
        if document.text().line_of(document.tune_start()) > LONGEST_HEADER_SHOWN {
            document.select_tune(0);
        }
        Ok(Self {
            document,
            path: Some(library::absolute(path)),
            encoding,
            chosen: None,
            view: View::Natural,
            fingerprint: fingerprint(&text),
            stamp: Stamp::of(path),
        })
    }

    pub fn look_at_file(&self) -> OnDisk {
        match self.path().and_then(fingerprint_at) {
            Some(now) if now == self.fingerprint => OnDisk::Same,
            Some(_) => OnDisk::Changed,
            None if self.path().is_some_and(|path| !path.exists()) => OnDisk::Gone,
            None => OnDisk::Same,
        }
    }

    /// Takes in what another program has done to the file, if that loses nothing, and says what it was.
    pub fn follow_file(&mut self) -> Option<Notice> {
        let name = self.name();
        match self.look_at_file() {
            OnDisk::Same => None,
            OnDisk::Changed if self.document.is_dirty() => {
                let text = format!(
                    "Another program has changed “{name}”. When you save, you will be asked which text to keep."
                );
                Some(Notice::warning(text).offering(Remedy::Reload))
            }
            OnDisk::Changed => {
                Some(self.reload("Reloaded, because another program changed the file"))
            }
            OnDisk::Gone if let Some(path) = self.renamed_file() => {
                self.follow_to(path);
                Some(Notice::done(format!(
                    "“{name}” has been renamed to “{}”",
                    self.name()
                )))
            }
            OnDisk::Gone => {
                self.document.mark_unsaved();
                let text = format!(
                    "“{name}” has been moved or deleted. Its text is still here: save to keep it."
                );
                Some(Notice::warning(text).offering(Remedy::SaveAs))
            }
        }
    }

    /// The very file that the song was read from or saved to, if it is still in its folder.
    fn renamed_file(&self) -> Option<PathBuf> {
        let (known, files) = (self.stamp?, self.path()?.parent()?.read_dir().ok()?);
        let mut paths = files.flatten().map(|file| file.path());
        paths.find(|path| SongFile::could_be(path) && Stamp::of(path) == Some(known))
    }

    /// Takes the file's text, as a step that can be undone. Gives `news`, or the reason why not.
    pub fn reload(&mut self, news: &str) -> Notice {
        match read_file(self.path().unwrap_or(Path::new(""))) {
            Ok((text, encoding)) => {
                self.fingerprint = fingerprint(&text);
                let chosen = self.chosen.filter(|_| !encoding.is_certain());
                let again = chosen.and_then(|charset| read_again(&text, &encoding, charset));
                self.take(again.unwrap_or(Decoded { text, encoding }));
                self.document.mark_saved();
                self.stamp = self.path().and_then(Stamp::of);
                Notice::done(news)
            }
            Err(reason) => {
                self.document.mark_unsaved();
                Notice::failure(reason)
            }
        }
    }

    fn take(&mut self, Decoded { text, encoding }: Decoded) {
        self.document.replace_text(&text);
        self.encoding = encoding;
    }

    pub fn encoding(&self) -> &Encoding {
        &self.encoding
    }

    /// Takes the same bytes for other letters, where the guess was wrong.
    pub fn read_as(&mut self, charset: Charset) -> Notice {
        let text = self.document.text().to_string();
        let Some(again) = read_again(&text, &self.encoding, charset) else {
            let own = self.encoding.charset().name();
            return Notice::failure(format!(
                "The text now has letters that {own} lacks. Undo those changes first."
            ));
        };
        let was_dirty = self.document.is_dirty();
        self.take(again);
        self.chosen = Some(charset);
        if !was_dirty {
            self.document.mark_saved();
        }
        Notice::done(format!("Read again as {}", charset.name()))
    }

    /// From the next save on.
    pub fn use_utf8(&mut self) {
        (self.encoding, self.chosen) = (Encoding::default(), None);
        self.document.mark_unsaved();
    }

    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// Whether `path` leads to this song's file, by whatever way.
    pub fn is_at(&self, path: &Path) -> bool {
        self.path().is_some_and(|own| real(own) == real(path))
    }

    /// The way from `folder` to the song's file; empty if that is the file itself.
    pub fn place_within(&self, folder: &Path) -> Option<PathBuf> {
        Some(
            real(self.path()?)
                .strip_prefix(real(folder))
                .ok()?
                .to_owned(),
        )
    }

    /// The file has been renamed or moved.
    pub fn follow_to(&mut self, path: PathBuf) {
        self.path = Some(path);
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

    /// Whatever text is at `path` and has not been seen in this song goes to a backup first.
    pub fn save_to(&mut self, path: &Path) -> Result<Notice, SaveError> {
        let text = self.document.text().to_string();
        let encoded = source::encode(&text, &self.encoding);
        let fits = encoded.is_some();
        let bytes = encoded.unwrap_or(text.into());
        let as_read = source::read(&bytes[..]).map(|file| file.text);
        let written = fingerprint(&as_read.unwrap_or_default());
        let own = self.is_at(path).then_some(self.fingerprint);
        let unseen = fingerprint_at(path).filter(|&old| Some(old) != own && old != written);
        let backup = unseen.map(|_| disk::back_up(path)).transpose();
        let backup = backup.map_err(|cause| SaveError::new(path, cause))?;
        disk::save(path, &bytes)?;
        self.document.mark_saved();
        (self.fingerprint, self.stamp) = (written, Stamp::of(path));
        self.path = Some(library::absolute(path));
        let notice = if fits {
            Notice::done(format!("Saved “{}”", self.name()))
        } else {
            let old = std::mem::take(&mut self.encoding).charset().name();
            Notice::warning(format!(
                "Saved as UTF-8, because {old} cannot hold all of the text."
            ))
        };
        Ok(notice.with_remarks(
            backup
                .iter()
                .map(|it| disk::backup_note(path, it))
                .collect(),
        ))
    }
}

/// With links followed, where the file is there to tell.
fn real(path: &Path) -> PathBuf {
    path.canonicalize()
        .unwrap_or_else(|_| library::absolute(path))
}

pub fn name_of(path: &Path) -> String {
    source::printable(
        &path
            .file_name()
            .unwrap_or(path.as_os_str())
            .to_string_lossy(),
    )
}

fn read_again(text: &str, encoding: &Encoding, charset: Charset) -> Option<Decoded> {
    Some(source::decode_as(&source::encode(text, encoding)?, charset))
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

/// `None` for all but a file: reading a pipe again would wait for ever.
fn fingerprint_at(path: &Path) -> Option<u64> {
    const UNREADABLE: u64 = 1;
    let read = || source::read_file(path).map_or(UNREADABLE, |file| fingerprint(&file.text));
    path.is_file().then(read)
}

/// FNV-1a. Drafts store it, so it must be the same in every release.
fn fingerprint(text: &str) -> u64 {
    text.bytes().fold(0xcbf2_9ce4_8422_2325, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3)
    })
}
