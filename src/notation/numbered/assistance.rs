//! Knowing numbered notation by its lines, and completing them.

use super::lines::settings::{Settings, StatedKey};
use crate::notation::completion::Completions;
use crate::notation::sheet;
use crate::score::{Dialect, NoteName};

pub fn evidence(line: &str) -> usize {
    let line = line.split("//").next().unwrap_or_default();
    let (name, value) = line.split_once([':', '：']).unwrap_or_default();
    let is_own_header = matches!(
        name.trim().to_lowercase().as_str(),
        "dialect" | "birama" | "调号" | "拍号"
    );
    if is_own_header || (line.contains(['=', '＝']) && Settings::read(line, 0).key.is_some()) {
        return 20;
    }
    let is_named = !name.is_empty() && name.chars().all(char::is_alphabetic);
    let music = if is_named { value } else { line };
    let is_sign = |c: char| c == 'i' || c == 'b' || !c.is_alphabetic();
    if !music.chars().all(is_sign) || music.contains(['8', '9']) {
        return 0;
    }
    let beats = music.split_whitespace();
    let beats = beats
        .filter(|beat| beat.contains(|c| matches!(c, '1'..='7')))
        .count();
    match (music.contains('|'), beats) {
        // More than a line that looks like one of ABC's fields, as `T:` does.
        (true, 2..) if is_named => 24,
        (true, 1..) => 4,
        (false, 4..)
            if music
                .split_whitespace()
                .filter(|beat| beat.len() == 1)
                .count()
                > 2 =>
        {
            2
        }
        _ => 0,
    }
}

pub fn completions(before: &str) -> Completions {
    const NAMES: [(&str, &str); 7] = [
        ("Key:", "Which note 1 is"),
        ("Dialect:", "Jianpu or not angka"),
        ("Do=", "Which note 1 is"),
        ("La=", "Which note 6 is"),
        ("Judul:", "The song's name"),
        ("Nada dasar:", "Which note 1 is"),
        ("Birama:", "Time signature, such as 3/4"),
    ];
    let keys = |typed: &str| {
        let degree = typed.find('=').map_or("Do=", |at| &typed[..=at]);
        let names = (-6..=6).map(|fifths| (format!("{degree}{}", NoteName::of_fifths(fifths)), ""));
        Completions::of(typed, names)
    };
    match before.split_once([':', '：']) {
        Some((name, typed)) => match sheet::english(name).as_str() {
            "key" => keys(typed.trim_start()),
            "dialect" => {
                Completions::of(typed.trim_start(), Dialect::ALL.map(|it| (it.name(), "")))
            }
            _ => sheet::completions(before).unwrap_or_default(),
        },
        None if StatedKey::degree_of(before).is_some() => keys(before),
        // One letter is likelier the start of a lyric or of a voice's name.
        None if before.len() == 1 => Completions::default(),
        None => {
            let mut found = Completions::of(before, NAMES);
            let shared = sheet::completions(before).unwrap_or_default();
            found.items.splice(..0, shared.items);
            found
        }
    }
}
