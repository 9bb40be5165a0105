//! Key presses from a MIDI keyboard.

use std::sync::mpsc::{Receiver, channel};

use midir::{MidiInput, MidiInputConnection};

use super::encoder::NOTE_ON;
use super::{CLIENT_NAME, NO_MIDI_SYSTEM, find_port, port_names};
use crate::playback::quiet_alsa;

/// The pitch of the key that `message` says has gone down.
fn pressed_key(message: &[u8]) -> Option<u8> {
    match *message {
        // A note-on without velocity is how many keyboards say that a key came up.
        [status, pitch @ 0..128, 1..128] if status & 0xF0 == NOTE_ON => Some(pitch),
        _ => None,
    }
}

fn client() -> Result<MidiInput, String> {
    quiet_alsa();
    MidiInput::new(CLIENT_NAME).map_err(|_| NO_MIDI_SYSTEM.to_owned())
}

/// Asks the system, which can be slow.
pub fn keyboard_ports() -> Result<Vec<String>, String> {
    client().map(|client| port_names(&client))
}

/// Listens to a port until it is dropped.
pub struct Keyboard {
    _connection: MidiInputConnection<()>,
    presses: Receiver<u8>,
}

impl Keyboard {
    /// `wake` is called from another thread after each key press.
    pub fn open(wanted: &str, wake: impl Fn() + Send + 'static) -> Result<Self, String> {
        let client = client()?;
        let (port, name) = find_port(&client, wanted)?;
        let (sender, presses) = channel();
        let listen = move |_, message: &[u8], _: &mut ()| {
            if pressed_key(message).is_some_and(|press| sender.send(press).is_ok()) {
                wake();
            }
        };
        let connection = client
            .connect(&port, "keyboard", listen, ())
            .map_err(|error| format!("Cannot listen to the MIDI port “{name}”: {error}."))?;
        Ok(Self {
            _connection: connection,
            presses,
        })
    }

    /// The pitches played since the last call.
    pub fn presses(&self) -> impl Iterator<Item = u8> {
        self.presses.try_iter()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_key_going_down_is_a_press() {
        assert_eq!(pressed_key(&[0x93, 61, 70]), Some(61));
        for other in [
            &[0x93, 61, 0][..],
            &[0x83, 61, 70],
            &[0xB0, 64, 127],
            &[0xF8],
            &[],
        ] {
            assert_eq!(pressed_key(other), None);
        }
    }
}
