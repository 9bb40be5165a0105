//! Key presses from a MIDI keyboard.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::thread::{self, JoinHandle};
use std::time::Instant;

use super::encoder::{NOTE_OFF, NOTE_ON};
use super::search::{Found, WATCH_PERIOD};
use super::system::{Inlet, Way};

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

/// Listens to a port until it is dropped. If the keyboard goes away, it is heard again when it comes back.
pub struct Keyboard {
    strokes: Receiver<Stroke>,
    losses: Receiver<String>,
    stop: Sender<()>,
    /// Holds the connection.
    watcher: Option<JoinHandle<()>>,
}

impl Keyboard {
    /// `wake` is called from another thread whenever there is news.
    pub fn open(wanted: &str, wake: impl Fn() + Send + Sync + 'static) -> Result<Self, String> {
        let ((sender, strokes), (lose, losses)) = (channel(), channel());
        let (stop, stopped) = channel();
        let wake = Arc::new(wake);
        let (wanted, alert) = (wanted.to_owned(), wake.clone());
        let connect = move || connect(&wanted, sender.clone(), wake.clone());
        let mut connection = Some(connect()?);
        let watcher = thread::spawn(move || {
            while stopped.recv_timeout(WATCH_PERIOD) == Err(RecvTimeoutError::Timeout) {
                if connection.is_none() {
                    connection = connect().ok();
                } else if let Some((port, _)) = connection.take_if(|(port, _)| port.has_gone()) {
                    lose.send(port.name).ok();
                    alert();
                }
            }
        });
        Ok(Self {
            strokes,
            losses,
            stop,
            watcher: Some(watcher),
        })
    }

    /// Those since the last call, or once, that the keyboard has gone.
    pub fn strokes(&self) -> Result<Vec<Stroke>, String> {
        match self.losses.try_recv() {
            Ok(name) => Err(format!(
                "The keyboard “{name}” has gone. It will write notes again as soon as it is back."
            )),
            Err(_) => Ok(self.strokes.try_iter().collect()),
        }
    }
}

/// Waits for the port to close: JACK holds up its other programs for a client that ends without leave.
impl Drop for Keyboard {
    fn drop(&mut self) {
        self.stop.send(()).ok();
        self.watcher.take().map(JoinHandle::join);
    }
}

fn connect(
    wanted: &str,
    strokes: Sender<Stroke>,
    wake: Arc<dyn Fn() + Send + Sync>,
) -> Result<(Found, Inlet), String> {
    let port = Found::search(wanted, Way::In)?;
    let listener = move |message: &[u8]| {
        let at = Instant::now();
        let stroke = key_of(message).map(|(pitch, velocity)| Stroke {
            pitch,
            velocity,
            at,
        });
        if stroke.is_some_and(|stroke| strokes.send(stroke).is_ok()) {
            wake();
        }
    };
    let inlet = (port.system.listen_to(&port.name, Box::new(listener)))
        .map_err(|error| format!("Cannot listen to the MIDI port “{}”: {error}.", port.name))?;
    Ok((port, inlet))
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
