//! Numbered notation (not angka, jianpu): the degrees of the scale as digits.
//!
//! The text is sorted into lines (`page`), the lines into systems of rows that sound together (`system`), and the
//! rows are timed (`rhythm`) and added to the voices (`voices`).

mod assistance;
mod form;
mod lyrics;
mod rewrite;
mod rhythm;
#[cfg(test)]
mod tests;
mod typing;
mod voices;

pub use typing::lines_kept_in_step;
mod lines;
mod tokens;

use lines::line::Role;
use lines::page::{Page, place_for_header};
use lines::system::{self, System};

use super::definition::Definition;
use super::reading::{Preamble, Reading};
use super::rewrite::Rules;
use super::syntax::span_of;
use crate::score::{Instrument, Meter, NoteName, Score};
use crate::source::Diagnostics;
use tokens::GRAMMAR;
use voices::Voices;

pub(super) static DEFINITION: Definition = Definition {
    name: "numbered",
    label: "Numbered notation",
    extensions: &["num"],
    comment: "//",
    template: "Title: New song\nKey: Do=C\nTime: 4/4\n\n|   --     |     --   |         |\n| 1 23 5 5 | 6 5 43 2 | 1 * * * |\n",
    grammar: &GRAMMAR,
    colours: None,
    evidence: assistance::evidence,
    book: None,
    read,
    completions: assistance::completions,
    rewrite: Rules {
        respell: rewrite::respell,
        realign: Some(rewrite::realign),
        some_note: "1 ",
    },
};

fn read(_: &Preamble, text: &str, diagnostics: &mut Diagnostics) -> Reading {
    let page = Page::read(text, diagnostics);
    let (systems, names) = system::of(&page, diagnostics);
    let meter = meter(&page, &systems, diagnostics);
    let mut voices = Voices::new(&page, meter, tonic(&page, diagnostics), diagnostics);
    systems.iter().for_each(|system| voices.add(system));
    let mut voices = voices.finish();
    for (index, voice) in voices.iter_mut().enumerate() {
        voice.instrument = page.header.instrument.unwrap_or(Instrument::Angklung);
        voice.name = names.get(index).copied().unwrap_or_default().into();
        let rows = systems.iter().flat_map(|system| &system.rows);
        let rows: Vec<_> = rows.filter(|row| row.voice == index).collect();
        lyrics::add(voice, &rows, text, diagnostics);
    }
    page.habits.remark(&page, &systems, diagnostics);
    let prose = page.lines.iter().filter(|line| line.role == Role::Prose);
    Reading {
        score: Score {
            voices,
            dialect: Some(page.habits.dialect),
            ..page.header.score(100, meter.beat(), diagnostics)
        },
        prose: prose.map(|line| span_of(&line.tokens)).collect(),
    }
}

fn meter(page: &Page, systems: &[System], diagnostics: &mut Diagnostics) -> Meter {
    if page.header.states_meter {
        return page.header.meter.unwrap_or_default();
    }
    let counted = (page.states_key() && page.habits.has_bar_lines)
        .then(|| rhythm::commonest_meter(systems, &page.habits));
    let meter = counted.flatten().unwrap_or_default();
    let header = format!("Time: {meter}");
    if let Some((span, at, added)) = place_for_header(page, &header) {
        let found = match counted {
            Some(_) => {
                let message =
                    format!("This song gives no time, so it plays in {meter}, as its bars suggest");
                diagnostics.hint("missing-meter", span, message)
            }
            None if page.states_key() => return meter,
            None => {
                let message = "This song has no Time: line, so it plays in 4/4";
                diagnostics.error("missing-meter", span, message)
            }
        };
        found.fix(format!("Add {header}"), at, added);
    }
    meter
}

fn tonic(page: &Page, diagnostics: &mut Diagnostics) -> NoteName {
    // A Key: line would turn lines that follow one another into voices.
    let header = if page.habits.has_beams {
        "Key: Do=C"
    } else {
        "Do=C"
    };
    if let Some((span, at, added)) = place_for_header(page, header).filter(|_| !page.states_key()) {
        let message = "This song does not say which note 1 is, so it plays with Do=C";
        (diagnostics.error("missing-key", span, message)).fix(format!("Add {header}"), at, added);
    }
    page.key.map(|key| key.tonic()).unwrap_or_default()
}
