//! On Windows, a virus scanner, sync client or player that has a file open keeps others from changing it.

use std::io::{self, ErrorKind};
use std::thread;
use std::time::Duration;

/// A little over half a second in all.
const PAUSES_MS: [u64; 7] = [5, 10, 20, 40, 80, 160, 320];

const ACCESS_DENIED: i32 = 5;
const SHARING_VIOLATION: i32 = 32;
const LOCK_VIOLATION: i32 = 33;

/// Tries again while another program may be in the way.
pub fn patiently<T>(mut attempt: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    if cfg!(windows) {
        retry(attempt)
    } else {
        attempt()
    }
}

fn retry<T>(mut attempt: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    let mut pauses = PAUSES_MS.into_iter();
    loop {
        let outcome = attempt();
        let code = outcome.as_ref().err().and_then(io::Error::raw_os_error);
        match (code, pauses.next()) {
            // Renaming over an open file is "denied", whatever one's rights.
            (Some(ACCESS_DENIED | SHARING_VIOLATION | LOCK_VIOLATION), Some(pause)) => {
                thread::sleep(Duration::from_millis(pause));
            }
            (Some(SHARING_VIOLATION | LOCK_VIOLATION), None) => {
                return Err(ErrorKind::ResourceBusy.into());
            }
            _ => return outcome,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::disk::SaveError;

    #[test]
    fn a_file_that_is_soon_let_go_is_waited_for() {
        let mut codes = [ACCESS_DENIED, SHARING_VIOLATION].into_iter();
        let attempt = || match codes.next() {
            Some(code) => Err(io::Error::from_raw_os_error(code)),
            None => Ok("saved"),
        };
        assert_eq!(retry(attempt).unwrap(), "saved");
    }

    #[test]
    fn a_file_that_stays_in_use_is_said_to_be() {
        let cause = retry::<()>(|| Err(io::Error::from_raw_os_error(SHARING_VIOLATION)));
        let error = SaveError::new("air.abc".as_ref(), cause.unwrap_err());
        assert_eq!(error.reason(), "another program is using the file");
    }
}
