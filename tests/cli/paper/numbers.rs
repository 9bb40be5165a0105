//! Numbered scores, read back from the finished files.

use crate::Home;
use crate::paper::pages::has_pdf_tools;

const AIR: &str = "X:1\nT:Air\nM:3/4\nL:1/4\nK:F\nF G/A/ =B|c2 z|]\nw:Sing a-long with me\n";
const DUET: &str = "Title: Duet\nKey: Do=C\nTime: 4/4\n\n| 1 2 3 * |\n\n| 5 * 1 0 |\n";

impl Home {
    /// Each page's lines, with single spaces and without the music font's symbols.
    fn lines_of(&self, name: &str) -> Vec<Vec<String>> {
        let text = self.tool(&format!("pdftotext -layout {name} -"));
        let text = text.replace(|it| ('\u{E000}'..'\u{F000}').contains(&it), " ");
        let lines = |page: &str| {
            let lines = page.lines().filter(|line| !line.trim().is_empty());
            Vec::from_iter(lines.map(|line| Vec::from_iter(line.split_whitespace()).join(" ")))
        };
        text.split_terminator('\u{C}').map(lines).collect()
    }

    fn has_line(&self, name: &str, wanted: &str) -> bool {
        let lines = self.lines_of(name).concat();
        lines
            .iter()
            .any(|line| line.replace(' ', "") == wanted.replace(' ', ""))
    }
}

#[test]
fn a_song_in_any_notation_prints_in_either_dialect() {
    if !has_pdf_tools() {
        return;
    }
    let home = Home::new();
    home.write("air.abc", AIR);
    for (options, heading, digits) in [
        ("--view numbered", "1=F 3/4", "1 23 4 5 – 0"),
        ("--dialect not-angka", "Do = F, 3/4", "1 23 4 5 . 0"),
    ] {
        home.line(&format!("export air.abc {options} -o air.pdf"))
            .exits(0);
        for line in [heading, digits, "Sing a long with me"] {
            assert!(
                home.has_line("air.pdf", line),
                "{:?}",
                home.lines_of("air.pdf")
            );
        }
    }
    home.line("export air.abc --view staff --dialect jianpu -o air.pdf")
        .exits(2);
    home.line("export air.abc --view numbered -o air.mid")
        .exits(2);
}

#[test]
fn a_song_in_numbers_prints_in_its_own_dialect_unless_told() {
    if !has_pdf_tools() {
        return;
    }
    let home = Home::new();
    home.write("duet.num", DUET);
    for (options, heading) in [
        ("--view numbered", true),
        ("--scale 1", true),
        ("--view staff", false),
    ] {
        home.line(&format!("export duet.num {options} -o duet.pdf"))
            .exits(0);
        assert_eq!(
            home.has_line("duet.pdf", "Do = C, 4/4 = 100"),
            heading,
            "{options}"
        );
    }
}

#[test]
fn each_player_gets_a_page_with_their_instruments_under_their_notes() {
    if !has_pdf_tools() {
        return;
    }
    let home = Home::new();
    home.write(
        "round.abc",
        "X:1\nT:Round\nM:4/4\nL:1/4\nK:C\nC E C2-|C E2 z|]\n",
    );
    home.line("assign round.abc --names Ani,Budi --transpose 2 --pdf parts.pdf")
        .exits(0);
    let pages = home.lines_of("parts.pdf");
    assert_eq!(pages.len(), 2);
    let mut marked = Vec::new();
    for (page, name) in pages.iter().zip(["Ani", "Budi"]) {
        let held = page[1].strip_prefix(&format!("{name}: Angklung ")).unwrap();
        assert_eq!(page[2], "1=D 4/4");
        assert_eq!(page[3].replace(' ', ""), "131–13–0");
        assert_eq!(page[5], format!("{name}, page 1 of 1"));
        marked.push((held, page[4].as_str()));
    }
    marked.sort_unstable();
    assert_eq!(marked, [("12", "12 12"), ("8", "8 8 8")]);
}
