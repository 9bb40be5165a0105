use super::RATE;
use super::level::{CEILING, LOUDNESS, Leveller};
use super::testing::{decode, lufs, run, strength};
use crate::export::testing::read;
use crate::export::{Export, Format};
use crate::notation::Notation;
use crate::playback::{Frame, Practice, SoundFont, peak};
use std::path::PathBuf;
use tempfile::TempDir;

const SCALE: &str = "X:1\nL:1/4\nQ:1/4=120\n%%MIDI program 73\nK:C\nzCDE|FGAB|c";
const FORMATS: [Format; 3] = [Format::Wav, Format::Mp3, Format::Flac];

fn export(abc: &str, format: Format, practice: Practice) -> (TempDir, PathBuf) {
    let export = Export {
        format,
        practice,
        sound_font: SoundFont::Builtin,
        ..Export::default()
    };
    let folder = tempfile::tempdir().unwrap();
    let path = folder
        .path()
        .join("song")
        .with_extension(format.extension());
    let losses = export.tune(&read(Notation::Abc, abc).score, &path).unwrap();
    assert_eq!((losses.len(), export.progress.fraction()), (0, 1.0));
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
    (folder, path)
}

fn record(abc: &str, format: Format) -> Option<Vec<Frame>> {
    decode(&export(abc, format, Practice::default()).1)
}

fn strongest_pitch(frames: &[Frame], from: f64, to: f64) -> u8 {
    let strengths = (48..85).map(|pitch| (pitch, strength(frames, from..to, pitch)));
    strengths.max_by(|a, b| a.1.total_cmp(&b.1)).unwrap().0
}

#[test]
fn a_scale_has_its_pitches_at_their_times_in_every_format() {
    let wav = record(SCALE, Format::Wav).unwrap();
    for (beat, pitch) in (1..).zip([60, 62, 64, 65, 67, 69, 71, 72]) {
        let start = f64::from(beat) / 2.0;
        assert_eq!(strongest_pitch(&wav, start + 0.04, start + 0.14), pitch);
        assert_eq!(strongest_pitch(&wav, start + 0.38, start + 0.48), pitch);
    }
    let onset = wav.iter().position(|it| it[0].abs() > 0.001).unwrap();
    assert!((22_050..22_500).contains(&onset), "{onset}");
    assert!(peak(&wav[wav.len() - 100..]) < 0.001);

    assert!(record(SCALE, Format::Flac).is_none_or(|flac| flac == wav));
    if let Some(mp3) = record(SCALE, Format::Mp3) {
        assert_eq!(mp3.len(), wav.len());
        let pairs = mp3.iter().zip(&wav);
        let error: Vec<_> = pairs.map(|(a, b)| [a[0] - b[0], a[1] - b[1]]).collect();
        assert!(lufs(&error) < lufs(&wav) - 25.0, "{}", lufs(&error));
    }
}

#[test]
fn a_whisper_and_a_band_come_out_equally_loud_and_do_not_clip() {
    let whisper = "X:1\nL:1/4\nK:C\n!ppp!CDEF|";
    let band = "X:1\nL:1/8\nK:C\nV:1\n!fff![C,G,CEGc]z[F,CFAc]z [G,DGBd]z[C,G,CEGc]z|\n\
        V:2\n%%MIDI channel 10\n!fff![C,,^C,]D,,C,,D,, [C,,^C,]D,,C,,D,,|";
    for (song, format) in [whisper, band]
        .into_iter()
        .flat_map(|it| FORMATS.map(|f| (it, f)))
    {
        if let Some(frames) = record(song, format) {
            let (lufs, peak) = (lufs(&frames), peak(&frames));
            assert!((lufs - LOUDNESS).abs() < 1.0, "{format:?} {lufs}");
            assert!(peak < 0.9, "{format:?} {peak}");
        }
    }
}

#[test]
fn the_gain_dips_for_a_peak_wherever_it_falls_and_then_recovers() {
    for place in [0, 127, 128, 999, 1000, 1001] {
        let mut frames = vec![[0.1; 2]; RATE as usize];
        frames[place][1] = -0.9;
        let (first, second) = frames.split_at_mut(1000);
        let mut leveller = Leveller::new(2.0, first);
        leveller.apply(first, second);
        leveller.apply(second, &[]);
        assert!((peak(&frames) - CEILING).abs() < 1e-5, "{place}");
        assert!(
            frames
                .windows(2)
                .all(|it| (it[0][0] - it[1][0]).abs() < 0.002)
        );
        assert!(frames[frames.len() - 1][0] > 0.199);
    }
}

#[test]
fn titles_in_any_script_become_tags() {
    let song = "X:1\nT:Café 茉莉花 = 𝄞\nC:Trad.\nK:C\nC";
    let printed = |format, program, arguments: &[&str]| {
        let bytes = run(
            program,
            arguments,
            &export(song, format, Practice::default()).1,
        )?;
        String::from_utf8(bytes).ok()
    };
    if let Some(tags) = printed(
        Format::Flac,
        "metaflac",
        &["--no-utf8-convert", "--export-tags-to=-"],
    ) {
        assert_eq!(tags, "TITLE=Café 茉莉花 = 𝄞\nARTIST=Trad.\n");
    }
    if let Some(tags) = printed(Format::Mp3, "mpg123-id3dump", &[]) {
        assert!(tags.contains("Title: Café 茉莉花 = 𝄞\n"), "{tags}");
        assert!(tags.contains("Artist: Trad.\n"), "{tags}");
    }
}

#[test]
fn a_song_without_sound_makes_a_silent_file() {
    for (song, format) in ["X:1\nK:C\n", "X:1\nK:C\nz4"]
        .into_iter()
        .flat_map(|it| FORMATS.map(|f| (it, f)))
    {
        assert!(record(song, format).is_none_or(|frames| peak(&frames) == 0.0));
    }
}

#[test]
fn sound_follows_the_practice_settings() {
    let practice = Practice {
        speed: 0.5,
        transpose: 3,
        ..Practice::default()
    };
    let frames = decode(&export(SCALE, Format::Wav, practice).1).unwrap();
    assert_eq!(strongest_pitch(&frames, 1.6, 1.8), 63);
}
