//! Turns a timeline into sound, or into MIDI messages, as it is being edited.
//!
//! A [`Player`] sends commands to one sequencer, which plays into the synth on the audio thread or
//! into a MIDI port on a timing thread. A [`Renderer`] runs the same sequencer and synth offline.

mod font;
mod frame;
mod held;
mod link;
mod metronome;
mod midi;
mod music;
mod offline;
mod player;
mod practice;
mod sequencer;
mod sink;
mod speakers;
mod status;
mod synth;
mod system;
#[cfg(test)]
mod tests;
mod worker;

pub use font::{LoadedFont, SoundFont};
pub use frame::{Frame, peak};
pub use metronome::count_in_seconds;
#[cfg(all(target_os = "linux", feature = "bench"))]
pub use midi::{Jack, Port, Wire};
pub use midi::{Keyboard, NOTE_OFF, NOTE_ON, PROGRAM, Stroke, keyboard_ports, output_ports};
pub use offline::Renderer;
pub use player::{Player, PlayerEvent};
pub use practice::{Focus, Practice, SPEEDS, Trainer, VoiceMix};
pub use speakers::{audio_devices, default_audio_device};
pub use status::{Output, Status};
pub use system::best_match;
