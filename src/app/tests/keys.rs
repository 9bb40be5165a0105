//! Keys that are meant for a field or a menu, and finding and fixing by keyboard.

use egui::Event;
use egui::os::OperatingSystem;

use super::*;
use crate::app::command::shortcuts;

const PLAIN: Modifiers = Modifiers::NONE;

fn down(modifiers: Modifiers, key: Key) -> Event {
    Event::Key {
        key,
        physical_key: None,
        pressed: true,
        repeat: false,
        modifiers,
    }
}

impl Window {
    fn keys(&mut self, keys: &[Key]) {
        keys.iter().for_each(|&key| self.press(PLAIN, key));
    }

    /// As a system reports a chord: the key, and then the character too.
    fn chord(&mut self, modifiers: Modifiers, key: Key, text: &str) {
        self.in_one_frame([
            Event::ModifiersChanged(modifiers),
            down(modifiers, key),
            Event::Text(text.into()),
            Event::ModifiersChanged(PLAIN),
        ]);
        self.harness.key_up(key);
    }

    fn in_one_frame(&mut self, events: impl IntoIterator<Item = Event>) {
        self.harness.input_mut().events.extend(events);
        self.harness.run_steps(6);
        self.settle();
    }
}

#[test]
fn no_shortcut_changes_the_song_from_another_field() {
    let song = SCALE.replace("C D", "§C D");
    let mut window = Window::with_text(&song);
    // These leave the window, or the song.
    let stays = |key| !matches!(key, Key::Q | Key::W | Key::O | Key::S | Key::E);
    let every = shortcuts().filter(|keys| stays(keys.logical_key));
    let in_search = every.map(|keys| {
        (
            (Modifiers::COMMAND | Modifiers::SHIFT, Key::F),
            keys.modifiers,
            keys.logical_key,
        )
    });
    let in_bars = [
        (Key::F, Key::U),
        (Key::H, Key::Period),
        (Key::G, Key::Slash),
    ];
    let in_bars =
        in_bars.map(|(field, key)| ((Modifiers::COMMAND, field), Modifiers::COMMAND, key));
    for (field, modifiers, key) in in_search.chain(in_bars) {
        window.select("§");
        window.press(field.0, field.1);
        window.press(modifiers, key);
        assert_eq!(window.text(), song, "{key:?} after {field:?}");
        window.keys(&[Key::Escape]);
    }
    window.ctrl(Key::T);
    window.select("F");
    window.ctrl(Key::U);
    assert_ne!(window.text(), song);
}

#[test]
fn a_chord_types_nothing_but_altgr_and_option_do() {
    let mut window = Window::on("scale.abc");
    window.harness.ctx.set_os(OperatingSystem::Nix);
    window.ctrl(Key::End);
    window.chord(Modifiers::ALT, Key::G, "g");
    window.harness.key_down(Key::SuperLeft);
    window.type_text("a");
    window.harness.key_up(Key::SuperLeft);
    window.settle();
    assert_eq!(window.text(), SCALE);
    window.chord(Modifiers::ALT | Modifiers::CTRL, Key::E, "€");
    window.harness.ctx.set_os(OperatingSystem::Mac);
    window.chord(Modifiers::ALT, Key::F, "ƒ");
    assert_eq!(window.text(), format!("{SCALE}€ƒ"));
}

#[test]
fn menus_are_opened_and_walked_by_keys_that_never_reach_the_song() {
    let mut window = Window::on("scale.abc");
    window.harness.ctx.set_os(OperatingSystem::Nix);
    window.ctrl(Key::End);
    window.chord(Modifiers::ALT, Key::F, "f");
    assert!(window.shows("Open Folder…"));
    window.type_text("g");
    window.keys(&[Key::Backspace, Key::Tab, Key::ArrowLeft]);
    assert!(window.shows("Keyboard Shortcuts") && !window.shows("Open Folder…"));
    window.keys(&[Key::Escape]);
    assert!(!window.shows("Keyboard Shortcuts"));
    assert_eq!(window.text(), SCALE);

    window.keys(&[Key::F10, Key::ArrowRight, Key::ArrowRight]);
    window.keys(&[Key::ArrowDown, Key::ArrowDown, Key::Enter]);
    assert!(!window.shows("Transpose Up an Octave"));
    window.append("z");
    assert_eq!(window.text(), SCALE.replace("C D E F|", "c d e f|z"));
}

#[test]
fn what_is_typed_straight_after_a_shortcut_goes_where_that_leads() {
    let mut window = Window::on("scale.abc");
    window.in_one_frame([
        down(Modifiers::COMMAND, Key::H),
        Event::Text("E".into()),
        down(PLAIN, Key::Tab),
        Event::Text("G".into()),
    ]);
    assert_eq!(window.text(), SCALE);
    window.click("Replace All");
    assert_eq!(window.text(), SCALE.replace('E', "G"));
}

#[test]
fn what_is_typed_just_before_a_menu_opens_is_kept() {
    let mut window = Window::on("scale.abc");
    window.ctrl(Key::End);
    window.in_one_frame([
        Event::Text("G".into()),
        down(PLAIN, Key::F10),
        Event::Text("A".into()),
    ]);
    assert_eq!(window.text(), format!("{SCALE}G"));
}

const PAIR: &str = "X:1\nT:One\nK:C\nG2 g2|\nG2 G2|\n\nX:2\nT:Two\nK:C\nG2 g2|\n";

fn ask_to_replace(window: &mut Window, old: &str, new: &str) {
    window.ctrl(Key::H);
    window.type_text(old);
    window.keys(&[Key::Tab]);
    window.type_text(new);
}

#[test]
fn replacing_respects_case_and_keeps_to_this_tune_until_told_otherwise() {
    let mut window = Window::with_text(PAIR);
    ask_to_replace(&mut window, "G2", "A2");
    assert!(window.shows("1 of 3 in this tune"));
    window.click("Replace All");
    assert!(window.shows("3 replaced in this tune"));
    assert_eq!(window.text(), PAIR.replacen("G2", "A2", 3));
    window.click("Whole file");
    window.click("Replace All");
    assert!(window.shows("1 replaced in the whole file"));
    assert_eq!(window.text(), PAIR.replace("G2", "A2"));
    window.keys(&[Key::Escape]);
    ask_to_replace(&mut window, "g2", "a2");
    assert!(window.shows("1 of 1 in this tune"));
}

#[test]
fn replacing_keeps_to_a_selection_while_its_text_grows() {
    let mut window = Window::with_text(PAIR);
    window.select("G2 G2");
    ask_to_replace(&mut window, "G2", "ABcd");
    window.keys(&[Key::Enter]);
    window.click("Replace All");
    assert!(window.shows("1 replaced in the selection"));
    assert_eq!(window.text(), PAIR.replace("G2 G2", "ABcd ABcd"));
}

#[test]
fn escape_closes_the_find_bar_from_each_of_its_controls() {
    let mut window = Window::with_text(PAIR);
    for tabs in 0..9 {
        ask_to_replace(&mut window, "G2", "A2");
        window.keys(&vec![Key::Tab; tabs]);
        window.keys(&[Key::Escape]);
        assert!(!window.shows("Replace All"), "after {tabs} tabs");
    }
    assert_eq!(window.text(), PAIR);
}

#[test]
fn a_fix_says_what_it_will_do() {
    let mut window = Window::with_text(&SCALE.replace("C D", "\"Am C D"));
    window.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::M);
    window.click("Write \"Am\"");
    assert_eq!(window.text(), SCALE.replace("C D", "\"Am\" C D"));
}

#[test]
fn the_keys_for_problems_answer_beside_the_cursor() {
    let mut window = Window::with_text(&format!("{SCALE}CDE|C4|C§4|"));
    window.keys(&[Key::F8]);
    assert!(window.shows("4/4 needs"));
    window.ctrl(Key::Period);
    assert!(window.shows("no automatic fix"));
    window.select("§");
    assert!(!window.shows("no automatic fix"));
    window.ctrl(Key::Period);
    assert!(window.shows("Done: Remove “§”"));
}
