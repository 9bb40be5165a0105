use super::*;
use crate::notation::Notation;
use crate::session::{Notice, Remedy};
use egui::{FontId, MissingGlyphPolicy};
use unicode_width::UnicodeWidthChar;

#[test]
fn the_manual_opens_at_the_notation_and_its_examples_become_songs() {
    let mut window = Window::on("scale.abc");
    window.app_mut().session.new_song(Notation::Chords);
    window.press(Modifiers::SHIFT, Key::F1);
    assert!(window.shows("A first chart"));
    let mut examples = window.harness.get_all_by_label("Try It as a New Song");
    examples.next().unwrap().click();
    drop(examples);
    window.settle();
    let document = window.app().session.document();
    assert!(document.notation() == Notation::Chords && !document.is_dirty());
    assert!(window.text().contains("[Chorus]") && !window.shows("A first chart"));
}

#[test]
fn the_contents_turn_to_another_page() {
    let mut window = Window::on("scale.abc");
    window.press(Modifiers::SHIFT, Key::F1);
    window.click("Your library");
    assert!(window.shows("Finding a tune"));
    // Chinese is left to the system's fonts, which tests do not have.
    let ctx = window.harness.ctx.clone();
    ctx.set_missing_glyph_policy(MissingGlyphPolicy::Tofu);
    let is_missing =
        |&sign: &char| !ctx.fonts_mut(|fonts| fonts.has_glyph(&FontId::default(), sign));
    for page in crate::app::help::pages::all() {
        let narrow = page.text.chars().filter(|sign| sign.width() == Some(1));
        assert_eq!(String::from_iter(narrow.filter(is_missing)), "");
        // The window behind has an Export button too.
        let named = (window.harness).get_all_by_role_and_label(egui::Role::Button, page.name);
        named.last().unwrap().click_accesskit();
        window.settle();
    }
    assert!(window.shows("The command line") && !window.shows("Finding a tune"));
    window.press(Modifiers::NONE, Key::Escape);
    assert!(!window.shows("The command line"));
}

#[test]
fn about_has_the_version_and_the_licences() {
    let mut window = Window::on("scale.abc");
    window.click("Help");
    window.click("About Plainsong");
    assert!(window.shows(concat!("Plainsong ", env!("CARGO_PKG_VERSION"))));
    window.click("Read all the licences");
    assert!(window.shows("Permission is hereby granted"));
}

#[test]
fn news_of_a_crash_outlasts_opening_a_song() {
    let mut window = Window::on("scale.abc");
    let (book, session) = (window.path("book.abc"), &mut window.app_mut().session);
    session.tell(Notice::warning("It stopped").offering(Remedy::CrashReport));
    session.open_path(book);
    window.settle();
    assert!(window.shows("Open the Report"));
}
