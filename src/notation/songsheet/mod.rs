//! Song sheets: ChordPro, and chords over words. Their bars, sections and chords are read as a chart's are.

mod colours;
mod columns;
mod content;
mod directive;
mod layout;
mod pictures;
mod reader;
mod settings;
mod signs;
mod survey;
#[cfg(test)]
mod tests;
mod tokens;
mod words;

pub(super) use survey::survey;

use super::chords::arrangement::Pitched;
use super::chords::{line, rewrite};
use super::completion::{Completions, chord_completions};
use super::definition::{BookRules, Definition};
use super::reading::Reading;
use super::rewrite::{Move, Replacement, Rules};
use super::sheet;
use crate::score::Score;
use crate::source::{self, Diagnostics};
use content::Habits;
use directive::Directive;
use tokens::{GRAMMAR, tokens};

pub(super) static DEFINITION: Definition = Definition {
    name: "songsheet",
    label: "Song sheet",
    extensions: &["cho", "chopro", "chordpro", "crd", "pro"],
    comment: "#",
    template: "{title: New song}\n{tempo: 110}\n{style: pop}\n\n[G]Put each chord be[C]fore its syllable,\n\nD                  G\nor on a line above the words.\n",
    grammar: &GRAMMAR,
    colours: Some(colours::colours),
    evidence: |_| 0,
    book: Some(BookRules {
        starts_tune,
        is_preamble,
        read_preamble: |_, _| String::new(),
    }),
    read: |_, text, diagnostics| Reading {
        score: read(text, diagnostics).0,
        ..Reading::default()
    },
    completions,
    rewrite: Rules {
        respell,
        realign: None,
        some_note: "[C]",
    },
};

fn read(text: &str, diagnostics: &mut Diagnostics) -> (Score, Pitched) {
    let tokens = tokens(text, diagnostics);
    let habits = Habits::of(&tokens);
    reader::read(
        &layout::read(line::lines(text, &tokens), habits),
        habits.naming,
        diagnostics,
    )
}

fn respell(request: &Move) -> Vec<Replacement> {
    let (_, pitched) = read(request.text, &mut Diagnostics::default());
    columns::keep(
        request.text,
        &pitched.columns,
        rewrite::respell(request, &pitched),
    )
}

fn starts_tune(line: &str) -> bool {
    Directive::read(line.trim()).is_some_and(|it| it.name == "new_song")
}

fn is_preamble(text: &str) -> bool {
    source::lines(text)
        .map(|(_, line)| line.trim())
        .all(|line| {
            line.is_empty()
                || line.starts_with('#')
                || Directive::read(line).is_some_and(|it| it.name != "title")
        })
}

fn completions(before: &str) -> Completions {
    let open = before
        .rfind(['[', ']', '{', '}'])
        .map(|at| before.split_at(at + 1));
    match open {
        Some((opening, typed)) if opening.ends_with('[') => chord_completions(typed),
        Some((opening, typed)) if opening.ends_with('{') && typed.contains(':') => {
            sheet::completions(typed).unwrap_or_default()
        }
        Some((opening, typed)) if opening.ends_with('{') => directive::completions(typed),
        // Any word may start like a chord.
        _ => Completions {
            only_if_asked: !before.contains('|'),
            ..chord_completions(before.rsplit([' ', '\t', '|']).next().unwrap_or_default())
        },
    }
}
