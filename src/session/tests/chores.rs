use super::*;

const BOOK: &str = "L:1/4\n\nX:7\nT:Reel\nK:D\nDEFG|\n\nX:9\nT:Jig\nK:G\nGABc|\n";

impl Computer {
    fn chore(&mut self, chore: Chore, name: &str, tune: Option<usize>, reply: Reply) {
        let path = Some(self.path(name));
        self.session.start(chore, Subject { path, tune });
        self.session.answer(reply);
        self.session.follow();
    }

    fn stored(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn complaint(&mut self) -> String {
        self.session.notices.lasting.take().unwrap().text
    }
}

#[test]
fn a_name_that_is_taken_or_leads_elsewhere_changes_nothing() {
    let mut it = Computer::new();
    fs::write(it.path("b.abc"), BOOK).unwrap();
    fs::create_dir(it.path("inner")).unwrap();
    fs::write(it.path("inner/a.abc"), BOOK).unwrap();
    for name in ["b", "b.abc", "../a", "", ".hidden"] {
        it.chore(Chore::Rename, "a.abc", None, Reply::Text(name.into()));
        assert!(
            it.complaint().starts_with("Could not rename “a.abc”"),
            "{name}"
        );
    }
    it.chore(
        Chore::Move,
        "a.abc",
        None,
        Reply::Place(Some(it.path("inner"))),
    );
    assert_eq!(
        it.complaint(),
        "Could not move “a.abc”: a file has that name."
    );
    it.chore(
        Chore::Move,
        "a.abc",
        None,
        Reply::Place(Some(it.path("unplugged"))),
    );
    assert!(it.complaint().contains("does not exist"));
    assert_eq!(
        ["a.abc", "b.abc", "inner/a.abc"].map(|name| it.stored(name)),
        [AIR, BOOK, BOOK]
    );
}

#[test]
fn an_unsaved_song_and_its_draft_follow_their_folder() {
    let mut it = Computer::new();
    it.append("D4|");
    it.chore(Chore::NewFolder, "", None, Reply::Text("airs".into()));
    it.chore(
        Chore::Move,
        "a.abc",
        None,
        Reply::Place(Some(it.path("airs"))),
    );
    it.chore(Chore::Rename, "airs", None, Reply::Text("St. Anne".into()));
    let mut it = it.restart();
    it.session.answer(Reply::Restore);
    it.session.save(None);
    assert_eq!(it.stored("St. Anne/a.abc"), format!("{AIR}D4|"));
    assert!(!it.path("a.abc").exists());
}

#[test]
fn a_rename_by_another_program_is_followed_but_a_copy_is_not_taken_for_it() {
    let mut it = Computer::new();
    fs::rename(it.path("a.abc"), it.path("air.abc")).unwrap();
    it.session.songs.current_mut().follow_file();
    assert_eq!(it.session.song().name(), "air.abc");
    fs::remove_file(it.path("air.abc")).unwrap();
    it.session.songs.current_mut().follow_file();
    assert!(it.session.song().name() == "air.abc" && it.session.document().is_dirty());
}

#[test]
fn the_trash_takes_the_file_and_leaves_unsaved_work_open() {
    let mut it = Computer::new();
    it.append("D4|");
    it.session.open_path(it.path("b.abc"));
    it.session.trash = |_| Err(std::io::Error::other("it is full"));
    it.chore(Chore::Trash, "b.abc", None, Reply::Discard);
    assert_eq!(
        (it.complaint(), it.session.songs.iter().len()),
        ("Could not delete “b.abc”: it is full.".into(), 2)
    );
    it.session.trash = |path| fs::rename(path, path.with_file_name("trash"));
    it.chore(Chore::Trash, "", None, Reply::Cancel);
    assert_eq!(it.stored("b.abc"), AIR);
    it.chore(Chore::Trash, "", None, Reply::Discard);
    assert_eq!(
        (it.text(), it.session.songs.iter().len()),
        (format!("{AIR}D4|"), 1)
    );
}

#[test]
fn duplicates_take_free_names() {
    let mut it = Computer::new();
    fs::write(it.path("a copy.abc"), BOOK).unwrap();
    it.chore(Chore::Duplicate, "a.abc", None, Reply::Cancel);
    assert_eq!(
        ["a copy.abc", "a copy 2.abc"].map(|name| it.stored(name)),
        [BOOK, AIR]
    );
}

#[test]
fn a_copied_tune_takes_its_books_header_along_and_is_one_undo() {
    let mut it = Computer::new();
    fs::write(it.path("b.abc"), BOOK).unwrap();
    it.chore(
        Chore::CopyTunes,
        "b.abc",
        Some(1),
        Reply::Place(Some(it.path("a.abc"))),
    );
    assert_eq!(it.text(), format!("{AIR}\nX:2\nT:Jig\nL:1/4\nK:G\nGABc|\n"));
    it.session.document_mut().undo();
    assert_eq!((it.text(), it.stored("b.abc")), (AIR.into(), BOOK.into()));
}

#[test]
fn a_book_is_split_beside_itself_and_joined_again() {
    let mut it = Computer::new();
    fs::write(it.path("b.abc"), BOOK).unwrap();
    fs::create_dir(it.path("b")).unwrap();
    it.chore(Chore::Split, "b.abc", None, Reply::Cancel);
    assert_eq!(
        it.stored("b 2/01 Reel.abc"),
        "X:7\nT:Reel\nL:1/4\nK:D\nDEFG|\n"
    );
    fs::write(it.path("b 2/03 Song.psc"), "Title: Song\n\n\"4 c.1 d.1").unwrap();
    it.session.open_path(it.path("b 2"));
    while it.session.library.catalog().songs().count() < 3 {
        std::thread::yield_now();
    }
    it.chore(Chore::Join, "b 2", None, Reply::Cancel);
    let text = it.text();
    let heads = text
        .lines()
        .filter(|line| line.starts_with("X:") || line.starts_with("T:"));
    assert_eq!(
        Vec::from_iter(heads),
        ["X:1", "T:Reel", "X:2", "T:Jig", "X:3", "T:Song"]
    );
    assert_eq!(it.stored("b.abc"), BOOK);
}

#[test]
fn a_book_is_sorted_by_title_and_renumbered_as_one_undo() {
    let mut it = Computer::new();
    let book = BOOK.replace("Jig", "The Jig");
    fs::write(it.path("b.abc"), &book).unwrap();
    it.session.open_path(it.path("b.abc"));
    it.session.renumber(true);
    assert_eq!(
        it.text(),
        "L:1/4\n\nX:1\nT:The Jig\nK:G\nGABc|\n\nX:2\nT:Reel\nK:D\nDEFG|\n\n"
    );
    it.session.document_mut().undo();
    assert_eq!(it.text(), book);
}

#[test]
fn a_long_header_is_skipped_on_opening() {
    let mut it = Computer::new();
    fs::write(it.path("b.abc"), "% licence\n".repeat(60) + AIR).unwrap();
    it.session.open_path(it.path("b.abc"));
    assert_eq!(
        it.session
            .document()
            .text()
            .line_of(it.session.document().cursor()),
        60
    );
}

#[test]
fn an_added_extension_asks_at_once_before_it_replaces_a_file() {
    let mut it = Computer::new();
    it.append("D4|");
    it.picking("b", |session| session.save_as(None));
    assert!(matches!(it.session.question(), Some(Question::Replace(..))));
    assert_eq!(it.stored("b.abc"), AIR);
    it.session.answer(Reply::Discard);
    assert_eq!(
        ["b.abc", "b.abc.bak"].map(|name| it.stored(name)),
        [format!("{AIR}D4|"), AIR.into()]
    );
}
