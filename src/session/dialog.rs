//! Asking for a file or folder.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::job::{Job, Waker};

/// Shows a dialog and blocks until it is answered.
pub type FilePicker = Arc<dyn Fn(&FileRequest) -> Picked + Send + Sync>;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Picked {
    Path(PathBuf),
    #[default]
    Cancelled,
    /// The system could not show its dialog.
    NoDialog,
}

#[derive(Clone)]
pub struct FileRequest {
    pub title: &'static str,
    pub folder: PathBuf,
    pub kind: RequestKind,
}

#[derive(Clone)]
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
    open: Option<(Job<Picked>, FileRequest, Purpose)>,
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
        let (picker, asked) = (Arc::clone(&self.picker), request.clone());
        let job = Job::spawn(&self.waker, move || picker(&asked));
        self.open = Some((job, request, purpose));
    }

    /// The answer, once there is one.
    pub fn poll(&mut self) -> Option<(Picked, FileRequest, Purpose)> {
        let picked = self.open.as_ref()?.0.poll()?.unwrap_or(Picked::NoDialog);
        let (_, request, purpose) = self.open.take()?;
        Some((picked, request, purpose))
    }
}

impl FileRequest {
    /// Where the user is offered to go.
    pub fn offered(&self) -> PathBuf {
        match &self.kind {
            RequestKind::Save { name, .. } => self.folder.join(name),
            _ => self.folder.join(""),
        }
    }

    /// What a path typed by hand stands for.
    pub fn typed(&self, text: &str) -> PathBuf {
        let path = Path::new(text.trim());
        let in_home = path.strip_prefix("~").ok().zip(std::env::home_dir());
        in_home.map_or_else(|| self.folder.join(path), |(rest, home)| home.join(rest))
    }

    /// Gives a name to save under the extension that the user left out.
    pub fn completed(&self, path: &Path) -> PathBuf {
        match &self.kind {
            RequestKind::Save { extension, .. } if !has_extension(path) && !path.exists() => {
                path.with_added_extension(extension)
            }
            _ => path.to_owned(),
        }
    }
}

/// The dot in "St. Anne" or "Waltz No.2" starts no extension.
fn has_extension(path: &Path) -> bool {
    let extension = path.extension().and_then(|it| it.to_str());
    extension.is_some_and(|it| !it.is_empty() && it.chars().all(|c| c.is_ascii_alphabetic()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_dot_inside_a_name_starts_no_extension() {
        let kind = RequestKind::Save {
            name: "offered.mid".into(),
            extension: "mid",
        };
        let request = FileRequest {
            title: "",
            folder: "songs".into(),
            kind,
        };
        let completed = |name| request.completed(&request.typed(name));
        assert_eq!(completed("St. Anne"), Path::new("songs/St. Anne.mid"));
        assert_eq!(completed("air.midi"), Path::new("songs/air.midi"));
    }
}
