use super::*;

fn both_edited() -> Window {
    let mut window = Window::on("scale.abc");
    window.append("G4|");
    window.click("book");
    window.ctrl(Key::T);
    window.append("% mine");
    window
}

fn names(window: &Window) -> Vec<String> {
    window
        .app()
        .session
        .songs
        .iter()
        .map(OpenSong::name)
        .collect()
}

#[test]
fn each_song_keeps_its_own_changes_cursor_and_undo() {
    let mut window = both_edited();
    window.press(Modifiers::CTRL, Key::Tab);
    window.type_text("A4|");
    assert_eq!(window.text(), format!("{SCALE}G4|A4|"));
    window.click("Tab book.abc");
    window.ctrl(Key::Z);
    assert_eq!(window.text(), BOOK);
}

#[test]
fn a_song_that_was_only_looked_at_gives_way_to_the_next() {
    let mut window = Window::on("scale.abc");
    fs::write(window.path("air.abc"), "X:1\nT:An Air\nK:C\nC").unwrap();
    window.wait_for("An Air");
    window.click("book");
    window.click("An Air");
    assert_eq!(names(&window), ["scale.abc", "air.abc"]);
}

#[test]
fn the_music_plays_on_while_another_song_or_tune_is_looked_at() {
    let mut window = Window::on("scale.abc");
    window.click("Play");
    window.listen(1.2);
    window.click("book");
    assert!(window.listen(1.0) && window.shows("0:02 / 0:04"));
    window.click("Tab scale.abc");
    assert_eq!(window.sounding(), ["E"]);

    let mut window = Window::on("book.abc");
    window.click("Play");
    window.select("G A");
    window.listen(1.2);
    assert_eq!(window.app().session.transport.timeline().title, "First");
    window.click("Previous Tune");
    window.click("Next Tune");
    assert_eq!(window.app().session.transport.timeline().title, "Second");
}

#[test]
fn all_songs_come_back_with_their_unsaved_work() {
    let mut window = both_edited().restart();
    assert_eq!(names(&window), ["scale.abc", "book.abc"]);
    assert!(window.shows("and one more song"));
    window.click("Restore");
    let texts = window.app().session.songs.iter();
    let mut texts: Vec<_> = texts.map(|it| it.document.text().to_string()).collect();
    texts.sort();
    assert_eq!(texts, [format!("{BOOK}% mine"), format!("{SCALE}G4|")]);
}

#[test]
fn quitting_asks_about_each_song_and_can_still_be_cancelled() {
    let mut window = both_edited();
    window.ctrl(Key::Q);
    assert!(window.shows("changed in “scale.abc”"));
    window.click("Don’t Save");
    assert!(window.shows("changed in “book.abc”"));
    window.click("Cancel");
    assert!(window.restart().shows("and one more song"));
}

#[test]
fn a_closed_song_is_among_the_recent_ones() {
    let mut window = Window::on("scale.abc");
    window.ctrl(Key::W);
    window.click("File");
    window.click("Open Recent…");
    window.click("scale.abc");
    assert_eq!((window.text(), names(&window).len()), (SCALE.into(), 1));
}
