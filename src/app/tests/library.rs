use super::*;

fn from_menu(window: &mut Window, row: &str, command: &str) {
    window
        .harness
        .get_all_by_label(row)
        .last()
        .unwrap()
        .click_secondary();
    window.settle();
    window.click(command);
}

#[test]
fn a_song_is_renamed_from_its_menu_and_keeps_its_unsaved_work() {
    let mut window = Window::on("scale.abc");
    window.append("G4|");
    window.press(Modifiers::NONE, Key::F2);
    window.type_text("steps up");
    window.press(Modifiers::NONE, Key::Enter);
    assert!(window.shows("steps up.abc  •  unsaved"));
    window.ctrl(Key::S);
    assert_eq!(window.on_disk("steps up.abc"), format!("{SCALE}G4|"));
    from_menu(&mut window, "book", "Rename…");
    window.type_text("reels");
    window.click("OK");
    assert_eq!(window.on_disk("reels.abc"), BOOK);
    assert_eq!(fs::read_dir(window.path("")).unwrap().count(), 2);
}

#[test]
fn a_new_tune_is_numbered_and_listed_before_it_is_saved() {
    let mut window = Window::on("book.abc");
    window.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::N);
    window.type_text("Third");
    assert!(
        window
            .text()
            .starts_with(&format!("{BOOK}\nX:3\nT:Third\n"))
    );
    let is_listed = |window: &Window| {
        let catalog = window.app().session.library.catalog();
        catalog
            .songs()
            .any(|song| song.tunes.last().unwrap().title == "Third")
    };
    window.draw_until("the new tune", is_listed);
    assert_eq!(window.on_disk("book.abc"), BOOK);
}

#[test]
fn a_tune_is_found_by_playing_it_in_another_key() {
    let mut window = Window::on("book.abc");
    window.click("Find by melody");
    for pitch in [64, 66, 68, 69] {
        window.harness.state_mut().session.play_key(pitch, false);
    }
    window.wait_for("1 tune found");
    window.press(Modifiers::NONE, Key::Enter);
    assert_eq!(window.text(), SCALE);
}
