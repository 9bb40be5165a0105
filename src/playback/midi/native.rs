//! The operating system's own MIDI service, by way of midir: ALSA, CoreMIDI or Windows'.

use midir::{MidiIO, MidiInput, MidiOutput};

use super::system::{CLIENT_NAME, Inlet, Listener, Outlet, System, Way};
use crate::playback::system::quiet_alsa;

pub struct Native {
    output: MidiOutput,
    input: MidiInput,
}

/// To be called first on the main thread. macOS tells of new devices only on the thread that made the first client,
/// and only while that thread handles events.
pub fn follow_devices() {
    if cfg!(target_os = "macos") {
        static FIRST_CLIENT: std::sync::Once = std::sync::Once::new();
        FIRST_CLIENT.call_once(|| _ = Box::leak(Box::new(Native::open())));
    }
}

impl Native {
    pub fn open() -> Option<Self> {
        quiet_alsa();
        Some(Self {
            output: MidiOutput::new(CLIENT_NAME).ok()?,
            input: MidiInput::new(CLIENT_NAME).ok()?,
        })
    }
}

impl System for Native {
    fn ports(&self, way: Way) -> Vec<String> {
        match way {
            Way::Out => named_ports(&self.output).map(|(name, _)| name).collect(),
            Way::In => named_ports(&self.input).map(|(name, _)| name).collect(),
        }
    }

    fn send_to(&self, port: &str) -> Result<Outlet, String> {
        let client = MidiOutput::new(CLIENT_NAME).map_err(|error| error.to_string())?;
        let port = port_called(&client, port)?;
        let mut connection =
            (client.connect(&port, "output")).map_err(|error| error.to_string())?;
        Ok(Box::new(move |message| connection.send(message).is_ok()))
    }

    fn listen_to(&self, port: &str, mut listener: Listener) -> Result<Inlet, String> {
        let client = MidiInput::new(CLIENT_NAME).map_err(|error| error.to_string())?;
        let port = port_called(&client, port)?;
        let connection = client.connect(&port, "keyboard", move |_, it, ()| listener(it), ());
        Ok(Box::new(connection.map_err(|error| error.to_string())?))
    }
}

fn named_ports<C: MidiIO>(client: &C) -> impl Iterator<Item = (String, C::Port)> {
    let ports = client.ports().into_iter();
    ports.filter_map(|port| Some((client.port_name(&port).ok()?, port)))
}

fn port_called<C: MidiIO>(client: &C, wanted: &str) -> Result<C::Port, &'static str> {
    let found = named_ports(client).find(|(name, _)| name == wanted);
    found.map(|(_, port)| port).ok_or("it has gone")
}
