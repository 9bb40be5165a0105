//! The system's file dialogs.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use crate::session::{FileRequest, Picked, RequestKind};

/// Nobody cancels a dialog sooner than this.
const QUICKEST_ANSWER: Duration = Duration::from_millis(350);

/// rfd gives the same answer for a dialog that was cancelled and one that never came. Time tells them apart.
pub fn system_picker(request: &FileRequest) -> Picked {
    let asked = Instant::now();
    match show(request) {
        Some(path) => Picked::Path(path),
        None if asked.elapsed() < QUICKEST_ANSWER => Picked::NoDialog,
        None => Picked::Cancelled,
    }
}

fn show(request: &FileRequest) -> Option<PathBuf> {
    let dialog = rfd::FileDialog::new()
        .set_title(request.title)
        .set_directory(&request.folder);
    match &request.kind {
        RequestKind::Open { filter, extensions } => {
            // Filters heed letter case on Linux, and old tunebooks are often named in capitals.
            let both_cases = extensions
                .iter()
                .flat_map(|&it| [it.to_owned(), it.to_uppercase()]);
            let wanted = dialog.add_filter(*filter, &both_cases.collect::<Vec<_>>());
            wanted.add_filter("All files", &["*"]).pick_file()
        }
        RequestKind::Folder => dialog.pick_folder(),
        RequestKind::Save { name, .. } => dialog.set_file_name(name).save_file(),
    }
}
