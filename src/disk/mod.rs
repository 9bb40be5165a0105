//! Writing files so that each is replaced completely or left as it was.

mod attributes;
mod backup;
mod busy;
mod links;
mod replace;
mod stream;
#[cfg(test)]
mod tests;

pub use backup::{back_up, backup_note};
pub use links::{folder_of, follow_links};
pub use replace::{draft_in, replace};
pub use stream::{is_standard, is_stream};

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::{error, fmt};

/// Why a file could not be written. The file on disk is unchanged, unless the cause says otherwise.
#[derive(Debug)]
pub struct SaveError {
    pub path: PathBuf,
    pub cause: io::Error,
}

/// For the user's own work: returns once `bytes` would outlast a power cut.
pub fn save(path: &Path, bytes: &[u8]) -> Result<(), SaveError> {
    let write = |file: &mut File| file.write_all(bytes).and_then(|()| file.sync_all());
    replace(path, write).map_err(|cause| SaveError::new(path, cause))?;
    links::sync_folder_of(path);
    Ok(())
}

/// Writes a new file, or gives `false` if the name is taken or is a stream's.
/// It needs no draft, which halves the work for a book of short tunes.
pub fn create(path: &Path, bytes: &[u8]) -> io::Result<bool> {
    if is_standard(path) {
        return Ok(false);
    }
    match File::create_new(path) {
        Ok(mut file) => file.write_all(bytes).map(|()| true).inspect_err(|_| {
            fs::remove_file(path).ok();
        }),
        Err(error) if error.kind() == ErrorKind::AlreadyExists => Ok(false),
        Err(error) => Err(error),
    }
}

impl SaveError {
    pub fn new(path: &Path, cause: io::Error) -> Self {
        let path = path.to_owned();
        Self { path, cause }
    }

    /// The end of a sentence, in plain words.
    pub fn reason(&self) -> String {
        let reason = match self.cause.kind() {
            ErrorKind::StorageFull | ErrorKind::QuotaExceeded => "the disk is full",
            ErrorKind::NotFound | ErrorKind::NotADirectory => "its folder does not exist",
            ErrorKind::PermissionDenied => "you are not allowed to change the file or its folder",
            ErrorKind::ReadOnlyFilesystem => "the disk is read-only",
            ErrorKind::ResourceBusy => "another program is using the file",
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
