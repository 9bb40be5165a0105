use crate::import::options::Options;
use crate::import::read;
use crate::import::tests::{import, music};

/// A file of format 1 with 96 ticks a quarter. Each event is its tick and its bytes.
fn file(tracks: &[Vec<(u32, Vec<u8>)>]) -> Vec<u8> {
    let mut bytes = b"MThd\0\0\0\x06\0\x01\0".to_vec();
    bytes.extend([tracks.len() as u8, 0, 96]);
    for track in tracks {
        let (mut events, mut body, mut now) = (track.clone(), Vec::new(), 0);
        events.sort_by_key(|event| event.0);
        for (tick, event) in events {
            let delta = tick - std::mem::replace(&mut now, tick);
            body.extend([0x80 | (delta >> 7) as u8, delta as u8 & 0x7f]);
            body.extend(event);
        }
        body.extend(b"\0\xff\x2f\0");
        bytes.extend([&b"MTrk"[..], &(body.len() as u32).to_be_bytes(), &body].concat());
    }
    bytes
}

/// Each note is its start, its end and its pitch.
fn track(notes: &[(u32, u32, u8)]) -> Vec<(u32, Vec<u8>)> {
    let ends = notes
        .iter()
        .map(|&(_, end, pitch)| (end, vec![0x90, pitch, 0]));
    ends.chain(
        notes
            .iter()
            .map(|&(start, _, pitch)| (start, vec![0x90, pitch, 80])),
    )
    .collect()
}

fn meta(tick: u32, kind: u8, data: &[u8]) -> (u32, Vec<u8>) {
    (tick, [&[0xff, kind, data.len() as u8], data].concat())
}

/// Notes one after another, each as its length and pitch.
fn melody(notes: &[(u32, u8)]) -> Vec<(u32, Vec<u8>)> {
    let mut now = 0;
    let place = |&(length, pitch): &(u32, u8)| {
        now += length;
        (now - length, now, pitch)
    };
    track(&notes.iter().map(place).collect::<Vec<_>>())
}

#[test]
fn exact_rests_stay_and_early_releases_leave_none() {
    let exact = track(&[(0, 144, 60), (192, 240, 62), (288, 384, 64), (384, 768, 60)]);
    assert_eq!(music(&import(file(&[exact]))), "C3 z D z E2 | C8 |]");
    let played = track(&[(2, 150, 60), (189, 262, 62), (291, 390, 64), (382, 700, 60)]);
    assert_eq!(music(&import(file(&[played]))), "C2 D E | C4 |]");
}

#[test]
fn triplets_are_found_unless_the_grid_is_too_coarse() {
    let bytes = file(&[melody(&[
        (192, 60),
        (32, 62),
        (32, 64),
        (32, 65),
        (96, 67),
        (384, 60),
    ])]);
    assert_eq!(music(&import(&bytes)), "C4 (3DEF G2 | C8 |]");
    let coarse = read(&bytes[..], "", Options { grid: Some(8) }).unwrap();
    assert!(!music(&coarse).contains("(3"), "{}", coarse.abc);
}

#[test]
fn the_pickup_and_the_key_are_found() {
    let tune = [
        (96, 65),
        (192, 70),
        (96, 74),
        (192, 72),
        (96, 75),
        (192, 74),
        (96, 69),
        (192, 70),
    ];
    let imported = import(file(&[vec![meta(0, 0x58, &[3, 2, 24, 8])], melody(&tune)]));
    assert!(imported.abc.contains("M:3/4\n") && imported.abc.contains("K:Bb\n"));
    assert_eq!(music(&imported), "F | B2 d | c2 e | d2 A | B2 |]");
}

#[test]
fn karaoke_words_find_their_notes() {
    let texts = [
        (0, &b"@KMIDI KARAOKE FILE"[..]),
        (0, b"@TCaf\xe9"),
        (0, b"\\Mor"),
        (192, b"ning"),
        (288, b" has"),
    ];
    let words = texts.map(|(tick, text)| meta(tick, 1, text)).to_vec();
    let imported = import(file(&[
        words,
        melody(&[(384, 48)]),
        melody(&[(192, 60), (96, 64), (96, 67)]),
    ]));
    assert!(imported.abc.contains("T:Café\n"));
    assert!(
        music(&imported).ends_with("C2 E G |] w: Mor-ning has"),
        "{}",
        imported.abc
    );
}

#[test]
fn a_piano_has_two_staves_and_overlapping_notes_their_own_voice() {
    let notes = [
        (0, 384, 76),
        (0, 192, 67),
        (192, 384, 69),
        (0, 384, 48),
        (0, 384, 41),
    ];
    let imported = import(file(&[track(&notes)]));
    assert!(
        imported.abc.contains("%%score {(1 2) | 3}\n"),
        "{}",
        imported.abc
    );
}

#[test]
fn a_file_cut_short_keeps_its_start_and_ends_its_notes() {
    let bytes = file(&[melody(&[(192, 60), (96, 62), (96, 64), (96, 65)])]);
    let imported = import(&bytes[..bytes.len() - 16]);
    assert_eq!(music(&imported), "C2 D E |]");
    assert!(imported.is_partial);
    assert_eq!(
        imported.losses[1],
        "Notes that never end last until the next (1)."
    );
}

#[test]
fn running_status_may_go_on_past_a_meta_event() {
    let events = vec![
        (0, vec![0x90, 60, 80]),
        meta(0, 6, b"A"),
        (384, vec![60, 0]),
    ];
    let imported = import(file(&[events]));
    assert_eq!(music(&imported), "\"^A\"C8 |]");
    assert!(imported.losses.is_empty());
}
