//! `%%score` and `%%staves`: which voices share a staff, and how the staves are joined.

use crate::score::{Group, GroupKind};
use std::cmp::Reverse;

const SIGNS: [char; 8] = ['(', ')', '[', ']', '{', '}', '|', '*'];

#[derive(Default)]
pub struct Plan {
    words: Vec<String>,
    /// As in `%%staves`, where a `|` parts the bar lines that `%%score` joins with it.
    joins_unless_parted: bool,
}

impl Plan {
    pub fn read(value: &str, joins_unless_parted: bool) -> Self {
        let spaced = SIGNS.iter().fold(value.to_owned(), |text, &sign| {
            text.replace(sign, &format!(" {sign} "))
        });
        Self {
            words: spaced
                .split_whitespace()
                .take(2000)
                .map(String::from)
                .collect(),
            joins_unless_parted,
        }
    }

    pub fn voice_count(&self) -> usize {
        self.words
            .iter()
            .filter(|word| !word.starts_with(SIGNS))
            .count()
    }

    /// The staves and their groups, for voices with these names.
    pub fn resolve(&self, ids: &[String]) -> (Vec<Vec<usize>>, Vec<Group>) {
        let (mut staves, mut groups) = (Vec::<Vec<usize>>::new(), Vec::new());
        // For each staff, whether a | follows it.
        let mut barred = Vec::new();
        let (mut open, mut shared_from, mut floats) = (Vec::new(), None, false);
        for word in &self.words {
            match word.as_str() {
                "(" => shared_from = Some(staves.len()),
                ")" => shared_from = None,
                "[" | "{" => open.push(staves.len()),
                "]" | "}" => {
                    let kind = if word == "]" {
                        GroupKind::Bracket
                    } else {
                        GroupKind::Brace
                    };
                    let range = open.pop().map(|first| first..staves.len());
                    groups.extend(
                        range
                            .filter(|range| !range.is_empty())
                            .map(|staves| Group { staves, kind }),
                    );
                }
                "|" => barred.last_mut().into_iter().for_each(|bar| *bar = true),
                "*" => floats = true,
                id => {
                    let is_new =
                        |voice: &usize| !staves.iter().flatten().any(|placed| placed == voice);
                    let Some(voice) = ids.iter().position(|known| known == id).filter(is_new)
                    else {
                        continue;
                    };
                    let shares = std::mem::take(&mut floats)
                        || shared_from.is_some_and(|first| first < staves.len());
                    match staves.last_mut().filter(|_| shares) {
                        Some(staff) => staff.push(voice),
                        None => {
                            staves.push(vec![voice]);
                            barred.push(false);
                        }
                    }
                }
            }
        }
        groups.sort_by_key(|group| (group.staves.start, Reverse(group.staves.end)));
        let mut first = 0;
        for (staff, bar) in barred.into_iter().enumerate() {
            let is_braced = |group: &Group| {
                group.kind == GroupKind::Brace
                    && group.staves.start <= staff
                    && staff + 1 < group.staves.end
            };
            let joins = bar != self.joins_unless_parted || (!bar && groups.iter().any(is_braced));
            if !joins || staff + 1 == staves.len() {
                groups.extend((first < staff).then_some(Group {
                    staves: first..staff + 1,
                    kind: GroupKind::BarLines,
                }));
                first = staff + 1;
            }
        }
        (staves, groups)
    }
}
