//! Where the library is, and how a new user's library is first filled.

use std::io::{self, ErrorKind, Write};
use std::path::{self, Path, PathBuf};
use std::{env, fs};

use include_dir::{Dir, DirEntry, include_dir};

use crate::disk::{draft_in, folder_of};

static BUNDLED: Dir = include_dir!("$CARGO_MANIFEST_DIR/songs");

/// The folders that come with the library, in the order in which they are shown, and what they are called there.
const FOLDERS: [(&str, &str); 3] = [
    ("sample", "Examples"),
    ("songs", "Songs"),
    ("otherSongs", "More Songs"),
];

/// The names under which one of [`FOLDERS`] is found.
pub fn spellings(folder: &str) -> [String; 2] {
    [folder.to_owned(), format!("{folder}_abc")]
}

/// The place and the name of a folder among [`FOLDERS`].
pub fn bundled(folder: &Path) -> Option<(usize, &'static str)> {
    let name = folder.file_name()?;
    let place = FOLDERS
        .iter()
        .position(|(it, _)| spellings(it).iter().any(|it| name == &**it))?;
    Some((place, FOLDERS[place].1))
}

/// The library's folder: `PLAINSONG_SONGS`, else `songs/` of the checkout that this program was
/// built in, else the user's own. One that does not exist yet is filled with the bundled songs.
pub fn locate() -> PathBuf {
    let root = env::var_os("PLAINSONG_SONGS")
        .filter(|named| !named.is_empty())
        .map(PathBuf::from)
        .or_else(|| checkout_songs(&env::current_exe().ok()?))
        .unwrap_or_else(users_own);
    if !root.exists() {
        // A library that cannot be created is reported by the scan, as a missing folder.
        let _ = unpack(&BUNDLED, &root);
    }
    root
}

fn checkout_songs(program: &Path) -> Option<PathBuf> {
    let is_checkout = |folder: &&Path| {
        fs::read_to_string(folder.join("Cargo.toml")).is_ok_and(|manifest| {
            manifest.contains(concat!("name = \"", env!("CARGO_PKG_NAME"), '"'))
        })
    };
    // `cargo run` names the checkout even when the build folder is elsewhere.
    let run_by_cargo = env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from);
    let checkout = program
        .ancestors()
        .chain(run_by_cargo.as_deref())
        .find(is_checkout)?;
    Some(checkout.join("songs")).filter(|songs| songs.is_dir())
}

fn users_own() -> PathBuf {
    let home = dirs::home_dir();
    let candidates = [dirs::audio_dir(), dirs::document_dir(), home]
        .into_iter()
        .flatten();
    let candidates: Vec<_> = candidates.map(|folder| folder.join("Plainsong")).collect();
    // A library that exists wins, so that it does not move when a Music folder appears.
    let existing = candidates.iter().find(|library| library.is_dir());
    existing
        .or(candidates.first())
        .cloned()
        .unwrap_or_else(|| "Plainsong".into())
}

/// Copies `songs` into `root`, leaving alone every file that is already there.
fn unpack(songs: &Dir, root: &Path) -> io::Result<()> {
    fs::create_dir_all(root.join(songs.path()))?;
    for entry in songs.entries() {
        match entry {
            DirEntry::Dir(folder) => unpack(folder, root)?,
            DirEntry::File(file) => create(&root.join(file.path()), file.contents())?,
        }
    }
    Ok(())
}

fn create(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut draft = draft_in(folder_of(path))?;
    draft.write_all(bytes)?;
    match draft.persist_noclobber(path) {
        Err(failed) if failed.error.kind() != ErrorKind::AlreadyExists => Err(failed.error),
        _ => Ok(()),
    }
}

/// `path` in the form in which the catalog has it.
pub fn absolute(path: &Path) -> PathBuf {
    path::absolute(path).unwrap_or_else(|_| path.to_owned())
}

#[cfg(test)]
mod tests {
    use include_dir::File;

    use super::*;

    #[test]
    fn unpacking_never_overwrites_a_users_file() {
        const FILES: &[DirEntry] = &[
            DirEntry::File(File::new("songs/a.abc", b"ours")),
            DirEntry::File(File::new("songs/b.abc", b"ours")),
        ];
        const SONGS: Dir = Dir::new("", &[DirEntry::Dir(Dir::new("songs", FILES))]);
        let root = tempfile::tempdir().unwrap();
        let folder = root.path().join("songs");
        fs::create_dir(&folder).unwrap();
        fs::write(folder.join("a.abc"), "theirs").unwrap();
        unpack(&SONGS, root.path()).unwrap();
        assert_eq!(fs::read(folder.join("a.abc")).unwrap(), b"theirs");
        assert_eq!(fs::read(folder.join("b.abc")).unwrap(), b"ours");
        assert_eq!(fs::read_dir(folder).unwrap().count(), 2);
    }

    #[test]
    fn a_program_built_in_a_checkout_uses_its_songs() {
        let checkout = tempfile::tempdir().unwrap();
        fs::write(checkout.path().join("Cargo.toml"), "name = \"plainsong\"").unwrap();
        fs::create_dir(checkout.path().join("songs")).unwrap();
        let program = checkout.path().join("target/release/plainsong");
        assert_eq!(
            checkout_songs(&program),
            Some(checkout.path().join("songs"))
        );
    }
}
