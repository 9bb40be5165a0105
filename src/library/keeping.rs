//! Renaming, moving and copying songs and folders. None of it ever replaces a file.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use crate::disk::folder_of;
use crate::notation::Notation;

/// The path in `folder` that a typed name stands for.
pub fn named(folder: &Path, name: &str) -> io::Result<PathBuf> {
    let name = name.trim();
    let is_barred = |c: char| c.is_control() || r#"/\:*?"<>|"#.contains(c);
    if name.is_empty() || name.starts_with('.') || name.contains(is_barred) {
        return Err(io::Error::other(
            r#"a name cannot be empty, start with a dot, or hold any of / \ : * ? " < > |"#,
        ));
    }
    Ok(folder.join(name))
}

/// Where `path` would be under another name. A song keeps its extension, unless it is given another song's.
pub fn renamed(path: &Path, name: &str) -> io::Result<PathBuf> {
    let new = named(folder_of(path), name)?;
    let has_own = Notation::of_extension(&new).is_some() || new.extension() == path.extension();
    Ok(
        match path.extension().filter(|_| path.is_file() && !has_own) {
            Some(extension) => new.with_added_extension(extension),
            None => new,
        },
    )
}

/// Renames or moves a file or folder.
pub fn relocate(from: &Path, to: &Path) -> io::Result<()> {
    // Where the disk ignores case, the new name finds the file itself.
    let spelled = |path: &Path| path.to_string_lossy().to_lowercase();
    let is_itself =
        spelled(from) == spelled(to) && same_file::is_same_file(from, to).unwrap_or(false);
    if to.symlink_metadata().is_ok() && !is_itself {
        return Err(ErrorKind::AlreadyExists.into());
    }
    match fs::rename(from, to) {
        Err(error) if error.kind() == ErrorKind::CrossesDevices && from.is_file() => {
            copy(from, to)?;
            fs::remove_file(from).inspect_err(|_| drop(fs::remove_file(to)))
        }
        moved => moved,
    }
}

/// Returns the path of the copy, which lies beside the file.
pub fn duplicate(path: &Path) -> io::Result<PathBuf> {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let extension = path.extension().map(|it| format!(".{}", it.display()));
    let name = (format!("{stem} copy"), extension.unwrap_or_default());
    under_a_free_name(folder_of(path), &name.0, &name.1, |to| copy(path, to))
}

/// Makes a new folder that is called `name`, or that and a number.
pub fn fresh_folder(parent: &Path, name: &str) -> io::Result<PathBuf> {
    under_a_free_name(parent, name, "", |path| fs::create_dir(path))
}

fn under_a_free_name(
    folder: &Path,
    stem: &str,
    ending: &str,
    make: impl Fn(&Path) -> io::Result<()>,
) -> io::Result<PathBuf> {
    let (mut path, mut number) = (folder.join(format!("{stem}{ending}")), 1u64);
    loop {
        match make(&path) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => number += 1,
            made => return made.map(|()| path),
        }
        path = folder.join(format!("{stem} {number}{ending}"));
    }
}

/// Returns once the copy is whole on the disk, or else leaves none.
fn copy(from: &Path, to: &Path) -> io::Result<()> {
    let (mut old, mut new) = (File::open(from)?, File::create_new(to)?);
    let copied = io::copy(&mut old, &mut new).and_then(|_| new.sync_all());
    drop(new);
    copied.inspect_err(|_| drop(fs::remove_file(to)))
}

/// Hands a file or folder to the system's trash, from where the user can bring it back.
pub fn to_trash(path: &Path) -> io::Result<()> {
    trash::delete(path).map_err(|_| io::Error::other("the system’s trash would not take it"))
}
