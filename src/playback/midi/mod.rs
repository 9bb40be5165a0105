//! MIDI ports, in and out.

mod encoder;
#[cfg(target_os = "linux")]
mod jack;
mod keyboard;
mod native;
mod port;
mod search;
mod system;

pub use encoder::{Encoder, NOTE_OFF, NOTE_ON, PROGRAM, Wire};
#[cfg(all(target_os = "linux", feature = "bench"))]
pub use jack::Jack;
pub use keyboard::{Keyboard, Stroke};
pub use native::follow_devices;
pub use port::Port;
pub use search::{keyboard_ports, output_ports};
