//! ABC: the 2.1 standard, and what real tunebooks hold.

mod book;
mod completions;
mod mending;
mod reader;
mod rewrite;
#[cfg(test)]
mod tests;
mod tidy;
mod tokens;
mod values;
mod voice;

pub use tidy::Tidying;

use book::{evidence, is_preamble, read, read_preamble, starts_tune};
use tokens::GRAMMAR;

use super::definition::{BookRules, Definition};
use super::rewrite::Rules;

pub use reader::paper::{FIELDS, USUAL_SCALE};
pub use values::note::{letter, sign};
pub use values::symbols::{NAMES as DECORATIONS, STRETCHES};

pub(super) static DEFINITION: Definition = Definition {
    name: "abc",
    label: "ABC",
    extensions: &["abc"],
    comment: "%",
    template: "X:1\nT:New tune\nM:4/4\nL:1/8\nQ:1/4=110\nK:G\n|: G2 B2 d2 B2 | c2 e2 d4 | c2 A2 B2 G2 | A2 F2 G4 :|\n",
    grammar: &GRAMMAR,
    colours: Some(tokens::colours),
    evidence,
    book: Some(BookRules {
        starts_tune,
        is_preamble,
        read_preamble,
    }),
    read,
    completions: completions::at,
    rewrite: Rules {
        respell: rewrite::respell,
        realign: None,
        some_note: "C",
    },
};
