use crate::import::Imported;
use crate::import::tests::{import, music};

/// `C4:2` is a note of two divisions, and what follows a `+` is put inside it. All else is kept as it is.
fn expand(bar: &str) -> String {
    let word = |word: &str| {
        let (head, inside) = word.split_once('+').unwrap_or((word, ""));
        match head.split_once(':') {
            Some(("back", count)) => format!("<backup><duration>{count}</duration></backup>"),
            Some((pitch, count)) => {
                let (step, octave) = pitch.split_at(1);
                let pitch = format!("<pitch><step>{step}</step><octave>{octave}</octave></pitch>");
                format!("<note>{pitch}<duration>{count}</duration>{inside}</note>")
            }
            None => word.into(),
        }
    };
    bar.split(' ')
        .map(word)
        .collect::<String>()
        .replace('~', " ")
}

/// In 2/4, with one division to a quarter note.
fn score(bars: &[&str]) -> String {
    let mut opening =
        "<attributes><time><beats>2</beats><beat-type>4</beat-type></time></attributes>";
    let measure = |bar: &&str| {
        format!(
            "<measure>{}{}</measure>",
            std::mem::take(&mut opening),
            expand(bar)
        )
    };
    let measures: String = bars.iter().map(measure).collect();
    format!("<score-partwise><part id='P'>{measures}</part></score-partwise>")
}

fn bars(bars: &[&str]) -> Imported {
    import(score(bars))
}

#[test]
fn a_score_may_go_bar_by_bar() {
    let part = |id, bar| format!("<part id='{id}'>{}</part>", expand(bar));
    let measures = [["C5:1", "E4:1"], ["D5:1", "F4:1"]].map(|[upper, lower]| {
        format!(
            "<measure>{}{}</measure>",
            part("A", upper),
            part("B", lower)
        )
    });
    let imported = import(format!(
        "<score-timewise>{}</score-timewise>",
        measures.concat()
    ));
    assert_eq!(music(&imported), "[V:1] c | d |] [V:2] E | F |]");
}

#[test]
fn repeats_endings_and_jumps_keep_their_signs() {
    let imported = bars(&[
        "C4:2",
        "<barline~location='left'><ending~number='1'~type='start'/></barline> D4:2 <barline><repeat~direction='backward'/></barline>",
        "<barline~location='left'><ending~number='2'~type='start'/></barline> E4:2 <sound~fine='yes'/>",
        "F4:1 G4:1 <direction><direction-type><words>D.C.~al~Fine</words></direction-type></direction>",
    ]);
    let text = music(&imported);
    assert!(
        text.contains("C2 | [1 D2 :| [2 E2")
            && text.contains("!fine!")
            && text.contains("!D.C.alfine!"),
        "{text}"
    );
}

#[test]
fn rounded_triplets_are_exact_again() {
    let triplet = "<type>quarter</type><time-modification><actual-notes>3</actual-notes><normal-notes>2</normal-notes></time-modification>";
    let bar = format!(
        "<attributes><divisions>256</divisions></attributes> C4:171+{triplet} D4:170+{triplet} E4:171+{triplet}"
    );
    assert_eq!(music(&bars(&[&bar])), "(3C D E |]");
}

#[test]
fn a_tie_may_lead_into_another_voice() {
    let imported = bars(&[
        "C5:2+<voice>1</voice> back:2 E4:2+<voice>2</voice><tie~type='start'/>",
        "E4:2+<voice>1</voice>",
    ]);
    assert_eq!(music(&imported), "[V:1] c4 | x4 |] [V:2] E4- | E4 |]");
}

#[test]
fn what_is_left_out_is_counted() {
    let imported = bars(&["C4:1+<cue/> D4:1+<cue/>", "<figured-bass/> E4:1 F4:1"]);
    assert_eq!(music(&imported), "z z | E F |]");
    assert_eq!(
        imported.losses,
        [
            "Cue notes are left out (2).",
            "Figures under the bass are left out (1)."
        ]
    );
}

#[test]
fn a_chord_symbol_inside_a_note_keeps_its_time() {
    let chord =
        |root| format!("<harmony><root><root-step>{root}</root-step></root><kind>minor</kind>");
    let bar = format!(
        "{}</harmony> {}<offset>1</offset></harmony> A4:2",
        chord("A"),
        chord("D")
    );
    assert_eq!(music(&bars(&[&bar])), "\"Am\"A2 & x \"Dm\"x |]");
}

#[test]
fn the_declared_encoding_holds_and_entities_are_not_expanded() {
    let head = b"<?xml version='1.0' encoding='ISO-8859-2'?><!DOCTYPE a [<!ENTITY more 'MORE'>]>\
        <score-partwise><movement-title>\xb9 &amp; &#233; &more;</movement-title>";
    let rest = score(&["C4:2"]).replace("<score-partwise>", "");
    let abc = import([head, rest.as_bytes()].concat()).abc;
    assert!(abc.contains("T:š \\& é \\&more;\n"), "{abc}");
}

#[test]
fn a_score_that_is_cut_off_keeps_its_start() {
    let whole = score(&["C4:1 D4:1", "E4:1 F4:1"]);
    let imported = import(&whole[..whole.rfind("<step>").unwrap()]);
    assert_eq!(music(&imported), "C D | E |]");
    assert_eq!(
        imported.losses,
        ["The file is cut off at line 1. What could be read is kept."]
    );
}

#[test]
fn words_that_only_resemble_a_jump_stay_words() {
    let words = "<direction><direction-type><words>DC~al~(S)</words></direction-type></direction>";
    let imported = bars(&[&format!("{words} C4:1 D4:1")]);
    assert_eq!(music(&imported), "\"^DC al (S)\"C D |]");
}
