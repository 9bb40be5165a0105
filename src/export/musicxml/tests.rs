use super::write;
use crate::notation::{Notation, testing::compile};
use crate::score::Score;
use crate::timeline::Performance;
use roxmltree::{Document, Node, ParsingOptions};

fn abc(music: &str) -> Score {
    let text = format!("X:1\nM:4/4\nL:1/4\nK:G\n{music}\n");
    compile(Notation::Abc, &text, &Performance::AS_WRITTEN).score
}

fn parse(text: &str) -> Document<'_> {
    let options = ParsingOptions {
        allow_dtd: true,
        ..Default::default()
    };
    Document::parse_with_options(text, options).unwrap()
}

/// The attributes and text in each element of that name.
fn found(text: &str, name: &str) -> String {
    let document = parse(text);
    let words = |element: Node| {
        let words = element.descendants().flat_map(|node| {
            let text = node.text().filter(|_| node.is_text()).map(str::trim);
            node.attributes()
                .map(|attribute| attribute.value())
                .chain(text)
        });
        words
            .filter(|word| !word.is_empty())
            .collect::<Vec<_>>()
            .join(" ")
    };
    let elements = document
        .descendants()
        .filter(|node| node.has_tag_name(name));
    elements.map(words).collect::<Vec<_>>().join("; ")
}

#[test]
fn each_sign_gets_its_element() {
    for (music, name, wanted) in [
        ("F=F2F|^C4-|C2^C2|", "accidental", "natural; sharp; sharp"),
        (
            "^F=C!courtesy!F_/B|",
            "accidental",
            "sharp; natural; yes sharp; quarter-flat",
        ),
        ("(3:2:2C/ D z3|", "time-modification", "3 2; 3 2 eighth"),
        ("!3!C4|", "fingering", "3"),
        ("P:A\nC4H|", "rehearsal", "A"),
        ("C4H|D4|", "barline", "right regular; right light-heavy"),
        ("C2[K:bass]C,2|", "clef", "1 G 2; 1 F 4"),
        ("[M:C|]C4|[M:2+3/4]C5|", "time", "cut 2 2; 2+3 4"),
        (
            "C4|[I:MIDI=program 40]C4|",
            "midi-instrument",
            "P1-I1 1 1; P1-I41 1 41",
        ),
        ("C4|[I:MIDI=program 40]C4|", "sound", "120; P1-I41 1 41"),
        ("C5/2D3/2|", "type", "half; eighth; quarter"),
        ("C5/2D3/2|", "tie", "start; stop"),
        ("C/>D/ z3|", "beam", "1 begin; 1 end; 2 backward hook"),
        ("(3CDE z2|", "tuplet", "start; stop"),
        ("(3CDE z2|", "duration", "2; 2; 2; 6"),
        ("(C(DE)F)|(G4|", "slur", "start 1; start 2; stop 2; stop 1"),
        ("{/A}G4|", "grace", "yes"),
        ("C2D2&E4|", "backup", "4"),
        (
            "!<(!CD!f!E!>(!F|G4|",
            "wedge",
            "crescendo; stop; diminuendo; stop",
        ),
        (
            "CDE2|\nw:a-b-c\nw:d",
            "lyric",
            "1 begin a; 2 single d; 1 middle b; 1 end c",
        ),
        (
            "\"Bb7b9/D\"C4|",
            "harmony",
            "yes B -1 7b9 dominant D no 9 -1 add",
        ),
        (
            "|:C4|1D4:|2E4|]",
            "ending",
            "1 start 1.; 1 stop; 2 start 2.; 2 discontinue",
        ),
        ("C4|::D4::|", "repeat", "forward; backward 3"),
        (
            "C4|!segno!D4!fine!|E4!D.S.!|]",
            "sound",
            "120; segno; yes; segno",
        ),
        ("[M:6/8][Q:3/8=60]C3|", "metronome", "quarter 60"),
        ("\"G13\"C4|", "harmony", "yes G 13 dominant-13th"),
        ("[K:G#]C4|", "fifths", "-4"),
    ] {
        let (text, losses) = write(&abc(music));
        assert_eq!(
            (&found(&text, name)[..], losses),
            (wanted, vec![]),
            "{music}"
        );
    }
}

#[test]
fn a_chord_chart_has_its_bass_on_a_second_staff() {
    let song = compile(Notation::Chords, "C |", &Performance::AS_WRITTEN);
    let (text, _) = write(&song.score);
    assert_eq!(found(&text, "clef"), "1 G 2; 2 F 4");
    assert_eq!(found(&text, "staff"), "1; 1; 1; 2");
}

#[test]
fn a_pickup_is_not_counted() {
    let (text, _) = write(&abc("D|G4|"));
    assert!(text.contains(r#"<measure number="0" implicit="yes">"#));
    assert!(text.contains(r#"<measure number="1">"#));
}

#[test]
fn text_stays_text_even_in_an_empty_song() {
    let title = "<b>&amp; \"]]>\u{1b}\u{ffff}".into();
    let (text, losses) = write(&Score {
        title,
        ..Score::default()
    });
    assert_eq!(found(&text, "work-title"), "<b>&amp; \"]]>\u{fffd}\u{fffd}");
    assert_eq!(found(&text, "duration"), "4");
    assert_eq!(losses.len(), 1);
}

#[test]
fn what_is_left_out_is_reported() {
    let (text, losses) = write(&abc("~C2 C,,,,,2|"));
    assert_eq!(found(&text, "pitch"), "C 4");
    assert_eq!(
        losses,
        [
            "Notes below C0 or above G9 are left out",
            "Rolls are written as turns"
        ]
    );
}

#[test]
fn the_words_around_the_music_are_kept() {
    let text = "X:1\nT:Air\nT:Second name\nO:Wales\nS:A singer\n%%abc-copyright 1901 Nobody\nK:C\nC8|\nW:One line\n";
    let (text, losses) = write(&compile(Notation::Abc, text, &Performance::AS_WRITTEN).score);
    assert_eq!(
        found(&text, "credit"),
        "1 title Air; 1 subtitle Second name; 1 rights 1901 Nobody; 1 verses One line"
    );
    assert_eq!(found(&text, "rights"), "1901 Nobody");
    assert_eq!(found(&text, "source"), "A singer");
    assert_eq!(found(&text, "miscellaneous"), "origin Wales");
    assert_eq!(losses, [""; 0]);
}
