use super::*;
use crate::notation::{Notation, testing::compile};
use crate::score::{Clef, Ending, Event, Jump, JumpKind, Key, Measure, Meter, Repeat, Sound, Tone};
use crate::source::Span;
use crate::written::NoteValue;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn abc(music: &str) -> Score {
    let text = format!("X:1\nM:4/4\nL:1/4\nK:C\n{music}\n");
    compile(Notation::Abc, &text, &Performance::AS_WRITTEN).score
}

/// Like `C4:1- &E4:2 | z:4`, with `(3` before a tuplet and `_` before a beamed note.
fn sketch(voice: &Voice) -> String {
    let event = |event: &Event| {
        let tuplet = event.tuplet.filter(|tuplet| tuplet.first);
        let tones = event.tones().iter();
        let tones: String = tones
            .map(|tone| format!("{}{}", tone.pitch, if tone.tied { "-" } else { "" }))
            .collect();
        format!(
            "{}{}{}{}:{}",
            "&".repeat(event.layer.into()),
            tuplet.map_or(String::new(), |tuplet| format!("({}", tuplet.notes)),
            if event.beamed { "_" } else { "" },
            if tones.is_empty() { "z" } else { &tones },
            event.length
        )
    };
    let measure = |measure: &Measure| {
        measure
            .events
            .iter()
            .map(event)
            .collect::<Vec<_>>()
            .join(" ")
    };
    voice
        .measures
        .iter()
        .map(measure)
        .collect::<Vec<_>>()
        .join(" | ")
}

#[test]
fn lengths_become_values_tuplets_and_beams() {
    for (music, wanted) in [
        ("C5/2 D3/2|", "C4-:2 C4:1/2 D4:3/2"),
        ("C1/3 D1/3 E1/3 z3|", "(3C4:1/3 _D4:1/3 _E4:1/3 z:1 z:2"),
        ("C7/3 D2/3 E/ F/|", "C4-:2 (3C4:1/3 D4:2/3 E4:1/2 _F4:1/2"),
        ("[M:6/8] C2 D|", "C4-:3/2 C4:1/2 D4:1"),
        ("[M:5/4] z5|", "z:5"),
        ("[C2E6] D2|F4|", "C4:2 D4:2 &E4-:4 | F4:4 &E4:2 &z:2"),
    ] {
        let engraving = Engraving::of(&abc(music)).in_note_values();
        assert_eq!(sketch(&engraving.score.voices[0]), wanted, "{music}");
    }
}

#[test]
fn a_form_is_kept_only_where_signs_can_say_it() {
    for (music, measures, repeats, jumps) in [
        ("|:C4|1 D4:|2 E4|]", 3, 1, 0),
        ("C4 !fine!|D4 !D.C.!|]", 2, 0, 2),
        ("V:1\n|:C4:|D4|\nV:2\nE4|F4|G4|", 3, 0, 0),
        ("C|:D4|E3:|", 3, 1, 0),
    ] {
        let score = Engraving::of(&abc(music)).score;
        let Voice {
            measures: bars,
            form,
            ..
        } = &score.voices[0];
        assert_eq!(
            (bars.len(), form.repeats.len(), form.jumps.len()),
            (measures, repeats, jumps),
            "{music}"
        );
    }
}

#[test]
fn writing_out_joins_split_bars_and_gives_each_pass_its_verse() {
    let score = Engraving::written_out(&abc("|:C|D3:|\nw:a b\nw:c d")).score;
    assert_eq!(sketch(&score.voices[0]), "C4:1 | D4:3 C4:1 | D4:3");
    let events = score.voices[0]
        .measures
        .iter()
        .flat_map(|measure| &measure.events);
    let verses = events.flat_map(|event| event.marks().verses.iter().flatten());
    assert_eq!(
        verses
            .map(|syllable| &syllable.text[..])
            .collect::<String>(),
        "abcd"
    );
}

#[test]
fn low_notes_get_a_bass_clef() {
    let clef = |music| Engraving::of(&abc(music)).score.voices[0].measures[0].clef;
    assert_eq!(
        [clef("C,G,,E,C"), clef("G,CEc")],
        [Clef::Bass, Clef::Treble]
    );
}

#[test]
fn an_endless_note_is_cut_and_reported() {
    let mut score = abc("C4|");
    score.voices[0].measures[0].events[0].tones_mut()[0].length = Frac::whole(1 << 40);
    let engraving = Engraving::of(&score).in_note_values();
    assert!(engraving.score.voices[0].measures.len() < MOST_SIGNS);
    assert_eq!(engraving.losses.len(), 1);
}

fn length() -> impl Strategy<Value = Frac> {
    (1..6i64, prop::sample::select(vec![1, 1, 2, 2, 4, 3, 5]))
        .prop_map(|(num, den)| Frac::new(num, den))
}

fn measure() -> impl Strategy<Value = Measure> {
    let tone = (
        60..64,
        prop::option::weighted(0.2, length()),
        prop::bool::weighted(0.3),
    );
    let event = (0..10, length(), prop::collection::vec(tone, 1..3));
    prop::collection::vec(event, 1..5).prop_map(|events| {
        let mut measure = Measure {
            meter: Some(Meter::default()),
            ..Measure::default()
        };
        for (kind, length, mut tones) in events {
            tones.dedup_by_key(|tone| tone.0);
            let tones = tones.iter().map(|&(midi, own, tied)| Tone {
                tied,
                ..Tone::new(
                    Key::default().spell(midi),
                    own.unwrap_or(length),
                    Span::default(),
                )
            });
            let (length, sound) = match kind {
                0 => (length, Sound::Rest),
                1 => (length, Sound::Hold),
                2 => (Frac::ZERO, Sound::Tones(tones.collect())),
                _ => (length, Sound::Tones(tones.collect())),
            };
            measure.append(length, sound, Span::default());
        }
        measure
    })
}

fn voice() -> impl Strategy<Value = Voice> {
    (prop::collection::vec(measure(), 4..6), 0..6).prop_map(|(measures, shape)| {
        let (mut form, span) = (Form::default(), Span::default());
        let repeat = |measures, endings| Repeat {
            measures,
            passes: 2,
            endings,
            signed: true,
            span,
        };
        let ending = |at: usize, pass| Ending {
            measures: at..at + 1,
            passes: vec![pass],
        };
        let jump = |from, to, kind| Jump {
            from,
            offset: None,
            to,
            kind,
            span,
        };
        match shape {
            0 => form.repeats = vec![repeat(0..2, vec![])],
            1 => form.repeats = vec![repeat(0..3, vec![ending(1, 1), ending(2, 2)])],
            2 => form.repeats = vec![repeat(0..3, vec![]), repeat(1..2, vec![])],
            3 => form.jumps = vec![jump(1, 9, JumpKind::Fine), jump(3, 0, JumpKind::Return)],
            4 => form.order = vec![2..4, 0..3],
            _ => {}
        }
        Voice {
            measures,
            form,
            ..Voice::default()
        }
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_score_keeps_its_notes_in_full_layers(voices in prop::collection::vec(voice(), 1..3)) {
        let score = Score { voices, ..Score::default() };
        let engraving = Engraving::of(&score).in_note_values();
        prop_assert_eq!(written_notes(&engraving.score), written_notes(&score));
        prop_assert!(engraving.losses.is_empty());
        for measure in engraving.score.voices.iter().flat_map(|voice| &voice.measures) {
            for layer in measure.events.chunk_by(|a, b| a.layer == b.layer) {
                prop_assert_eq!(layer.iter().map(|event| event.length).sum::<Frac>(), measure.length);
            }
            for event in &measure.events {
                prop_assert!(event.tones().iter().all(|tone| tone.length == event.length));
                prop_assert!(NoteValue::of_event(event).is_some() || is_bar_rest(event, measure), "{event:?}");
            }
        }
    }
}

#[test]
fn a_song_past_the_limit_of_hours_is_written_as_far_as_it_plays() {
    let song = abc("C99999999|");
    let Engraving { score, losses } = Engraving::of(&song);
    assert_eq!((score.voices[0].measures.len(), losses.len()), (300, 1));
    assert_eq!(written_notes(&score), written_notes(&song));
}
