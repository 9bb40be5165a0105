//! Saving the hand-outs.

use std::path::Path;
use std::sync::Arc;

use egui::Context;

use super::{EnsembleInput, EnsembleView};
use crate::app::file_dialog::{FileRequest, RequestKind};
use crate::app::job::Job;
use crate::app::notice::Notice;
use crate::{disk, export};

#[derive(Clone, Copy)]
pub enum Paper {
    Page,
    Spreadsheet,
}

impl EnsembleView {
    pub(super) fn save(&mut self, ctx: &Context, input: &EnsembleInput, paper: Paper) {
        let Some(handout) = self.handout() else {
            return;
        };
        let (extension, bytes) = match paper {
            Paper::Page => ("html", handout.html().into_bytes()),
            Paper::Spreadsheet => ("csv", handout.csv()),
        };
        let name = format!(
            "{} players.{extension}",
            export::file_stem(&handout.piece.title)
        );
        let request = FileRequest {
            title: "Save hand-out",
            folder: input
                .path
                .and_then(Path::parent)
                .unwrap_or(input.folder)
                .to_owned(),
            kind: RequestKind::Save { name, extension },
        };
        let (picker, song) = (Arc::clone(input.picker), input.path.map(Path::to_owned));
        let work = move || Some(write(&request.ask(&picker)?, &bytes, song.as_deref()));
        self.saving = Some(Job::spawn(ctx, work));
    }

    pub(super) fn poll_saving(&mut self) -> Option<Notice> {
        let result = self.saving.as_ref()?.poll()?;
        self.saving = None;
        result.unwrap_or_else(|_| Some(Notice::failure("The hand-out could not be saved.")))
    }
}

fn write(path: &Path, bytes: &[u8], song: Option<&Path>) -> Notice {
    if path.is_file()
        && song.is_some_and(|song| same_file::is_same_file(song, path).unwrap_or(false))
    {
        return Notice::failure("That file is the song itself. Save under another name.");
    }
    match disk::save(path, bytes) {
        Ok(()) => Notice::done(format!(
            "Saved “{}”",
            path.file_name().unwrap_or_default().display()
        )),
        Err(error) => Notice::failure(error),
    }
}
