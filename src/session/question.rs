//! What the user is asked before a step is taken.

use std::path::PathBuf;

use super::dialog::FileRequest;
use super::exporting::Order;

pub enum Question {
    /// The song with this id stands in the way.
    Unsaved(u64, Departure),
    /// The user is saving, and another program has changed the file.
    Changed(u64, Option<Departure>),
    /// The system could not show a file dialog, so the path is to be typed.
    Path(FileRequest, Purpose),
    /// The name that was given is that of a file.
    Replace(PathBuf, Purpose),
    /// Says what work a crash left behind.
    Recover(String),
    /// It needs a name, a yes, or one of these places, each with what it is called.
    Chore {
        chore: Chore,
        subject: Subject,
        places: Vec<(String, PathBuf)>,
    },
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
    Text(String),
    /// `None` is a new one.
    Place(Option<PathBuf>),
}

/// A step in keeping the library.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Chore {
    NewFolder,
    Rename,
    Move,
    Duplicate,
    Trash,
    /// In the system's file manager.
    Reveal,
    AddTune,
    CopyTunes,
    AddToSet,
    /// The second step of adding to a new set.
    NameSet,
    Split,
    /// A folder's songs, into one book.
    Join,
    /// A folder or a file.
    PrintBook,
}

/// What a chore is done to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Subject {
    /// A file or folder; `None` is the current song, which has no file yet.
    pub path: Option<PathBuf>,
    /// From 0; `None` is all of them.
    pub tune: Option<usize>,
}

/// A step that would lose unsaved work. Songs are named by their documents' ids.
#[derive(Clone)]
pub enum Departure {
    Close(u64),
    Quit {
        /// The songs that the user has already chosen not to save.
        given_up: Vec<u64>,
    },
}

impl Departure {
    pub const QUIT: Self = Self::Quit {
        given_up: Vec::new(),
    };
}

/// What to do with a song once it is open.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Arrival {
    /// Leave the keyboard where it is, so that Space plays.
    Show,
    /// Give the text the keyboard.
    Edit,
    /// Let the music, if any is playing, come along.
    Follow,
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
