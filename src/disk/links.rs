//! Where a path leads.

use std::io;
use std::path::{Path, PathBuf};
use std::{fs, iter};

/// Longer chains of symbolic links are taken to be circular.
const MAX_LINKS: usize = 40;

/// The file that `path` finally stands for, which need not exist yet.
pub fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let end = links(path).last().filter(|end| !end.is_symlink());
    end.ok_or_else(|| io::Error::other("it is a link that leads in a circle"))
}

/// `path`, and each name that it leads to by symbolic links.
pub(super) fn links(path: &Path) -> impl Iterator<Item = PathBuf> {
    let next = |link: &PathBuf| Some(folder_of(link).join(fs::read_link(link).ok()?));
    iter::successors(Some(path.to_owned()), next).take(MAX_LINKS)
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}

/// The file is written by now, and not every system can flush a folder.
pub(super) fn sync_folder_of(path: &Path) {
    let _ = follow_links(path).and_then(|target| fs::File::open(folder_of(&target))?.sync_all());
}
