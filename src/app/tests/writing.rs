use super::*;

#[test]
fn transposing_moves_one_tune_and_one_undo_takes_it_back() {
    let mut window = Window::on("book.abc");
    window.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::T);
    window.click("Up a tone");
    assert_eq!(window.text(), BOOK.replace("K:C\nC D", "K:D\nD E"));
    assert!(window.shows("Transposed to D major, up 2 semitones"));
    window.ctrl(Key::Z);
    assert_eq!(window.text(), BOOK);
}

#[test]
fn a_selection_stays_selected_while_it_is_transposed() {
    let mut window = Window::on("scale.abc");
    window.select("F");
    window.ctrl(Key::U);
    window.ctrl(Key::U);
    assert_eq!(window.text(), SCALE.replace("F|", "G|"));
    assert!(window.shows("Transposed the selection up a semitone"));
}

#[test]
fn a_selection_over_several_tunes_moves_them_all() {
    let mut window = Window::on("book.abc");
    window.ctrl(Key::A);
    window.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::U);
    assert_eq!(
        window.text(),
        BOOK.replace("C D", "c d").replace("{A}G A", "{a}g a")
    );
}

#[test]
fn a_midi_key_is_written_in_the_key_and_only_where_a_note_can_stand() {
    let text = "X:1\nT:Air\nK:D\n";
    let mut window = Window::with_text(text);
    let play = |window: &mut Window, pitch| {
        let writing = window.app().is_writing(&window.harness.ctx);
        window.harness.state_mut().session.play_key(pitch, writing);
        window.settle();
    };
    window.select("ir");
    play(&mut window, 66);
    assert!(window.shows("No note can stand here"));
    window.ctrl(Key::End);
    play(&mut window, 66);
    play(&mut window, 72);
    window.press(Modifiers::NONE, Key::Escape);
    play(&mut window, 60);
    assert_eq!(window.text(), format!("{text}F=c"));
}
