//! What the background threads tell the interface.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Output {
    /// The synth, on the audio device that the system has chosen.
    #[default]
    Synth,
    /// The synth, on an audio device by its name or a part of it.
    Device(String),
    /// A MIDI port, by its name or a part of it.
    Port(String),
}

impl Output {
    pub fn named(port: Option<String>, device: Option<String>) -> Self {
        (port.map(Self::Port).or(device.map(Self::Device))).unwrap_or_default()
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Status {
    pub connecting: bool,
    /// Why nothing can be heard. Reconnecting may mend it.
    pub output_problem: Option<String>,
    /// The name of the SoundFont in use; `None` for the built-in instruments.
    pub font: Option<String>,
    pub font_problem: Option<String>,
    /// The MIDI outputs that were last found.
    pub ports: Vec<String>,
    /// Why there are none.
    pub ports_problem: Option<String>,
    /// The audio devices that were last found.
    pub devices: Vec<String>,
    pub(super) fonts_asked: u64,
    pub(super) fonts_settled: u64,
}

impl Status {
    pub fn is_loading_font(&self) -> bool {
        self.fonts_settled < self.fonts_asked
    }
}

/// The shared [`Status`]. The audio thread never touches it.
#[derive(Clone)]
pub struct Board {
    status: Arc<Mutex<Status>>,
    wake: Arc<dyn Fn() + Send + Sync>,
}

impl Board {
    pub fn new(wake: impl Fn() + Send + Sync + 'static) -> Self {
        Self {
            status: Arc::default(),
            wake: Arc::new(wake),
        }
    }

    pub fn lock(&self) -> MutexGuard<'_, Status> {
        self.status.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn post(&self, change: impl FnOnce(&mut Status)) {
        change(&mut self.lock());
        (self.wake)();
    }

    pub fn settle_output(&self, problem: Option<String>) {
        self.post(|status| (status.connecting, status.output_problem) = (false, problem));
    }

    pub fn settle_font(&self, number: u64, name: Option<String>, problem: Option<String>) {
        self.post(|status| {
            (status.fonts_settled, status.font, status.font_problem) = (number, name, problem)
        });
    }

    pub fn settle_devices(&self, devices: Vec<String>) {
        self.post(|status| status.devices = devices);
    }

    pub fn settle_ports(&self, ports: Result<Vec<String>, String>) {
        self.post(|status| {
            (status.ports_problem, status.ports) =
                (ports.as_ref().err().cloned(), ports.unwrap_or_default())
        });
    }
}
