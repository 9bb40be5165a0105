//! Lyrics, chords, targets, names and the title, told from prose by where they stand.

use std::collections::HashSet;

use super::line::{Line, Role, is_label};
use super::page::Page;
use crate::notation::numbered::tokens::Kind;
use crate::notation::sheet;
use crate::score::ChordSymbol;
use crate::source::Diagnostics;

pub fn is_section(name: &str) -> bool {
    const SECTIONS: [&str; 27] = [
        "intro",
        "verse",
        "chorus",
        "pre",
        "prechorus",
        "refrain",
        "refrein",
        "reff",
        "ref",
        "bait",
        "ayat",
        "bridge",
        "interlude",
        "int",
        "coda",
        "koda",
        "outro",
        "ending",
        "part",
        "前奏",
        "间奏",
        "尾声",
        "尾奏",
        "副歌",
        "主歌",
        "引子",
        "过门",
    ];
    let word = name
        .split(|c: char| !c.is_alphabetic())
        .find(|word| !word.is_empty());
    word.is_some_and(|word| SECTIONS.contains(&word.to_lowercase().as_str()))
}

pub fn place(page: &mut Page, diagnostics: &mut Diagnostics) {
    let tokens = page.lines.iter().flat_map(|line| &line.tokens);
    let jumps = tokens.filter(|token| token.kind == Kind::Jump);
    let targets: HashSet<_> = jumps.map(|jump| &jump.text["to%".len()..]).collect();
    let mut has_music = false;
    for index in 0..page.lines.len() {
        let (line, score) = (&page.lines[index], &mut page.header.score);
        has_music |= line.role == Role::Tones;
        if line.role != Role::Prose {
            continue;
        }
        let is_above_header =
            !has_music && page.first_header.is_some_and(|first| line.span() < first);
        if is_above_header && line.label.is_none() && score.title.is_empty() {
            (score.title, score.paper.title_span) =
                (page.text[line.span().range()].into(), line.span());
            continue;
        }
        let role = role_at(page, index, &targets);
        if let Some(label) = line
            .label
            .filter(|it| role == Role::Prose && !has_music && looks_like_header(it.text))
        {
            sheet::unknown_header(page.text, label.span, diagnostics);
        }
        page.lines[index].role = role;
    }
}

fn looks_like_header(name: &str) -> bool {
    name.len() > 2 && name.is_ascii() && !is_section(name) && !is_label(name)
}

fn role_at(page: &Page, index: usize, targets: &HashSet<&str>) -> Role {
    let role = |index: usize| page.lines.get(index).map(|line: &Line| line.role);
    let above = role(index.wrapping_sub(1));
    let is_under_music = matches!(above, Some(Role::Tones | Role::Lyrics));
    let is_over_music = matches!(role(index + 1), Some(Role::Tones | Role::Beams));
    let otherwise = if is_under_music {
        Role::Lyrics
    } else {
        Role::Prose
    };
    let line = &page.lines[index];
    let words: Vec<_> = line.words(page.text).map(|(_, word)| word).collect();
    let named = words.iter().filter(|word| targets.contains(*word)).count();
    let is_chord = |word: &&str| {
        word.starts_with(char::is_uppercase) && ChordSymbol::read_sound(word).is_some()
    };
    // One letter may as well be a syllable, or a target that nothing jumps to.
    let is_doubtful = matches!(words[..], [word] if word.len() == 1)
        && (page.habits.has_key_line || above == Some(Role::Tones));
    if line.label.is_some() || words.is_empty() {
        otherwise
    } else if named == words.len() || (named > 0 && !is_under_music) {
        Role::Marks
    } else if is_over_music && !is_doubtful && words.iter().all(is_chord) {
        Role::Chords
    } else if words.len() <= 2 && is_section(words[0]) && (is_over_music || !is_under_music) {
        Role::Name
    } else {
        otherwise
    }
}
