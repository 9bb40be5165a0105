//! Turns a timeline into sound, or into MIDI messages, as it is being edited.
//!
//! A [`Player`] sends commands to one sequencer, which plays into the synth on the audio thread or
//! into a MIDI port on a timing thread. A [`Renderer`] runs the same sequencer and synth offline.

mod font;
mod held;
mod link;
mod metronome;
mod midi;
mod music;
mod names;
mod offline;
mod player;
mod practice;
mod sequencer;
mod sink;
mod speakers;
mod status;
mod synth;
#[cfg(test)]
mod tests;
mod worker;

pub use font::{LoadedFont, SoundFont};
pub use metronome::count_in_seconds;
#[cfg(all(target_os = "linux", feature = "bench"))]
pub use midi::{Jack, Port, Wire};
pub use midi::{Keyboard, Stroke, keyboard_ports, output_ports};
pub use names::best_match;
pub use offline::Renderer;
pub use player::{Player, PlayerEvent};
pub use practice::{Focus, Practice, SPEEDS, Trainer, VoiceMix};
pub use speakers::{audio_devices, default_audio_device};
pub use status::{Output, Status};

/// A left and a right sample.
pub type Frame = [f32; 2];

/// The size of the largest sample.
pub fn peak(frames: &[Frame]) -> f32 {
    // Compared as whole numbers, which keeps their order and lets the compiler use vectors.
    let sizes = frames.as_flattened().iter().map(|it| it.abs().to_bits());
    f32::from_bits(sizes.fold(0, u32::max))
}

/// ALSA prints a screenful about every device it lacks. This stops it for the calling thread.
fn quiet_alsa() {
    #[cfg(target_os = "linux")]
    alsa::Output::local_error_handler().ok();
}
