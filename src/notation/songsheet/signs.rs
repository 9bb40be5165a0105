//! Tells chords from words. What comes out is a chart's tokens, with each remark as a `Bracket` and each word a `Stray`.

use crate::notation::chords::heading::is_one_of;
use crate::notation::chords::line::{Kind, Line, Token, narrowed};
use crate::notation::chords::naming::Naming;

/// Words that players write among chords.
const INSTRUCTIONS: [&str; 26] = [
    "riff", "hold", "stop", "let", "ring", "fade", "out", "repeat", "times", "twice", "pause",
    "tacet", "mute", "muted", "strum", "single", "fill", "etc", "rit", "slide", "bis", "lick",
    "barre", "then", "break", "end",
];
/// These can be read as chords, but alone they are words.
const WORDLIKE: [&str; 17] = [
    "go", "do", "ho", "bo", "co", "hm", "dis", "ama", "emma", "ema", "coma", "goma", "doma", "ami",
    "fais", "amin", "ais",
];
const JOINERS: [char; 9] = ['-', '–', '—', ',', '~', '→', '/', '…', '='];

/// The chords of a word such as `G,` or `G-D-Em`, if it has nothing else.
pub fn chords_in(word: &str, naming: Naming) -> Option<Vec<&str>> {
    const LONGEST: usize = 120;
    if word.len() > LONGEST
        || naming
            .names(&word[..word.floor_char_boundary(8)])
            .is_empty()
    {
        return None;
    }
    let is_whole = |text: &str| {
        naming
            .chord(text)
            .is_some_and(|chord| chord.under.is_none())
    };
    if is_whole(word) && !word.ends_with(',') {
        return Some(vec![word]);
    }
    let starts_chord =
        |at: &usize| word[..*at].ends_with(JOINERS) && word[*at..].starts_with(char::is_uppercase);
    let split = |at_slashes: bool| {
        let starts = word.char_indices().map(|(at, _)| at).filter(starts_chord);
        let ends = starts
            .filter(|&at| at_slashes || !word[..at].ends_with('/'))
            .chain([word.len()]);
        let mut start = 0;
        let chord = |end| {
            let text = &word[std::mem::replace(&mut start, end)..end];
            let bare =
                text.trim_end_matches(|c| JOINERS.contains(&c) || "!?'’\"^↓↑⇩▼*".contains(c));
            is_whole(bare).then_some(bare)
        };
        ends.map(chord).collect::<Option<Vec<_>>>()
    };
    split(false).or_else(|| split(true))
}

/// What a bracket in a line stands for.
pub fn bracket<'a>(token: &Token<'a>, naming: Naming) -> Vec<Token<'a>> {
    let opened = token
        .text
        .strip_prefix(['[', '{', '('])
        .unwrap_or(token.text);
    let inner = opened
        .strip_suffix([']', '}', ')'])
        .unwrap_or(opened)
        .trim();
    if let Some(chords) = chords_in(inner, naming).filter(|_| !is_one_of(inner, &["go", "ho"])) {
        return chords
            .iter()
            .map(|chord| narrowed(token, Kind::Chord, chord))
            .collect();
    }
    let kind = match inner {
        "/" | "." => Kind::Slot,
        _ if is_one_of(inner, &["nc", "n.c.", "n.c", "n/c", "(n.c.)", "(nc)"]) => Kind::NoChord,
        _ if is_count(inner) => Kind::Count,
        _ => Kind::Bracket,
    };
    vec![narrowed(token, kind, inner)]
}

fn is_count(text: &str) -> bool {
    let text = text.trim_matches(['(', ')']);
    let digits = text
        .strip_prefix(['x', 'X', '×'])
        .or_else(|| text.strip_suffix(['x', 'X', '×']));
    digits.is_some_and(|it| it.trim().parse::<u8>().is_ok_and(|times| times > 0))
}

/// A word that is a chord, perhaps with a count or a remark joined on, as in `G(hold)`.
fn word<'a>(token: &Token<'a>, naming: Naming) -> Vec<Token<'a>> {
    let chords = |text| {
        let chords = chords_in(text, naming)?.into_iter();
        Some(
            chords
                .map(|it| narrowed(token, Kind::Chord, it))
                .collect::<Vec<_>>(),
        )
    };
    let with_tail = || {
        let (head, tail) = token
            .text
            .split_at(token.text.rfind('(').or(token.text.rfind(['x', '×']))?);
        let kind = if is_count(tail) {
            Kind::Count
        } else {
            Kind::Bracket
        };
        let mut found = chords(head).filter(|_| kind == Kind::Count || tail.starts_with('('))?;
        found.push(narrowed(token, kind, tail));
        Some(found)
    };
    chords(token.text).or_else(with_tail).unwrap_or_else(|| {
        let is_remark = token.text.starts_with('(')
            || is_one_of(token.text.trim_end_matches([',', '!']), &INSTRUCTIONS)
            || looks_like_chord(token.text, naming);
        vec![narrowed(
            token,
            if is_remark {
                Kind::Bracket
            } else {
                Kind::Stray
            },
            token.text,
        )]
    })
}

/// It starts with a root and has a figure, as no word does.
pub fn looks_like_chord(text: &str, naming: Naming) -> bool {
    let has_figure = text.chars().take(6).any(|c| c.is_ascii_digit() || c == '#');
    let is_short = text.len() <= 16 && !text.contains(' ');
    is_short && has_figure && text.starts_with(char::is_uppercase) && naming.read(text).is_some()
}

pub fn of_line<'a>(line: &Line<'a>, naming: Naming) -> Vec<Token<'a>> {
    let mut signs: Vec<Token> = Vec::new();
    let mut opened = None;
    for token in line.signs() {
        match token.kind {
            Kind::Chord if token.text == "times" && signs.last().is_some_and(is_times) => {
                let span = signs
                    .pop()
                    .map_or(token.span, |number| number.span.to(token.span));
                signs.push(line.token(Kind::Count, &line.source[span.range()]));
            }
            Kind::Chord => signs.extend(word(&token, naming)),
            Kind::Bracket => signs.extend(bracket(&token, naming)),
            Kind::Directive => signs.extend(bracket(&token, naming).into_iter().filter(is_chord)),
            Kind::Bar if token.text.len() == 3 && token.text.starts_with("[|]") => {
                signs.push(narrowed(&token, Kind::Bar, &token.text[1..2]));
            }
            Kind::Stray if !token.text.contains(char::is_alphanumeric) => {}
            Kind::Number if token.text.len() > 3 => signs.push(Token {
                kind: Kind::Stray,
                ..token
            }),
            Kind::Open => {
                opened = Some(signs.len());
                signs.push(token);
            }
            Kind::Close => match opened.take().filter(|&at| is_aside(&signs[at..])) {
                Some(at) => {
                    let span = signs[at].span.to(token.span);
                    signs.truncate(at);
                    signs.push(line.token(Kind::Bracket, &line.source[span.range()]));
                }
                None => signs.push(token),
            },
            _ => signs.push(token),
        }
    }
    signs
}

fn is_times(token: &Token) -> bool {
    token.kind == Kind::Number && !token.text.starts_with('0')
}

fn is_aside(signs: &[Token]) -> bool {
    signs
        .iter()
        .any(|it| matches!(it.kind, Kind::Stray | Kind::Bracket))
        && !signs.iter().any(|it| it.kind == Kind::Bar)
}

pub fn is_chord(token: &Token) -> bool {
    matches!(token.kind, Kind::Chord | Kind::NoChord)
}

pub fn is_word(token: &Token) -> bool {
    token.kind == Kind::Stray
}

/// Whether these make a line of chords.
pub fn are_chords(signs: &[Token], naming: Naming) -> bool {
    let chords: Vec<_> = signs.iter().filter(|it| is_chord(it)).collect();
    let words: Vec<_> = signs.iter().filter(|it| is_word(it)).collect();
    let is_wordlike = |it: &&&Token| !naming.is_solfege && is_one_of(it.text, &WORDLIKE);
    let wordlike = chords.iter().filter(is_wordlike).count();
    let is_strumming = words
        .iter()
        .any(|it| it.text.chars().all(|c| "DUdu-".contains(c)));
    let is_small = |it: &&Token| it.text.starts_with(char::is_lowercase);
    let has_only_small = chords.iter().all(is_small);
    let room = match words.first() {
        _ if has_only_small || is_strumming => 0,
        Some(first) if starts_closing_remark(first, &chords) => words.len(),
        _ => chords.len() / 3,
    };
    chords.len() > wordlike && words.len() <= room && !is_sung_vowel(&chords) && !is_tuning(&chords)
}

/// As in `C G Am F and so on`, or `G D     very softly`.
fn starts_closing_remark(word: &Token, chords: &[&Token]) -> bool {
    let [_, .., last] = chords else {
        return false;
    };
    let is_figured = chords.iter().any(|it| it.text.len() > 1);
    let gap = word.span.start().saturating_sub(last.span.end());
    gap > 2 || (gap > 0 && chords.len() > 2 && is_figured)
}

/// As in `A-a-a`, or `La la la`.
fn is_sung_vowel(chords: &[&Token]) -> bool {
    let is_close = |pair: &[&Token]| pair[1].span.start() <= pair[0].span.end() + 3;
    let has_small = chords.iter().any(|it| matches!(it.text, "a" | "e"));
    let is_same = chords
        .iter()
        .all(|it| it.text[..].eq_ignore_ascii_case(chords[0].text));
    chords.len() > 1 && has_small && is_same && chords.windows(2).all(is_close)
}

/// The names of a guitar's strings.
fn is_tuning(chords: &[&Token]) -> bool {
    const TUNINGS: [&str; 5] = ["eadgbe", "dadgbe", "ebabdbgbbbeb", "d#g#c#f#a#d#", "eadghe"];
    let is_close = |pair: &[&Token]| pair[1].span.start() <= pair[0].span.end() + 1;
    chords.len() == 6
        && chords.windows(2).all(is_close)
        && is_one_of(
            &chords.iter().map(|it| it.text).collect::<String>(),
            &TUNINGS,
        )
}
