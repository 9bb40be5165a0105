//! JACK's C library, loaded when it is first wanted. The crates for it cannot be built where it is not installed.

use std::ffi::{c_char, c_int, c_ulong, c_void};
use std::sync::LazyLock;

use libloading::Library;

/// A client, a port or a buffer.
pub type Handle = *mut c_void;

pub const DO_NOT_START_SERVER: c_int = 1;
pub const IS_INPUT: c_ulong = 1;
pub const IS_OUTPUT: c_ulong = 2;
pub const MIDI_TYPE: *const c_char = c"8 bit raw midi".as_ptr();

#[repr(C)]
pub struct Event {
    pub time: u32,
    pub size: usize,
    pub bytes: *const u8,
}

/// Declares a table of the library's functions, each named without its `jack_`.
macro_rules! functions {
    ($($name:ident: $signature:ty,)*) => {
        pub struct Functions {
            $(pub $name: $signature,)*
            _library: Library,
        }

        fn load() -> Option<Functions> {
            // SAFETY: the signatures are those of `jack/jack.h` and `jack/midiport.h`, and the library stays loaded.
            unsafe {
                let library = Library::new("libjack.so.0").ok()?;
                Some(Functions {
                    $($name: *library.get(concat!("jack_", stringify!($name)).as_bytes()).ok()?,)*
                    _library: library,
                })
            }
        }
    };
}

functions! {
    set_error_function: unsafe extern "C" fn(extern "C" fn(*const c_char)),
    set_info_function: unsafe extern "C" fn(extern "C" fn(*const c_char)),
    client_open: unsafe extern "C" fn(*const c_char, c_int, *mut c_int, ...) -> Handle,
    client_close: unsafe extern "C" fn(Handle) -> c_int,
    on_shutdown: unsafe extern "C" fn(Handle, unsafe extern "C" fn(Handle), Handle),
    set_process_callback: unsafe extern "C" fn(Handle, unsafe extern "C" fn(u32, Handle) -> c_int, Handle) -> c_int,
    activate: unsafe extern "C" fn(Handle) -> c_int,
    get_ports: unsafe extern "C" fn(Handle, *const c_char, *const c_char, c_ulong) -> *mut *const c_char,
    free: unsafe extern "C" fn(Handle),
    port_register: unsafe extern "C" fn(Handle, *const c_char, *const c_char, c_ulong, c_ulong) -> Handle,
    port_name: unsafe extern "C" fn(Handle) -> *const c_char,
    connect: unsafe extern "C" fn(Handle, *const c_char, *const c_char) -> c_int,
    port_get_buffer: unsafe extern "C" fn(Handle, u32) -> Handle,
    midi_clear_buffer: unsafe extern "C" fn(Handle),
    midi_event_write: unsafe extern "C" fn(Handle, u32, *const u8, usize) -> c_int,
    midi_get_event_count: unsafe extern "C" fn(Handle) -> u32,
    midi_event_get: unsafe extern "C" fn(*mut Event, Handle, u32) -> c_int,
}

/// `None` where JACK is not installed.
pub fn functions() -> Option<&'static Functions> {
    static FUNCTIONS: LazyLock<Option<Functions>> = LazyLock::new(|| {
        // JACK prints several lines whenever there is no server.
        extern "C" fn ignore(_: *const c_char) {}
        // SAFETY: `ignore` lives as long as the program.
        load().inspect(|jack| unsafe {
            (jack.set_error_function)(ignore);
            (jack.set_info_function)(ignore);
        })
    });
    FUNCTIONS.as_ref()
}
