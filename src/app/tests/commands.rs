use super::*;

#[test]
fn the_palette_runs_a_command_and_gives_the_keyboard_back() {
    let mut window = Window::on("scale.abc");
    window.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::P);
    window.type_text("theme li");
    window.press(Modifiers::NONE, Key::Enter);
    assert_eq!(window.harness.ctx.theme(), egui::Theme::Light);
    window.append("G");
    assert_eq!(window.text(), format!("{SCALE}G"));
}

#[test]
fn the_shortcut_list_comes_from_the_table() {
    let mut window = Window::on("scale.abc");
    window.press(Modifiers::NONE, Key::F1);
    assert!(window.shows("F5 or Space"));
    window.press(Modifiers::NONE, Key::Escape);
    assert!(!window.shows("F5 or Space"));
}

#[test]
fn the_status_bar_counts_problems_and_opens_their_list() {
    let mut window = Window::on("scale.abc");
    assert!(window.shows("No problems"));
    window.append("CDEFG|C4|");
    assert!(window.shows("Line 7, column 18") && !window.shows("4/4 needs"));
    window.click("1 warning");
    assert!(window.shows("4/4 needs"));
}

#[test]
fn the_next_start_looks_like_the_last() {
    let mut window = Window::on("book.abc");
    window.click("Next Tune");
    window.ctrl(Key::B);
    window.click("Volume");
    let again = window.restart();
    assert!(again.shows("Tune 2 of 2") && !again.shows("Find a song"));
    assert!((again.app().session.settings.sound.volume - 0.5).abs() < 0.02);
}

#[test]
fn an_idle_window_asks_for_no_frames() {
    let mut window = Window::on("scale.abc");
    // Long enough for animations to end and the settings to be written.
    window.harness.run_steps(150);
    let delay = window.harness.output().viewport_output[&egui::ViewportId::ROOT].repaint_delay;
    assert_eq!(
        delay,
        Duration::MAX,
        "{:?}",
        window.harness.ctx.repaint_causes()
    );
}

#[test]
fn opening_the_problem_list_keeps_the_cursor_in_view() {
    let mut window = Window::with_text(&format!("{SCALE}§{}", "\nC4|".repeat(60)));
    window.ctrl(Key::End);
    let caret = |window: &Window| {
        window
            .harness
            .output()
            .platform_output
            .ime
            .unwrap()
            .cursor_rect
    };
    let before = caret(&window);
    window.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::M);
    let after = caret(&window);
    assert!(
        after.height() > 0.0 && after.top() < before.top() - 50.0,
        "{before} to {after}"
    );
}
