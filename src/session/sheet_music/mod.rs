//! Sheet music for the screen: laid out on a thread of its own, and tied to the text and to the time.

mod actions;
mod engraver;
mod room;
mod strip;
mod tune;

pub use engraver::Engraver;
use engraver::Request;
pub use room::{MARGIN, Room};
pub use strip::{Row, Strip};
pub use tune::{Grip, Tune, stands_for_a_note};
