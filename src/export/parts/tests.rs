use super::*;
use crate::export::testing::read;
use crate::notation::Notation;

fn score(music: &str) -> Score {
    read(Notation::Abc, &format!("X:1\nM:4/4\nL:1/4\n{music}")).score
}

#[test]
fn a_singer_without_words_borrows_them_note_by_note() {
    let lent = |name: &str, music: &str| {
        let song = format!("K:C\nV:1\ncdef|g4|\nw:Glo-ry be to God\nV:2 name=\"{name}\"\n{music}");
        let mut score = score(&song);
        words::lend(&mut score, &[1]);
        let events = score.voices[1].measures.iter().flat_map(|it| &it.events);
        let word = |event: &crate::score::Event| match event.marks().verses.first() {
            Some(Some(syllable)) => syllable.text.clone(),
            _ => "*".into(),
        };
        events.map(word).collect::<Vec<_>>().join("|")
    };
    assert_eq!(lent("", "C/D/E F2|G4|"), "Glo|*|ry|be to|God");
    assert_eq!(lent("Alto II", "C-C z E|z G3|"), "Glory|*|*|to|*|God");
    assert_eq!(lent("Bass clarinet", "CDEF|G4|"), "*|*|*|*|*");
}

#[test]
fn four_singing_voices_from_high_to_low_are_a_choir() {
    let names = |music| voice_names(&score(music)).join(" ");
    assert_eq!(
        names("K:C\nV:S1V1\nc\nw:a\nV:S1V2\nG\nV:3\nE\nV:B\nC"),
        "Soprano Alto Tenor Bass"
    );
    assert!(names("K:C\nV:1\nc\nV:2\nG\nV:3\nE\nV:4\nC").starts_with("Voice 1"));
    assert!(names("K:C\nV:1\nC\nw:a\nV:2\nG\nV:3\nE\nV:4\nC").starts_with("Voice 1"));
}

#[test]
fn a_transposed_part_has_a_readable_key_and_a_playable_octave() {
    use Transposing::*;
    for (music, instrument, sharps, caption) in [
        ("K:C\nCEGc|", BFlat, 2, "in B♭"),
        ("K:B\nBdf|", BFlat, -5, "in B♭"),
        ("K:C transpose=-2\nCEGc|", BFlat, 0, "in B♭"),
        ("K:D\ndfab|", EFlat, 5, "in E♭, an octave lower"),
        ("K:F bass\nF,,A,,C,F,|", F, 0, "in F, an octave higher"),
    ] {
        let parts = Parts {
            instrument: Some(instrument),
            ..Parts::default()
        };
        let written = parts.written(&score(music)).unwrap();
        assert_eq!(
            written.staves[0].measures[0].key.key.fifths(),
            sharps,
            "{music}"
        );
        assert_eq!(written.heading.subtitles[0].text, caption);
    }
}
