use crate::notation::Highlight;
use crate::notation::table::Notation::Abc;
use crate::notation::testing::{self, compile};
use crate::score::Instrument;
use crate::song::Book;
use crate::timeline::Performance;

const HEADER: &str = "X:1\nT:Test\nM:none\nL:1/4\nK:C\n";

#[track_caller]
fn check(cases: &[(&str, &str, &str)]) {
    testing::check(Abc, HEADER, cases);
}

fn sung(music: &str) -> String {
    let song = compile(Abc, &format!("{HEADER}{music}"), &Performance::AS_WRITTEN);
    let words = song
        .timeline
        .lyrics
        .iter()
        .map(|lyric| format!("{}:{}", lyric.start, lyric.syllable.text));
    words.collect::<Vec<_>>().join(" ")
}

#[test]
fn habits_of_real_tunebooks() {
    check(&[
        ("^/F _3/2B B", "F4 Bb4 Bb4", ""),
        ("[K:Dmix=c] c F [K:Ador^c] c", "C5 F#4 C#5", ""),
        ("|: C :| D ]| E :|", "C4 C4 D4 E4 E4", ""),
        ("HC || D \"D.C.\" |]", "C4 D4 C4", ""),
        ("C | SD !fine! | E \"D.C. al Segno\" |]", "C4 D4 E4 D4", ""),
        ("%%percmap E a-s x\n[K:perc] E F", "D2 F4", ""),
        (
            "[M:2/4 3/4] C D | C D E | C D | C D E | C D |",
            "C4 D4 C4 D4 E4 C4 D4 C4 D4 E4 C4 D4",
            "",
        ),
        ("[Q:1/4=3D96] C", "C4", "error quoted-printable \"=3D\""),
        ("T:100% Irish\nC", "C4", "hint percent-in-title \"%\""),
        ("K：G\nF", "F#4", "hint typography \"：\""),
    ]);
}

#[test]
fn pitches() {
    check(&[
        (
            "C, c' ^F F f | F",
            "C3 C6 F#4 F#4 F5 F4",
            "hint accidental-reach \"f\"",
        ),
        ("%%propagate-accidentals pitch\n^F f", "F#4 F#5", ""),
        ("%%propagate-accidentals not\n^F F", "F#4 F4", ""),
        ("_B- | B B", "Bb4:2 B4", ""),
        (
            "[K:Edor] C F [K:D exp _e] E F [K:HP] G c",
            "C#4 F#4 Eb4 F4 G4 C#5",
            "",
        ),
        ("[K:a minor ^g] G [K:D=c] c F", "G#4 C5 F#4", ""),
        (
            "[K:G] [K:bass] F [K:treble-8] F [K:treble transpose=1] C",
            "F#4 F#3 C#4",
            "",
        ),
        ("[K:G] [K:Q#] F", "F#4", "error unknown-key \"Q#\""),
        ("c'''''' D", "@1 D4", "error pitch-range \"c''''''\""),
    ]);
}

#[test]
fn lengths() {
    check(&[
        ("C/ D// E3/2 z F/4", "C4:1/2 D4:1/4 E4:3/2 @13/4 F4:1/4", ""),
        ("C>D E<<F", "C4:3/2 D4:1/2 E4:1/4 F4:7/4", ""),
        (
            "(3:2:2 C2 D (5CDEFG",
            "C4:4/3 D4:2/3 C4:2/5 D4:2/5 E4:2/5 F4:2/5 G4:2/5",
            "",
        ),
        ("[CE]2- [CE] +GB+", "C4:3 @0 E4:3 G4 @3 B4", ""),
        ("[C2z] D", "C4:2 @1 D4", "hint chord-length \"[C2z]\""),
        ("%%chord-length first\n[C2z] D", "C4:2 D4", ""),
        ("[M:2/4] Z2 | C2 & E G |", "@4 C4:2 @4 E4 G4", ""),
        ("C-D", "C4 D4", "hint tie \"C-D\""),
        ("^F4- & C D E2 | F4 |", "C4 @0 F#4:8 @1 D4 E4:2", ""),
        ("C/0 D", "C4 D4", "error note-length \"C/0\""),
    ]);
}

#[test]
fn form() {
    check(&[
        ("C :|: D :: E :|", "C4 C4 D4 D4 E4 E4", ""),
        ("C || D ::|", "C4 D4 D4 D4", ""),
        ("|:::: C ::::|", "C4 C4 C4 C4 C4", ""),
        (
            "|: C |[1,3 D :|[2 E :|[4 F |]",
            "C4 D4 C4 E4 C4 D4 C4 F4",
            "",
        ),
        ("C ||1 D || E :|2 F || G :|", "C4 D4 E4 C4 F4 G4 G4", ""),
        ("|: C |1 D :|2 E :| F", "C4 D4 C4 E4 F4", ""),
        ("C |: D |", "C4 D4", "warning unclosed-repeat \"|:\""),
        ("C |:|", "C4", ""),
        ("C |\nG:| D", "C4 G4 C4 G4 D4", ""),
        (
            "|: C |1 D :|2 E !fine!|| F \"^D.C. al Fine\"|]",
            "C4 D4 C4 E4 F4 C4 E4",
            "",
        ),
        ("C | SD | E O| F !D.S.!|| OG", "C4 D4 E4 F4 D4 E4 G4", ""),
        ("\"end\"C | \"DC\"D |", "C4 D4 C4", ""),
        ("!fine!C | !D.S.!D |", "C4 D4", ""),
    ]);
    testing::check(
        Abc,
        "X:1\nT:t\nL:1/4\n",
        &[
            (
                "P:(BA)2.C\nK:C\nG\nP:A\nA\nP:B\nB\nP:C\nc :|",
                "G4 B4 A4 B4 A4 C5 C5",
                "",
            ),
            ("P:AD\nK:C\nP:A\nA", "A4", "warning unknown-part \"AD\""),
            (
                "P:BA\nK:C\nP:A\nV:1\nc\nV:2\nC\nP:B\nV:1\nd\nV:2\nD",
                "D5 @0 D4 C5 @1 C4",
                "",
            ),
        ],
    );
}

#[test]
fn one_mistake_gives_one_diagnostic_and_the_rest_plays() {
    check(&[
        (
            "[M:2/4] C | D | E2 | F |",
            "C4 D4 E4:2 F4",
            "warning bar-length \"D \"",
        ),
        (
            "[M:2/4] C2 | D3 | E | F2 | G2",
            "C4:2 D4:3 E4 F4:2 G4:2",
            "warning bar-length \"D3 \"",
        ),
        (
            "[M:2/4] C | D2 | E :: F | G2 | A :|",
            "C4 D4:2 E4 C4 D4:2 E4 F4 G4:2 A4 F4 G4:2 A4",
            "",
        ),
        (
            "[M:2/4] C2 | [DF G | A2 | B2",
            "C4:2 D4 @2 F4 @2 G4 A4:2 B4:2",
            "error unclosed-chord \"[DF G\"",
        ),
        (
            "C F# ^ D",
            "C4 F4 D4",
            "error stray-sharp \"#\"; error stray-accidental \"^\"",
        ),
        (
            "C\nplay this twice\nD",
            "C4 D4",
            "warning words-in-music \"play this twice\"",
        ),
        ("C |\n\nDEF GAB |", "C4", "warning after-tune \"DEF GAB |\""),
        ("C |\n\nThis one came from a fiddler.", "C4", ""),
        ("\nC !nonsense! D ! E", "C4 D4 E4", "hint blank-line \"\""),
    ]);
}

#[test]
fn limits_are_refused_by_name() {
    let bombs = [
        "C99999999999999999999",
        "Z999999999",
        "C/99739967994 C",
        "m:~C = ~C~C\n~C",
    ];
    for music in bombs.map(String::from).into_iter().chain([format!(
        "{}{}|",
        "C".repeat(3000),
        ":".repeat(1000)
    )]) {
        let song = compile(Abc, &format!("{HEADER}{music}"), &Performance::FULL);
        assert!(
            song.diagnostics
                .iter()
                .any(|found| found.message.contains("limit")),
            "{music}"
        );
        assert!(song.timeline.notes.len() <= 3000);
    }
}

#[test]
fn macros_and_shorthands() {
    check(&[
        ("m:~G2 = GA\n~G2 ~G", "G4 A4 G4", ""),
        (
            "m:Tn2 = o/n/m/n/\nC Tc2 D",
            "C4 D5:1/2 C5:1/2 B4:1/2 C5:1/2 D4",
            "",
        ),
        ("U:W = !fine!\nWC | D !D.C.!|", "C4 D4 C4", ""),
    ]);
}

#[test]
fn lyrics() {
    assert_eq!(
        sung("CDEF z GA|B\nw: a-b_ c~d e\\-f | g"),
        "0:a 1:b 3:c d 5:e-f 7:g"
    );
    assert_eq!(sung("|:: C ::|\nw: one\nw: two"), "0:one 1:two 2:one");
    assert_eq!(
        sung("|: C |1 D :|2 E |]\nw: a b\nw: c * d"),
        "0:a 1:b 2:c 3:d"
    );
    assert_eq!(sung("CD\nEF\nw: a\n+: b"), "2:a 3:b");
    assert_eq!(sung("CD\nEF\nw: a b c d"), "0:a 1:b 2:c 3:d");
    check(&[("C\nw: a b c", "C4", "warning extra-syllables \"b c\"")]);
}

#[test]
fn header_fields() {
    let text = "X:1\nT:Caf\\'e &amp; \\u00e9 \\vs 100\\% % remark\nM:2/4\nQ:320\nV:a name=\"Top line\"\n%%MIDI program 73\nK:C\nC";
    let score = compile(Abc, text, &Performance::AS_WRITTEN).score;
    assert_eq!(
        (score.title.as_str(), score.tempo),
        ("Café & é š 100%", 80.into())
    );
    assert_eq!(
        (score.voices[0].name.as_str(), score.voices[0].instrument),
        ("Top line", Instrument::Gm(73))
    );
}

#[test]
fn a_file_header_may_be_longer_than_a_tune() {
    let header = "C:Zoë\nO:Åland\nS:Örebro\nR:polska\nM:3/4\nL:1/2\n\n";
    let text = format!("{header}X:1\nT:éé\nK:C\nC");
    let song = Book::new(Abc, &text).compile(0, &Performance::AS_WRITTEN);
    assert_eq!(testing::notes(&song.timeline), "C4:2");
    assert_eq!(song.score.composer, "Zoë");
}

#[test]
fn a_file_header_reaches_every_tune_and_an_error_reaches_none() {
    let book = Book::new(
        Abc,
        "%abc-2.1\nL:1/2\nSome words\n\nX:1\nT:a\nL:1/4\nK:C\n[C\n\nX:2\nT:b\nK:C\n^C c\n",
    );
    let second = book.compile(1, &Performance::AS_WRITTEN);
    assert_eq!(testing::notes(&second.timeline), "C#4:2 C#5:2");
    assert!(
        second
            .diagnostics
            .iter()
            .all(|found| found.code == "accidental-reach")
    );
}

#[test]
fn text_as_people_save_it_gives_the_same_notes() {
    let clean = "X:1\nT:t\nL:1/4\nK:G\n\"G\"c' F-F |\nG z A\n";
    let variants = [
        clean.replace('\n', "\r"),
        clean.replace('\n', " \t\r\n"),
        clean
            .replace("\"G\"", "“G”")
            .replace('\'', "’")
            .replace('-', "–")
            .replace(' ', "\u{a0}"),
        format!("> {}", clean.replace('\n', "\n> ")),
        clean
            .replace("X:1\n", "Here is a good one\n\n")
            .trim_end()
            .into(),
    ];
    for text in variants {
        assert_eq!(
            testing::notes(&compile(Abc, &text, &Performance::AS_WRITTEN).timeline),
            "C6 F#4:2 G4 @5 A4",
            "{text:?}"
        );
    }
}

#[test]
fn highlighting_tells_words_from_music() {
    let colours = |line| {
        Abc.highlight(line)
            .into_iter()
            .map(|(_, colour)| colour)
            .collect::<Vec<_>>()
    };
    assert_eq!(
        colours("\"G\"AB z | % x"),
        [
            Highlight::Chord,
            Highlight::Note,
            Highlight::Rest,
            Highlight::Bar,
            Highlight::Comment
        ]
    );
    assert_eq!(colours("w:A B"), [Highlight::Field, Highlight::Lyric]);
}
