use super::*;

fn theirs() -> String {
    SCALE.replace("C D", "c d")
}

#[test]
fn unsaved_work_is_offered_until_it_is_saved() {
    let mut window = Window::on("scale.abc");
    window.append("G4|");
    let mut window = window.restart();
    window.click("Later");
    let mut window = window.restart();
    assert!(window.shows("changes to “scale.abc”"));
    window.click("Restore");
    assert_eq!(window.text(), format!("{SCALE}G4|"));
    let mut window = window.restart();
    window.click("Restore");
    window.ctrl(Key::S);
    assert_eq!(window.on_disk("scale.abc"), format!("{SCALE}G4|"));
    assert!(!window.restart().shows("Restore"));
}

#[test]
fn work_is_offered_when_its_dying_owner_lets_go_late() {
    let mut dying = Window::on("scale.abc");
    dying.append("G4|");
    let home = Arc::clone(&dying.home);
    let has_draft =
        |_: &Window| !crate::library::Orphan::files_in(&home.path().join(".recovery")).is_empty();
    dying.draw_until("a draft", has_draft);
    let mut window = Window::start(Arc::clone(&home), None);
    assert!(!window.shows("Restore"));
    drop(dying);
    // However long the start took on this machine, it has only just happened.
    window.harness.input_mut().time = Some(0.0);
    window.wait_for("Restore");
}

#[test]
fn work_that_was_given_up_is_not_offered() {
    let mut window = Window::on("scale.abc");
    window.append("G4|");
    let mut window = window.restart();
    window.click("Discard");
    window.ctrl(Key::T);
    window.append("A4|");
    window.ctrl(Key::Q);
    window.click("Don’t Save");
    assert!(!window.restart().shows("Restore"));
}

#[test]
fn a_clean_song_follows_its_file() {
    let mut window = Window::on("scale.abc");
    fs::write(window.path("scale.abc"), theirs()).unwrap();
    window.wait_for("Reloaded");
    assert_eq!(window.text(), theirs());
    assert!(!window.shows("unsaved"));
}

#[test]
fn an_edited_song_asks_before_it_follows_its_file() {
    let mine = format!("{SCALE}G4|");
    for (answer, kept) in [("Reload", theirs()), ("Keep My Text", mine.clone())] {
        let mut window = Window::on("scale.abc");
        window.append("G4|");
        fs::write(window.path("scale.abc"), theirs()).unwrap();
        window.wait_for("The file has changed");
        assert_eq!(window.text(), mine);
        window.click(answer);
        window.ctrl(Key::S);
        assert_eq!(
            (window.text(), window.on_disk("scale.abc")),
            (kept.clone(), kept)
        );
    }
}

#[test]
fn saving_never_replaces_another_programs_change_unasked() {
    let mut window = Window::on("scale.abc");
    window.append("G4|");
    fs::write(window.path("scale.abc"), theirs()).unwrap();
    window.wait_for("The file has changed");
    window.press(Modifiers::NONE, Key::Escape);
    window.ctrl(Key::S);
    assert!(window.shows("The file has changed"));
    assert_eq!(window.on_disk("scale.abc"), theirs());
}

#[test]
fn the_text_of_a_deleted_file_counts_as_unsaved() {
    let mut window = Window::on("scale.abc");
    fs::remove_file(window.path("scale.abc")).unwrap();
    window.wait_for("moved or deleted");
    assert!(window.shows("unsaved"));
    window.ctrl(Key::S);
    assert_eq!(window.on_disk("scale.abc"), SCALE);
}
