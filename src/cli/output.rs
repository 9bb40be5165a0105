//! The files that a command writes.

use super::report;
use crate::disk::SaveError;
use crate::export::{Guard, named_twice};
use std::path::Path;

/// Writes each file, and says where an older text went.
pub fn write(guard: Guard, files: &[(&Path, Vec<u8>)]) -> Result<(), String> {
    let paths: Vec<_> = files.iter().map(|&(path, _)| path).collect();
    if let Some(path) = named_twice(&paths) {
        return Err(format!(
            "cannot write {} twice: give each output a name of its own",
            path.display()
        ));
    }
    for (path, bytes) in files {
        let written = guard.write(path, bytes);
        let remark = written.map_err(|cause| failure(&SaveError::new(path, cause)))?;
        report::notes(path, remark.as_slice());
    }
    Ok(())
}

pub fn failure(error: &SaveError) -> String {
    format!("cannot write {}: {}", error.path.display(), error.reason())
}

/// Past `ulimit -f`, a write then fails and is cleared up, instead of ending the program half way.
pub fn survive_size_limit() {
    #[cfg(unix)]
    // SAFETY: ignoring a signal installs no handler.
    unsafe {
        libc::signal(libc::SIGXFSZ, libc::SIG_IGN);
    }
}
