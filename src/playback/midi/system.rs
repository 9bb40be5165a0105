//! What is asked of each service that has MIDI ports.

/// Our own ports start with this, and are never listed.
pub const CLIENT_NAME: &str = "Plainsong";

/// Which way messages go, as seen from here.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Way {
    Out,
    In,
}

/// Sends a message, and says whether it went.
pub type Outlet = Box<dyn FnMut(&[u8]) -> bool + Send>;
pub type Listener = Box<dyn FnMut(&[u8]) + Send>;
/// Listens until it is dropped.
pub type Inlet = Box<dyn Send>;

pub trait System: Send {
    fn ports(&self, way: Way) -> Vec<String>;
    fn send_to(&self, port: &str) -> Result<Outlet, String>;
    fn listen_to(&self, port: &str, listener: Listener) -> Result<Inlet, String>;
}
