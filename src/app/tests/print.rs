//! The print dialog.

use std::process::Command;

use egui::OutputCommand;

use super::score::long_tune;
use super::*;

impl Window {
    fn open_print_dialog(&mut self) {
        self.ctrl(Key::P);
        self.wait_for("Preview");
    }

    fn choose(&mut self, label: &str) {
        self.click(label);
        self.wait_for("Preview");
    }
}

/// What one of Poppler's programs says of a PDF.
fn poppler(program: &str, pdf: &std::path::Path, rest: &[&str]) -> String {
    let output = Command::new(program).arg(pdf).args(rest).output();
    String::from_utf8(output.expect("poppler-utils is installed").stdout).unwrap()
}

#[test]
fn print_hands_a_pdf_to_the_viewer_while_the_music_plays_on() {
    let mut window = Window::on("scale.abc");
    window.press(Modifiers::NONE, Key::F5);
    window.open_print_dialog();
    window.press(Modifiers::NONE, Key::Enter);
    window.draw_until("the viewer", |window| {
        !window.viewed.lock().unwrap().files.is_empty()
    });
    let path = window.viewed.lock().unwrap().files[0].clone();
    assert!(path.ends_with("Scale.pdf") && poppler("pdftotext", &path, &["-"]).contains("Scale"));
    assert!(window.listen(0.5));
    assert_eq!(window.text(), SCALE);
}

#[test]
fn with_no_viewer_it_says_so_and_offers_to_save() {
    let mut window = Window::on("scale.abc");
    window.viewed.lock().unwrap().is_missing = true;
    window.open_print_dialog();
    window.click("Print");
    window.wait_for("No PDF viewer opened");
    window.choose("Export PDF, SVG or PNG…");
    window.will_pick("scale.pdf");
    window.press(Modifiers::NONE, Key::Enter);
    assert!(
        fs::read(window.path("scale.pdf"))
            .unwrap()
            .starts_with(b"%PDF")
    );
}

#[test]
fn the_file_has_the_pages_of_the_preview_and_the_paper_is_remembered() {
    let mut window = Window::with_text(&long_tune(60));
    let pages = |window: &Window| {
        (1..99)
            .rfind(|count| window.shows(&format!("Page 1 of {count}")))
            .unwrap_or(1)
    };
    window.open_print_dialog();
    let at_first = pages(&window);
    window.harness.get_by_label_contains("Paper: ").click();
    window.settle();
    for label in ["A5", "Landscape", "Larger"] {
        window.choose(label);
    }
    let count = pages(&window);
    assert!(count > at_first);
    window.click("Next page");
    assert!(window.shows("Page 2 of"));
    window.will_pick("air.pdf");
    window.click("Save PDF…");
    let info = poppler("pdfinfo", &window.path("air.pdf"), &[]);
    let info = info.split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(
        info.contains(&format!("Pages: {count} ")) && info.contains("Page size: 595.2"),
        "{info}"
    );

    let mut again = window.restart();
    again.open_print_dialog();
    assert!(again.shows("110%") && pages(&again) == count);
}

#[test]
fn one_voice_is_printed_for_its_instrument() {
    let duet = "X:1\nT:Duet\nL:1/4\nV:1 name=Flute\nV:2 name=Horn\nK:C\nV:1\nc4|\nV:2\nE4|";
    let mut window = Window::with_text(duet);
    window.open_print_dialog();
    for label in [
        "Voices: All",
        "Horn",
        "Written for: Concert pitch",
        "F instrument",
    ] {
        window.choose(label);
    }
    window.will_pick("horn.pdf");
    window.click("Save PDF…");
    let text = poppler("pdftotext", &window.path("horn.pdf"), &["-"]);
    assert!(text.contains("Horn ·") && !text.contains("Flute"), "{text}");
}

#[test]
fn pictures_are_saved_or_copied() {
    let mut window = Window::on("scale.abc");
    for (button, name, mark) in [
        ("Save SVG…", "scale.svg", "<svg"),
        ("Save PNG…", "scale.png", "PNG"),
    ] {
        window.open_print_dialog();
        window.will_pick(name);
        window.click(button);
        assert!(String::from_utf8_lossy(&fs::read(window.path(name)).unwrap()).contains(mark));
    }
    window
        .harness
        .key_press_modifiers(Modifiers::COMMAND | Modifiers::SHIFT, Key::I);
    let copied = std::cell::RefCell::new(None);
    window.harness.step();
    window.draw_until("the clipboard", |window| {
        for command in &window.harness.output().platform_output.commands {
            if let OutputCommand::CopyImage(image) = command {
                copied.replace(Some(image.clone()));
            }
        }
        copied.borrow().is_some()
    });
    let pixels = copied.take().unwrap().pixels;
    assert!(pixels[0] == egui::Color32::WHITE && pixels.contains(&egui::Color32::BLACK));
}

#[test]
fn each_view_offers_its_own_aids() {
    let mut window = Window::with_text("{title: Ferry}\n{key: G}\n[G]Over the [Em]water\n");
    window.open_print_dialog();
    assert!(window.shows("Diagrams") && !window.shows("Fingering"));
    window.choose("Nashville");
    window.click("Print");
    window.draw_until("the viewer", |window| {
        !window.viewed.lock().unwrap().files.is_empty()
    });
    let path = window.viewed.lock().unwrap().files[0].clone();
    assert!(poppler("pdftotext", &path, &["-"]).contains("6m"));
}

#[test]
fn a_whole_file_is_previewed_in_part_and_saved_whole() {
    let tune = |number| format!("X:{number}\nT:Air {number}\nL:1/4\nK:C\nCDEF|\n\n");
    let mut window = Window::with_text(&(1..=70).map(tune).collect::<String>());
    window.open_print_dialog();
    window.choose("Whole file");
    window.choose("First bars");
    assert!(window.shows("only the first 60 of the 70 tunes") && !window.shows("Save SVG…"));
    window.will_pick("airs.pdf");
    window.click("Save PDF…");
    window.wait_for("Exported 70 tunes");
    let words = poppler("pdftotext", &window.path("airs.pdf"), &["-raw", "-"]);
    assert_eq!(
        words.matches("Air 70").count(),
        3,
        "contents, music and index"
    );
}
