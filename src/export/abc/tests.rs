use super::*;
use crate::export::testing::{bundled_songs, read, scores, seeded};
use proptest::prelude::*;

const HEADER: &str = "X:1\nT:Air\nM:4/4\nL:1/8\nQ:1/4=120\nK:G\n";

fn rewritten(music: &str) -> String {
    let (text, losses) = write(&read(Notation::Abc, &format!("{HEADER}{music}\n")).score);
    assert_eq!(losses, [""; 0]);
    text.strip_prefix(HEADER).expect(&text).trim_end().into()
}

#[test]
fn well_typed_music_comes_back_as_it_was() {
    for music in [
        "|: D | \"G\"GABc \"D7/F#\"d>cB<A | (3GAB (cd) ~e2 {f}g2- | g2 [GBd]2 z A/B/ ^cc | GABc d3 :|",
        "|: GABc dBGB | [1 cdef g4 :| [2 cBAF G4 |]",
        "!p!GA.B.c !<(!dB!<)!GB | [K:F] [M:3/4] [Q:1/4=90]\"^slow\"FGAB cd |]",
        "GABc d2 z2 | cBAG F4 |]\nw: One two-fold_ way 100\\% a~b x\\-y_ end\nw: * Se--cond_",
        "GABc dBGB & D4 x4 |]",
        "|:: GABc dBGB | gfed cBAG!fine! ::|\n!segno!cdef gfed | dddd cccc!D.C.alfine! |]",
        "P:A\n!3!G=AB_/c .(d.-d)!wedge!GB .| \"_low\"\"G(Em)\"{/a}G4 [K:G clef=bass] G,4H || Z3 | [M:C|] B,0 z6 |]",
        "GABc dBGB | gfed\ncBAG | !trill(!G4 !trill)!G4 [|] G8 |]\n%%text Then faster\n[Q:\"Presto\" 1/4=180]G8 |]\nW:A verse",
    ] {
        assert_eq!(rewritten(music), music);
    }
}

#[test]
fn an_accidental_is_written_wherever_programs_differ() {
    assert_eq!(
        rewritten("^cC^cc {^g}=g^AAA-|AAAA dddd|"),
        "^c=C^cc {^g}=g^AAA- | ^A=AAA dddd |"
    );
}

#[test]
fn the_header_the_staves_and_the_order_of_parts_come_back() {
    let text = "X:1\nT:Air\nT:Second name\nO:Wales\n%%abc-copyright 1901 Nobody\nP:ABA\nM:C\nL:1/8\n%%score {(1 2) | 3}\nK:D ^g\n\
        V:1 name=\"Harp\" subname=\"Hp\"\nP:A\ndefg dfed |\nP:B\ndefg dfed |]\n\
        V:2 stem=down\nP:A\nDEFG DFED |\nP:B\nDEFG DFED |]\n\
        V:3 clef=bass transpose=-2\nP:A\n\"D\"D,8 |\nP:B\nD,8 |]\n";
    assert_eq!(
        write(&read(Notation::Abc, text).score),
        (text.into(), Vec::new())
    );
}

#[test]
fn a_title_stays_text() {
    let score = Score {
        title: "50% &amp; \\'e\nK:D".into(),
        ..Score::default()
    };
    assert_eq!(
        read(Notation::Abc, &write(&score).0).score.title,
        "50% &amp; \\'e K:D"
    );
}

#[test]
fn a_hold_becomes_a_tie_and_the_lost_instrument_is_listed() {
    let song = read(Notation::Numbered, "Key: Do=D\nTime: 2/4\n| 1 3 | * 5 |\n");
    let (text, losses) = write(&song.score);
    assert!(
        text.ends_with("L:1/4\nQ:1/4=100\nK:D\n%%MIDI program 12\nD F- | F A |]\n"),
        "{text}"
    );
    assert_eq!(losses, ["ABC has no angklung, so a marimba plays."]);
}

#[test]
fn every_bundled_song_reads_back_with_its_lyrics_and_chords() {
    let words = |timeline: &Timeline| -> Vec<_> {
        let lyrics = timeline
            .lyrics
            .iter()
            .map(|it| (it.start, it.syllable.text.clone()));
        let chords = timeline.chords.iter();
        lyrics
            .chain(chords.filter_map(|it| Some((it.start, it.symbol.as_ref()?.to_string()))))
            .collect()
    };
    for song in bundled_songs() {
        let (text, _) = write(&song.score);
        let copy = read(Notation::Abc, &text);
        assert!(
            reads_as(&text, &song.timeline) && !copy.has_errors(),
            "{text}"
        );
        assert_eq!(words(&copy.timeline), words(&song.timeline), "{text}");
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn any_score_reads_back(score in scores()) {
        let (text, _) = write(&score);
        let own = Timeline::compile(&score, &Performance::AS_WRITTEN, &mut Diagnostics::default());
        prop_assert!(reads_as(&text, &own), "{text}");
    }
}
