//! The short report that a crash leaves, for the next start to point to. It is sent nowhere.

use std::backtrace::Backtrace;
use std::env::consts::{ARCH, OS};
use std::panic::{self, PanicHookInfo};
use std::path::PathBuf;
use std::{env, fs, process, thread};

/// The report that the user has been told of. Each takes the place of the last.
const REPORT: &str = "crash-report.txt";
/// The extension of one that is still news.
const UNTOLD: &str = "crash";
const MOST_CALLS: usize = 15;
const LONGEST_MESSAGE: usize = 500;

pub struct CrashReports {
    folder: PathBuf,
}

impl CrashReports {
    pub fn usual() -> Self {
        let data = dirs::data_local_dir().unwrap_or_else(env::temp_dir);
        Self {
            folder: data.join("plainsong"),
        }
    }

    pub fn latest(&self) -> PathBuf {
        self.folder.join(REPORT)
    }

    /// Where the report is, if there has been a crash since this was last asked.
    pub fn take_news(&self) -> Option<PathBuf> {
        let report = self.latest();
        let files = fs::read_dir(&self.folder).ok()?.flatten();
        let untold = files
            .map(|file| file.path())
            .filter(|path| path.extension().is_some_and(|it| it == UNTOLD));
        let moved = untold.filter(|path| fs::rename(path, &report).is_ok());
        (moved.count() > 0).then_some(report)
    }

    /// Leaves a report if `work` never returns.
    pub fn around<T>(&self, work: impl FnOnce() -> T) -> T {
        // With nowhere to write, the program still runs.
        let _ = fs::create_dir_all(&self.folder);
        let path = self.folder.join(format!("{}.{UNTOLD}", process::id()));
        let (print, report) = (panic::take_hook(), path.clone());
        panic::set_hook(Box::new(move |panic| {
            let _ = fs::write(&report, describe(panic));
            print(panic);
        }));
        #[cfg(unix)]
        signals::report_to(&path, heading());
        let outcome = work();
        // A panic that was caught has been explained in the window, and was no crash.
        let _ = fs::remove_file(path);
        outcome
    }
}

fn heading() -> String {
    let version = env!("CARGO_PKG_VERSION");
    format!("Plainsong {version} on {OS} ({ARCH}) stopped through a fault.\n")
}

fn describe(panic: &PanicHookInfo) -> String {
    let message = panic.payload_as_str().unwrap_or_default();
    let message: String = message.chars().take(LONGEST_MESSAGE).collect();
    let place = panic.location().map(ToString::to_string);
    let trace = Backtrace::force_capture().to_string();
    let ours = |line: &&str| line.contains("plainsong::") && !line.contains("CrashReports");
    let calls = trace.lines().filter(ours).skip(1).take(MOST_CALLS);
    format!(
        "{}\n{message}\nat {}, in the thread \"{}\"\n\n{}\n",
        heading(),
        place.unwrap_or_default(),
        thread::current().name().unwrap_or("unnamed"),
        calls.collect::<Vec<_>>().join("\n"),
    )
}

/// A fault in a driver, a full stack or a lack of memory ends the program without a panic.
#[cfg(unix)]
mod signals {
    use std::ffi::{CString, c_int};
    use std::os::unix::ffi::OsStrExt;
    use std::path::Path;
    use std::sync::OnceLock;
    use std::{mem, ptr};

    const FATAL: [(c_int, &str); 5] = [
        (libc::SIGSEGV, "SIGSEGV: a bad address, or a full stack\n"),
        (libc::SIGBUS, "SIGBUS: memory that could not be read\n"),
        (libc::SIGILL, "SIGILL: an unknown instruction\n"),
        (libc::SIGFPE, "SIGFPE: impossible arithmetic\n"),
        (libc::SIGABRT, "SIGABRT: the program gave up\n"),
    ];

    /// The file and its heading, made ready because a handler may not allocate.
    static REPORT: OnceLock<(CString, String)> = OnceLock::new();

    pub fn report_to(path: &Path, heading: String) {
        let Ok(path) = CString::new(path.as_os_str().as_bytes()) else {
            return;
        };
        REPORT.get_or_init(|| (path, heading));
        // SAFETY: zeroes are a valid `sigaction`, and the handler makes only calls that a handler may.
        unsafe {
            let mut action: libc::sigaction = mem::zeroed();
            action.sa_sigaction = on_signal as extern "C" fn(c_int) as usize;
            action.sa_flags = libc::SA_ONSTACK | libc::SA_RESETHAND;
            for (signal, _) in FATAL {
                libc::sigaction(signal, &action, ptr::null_mut());
            }
        }
    }

    extern "C" fn on_signal(signal: c_int) {
        let cause = FATAL.iter().find(|(it, _)| *it == signal);
        if let Some(((path, heading), (_, cause))) = REPORT.get().zip(cause) {
            let flags = libc::O_WRONLY | libc::O_CREAT | libc::O_APPEND;
            // SAFETY: the path and the texts live for ever. Writing to a file that did not open only fails.
            unsafe {
                let file = libc::open(path.as_ptr(), flags, 0o600);
                for text in [heading.as_str(), cause] {
                    libc::write(file, text.as_ptr().cast(), text.len());
                }
            }
        }
        // SAFETY: the usual action is back, so this ends the program as the signal would have.
        unsafe { libc::raise(signal) };
    }
}

#[cfg(test)]
mod tests {
    use std::process::Command;

    use super::*;

    /// Does `work` in a process of its own, which runs only the calling test. Returns the report.
    fn report_after(work: fn()) -> Option<String> {
        const FOLDER: &str = "PLAINSONG_TEST_CRASH_FOLDER";
        if let Some(folder) = env::var_os(FOLDER).map(PathBuf::from) {
            CrashReports { folder }.around(work);
            process::exit(0);
        }
        let home = tempfile::tempdir().unwrap();
        let folder = home.path().join("plainsong");
        let mut test = Command::new(env::current_exe().unwrap());
        test.args(["--exact", thread::current().name().unwrap()]);
        test.env(FOLDER, &folder).output().unwrap();
        assert!(folder.is_dir(), "the work never began");
        let reports = CrashReports { folder };
        let news = reports.take_news()?;
        assert_eq!(reports.take_news(), None, "it is news only once");
        Some(fs::read_to_string(news).unwrap())
    }

    #[test]
    fn a_panic_leaves_its_message_and_place() {
        let report = report_after(|| panic!("a string broke")).unwrap();
        assert!(report.starts_with(&heading()), "{report}");
        assert!(report.contains(concat!("a string broke\nat ", file!())));
    }

    #[test]
    fn a_panic_that_is_caught_is_no_crash() {
        let survive = || drop(panic::catch_unwind(|| panic!("a string broke")));
        assert_eq!(report_after(survive), None);
    }
}
