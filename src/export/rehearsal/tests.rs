use super::*;
use crate::export::audio::testing::{decode, lufs, strength};
use crate::export::testing::read;
use crate::notation::Notation;
use crate::playback::{SoundFont, peak};
use std::fs;

/// No pitch is a harmonic of another. The top voice is written softest.
const TRIO: &str = "X:1\nT:Trio\nM:2/4\nL:1/4\nQ:1/4=120\nK:C\n\
    V:1 name=High\n!p!d2|\nV:2 name=Middle\n!ff!^G2|\nV:3 name=Low\nE2|\nV:4 name=Tacet\nz2|";

fn export(speed: f64) -> Export {
    Export {
        sound_font: SoundFont::Builtin,
        practice: Practice {
            speed,
            ..Practice::default()
        },
        ..Export::default()
    }
}

fn pack(export: &Export, notation: Notation, song: &str) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    let (remarks, outcome) = export.rehearsal(&read(notation, song).score, folder.path());
    outcome.unwrap();
    assert_eq!((remarks, export.progress.fraction()), (vec![], 1.0));
    folder
}

#[test]
fn each_track_counts_in_and_has_its_own_voice_to_the_fore() {
    let folder = pack(&export(0.8), Notation::Abc, TRIO);
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 2 * 4 + 1);
    let pitches = [74, 68, 64];
    for (name, own) in ["1 High", "2 Middle", "3 Low"].into_iter().zip(pitches) {
        let Some(track) = decode(&folder.path().join(format!("Trio - {name}.mp3"))) else {
            return;
        };
        let level = |seconds, pitch| strength(&track, seconds, pitch);
        for other in pitches.into_iter().filter(|&pitch| pitch != own) {
            let ratio = level(1.35..2.2, own) / level(1.35..2.2, other);
            assert!(
                (2.5..60.0).contains(&ratio),
                "{name} beside {other}: {ratio}"
            );
        }
        // Two clicks, at 80% of 120 to the minute.
        let peak_from = |seconds: f64| peak(&track[(seconds * 44_100.0) as usize..][..1500]);
        assert!(peak_from(0.0).min(peak_from(0.625)) > 5.0 * peak_from(0.55).max(peak_from(1.18)));
        // The clicks are half of so short a track, and are turned down to fit.
        assert!((lufs(&track) + 16.0).abs() < 2.0, "{}", lufs(&track));
        assert!(peak(&track) < 1.0);
    }
}

/// The first section's bars in the order that its cues reach them, each with its second.
fn bars_followed(notation: Notation, song: &str) -> String {
    let page =
        fs::read_to_string(pack(&export(2.0), notation, song).path().join(PAGE_NAME)).unwrap();
    let cues = page
        .split("data-cues=\"")
        .nth(1)
        .unwrap()
        .split('"')
        .next()
        .unwrap();
    let mut cues: Vec<(f64, usize, f64)> = serde_json::from_str(cues).unwrap();
    cues.dedup_by_key(|cue| cue.1);
    let bars: Vec<_> = cues
        .iter()
        .map(|cue| format!("{}@{}", cue.1, cue.0))
        .collect();
    bars.join(" ")
}

#[test]
fn the_page_follows_pickups_endings_jumps_and_verses() {
    let abc = |music| {
        bars_followed(
            Notation::Abc,
            &format!("X:1\nM:2/4\nL:1/4\nQ:1/4=120\nK:C\n{music}"),
        )
    };
    assert_eq!(abc("C|:D2|1E2:|2F2|]"), "0@0.75 1@1 2@1.5 1@2 3@2.5");
    assert_eq!(abc("C2!fine!|D2!D.C.!|]"), "0@0.5 1@1 0@1.5");
    assert_eq!(abc("C2|D2|]\nw:a b\nw:c d"), "0@0.5 1@1 0@1.5 1@2");
    assert_eq!(abc("C2|Z2|D2|]"), "0@0.5 1@1 2@1.5 3@2");
    assert_eq!(
        bars_followed(Notation::Numbered, "Tempo: 120\nTime: 2/4\n| 1 2 | 3 4 |"),
        "0@0.5 1@1"
    );
}

#[test]
fn a_cancelled_pack_has_no_page_and_no_half_written_file() {
    let (folder, export) = (tempfile::tempdir().unwrap(), export(1.0));
    let long = read(Notation::Abc, "X:1\nT:Long\nQ:1/4=1\nK:C\nC64").score;
    let (_, outcome) = std::thread::scope(|scope| {
        let work = scope.spawn(|| export.rehearsal(&long, folder.path()));
        while export.progress.fraction() == 0.0 && !work.is_finished() {
            std::thread::yield_now();
        }
        export.progress.cancel();
        work.join().unwrap()
    });
    assert!(matches!(outcome, Err(Error::Cancelled)));
    let names: Vec<_> = (fs::read_dir(&folder)
        .unwrap()
        .map(|it| it.unwrap().file_name()))
    .collect();
    assert_eq!(names, ["Long - Full score.pdf"]);
}
