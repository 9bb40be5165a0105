//! The habits of the systems that name devices and ports.

mod names;

pub use names::best_match;

/// ALSA prints a screenful about every device it lacks. This stops it for the calling thread.
pub fn quiet_alsa() {
    #[cfg(target_os = "linux")]
    alsa::Output::local_error_handler().ok();
}
