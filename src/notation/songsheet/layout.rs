//! What each line of a sheet is.

use super::directive::{Directive, Environment};
use super::pictures;
use super::signs::{self, is_chord, is_word};
use crate::notation::chords::chart::is_chord_before_repeat;
use crate::notation::chords::heading::{self, Heading, Section, is_one_of};
use crate::notation::chords::line::{Kind, Line, Token};
use crate::notation::chords::naming::{Naming, SmallLetters};
use crate::notation::syntax::span_of;
use crate::source::Span;
use std::collections::HashSet;

/// What follows a name with one of these is not played, though it may look like chords.
const LEGENDS: [&str; 16] = [
    "tuning",
    "tuned",
    "tune",
    "chords",
    "chord",
    "strum",
    "strumming",
    "pattern",
    "rhythm",
    "key",
    "scale",
    "note",
    "notes",
    "afinação",
    "accords",
    "acordes",
];
const TITLES: [&str; 6] = ["song", "titel", "titre", "título", "titolo", "judul"];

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

pub struct SheetLine<'a> {
    pub whole: Line<'a>,
    pub directives: Vec<Directive<'a>>,
    pub heading: Option<Heading<'a>>,
    /// What those leave.
    pub body: Line<'a>,
    pub content: Content<'a>,
}

impl<'a> SheetLine<'a> {
    pub fn chords(&self) -> Vec<Token<'a>> {
        let signs = match &self.content {
            Content::Inline(signs) => signs.iter().map(|(_, sign)| *sign).collect(),
            Content::Chords(signs) | Content::Bars(Bars { signs, .. }) => signs.clone(),
            _ => Vec::new(),
        };
        signs
            .into_iter()
            .filter(|it| it.kind == Kind::Chord)
            .collect()
    }

    pub fn is_plain_words(&self) -> bool {
        matches!(self.content, Content::Words)
            && self.heading.is_none()
            && self.directives.is_empty()
    }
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

pub fn read<'a>(lines: impl Iterator<Item = Line<'a>>, habits: Habits) -> Vec<SheetLine<'a>> {
    let (mut environment, mut sheet) = (Environment::Song, Vec::<SheetLine>::new());
    for whole in lines {
        let is_directive =
            |it: &&Token| it.kind == Kind::Directive && !is_in_braces(it, habits.naming);
        let opening = whole.tokens.iter().take_while(is_directive).count();
        let directives: Vec<_> = whole.tokens[..opening]
            .iter()
            .filter_map(|it| Directive::read(it.text))
            .collect();
        environment = directives
            .iter()
            .rev()
            .find_map(Directive::environment)
            .unwrap_or(environment);
        let body = if opening == 0 {
            whole
        } else {
            whole.after(span_of(&whole.tokens[..opening]).end())
        };
        let (heading, body, mut content) = match (body.signs().next(), environment) {
            (None, Environment::Tab) if opening == 0 => (None, body, Content::Fixed),
            (None, _) if whole.tokens.is_empty() => (None, body, Content::Blank),
            (None, _) | (_, Environment::Foreign) => (None, body, Content::Nothing),
            (Some(first), _) if first.kind == Kind::Comment => (None, body, Content::Nothing),
            (_, Environment::Tab) => (None, body, Content::Fixed),
            (_, Environment::Text) => (None, body, Content::Text),
            (_, Environment::Grid) => (None, body, content(&body, habits, true)),
            (_, Environment::Song) => with_heading(body, habits, sheet.last()),
        };
        if let Some(last) = sheet.last_mut() {
            silence_legends(last, &body, &mut content);
        }
        sheet.push(SheetLine {
            whole,
            directives,
            heading,
            body,
            content,
        });
    }
    sheet
}

/// As in `{Am}`.
fn is_in_braces(token: &Token, naming: Naming) -> bool {
    let inner = token.text.trim_matches(['{', '}']);
    inner.starts_with(char::is_uppercase) && naming.chord(inner).is_some()
}

/// Chords that only name the diagrams under them, or that a line such as `Chords used:` announces, are not played.
fn silence_legends(last: &mut SheetLine, line: &Line, content: &mut Content) {
    let names_diagrams =
        !line.text().contains(|c| matches!(c, 'A'..='G')) && pictures::is_diagram(line.text());
    if matches!(
        (&last.content, &*content),
        (Content::Chords(_), Content::Fixed)
    ) && names_diagrams
    {
        last.content = Content::Fixed;
    }
    let announces = matches!(last.content, Content::Text) && last.body.text().ends_with([':', ']']);
    if announces
        && matches!(content, Content::Chords(signs) if signs.iter().filter(|it| is_chord(it)).count() > 1)
    {
        *content = Content::Fixed;
    }
}

fn with_heading<'a>(
    line: Line<'a>,
    habits: Habits,
    last: Option<&SheetLine>,
) -> (Option<Heading<'a>>, Line<'a>, Content<'a>) {
    let plain = || (None, line, content(&line, habits, false));
    // A line in the middle of a tag pair starts after the tag.
    let untagged = line.after(
        line.signs()
            .next()
            .map_or(line.span.start(), |it| it.span.start()),
    );
    match heading::read(&untagged) {
        Some(Heading::Key(value)) if habits.naming.key(value).is_none() => plain(),
        Some(Heading::Section(section)) => {
            let is_under_chords = last
                .is_some_and(|it| matches!(it.content, Content::Chords(_)) && it.heading.is_none());
            let words = || section.name.split(|c: char| !c.is_alphabetic());
            if is_one_of(section.name, &TITLES) && !section.rest.tokens.is_empty() {
                return (
                    Some(Heading::Header("title", section.rest.text())),
                    line,
                    Content::Nothing,
                );
            } else if !section.is_usual
                && words().any(|word| is_one_of(word, &LEGENDS))
                && !section.name.contains('[')
                && words().count() <= 4
            {
                return (None, line, Content::Text);
            }
            let rest = content(&section.rest, habits, false);
            if is_section(&untagged, &section, &rest, habits.naming, is_under_chords) {
                (Some(Heading::Section(section)), section.rest, rest)
            } else {
                plain()
            }
        }
        Some(Heading::Header(..)) if matches!(plain().2, Content::Inline(_)) => plain(),
        Some(heading) => (Some(heading), line, Content::Nothing),
        None => plain(),
    }
}

fn is_section(
    line: &Line,
    section: &Section,
    rest: &Content,
    naming: Naming,
    is_under_chords: bool,
) -> bool {
    let bracket = line.tokens.first().filter(|it| it.kind == Kind::Bracket);
    let is_marked = bracket.is_some()
        || line
            .before(section.rest.span.start())
            .text()
            .ends_with([':', '：']);
    let is_chords = section
        .name
        .split_whitespace()
        .all(|word| signs::chords_in(word, naming).is_some());
    let is_sign = bracket.is_some_and(|it| {
        is_chords
            || signs::bracket(it, naming)[0].kind != Kind::Bracket
            || signs::looks_like_chord(section.name, naming) && !section.is_usual
    });
    if is_sign
        || is_chord_before_repeat(section)
        || pictures::is_picture(line.text()) && !section.is_usual
    {
        return false;
    }
    let words = section.name.split_whitespace().count();
    match rest {
        Content::Nothing if bracket.is_some() => true,
        // Under chords, "Break" is more likely sung.
        Content::Nothing => {
            (section.is_usual && words <= 4 && (is_marked || !is_under_chords))
                || (is_marked && words <= 2 && !is_under_chords)
        }
        Content::Chords(_) => words <= 4 && !(is_chords && words > 1),
        Content::Bars(bars) => is_marked || bars.margins[0].is_none(),
        _ => section.is_usual && is_marked && words <= 3,
    }
}

fn content<'a>(line: &Line<'a>, habits: Habits, is_grid: bool) -> Content<'a> {
    let naming = habits.naming;
    let Some(first) = line.signs().next() else {
        return Content::Nothing;
    };
    let untagged = line.after(first.span.start());
    let has_brackets = line
        .tokens
        .iter()
        .any(|it| it.kind == Kind::Bracket && signs::bracket(it, naming).iter().any(is_chord));
    if pictures::is_tablature(untagged.text())
        || (!is_grid && pictures::is_picture(untagged.text()))
    {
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
