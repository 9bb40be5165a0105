//! Chords over words: which syllable a column has, and how chords keep theirs.

use crate::notation::chords::line::{Kind, Line};
use crate::notation::rewrite::Replacement;
use crate::source::Span;
use unicode_width::UnicodeWidthChar;

fn advance(column: usize, c: char) -> usize {
    const TAB: usize = 8;
    match c {
        '\t' => column / TAB * TAB + TAB,
        _ => column + c.width().unwrap_or(0),
    }
}

/// The characters that show, each with its offset.
pub fn visible<'a>(line: &Line<'a>) -> impl Iterator<Item = (usize, char)> + use<'a> {
    let is_hidden = |kind| matches!(kind, Kind::Tag | Kind::Directive);
    let mut hidden = line
        .tokens
        .iter()
        .filter(move |it| is_hidden(it.kind))
        .peekable();
    let start = line.span.start();
    let chars = line.source[line.span.range()].char_indices();
    chars
        .map(move |(at, c)| (start + at, c))
        .filter(move |&(at, c)| {
            while hidden.next_if(|it| it.span.end() <= at).is_some() {}
            hidden.peek().is_none_or(|it| at < it.span.start())
                && !matches!(c, '\u{ad}' | '\u{feff}')
        })
}

/// Each character that shows, with its offset and its column.
fn placed(line: &Line) -> Vec<(usize, usize, char)> {
    let mut column = 0;
    let place = |(at, c)| {
        let next = advance(column, c);
        (at, std::mem::replace(&mut column, next), c)
    };
    visible(line).map(place).collect()
}

/// For each offset in the line `above`, where the syllable under it starts in `words`.
pub fn under(above: &Line, offsets: impl Iterator<Item = usize>, words: &Line) -> Vec<usize> {
    let (upper, lower) = (placed(above), placed(words));
    let letters: Vec<_> = lower.iter().map(|&(.., c)| c).collect();
    let mut earliest = 0;
    let place = |offset| {
        let own = upper.get(upper.partition_point(|&(at, ..)| at < offset));
        let column = own.map_or(0, |&(_, column, _)| column);
        let past = lower.partition_point(|&(_, start, _)| start <= column);
        let is_beyond = lower
            .last()
            .is_none_or(|&(_, start, c)| advance(start, c) <= column);
        let mut index = if is_beyond {
            lower.len()
        } else {
            past.saturating_sub(1)
        };
        if letters.get(index).is_some_and(|c| c.is_whitespace()) {
            index += usize::from(letters.get(index + 1).is_some_and(|c| !c.is_whitespace()));
        } else if !is_beyond {
            index = Some(syllable_start(&letters, index))
                .filter(|&it| it >= earliest)
                .unwrap_or(index);
        }
        index = index.max(earliest.saturating_sub(1));
        earliest = index + 1;
        lower.get(index).map_or(words.span.end(), |&(at, ..)| at)
    };
    offsets.map(place).collect()
}

/// A guess that suits most languages in the Latin alphabet: a syllable starts with the consonant before its vowel.
fn syllable_start(letters: &[char], index: usize) -> usize {
    const LONGEST: usize = 40;
    let is_letter = |c: &&char| (c.is_alphabetic() && **c < '\u{250}') || matches!(c, '\'' | '’');
    if !is_letter(&&letters[index]) {
        return index;
    }
    let start = index
        - letters[..index]
            .iter()
            .rev()
            .take(LONGEST)
            .take_while(is_letter)
            .count();
    let word = letters[start..]
        .iter()
        .take(2 * LONGEST)
        .take_while(is_letter);
    let word: Vec<_> = word.map(char::to_ascii_lowercase).collect();
    let is_vowel = |at: usize| {
        "aeiou".contains(word[at])
            || (word[at] == 'y' && at > 0)
            || word[at] > '\u{bf}' && word[at].is_alphabetic()
    };
    let is_mute = |at: usize| matches!(word[at..], ['e'] | ['e', 's' | 'd']) && word[at - 1] != 'l';
    let first_vowel = (0..word.len())
        .find(|&at| is_vowel(at))
        .unwrap_or(word.len());
    let onset = |at: usize| match word[at - 2..at] {
        ['t' | 'c' | 's' | 'p' | 'w', 'h']
        | ['b' | 'c' | 'd' | 'f' | 'g' | 'p' | 't', 'r']
        | ['b' | 'c' | 'f' | 'g' | 'p', 'l'] => at - 2,
        _ => at - 1,
    };
    let later = (first_vowel + 2..word.len())
        .filter(|&at| is_vowel(at) && !is_vowel(at - 1) && !is_mute(at));
    start
        + later
            .map(onset)
            .take_while(|&at| start + at <= index)
            .last()
            .unwrap_or(0)
}

/// Adds replacements for the gaps in `lines`, so that what follows a longer or shorter name stays in its column.
/// Where a gap is too small, the next chord moves over as little as it can.
pub fn keep(text: &str, lines: &[Span], mut replacements: Vec<Replacement>) -> Vec<Replacement> {
    let mut gaps = Vec::new();
    for line in lines {
        let first = replacements.partition_point(|(span, _)| span.start() < line.start());
        let mut names = replacements[first..].iter().peekable();
        let (mut at, mut old, mut new) = (line.start(), 0, 0);
        while let Some(c) = text[at..line.end()].chars().next() {
            let rest = &text[at..line.end()];
            let name = names.next_if(|(span, _)| span.start() == at);
            let length = match name {
                Some((span, _)) => span.range().len(),
                None => (rest.len() - rest.trim_start().len()).max(c.len_utf8()),
            };
            let written = &rest[..length];
            let (before, kept) = (new, name.map_or(written, |(_, name)| name));
            (old, new) = (
                written.chars().fold(old, advance),
                kept.chars().fold(new, advance),
            );
            if c.is_whitespace() && old != new {
                let width = old.saturating_sub(before).max(1);
                let space = if c.width() == Some(1) && c != '\t' {
                    c
                } else {
                    ' '
                };
                gaps.push((Span::new(at, at + length), space.to_string().repeat(width)));
                new = before + width;
            }
            at += length;
        }
    }
    replacements.append(&mut gaps);
    replacements
}
