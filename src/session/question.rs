//! What the user is asked before a step that could lose text.

use std::path::PathBuf;

use super::dialog::FileRequest;
use super::exporting::Order;
use crate::notation::Notation;

pub enum Question {
    Unsaved(Departure),
    /// The user is saving, and another program has changed the file.
    Changed(Option<Departure>),
    /// The system could not show a file dialog, so the path is to be typed.
    Path(FileRequest, Purpose),
    /// Says what work a crash left behind.
    Recover(String),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reply {
    Cancel,
    Save,
    /// Gives up the work that the question is about.
    Discard,
    Reload,
    KeepMine,
    Restore,
    Path(String),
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

/// What a file dialog's answer is for.
pub enum Purpose {
    Open,
    SoundFont,
    SaveAs {
        document: u64,
        then: Option<Departure>,
    },
    Export(Box<Order>),
    Handout(Vec<u8>),
}
