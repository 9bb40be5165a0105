//! The sizes past which a song is refused with a message.

pub const FILE_BYTES: usize = 32 << 20;
pub const LINE_BYTES: usize = 1 << 20;
/// In one tune, after unrolling.
pub const NOTES: usize = 2_000_000;
/// Notes, rests, bar lines and other signs as they stand in one tune's text.
pub const WRITTEN_SIGNS: usize = 500_000;
/// In one chord, or as grace notes before one note.
pub const TONES: usize = 128;
/// A syllable is copied for each time that it is sung; what goes beyond this is left unsung.
pub const SYLLABLE_BYTES: usize = 200;
pub const HOURS: u32 = 24;
pub const NESTING: usize = 64;
pub const VOICES: usize = 256;
/// The finest division of a quarter note that times are kept exact to.
pub const DIVISION: i64 = 1 << 31;
/// In one tune; nobody reads more, and each costs memory.
pub const DIAGNOSTICS: usize = 500;
