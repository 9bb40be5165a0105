use std::fs;
use std::path::Path;
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use super::*;
use crate::disk::save;

const PATIENCE: Duration = Duration::from_secs(20);

fn write_tune(path: &Path, title: &str) {
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(path, format!("X:1\nT:{title}\nM:4/4\nL:1/4\nK:C\nCDEF|\n")).unwrap();
}

fn open(root: &Path) -> (Library, Receiver<()>) {
    let (wake, woken) = mpsc::channel();
    (
        Library::open(root, move || wake.send(()).unwrap_or(())),
        woken,
    )
}

/// Waits until the library lists exactly these `folder/title`s.
#[track_caller]
fn expect(library: &Library, woken: &Receiver<()>, expected: &[&str]) {
    loop {
        let mut listed = Vec::new();
        for folder in library.catalog().all_folders() {
            listed.extend(
                folder
                    .songs
                    .iter()
                    .map(|song| format!("{}/{}", folder.name, song.title)),
            );
        }
        if listed == expected {
            return;
        }
        assert!(
            woken.recv_timeout(PATIENCE).is_ok(),
            "{listed:?} is not {expected:?}"
        );
    }
}

#[test]
fn the_users_folders_come_before_the_three_under_either_name() {
    let root = tempfile::tempdir().unwrap();
    write_tune(&root.path().join("hymnal/p.abc"), "Psalm");
    write_tune(&root.path().join("otherSongs/c.ABC"), "Carol");
    write_tune(&root.path().join("sample_abc/z.txt"), "Air");
    write_tune(&root.path().join("sample_abc/deeper/b.abc"), "Branle");
    write_tune(&root.path().join("sample_abc/.hidden.abc"), "Hidden");
    fs::write(
        root.path().join("sample_abc/readme.txt"),
        "Bring your fiddle on Monday.\n",
    )
    .unwrap();
    let (library, woken) = open(root.path());
    expect(
        &library,
        &woken,
        &[
            "hymnal/Psalm",
            "Examples/Air",
            "deeper/Branle",
            "More Songs/Carol",
        ],
    );
}

#[test]
fn numbered_files_keep_their_order() {
    let root = tempfile::tempdir().unwrap();
    for (file, title) in [("01", "Waltz"), ("02", "Jig"), ("air", "Air")] {
        write_tune(&root.path().join(format!("songs/{file}.abc")), title);
    }
    let (library, woken) = open(root.path());
    expect(&library, &woken, &["Songs/Waltz", "Songs/Jig", "Songs/Air"]);
}

#[test]
fn the_list_follows_files_that_come_change_and_go() {
    let root = tempfile::tempdir().unwrap();
    let (library, woken) = open(root.path());
    woken.recv_timeout(PATIENCE).unwrap();
    let path = root.path().join("songs/a.abc");
    write_tune(&path, "Air");
    expect(&library, &woken, &["Songs/Air"]);
    save(&path, b"X:1\nT:Jig\nK:C\nC|\n").unwrap();
    expect(&library, &woken, &["Songs/Jig"]);
    fs::remove_file(&path).unwrap();
    expect(&library, &woken, &[]);
}

#[test]
fn another_folder_can_be_opened_and_closed() {
    let disk = tempfile::tempdir().unwrap();
    write_tune(&disk.path().join("library/loose.abc"), "Loose");
    write_tune(&disk.path().join("band/a.abc"), "Air");
    let (mut library, woken) = open(&disk.path().join("library"));
    library.open_folder(&disk.path().join("band"));
    expect(&library, &woken, &["band/Air", "library/Loose"]);
    library.close_folder(&disk.path().join("band"));
    expect(&library, &woken, &["library/Loose"]);
}

#[test]
fn a_file_is_still_watched_after_being_replaced_by_renaming() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.abc");
    write_tune(&path, "Air");
    let (wake, woken) = mpsc::channel();
    let watcher = FileWatcher::new(&path, move || wake.send(()).unwrap_or(()));
    watcher.take_changed();

    fs::read(&path).unwrap();
    write_tune(&folder.path().join("neighbour.abc"), "Other");
    assert!(woken.recv_timeout(Duration::from_millis(300)).is_err());
    for text in ["one", "two"] {
        save(&path, text.as_bytes()).unwrap();
        woken.recv_timeout(PATIENCE).unwrap();
        assert!(watcher.take_changed());
    }
}
