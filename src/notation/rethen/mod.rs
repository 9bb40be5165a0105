//! Rethen: pieces of groups of staves of bars, nested by indentation.

mod attribute;
mod cursor;
mod list;
mod outline;
mod pitch;
mod rewrite;
mod staff;
#[cfg(test)]
mod tests;
mod tokens;

use super::completion::Completions;
use super::definition::{BookRules, Definition};
use super::reading::{Preamble, Reading};
use super::rewrite::Rules;
use super::syntax::span_of;
use super::tempo;
use crate::score::Dynamic;
use crate::source::{self, Diagnostics};
use tokens::{GRAMMAR, statements};

pub(super) static DEFINITION: Definition = Definition {
    name: "rethen",
    label: "Rethen",
    extensions: &["rethen"],
    comment: "#",
    template: "create piece:\n    title = \"New piece\"\n    time_signature(4/4)\n    create group:\n        create staff:\n            \
               create bar repeat(2):\n                [{C4},{E4},{G4},{E4}]\n            create bar:\n                [{D4},{B3},{C4,'1/2'}]\n",
    grammar: &GRAMMAR,
    colours: None,
    evidence: |line| {
        30 * usize::from(created(line).is_some_and(|what| outline::Level::named(what).is_some()))
    },
    book: Some(BookRules {
        starts_tune,
        is_preamble,
        read_preamble,
    }),
    read,
    completions,
    rewrite: Rules {
        respell: rewrite::respell,
        realign: None,
        some_note: "{C},",
    },
};

/// The word after `create`.
fn created(line: &str) -> Option<&str> {
    let mut words = line
        .trim_start()
        .splitn(8, |c: char| !c.is_ascii_alphabetic());
    words
        .next()
        .filter(|first| first.eq_ignore_ascii_case("create"))
        .and_then(|_| words.find(|word| !word.is_empty()))
}

fn starts_tune(line: &str) -> bool {
    created(line).is_some_and(|what| what.eq_ignore_ascii_case("piece"))
}

fn is_preamble(text: &str) -> bool {
    source::lines(text).all(|(_, line)| created(line).is_none())
}

fn read_preamble(text: &str, diagnostics: &mut Diagnostics) -> String {
    if let Some(first) = statements(text, diagnostics).first() {
        diagnostics.error(
            "outside-piece",
            span_of(first),
            "Only comments, which start with #, can stand before create piece:",
        );
    }
    String::new()
}

fn read(_: &Preamble, text: &str, diagnostics: &mut Diagnostics) -> Reading {
    let statements = statements(text, diagnostics);
    let piece = outline::read(text, &statements, diagnostics);
    Reading {
        score: staff::score(text, &piece, diagnostics),
        prose: Vec::new(),
    }
}

fn completions(before: &str) -> Completions {
    let (context, typed) = before.split_at(
        before
            .trim_end_matches(|c: char| c.is_ascii_alphabetic() || c == '_' || c == '-')
            .len(),
    );
    let subject = context
        .trim_end_matches([' ', '(', ':', '=', '"'])
        .rsplit(|c: char| !c.is_ascii_alphabetic())
        .next()
        .unwrap_or_default();
    let words: Vec<&str> = match subject.to_lowercase().as_str() {
        "create" => vec!["piece:", "group:", "staff:", "bar:"],
        "clef" => attribute::CLEFS.map(|(name, _)| name).into(),
        "articulation" => attribute::ARTICULATIONS.map(|(name, _)| name).into(),
        "dynamics" => Dynamic::ALL
            .map(Dynamic::name)
            .into_iter()
            .chain(["sf", "cresc", "decresc", "dim"])
            .collect(),
        "tempo" => tempo::WORDS.map(|(word, _)| word).into(),
        _ if context.ends_with('{') || context.matches('"').count() % 2 == 1 => Vec::new(),
        _ => {
            let keywords = ["create ", "repeat(", "apply [", "for ["];
            let words = attribute::NAMES.into_iter().chain(keywords);
            return Completions {
                only_if_asked: typed.is_empty(),
                ..Completions::of(typed, words.map(|word| (word, "")))
            };
        }
    };
    Completions::of(typed, words.into_iter().map(|word| (word, "")))
}
