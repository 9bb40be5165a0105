//! What is known while a tune is read. Each file here reads one kind of sign.

mod bar_lines;
mod decorations;
mod directives;
mod expansion;
mod fields;
mod finish;
mod frame;
mod lyrics;
mod music;
pub mod paper;
mod sounds;
mod tune;

use smallvec::SmallVec;

use super::tokens::{Kind, Token};
use super::values::macros::Macros;
use super::values::plan::Plan;
use super::values::symbols::Shorthands;
use super::values::tempo::TempoValue;
use super::voice::VoiceReader;
use super::voice::parts::Parts;
use super::voice::pitch::{Reach, Trace};
use super::voice::settings::Settings;
use crate::notation::chords::naming::Naming;
use crate::notation::reading::Reading;
use crate::score::{Backing, Frac, Print, Tone};
use crate::source::{Diagnostics, Span};

/// Which note of a chord time moves on by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ChordLength {
    First,
    Shortest,
}

/// What a tune's chords say about the rule it was written for.
#[derive(Default)]
pub struct ChordEvidence {
    /// The first chord that the two rules read differently, unless the tune names its rule.
    pub first_unequal: Option<Span>,
    pub holds_rest: bool,
}

/// What is open in the line being read.
#[derive(Default)]
struct Line {
    chord: Option<OpenChord>,
    /// Where the grace notes began.
    graces: Option<Span>,
    /// Where the latest sign ends, if no space or bar has come since a note.
    beam_end: Option<usize>,
}

struct OpenChord {
    span: Span,
    beamed: bool,
    tones: SmallVec<[Tone; 1]>,
    /// Of its first and its shortest member, rests too.
    lengths: Option<(Frac, Frac)>,
}

/// What ends a printed line.
#[derive(Clone, Copy)]
struct LineBreaks {
    line_end: bool,
    dollar: bool,
    bang: bool,
}

pub struct Reader<'a> {
    pub text: &'a str,
    pub diagnostics: &'a mut Diagnostics,
    pub reading: Reading,
    pub in_body: bool,
    /// What a new voice starts with.
    pub defaults: Settings,
    pub voices: Vec<VoiceReader>,
    /// `None` until a `V:` field or a note picks one.
    pub current: Option<usize>,
    pub header_tempo: Option<(TempoValue, Span)>,
    /// For the accompaniment, given before any voice was picked.
    pub opening_wishes: Vec<Backing>,
    pub parts: Parts,
    pub shorthands: Shorthands,
    pub macros: Macros,
    pub reach: Reach,
    /// The song itself says what `reach` is, so other readings need no hint.
    pub reach_is_stated: bool,
    /// The file declares the 2.1 standard or a later one.
    pub is_strict: bool,
    pub chord_length: Option<ChordLength>,
    pub chords: ChordEvidence,
    pub naming: Naming,
    /// The field that `+:` would continue.
    pub last_field: Option<char>,
    /// Notes, rests and bars so far.
    pub signs: usize,
    /// The tune is for the music player of a game, which counts a bare tempo in its own way.
    is_for_game: bool,
    line_breaks: LineBreaks,
    plan: Plan,
    /// Labels and paragraphs, for whichever voice has the next note.
    waiting: Vec<(Print, Span)>,
    /// Kept only for rewriting the text.
    pub trace: Option<&'a mut Trace>,
}

impl<'a> Reader<'a> {
    pub fn new(
        text: &'a str,
        chord_length: Option<ChordLength>,
        diagnostics: &'a mut Diagnostics,
    ) -> Self {
        Self {
            text,
            diagnostics,
            reading: Reading::default(),
            in_body: false,
            naming: Naming::of_quoted(text),
            defaults: Settings::default(),
            voices: Vec::new(),
            current: None,
            header_tempo: None,
            opening_wishes: Vec::new(),
            parts: Parts::default(),
            shorthands: Shorthands::default(),
            macros: Macros::default(),
            reach: Reach::Octave,
            reach_is_stated: false,
            is_strict: false,
            chord_length,
            chords: ChordEvidence::default(),
            last_field: None,
            signs: 0,
            is_for_game: false,
            line_breaks: LineBreaks {
                line_end: true,
                dollar: true,
                bang: true,
            },
            plan: Plan::default(),
            waiting: Vec::new(),
            trace: None,
        }
    }
}

pub fn lines<'t>(tokens: &'t [Token<'t>]) -> impl Iterator<Item = &'t [Token<'t>]> {
    let unquoted = |line: &'t [Token<'t>]| {
        &line[usize::from(
            line.first()
                .is_some_and(|token| token.kind == Kind::MailQuote),
        )..]
    };
    tokens
        .split(|token| token.kind == Kind::Newline)
        .map(unquoted)
}
