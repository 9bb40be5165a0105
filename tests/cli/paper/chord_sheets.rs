//! Chord sheets, tablature and fingerings, read back from finished PDFs.

use crate::Home;
use crate::paper::pages::has_pdf_tools;

const SHEET: &str = "{title: Ferry}\n{key: F}\n{capo: 2}\n{comment: Gently}\n\
    [F]Over the [Bb]water and [D7/F#]home a[Gm]gain\n";
const GUITAR: [i32; 6] = [64, 59, 55, 50, 45, 40];

#[derive(Debug)]
struct Word {
    text: String,
    page: usize,
    left: f64,
    right: f64,
    y: f64,
}

/// In the order that they were drawn, music symbols first, with the notes to the user.
fn words(name: &str, song: &str, options: &str) -> (Vec<Word>, String) {
    let home = Home::new();
    home.write(name, song);
    let run = home.line(&format!("export {name} -o song.pdf --paper a4{options}"));
    let notes = run.exits(0).stderr.clone();
    let found = home.tool("pdftotext -raw -bbox song.pdf -");
    let pages = found.split("<page ").skip(1).enumerate();
    let lines = pages.flat_map(|(page, text)| text.lines().map(move |line| (page, line)));
    let words = lines.filter_map(|(page, line)| {
        let word = roxmltree::Document::parse(line).ok()?;
        let word = word.root_element();
        let side = |name| word.attribute(name)?.parse::<f64>().ok();
        Some(Word {
            text: word.text()?.into(),
            page,
            left: side("xMin")?,
            right: side("xMax")?,
            y: side("yMin")?.midpoint(side("yMax")?),
        })
    });
    (words.collect(), notes)
}

#[track_caller]
fn find<'a>(words: &'a [Word], text: &str) -> &'a Word {
    let found = words.iter().find(|word| word.text == text);
    found.unwrap_or_else(|| panic!("no {text} in {words:?}"))
}

fn text(words: &[Word]) -> String {
    Vec::from_iter(words.iter().map(|word| word.text.as_str())).join(" ")
}

#[track_caller]
fn assert_over(words: &[Word], chord: &str, syllable: &str) {
    let (chord, syllable) = (find(words, chord), find(words, syllable));
    let is_over = (8.0..20.0).contains(&(syllable.y - chord.y));
    let is_flush = (chord.left - syllable.left).abs() < 0.5;
    assert!(is_over && is_flush, "{chord:?} {syllable:?}");
}

#[test]
fn each_chord_stands_over_its_syllable() {
    if !has_pdf_tools() {
        return;
    }
    let (letters, _) = words("song.cho", SHEET, "");
    assert!(text(&letters).contains("Key: F Capo 2 (sounds in G) Gently"));
    assert_over(&letters, "B♭", "water");
    assert_over(&letters, "D7/F♯", "home");
    let (numbers, _) = words("song.cho", SHEET, " --nashville --transpose 2");
    assert_over(&numbers, "4", "water");
    assert_over(&numbers, "6⁷/♯1", "home");
}

#[test]
fn a_tune_with_words_gives_a_sheet_and_one_without_a_grid() {
    if !has_pdf_tools() {
        return;
    }
    let tune = "X:1\nM:2/4\nL:1/4\nK:G\nD|\"Em\"GA|Bc|\"Am\"cB|\"D7\"AF|\"C\"G2|]\n";
    let verses =
        "w:The riv-er runs be-side our lit-tle town\nw:A her-on stands a-mong the reeds a-lone\n";
    let (sheet, _) = words("song.abc", &format!("{tune}{verses}"), " --view chords");
    assert_over(&sheet, "Em", "river");
    assert_over(&sheet, "D7", "little");
    assert!(text(&sheet).contains("Verse 2 Em Am D7 C A heron stands"));
    let (grid, _) = words("song.abc", tune, " --view chords");
    assert!(text(&grid).ends_with("\u{E500} Em Am D7 C"), "{grid:?}");
}

#[test]
fn a_chart_has_four_bars_to_a_line() {
    if !has_pdf_tools() {
        return;
    }
    let chart = "Verse:\n|: C | Dm | Em | F | G | Am |1. Bb :|2. A7 |\n\nOutro:\n| D | E | x3\n";
    let (words, _) = words("song.chords", chart, "");
    let [first, second] = [["C", "Dm", "Em", "F"], ["G", "Am", "B♭", "A7"]]
        .map(|row| row.map(|chord| find(&words, chord)));
    for row in [first, second] {
        assert!(row.iter().all(|it| (it.y - row[0].y).abs() < 2.0));
    }
    assert!(second[0].y > first[0].y && (first[1].left - second[1].left).abs() < 0.5);
    let ending = find(&words, "1.");
    assert!(ending.y < second[2].y && (ending.left - second[2].left).abs() < 10.0);
    assert!(find(&words, "Outro").y < find(&words, "3×").y);
}

#[test]
fn no_verse_is_split_and_no_word_is_lost() {
    if !has_pdf_tools() {
        return;
    }
    let line = |verse| format!("[C]v{verse} {}[G]end\n", "and so on ".repeat(7));
    let song: String = (0..12).map(|verse| line(verse).repeat(5) + "\n").collect();
    for (options, columns) in [("", 1), (" --columns 2", 2)] {
        let (words, _) = words("song.cho", &song, options);
        let mut places = Vec::new();
        for verse in 0..12 {
            let own = words.iter().filter(|it| it.text == format!("v{verse}"));
            let own: Vec<_> = own.map(|it| (it.page, it.left as i32)).collect();
            assert_eq!(own, [own[0]; 5]);
            places.push(own[0]);
        }
        assert!(places.is_sorted() && places[11].0 > 0);
        places.dedup();
        assert_eq!(places.iter().filter(|it| it.0 == 0).count(), columns);
        assert_eq!(words.iter().filter(|it| it.text == "end").count(), 60);
        assert!(words.iter().all(|it| it.right < 553.0));
    }
}

#[test]
fn a_diagram_shows_the_usual_shape() {
    if !has_pdf_tools() {
        return;
    }
    let signs = |options| {
        let (words, _) = words("song.cho", "[C]Row\n", options);
        let signs = text(&words)
            .replace('\u{E858}', "•")
            .replace('\u{E859}', "×");
        signs.replace('\u{E85A}', "○").replace(' ', "")
    };
    assert_eq!(signs(" --diagrams guitar"), "×••○•○CCRow");
    assert_eq!(signs(" --diagrams ukulele"), "○○○•CCRow");
}

#[test]
fn the_frets_sound_the_tune() {
    if !has_pdf_tools() {
        return;
    }
    let tune = "X:1\nL:1/4\nK:G\ne B G D A, E, F ^c g C, [CEG]2-[CEG]|]\n";
    let (words, notes) = words("song.abc", tune, " --tab guitar");
    let frets = words
        .iter()
        .filter_map(|it| Some((it.text.parse::<i32>().ok()?, it.y)));
    let frets: Vec<_> = frets.collect();
    let string = |y: f64| ((y - frets[0].1) / (1.5 * 1.75 * 72.0 / 25.4)).round() as usize;
    let sounded: Vec<_> = frets
        .iter()
        .map(|&(fret, y)| GUITAR[string(y)] + fret)
        .collect();
    assert_eq!(sounded, [64, 59, 55, 50, 45, 40, 54, 61, 67, 55, 52, 48]);
    find(&words, "(C)");
    assert!(
        notes.contains("1 note is out of the guitar's reach"),
        "{notes}"
    );
}

#[test]
fn a_whistle_gets_holes_and_a_beginner_names() {
    if !has_pdf_tools() {
        return;
    }
    let tune = "X:1\nL:1/4\nK:D\nD =F g C _B,|]\n";
    let (holes, notes) = words("song.abc", tune, " --tab whistle");
    let holes = text(&holes)
        .replace('\u{E5F4}', "x")
        .replace('\u{E5F7}', "/");
    let holes = holes.replace('\u{E5F9}', "o").replace(' ', "");
    assert!(holes.contains("xxxxxxxxxx/oxxxooo+(C♯)(B♭)"), "{holes}");
    assert!(notes.contains("2 notes are out of"), "{notes}");
    let (names, notes) = words("song.abc", tune, " --tab names");
    assert!(text(&names).contains("D F G C♯ B♭") && !notes.contains("reach"));
}

#[test]
fn options_of_another_view_are_refused() {
    let home = Home::new();
    home.write("song.cho", SHEET);
    for options in ["--tab guitar --view chords", "--nashville --view staff"] {
        let run = home.line(&format!("export song.cho -o song.pdf {options}"));
        run.exits(2).says("--view");
    }
}
