//! Work typed into a program that is then killed.

use std::fs;

use crate::common::Home;
use crate::support::{Desk, Window, wait_for};

const AIR: &str = "% air\nX:1\nT:Air\nK:C\nC";

fn wait_for_draft(home: &Home, ending: &str) {
    let drafts = || {
        let files = fs::read_dir(home.path(".local/share/plainsong/recovery"));
        let paths = files
            .into_iter()
            .flatten()
            .flatten()
            .map(|file| file.path());
        let whole = paths.filter(|path| path.extension().is_some_and(|it| it == "json"));
        whole
            .filter_map(|path| fs::read_to_string(path).ok())
            .collect::<String>()
    };
    wait_for("the draft", drafts, |drafts| {
        drafts.contains(&format!("{ending}\""))
    });
}

fn restore(window: &Window) {
    window.press("Return");
    wait_for(
        "the work to come back",
        || window.has_unsaved_work(),
        |&back| back,
    );
}

#[test]
fn the_work_of_two_killed_copies_comes_back() {
    let Some(desk) = Desk::start() else { return };
    let home = Home::new();
    home.write("air.abc", AIR);
    let named = Window::open(&desk, &home, &["air.abc"]);
    named.replace_last_line("GABc");
    wait_for_draft(&home, "GABc");

    // Were it offered the running copy's work, these keys would answer that question instead.
    let untitled = Window::open(&desk, &home, &[]);
    untitled.press("ctrl+n");
    let choose = || {
        untitled.press("Return");
        untitled.title()
    };
    wait_for("a new song", choose, |title| title.contains("Untitled"));
    untitled.replace_last_line("% mine");
    wait_for_draft(&home, "% mine");
    drop((named, untitled));

    let window = Window::open(&desk, &home, &[]);
    restore(&window);
    window.press("ctrl+s");
    window.answer_save_dialog(&home.path("new.abc"));
    assert!(
        fs::read_to_string(home.path("new.abc"))
            .unwrap()
            .ends_with("% mine")
    );
    window.press("ctrl+w");
    wait_for(
        "the other song",
        || window.title(),
        |title| title.contains("• air.abc"),
    );
    window.save();
    window.quit();
    let saved = fs::read_to_string(home.path("air.abc")).unwrap();
    assert_eq!(saved, "% air\nX:1\nT:Air\nK:C\nGABc");
    let left = fs::read_dir(home.path(".local/share/plainsong/recovery")).unwrap();
    assert_eq!(left.count(), 0);
}

#[test]
fn a_signal_closes_the_window_and_keeps_the_work() {
    let Some(desk) = Desk::start() else { return };
    let home = Home::new();
    home.write("air.abc", AIR);
    let window = Window::open(&desk, &home, &["air.abc"]);
    window.replace_last_line("GABc");
    window.interrupt();
    wait_for_draft(&home, "GABc");
    assert_eq!(fs::read_to_string(home.path("air.abc")).unwrap(), AIR);
}
