//! What the user is asked before a step that could lose text.

use std::path::PathBuf;

use crate::notation::Notation;

pub enum Question {
    Unsaved(Departure),
    /// Another program has changed the file, and so has the user.
    Changed,
    /// Says what work a crash left behind.
    Recover(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reply {
    Cancel,
    Save,
    /// Gives up the work that the question is about.
    Discard,
    Reload,
    KeepMine,
    Restore,
}

/// A step that leaves the open song behind.
#[derive(Clone)]
pub enum Departure {
    Open {
        path: PathBuf,
        tune: Option<usize>,
        then: Arrival,
    },
    New(Notation),
    Converted {
        notation: Notation,
        text: String,
        losses: Vec<String>,
    },
    /// Restore the latest work that a crash left behind.
    Recover,
    Quit,
}

/// What to do with a song once it is open.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Arrival {
    /// Leave the keyboard where it is, so that Space plays.
    Show,
    Edit,
    Play,
}
