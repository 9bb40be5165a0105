//! Lines that draw something: tablature, chord diagrams and rules.

use crate::score::ChordSymbol;

pub fn is_picture(text: &str) -> bool {
    is_rule(text) || is_tablature(text) || is_diagram(text)
}

pub fn is_rule(text: &str) -> bool {
    text.len() >= 3 && text.chars().all(|c| "-=_*~+—– ".contains(c))
}

/// A string, perhaps named, with frets on it.
pub fn is_tablature(text: &str) -> bool {
    let is_dash = |c| matches!(c, '-' | '—' | '–' | '─');
    let (Some(first), Some(last)) = (text.find(is_dash), text.rfind(is_dash)) else {
        return false;
    };
    let (name, string) = (&text[..first], &text[first..last]);
    let fewest = if name.ends_with('|') { 1 } else { 3 };
    let is_dense = string.matches(is_dash).count() >= fewest.max(string.chars().count() / 4);
    let has_word = |part: &str, longest| {
        part.split(|c: char| !c.is_alphabetic())
            .any(|it| it.len() > longest)
    };
    let after_name = name.split_once('|').map_or("", |(_, rest)| rest);
    let has_chords = [after_name, string]
        .iter()
        .any(|it| it.contains(|c| matches!(c, 'A'..='G')));
    let is_joined = !string.contains("- -") && string.matches(' ').count() * 3 < string.len();
    let ends_in_chord = text[last..]
        .trim_start_matches(is_dash)
        .starts_with(|c| matches!(c, 'A'..='G'));
    is_dense
        && is_joined
        && !has_chords
        && !ends_in_chord
        && !has_word(name, 2)
        && !has_word(string, 3)
}

/// Frets for each string, as in `Am x02210` or `G: 3-2-0-0-0-3`.
pub fn is_diagram(text: &str) -> bool {
    let words = text.split(|c: char| c.is_whitespace() || "=:[](){}<>,;".contains(c));
    let words: Vec<_> = words
        .filter(|it| !it.is_empty() && *it != "-")
        .take(64)
        .collect();
    let is_frets = |word: &&str| frets(word).is_some_and(|count| (4..=8).contains(&count));
    let is_spaced = |six: &[&str]| six.iter().all(|it| it.len() <= 2 && frets(it).is_some());
    let is_joined = |word: &&str| {
        let parts = word.split_once(['-', '–']);
        parts.is_some_and(|(name, rest)| {
            ChordSymbol::read(name).is_some() && is_frets(&rest.trim_start_matches('-'))
        })
    };
    let opens_well = |it: &&str| frets(it).is_some() || ChordSymbol::read_sound(it).is_some();
    let has_frets = words.iter().any(is_frets) || words.windows(4).any(is_spaced);
    let long_words = words
        .iter()
        .filter(|it| it.len() > 2 && it.chars().all(char::is_alphabetic) && !opens_well(it));
    let is_drawn = has_frets
        && words.first().is_some_and(opens_well)
        && long_words.count() <= 1
        && !text.contains('|');
    is_drawn || words.first().is_some_and(is_joined)
}

/// How many strings a word gives frets for.
fn frets(word: &str) -> Option<usize> {
    let is_fret = |c: char| c.is_ascii_digit() || matches!(c, 'x' | 'X');
    let is_frets = word.starts_with(is_fret)
        && word
            .chars()
            .all(|c| is_fret(c) || matches!(c, '-' | '.' | 'o'));
    is_frets.then(|| word.matches(|c| is_fret(c) || c == 'o').count())
}
