use egui_kittest::kittest::NodeT;

use super::*;

fn caret(window: &Window) -> egui::Rect {
    window
        .harness
        .output()
        .platform_output
        .ime
        .unwrap()
        .cursor_rect
}

#[test]
fn a_long_line_wraps_and_the_arrows_go_by_its_rows() {
    let mut window = Window::with_text(&format!("{SCALE}{}", "G A B c|".repeat(30)));
    window.select("C D");
    window.press(Modifiers::NONE, Key::Home);
    let start = caret(&window);
    window.press(Modifiers::NONE, Key::ArrowDown);
    let below = caret(&window);
    assert!(window.shows("Line 7,"));
    assert_eq!((below.left(), below.top()), (start.left(), start.bottom()));
    window.click("View");
    window.click("Wrap Long Lines");
    window.ctrl(Key::T);
    assert_eq!(caret(&window).top(), start.top());
}

#[test]
fn the_cursor_goes_leftwards_through_hebrew() {
    let mut window = Window::on("scale.abc");
    window.append("G4|");
    window.press(Modifiers::NONE, Key::Enter);
    window.type_text("w: אב גד");
    window.select("אב גד");
    window.press(Modifiers::NONE, Key::ArrowLeft);
    let mut places = Vec::new();
    for _ in 0..5 {
        window.press(Modifiers::NONE, Key::ArrowRight);
        places.push(caret(&window).left());
    }
    assert!(places.is_sorted_by(|a, b| a > b), "{places:?}");
}

#[test]
fn the_problems_of_this_tune_come_first() {
    let wrong = |number| format!("X:{number}\nT:t\nM:4/4\nL:1/4\nK:C\nC4|C{number}|C4|\n\n");
    let mut window = Window::with_text(&String::from_iter([1, 2, 3].map(wrong)));
    window.ctrl(Key::End);
    assert!(window.shows("1 warning here  ·  2 in other tunes"));
    window.press(Modifiers::NONE, Key::F8);
    window.press(Modifiers::NONE, Key::F8);
    assert!(window.shows("Tune 3 of 3"));
    window.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::M);
    let first = window
        .harness
        .query_all_by_label_contains(", warning: ")
        .next()
        .unwrap();
    assert!(
        first
            .accesskit_node()
            .label()
            .unwrap()
            .starts_with("Line 20")
    );
}

#[test]
fn the_dialogs_name_the_key_and_tidy_the_tune() {
    let mut window = Window::on("scale.abc");
    window.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::T);
    assert!(window.shows("Transpose from C major to"));
    window.press(Modifiers::NONE, Key::Escape);
    window.ctrl(Key::I);
    window.click("1/8");
    assert!(
        window
            .text()
            .ends_with("L:1/8\nQ:1/4=60\nK:C\nC2 D2 E2 F2|")
            && window.shows("Rewrote 1 tune")
    );
}

#[test]
fn the_length_is_that_at_the_speed_played() {
    let mut window = Window::on("scale.abc");
    window
        .harness
        .state_mut()
        .session
        .transport
        .adjust(|it| it.speed = 2.0);
    window.listen(0.1);
    assert!(window.shows("0:00 / 0:02"));
}
