use super::*;

#[test]
fn play_pause_and_stop() {
    let mut window = Window::on("scale.abc");
    assert!(!window.listen(0.2));
    window.click("Play");
    assert!(window.listen(1.5));
    assert_eq!(window.sounding(), ["D"]);
    window.click("Pause");
    window.listen(2.0);
    assert!(window.shows("0:01 / 0:04"));
    window.click("Stop");
    assert!(window.shows("0:00 / 0:04"));
}

#[test]
fn space_plays_only_outside_the_text() {
    let mut window = Window::on("scale.abc");
    window.press(Modifiers::NONE, Key::Space);
    assert!(!window.shows("Pause"));
    window.click("Scale");
    window.press(Modifiers::NONE, Key::Space);
    assert!(window.shows("Pause"));
}

#[test]
fn music_typed_while_playing_is_reached_without_a_restart() {
    let mut window = Window::on("scale.abc");
    window.press(Modifiers::NONE, Key::F5);
    window.listen(2.5);
    window.append("g4|");
    assert_eq!(window.sounding(), ["E"]);
    assert!(window.listen(2.0));
    assert_eq!(window.sounding(), ["g4"]);
}

#[test]
fn starting_another_tune_in_the_text_does_not_stop_the_music() {
    let mut window = Window::on("scale.abc");
    window.click("Play");
    window.listen(1.2);
    window.ctrl(Key::T);
    window.append("\n\nX:2");
    assert!(window.shows("Tune 2 of 2"));
    window.listen(1.0);
    assert!(window.shows("Pause") && window.shows("0:02 / 0:04"));
}

#[test]
fn play_from_the_cursor() {
    let mut window = Window::on("scale.abc");
    window
        .harness
        .state_mut()
        .session
        .document_mut()
        .move_to(SCALE.find("E F").unwrap(), false);
    window.press(Modifiers::NONE, Key::F6);
    window.listen(0.3);
    assert_eq!(window.sounding(), ["E"]);
}

#[test]
fn a_typed_note_sounds_unless_that_is_turned_off() {
    let mut window = Window::on("scale.abc");
    window.append(" ");
    assert!(!window.listen(0.2));
    window.append("G");
    assert!(window.listen(0.2));

    let mut window = Window::on("scale.abc");
    window.click("Notes");
    window.click("Sound Notes as You Type");
    window.ctrl(Key::T);
    window.append("G");
    assert!(window.text().ends_with('G') && !window.listen(0.2));
}

#[test]
fn the_syllable_lights_up_and_its_line_is_shown() {
    let mut window = Window::on("book.abc");
    window.click("Play");
    window.listen(1.3);
    assert_eq!(window.sounding(), ["D", "rise"]);
    assert!(window.shows("sunrise"));
}

#[test]
fn playback_goes_on_through_the_book_only_when_asked() {
    let mut window = Window::on("book.abc");
    window.click("Play");
    window.listen(2.5);
    assert!(window.shows("Tune 1 of 2") && !window.shows("Pause"));
    window.click("Playback");
    window.click("Play On Through the Book");
    window.click("Play");
    window.listen(2.5);
    window.listen(1.3);
    assert!(window.shows("Tune 2 of 2"));
    assert_eq!(window.sounding(), ["A"]);
}

#[test]
fn ornaments_can_be_switched_off() {
    let mut window = Window::on("book.abc");
    window.click("Next Tune");
    assert_eq!(window.app().session.transport.timeline().notes.len(), 3);
    window.click("How It Is Played");
    window.click("Ornaments");
    assert_eq!(window.app().session.transport.timeline().notes.len(), 2);
}
