//! Files that appear whole or not at all. An export can be made again, so none waits for the disk.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Seek, Write};
use std::path::Path;

pub fn write(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // A new file needs no draft, which halves the work for a book of short tunes.
    match File::create_new(path) {
        Ok(mut file) => file.write_all(bytes).inspect_err(|_| {
            fs::remove_file(path).ok();
        }),
        Err(error) if error.kind() == ErrorKind::AlreadyExists => {
            stream(path, |file| file.write_all(bytes))
        }
        Err(error) => Err(error),
    }
}

/// Has `fill` write a draft, which takes the place of `path` only if all went well.
pub fn stream(path: &Path, fill: impl FnOnce(&mut File) -> io::Result<()>) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return pour(path, fill);
    }
    if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
        return Err(io::Error::other("the file is read-only"));
    }
    // A link stays a link.
    let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let mut draft = tempfile::Builder::new()
        .prefix(".plainsong-")
        .make_in(target.parent().unwrap_or(&target), |it| {
            File::create_new(it)
        })?;
    if let Some(old) = old {
        // Memory sticks have no permissions to keep.
        draft.as_file().set_permissions(old.permissions()).ok();
    }
    fill(draft.as_file_mut())?;
    draft.persist(target)?;
    Ok(())
}

/// A pipe or a device can be neither replaced nor gone back in.
fn pour(path: &Path, fill: impl FnOnce(&mut File) -> io::Result<()>) -> io::Result<()> {
    let mut pipe = File::options().write(true).open(path)?;
    let mut draft = tempfile::tempfile()?;
    fill(&mut draft)?;
    draft.rewind()?;
    io::copy(&mut draft, &mut pipe).map(drop)
}
