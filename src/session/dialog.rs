//! Asking for a file or folder.

use std::path::PathBuf;
use std::sync::Arc;

use super::job::{Crashed, Job, Waker};

/// Shows a dialog and blocks until it is answered. `None` means cancelled.
pub type FilePicker = Arc<dyn Fn(&FileRequest) -> Option<PathBuf> + Send + Sync>;

pub struct FileRequest {
    pub title: &'static str,
    pub folder: PathBuf,
    pub kind: RequestKind,
}

pub enum RequestKind {
    Open {
        /// What such files are called.
        filter: &'static str,
        extensions: Vec<&'static str>,
    },
    Folder,
    Save {
        name: String,
        extension: &'static str,
    },
}

/// The one dialog that may be open, with what its answer is for.
pub struct Dialogs<Purpose> {
    picker: FilePicker,
    waker: Waker,
    open: Option<(Job<Option<PathBuf>>, Purpose)>,
}

impl<Purpose> Dialogs<Purpose> {
    pub fn new(picker: FilePicker, waker: Waker) -> Self {
        Self {
            picker,
            waker,
            open: None,
        }
    }

    pub fn is_open(&self) -> bool {
        self.open.is_some()
    }

    pub fn open(&mut self, request: FileRequest, purpose: Purpose) {
        let picker = Arc::clone(&self.picker);
        let job = Job::spawn(&self.waker, move || request.ask(&picker));
        self.open = Some((job, purpose));
    }

    /// The answer, once there is one.
    pub fn poll(&mut self) -> Option<(Result<Option<PathBuf>, Crashed>, Purpose)> {
        let answer = self.open.as_ref()?.0.poll()?;
        self.open.take().map(|(_, purpose)| (answer, purpose))
    }
}

impl FileRequest {
    /// Asks `picker`, and gives a name to save under the extension that the user left out.
    fn ask(mut self, picker: &FilePicker) -> Option<PathBuf> {
        loop {
            let path = picker(&self)?;
            let RequestKind::Save { name, extension } = &mut self.kind else {
                return Some(path);
            };
            if has_extension(&path) || path.exists() {
                return Some(path);
            }
            let completed = path.with_added_extension(extension);
            if !completed.exists() {
                return Some(completed);
            }
            // The dialog has not asked about replacing that file, so let it.
            *name = completed.file_name()?.to_string_lossy().into_owned();
            self.folder = completed.parent()?.to_owned();
        }
    }
}

/// The dot in "St. Anne" or "Waltz No.2" starts no extension.
fn has_extension(path: &std::path::Path) -> bool {
    let extension = path.extension().and_then(|it| it.to_str());
    extension.is_some_and(|it| !it.is_empty() && it.chars().all(|c| c.is_ascii_alphabetic()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_added_extension_never_replaces_a_file_unasked() {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("taken.mid"), "").unwrap();
        let answer = |typed: &'static str| {
            let kind = RequestKind::Save {
                name: "offered.mid".into(),
                extension: "mid",
            };
            let picker: FilePicker = Arc::new(move |request| match &request.kind {
                RequestKind::Save { name, .. } if name == "taken.mid" => None,
                _ => Some(request.folder.join(typed)),
            });
            FileRequest {
                title: "",
                folder: folder.path().into(),
                kind,
            }
            .ask(&picker)
        };
        assert_eq!(answer("St. Anne"), Some(folder.path().join("St. Anne.mid")));
        assert_eq!(answer("air.midi"), Some(folder.path().join("air.midi")));
        assert_eq!(answer("taken"), None);
    }
}
