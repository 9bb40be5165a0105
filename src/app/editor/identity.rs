//! The id under which egui knows the editor, and from which its parts take theirs.

use egui::Id;

pub fn editor_id() -> Id {
    Id::unique("song text")
}
