//! Key presses from a MIDI keyboard.

use std::sync::mpsc::{Receiver, channel};
use std::time::Instant;

use midir::{MidiInput, MidiInputConnection};

use super::encoder::{NOTE_OFF, NOTE_ON};
use super::{CLIENT_NAME, NO_MIDI_SYSTEM, find_port, port_names};
use crate::playback::quiet_alsa;

/// A key going down or coming up.
#[derive(Clone, Copy, Debug)]
pub struct Stroke {
    pub pitch: u8,
    /// 0 for a key that comes up.
    pub velocity: u8,
    pub at: Instant,
}

/// The pitch and velocity of the key that `message` is about.
fn key_of(message: &[u8]) -> Option<(u8, u8)> {
    match *message {
        // A note-on without velocity is how many keyboards say that a key came up.
        [status, pitch @ 0..128, velocity @ 0..128] if status & 0xF0 == NOTE_ON => {
            Some((pitch, velocity))
        }
        [status, pitch @ 0..128, _] if status & 0xF0 == NOTE_OFF => Some((pitch, 0)),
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
    strokes: Receiver<Stroke>,
}

impl Keyboard {
    /// `wake` is called from another thread after each key press.
    pub fn open(wanted: &str, wake: impl Fn() + Send + 'static) -> Result<Self, String> {
        let client = client()?;
        let (port, name) = find_port(&client, wanted)?;
        let (sender, strokes) = channel();
        let listen = move |_, message: &[u8], _: &mut ()| {
            let at = Instant::now();
            let stroke = key_of(message).map(|(pitch, velocity)| Stroke {
                pitch,
                velocity,
                at,
            });
            if stroke.is_some_and(|stroke| sender.send(stroke).is_ok()) {
                wake();
            }
        };
        let connection = client
            .connect(&port, "keyboard", listen, ())
            .map_err(|error| format!("Cannot listen to the MIDI port “{name}”: {error}."))?;
        Ok(Self {
            _connection: connection,
            strokes,
        })
    }

    /// Those since the last call.
    pub fn strokes(&self) -> impl Iterator<Item = Stroke> {
        self.strokes.try_iter()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_come_up_in_two_ways() {
        assert_eq!(key_of(&[0x93, 61, 70]), Some((61, 70)));
        assert_eq!(key_of(&[0x93, 61, 0]), Some((61, 0)));
        assert_eq!(key_of(&[0x83, 61, 70]), Some((61, 0)));
        for other in [&[0xB0, 64, 127][..], &[0xF8], &[]] {
            assert_eq!(key_of(other), None);
        }
    }
}
