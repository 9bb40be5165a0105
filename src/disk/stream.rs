//! Pipes, devices and the streams that the program was started with. They are written to, never replaced.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Seek};
use std::path::Path;

use same_file::Handle;

use super::links::{folder_of, links};

/// Whether this is `-`, the name of standard input or output.
pub fn is_standard(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Even a stream that leads to a file, as after `>>`, is a stream.
pub fn is_stream(path: &Path) -> bool {
    is_standard(path)
        || fs::metadata(path)
            .is_ok_and(|it| !it.is_dir() && (!it.is_file() || descriptor(path).is_some()))
}

pub(super) fn open(path: &Path) -> io::Result<Option<File>> {
    if !is_stream(path) {
        return Ok(None);
    }
    // Opening these anew would not share their place in a file with whatever else writes there.
    let stream = match descriptor(path) {
        Some(1) => Handle::stdout()?.as_file().try_clone(),
        Some(2) => Handle::stderr()?.as_file().try_clone(),
        _ => File::options().append(true).open(path),
    };
    stream.map(Some)
}

/// The number of the open stream that a name such as `/dev/stdout` or `/dev/fd/3` stands for.
fn descriptor(path: &Path) -> Option<u32> {
    if is_standard(path) {
        return Some(1);
    }
    links(path).find_map(|step| {
        let number = step.file_name()?.to_str()?.parse().ok()?;
        let folder = folder_of(&step).canonicalize().ok()?;
        (folder == Path::new("/dev/fd").canonicalize().ok()?).then_some(number)
    })
}

/// A stream cannot be gone back in, so it gets nothing until all is ready.
pub(super) fn pour(
    mut stream: File,
    fill: impl FnOnce(&mut File) -> io::Result<()>,
) -> io::Result<()> {
    let mut draft = tempfile::tempfile()?;
    fill(&mut draft)?;
    draft.rewind()?;
    match io::copy(&mut draft, &mut stream) {
        // A reader that has seen enough, such as `head`, is no failure.
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        poured => poured.map(drop),
    }
}
