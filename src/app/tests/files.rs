use egui::{ViewportCommand, ViewportEvent, ViewportId};

use super::*;

fn edited_scale() -> Window {
    let mut window = Window::on("scale.abc");
    window.append("G4|");
    assert!(window.shows("unsaved"));
    window
}

fn on_disk(window: &Window, name: &str) -> String {
    fs::read_to_string(window.path(name)).unwrap()
}

fn open(window: &mut Window, name: &str) {
    window.will_pick(name);
    window.ctrl(Key::O);
}

#[test]
fn saving_writes_the_text_and_clears_the_mark() {
    let mut window = edited_scale();
    window.ctrl(Key::S);
    assert_eq!(on_disk(&window, "scale.abc"), format!("{SCALE}G4|"));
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
fn leaving_unsaved_work_asks_first() {
    let edited = format!("{SCALE}G4|");
    for (answer, shown, stored) in [
        ("Cancel", &*edited, SCALE),
        ("Don’t Save", BOOK, SCALE),
        ("Save", BOOK, &edited),
    ] {
        let mut window = edited_scale();
        open(&mut window, "book.abc");
        window.click(answer);
        assert_eq!(
            (&*window.text(), &*on_disk(&window, "scale.abc")),
            (shown, stored),
            "{answer}"
        );
    }
}

#[test]
fn a_failed_save_keeps_the_song_open_and_says_why() {
    let mut window = edited_scale();
    window.ctrl(Key::N);
    window.press(Modifiers::NONE, Key::Enter);
    fs::remove_dir_all(window.path("")).unwrap();
    window.click("Save");
    assert!(window.shows("its folder does not exist") && window.shows("unsaved"));
    assert!(window.text().ends_with("G4|"));
}

#[test]
fn cancelling_the_dialog_for_a_new_song_keeps_it() {
    let mut window = Window::on("scale.abc");
    window.ctrl(Key::N);
    window.press(Modifiers::NONE, Key::Enter);
    window.append("% mine");
    window.click("Scale");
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
fn export_writes_the_unsaved_notes_and_spares_the_source() {
    let mut window = edited_scale();
    window.will_pick("scale");
    window.ctrl(Key::E);
    let bytes = fs::read(window.path("scale.mid")).unwrap();
    let events = midly::Smf::parse(&bytes).unwrap().tracks.concat();
    let struck = events.iter().filter_map(|event| match event.kind {
        midly::TrackEventKind::Midi {
            message: midly::MidiMessage::NoteOn { key, vel },
            ..
        } if vel > 0 => Some(key.as_int()),
        _ => None,
    });
    assert_eq!(struck.collect::<Vec<_>>(), [60, 62, 64, 65, 67]);

    window.will_pick("scale.abc");
    window.ctrl(Key::E);
    assert_eq!(on_disk(&window, "scale.abc"), SCALE);
    assert!(window.shows("the song itself"));
}
