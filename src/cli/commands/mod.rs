//! A file for each subcommand.

pub mod assign;
pub mod check;
pub mod dump;
pub mod export;
pub mod import;
pub mod play;
pub mod rehearse;
pub mod search;
pub mod songbook;
pub mod transpose;
