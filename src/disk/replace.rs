//! A file's new content goes to a draft first, and reaches the file only when it is complete.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Seek, SeekFrom};
use std::path::Path;

use tempfile::NamedTempFile;

use super::attributes::inherit;
use super::busy::patiently;
use super::links::{folder_of, follow_links};
use super::stream;

/// Has `fill` write a draft, which takes the place of `path` only if all went well.
///
/// An existing file keeps its owner, permissions, attributes and links. The draft is renamed where that keeps
/// them all, which is one step that nothing can interrupt, and is otherwise copied into the file.
pub fn replace(path: &Path, fill: impl FnOnce(&mut File) -> io::Result<()>) -> io::Result<()> {
    if let Some(stream) = stream::open(path)? {
        return stream::pour(stream, fill);
    }
    let target = follow_links(path)?;
    let folder = folder_of(&target);
    let Some(old) = open_existing(&target)? else {
        let mut draft = draft_in(folder)?;
        fill(draft.as_file_mut())?;
        return patiently(|| fs::rename(&draft, &target)).map(|()| draft.disable_cleanup(true));
    };
    let (mut draft, can_stand_in) = match draft_in(folder) {
        Ok(draft) => {
            let can_stand_in = inherit(draft.as_file(), &old);
            (draft, can_stand_in)
        }
        Err(error) if is_refusal(&error) => (NamedTempFile::new().or(Err(error))?, false),
        Err(error) => return Err(error),
    };
    // Windows replaces no file that is open.
    drop(old);
    fill(draft.as_file_mut())?;
    if can_stand_in {
        match patiently(|| fs::rename(&draft, &target)) {
            Err(error) if is_refusal(&error) => {}
            renamed => return renamed.map(|()| draft.disable_cleanup(true)),
        }
    }
    overwrite(&target, draft)
}

/// A hidden file with the permissions of an ordinary new one, removed unless it is persisted.
pub fn draft_in(folder: &Path) -> io::Result<NamedTempFile> {
    tempfile::Builder::new()
        .prefix(".plainsong-")
        .make_in(folder, |path| File::create_new(path))
}

/// Whether the folder will not be changed, which says nothing about the files in it.
pub(super) fn is_refusal(error: &io::Error) -> bool {
    matches!(
        error.kind(),
        ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem | ErrorKind::ResourceBusy
    )
}

/// Renaming needs no right to the file itself, so this asks for that right first.
fn open_existing(path: &Path) -> io::Result<Option<File>> {
    match fs::metadata(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        Err(error) => Err(error),
        Ok(old) if old.is_dir() => Err(ErrorKind::IsADirectory.into()),
        Ok(old) if old.permissions().readonly() => Err(io::Error::other("the file is read-only")),
        Ok(_) => open_to_write(path).map(Some),
    }
}

fn open_to_write(path: &Path) -> io::Result<File> {
    patiently(|| File::options().write(true).open(path))
}

/// The draft is on the disk before the file is touched, and stays there unless the file is whole again.
fn overwrite(path: &Path, mut draft: NamedTempFile) -> io::Result<()> {
    let (file, mut new) = (open_to_write(path)?, draft.as_file());
    new.sync_all()?;
    let (old_length, length) = (file.metadata()?.len(), new.metadata()?.len());
    let mut copy = |start: u64, end: u64| {
        new.seek(SeekFrom::Start(start))?;
        (&file).seek(SeekFrom::Start(start))?;
        io::copy(&mut new.take(end - start), &mut &file)?;
        file.sync_all()
    };
    // What the file grows by goes first, so that a full disk shows while the old content is intact.
    if length > old_length
        && let Err(error) = copy(old_length, length)
    {
        file.set_len(old_length)?;
        return Err(error);
    }
    let finished = copy(0, length.min(old_length))
        .and_then(|()| file.set_len(length))
        .and_then(|()| file.sync_all());
    finished.map_err(|error| {
        draft.disable_cleanup(true);
        io::Error::other(format!(
            "it was only partly written ({error}); all of it is in {}",
            draft.path().display()
        ))
    })
}
