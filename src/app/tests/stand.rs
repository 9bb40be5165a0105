//! The music stand.

use super::score::long_tune;
use super::*;
use crate::app::command::shortcuts;

const PLAIN: Modifiers = Modifiers::NONE;

#[test]
fn pedal_keys_turn_the_pages() {
    let mut window = Window::with_text(&long_tune(160));
    window.press(PLAIN, Key::F11);
    assert!(window.shows("Page 1 of") && !window.shows("Find a song"));
    for (key, page) in [
        (Key::PageDown, 2),
        (Key::Space, 3),
        (Key::ArrowRight, 4),
        (Key::ArrowUp, 3),
        (Key::ArrowDown, 4),
        (Key::ArrowLeft, 3),
        (Key::PageUp, 2),
    ] {
        window.press(PLAIN, key);
        assert!(window.shows(&format!("Page {page} of")), "{key:?}");
        let sheet = window.sheet();
        assert!(
            window
                .pictures()
                .iter()
                .all(|(_, rect)| sheet.contains_rect(*rect))
        );
    }
    assert!(!window.app().session.transport.player.is_playing());
    window.press(PLAIN, Key::Escape);
    assert!(window.shows("Find a song"));
}

#[test]
fn no_key_edits_the_song() {
    let mut window = Window::on("scale.abc");
    window.append("G");
    window.press(PLAIN, Key::F11);
    for keys in
        shortcuts().filter(|keys| !matches!(keys.logical_key, Key::F11 | Key::F1 | Key::Q | Key::P))
    {
        window.press(keys.modifiers, keys.logical_key);
    }
    for key in [Key::Enter, Key::Backspace, Key::Space] {
        window.press(PLAIN, key);
    }
    window.type_text(" ");
    window.press(PLAIN, Key::F11);
    assert_eq!(window.text(), format!("{SCALE}G"));
}

#[test]
fn it_follows_the_music_and_never_stops_it() {
    let mut window = Window::with_text(&long_tune(40));
    window.press(PLAIN, Key::F5);
    window.press(PLAIN, Key::F11);
    window.app_mut().session.transport.player.seek(240.0);
    window.listen(0.5);
    window.come_to_rest();
    assert_eq!(window.boxes(window.palette().sounding).len(), 1);
    window.press(PLAIN, Key::Escape);
    assert!(window.listen(0.5));
}

#[test]
fn past_the_last_page_lies_the_next_tune() {
    let mut window = Window::on("book.abc");
    window.press(PLAIN, Key::F11);
    window.press(PLAIN, Key::PageDown);
    assert!(window.shows("Tune 2 of 2"));
    window.press(PLAIN, Key::PageUp);
    assert!(window.shows("Tune 1 of 2"));
}
