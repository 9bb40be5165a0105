//! Writing files so that each is replaced completely or left as it was.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Seek, Write};
use std::path::{Path, PathBuf};
use std::{error, fmt};

/// Longer chains of symbolic links are taken to be circular.
const MAX_LINKS: usize = 40;

/// Why a file could not be written. The file on disk is unchanged.
#[derive(Debug)]
pub struct SaveError {
    pub path: PathBuf,
    pub cause: io::Error,
}

/// For the user's own work: returns once `bytes` would outlast a power cut.
pub fn save(path: &Path, bytes: &[u8]) -> Result<(), SaveError> {
    let write = |file: &mut File| file.write_all(bytes).and_then(|()| file.sync_all());
    replace(path, write).map_err(|cause| SaveError {
        path: path.to_owned(),
        cause,
    })?;
    // The save has happened by now, and not every system can flush a folder.
    let _ = follow_links(path).and_then(|target| File::open(folder_of(&target))?.sync_all());
    Ok(())
}

/// For what can be made again, and so need not wait for the disk.
pub fn write(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // A new file needs no draft, which halves the work for a book of short tunes.
    match File::create_new(path) {
        Ok(mut file) => file.write_all(bytes).inspect_err(|_| {
            fs::remove_file(path).ok();
        }),
        Err(error) if error.kind() == ErrorKind::AlreadyExists => {
            replace(path, |file| file.write_all(bytes))
        }
        Err(error) => Err(error),
    }
}

/// Has `fill` write a draft, which takes the place of `path` only if all went well.
///
/// An existing file keeps its permissions, and a symbolic link stays a link.
pub fn replace(path: &Path, fill: impl FnOnce(&mut File) -> io::Result<()>) -> io::Result<()> {
    let old = match fs::metadata(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        found => Some(found?),
    };
    if let Some(old) = &old {
        if old.permissions().readonly() {
            return Err(io::Error::other("the file is read-only"));
        }
        // Renaming needs no right to the file itself, so ask for that right first.
        let file = File::options().write(true).open(path)?;
        if !old.is_file() {
            return pour(file, fill);
        }
    }

    let target = follow_links(path)?;
    let mut draft = draft_in(folder_of(&target))?;
    if let Some(old) = &old {
        inherit(draft.as_file(), old);
    }
    fill(draft.as_file_mut())?;
    draft.persist(&target)?;
    Ok(())
}

/// A pipe or a device can be neither replaced nor gone back in.
fn pour(mut pipe: File, fill: impl FnOnce(&mut File) -> io::Result<()>) -> io::Result<()> {
    let mut draft = tempfile::tempfile()?;
    fill(&mut draft)?;
    draft.rewind()?;
    io::copy(&mut draft, &mut pipe).map(drop)
}

/// A hidden file with the permissions of an ordinary new one, removed unless it is persisted.
pub fn draft_in(folder: &Path) -> io::Result<tempfile::NamedTempFile> {
    tempfile::Builder::new()
        .prefix(".plainsong-")
        .make_in(folder, |path| File::create_new(path))
}

/// Memory sticks and network shares may have neither owners nor permissions; that is no failure.
fn inherit(file: &File, old: &fs::Metadata) {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        let _ = fchown(file, Some(old.uid()), Some(old.gid()))
            .or_else(|_| fchown(file, None, Some(old.gid())));
    }
    let _ = file.set_permissions(old.permissions());
}

/// The file that `path` finally stands for, which need not exist yet.
pub fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        match fs::read_link(&path) {
            Ok(target) => path = folder_of(&path).join(target),
            Err(_) => return Ok(path),
        }
    }
    Err(io::Error::other("it is a link that leads in a circle"))
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}

impl SaveError {
    /// The end of a sentence, in plain words.
    pub fn reason(&self) -> String {
        let reason = match self.cause.kind() {
            ErrorKind::StorageFull | ErrorKind::QuotaExceeded => "the disk is full",
            ErrorKind::NotFound | ErrorKind::NotADirectory => "its folder does not exist",
            ErrorKind::PermissionDenied => "you are not allowed to change the file or its folder",
            ErrorKind::ReadOnlyFilesystem => "the disk is read-only",
            ErrorKind::IsADirectory => "a folder has that name",
            ErrorKind::AlreadyExists => "a file has that name",
            ErrorKind::InvalidFilename => "the disk does not allow that name",
            ErrorKind::FileTooLarge => "the file is too large for the disk",
            _ => return self.cause.to_string(),
        };
        reason.to_owned()
    }
}

impl fmt::Display for SaveError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let name = self.path.file_name().unwrap_or(self.path.as_os_str());
        write!(f, "Could not save “{}”: {}.", name.display(), self.reason())
    }
}

impl error::Error for SaveError {}

#[cfg(test)]
mod tests {
    use super::*;

    fn song() -> (tempfile::TempDir, PathBuf) {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("air.abc");
        save(&path, b"old").unwrap();
        (folder, path)
    }

    #[test]
    fn a_write_that_fails_half_way_leaves_the_old_file_and_no_litter() {
        let (folder, path) = song();
        let cause = replace(&path, |file| {
            file.write_all(b"ne")?;
            Err(ErrorKind::StorageFull.into())
        })
        .unwrap_err();
        assert_eq!(fs::read(&path).unwrap(), b"old");
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
        let message = SaveError { path, cause }.to_string();
        assert_eq!(message, "Could not save “air.abc”: the disk is full.");
    }

    #[test]
    fn a_read_only_file_is_refused() {
        let (_folder, path) = song();
        let mut permissions = fs::metadata(&path).unwrap().permissions();
        permissions.set_readonly(true);
        fs::set_permissions(&path, permissions).unwrap();
        assert!(
            save(&path, b"new")
                .unwrap_err()
                .to_string()
                .contains("read-only")
        );
        assert_eq!(fs::read(&path).unwrap(), b"old");
    }

    #[test]
    fn a_vanished_folder_is_named_as_the_cause() {
        let (folder, path) = song();
        drop(folder);
        assert!(
            save(&path, b"new")
                .unwrap_err()
                .to_string()
                .contains("folder does not exist")
        );
    }

    #[cfg(unix)]
    #[test]
    fn links_and_permissions_are_kept() {
        use std::os::unix::fs::{PermissionsExt, symlink};
        let (folder, path) = song();
        fs::set_permissions(&path, fs::Permissions::from_mode(0o640)).unwrap();
        let link = folder.path().join("link.abc");
        symlink("air.abc", &link).unwrap();
        save(&link, b"new").unwrap();
        assert!(link.is_symlink());
        assert_eq!(fs::read(&path).unwrap(), b"new");
        assert_eq!(
            fs::metadata(&path).unwrap().permissions().mode() & 0o777,
            0o640
        );
    }
}
