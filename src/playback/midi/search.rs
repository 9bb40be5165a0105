//! The ports of every MIDI service, as one list.

use std::time::Duration;

use super::native::Native;
use super::system::{CLIENT_NAME, System, Way};
use crate::playback::system::best_match;

/// No system says when a port has gone, so it is looked for this often.
pub const WATCH_PERIOD: Duration = Duration::from_secs(1);

/// Asks the system, which can be slow.
pub fn output_ports() -> Result<Vec<String>, String> {
    Ok(all_ports(&systems()?, Way::Out))
}

/// Asks the system, which can be slow.
pub fn keyboard_ports() -> Result<Vec<String>, String> {
    Ok(all_ports(&systems()?, Way::In))
}

fn systems() -> Result<Vec<Box<dyn System>>, String> {
    let mut systems: Vec<Box<dyn System>> = Vec::new();
    systems.extend(Native::open().map(|it| Box::new(it) as _));
    #[cfg(target_os = "linux")]
    systems.extend(super::jack::Jack::open(CLIENT_NAME).map(|it| Box::new(it) as _));
    if systems.is_empty() {
        return Err("MIDI is not available on this computer.".into());
    }
    Ok(systems)
}

fn all_ports(systems: &[Box<dyn System>], way: Way) -> Vec<String> {
    let names = systems.iter().flat_map(|system| system.ports(way));
    names
        .filter(|name| !name.starts_with(CLIENT_NAME))
        .collect()
}

/// A port, with the service that has it.
pub struct Found {
    pub system: Box<dyn System>,
    pub name: String,
    way: Way,
}

impl Found {
    pub fn search(wanted: &str, way: Way) -> Result<Self, String> {
        let systems = systems()?;
        let found = best_match(&all_ports(&systems, way), wanted).and_then(|name| {
            let system = (systems.into_iter()).find(|it| it.ports(way).contains(name))?;
            let name = name.clone();
            Some(Self { system, name, way })
        });
        found.ok_or_else(|| format!("There is no MIDI port called “{wanted}”."))
    }

    pub fn has_gone(&self) -> bool {
        !self.system.ports(self.way).contains(&self.name)
    }
}
