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
fn a_change_by_another_program_takes_no_keys_and_is_asked_about_at_the_save() {
    let mine = format!("{SCALE}G4| A4|");
    for (answer, shown, stored) in [
        ("Cancel", &mine, &theirs()),
        ("Reload", &theirs(), &theirs()),
        ("Keep My Text", &mine, &mine),
    ] {
        let mut window = Window::on("scale.abc");
        window.append("G4|");
        fs::write(window.path("scale.abc"), theirs()).unwrap();
        window.wait_for("Another program has changed");
        window.press(Modifiers::NONE, Key::Space);
        window.type_text(" A4|");
        window.ctrl(Key::S);
        assert_eq!(window.on_disk("scale.abc"), theirs());
        window.click(answer);
        assert_eq!(
            (&window.text(), &window.on_disk("scale.abc")),
            (shown, stored)
        );
        let backup = fs::read_to_string(window.path("scale.abc.bak")).ok();
        assert_eq!(backup, (*stored == mine).then(theirs));
    }
}

#[test]
fn a_song_follows_its_file_when_the_folder_is_moved_and_another_takes_its_place() {
    let mut window = Window::on("scale.abc");
    fs::rename(window.path(""), window.home.path().join("moved")).unwrap();
    window.wait_for("moved or deleted");
    fs::create_dir(window.path("")).unwrap();
    fs::write(window.path("scale.abc"), theirs()).unwrap();
    window.wait_for("Another program has changed");
    window.click("Reload the File");
    assert_eq!(window.text(), theirs());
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
