//! A MIDI output port.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;
use std::time::Duration;

use midir::{MidiOutput, MidiOutputConnection};

use super::{CLIENT_NAME, NO_MIDI_SYSTEM, Wire, find_port, port_names};
use crate::playback::quiet_alsa;

const WATCH_PERIOD: Duration = Duration::from_secs(1);
/// Some systems send in cycles, and drop what is still queued when the port closes.
const DRAIN_TIME: Duration = Duration::from_millis(60);

fn client() -> Result<MidiOutput, String> {
    quiet_alsa();
    MidiOutput::new(CLIENT_NAME).map_err(|_| NO_MIDI_SYSTEM.to_owned())
}

/// Asks the system, which can be slow.
pub fn output_ports() -> Result<Vec<String>, String> {
    client().map(|client| port_names(&client))
}

pub struct Port {
    pub name: String,
    connection: MidiOutputConnection,
    lost: Arc<AtomicBool>,
}

impl Port {
    pub fn open(wanted: &str) -> Result<Self, String> {
        let (sender, watcher) = (client()?, client()?);
        let (port, name) = find_port(&sender, wanted)?;
        let connection = sender
            .connect(&port, "output")
            .map_err(|error| format!("Cannot open the MIDI port “{name}”: {error}."))?;
        let lost = Arc::new(AtomicBool::new(false));
        let (flag, watched) = (Arc::downgrade(&lost), name.clone());
        // Sending to an unplugged port does not fail everywhere, so look for it in the list.
        thread::spawn(move || {
            while let Some(lost) = flag.upgrade() {
                lost.fetch_or(!port_names(&watcher).contains(&watched), Relaxed);
                drop(lost);
                thread::sleep(WATCH_PERIOD);
            }
        });
        Ok(Self {
            name,
            connection,
            lost,
        })
    }

    pub fn is_lost(&self) -> bool {
        self.lost.load(Relaxed)
    }
}

impl Wire for Port {
    fn send(&mut self, message: &[u8]) {
        if self.connection.send(message).is_err() {
            self.lost.store(true, Relaxed);
        }
    }
}

impl Drop for Port {
    fn drop(&mut self) {
        thread::sleep(DRAIN_TIME);
    }
}
