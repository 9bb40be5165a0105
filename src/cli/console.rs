//! Where messages go on Windows, which gives a program with a window no console of its own.

use windows_sys::Win32::Foundation::{HANDLE, INVALID_HANDLE_VALUE};
use windows_sys::Win32::System::Console::{
    ATTACH_PARENT_PROCESS, AttachConsole, GetStdHandle, STD_ERROR_HANDLE, STD_HANDLE,
    STD_INPUT_HANDLE, STD_OUTPUT_HANDLE, SetStdHandle,
};

/// Joins the console that the program was typed in, if any. The window must not: it would close with the console.
pub(super) fn attach() {
    let streams = [STD_INPUT_HANDLE, STD_OUTPUT_HANDLE, STD_ERROR_HANDLE];
    // Attaching can replace a stream that the shell has sent to a file.
    let given = streams.map(handle);
    // SAFETY: no pointer is passed, and the handles are this process's own.
    unsafe {
        AttachConsole(ATTACH_PARENT_PROCESS);
        for (stream, handle) in streams.into_iter().zip(given) {
            if let Some(handle) = handle {
                SetStdHandle(stream, handle);
            }
        }
    }
}

/// After a double click there is no console to say why the window did not open.
pub(super) fn attach_or_alert(message: &str) {
    attach();
    if handle(STD_ERROR_HANDLE).is_none() {
        rfd::MessageDialog::new()
            .set_level(rfd::MessageLevel::Error)
            .set_title("Plainsong")
            .set_description(message)
            .show();
    }
}

fn handle(stream: STD_HANDLE) -> Option<HANDLE> {
    // SAFETY: this only reads the process's table of streams.
    let handle = unsafe { GetStdHandle(stream) };
    (!handle.is_null() && handle != INVALID_HANDLE_VALUE).then_some(handle)
}
