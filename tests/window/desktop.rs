//! Plainsong among the other things on a desktop: the file manager, a small screen, and its own last run.

use std::fs;

use crate::common::Home;
use crate::support::{Desk, Process, Window, wait_for};

const AIR: &str = "% air\nX:1\nT:Air\nK:C\nC";

#[test]
fn a_song_opened_from_outside_joins_the_open_window() {
    let Some(desk) = Desk::start() else { return };
    let home = Home::new();
    home.write("air.abc", AIR);
    home.write("reel.abc", AIR);
    // One that was killed leaves nothing in the way.
    drop(Window::open(&desk, &home, &["air.abc"]));
    let window = Window::open(&desk, &home, &["air.abc"]);

    let mut second = Process::spawn(&mut desk.seat(home.plainsong(&["reel.abc"])));
    assert_eq!(second.exit_code(), Some(0));
    let shows_reel = |title: &String| title.contains("reel.abc");
    wait_for("the song", || window.title(), shows_reel);

    let neighbour = Home::new();
    neighbour.write("jig.abc", AIR);
    let theirs = Window::open(&desk, &neighbour, &["jig.abc"]);
    assert!(theirs.title().contains("jig.abc") && shows_reel(&window.title()));
}

#[test]
fn a_crash_leaves_a_report_for_the_next_start() {
    let Some(desk) = Desk::start() else { return };
    let home = Home::new();
    let report = home.path(".local/share/plainsong/crash-report.txt");
    Window::open(&desk, &home, &[]).quit();
    let window = Window::open(&desk, &home, &[]);
    assert!(!report.exists());
    window.crash();
    Window::open(&desk, &home, &[]).quit();
    let report = fs::read_to_string(report).unwrap();
    assert!(report.contains(env!("CARGO_PKG_VERSION")) && report.contains("SIGSEGV"));
}

#[test]
fn the_window_fits_a_screen_that_is_scaled_up() {
    let Some(desk) = Desk::start() else { return };
    let home = Home::new();
    let mut plainsong = home.plainsong(&[]);
    plainsong.env("WINIT_X11_SCALE_FACTOR", "2");
    let window = Window::of(&desk, plainsong);
    let fits = |&[width, height]: &[u32; 2]| width <= 1440 && height < 900;
    wait_for("the window to fit", || window.size(), fits);
}
