//! What the user can choose about an import.

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// For MIDI: the finest note value, such as 16 for sixteenth notes.
    pub grid: Option<u16>,
}
