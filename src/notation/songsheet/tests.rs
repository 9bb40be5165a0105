use std::collections::BTreeSet;

use crate::notation::Highlight;
use crate::notation::chords::tests::{check_basses, transposed};
use crate::notation::table::Notation::{self, Abc, Chords, Songsheet};
use crate::notation::testing::{compile, problems};
use crate::score::{SheetLine, SheetMark};
use crate::song::Book;
use crate::timeline::Performance;

/// Each case is a sheet that has no problems, and the bass notes of its chords, which last a bar each.
#[track_caller]
fn check(cases: &[(&str, &str)]) {
    let in_bars = |roots: &str| {
        roots
            .split_whitespace()
            .map(|it| format!("{it}4"))
            .collect::<Vec<_>>()
            .join(" ")
    };
    let basses: Vec<_> = cases.iter().map(|(_, roots)| in_bars(roots)).collect();
    let cases: Vec<_> = cases
        .iter()
        .zip(&basses)
        .map(|((text, _), bass)| (*text, bass.as_str(), ""))
        .collect();
    check_basses(Songsheet, &cases);
}

#[test]
#[rustfmt::skip]
fn chordpro() {
    check(&[
        ("# [E]\n{c: [F]}\n[G]One [*Rit.]two [C D]th[Am/E]ree [Fill] {x_mine: 1}", "G E"),
        ("{soc}\n[C]la\n{eoc}\n[G]la\n{transpose: 2}\n{chorus}\n{transpose}\n{chorus}", "C G D C"),
        ("{capo: 2}\n[G]la [N.C.]la [H]la [B]la", "A C# C"),
        ("{start_of_grid}\nA || C . . . | % |: D |1 E :|2 F |. slow\n{eog}", "C C D E D F"),
        ("{soc}\n[C]la\n{sot}\nG D\n{eot}\n[F]la\n{eoc}\nChorus:\n{chorus}", "C F C F"),
        ("{start_of_abc}\nK:G\nA B C\n{end_of_abc}\n[G]la (x2)", "G G"),
        ("[Intro] [G] [D] [x2]\n| [C] / / / | [|] [A] [|]", "G D G D C A"),
    ]);
    check_basses(Songsheet, &[
        ("{time: 3/4}\n[G]la\n{time: slow}\n[Gm7q]la", "G3", "hint unknown-value \"slow\"; hint unknown-chord \"Gm7q\""),
        ("[G]la\n{chorus}\n{sot}\n[C]", "G4", "hint no-chorus \"{chorus}\"; warning unclosed-environment \"{sot}\""),
        ("| 2/4 G | C D\nE | F |", "G2 C1 D1 E2 F2", ""),
    ]);
}

#[test]
#[rustfmt::skip]
fn lines_of_chords() {
    check(&[
        ("Intro: G - D, (Em) x2\nC-G\tN.C. A*", "G D E G D E C G A"),
        ("[tab][ch]G[/ch]   [ch]C[/ch]\nA day[/tab]", "G C"),
        ("C G Am and so on\nG D    very softly\nE 2 times", "C G A G D E E"),
        ("[G]1 2 3 4\n[C]-----", "G C"),
        ("G  a  e7  f#m\nla la", "G A E F#"),
        ("G / / / C (let it ring) D(hold) /F#", "G C D"),
        ("Do    Sol7  Lam\nla la la", "C G A"),
        ("(G)Down by the (C)ri(D)ver", "G C D"),
        ("CHORUS\nG\nla\n\nD\nla\n\nRepeat chorus x2", "G D G G"),
        ("[Verse]\nG\nla\n\nD\nla\n[Solo]\ne|--0--|\n[Verse]", "G D G D"),
    ]);
}

#[test]
#[rustfmt::skip]
fn all_else_is_silent() {
    let lines = [
        "A day in the life", "Am I", "Go", "Do do do", "A-a-a-men", "A - a - a", "Emma", "Bad Dad", "Tuning: E A D G B E",
        "E A D G B E", "Chords used: G C D", "Chords:\nG C D", "Strumming: D D U U D", "D DU UDU", "D D D U", "Am x02210",
        "G: 3-2-0-0-0-3", "G      C\n320003 x32010", "E|--0--2h3--|", "G-----0--2---", "B|-1-| x2", "| | | | | |",
        "Time: 3:45", "Tabbed by A. B. Cee", "(C) 1999 Nobody", "Key: [A]", "[Drums stop]", "Capo: none",
    ];
    for line in lines {
        check(&[(&format!("{line}\n\n[F]la"), "F")]);
    }
}

fn sung(text: &str) -> String {
    let song = compile(Songsheet, text, &Performance::FULL);
    let lyrics = song.timeline.lyrics.iter().map(|it| {
        let (line, hyphen) = (
            if it.syllable.starts_line { "/" } else { "" },
            if it.syllable.hyphen { "-" } else { "" },
        );
        format!("{line}{}:{}{hyphen}", it.start, it.syllable.text)
    });
    lyrics.collect::<Vec<_>>().join(" ")
}

#[test]
fn words_follow_their_chords() {
    assert_eq!(
        sung("Some[G]body [*soft]is [C]here\nand waits"),
        "/0:Some- 0:body is 4:here /6:and waits"
    );
    assert_eq!(
        sung(" G       C      D\nWhen the lantern burns"),
        "/0:When the 4:lantern 8:burns"
    );
    assert_eq!(sung("G\tC\nOn remember"), "/0:On remem- 4:ber");
    assert_eq!(sung("G   C\n你好世界"), "/0:你好- 4:世界");
    assert_eq!(sung("| G .   C . |\n  Up we go"), "/0:Up we 2:go");
}

#[test]
fn the_sheet_is_kept_as_written() {
    let text = "Low Tide\n\nKey: G\nCapo 2\n[Chorus]\nOut [G]far\n| C . D . | % |\n\n{c: Softly}\ne|--0--|\n[Chorus]";
    let score = compile(Songsheet, text, &Performance::FULL).score;
    let mut sheet = score.sheet.unwrap();
    sheet.transpose(2);
    assert_eq!(
        (
            score.title.as_str(),
            sheet.key.unwrap().to_string().as_str(),
            sheet.capo
        ),
        ("Low Tide", "A major", 2)
    );
    let [chorus, tab, again] = &sheet.passages[..] else {
        panic!("{sheet:?}")
    };
    let [SheetLine::Sung(pieces), SheetLine::Bars(row)] = &chorus.lines[..] else {
        panic!("{chorus:?}")
    };
    let Some((SheetMark::Chord(chord), span)) = &pieces[1].above else {
        panic!("{pieces:?}")
    };
    assert_eq!(
        (
            chord.to_string().as_str(),
            &text[span.range()],
            pieces[1].words.text.as_str()
        ),
        ("A", "G", "far")
    );
    assert_eq!(
        row.cells
            .iter()
            .map(|it| (it.measure, it.slots.len()))
            .collect::<Vec<_>>(),
        [(1, 4), (2, 1)]
    );
    assert!(matches!(
        tab.lines[..],
        [SheetLine::Comment(_), SheetLine::Fixed(_)]
    ));
    assert!(again.is_recall && again.is_chorus);
}

#[test]
fn a_capo_raises_the_band_and_not_the_symbols() {
    let song = compile(
        Songsheet,
        "{capo: 2}\n{style: pop}\n[G]la",
        &Performance::FULL,
    );
    let pitched = song
        .timeline
        .notes
        .iter()
        .filter(|it| it.instrument != crate::score::Instrument::Drums);
    assert_eq!(
        pitched.map(|it| it.pitch % 12).collect::<BTreeSet<_>>(),
        [1, 4, 9].into()
    );
    assert_eq!(
        song.timeline.chords[0].symbol.as_ref().unwrap().to_string(),
        "G"
    );
}

#[test]
fn each_new_song_is_a_tune() {
    let tunes = |text| Book::new(Songsheet, text).tunes.len();
    assert_eq!(
        ["[G]a\n{ns}\n[C]b", "# Book\n{new_song}\n[C]b"].map(tunes),
        [2, 1]
    );
}

#[test]
#[rustfmt::skip]
fn transposing_keeps_words_and_columns() {
    for (before, semitones, after) in [
        ("G     C    D\nA day in a life", 1, "Ab    Db   Eb\nA day in a life"),
        ("Bb Eb  F\nA day in a life", 2, "C  F   G\nA day in a life"),
        ("G C     D\nA day in a life", 1, "Ab Db   Eb\nA day in a life"),
        ("G\tC\nA day in a life", 1, "Ab\tDb\nA day in a life"),
        ("{key: G}\n[Chorus]\n[G]A [G D][*A]\nAm x02210", 2, "{key: A}\n[Chorus]\n[A]A [A E][*A]\nAm x02210"),
        ("[C]la [/B][Cadd3]", 2, "[D]la [/C#][Dadd3]"),
        ("C  a  G/h", 2, "D  h  A/c#"),
        ("DO SOL7 LAm", 2, "RE LA7 SIm"),
    ] {
        assert_eq!(transposed(Songsheet, before, semitones), after);
    }
}

fn random_sheet(random: &mut fastrand::Rng, has_words: bool) -> String {
    const ROOTS: [&str; 14] = [
        "C", "C#", "Db", "D", "Eb", "E", "F", "F#", "G", "Ab", "A", "Bb", "B", "H",
    ];
    const KINDS: [&str; 12] = [
        "", "", "m", "7", "m7", "2", "sus4", "13", "m7(b5)", "-7", "/E", "m/G",
    ];
    const WORDS: [&str; 6] = [
        "A day in the life",
        "Am I Bad",
        "Go",
        "Be a Cab, Ed",
        "Ending soon",
        "Élan 你好",
    ];
    const HEADINGS: [&str; 7] = [
        "[Chorus]",
        "Bridge:",
        "",
        "Key: Eb",
        "Capo 2",
        "Ending: | A |",
        "Time: 3/4",
    ];
    let mut line = || {
        let mut chord = || format!("{}{}", ROOTS[random.usize(..14)], KINDS[random.usize(..12)]);
        let [a, b, c] = [chord(), chord(), chord()];
        let (words, gap) = (WORDS[random.usize(..6)], " ".repeat(random.usize(1..6)));
        match random.usize(..if has_words { 7 } else { 4 }) {
            0 => format!("| {a} . {b} . | % |: {c} :| x3"),
            1 => format!("|{a} {b} {c}|({a})|"),
            2 => format!("| {a} / / / |"),
            3 => HEADINGS[random.usize(..7)].into(),
            4 => format!("[{a}]{words} [{b}]{words}"),
            5 => format!("Intro: {a} - {b} x2"),
            _ => format!("{a}{gap}{b}{gap}{c}\n{words}"),
        }
    };
    (0..8).map(|_| line() + "\n").collect()
}

#[test]
fn transposing_up_and_back_gives_the_same_notes_and_words() {
    let mut random = fastrand::Rng::with_seed(3);
    for notation in [Songsheet, Chords].repeat(60) {
        let (text, semitones) = (
            random_sheet(&mut random, notation == Songsheet),
            random.i32(1..12),
        );
        let essence = |text: &str, shift: i32| {
            let song = compile(notation, text, &Performance::AS_WRITTEN);
            let notes = song
                .timeline
                .notes
                .iter()
                .map(|it| (it.start, it.length, (i32::from(it.pitch) + shift) % 12));
            let words: String = song
                .timeline
                .lyrics
                .iter()
                .map(|it| it.syllable.text.replace(' ', ""))
                .collect();
            (notes.collect::<BTreeSet<_>>(), words)
        };
        let up = transposed(notation, &text, semitones);
        let back = transposed(notation, &up, -semitones);
        assert!(
            essence(&up, 0) == essence(&text, semitones),
            "{text}\nup {semitones}:\n{up}"
        );
        assert!(
            essence(&back, 0) == essence(&text, 0),
            "{text}\nand back from {semitones}:\n{back}"
        );
    }
}

#[test]
fn sheets_are_told_from_charts_and_from_prose() {
    for (text, notation) in [
        ("G      C\nDown the lane", Some(Songsheet)),
        ("M: [G]Down the [C]lane\nT: [D]We go", Some(Songsheet)),
        ("Low Tide\n\n| G | C |\nDown the lane", Some(Songsheet)),
        ("Am  G\n|--0--2--|\n|--1--3--|\n|--2--0--|", Some(Songsheet)),
        (
            "Title: Low Tide\n[Verse]\n| G / / / | C | // soft\nEnding: | G |",
            Some(Chords),
        ),
        ("X:1\nK:G\n[GBd]A B C [A2]\nA B C D", Some(Abc)),
        (
            "Plan\n\nA\nWe meet on the green.\nBring a hat, see [1].",
            None,
        ),
    ] {
        assert_eq!(Notation::of_content(text), notation, "{text}");
    }
}

#[test]
fn a_text_in_the_wrong_notation_gets_one_message() {
    let sheet = "Capo 2\n[Verse 1]\nG        C\nAmazing how the road runs on";
    let tune = "X:1\nT:Air\nK:G\nGABc dedB|G4 D4|";
    let letter = "Dear all,\nwe meet at the hall on Friday.\nBring a stand!";
    for (notation, text, wanted, plays) in [
        (Chords, sheet, "warning other-notation \"Capo 2\"", true),
        (Abc, sheet, "warning other-notation \"Capo 2\"", true),
        (Songsheet, tune, "warning other-notation \"X:1\"", true),
        (
            Notation::Pitchscript,
            tune,
            "warning other-notation \"X:1\"",
            true,
        ),
        (Abc, letter, "error not-music \"Dear all,\"", false),
        (Chords, letter, "error not-music \"Dear all,\"", false),
    ] {
        let song = compile(notation, text, &Performance::FULL);
        assert_eq!(
            (problems(&song, text).as_str(), song.timeline.has_notes()),
            (wanted, plays),
            "{notation:?}"
        );
    }
    assert_eq!(transposed(Abc, letter, 2), letter);
    assert!(transposed(Chords, sheet, 2).ends_with("A        D\nAmazing how the road runs on"));
}

#[test]
fn words_are_not_coloured_as_chords() {
    let colours = |line| {
        Songsheet
            .highlight(line)
            .into_iter()
            .map(|it| it.1)
            .collect::<Vec<_>>()
    };
    assert_eq!(colours("A day"), [Highlight::Lyric]);
    assert_eq!(colours("A  D"), [Highlight::Chord; 2]);
    assert_eq!(
        colours("A [D]day"),
        [Highlight::Lyric, Highlight::Chord, Highlight::Lyric]
    );
}
