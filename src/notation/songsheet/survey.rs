//! Recognising a song sheet.

use super::content::{Content, Habits};
use super::directive::Directive;
use super::layout::{self, SheetLine};
use super::tokens::tokens;
use super::{pictures, signs};
use crate::notation::chords::heading::Heading;
use crate::notation::chords::line::{self, Kind, Token};
use crate::notation::chords::naming::Naming;
use crate::source::{Diagnostics, Span};

/// What a text's lines say about its being a song sheet.
#[derive(Default)]
pub struct Survey {
    pub evidence: usize,
    /// The lines that no other notation has, by where they start.
    pub own_lines: Vec<usize>,
    /// Some line is not one that a chart may have.
    pub has_text: bool,
}

/// No line tells on its own whether it has chords or words, so this reads them in their order.
pub fn survey(text: &str) -> Survey {
    const KNOWN: [&str; 8] = [
        "title", "subtitle", "artist", "key", "capo", "comment", "chorus", "new_song",
    ];
    let tokens = tokens(text, &mut Diagnostics::default());
    let (mut survey, habits) = (Survey::default(), Habits::of(&tokens));
    for line in layout::read(line::lines(text, &tokens), habits) {
        let (chords, is_comment) = (line.chords(), line.whole.text().starts_with("//"));
        let capitals = chords
            .iter()
            .filter(|it| it.text.starts_with(char::is_uppercase))
            .count();
        let is_known =
            |it: &&Directive| it.environment().is_some() || KNOWN.contains(&it.name.as_str());
        survey.evidence += 10 * line.directives.iter().filter(is_known).count();
        let is_sung = || {
            line.body.signs().any(|it| {
                it.kind != Kind::Bracket
                    && it.text.matches(char::is_alphabetic).nth(1).is_some()
                    && it
                        .text
                        .contains(|c: char| c.is_alphabetic() && !"abcdefgzABCDEFG".contains(c))
            })
        };
        let is_own = match &line.content {
            _ if is_comment => false,
            Content::Inline(_) if capitals > 0 && is_sung() => {
                survey.evidence += 2 * capitals.min(4);
                true
            }
            Content::Chords(signs) if signs.iter().all(|it| it.kind != Kind::Number) => {
                let is_figured = |it: &Token| it.text.len() > 1 && it.text.contains(['m', '#']);
                let is_plain = line
                    .body
                    .text()
                    .chars()
                    .all(|c| c.is_alphanumeric() || c.is_whitespace() || c == '#');
                let is_spread =
                    is_plain && (chords.iter().any(is_figured) || line.body.text().contains("   "));
                survey.evidence += if is_spread { chords.len() } else { capitals }.min(4);
                false
            }
            Content::Fixed => {
                pictures::is_tablature(line.body.text())
                    && line.body.text().contains("--")
                    && line.body.text().contains(char::is_alphanumeric)
            }
            _ => false,
        };
        survey
            .own_lines
            .extend(is_own.then_some(line.whole.span.start()));
        survey.has_text |= !is_comment && has_text(&line);
    }
    survey
}

fn has_text(line: &SheetLine) -> bool {
    let text = line.body.text().split("//").next().unwrap_or_default();
    let is_stranger = |it: &Token| signs::is_word(it) && Naming::default().read(it.text).is_none();
    match &line.content {
        _ if !line.directives.is_empty() => true,
        Content::Blank => false,
        Content::Nothing => {
            line.heading.is_none()
                || matches!(line.heading, Some(Heading::Header(name, _)) if !line.whole.text().starts_with(name) || !name.is_ascii() || name.eq_ignore_ascii_case("artist"))
        }
        Content::Bars(bars) => {
            let is_before_comment = |it: &Span| it.start() < line.body.span_of(text).end();
            bars.margins.iter().flatten().any(is_before_comment)
                || line
                    .body
                    .tokens
                    .iter()
                    .any(|it| it.kind == Kind::Bracket && is_before_comment(&it.span))
                || bars
                    .signs
                    .iter()
                    .any(|it| is_stranger(it) && is_before_comment(&it.span) && it.text.len() > 3)
        }
        Content::Words => text.contains(char::is_alphabetic) && !text.starts_with('|'),
        _ => true,
    }
}
