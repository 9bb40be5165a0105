//! The small languages inside ABC: notes, escapes, and the values of fields and directives.

pub mod drums;
pub mod key;
pub mod macros;
pub mod meter;
pub mod note;
pub mod plan;
pub mod staff;
pub mod symbols;
pub mod tempo;
pub mod text;

use crate::score::Frac;

/// Splits at spaces, but not inside quotes (which are dropped) or around the `=` of a setting.
pub fn words(value: &str) -> Vec<String> {
    let (mut words, mut quoted) = (vec![String::new()], false);
    for c in value.chars() {
        let last = words.len() - 1;
        match c {
            '"' => quoted = !quoted,
            _ if quoted || !c.is_whitespace() => words[last].push(c),
            _ if words[last].is_empty() || words[last].ends_with('=') => {}
            _ => words.push(String::new()),
        }
    }
    words.retain(|word| !word.is_empty());
    words.dedup_by(|word, before| {
        let joins = word.starts_with('=')
            && matches!(
                before.as_str(),
                "clef" | "octave" | "transpose" | "name" | "middle"
            );
        if joins {
            before.push_str(word);
        }
        joins
    });
    words
}

/// A fraction of a whole note, in quarter notes.
pub fn note_value(value: &str) -> Option<Frac> {
    let (num, den) = value.split_once('/').unwrap_or((value, "1"));
    let number = |text: &str| {
        text.trim()
            .parse::<u16>()
            .ok()
            .filter(|&number| number > 0)
            .map(i64::from)
    };
    Some(Frac::new(4 * number(num)?, number(den)?))
}
