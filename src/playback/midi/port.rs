//! A MIDI output port.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;
use std::time::Duration;

use super::encoder::Wire;
use super::search::{Found, WATCH_PERIOD};
use super::system::{Outlet, Way};

/// Some systems send in cycles, and drop what is still queued when the port closes.
const DRAIN_TIME: Duration = Duration::from_millis(60);

pub struct Port {
    pub name: String,
    outlet: Outlet,
    lost: Arc<AtomicBool>,
}

impl Port {
    pub fn open(wanted: &str) -> Result<Self, String> {
        let port = Found::search(wanted, Way::Out)?;
        let name = port.name.clone();
        let outlet = (port.system.send_to(&name))
            .map_err(|error| format!("Cannot open the MIDI port “{name}”: {error}."))?;
        let lost = Arc::new(AtomicBool::new(false));
        let flag = Arc::downgrade(&lost);
        thread::spawn(move || {
            while let Some(lost) = flag.upgrade() {
                lost.fetch_or(port.has_gone(), Relaxed);
                drop(lost);
                thread::sleep(WATCH_PERIOD);
            }
        });
        // Otherwise Windows ends a wait only every 16 ms, and notes limp.
        #[cfg(windows)]
        // SAFETY: no pointer is passed.
        unsafe {
            windows_sys::Win32::Media::timeBeginPeriod(1);
        }
        Ok(Self { name, outlet, lost })
    }

    pub fn is_lost(&self) -> bool {
        self.lost.load(Relaxed)
    }
}

impl Wire for Port {
    fn send(&mut self, message: &[u8]) {
        if !(self.outlet)(message) {
            self.lost.store(true, Relaxed);
        }
    }
}

impl Drop for Port {
    fn drop(&mut self) {
        thread::sleep(DRAIN_TIME);
        #[cfg(windows)]
        // SAFETY: no pointer is passed.
        unsafe {
            windows_sys::Win32::Media::timeEndPeriod(1);
        }
    }
}
