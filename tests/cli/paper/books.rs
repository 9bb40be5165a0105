//! Books, read back from the finished PDF by other people's programs.

use serde_json::Value;

use crate::paper::pages::has_pdf_tools;
use crate::{BROKEN, Home, SCALE};

/// Its titles count down, so that the alphabet's order is not the book's.
fn reels(count: usize, lines: usize) -> String {
    let music = "GABc dBGB|cBAG FADF|GABc dBGB|cAFA G4|\n".repeat(lines);
    let tune = |at: usize| {
        format!(
            "X:1\nT:Reel {:03}.\nM:4/4\nL:1/8\nK:G\n{music}\n",
            count - at
        )
    };
    (0..count).map(tune).collect()
}

struct Pdf {
    /// The words of each.
    pages: Vec<String>,
    structure: Value,
}

impl Pdf {
    fn read(home: &Home, name: &str) -> Self {
        home.tool(&format!("qpdf --check {name}"));
        let text = home.tool(&format!("pdftotext -raw {name} -"));
        Self {
            pages: text.split_terminator('\u{c}').map(str::to_owned).collect(),
            structure: serde_json::from_str(&home.tool(&format!("qpdf --json=2 {name}"))).unwrap(),
        }
    }

    /// Each with its page from 1, and those inside another after a dash.
    fn bookmarks(&self) -> Vec<(String, usize)> {
        let read = |it: &Value, indent| {
            let page = it["destpageposfrom1"].as_u64().unwrap() as usize;
            (format!("{indent}{}", it["title"].as_str().unwrap()), page)
        };
        let mut all = Vec::new();
        for top in self.structure["outlines"].as_array().unwrap() {
            all.push(read(top, ""));
            all.extend(
                top["kids"]
                    .as_array()
                    .unwrap()
                    .iter()
                    .map(|it| read(it, "- ")),
            );
        }
        all
    }

    /// The pages that the links of one page lead to. All count from 1.
    fn links(&self, page: usize) -> Vec<usize> {
        let pages = self.structure["pages"].as_array().unwrap();
        let object = |id: &Value| {
            &self.structure["qpdf"][1][format!("obj:{}", id.as_str().unwrap())]["value"]
        };
        let target = |link| &object(link)["/Dest"][0];
        let number = |link| pages.iter().position(|it| &it["object"] == target(link));
        let links = object(&pages[page - 1]["object"])["/Annots"].as_array();
        links
            .unwrap()
            .iter()
            .map(|it| number(it).unwrap() + 1)
            .collect()
    }

    /// The reels that a page of the contents or the index lists, with their page numbers.
    fn listed(&self, page: usize) -> Vec<(String, usize)> {
        let row = |line: &str| {
            let (title, number) = line.strip_prefix("Reel ")?.split_once('.')?;
            Some((format!("Reel {title}."), number.trim().parse().ok()?))
        };
        self.pages[page - 1].lines().filter_map(row).collect()
    }
}

#[test]
fn contents_links_bookmarks_and_index_all_lead_to_the_tunes() {
    if !has_pdf_tools() {
        return;
    }
    let home = Home::new();
    home.write("reels.abc", reels(100, 1));
    let line = "export reels.abc --book --index --title Céilí --paper a5 -o out.pdf";
    home.line(line).exits(0);
    let pdf = Pdf::read(&home, "out.pdf");
    let bookmarks = pdf.bookmarks();
    let [contents, tunes @ .., index] = &bookmarks[..] else {
        panic!("{bookmarks:?}")
    };
    assert_eq!(
        (&*contents.0, contents.1, tunes.len()),
        ("Contents", 1, 100)
    );
    assert!(pdf.pages[0].contains("Céilí") && tunes[0].1 > 2);
    assert!(index.1 - tunes[0].1 <= 34, "three tunes share a page");
    for (title, page) in tunes {
        let words = &pdf.pages[page - 1];
        assert!(words.contains(title) && words.trim_end().ends_with(&page.to_string()));
    }
    let backwards: Vec<_> = tunes.iter().rev().cloned().collect();
    for (pages, expected) in [
        (1..tunes[0].1, tunes),
        (index.1..pdf.pages.len() + 1, &backwards[..]),
    ] {
        let listed: Vec<_> = pages.clone().flat_map(|page| pdf.listed(page)).collect();
        assert_eq!(listed, expected);
        let links = pages.flat_map(|page| pdf.links(page));
        assert!(links.eq(expected.iter().map(|it| it.1)));
    }
    let heads = pdf.pages[index.1 - 1..]
        .concat()
        .matches('\u{E0A4}')
        .count();
    assert_eq!(heads, 100 * 16, "two bars of each");

    let first = std::fs::read(home.path("out.pdf")).unwrap();
    home.line(line).exits(0);
    assert!(first == std::fs::read(home.path("out.pdf")).unwrap());
}

#[test]
fn a_folder_of_mixed_notations_prints_whatever_is_wrong_with_some_of_it() {
    if !has_pdf_tools() {
        return;
    }
    let home = Home::new();
    std::fs::create_dir(home.path("club")).unwrap();
    home.write("club/a.abc", reels(2, 1) + "X:3\nT:Silence\nK:C\n");
    home.write("club/b.cho", "{title: Lullaby}\n[G]Hush a[D]while\n");
    home.write("club/c.abc", BROKEN);
    home.write("club/d.abc", "\0\0\0\u{1}\0\u{2}\0\0");
    home.write("club/notes.txt", "Remember to bring the chairs back.\n");
    let run = home.line("export club gone.abc --book -o out.pdf").exits(1);
    for words in ["“Silence”: Left out", "c.abc:6:5", "d.abc", "gone.abc"] {
        run.says(words);
    }
    assert!(!run.stderr.contains("notes.txt"));
    let bookmarks = Pdf::read(&home, "out.pdf").bookmarks();
    assert_eq!(
        Vec::from_iter(bookmarks.iter().map(|it| &it.0)),
        [
            "Contents",
            "a",
            "- Reel 002.",
            "- Reel 001.",
            "Lullaby",
            "Broken"
        ]
    );
}

#[test]
fn a_book_needs_a_tune_and_a_pdf_and_spares_its_sources() {
    let home = Home::new();
    home.write("a.abc", SCALE);
    home.write("b.abc", SCALE);
    for (line, words) in [
        ("gone.abc --book -o out.pdf", "no tune to print"),
        ("a.abc --book -o out.mid", "a book is a PDF"),
        ("a.abc b.abc -o out.pdf", "--book"),
        ("a.abc b.abc --book --format pdf -o b.abc", "song itself"),
    ] {
        home.line(&format!("export {line}")).exits(2).says(words);
    }
    assert!(home.read("b.abc") == SCALE && !home.path("out.pdf").exists());
}

#[test]
fn a_set_lies_on_one_spread_and_finds_its_tunes_in_a_renamed_file() {
    if !has_pdf_tools() {
        return;
    }
    let home = Home::new();
    home.write("scale.abc", SCALE);
    home.write("renamed.abc", reels(3, 5));
    let entry = |title| {
        format!(
            "tune: {title}\nfile: reels.abc\ntimes: 2\ntranspose: -2\nmelody: 22129841baab3541\n"
        )
    };
    let entries = ["Reel 001.", "Reel 003.", "Reel 002."].map(entry).concat();
    home.write(
        "Late.set",
        format!("Plainsong set 1\n{entries}tune: Lost\nfile: old.abc\n"),
    );
    let run = home.line("export scale.abc Late.set --book --paper a4 -o out.pdf");
    run.exits(1).says("“Lost” is missing");
    let pdf = Pdf::read(&home, "out.pdf");
    let expected = [
        ("Late", 4),
        ("- Reel 001.", 4),
        ("- Reel 003.", 4),
        ("- Reel 002.", 5),
    ];
    assert_eq!(
        pdf.bookmarks()[2..],
        expected.map(|(title, page)| (title.to_owned(), page))
    );
    let flats = pdf.pages[4].matches('\u{E260}').count();
    assert!(
        pdf.pages[4].contains("2 times through") && flats == 5,
        "it is in F"
    );
}
