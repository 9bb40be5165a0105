//! Whether a line has words, chords, both, or bars.

use super::pictures;
use super::signs::{self, is_chord, is_word};
use crate::notation::chords::line::{Kind, Line, Token};
use crate::notation::chords::naming::{Naming, SmallLetters};
use crate::notation::syntax::span_of;
use crate::source::Span;
use std::collections::HashSet;

pub enum Content<'a> {
    Blank,
    /// Nothing besides the line's directives or heading.
    Nothing,
    Fixed,
    /// Not sung.
    Text,
    Words,
    /// Words with chords among them. Each sign has the place that it takes up.
    Inline(Vec<(Span, Token<'a>)>),
    Chords(Vec<Token<'a>>),
    Bars(Bars<'a>),
}

pub struct Bars<'a> {
    pub signs: Vec<Token<'a>>,
    pub margins: [Option<Span>; 2],
}

/// The habits of one sheet that no single line shows.
#[derive(Clone, Copy)]
pub struct Habits {
    pub naming: Naming,
    /// Chords stand among the words in round brackets.
    has_round_brackets: bool,
}

impl Habits {
    pub const USUAL: Self = Self {
        naming: Naming {
            is_german: false,
            is_solfege: false,
            small_letters: SmallLetters::Minor,
        },
        has_round_brackets: false,
    };

    pub fn of(tokens: &[Token]) -> Self {
        const SAMPLE: usize = 2000;
        let solfege = Naming {
            is_solfege: true,
            ..Naming::default()
        };
        let (mut letters, mut syllables, mut roots, mut square, mut round) =
            (0, 0, HashSet::new(), 0, HashSet::new());
        for token in tokens
            .iter()
            .take(SAMPLE)
            .filter(|it| matches!(it.kind, Kind::Chord | Kind::Bracket))
        {
            let text = token.text.trim_matches(['[', ']']);
            if let Some(chord) = solfege.chord(text) {
                syllables += 1;
                roots.insert(chord.root);
            } else if Naming::default().chord(text).is_some() {
                letters += usize::from(!matches!(text, "A" | "E"));
                square += usize::from(token.kind == Kind::Bracket);
            }
            round
                .extend(in_round_brackets(text).filter(|it| Naming::default().chord(it).is_some()));
        }
        let is_solfege = roots.len() >= 2 && syllables >= 3 && syllables > 4 * letters;
        Self {
            naming: Naming {
                is_solfege,
                ..Self::USUAL.naming
            },
            has_round_brackets: square == 0 && round.len() >= 2,
        }
    }
}

fn in_round_brackets(text: &str) -> impl Iterator<Item = &str> {
    let pieces = text.split_inclusive(')').filter(|it| it.ends_with(')'));
    pieces.filter_map(|piece| Some(&piece[piece.rfind('(')?..]))
}

pub fn content<'a>(line: &Line<'a>, habits: Habits, is_grid: bool) -> Content<'a> {
    let naming = habits.naming;
    let Some(first) = line.signs().next() else {
        return Content::Nothing;
    };
    let untagged = line.after(first.span.start());
    let has_brackets = line
        .tokens
        .iter()
        .any(|it| it.kind == Kind::Bracket && signs::bracket(it, naming).iter().any(is_chord));
    let text = untagged.text();
    // After a chord in brackets, dashes and a count are sung.
    let is_sung =
        has_brackets && (text.contains("1 2 3") || !text.contains(|c: char| c.is_ascii_digit()));
    if !is_sung && (pictures::is_tablature(text) || (!is_grid && pictures::is_picture(text))) {
        return Content::Fixed;
    }
    let signs = signs::of_line(line, naming);
    let is_loose_word =
        |it: &Token| it.kind == Kind::Chord && it.text.starts_with(char::is_alphabetic);
    let is_inline =
        has_brackets && (line.tokens.iter().any(is_loose_word) || signs.iter().any(is_word));
    let is_written_in = |sign: &Token| !has_brackets || !is_chord(sign);
    if let Some(bars) = bars(&signs, is_grid, is_inline, is_written_in) {
        return Content::Bars(bars);
    }
    if !is_inline && (signs::are_chords(&signs, naming) || has_brackets) {
        return Content::Chords(signs);
    }
    let inline = inline(line, habits);
    if inline.iter().any(|(_, sign)| is_chord(sign)) {
        Content::Inline(inline)
    } else if signs.iter().any(|it| it.kind == Kind::Bar)
        && !signs.iter().any(|it| it.text.len() > 2)
    {
        Content::Fixed
    } else {
        Content::Words
    }
}

fn inline<'a>(line: &Line<'a>, habits: Habits) -> Vec<(Span, Token<'a>)> {
    let mut found = Vec::new();
    let mut add = |token: Token<'a>, only_chords: bool| {
        let signs = signs::bracket(&token, habits.naming).into_iter();
        found.extend(
            signs
                .filter(|it| !only_chords || is_chord(it))
                .map(|it| (token.span, it)),
        );
    };
    for token in line.signs() {
        match token.kind {
            Kind::Bracket => add(token, false),
            Kind::Bar if token.text.starts_with('[') && token.text.ends_with(']') => {
                add(token, false)
            }
            Kind::Directive if is_in_braces(&token, habits.naming) => add(token, true),
            Kind::Chord | Kind::NoChord if habits.has_round_brackets => {
                in_round_brackets(token.text)
                    .filter(|it| it[1..].starts_with(char::is_uppercase))
                    .for_each(|it| add(line.token(Kind::Bracket, it), true))
            }
            _ => {}
        }
    }
    found
}

/// `None` unless the line has chords between bar lines, and few words there.
fn bars<'a>(
    signs: &[Token<'a>],
    is_grid: bool,
    is_inline: bool,
    may_be_margin: impl Fn(&Token) -> bool,
) -> Option<Bars<'a>> {
    let is_bar = |it: &Token| it.kind == Kind::Bar;
    let (first, last) = (
        signs.iter().position(is_bar)?,
        signs.iter().rposition(is_bar)?,
    );
    let is_text = |it: &Token| matches!(it.kind, Kind::Stray | Kind::Bracket);
    let is_margin = |part: &[Token]| {
        let has_text =
            part.iter().any(is_word) || (part.iter().any(is_text) && !part.iter().any(is_chord));
        !part.is_empty()
            && (has_text || (is_grid && part.iter().any(is_chord)))
            && part.iter().all(&may_be_margin)
    };
    let (before, after) = (&signs[..first], &signs[last + 1..]);
    let count = after.iter().rfind(|it| it.kind == Kind::Count);
    let margins = [before, after].map(|part| is_margin(part).then(|| span_of(part)));
    let music =
        &signs[margins[0].map_or(0, |_| first)..margins[1].map_or(signs.len(), |_| last + 1)];
    let is_sound = |it: &&Token| {
        is_chord(it) || it.kind == Kind::Again || (it.kind == Kind::Slot && last > first)
    };
    let (sounds, words) = (
        music.iter().filter(is_sound).count(),
        music.iter().filter(|it| is_word(it)).count(),
    );
    if sounds == 0
        || !(is_grid
            || words == 0
            || (!is_inline && 2 * words <= music.iter().filter(|it| is_chord(it)).count()))
    {
        return None;
    }
    let kept = music
        .iter()
        .filter(|it| it.kind != Kind::Count)
        .chain(count)
        .copied();
    let has_endings = is_grid
        || signs
            .windows(2)
            .any(|it| it[0].text.starts_with(":|") && it[1].kind == Kind::Number);
    let mut signs: Vec<Token> = Vec::new();
    for mut sign in kept {
        let follows_bar = signs
            .last()
            .is_some_and(|it| is_bar(it) && it.span.end() == sign.span.start());
        if sign.kind == Kind::Number && follows_bar && has_endings {
            sign.kind = Kind::Ending;
        }
        signs.push(sign);
    }
    Some(Bars { signs, margins })
}

/// As in `{Am}`.
pub fn is_in_braces(token: &Token, naming: Naming) -> bool {
    let inner = token.text.trim_matches(['{', '}']);
    inner.starts_with(char::is_uppercase) && naming.chord(inner).is_some()
}
