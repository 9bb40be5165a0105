//! MIDI ports, in and out.

mod encoder;
mod keyboard;
mod port;

pub use encoder::{Encoder, Wire};
pub use keyboard::{Keyboard, Stroke, keyboard_ports};
use midir::MidiIO;
pub use port::{Port, output_ports};

const CLIENT_NAME: &str = "Plainsong";
const NO_MIDI_SYSTEM: &str = "MIDI is not available on this computer.";

fn port_names(client: &impl MidiIO) -> Vec<String> {
    let names = client
        .ports()
        .into_iter()
        .filter_map(|port| client.port_name(&port).ok());
    names
        .filter(|name| !name.starts_with(CLIENT_NAME))
        .collect()
}

/// The port with this name, else the first whose name contains it in any letter case.
fn find_port<C: MidiIO>(client: &C, wanted: &str) -> Result<(C::Port, String), String> {
    let part = wanted.to_lowercase();
    let named = client
        .ports()
        .into_iter()
        .filter_map(|port| client.port_name(&port).ok().map(|name| (port, name)));
    named
        .filter(|(_, name)| name.to_lowercase().contains(&part))
        .min_by_key(|(_, name)| name != wanted)
        .ok_or_else(|| format!("There is no MIDI port called “{wanted}”."))
}
