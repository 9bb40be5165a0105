use super::values::symbols;
use crate::notation::completion::{Completions, chord_completions};
use crate::score::{Dynamic, Key, Mode, NoteName};

const FIELDS: [(&str, &str); 12] = [
    ("X:", "Number; starts a tune"),
    ("T:", "Title"),
    ("C:", "Composer"),
    ("R:", "Rhythm, such as reel or jig"),
    ("M:", "Time signature"),
    ("L:", "Length of a plain note"),
    ("Q:", "Tempo"),
    ("P:", "Part, or the order of parts"),
    ("V:", "Voice"),
    ("K:", "Key; ends the header"),
    ("w:", "Words under the notes"),
    ("N:", "Notes for the reader"),
];

pub fn at(before: &str) -> Completions {
    let plain =
        |typed, values: &[&str]| Completions::of(typed, values.iter().map(|value| (*value, "")));
    let field = before.rsplit_once('[').map_or(before, |(_, inline)| inline);
    match field
        .split_at_checked(2)
        .map(|(name, value)| (name, value.trim_start()))
    {
        Some(("K:", typed)) => return Completions::of(typed, keys()),
        Some(("M:", typed)) => {
            return plain(
                typed,
                &[
                    "4/4", "3/4", "2/4", "2/2", "6/8", "9/8", "12/8", "C", "C|", "none",
                ],
            );
        }
        Some(("L:", typed)) => return plain(typed, &["1/8", "1/4", "1/16"]),
        Some(("R:", typed)) => {
            return plain(
                typed,
                &[
                    "reel", "jig", "slip jig", "hornpipe", "polka", "waltz", "march", "air",
                ],
            );
        }
        Some((name, _)) if name.ends_with(':') && name.starts_with(char::is_alphabetic) => {
            return Completions::default();
        }
        _ => {}
    }
    let open = |delimiter| {
        before
            .rsplit_once(delimiter)
            .filter(|_| before.matches(delimiter).count() % 2 == 1)
            .map(|(_, typed)| typed)
    };
    if let Some(typed) = open('"') {
        chord_completions(typed)
    } else if let Some(typed) = open('!') {
        let others = [
            "segno",
            "coda",
            "fine",
            "D.C.",
            "D.S.",
            "crescendo(",
            "crescendo)",
            "diminuendo(",
            "diminuendo)",
        ];
        let names = symbols::NAMES
            .iter()
            .map(|(name, _)| *name)
            .chain(Dynamic::ALL.map(Dynamic::name))
            .chain(others);
        Completions::of(typed, names.map(|name| (format!("{name}!"), "")))
    } else if before.len() <= 1 && NoteName::read(before).is_none() {
        Completions::of(before, FIELDS)
    } else {
        Completions::default()
    }
}

fn keys() -> impl Iterator<Item = (String, String)> {
    let modes = [
        (Mode::Major, ""),
        (Mode::Minor, "m"),
        (Mode::Dorian, "dor"),
        (Mode::Mixolydian, "mix"),
    ];
    let in_mode = |(mode, suffix)| {
        let keys = (-7..=12).map(move |fifths| Key {
            tonic: NoteName::of_fifths(fifths),
            mode,
        });
        keys.filter(|key| key.fifths().abs() < 7)
            .map(move |key| (format!("{}{suffix}", key.tonic), key.to_string()))
    };
    modes.into_iter().flat_map(in_mode)
}
