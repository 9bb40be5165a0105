use super::testing::read;
use super::*;
use crate::notation::Notation;
use crate::playback::SoundFont;
use crate::score::Score;
use crate::song::Book;
use std::fs;

fn scale() -> Score {
    read(
        Notation::Abc,
        "X:1\nL:1/4\nQ:1/4=120\n%%MIDI program 73\nK:C\nzCDE|FGAB|c",
    )
    .score
}

fn wav() -> Export {
    Export {
        format: Format::Wav,
        sound_font: SoundFont::Builtin,
        ..Export::default()
    }
}

#[test]
fn cancelling_half_way_keeps_the_old_file_and_leaves_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("long.wav");
    fs::write(&path, "old").unwrap();
    let (export, long) = (wav(), read(Notation::Abc, "X:1\nQ:1/4=1\nK:C\nC200").score);
    let outcome = std::thread::scope(|scope| {
        let work = scope.spawn(|| export.tune(&long, &path));
        while export.progress.fraction() == 0.0 && !work.is_finished() {
            std::thread::yield_now();
        }
        export.progress.cancel();
        work.join().unwrap()
    });
    assert!(matches!(outcome, Err(Error::Cancelled)));
    assert_eq!(fs::read(&path).unwrap(), b"old");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[cfg(unix)]
#[test]
fn no_link_leads_an_export_over_its_source() {
    let folder = tempfile::tempdir().unwrap();
    let [source, hard, soft] = ["song", "hard", "soft"].map(|name| folder.path().join(name));
    fs::write(&source, "song").unwrap();
    fs::hard_link(&source, &hard).unwrap();
    std::os::unix::fs::symlink(&source, &soft).unwrap();
    let export = Export {
        source: Some(source.clone()),
        ..Export::default()
    };
    for path in [&source, &hard, &soft] {
        let error = export.tune(&scale(), path).unwrap_err();
        assert!(error.to_string().contains("the song itself"), "{error}");
    }
    assert_eq!(fs::read(&source).unwrap(), b"song");
}

#[test]
fn the_backup_of_a_replaced_song_is_among_the_remarks() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("air.abc");
    fs::write(&path, "older").unwrap();
    let remarks = Export::default().tune(&scale(), &path).unwrap();
    assert_eq!(
        remarks,
        ["The older text is kept in the backup “air.abc.bak”."]
    );
    assert_eq!(
        fs::read(folder.path().join("air.abc.bak")).unwrap(),
        b"older"
    );
}

#[test]
fn a_book_that_fails_half_way_tells_of_just_the_files_that_it_wrote() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("0500 Air.mid")).unwrap();
    let text = "X:1\nT:Air\nK:C\nC8|\n\n".repeat(1000);
    let book = Book::new(Notation::Abc, &text);
    let (tunes, outcome) = Export::default().book(&book, folder.path());
    assert!(matches!(outcome, Err(Error::Failed(_))));
    let paths = fs::read_dir(&folder).unwrap().map(|it| it.unwrap().path());
    let mut files: Vec<_> = paths.filter(|path| path.is_file()).collect();
    files.sort();
    assert!(!files.is_empty());
    assert_eq!(Vec::from_iter(tunes.into_iter().map(|it| it.path)), files);
}

#[test]
fn transposing_respells_the_key_notes_and_chords() {
    let score = read(Notation::Abc, "X:1\nL:1/4\nK:G\n\"D7\"F^cd2|").score;
    let (text, _) = Format::Abc.text(&transpose::transposed(&score, 3)).unwrap();
    assert!(
        text.contains("K:Bb\n") && text.contains("\"F7\"A=ef2"),
        "{text}"
    );
}

#[test]
fn a_songbook_shows_its_progress_and_once_cancelled_writes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let text = "X:1\nK:C\nC8|\n\n".repeat(3);
    let section = Section::of_file("airs.abc".as_ref(), crate::notation::Notation::Abc, &text);
    let songbook = Songbook {
        sections: vec![section].into(),
        ..Songbook::default()
    };
    let (export, path) = (Export::default(), folder.path().join("airs.pdf"));
    assert_eq!(export.songbook(&songbook, &path).unwrap().tunes, 3);
    assert!(export.progress.fraction() > 0.999);
    std::fs::remove_file(&path).unwrap();
    export.progress.cancel();
    assert!(matches!(export.songbook(&songbook, &path), Err(Error::Cancelled)) && !path.exists());
}
