//! What the fixes of every notation make of a text.

use crate::notation::table::Notation;
use crate::notation::testing::compile;
use crate::timeline::Performance;

/// Each case is what follows `header`, and every fix on offer as `label → result`.
#[track_caller]
fn check(notation: Notation, header: &str, cases: &[(&str, &str)]) {
    let fault = |&(music, wanted): &(&str, &str)| {
        let text = format!("{header}{music}");
        let song = compile(notation, &text, &Performance::AS_WRITTEN);
        let fixes = song.diagnostics.iter().flat_map(|found| &found.fix);
        let results = fixes.map(|fix| {
            let mut fixed = text.clone();
            fixed.replace_range(fix.span.range(), &fix.replacement);
            format!("{} → {}", fix.label, &fixed[header.len()..])
        });
        let found = results.collect::<Vec<_>>().join("; ");
        (found != wanted).then(|| format!("{music:?} gives {found:?}"))
    };
    let faults: Vec<_> = cases.iter().filter_map(fault).collect();
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

const ABC: &str = "X:1\nT:Air\nK:C\n";

#[test]
#[rustfmt::skip]
fn a_lone_quote_gets_its_partner() {
    check(Notation::Abc, ABC, &[
        (r#""Am C D"#, r#"Write "Am" → "Am" C D"#),
        (r#""F#m7 C D|"#, r#"Write "F#m7" → "F#m7" C D|"#),
        (r#""G/B C D|"#, r#"Write "G/B" → "G/B" C D|"#),
        (r#""AmCDE|"#, r#"Write "Am" → "Am"CDE|"#),
        (r#"Am" C D|"#, r#"Write "Am" → "Am" C D|"#),
        (r#""Am C D "G" E F|"#, r#"Write "Am" → "Am" C D "G" E F|"#),
        (r#""C"CD|"Am CD|"G7"EF|"#, r#"Write "Am" → "C"CD|"Am" CD|"G7"EF|"#),
        (r#""C"E"Am CD|"#, r#"Write "Am" → "C"E"Am" CD|"#),
        (r#""Fine C D|"#, r#"Write "Fine" → "Fine" C D|"#),
        (r#""^poco a poco C D|"#, r#"Write "^poco a poco" → "^poco a poco" C D|"#),
        (r#"C D "|"#, "Remove the quote → C D |"),
    ]);
}

#[test]
#[rustfmt::skip]
fn abc_fixes_leave_words_alone() {
    check(Notation::Abc, ABC, &[
        ("C § D|", "Remove “§” → C  D|"),
        ("C F,# D|", "Write ^F, → C ^F, D|"),
        ("C F#m D|", ""),
        ("[CEG|", "Write [CEG] → [CEG]|"),
        ("[K:G C D|", "Write [K:G] → [K:G] C D|"),
        ("CDEF|\n\nGABc|", "Remove the blank line → CDEF|\nGABc|"),
        ("CDEF|\n\nA bad ending\nGABc|", ""),
        ("CDEF|\n\nA bad air\nK:G\nGABc|", "Start a tune with X: → CDEF|\n\nA bad air\nX:1\nK:G\nGABc|"),
    ]);
}

#[test]
#[rustfmt::skip]
fn other_notations_make_no_music_of_words() {
    check(Notation::Chords, "", &[
        ("|1 am|", "Write Am → |1 Am|"),
        ("|1 chorus|", ""),
    ]);
    check(Notation::Pitchscript, "", &[
        ("CEG.1", "Write ceg → ceg.1"),
        ("Am c.1", ""),
        ("G7 c.1", ""),
        ("Coda c.1", ""),
    ]);
    check(Notation::Numbered, "Key: Do=C\nTime: 4/4\n\n", &[
        ("| 1, 2. 3 4 |", "Replace it with a comma → | 1, 2, 3 4 |"),
        ("| -== |\n| 1 234 5 6 |", "Set the beams over their tones → |   -==     |\n| 1 234 5 6 |"),
        ("| 1 2 3 4 | D.C.", ""),
        ("Intro - slow\n| 1 2 3 4 |", ""),
    ]);
}
