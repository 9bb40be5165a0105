//! What all staves share.

use crate::score::{BarLine, Break, Frac, Landmark, Paragraph, Placed, TempoMark};
use crate::source::Span;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Bar {
    /// A pickup has the number of the bar that it completes: 0 at the very start.
    pub number: u32,
    /// That of its longest voice, whatever the meter says. Never zero.
    pub length: Frac,
    /// How much of a full bar lies before it: more than zero in a pickup, and in a bar that `continues`.
    pub lead: Frac,
    /// It is a further piece of the bar before, cut off by an invisible line so that a line can end there.
    pub continues: bool,
    /// It opens with a repeat sign, for so many passes.
    pub repeat_start: Option<u32>,
    /// It closes with a repeat sign, for so many passes, which is drawn in place of `line`.
    pub repeat_end: Option<u32>,
    pub line: BarLine,
    /// The bracket that starts over it.
    pub ending: Option<Ending>,
    /// Above the top staff, in the order of time. One at `length` belongs to the closing bar line.
    pub signposts: Vec<Placed<Signpost>>,
    /// It stands for so many bars of rest, two or more, in every staff. Each measure then holds one bar rest.
    pub bars_of_rest: Option<u32>,
    /// Printed above it. It then starts a line.
    pub paragraphs: Vec<Paragraph>,
    pub break_after: Option<Break>,
    /// In the top voice that has it.
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Ending {
    pub passes: Vec<u32>,
    /// How many bars the bracket covers, at least one.
    pub bars: usize,
    /// It has a hook at its end too.
    pub closed: bool,
    pub span: Span,
}

impl Ending {
    /// "1.", "1, 3." or "1–3."
    pub fn label(&self) -> String {
        let runs = self.passes.chunk_by(|a, b| a + 1 == *b);
        let names = runs.map(|run| match run {
            [first, _, .., last] => format!("{first}–{last}"),
            _ => run
                .iter()
                .map(u32::to_string)
                .collect::<Vec<_>>()
                .join(", "),
        });
        names.collect::<Vec<_>>().join(", ") + "."
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Signpost {
    /// The name of a part or section.
    Label(String),
    Tempo(TempoMark),
    /// With the words to print. With none it is the segno or the coda sign.
    Landmark(Landmark, String),
}
