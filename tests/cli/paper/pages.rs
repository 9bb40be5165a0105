//! Sheet music, read back from the finished files by other people's programs.

use std::fs;
use std::process::Command;

use crate::common::skip;
use crate::{BOOK, BROKEN, Home, Run, SCALE};

/// At scale 1, in points.
pub const STAFF_SPACE: f64 = 1.75 * 72.0 / 25.4;
pub const G_CLEF: char = '\u{E050}';
pub const SHARP: char = '\u{E262}';
pub const HEADS: [char; 3] = ['\u{E0A2}', '\u{E0A3}', '\u{E0A4}'];

pub fn has_pdf_tools() -> bool {
    let found = ["qpdf", "pdftotext"]
        .iter()
        .all(|tool| Command::new(tool).arg("--help").output().is_ok());
    if !found {
        skip("qpdf and poppler-utils are not installed");
    }
    found
}

impl Home {
    pub fn tool(&self, line: &str) -> String {
        let mut words = line.split(' ');
        let mut command = Command::new(words.next().unwrap());
        Run::of(command.args(words).current_dir(self.path("")))
            .exits(0)
            .stdout
    }

    pub fn print(&self, song: &str, options: &str) -> Run {
        self.write("song.abc", song);
        self.line(&format!("export song.abc {options}"))
    }

    /// Each music symbol of a PDF, with where it is and how wide.
    pub fn symbols(&self, name: &str) -> Vec<(char, [f64; 3])> {
        let words = self.tool(&format!("pdftotext -raw -bbox {name} -"));
        let symbol = |line: &str| {
            let word = roxmltree::Document::parse(line).ok()?;
            let word = word.root_element();
            let side = |name| word.attribute(name)?.parse::<f64>().ok();
            let glyph = word
                .text()?
                .chars()
                .next()
                .filter(|glyph| ('\u{E000}'..'\u{F000}').contains(glyph))?;
            Some((
                glyph,
                [side("xMin")?, side("yMin")?, side("xMax")? - side("xMin")?],
            ))
        };
        let mut symbols: Vec<_> = words.lines().filter_map(symbol).collect();
        symbols.sort_by(|a, b| a.1[0].total_cmp(&b.1[0]));
        symbols
    }

    fn png_size(&self, name: &str) -> [u32; 2] {
        let file = fs::read(self.path(name)).unwrap();
        assert!(file.starts_with(b"\x89PNG"));
        [16, 20].map(|at| u32::from_be_bytes(file[at..at + 4].try_into().unwrap()))
    }
}

#[test]
fn a_pdf_is_sound_and_its_words_can_be_found_in_any_script() {
    if !has_pdf_tools() {
        return;
    }
    let home = Home::new();
    let words = ["Noël", "калинка", "茉莉花", "שָׁלוֹם", "עולם", "affiné"];
    let song = format!(
        "X:1\nT:Fête (à) deux\nL:1/1\nK:F\n\"Bb7\"C|D|E|F|G|A|]\nw:{}\n",
        words.join(" ")
    );
    assert_eq!(home.print(&song, "-o song.pdf").exits(0).stderr, "");
    home.tool("qpdf --check song.pdf");
    assert!(home.tool("pdfinfo song.pdf").contains("Fête (à) deux"));

    let fonts = home.tool("pdffonts song.pdf");
    assert!(
        fonts.contains("+Bravura") && fonts.lines().count() >= 5,
        "{fonts}"
    );
    assert!(
        fonts
            .lines()
            .skip(2)
            .all(|font| font.contains("yes yes yes")),
        "{fonts}"
    );
    let text = home.tool("pdftotext song.pdf -");
    for word in words.into_iter().chain(["Fête (à) deux", "B♭7"]) {
        assert!(text.contains(word), "no {word} in {text}");
    }

    home.print(&song, "-o again.pdf").exits(0);
    let [first, second] = ["song.pdf", "again.pdf"].map(|name| fs::read(home.path(name)).unwrap());
    assert!(first == second, "the same song gave other bytes");
}

#[test]
fn the_notes_can_be_read_from_the_glyphs_of_a_pdf() {
    if !has_pdf_tools() {
        return;
    }
    let home = Home::new();
    let [whole, half, black] = HEADS;
    for (options, scale, sharps, lift) in
        [("", 1.0, 0, 0), (" --scale 1.5 --transpose 2", 1.5, 2, 1)]
    {
        home.print(
            "X:1\nM:4/4\nL:1/4\nK:C\nC E g2|a4|]\n",
            &format!("-o song.pdf{options}"),
        )
        .exits(0);
        let symbols = home.symbols("song.pdf");
        let (clef, [_, g_line, clef_width]) = symbols[0];
        let space = STAFF_SPACE * scale;
        assert_eq!(
            (clef, (clef_width / space * 100.0).round()),
            (G_CLEF, 268.0)
        );
        assert_eq!(
            symbols.iter().filter(|symbol| symbol.0 == SHARP).count(),
            sharps
        );
        let heads = symbols.iter().filter(|symbol| HEADS.contains(&symbol.0));
        let steps_above_g = heads
            .map(|&(head, [_, y, _])| (head, ((g_line - y) / space * 2.0).round() as i32 - lift));
        assert_eq!(
            steps_above_g.collect::<Vec<_>>(),
            [(black, -4), (black, -2), (half, 7), (whole, 8)]
        );
    }
}

#[test]
fn the_paper_is_the_locales_unless_another_is_asked_for() {
    if !has_pdf_tools() {
        return;
    }
    let home = Home::new();
    home.write("song.abc", SCALE);
    for (locale, options, size) in [
        ("de_DE.UTF-8", &[][..], "(A4)"),
        ("en_US.UTF-8", &[], "612 x 792"),
        (
            "en_US.UTF-8",
            &["--paper", "A5", "--landscape"],
            "595.276 x 419.528",
        ),
    ] {
        let mut command = home.plainsong(&["export", "song.abc", "-o", "song.pdf"]);
        Run::of(command.args(options).env("LC_ALL", locale)).exits(0);
        let facts = home.tool("pdfinfo song.pdf");
        assert!(facts.contains(size), "{facts}");
    }
}

#[test]
fn a_long_song_takes_many_pages_but_one_picture() {
    if !has_pdf_tools() {
        return;
    }
    let home = Home::new();
    let song = format!("X:1\nT:Long\nL:1/2\nK:C\n{}", "CD|EF|GA|Bc|\n".repeat(30));
    home.print(&song, "-o song.pdf").exits(0);
    home.tool("qpdf --check song.pdf");
    let text = home.tool("pdftotext song.pdf -");
    assert!(text.matches('\u{C}').count() > 1);
    assert_eq!(text.matches(HEADS).count(), 240);

    home.print(&song, "-o long.png").exits(0);
    home.print(SCALE, "-o short.png").exits(0);
    let [[_, long], [_, short]] = ["long.png", "short.png"].map(|name| home.png_size(name));
    assert!(long > 4000 && short < 400, "{long} and {short}");
}

#[test]
fn a_song_with_errors_still_prints_and_its_words_stay_text() {
    let home = Home::new();
    home.print(&BROKEN.replace("Broken", "<script>a & b"), "-o song.svg")
        .exits(1);
    let file = home.read("song.svg");
    let picture = roxmltree::Document::parse(&file).unwrap();
    let mut texts = picture
        .descendants()
        .filter(|node| node.has_tag_name("text"));
    assert!(texts.any(|node| node.text() == Some("<script>a & b")));
    assert!(
        picture
            .descendants()
            .filter(|node| node.has_tag_name("use"))
            .count()
            > 15
    );
}

#[test]
fn a_character_that_no_font_has_is_named() {
    let run = Home::new().print(&SCALE.replace("Scale", "Sc\u{10FFF0}le"), "-o song.pdf");
    run.exits(0).says("U+10FFF0");
}

#[test]
fn every_tune_of_a_book_can_have_a_file() {
    let home = Home::new();
    home.print(BOOK, "--all --format pdf -o out").exits(0);
    assert_eq!(home.names("out"), ["01 Zebra.pdf", "02 Aardvark.pdf"]);
}

#[test]
fn page_options_that_cannot_be_met_are_refused() {
    let home = Home::new();
    home.print(SCALE, "-o song.pdf --scale nan")
        .exits(2)
        .says("from 0.25 to 4");
    home.print(SCALE, "-o song.mid --landscape")
        .exits(2)
        .says("not for MIDI");
    assert_eq!(home.names(""), ["song.abc"]);
}
