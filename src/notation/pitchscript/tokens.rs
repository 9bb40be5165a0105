//! The grammar, and its tokens.

use crate::notation::syntax::{self, Grammar, grammar};

pub(super) static GRAMMAR: Grammar = grammar!(tree_sitter_pitchscript);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Pitch,
    Shape,
    Pivot,
    Octave,
    Play,
    Rest,
    Bar,
    Stray,
}

pub(super) type Token<'a> = syntax::Token<'a, Kind>;

pub(super) const FIRST_OCTAVE: i32 = 4;

pub(super) const KINDS: [(&str, Kind); 7] = [
    ("pitch", Kind::Pitch),
    ("shape", Kind::Shape),
    ("pivot", Kind::Pivot),
    ("octave", Kind::Octave),
    ("play", Kind::Play),
    ("rest", Kind::Rest),
    ("bar", Kind::Bar),
];
