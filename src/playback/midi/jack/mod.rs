//! MIDI ports of a JACK server, which midir can reach only in place of ALSA's.

mod library;

use std::ffi::{CStr, CString, c_int};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::{ptr, slice};

use library::{DO_NOT_START_SERVER, Event, Functions, Handle, IS_INPUT, IS_OUTPUT, MIDI_TYPE};
use rtrb::RingBuffer;

use super::system::{CLIENT_NAME, Inlet, Listener, Outlet, System, Way};

/// Messages that can wait for JACK's next period.
const QUEUE: usize = 4096;

/// Clients must not be opened or closed on two threads at once.
static OPENING: Mutex<()> = Mutex::new(());

/// A client of the server.
pub struct Jack {
    jack: &'static Functions,
    client: Handle,
    server_has_gone: Arc<AtomicBool>,
    /// Belongs to JACK's thread until the client is closed.
    cycle: *mut Cycle,
}

// SAFETY: a client may be used from any one thread, and what `cycle` holds can be sent.
unsafe impl Send for Jack {}

/// What is done with a port's buffer in each period.
struct Cycle {
    jack: &'static Functions,
    port: Handle,
    work: Box<dyn FnMut(Handle) + Send>,
}

impl Jack {
    /// `None` where JACK is not installed, or not running.
    pub fn open(name: &str) -> Option<Self> {
        unsafe extern "C" fn note_shutdown(flag: Handle) {
            // SAFETY: the flag outlives the client.
            unsafe { &*flag.cast::<AtomicBool>() }.store(true, Relaxed);
        }
        let (jack, name) = (library::functions()?, CString::new(name).ok()?);
        let _alone = OPENING.lock();
        // SAFETY: the name and the status outlive the call.
        let client = unsafe { (jack.client_open)(name.as_ptr(), DO_NOT_START_SERVER, &mut 0) };
        (!client.is_null()).then(|| {
            let server_has_gone = Arc::new(AtomicBool::new(false));
            let flag = Arc::as_ptr(&server_has_gone).cast_mut().cast();
            // SAFETY: the client is open.
            unsafe { (jack.on_shutdown)(client, note_shutdown, flag) };
            Self {
                jack,
                client,
                server_has_gone,
                cycle: ptr::null_mut(),
            }
        })
    }

    fn is_served(&self) -> bool {
        !self.server_has_gone.load(Relaxed)
    }

    /// Gives the client a port that others can send to, and returns the port.
    pub fn listen(&mut self, mut listener: Listener) -> Option<Handle> {
        let jack = self.jack;
        // SAFETY: the buffer, and each event in it, is ours for the period.
        self.start(c"keyboard", Way::In, move |buffer| unsafe {
            for index in 0..(jack.midi_get_event_count)(buffer) {
                let mut event: Event = std::mem::zeroed();
                if (jack.midi_event_get)(&mut event, buffer, index) == 0 {
                    listener(slice::from_raw_parts(event.bytes, event.size));
                }
            }
        })
    }

    /// Gives the client its one port, and returns it.
    fn start(
        &mut self,
        name: &CStr,
        way: Way,
        work: impl FnMut(Handle) + Send + 'static,
    ) -> Option<Handle> {
        unsafe extern "C" fn run(frames: u32, cycle: Handle) -> c_int {
            // SAFETY: only this thread touches the cycle while the client is open.
            unsafe {
                let Cycle { jack, port, work } = &mut *cycle.cast();
                work((jack.port_get_buffer)(*port, frames));
            }
            0
        }
        let (jack, client, work) = (self.jack, self.client, Box::new(work));
        let kind = if way == Way::In { IS_INPUT } else { IS_OUTPUT };
        // SAFETY: the client is open, and the cycle is freed only after it has been closed.
        unsafe {
            let port = (jack.port_register)(client, name.as_ptr(), MIDI_TYPE, kind, 0);
            if port.is_null() {
                return None;
            }
            self.cycle = Box::into_raw(Box::new(Cycle { jack, port, work }));
            (jack.set_process_callback)(client, run, self.cycle.cast());
            ((jack.activate)(client) == 0).then_some(port)
        }
    }

    /// A new client, whose port `start` makes, joined to the port called `other`.
    fn joined_to(
        other: &str,
        way: Way,
        start: impl FnOnce(&mut Self) -> Option<Handle>,
    ) -> Result<Self, String> {
        let attempt = || {
            let (mut new, other) = (Self::open(CLIENT_NAME)?, CString::new(other).ok()?);
            let port = start(&mut new)?;
            // SAFETY: the client is open, and the port is its own.
            let status = unsafe {
                let (ours, theirs) = ((new.jack.port_name)(port), other.as_ptr());
                match way {
                    Way::Out => (new.jack.connect)(new.client, ours, theirs),
                    Way::In => (new.jack.connect)(new.client, theirs, ours),
                }
            };
            (status == 0).then_some(new)
        };
        attempt().ok_or_else(|| "JACK refused the connection".into())
    }
}

impl System for Jack {
    fn ports(&self, way: Way) -> Vec<String> {
        let mut names = Vec::new();
        if !self.is_served() {
            return names;
        }
        let kind = if way == Way::Out { IS_INPUT } else { IS_OUTPUT };
        // SAFETY: the client is open. The list is null, or ends in a null and is ours to free.
        unsafe {
            let list = (self.jack.get_ports)(self.client, ptr::null(), MIDI_TYPE, kind);
            if !list.is_null() {
                let entries = (0..).map(|index| *list.add(index));
                for name in entries.take_while(|name| !name.is_null()) {
                    names.push(CStr::from_ptr(name).to_string_lossy().into_owned());
                }
                (self.jack.free)(list.cast());
            }
        }
        names
    }

    fn send_to(&self, port: &str) -> Result<Outlet, String> {
        let jack = self.jack;
        let (mut queue, mut waiting) = RingBuffer::<([u8; 3], usize)>::new(QUEUE);
        // SAFETY: the buffer is ours for the period, and no size is more than three.
        let send_waiting = move |buffer| unsafe {
            (jack.midi_clear_buffer)(buffer);
            while let Ok((bytes, size)) = waiting.peek()
                && (jack.midi_event_write)(buffer, 0, bytes.as_ptr(), *size) == 0
            {
                waiting.pop().ok();
            }
        };
        let client = Self::joined_to(port, Way::Out, |it| {
            it.start(c"output", Way::Out, send_waiting)
        })?;
        Ok(Box::new(move |message| {
            let (mut bytes, size) = ([0; 3], message.len().min(3));
            bytes[..size].copy_from_slice(&message[..size]);
            queue.push((bytes, size)).is_ok() && client.is_served()
        }))
    }

    fn listen_to(&self, port: &str, listener: Listener) -> Result<Inlet, String> {
        Ok(Box::new(Self::joined_to(port, Way::In, |it| {
            it.listen(listener)
        })?))
    }
}

impl Drop for Jack {
    fn drop(&mut self) {
        let _alone = OPENING.lock();
        // SAFETY: closing stops JACK's thread, so the cycle is ours again.
        unsafe {
            (self.jack.client_close)(self.client);
            if !self.cycle.is_null() {
                drop(Box::from_raw(self.cycle));
            }
        }
    }
}
