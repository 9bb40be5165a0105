//! How this song's author writes, which decides what a dot or a dash means.

use crate::score::Dialect;

#[derive(Clone, Copy, Debug, Default)]
pub struct Habits {
    /// By a `Dialect:` line.
    pub stated: Option<Dialect>,
    pub dialect: Dialect,
    pub has_key_line: bool,
    pub has_bar_lines: bool,
    pub has_beams: bool,
    pub has_commas: bool,
    pub has_underlines: bool,
    /// Octaves are dots set over and under the digits.
    pub has_combining_dots: bool,
    pub has_letter_i: bool,
    /// A dot is typed straight after some tone.
    pub has_dotted_tones: bool,
}
