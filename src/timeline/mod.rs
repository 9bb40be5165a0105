//! The music as heard: flat notes in exact time, each knowing the text that made it.

mod channels;
mod compile;
mod heard;
mod join;
mod performance;
mod play;
mod playing;
mod tempo;
#[cfg(test)]
mod tests;
mod unroll;
mod verses;

pub use channels::Channels;
pub use compile::cut_of;
pub use heard::{Bar, Lyric, Note, Timeline, Track};
pub use performance::Performance;
pub use tempo::TempoMap;
pub use unroll::{Budget, Visit, too_fine, unroll};
pub use verses::Verses;
