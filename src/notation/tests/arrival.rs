//! Every notation reads a text as it arrives like the clean one.

use crate::notation::table::Notation;
use crate::notation::testing::{compile, notes, problems};
use crate::notation::tests::tunes;
use crate::song::Song;
use crate::timeline::Performance;

fn read(notation: Notation, text: &str) -> Song {
    compile(notation, text, &Performance::AS_WRITTEN)
}

fn fixed(song: &Song, text: &str) -> String {
    let fix = song.diagnostics[0].fix.as_ref().unwrap();
    crate::notation::rewrite::apply(text, &[(fix.span, fix.replacement.clone())])
}

fn each_line(text: &str, before: &str, after: &str) -> String {
    text.lines()
        .flat_map(|line| [before, line, after])
        .collect()
}

#[test]
fn the_notes_are_the_same_and_point_at_the_same_text() {
    type Way = fn(&str) -> String;
    let ways: [(Way, &str); 9] = [
        (|text| each_line(text, "> ", "\n"), "mail-quote"),
        (|text| each_line(text, ">>", "\r\n"), "mail-quote"),
        (|text| each_line(text, "", "\r\r\n"), "double-spaced"),
        (|text| each_line(text, "", "\n\r"), "double-spaced"),
        (|text| each_line(text, "", "\n\n"), "double-spaced"),
        (|text| each_line(text, "\u{200e}", "\n"), ""),
        (|text| format!("```text\n{text}\n```\n"), ""),
        (|text| format!("{text}\u{1a}\0\0\0"), ""),
        (
            |text| format!("From: a\nSubject: b\n\n{text}\n-- \nYours, 12 Mill Lane\n"),
            "",
        ),
    ];
    let written = |song: &Song, text: &str| -> Vec<String> {
        song.timeline
            .notes
            .iter()
            .map(|note| {
                text[note.span.range()].replace(|c: char| c.is_whitespace() || c == '>', "")
            })
            .collect()
    };
    for (notation, clean) in tunes() {
        let wanted = read(notation, &clean);
        for (arrive, code) in ways {
            let text = arrive(&clean);
            assert_eq!(Notation::of_content(&text), Some(notation), "{text}");
            let tune = &text[notation.sections(&text).tunes[0].range()];
            let song = read(notation, tune);
            assert_eq!(notes(&song.timeline), notes(&wanted.timeline), "{text}");
            assert_eq!(written(&song, tune), written(&wanted, &clean), "{text}");
            assert_eq!(song.score.title, wanted.score.title);
            let news = song
                .diagnostics
                .iter()
                .map(|it| it.code)
                .filter(|&it| wanted.diagnostics.iter().all(|own| own.code != it));
            assert_eq!(news.collect::<String>(), code, "{text}");
            if !code.is_empty() {
                assert_eq!(
                    fixed(&song, tune)
                        .trim()
                        .replace('\r', "\n")
                        .lines()
                        .filter(|it| !it.is_empty())
                        .count(),
                    clean.lines().filter(|it| !it.is_empty()).count()
                );
                assert_eq!(
                    notes(&read(notation, &fixed(&song, tune)).timeline),
                    notes(&wanted.timeline)
                );
            }
        }
    }
}

#[test]
fn blocks_parted_by_blank_lines_are_not_double_spacing() {
    let song = read(
        Notation::Numbered,
        "Key: Do=C\n\nTime: 1/4\n\n| 1 |\n\n| 2 |\n",
    );
    assert_eq!(notes(&song.timeline), "C4 D4");
}

#[test]
fn a_line_of_prose_gets_one_message() {
    let text = "Hello everyone, we meet at 7.30 tonight\nc.1 d.1\n";
    let song = read(Notation::Pitchscript, text);
    assert_eq!(notes(&song.timeline), "C3 D3");
    assert_eq!(
        problems(&song, text),
        "warning words-in-music \"Hello everyone, we meet at 7.30 tonight\""
    );
}

#[test]
fn a_disguised_song_gets_one_message() {
    let text = "{\\rtf1\\ansi\nKey: Do=C\\par\n| 1 2 |\\par}";
    assert_eq!(
        problems(&read(Notation::Numbered, text), text),
        "error not-text \"{\\rtf1\\ansi\""
    );
    let text = "\u{1b}[1;32mc.1\u{1b}[0m d.1";
    assert_eq!(fixed(&read(Notation::Pitchscript, text), text), "c.1 d.1");
    let text = "X:1\nT:Caf=C3=A9\nQ:1/4=3D96\nK:C\nCD=\nEF|";
    let song = read(Notation::Abc, text);
    assert_eq!(problems(&song, text), "error quoted-printable \"=3D\"");
    assert_eq!(fixed(&song, text), "X:1\nT:Café\nQ:1/4=96\nK:C\nCDEF|");
}

#[test]
fn wrapped_voices_are_named_and_joined() {
    let text = format!("{}\nc.1\n{}\nc.1\n", "c.1 ".repeat(18), "e.1 ".repeat(18));
    let song = read(Notation::Pitchscript, &text);
    assert_eq!(problems(&song, &text), "hint wrapped \"c.1\"");
    assert_eq!(
        read(Notation::Pitchscript, &fixed(&song, &text))
            .score
            .voices
            .len(),
        2
    );
}

#[test]
fn headers_keep_addresses_and_take_wide_colons() {
    let text = "Title：Rock // Roll\nComposer: see https://example.org/x\nc.1";
    let song = read(Notation::Pitchscript, text);
    assert_eq!(
        (&*song.score.title, &*song.score.composer),
        ("Rock", "see https://example.org/x")
    );
    assert_eq!(problems(&song, text), "hint comment-in-title \"// Roll\"");
}
