//! How a command ends, and how it speaks.

use std::io;

use super::report;

/// How a command that did its work ended.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Verdict {
    Fine,
    SongHasErrors,
    /// Some of several files could not be read, which has been said.
    Incomplete,
}

impl Verdict {
    pub(super) fn of(has_errors: bool) -> Self {
        if has_errors {
            Self::SongHasErrors
        } else {
            Self::Fine
        }
    }
}

/// The error says why the work could not be done.
pub(super) type Outcome = Result<Verdict, String>;

pub(super) fn complain(message: String) -> Verdict {
    report::to_stderr(&format!(
        "plainsong: {}\n",
        crate::source::printable(&message)
    ));
    Verdict::Incomplete
}

/// A reader that has seen enough, such as `head`, is no failure.
pub(super) fn print(bytes: &[u8]) -> Result<(), String> {
    match io::Write::write_all(&mut io::stdout().lock(), bytes) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(format!("cannot write the output: {error}"))
        }
        _ => Ok(()),
    }
}
