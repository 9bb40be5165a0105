use super::*;
use crate::notation::{Notation, testing::compile};
use crate::score::Interval;
use crate::score::{BarLine, Frac, GroupKind, Stem};
use crate::timeline::Performance;

fn score(notation: Notation, text: &str) -> Score {
    compile(notation, text, &Performance::AS_WRITTEN).score
}

fn abc(music: &str) -> Score {
    score(Notation::Abc, &format!("X:1\nM:4/4\nL:1/4\nK:G\n{music}\n"))
}

/// The top staff: each head's accidental and position, then `u` or `d` for the stem; `_` before a beamed note.
fn sketch(written: &Written) -> String {
    let bar = |(measure, bar): (&Measure, &Bar)| {
        let note = |(index, note): (usize, &Note)| {
            let heads = note.heads.iter().map(|head| {
                let sign = head.accidental.map_or("", |sign| {
                    ["bb", "db", "b", "d", "n", "+", "#", "#+", "x"][sign as usize]
                });
                format!(
                    "{sign}{}{}",
                    head.position,
                    if head.tied { "~" } else { "" }
                )
            });
            let is_beamed = measure
                .beams
                .iter()
                .any(|beam| beam.start < index && index < beam.end);
            let stem = match note.stem {
                _ if note.heads.is_empty() => "z",
                Stem::Up => "u",
                Stem::Down => "d",
            };
            format!(
                "{}{}{stem}",
                if is_beamed { "_" } else { "" },
                heads.collect::<String>()
            )
        };
        let notes: Vec<_> = measure.notes.iter().enumerate().map(note).collect();
        let line = match bar.line {
            _ if bar.repeat_end.is_some() => ":|",
            BarLine::Invisible => "'",
            _ => "|",
        };
        let count = bar
            .bars_of_rest
            .map_or(String::new(), |count| count.to_string());
        let ending = bar
            .ending
            .as_ref()
            .map_or(String::new(), |ending| format!("[{} ", ending.label()));
        format!(
            "{ending}{}{count}{line}{}",
            notes.join(" "),
            if bar.break_after.is_some() { "$" } else { "" }
        )
    };
    written.staves[0]
        .measures
        .iter()
        .zip(&written.bars)
        .map(bar)
        .collect()
}

#[test]
fn written_music_keeps_its_own_signs_and_gets_those_that_it_needs() {
    for (music, wanted) in [
        ("F ^F =F F|F4|", "-3u #-3u n-3u -3u|-3u|"),
        ("^c4-|c2 c ^c|", "#1~d|1d n1d #1d|"),
        (
            "%%propagate-accidentals pitch\n^c C _/B z|",
            "#1d #-6u d0d z|",
        ),
        ("G/a/ E/z/c/ z/ B|", "-2d _6d -4u _z _1u z 0d|"),
        ("C5/2 D3/2|", "-6~u -6u -5u|"),
        ("E4 & c4|", "-4d 1u|"),
        ("G2\nG2|G4|", "-2u'$-2u|-2u|"),
        ("Z3|G4|", "z3|-2u|"),
        ("|:G4|1,2,3 A4:|4 B4|]", "-2u|[1–3. -1u:|[4. 0d|"),
        ("G2[K:bass]G,2|", "-2u 3d|"),
        ("[K:G transpose=-2]F4|", "-3u|"),
        ("[K:G clef=treble-8]B4|", "0d|"),
    ] {
        assert_eq!(sketch(&Written::of(&abc(music))), wanted, "{music}");
    }
}

#[test]
fn a_wrong_bar_in_one_voice_moves_no_other() {
    let written = Written::of(&abc("V:1\nG3|A4|B2||B2|c4|\nV:2\nG4|A4|B4|c4|"));
    let lengths: Vec<_> = written.bars.iter().map(|bar| bar.length).collect();
    assert_eq!(lengths, [4, 4, 2, 2, 4].map(Frac::whole));
    assert!(
        written
            .staves
            .iter()
            .all(|staff| staff.measures[4].notes[0].heads[0].position == 1)
    );
}

#[test]
fn a_part_is_transposed_and_has_its_rests_gathered() {
    let score = abc("%%score {(1 2)}\nV:1\nG4|G4|G4|\nV:2\nz4|z4|(^C2 F2)|");
    assert_eq!(Written::of(&score).staves.len(), 1);
    let choice = Choice {
        voices: vec![1],
        transposition: Interval::major_degree(2),
        rests: Rests::Gathered,
    };
    let written = Written::chosen(&score, &choice);
    assert_eq!(sketch(&written), "z2|#-5u -2u|");
    assert_eq!(written.staves[0].slurs[0].to, NoteId { bar: 1, note: 1 });
    assert_eq!(written.staves[0].measures[0].key.key.to_string(), "A major");
}

#[test]
fn a_chart_has_two_braced_staves() {
    let written = Written::of(&score(Notation::Chords, "C | G |"));
    let signs: Vec<_> = written
        .staves
        .iter()
        .map(|staff| staff.measures[0].clef.sign)
        .collect();
    assert_eq!(
        (signs, written.groups[0].kind),
        (vec![ClefSign::G, ClefSign::F], GroupKind::Brace)
    );
}
