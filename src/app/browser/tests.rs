use std::fs;
use std::sync::mpsc;
use std::time::Duration;

use egui_kittest::Harness;
use egui_kittest::kittest::{NodeT, Queryable};

use super::*;
use crate::app::testing;
use crate::library::Library;

#[derive(Default)]
struct Bench {
    browser: Browser,
    current: Option<(PathBuf, usize)>,
    actions: Vec<BrowserAction>,
}

fn tune(title: &str) -> String {
    format!("X:1\nT:{title}\nR:reel\nM:4/4\nK:D\nD8|\n\n")
}

/// A browser over `songs/air.abc` and `songs/book.abc`, and the path of that folder.
fn browse(book: &[String]) -> (Harness<'static, Bench>, PathBuf) {
    let root = tempfile::tempdir().unwrap();
    let songs = root.path().join("songs");
    fs::create_dir(&songs).unwrap();
    fs::write(songs.join("air.abc"), tune("An Air")).unwrap();
    fs::write(
        songs.join("book.abc"),
        book.iter().map(|title| tune(title)).collect::<String>(),
    )
    .unwrap();
    let (wake, woken) = mpsc::channel();
    let library = Library::open(root.path(), move || wake.send(()).unwrap_or(()));
    while !library.catalog().complete {
        woken.recv_timeout(Duration::from_secs(20)).unwrap();
    }
    let (catalog, root) = (library.catalog(), library.root().to_owned());
    let harness = testing::harness(vec2(260.0, 400.0), Bench::default(), move |ui, bench| {
        let current = bench
            .current
            .as_ref()
            .map(|(path, tune)| (path.as_path(), *tune));
        bench
            .actions
            .extend(bench.browser.show(ui, &catalog, &root, current));
    });
    (harness, songs)
}

fn small() -> (Harness<'static, Bench>, PathBuf) {
    browse(&["First".into(), "Sí Mhór".into()])
}

fn rows(harness: &Harness<Bench>) -> Vec<String> {
    harness
        .query_all_by_role(Role::TreeItem)
        .filter_map(|row| row.accesskit_node().label())
        .collect()
}

fn press(harness: &mut Harness<Bench>, keys: &[Key]) {
    for key in keys {
        harness.key_press(*key);
        harness.run();
    }
}

#[test]
fn a_click_opens_and_a_double_click_plays() {
    let (mut harness, songs) = small();
    let path = songs.join("air.abc");
    for _ in 0..2 {
        harness.get_by_label("An Air").click();
        harness.step();
    }
    let open = BrowserAction::Open {
        path: path.clone(),
        tune: None,
    };
    assert_eq!(
        harness.state().actions,
        [open, BrowserAction::Play { path, tune: None }]
    );
}

#[test]
fn the_search_finds_a_tune_inside_a_book_and_enter_opens_it() {
    let (mut harness, songs) = small();
    assert_eq!(rows(&harness), ["Songs", "An Air", "book"]);
    harness.state_mut().browser.search.focus(false);
    harness.run();
    harness.get_by_role(Role::TextInput).type_text("MHOR reel");
    harness.run();
    assert_eq!(rows(&harness), ["Sí Mhór"]);
    press(&mut harness, &[Key::Enter]);
    let path = songs.join("book.abc");
    assert_eq!(
        harness.state().actions,
        [BrowserAction::Open {
            path,
            tune: Some(1)
        }]
    );

    harness.get_by_label("Clear the search").click();
    harness.run();
    assert_eq!(rows(&harness), ["Songs", "An Air", "book"]);
}

#[test]
fn the_keys_reach_every_tune() {
    let (mut harness, songs) = small();
    press(
        &mut harness,
        &[
            Key::Tab,
            Key::ArrowDown,
            Key::ArrowDown,
            Key::ArrowRight,
            Key::End,
            Key::Enter,
        ],
    );
    let path = songs.join("book.abc");
    assert_eq!(
        harness.state().actions,
        [BrowserAction::Open {
            path,
            tune: Some(1)
        }]
    );
    press(&mut harness, &[Key::ArrowLeft, Key::ArrowLeft]);
    assert_eq!(rows(&harness), ["Songs", "An Air", "book"]);
}

#[test]
fn a_big_book_draws_only_the_rows_around_the_current_tune() {
    let titles: Vec<_> = (0..10_000).map(|number| format!("Reel {number}")).collect();
    let (mut harness, songs) = browse(&titles);
    harness.state_mut().current = Some((songs.join("book.abc"), 7_000));
    harness.run();
    assert_eq!(
        harness
            .get_by_label("Reel 7000")
            .accesskit_node()
            .is_selected(),
        Some(true)
    );
    assert!(rows(&harness).len() < 20);
}
