use std::path::Path;
use std::sync::mpsc::channel;

use super::choice::packaged_font;
use super::*;
use crate::playback::tests::{PIANO, note, song};
use crate::playback::{Practice, Renderer};
use crate::score::Instrument;

const COMPRESSED: &str = "/usr/share/sounds/sf3/MuseScore_General_Lite.sf3";
const PLAIN: &str = "/usr/share/sounds/sf2/TimGM6mb.sf2";

fn installed(path: &str) -> Option<SoundFont> {
    if !Path::new(path).exists() {
        eprintln!("SKIPPED: this system does not have the SoundFont {path}");
        return None;
    }
    Some(SoundFont::File(path.into()))
}

#[test]
fn only_the_samples_of_the_song_are_in_memory() {
    let Some(choice) = installed(COMPRESSED) else {
        return;
    };
    let (deliver, delivered) = channel();
    let flute = song([note(0.0, 1.0, 72, Instrument::Gm(73))]);
    let _fetcher = Fetcher::start(choice, (flute, Practice::default()), move |font| {
        deliver.send(font).unwrap();
    });
    let font = delivered.recv().unwrap().unwrap().unwrap();
    assert!((1..1 << 20).contains(&font.bytes_in_memory()));

    let sample_of = |instrument| {
        font.layers(instrument, 72, 80)
            .unwrap()
            .next()
            .unwrap()
            .sample
    };
    assert!(font.points(sample_of(Instrument::Gm(73))).is_some());
    let unexpected = sample_of(PIANO);
    assert!(font.points(unexpected).is_none());
    let has_come = |_| {
        std::thread::sleep(std::time::Duration::from_millis(10));
        font.points(unexpected).is_some_and(|it| it.len() > 10_000)
    };
    assert!((0..3000).any(has_come));
}

#[test]
fn a_font_with_damaged_tables_is_refused_or_plays_finite_sound() {
    if installed(PLAIN).is_none() {
        return;
    }
    let whole = std::fs::read(PLAIN).unwrap();
    let tables = memchr::memmem::rfind(&whole, b"pdtaphdr").unwrap();
    let (file, mut random) = (
        tempfile::NamedTempFile::new().unwrap(),
        fastrand::Rng::with_seed(3),
    );
    let mut played = 0;
    for round in 0..12 {
        let mut bytes = whole.clone();
        // Only the generators and sample headers in most rounds, since one bad index refuses the font.
        let generators = memchr::memmem::rfind(&whole, b"igen").unwrap() + 8;
        let first = if round < 3 { tables } else { generators };
        for _ in 0..1000 {
            bytes[random.usize(first..whole.len())] = random.u8(..);
        }
        std::fs::write(&file, bytes).unwrap();
        let Ok(font) = SoundFont::File(file.path().into()).load() else {
            continue;
        };
        let notes = (0..128).map(|it| note(0.0, 0.05, random.u8(..128), Instrument::Gm(it)));
        let mut renderer = Renderer::new(song(notes), &Practice::default(), font.as_ref(), 8000);
        for _ in 0..2 {
            let frames = renderer.next_block().unwrap_or_default();
            assert!(frames.as_flattened().iter().all(|it| it.abs() <= 1.0));
        }
        played += 1;
    }
    assert!(played > 3);
}

#[test]
fn a_package_brings_its_own_font() {
    let folder = tempfile::tempdir().unwrap();
    for (program, fonts) in [
        ("Windows/plainsong.exe", "Windows/soundfonts"),
        ("Contents/MacOS/plainsong", "Contents/Resources/soundfonts"),
    ] {
        let (program, fonts) = (folder.path().join(program), folder.path().join(fonts));
        std::fs::create_dir_all(program.parent().unwrap()).unwrap();
        std::fs::create_dir_all(&fonts).unwrap();
        std::fs::write(fonts.join("Licence.txt"), "").unwrap();
        assert_eq!(packaged_font(&program), None);
        std::fs::write(fonts.join("Piano.SF3"), "").unwrap();
        assert!(
            packaged_font(&program)
                .unwrap()
                .ends_with("soundfonts/Piano.SF3")
        );
    }
}
