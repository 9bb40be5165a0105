//! Sheet music for the screen: laid out on a thread of its own, and tied to the text and to the time.

mod engraver;
mod request;
mod room;
mod strip;
mod tune;

pub use engraver::Engraver;
pub use request::Request;
pub use room::{MARGIN, Room};
pub use strip::Strip;
pub use tune::{Grip, Row, Tune, stands_for_a_note};
