//! The system's file dialogs.

use std::path::PathBuf;

use crate::session::{FileRequest, RequestKind};

pub fn system_picker(request: &FileRequest) -> Option<PathBuf> {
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
