//! What covers the window until it is answered.

pub mod file_dialog;
pub mod new_song;
pub mod port_list;
pub mod prompt;
pub mod question;
pub mod rewriting;
