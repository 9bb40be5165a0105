use std::path::PathBuf;

use walkdir::WalkDir;

use crate::Home;
use crate::common::midi_notes;

pub fn bundled() -> Vec<PathBuf> {
    let entries = WalkDir::new(concat!(env!("CARGO_MANIFEST_DIR"), "/songs")).into_iter();
    let songs: Vec<_> = entries
        .map(|entry| entry.unwrap().into_path())
        .filter(|path| path.is_file())
        .collect();
    assert!(songs.len() >= 10);
    songs
}

#[test]
fn every_bundled_song_is_faultless_and_exports() {
    let home = Home::new();
    for song in bundled() {
        let song = song.to_str().unwrap();
        // A song sheet has one hint, which says how long its chords last.
        let strict = ["--strict"].into_iter().filter(|_| !song.ends_with(".cho"));
        home.run(
            &["check", song]
                .into_iter()
                .chain(strict)
                .collect::<Vec<_>>(),
        )
        .exits(0);
        home.run(&["export", song, "-o", "song.mid"]).exits(0);
        assert!(
            !midi_notes(&home.path("song.mid")).is_empty(),
            "{song} is silent"
        );
    }
}
