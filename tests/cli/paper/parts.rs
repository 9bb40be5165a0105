//! Parts, read back from their PDFs.

use crate::Home;
use crate::paper::pages::{G_CLEF, HEADS, SHARP, STAFF_SPACE, has_pdf_tools};

const DUET: &str = "X:1\nT:Duet\nM:4/4\nL:1/4\nQ:\"Andante\" 1/4=80\nK:C\n\
    V:1 name=Descant\n[P:Verse]|:cdef|g4|g4|g4|g4|g4:|\nw:Sing we now and ev-er more with joy\n\
    V:2 name=Alto\n|:\"C\"C2 E2|z4|z4|z4|z4|G4:|\n";
const MULTI_BAR_COUNT_4: char = '\u{E084}';

impl Home {
    /// How many steps each head lies above the G line, for music of one line.
    fn steps(&self, name: &str) -> Vec<i32> {
        let symbols = self.symbols(name);
        let clefs: Vec<_> = symbols.iter().filter(|it| it.0 == G_CLEF).collect();
        assert_eq!(clefs.len(), 1);
        let heads = symbols.iter().filter(|it| HEADS.contains(&it.0));
        let step = |y: f64| ((clefs[0].1[1] - y) / STAFF_SPACE * 2.0).round() as i32;
        heads.map(|&(_, [_, y, _])| step(y)).take(3).collect()
    }

    fn count(&self, name: &str, symbol: char) -> usize {
        let text = self.tool(&format!("pdftotext {name} -"));
        text.matches(symbol).count()
    }
}

#[test]
fn a_part_has_its_own_notes_and_rests_and_what_is_said_to_all() {
    if !has_pdf_tools() {
        return;
    }
    let home = Home::new();
    home.print(DUET, "--voice 2 -o alto.pdf").exits(0);
    assert_eq!(home.steps("alto.pdf"), [-4, -2, 0]);
    let text = home.tool("pdftotext alto.pdf -");
    for words in ["Alto", "Andante", "Verse", "Sing we", "joy"] {
        assert!(text.contains(words), "no {words} in {text}");
    }
    assert!(!text.contains("Descant"));
    // Two are the meter's.
    assert_eq!(home.count("alto.pdf", MULTI_BAR_COUNT_4), 3);
    let dots = |name| ['\u{E043}', '\u{E044}'].map(|dot| home.count(name, dot));
    home.print(DUET, "--voice 1 --voice 2 -o both.pdf").exits(0);
    assert_ne!(dots("alto.pdf"), [0, 0]);
    assert_eq!(dots("both.pdf"), dots("alto.pdf").map(|it| 2 * it));
    assert_eq!(home.count("both.pdf", MULTI_BAR_COUNT_4), 4);
}

#[test]
fn a_transposing_instrument_reads_higher_notes_keys_and_chords() {
    if !has_pdf_tools() {
        return;
    }
    let home = Home::new();
    for (key, lift, sharps, chord) in [("bb", 1, 2, "D"), ("eb", 5, 3, "A"), ("F", 4, 1, "G")] {
        home.print(DUET, &format!("--voice 2 --for {key} -o part.pdf"))
            .exits(0);
        assert_eq!(home.steps("part.pdf"), [-4, -2, 0].map(|it| it + lift));
        assert_eq!(home.count("part.pdf", SHARP), sharps);
        let text = home.tool("pdftotext part.pdf -");
        assert!(
            text.split(|c: char| !c.is_alphabetic())
                .any(|it| it == chord),
            "{text}"
        );
    }
}

#[test]
fn a_part_needs_a_voice_that_is_there_and_a_page_to_be_on() {
    let home = Home::new();
    home.print(DUET, "--voice 3 -o part.pdf")
        .exits(2)
        .says("there is no voice 3: the tune has 2");
    home.print(DUET, "--for bb -o part.mid")
        .exits(2)
        .says("not for MIDI");
    assert_eq!(home.names(""), ["song.abc"]);
}
