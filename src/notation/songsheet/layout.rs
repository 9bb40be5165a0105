//! What each line of a sheet is.

use super::content::{Bars, Content, Habits, content, is_in_braces};
use super::directive::{Directive, Environment};
use super::pictures;
use super::signs::{self, is_chord};
use crate::notation::chords::chart::is_chord_before_repeat;
use crate::notation::chords::heading::{self, Heading, Section, is_one_of};
use crate::notation::chords::line::{Kind, Line, Token};
use crate::notation::chords::naming::Naming;
use crate::notation::syntax::span_of;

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
