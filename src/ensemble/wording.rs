//! Players and counts in words.

use std::collections::BTreeMap;

use crate::source::printable;

/// "1 player", "2 players".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Players' names by seat.
pub type Names = BTreeMap<usize, String>;

pub fn player_name(names: &Names, seat: usize) -> String {
    let given = names.get(&seat).map(|name| name.trim());
    given
        .filter(|name| !name.is_empty())
        .map_or_else(|| format!("Player {}", seat + 1), printable)
}
