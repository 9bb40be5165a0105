use super::*;

fn text(line: &str) -> Text {
    Text::new(line, TextStyle::new(Face::Regular, 2.0))
}

fn from_left(line: &str) -> Vec<String> {
    let text = text(line);
    text.glyphs()
        .iter()
        .map(|glyph| text.as_str()[glyph.cluster.clone()].to_owned())
        .collect()
}

#[test]
fn text_is_kerned_and_composed() {
    assert!(text("AV").width() < text("A").width() + text("V").width() - 0.05);
    assert_eq!(from_left("\u{FB01}e\u{301}"), ["f", "i", "é"]);
}

#[test]
fn hebrew_runs_from_right_to_left_around_its_numbers() {
    assert_eq!(from_left("אב 12 גד").concat(), "דג 12 בא");
}

#[test]
fn ink_lies_above_the_baseline_and_blanks_have_none() {
    let ink = text("H").bounds();
    assert!(
        (ink.top + 1.3).abs() < 0.05 && ink.bottom.abs() < 0.05,
        "{ink:?}"
    );
    assert!(text("").bounds().is_nothing() && text(" \n").bounds().is_nothing());
}

#[test]
fn only_characters_that_no_font_has_are_missing() {
    let missing: String = text("Café Ж ♯♭𝄪 \u{10FFF0}\u{200D}")
        .missing_characters()
        .take(1)
        .collect();
    assert_eq!(missing, "\u{10FFF0}");
}

#[test]
fn chord_symbols_get_real_signs() {
    for (typed, printed) in [
        ("Bb7#9", "B♭7♯9"),
        ("Bm7b5/Ab", "Bm7♭5/A♭"),
        ("G/b", "G/b"),
        ("Gm/bb", "Gm/b♭"),
    ] {
        assert_eq!(with_accidental_signs(typed), printed);
    }
}
