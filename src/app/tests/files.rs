use egui::{ViewportCommand, ViewportEvent, ViewportId};

use super::*;

fn edited_scale() -> Window {
    let mut window = Window::on("scale.abc");
    window.append("G4|");
    assert!(window.shows("unsaved"));
    window
}

fn open(window: &mut Window, name: &str) {
    window.will_pick(name);
    window.ctrl(Key::O);
}

#[test]
fn saving_writes_the_text_and_clears_the_mark() {
    let mut window = edited_scale();
    window.ctrl(Key::S);
    assert_eq!(window.on_disk("scale.abc"), format!("{SCALE}G4|"));
    assert!(!window.shows("unsaved"));
}

#[test]
fn opening_and_saving_changes_no_byte() {
    let mut window = Window::on("scale.abc");
    let bytes = b"X:1\r\nT:Caf\xe9\r\nK:C\r\nC4|";
    fs::write(window.path("old.abc"), bytes).unwrap();
    open(&mut window, "old.abc");
    window.will_pick("copy");
    window.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::S);
    assert_eq!(fs::read(window.path("copy.abc")).unwrap(), bytes);
}

#[test]
fn a_file_is_read_again_as_another_encoding_and_saved_as_utf8() {
    let mut window = Window::on("scale.abc");
    let bytes = b"X:1\nT:Caf\xe9\nK:C\nC4|";
    fs::write(window.path("old.abc"), bytes).unwrap();
    open(&mut window, "old.abc");
    window.click("Encoding: Windows-1252");
    window.click("Cyrillic");
    assert!(window.text().contains("Cafй") && !window.shows("unsaved"));
    window.ctrl(Key::S);
    assert_eq!(fs::read(window.path("old.abc")).unwrap(), bytes);
    window.click("Encoding: Windows-1251");
    window.click("Save as UTF-8");
    assert!(window.on_disk("old.abc").contains("Cafй") && !window.shows("Encoding: UTF-8"));
}

#[test]
fn closing_unsaved_work_asks_first() {
    let edited = format!("{SCALE}G4|");
    for (answer, shown, stored) in [
        ("Cancel", &*edited, SCALE),
        ("Don’t Save", BOOK, SCALE),
        ("Save", BOOK, &edited),
    ] {
        let mut window = edited_scale();
        open(&mut window, "book.abc");
        window.click("Close scale.abc");
        window.click(answer);
        assert_eq!(
            (&*window.text(), &*window.on_disk("scale.abc")),
            (shown, stored),
            "{answer}"
        );
    }
}

#[test]
fn a_stray_click_leaves_the_question_open() {
    let mut window = edited_scale();
    window.ctrl(Key::W);
    window.click("Play");
    assert!(window.shows("Save your changes?"));
}

#[test]
fn a_failed_save_keeps_the_song_open_and_says_why() {
    let mut window = edited_scale();
    window.ctrl(Key::W);
    fs::remove_dir_all(window.path("")).unwrap();
    window.click("Save");
    assert!(window.shows("its folder does not exist") && window.shows("unsaved"));
    *window.answer.lock().unwrap() = Picked::Path(window.home.path().join("rescued"));
    window.click("Save As…");
    assert_eq!(
        fs::read_to_string(window.home.path().join("rescued.abc")).unwrap(),
        format!("{SCALE}G4|")
    );
}

#[test]
fn cancelling_the_dialog_for_a_new_song_keeps_it() {
    let mut window = Window::on("scale.abc");
    window.ctrl(Key::N);
    window.press(Modifiers::NONE, Key::Enter);
    window.append("% mine");
    window.ctrl(Key::W);
    window.click("Save");
    assert!(window.text().ends_with("% mine") && window.shows("Untitled"));
}

#[test]
fn the_window_does_not_close_on_unsaved_work() {
    let mut window = edited_scale();
    let root = window
        .harness
        .input_mut()
        .viewports
        .entry(ViewportId::ROOT)
        .or_default();
    root.events.push(ViewportEvent::Close);
    window.harness.step();
    let sent = &window.harness.output().viewport_output[&ViewportId::ROOT].commands;
    assert!(sent.contains(&ViewportCommand::CancelClose));
    window.settle();
    assert!(window.shows("Save your changes?"));
}

#[test]
fn a_file_that_is_no_text_leaves_the_open_song_alone() {
    let mut window = Window::on("scale.abc");
    fs::write(window.path("photo.abc"), b"\x89PNG\0\0\0\rIHDR").unwrap();
    open(&mut window, "photo.abc");
    assert!(window.shows("Could not open “photo.abc”"));
    assert_eq!(window.text(), SCALE);
}

#[test]
fn a_folder_that_is_opened_joins_the_song_list() {
    let mut window = Window::on("scale.abc");
    let folder = tempfile::tempdir().unwrap();
    fs::write(
        folder.path().join("hymn.abc"),
        "X:1\nT:Evening Hymn\nK:C\nC",
    )
    .unwrap();
    window.will_pick(folder.path().to_str().unwrap());
    window.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::O);
    window.wait_for("Evening Hymn");
    window.click("Evening Hymn");
    assert!(window.shows("hymn.abc"));
}

#[test]
fn a_dropped_file_opens_beside_unsaved_work() {
    #[derive(Debug)]
    struct Dropped(PathBuf);
    impl egui::DroppedFile for Dropped {
        fn path(&self) -> &std::path::Path {
            &self.0
        }
        fn bytes(&self) -> Result<Vec<u8>, String> {
            fs::read(&self.0).map_err(|error| error.to_string())
        }
    }
    let mut window = edited_scale();
    let file = Arc::new(Dropped(window.path("book.abc")));
    window.harness.input_mut().dropped_files.push(file);
    window.settle();
    assert_eq!(window.text(), BOOK);
    assert!(window.shows("Tab scale.abc"));
}

#[test]
fn without_a_file_dialog_the_place_is_typed() {
    let mut window = edited_scale();
    *window.answer.lock().unwrap() = Picked::NoDialog;
    window.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::S);
    assert!(window.shows("would not open"));
    window.ctrl(Key::A);
    window.type_text("my copy");
    window.press(Modifiers::NONE, Key::Enter);
    assert_eq!(window.on_disk("my copy.abc"), format!("{SCALE}G4|"));
    assert_eq!(window.text(), format!("{SCALE}G4|"));
}

#[test]
fn typing_that_runs_on_into_a_question_does_not_answer_it() {
    let mut window = edited_scale();
    window.ctrl(Key::Q);
    window.press(Modifiers::NONE, Key::Space);
    window.type_text("A");
    window.press(Modifiers::NONE, Key::Enter);
    assert!(window.shows("Save your changes?"));
    window.harness.run_steps(60);
    window.press(Modifiers::NONE, Key::Enter);
    assert_eq!(window.on_disk("scale.abc"), format!("{SCALE}G4|"));
}
