//! Being told to stop: Ctrl+C, a closed terminal, or the end of the user's session.

/// Calls `handler`, on another thread, in place of ending the program.
pub fn on_interrupt(handler: impl FnMut() + Send + 'static) -> Result<(), String> {
    // SAFETY: ignoring a signal runs no code.
    #[cfg(unix)]
    let ignore_hangup = || unsafe { libc::signal(libc::SIGHUP, libc::SIG_IGN) };
    #[cfg(unix)]
    let is_under_nohup = ignore_hangup() == libc::SIG_IGN;
    ctrlc::set_handler(handler).map_err(|error| format!("cannot listen for Ctrl+C: {error}"))?;
    #[cfg(unix)]
    if is_under_nohup {
        ignore_hangup();
    }
    Ok(())
}
