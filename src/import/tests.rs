//! Songs that go out and come back, and files that are not what they should be.

use super::*;
use crate::export::midi;
use crate::export::testing::{bundled_songs, read as compile};
use crate::notation::Notation;
use crate::score::Frac;
use crate::song::{Book, Song};
use crate::source::Severity;
use crate::timeline::{Performance, Timeline};
use rayon::prelude::*;
use std::collections::BTreeSet;

pub fn import(bytes: impl AsRef<[u8]>) -> Imported {
    read(bytes.as_ref(), "Test", Options::default()).unwrap()
}

/// The lines after `K:`, without those that only name a voice or its sound.
pub fn music(imported: &Imported) -> String {
    let lines = imported
        .abc
        .lines()
        .skip_while(|line| !line.starts_with("K:"))
        .skip(1);
    let lines = lines.filter(|line| !line.starts_with("V:") && !line.starts_with('%'));
    let words: Vec<_> = lines.flat_map(str::split_whitespace).collect();
    words.join(" ")
}

fn notes(timeline: &Timeline) -> BTreeSet<(Frac, Frac, u8)> {
    let sounding = timeline.notes.iter().filter(|note| !note.length.is_zero());
    sounding
        .map(|note| (note.start, note.length, note.pitch))
        .collect()
}

fn through_musicxml(song: &Song) -> Song {
    let (xml, _) = Format::MusicXml.text(&song.score).unwrap();
    compile(Notation::Abc, &import(xml).abc)
}

#[test]
fn bundled_songs_come_back_from_musicxml_with_their_notes_and_words() {
    for song in bundled_songs() {
        let (copy, title) = (through_musicxml(&song), &song.score.title);
        assert_eq!(notes(&copy.timeline), notes(&song.timeline), "{title}");
        let words = |song: &Song| -> BTreeSet<_> {
            let lyrics = song.timeline.lyrics.iter();
            lyrics
                .map(|it| (it.start, it.syllable.text.clone()))
                .collect()
        };
        assert_eq!(words(&copy), words(&song), "{title}");
        let is_hint = |found: &source::Diagnostic| found.severity == Severity::Hint;
        assert!(
            copy.diagnostics.iter().all(is_hint),
            "{title}: {:?}",
            copy.diagnostics
        );
    }
}

#[test]
fn marks_come_back_from_musicxml() {
    let body =
        "|: \"G\"!p!(.G !accent!A) {/c}TB2 | \"D7\"!<(!(3Bcd !<)!!f!Hd2- :| \"^softly\"d4 |]";
    let song = compile(
        Notation::Abc,
        &format!("X:1\nT:Air\nC:Anon\nM:4/4\nL:1/4\nK:G\n{body}\n"),
    );
    let copy = through_musicxml(&song);
    assert_eq!((&*copy.score.title, &*copy.score.composer), ("Air", "Anon"));
    let performed = |song: &Song| {
        let timeline = Timeline::compile(&song.score, &Performance::FULL, &mut Default::default());
        let notes = timeline.notes.iter();
        notes
            .map(|it| (it.start, it.length, it.pitch, it.velocity))
            .collect::<Vec<_>>()
    };
    assert_eq!(performed(&copy), performed(&song));
}

#[test]
fn bundled_songs_come_back_from_midi_with_every_note_in_its_place() {
    for song in bundled_songs() {
        let copy = compile(Notation::Abc, &import(midi::write(&song.timeline).0).abc);
        let onsets = |timeline: &Timeline| -> BTreeSet<_> {
            let first = timeline.notes[0].start;
            notes(timeline)
                .into_iter()
                .map(|(start, _, pitch)| (start - first, pitch))
                .collect()
        };
        assert_eq!(
            onsets(&copy.timeline),
            onsets(&song.timeline),
            "{}",
            song.score.title
        );
    }
}

#[test]
#[ignore = "needs a folder of ABC tunebooks, named by PLAINSONG_TUNEBOOKS"]
fn every_tune_of_some_books_comes_back_from_musicxml() {
    let folder = std::env::var_os("PLAINSONG_TUNEBOOKS").expect("PLAINSONG_TUNEBOOKS is set");
    let (mut count, mut changed) = (0, Vec::new());
    for entry in walkdir::WalkDir::new(folder).sort_by_file_name() {
        let path = entry.unwrap().into_path();
        if Notation::of_extension(&path) == Some(Notation::Abc) {
            let text = source::read_file(&path).unwrap().text;
            let book = Book::new(Notation::Abc, &text);
            let differs = |&index: &usize| {
                let song = book.compile(index, &Performance::AS_WRITTEN);
                notes(&through_musicxml(&song).timeline) != notes(&song.timeline)
            };
            let tunes = (0..book.tunes.len()).into_par_iter().filter(differs);
            changed
                .par_extend(tunes.map(|index| format!("{} --tune {}", path.display(), index + 1)));
            count += book.tunes.len();
        }
    }
    assert!(count > 0, "there are no tunes in the folder");
    assert!(
        changed.is_empty(),
        "{} of {count} changed: {changed:#?}",
        changed.len()
    );
}

const ARCHIVE: &[u8] = include_bytes!("../../tests/import/frere-jacques.mxl");

#[test]
fn an_archive_that_is_cut_off_gives_its_start() {
    let whole = import(ARCHIVE);
    assert!(!whole.is_partial);
    let cut = import(&ARCHIVE[..ARCHIVE.len() * 3 / 4]);
    assert!(cut.is_partial && cut.has_notes, "{cut:?}");
    assert!(cut.losses[0].contains("cut off"), "{cut:?}");
}

#[test]
fn what_cannot_be_imported_is_told_why() {
    let endless = miniz_oxide::deflate::compress_to_vec(&vec![b' '; FILE_BYTES + 1], 1);
    let header = b"PK\x03\x04\0\0\0\0\x08\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\x05\0\0\0a.xml";
    let nested = format!("<score-partwise>{}", "<a>".repeat(100));
    for (bytes, reason) in [
        (&b""[..], "empty"),
        (b"X:1\nK:C\nCDE|", "neither MusicXML nor MIDI"),
        (b"<html></html>", "neither MusicXML nor MIDI"),
        (b"<score-partwise><part-list>", "cut off at line 1"),
        (nested.as_bytes(), "64 levels"),
        (b"MThd\0\0\0\x06\0\0", "header is damaged"),
        (b"MThd\0\0\0\x06\0\0\0\x01\x01\xe0", "no notes"),
        (b"PK\x03\x04", "no MusicXML score"),
        (
            &[header, &endless[..]].concat(),
            "unpacks to more than the limit of 32 MB",
        ),
    ] {
        let refusal = read(bytes, "", Options::default()).unwrap_err();
        assert!(refusal.contains(reason), "{refusal:?} lacks {reason:?}");
    }
    let refusal = read(io::repeat(b' '), "", Options::default()).unwrap_err();
    assert!(refusal.contains("limit of 32 MB"));
}

#[test]
fn damage_anywhere_does_no_harm() {
    let song = &bundled_songs()[0];
    let xml = Format::MusicXml.text(&song.score).unwrap().0.into_bytes();
    let mut random = fastrand::Rng::with_seed(1);
    for file in [&xml[..6000], &midi::write(&song.timeline).0[..600], ARCHIVE] {
        for _ in 0..40 {
            let mut bytes = file.to_vec();
            for _ in 0..3 {
                bytes[random.usize(..file.len())] = file[random.usize(..file.len())];
            }
            crate::fuzz::exercise_import(&bytes);
        }
    }
}
