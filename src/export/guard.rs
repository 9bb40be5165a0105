//! The one way to the disk for whatever is made from a song. It destroys no text that a person wrote.

use crate::disk;
use crate::notation::Notation;
use same_file::Handle;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::{error, fmt};

/// The names and the beginnings of files that programs make, and can make again.
const MADE_EXTENSIONS: [&str; 13] = [
    "mid", "midi", "wav", "mp3", "flac", "musicxml", "xml", "html", "htm", "csv", "pdf", "svg",
    "png",
];
const MADE_SIGNATURES: [&[u8]; 8] = [
    b"MThd",
    b"RIFF",
    b"fLaC",
    b"%PDF",
    b"\x89PNG",
    b"<?xml",
    b"<svg",
    b"<!doctype html",
];
/// Enough of a file to tell what it is.
const SAMPLE_BYTES: u64 = 4 << 10;

/// Writes files, knowing what they are made from.
#[derive(Clone, Copy, Debug)]
pub struct Guard<'a> {
    /// These are never written over, under any name. `-` is standard input.
    pub sources: &'a [PathBuf],
    /// What has none may make a new file, but replaces none.
    pub has_notes: bool,
}

/// Why an older file was left as it is.
#[derive(Debug)]
pub(super) struct NoNotes;

impl Guard<'_> {
    /// Gives a sentence for the user if an older text was moved to a backup. `-` is standard output.
    pub fn write(&self, path: &Path, bytes: &[u8]) -> io::Result<Option<String>> {
        if disk::create(path, bytes)? {
            return Ok(None);
        }
        self.fill(path, |file| file.write_all(bytes))
    }

    /// Like [`Self::write`], for what is too large to hold in memory.
    pub fn fill(
        &self,
        path: &Path,
        fill: impl FnOnce(&mut File) -> io::Result<()>,
    ) -> io::Result<Option<String>> {
        let output = identity(path, Handle::stdout);
        let is_output = |source: &PathBuf| identity(source, Handle::stdin) == output;
        if output.is_some() && self.sources.iter().any(is_output) {
            return Err(io::Error::other("it is the song itself"));
        }
        drop(output);
        let mut backup = None;
        disk::replace(path, |draft| {
            fill(draft)?;
            backup = self.make_way(path, draft)?;
            Ok(())
        })?;
        Ok(backup.map(|backup| disk::backup_note(path, &backup)))
    }

    fn make_way(&self, path: &Path, draft: &mut File) -> io::Result<Option<PathBuf>> {
        let is_filled = fs::metadata(path).is_ok_and(|old| old.len() > 0);
        if !is_filled || disk::is_stream(path) {
            return Ok(None);
        }
        let can_go = self.has_notes && !is_written_by_hand(path)?;
        if can_go || is_unchanged(path, draft)? {
            Ok(None)
        } else if self.has_notes {
            disk::back_up(path).map(Some)
        } else {
            Err(io::Error::other(NoNotes))
        }
    }
}

/// The first of a command's outputs that would land on an earlier one.
pub fn named_twice<'a>(paths: &[&'a Path]) -> Option<&'a Path> {
    let place = |path: &Path| {
        let path = disk::follow_links(path).ok()?;
        Some(
            disk::folder_of(&path)
                .canonicalize()
                .ok()?
                .join(path.file_name()?),
        )
    };
    let is_same = |a: &Path, b: &Path| match [a, b].map(|it| identity(it, Handle::stdout)) {
        _ if disk::is_stream(a) && disk::is_stream(b) => false,
        [Some(a), Some(b)] => a == b,
        _ => place(a).is_some_and(|a| place(b) == Some(a)),
    };
    let mut paths_so_far = paths.iter().enumerate();
    paths_so_far
        .find(|&(index, path)| paths[..index].iter().any(|earlier| is_same(earlier, path)))
        .map(|(_, &path)| path)
}

/// `None` for all but files: opening a pipe would wait for its other end.
fn identity(path: &Path, standard: fn() -> io::Result<Handle>) -> Option<Handle> {
    if disk::is_standard(path) {
        let is_file = |it: &Handle| it.as_file().metadata().is_ok_and(|it| it.is_file());
        standard().ok().filter(is_file)
    } else {
        path.is_file().then(|| Handle::from_path(path).ok())?
    }
}

/// When in doubt it is, since a needless backup costs little.
fn is_written_by_hand(path: &Path) -> io::Result<bool> {
    let path = disk::follow_links(path)?;
    if Notation::of_extension(&path).is_some() {
        return Ok(true);
    }
    let mut sample = Vec::new();
    File::open(&path)?
        .take(SAMPLE_BYTES)
        .read_to_end(&mut sample)?;
    let begins_with = |signature: &&[u8]| {
        (sample.get(..signature.len())).is_some_and(|it| it.eq_ignore_ascii_case(signature))
    };
    if MADE_SIGNATURES.iter().any(begins_with) {
        return Ok(false);
    }
    let extension = path.extension().unwrap_or_default();
    let has_made_name = MADE_EXTENSIONS
        .iter()
        .any(|it| extension.eq_ignore_ascii_case(it));
    Ok(!has_made_name || Notation::of_content(&String::from_utf8_lossy(&sample)).is_some())
}

fn is_unchanged(path: &Path, draft: &mut File) -> io::Result<bool> {
    draft.rewind()?;
    let (mut old, mut new) = (BufReader::new(File::open(path)?), BufReader::new(draft));
    loop {
        let (a, b) = (old.fill_buf()?, new.fill_buf()?);
        let length = a.len().min(b.len());
        if length == 0 || a[..length] != b[..length] {
            return Ok(a.is_empty() && b.is_empty());
        }
        old.consume(length);
        new.consume(length);
    }
}

impl NoNotes {
    pub fn is_behind(error: &io::Error) -> bool {
        error.get_ref().is_some_and(|it| it.is::<Self>())
    }
}

impl fmt::Display for NoNotes {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "the tune has no notes, so the older file stays")
    }
}

impl error::Error for NoNotes {}
