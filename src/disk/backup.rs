//! Keeping a copy of a file that is about to be replaced.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use super::attributes::inherit;
use super::links::{folder_of, follow_links};
use super::replace::is_refusal;

/// Leaves room for the ending within the 255 bytes that most disks allow.
const LONGEST_NAME_BYTES: usize = 240;

/// Copies `air.abc` to the first free name of `air.abc.bak`, `air.abc.2.bak` and so on, and returns once the copy
/// would outlast a power cut. It lies beside the file or, if that folder takes no new files, in the home folder.
pub fn back_up(path: &Path) -> io::Result<PathBuf> {
    let path = follow_links(path)?;
    let mut old = File::open(&path)?;
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let name = &name[..name.floor_char_boundary(LONGEST_NAME_BYTES)];
    let (backup, mut copy) = create_in(folder_of(&path), name).or_else(|error| {
        match std::env::home_dir().filter(|_| is_refusal(&error)) {
            Some(home) => create_in(&home, name).or(Err(error)),
            None => Err(error),
        }
    })?;
    inherit(&copy, &old);
    if let Err(error) = io::copy(&mut old, &mut copy).and_then(|_| copy.sync_all()) {
        drop(copy);
        fs::remove_file(&backup).ok();
        return Err(error);
    }
    super::links::sync_folder_of(&backup);
    Ok(backup)
}

/// Tells the user where the older text of `path` is.
pub fn backup_note(path: &Path, backup: &Path) -> String {
    let name = backup.strip_prefix(folder_of(path)).unwrap_or(backup);
    format!("The older text is kept in the backup “{}”.", name.display())
}

fn create_in(folder: &Path, name: &str) -> io::Result<(PathBuf, File)> {
    let (mut path, mut number) = (folder.join(format!("{name}.bak")), 1u64);
    loop {
        match File::create_new(&path) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {
                number += 1;
                path = folder.join(format!("{name}.{number}.bak"));
            }
            created => return Ok((path, created?)),
        }
    }
}
