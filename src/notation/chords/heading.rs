//! Lines that start with a name: headers, a key, a capo, or a section.

use super::line::{Kind, Line, times};
use crate::notation::syntax::Highlight;
use crate::source::Span;

const HEADERS: [&str; 10] = [
    "title",
    "composer",
    "arr",
    "arranger",
    "tempo",
    "time",
    "instrument",
    "style",
    "artist",
    "subtitle",
];
const KEYS: [&str; 7] = [
    "key",
    "tom",
    "tono",
    "tonart",
    "tonalité",
    "tonalidad",
    "tonalità",
];
const CAPOS: [&str; 6] = [
    "capo",
    "kapo",
    "capotraste",
    "capotasto",
    "capodastre",
    "cejilla",
];
const CHORUSES: [&str; 11] = [
    "chorus",
    "refrain",
    "ref",
    "reff",
    "refrão",
    "refren",
    "refrén",
    "coro",
    "estribillo",
    "ritornello",
    "припев",
];
/// Each is a section's name even with no colon or brackets.
const SECTIONS: [&str; 30] = [
    "intro",
    "introduction",
    "verse",
    "prechorus",
    "pre",
    "bridge",
    "outro",
    "ending",
    "coda",
    "solo",
    "instrumental",
    "interlude",
    "tag",
    "turnaround",
    "riff",
    "break",
    "vamp",
    "hook",
    "middle",
    "part",
    "vers",
    "verso",
    "strophe",
    "couplet",
    "pont",
    "puente",
    "ponte",
    "introdução",
    "куплет",
    "вступление",
];
/// These may stand beside such a name.
const QUALIFIERS: [&str; 17] = [
    "repeat", "first", "second", "third", "last", "final", "one", "two", "three", "four", "eight",
    "guitar", "piano", "post", "st", "nd", "rd",
];

#[derive(Clone, Copy)]
pub enum Heading<'a> {
    /// One of the header lines that notations share, with its value.
    Header(&'a str, &'a str),
    /// What follows the word.
    Key(&'a str),
    Capo(u8),
    Section(Section<'a>),
}

impl Heading<'_> {
    pub fn colours(&self, line: &Line) -> Vec<(Span, Highlight)> {
        let up_to = |end| line.span_of(line.before(end).text());
        match self {
            Self::Header(_, value) | Self::Key(value) => {
                let value = line.span_of(value);
                vec![
                    (up_to(value.start()), Highlight::Field),
                    (value, Highlight::Value),
                ]
            }
            Self::Capo(_) => vec![(up_to(line.span.end()), Highlight::Field)],
            Self::Section(section) => vec![(up_to(section.rest.span.start()), Highlight::Keyword)],
        }
    }
}

#[derive(Clone, Copy)]
pub struct Section<'a> {
    pub name: &'a str,
    pub times: Option<u32>,
    /// Its words are ones that sections are usually called by.
    pub is_usual: bool,
    pub rest: Line<'a>,
}

pub fn read<'a>(line: &Line<'a>) -> Option<Heading<'a>> {
    let text = line.text().trim_start_matches(is_ornament);
    let (word, rest) = text.split_at(
        text.find(|c: char| !c.is_alphabetic())
            .unwrap_or(text.len()),
    );
    let value = rest.trim_start().strip_prefix([':', '：']).map(str::trim);
    if is_one_of(word, &CAPOS) {
        return fret(rest).map(Heading::Capo);
    }
    if is_one_of(word, &KEYS) {
        let joined = ["of ", "- ", "= "].map(|it| rest.trim_start().strip_prefix(it));
        let is_short =
            |it: &&str| it.split_whitespace().count() <= 2 && word.eq_ignore_ascii_case("key");
        let plain = joined
            .into_iter()
            .flatten()
            .next()
            .or(Some(rest))
            .filter(is_short);
        return value.or(plain).map(Heading::Key);
    }
    match value {
        Some(value) if is_one_of(word, &HEADERS) => Some(Heading::Header(word, value)),
        _ => section(line, text).map(Heading::Section),
    }
}

fn is_ornament(c: char) -> bool {
    c.is_whitespace() || "*-=_~(<>".contains(c)
}

pub fn is_one_of(word: &str, list: &[&str]) -> bool {
    word.len() < 32 && list.contains(&word.to_lowercase().as_str())
}

/// From `: 2`, ` on 2nd fret`, ` III` or ` on the second fret`.
pub fn fret(text: &str) -> Option<u8> {
    const HIGHEST: u8 = 24;
    const NAMES: [[&str; 2]; 10] = [
        ["no", "none"],
        ["i", "first"],
        ["ii", "second"],
        ["iii", "third"],
        ["iv", "fourth"],
        ["v", "fifth"],
        ["vi", "sixth"],
        ["vii", "seventh"],
        ["viii", "eighth"],
        ["ix", "ninth"],
    ];
    let words = text
        .split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty());
    let fret = |word: &str| {
        let named = || NAMES.iter().position(|names| is_one_of(word, names));
        let digits = word.trim_end_matches(char::is_alphabetic);
        digits
            .parse()
            .ok()
            .or_else(|| named().map(|fret| fret as u8))
    };
    words.take(4).find_map(fret).filter(|&fret| fret <= HIGHEST)
}

/// The fret of a capo that is named later in a line, as in `G, capo 2`.
pub fn capo_within(text: &str) -> Option<u8> {
    fret(text.to_lowercase().split_once("capo")?.1)
}

/// `text` is the line's, after any ornament.
fn section<'a>(line: &Line<'a>, text: &'a str) -> Option<Section<'a>> {
    const LONGEST: usize = 40;
    let first = line.tokens.first().filter(|it| it.kind == Kind::Bracket);
    let colon = text.split_once([':', '：']).filter(|(name, _)| {
        let is_plain = |c: char| c.is_alphanumeric() || " -/&'().#×\t".contains(c);
        name.len() <= LONGEST && name.contains(char::is_alphabetic) && name.chars().all(is_plain)
    });
    let (name, end) = match (first, colon) {
        (Some(bracket), _) => (&bracket.text[1..bracket.text.len() - 1], bracket.span.end()),
        (None, Some((name, rest))) => (name, line.span_of(rest).start()),
        (None, None) => {
            let name = usual_opening(text)?;
            (name, line.span_of(name).end())
        }
    };
    let rest = line.after(end);
    let rest = rest.after(
        rest.span_of(rest.text().trim_start_matches([':', '.']))
            .start(),
    );
    let only_ornament = rest.text().chars().all(|c| is_ornament(c) || c == ')');
    let mut rest = if only_ornament {
        rest.after(rest.span.end())
    } else {
        rest
    };
    let (name, mut count) = without_count(name.trim());
    if let ("", Some(own)) = without_count(rest.text()) {
        (count, rest) = (Some(own), rest.after(rest.span.end()));
    }
    let is_name = name.starts_with(char::is_alphanumeric) && name.len() <= 2 * LONGEST;
    is_name.then(|| Section {
        name,
        times: count,
        is_usual: words(name).any(is_section_word),
        rest,
    })
}

/// Takes `x2` or `(2x)` off the end.
fn without_count(text: &str) -> (&str, Option<u32>) {
    let bare = text.trim_end_matches([')', ']']);
    let is_digit = |c: char| c.is_ascii_digit();
    let name = match bare.strip_suffix(['x', 'X', '×']) {
        Some(before) => Some(before.trim_end().trim_end_matches(is_digit)),
        None => bare
            .trim_end_matches(is_digit)
            .trim_end()
            .strip_suffix(['x', 'X', '×']),
    };
    match name.filter(|name| {
        !name.ends_with(char::is_alphabetic) && bare[name.len()..].contains(is_digit)
    }) {
        Some(name) => (
            name.trim_end_matches([' ', '(', '[']),
            Some(times(&bare[name.len()..]).max(1)),
        ),
        None => (text, None),
    }
}

fn words(name: &str) -> impl Iterator<Item = &str> {
    name.split(|c: char| !c.is_alphabetic())
        .filter(|word| !word.is_empty())
}

fn is_section_word(word: &str) -> bool {
    is_one_of(word, &SECTIONS) || is_one_of(word, &CHORUSES)
}

/// The name that `text` starts with, if it has nothing but the usual words and a number.
fn usual_opening(text: &str) -> Option<&str> {
    let mut end = 0;
    for piece in text.split_inclusive([' ', '\t']).take(4) {
        let is_known = |word| is_section_word(word) || is_one_of(word, &QUALIFIERS);
        let piece_is_name = piece.starts_with(char::is_alphanumeric) && words(piece).all(is_known);
        if !piece_is_name || piece.contains('|') {
            break;
        }
        end += piece.len();
    }
    let name = text[..end].trim_end_matches(|c: char| !c.is_alphanumeric());
    words(name).any(is_section_word).then_some(name)
}

/// What a section is found again by: `Repeat chorus` and `CHORUS` are the same.
pub fn identity(name: &str) -> String {
    let letters = name
        .to_lowercase()
        .replace(|c: char| !c.is_alphanumeric(), "");
    letters.strip_prefix("repeat").unwrap_or(&letters).into()
}

pub fn is_chorus(name: &str) -> bool {
    let mut words = words(name).skip_while(|word| is_one_of(word, &["repeat", "last", "final"]));
    words.next().is_some_and(|word| is_one_of(word, &CHORUSES))
}
