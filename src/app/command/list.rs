//! Everything that a user can ask for.

use super::edit::EditorAction;
use crate::export::Format;
use crate::notation::Tidying;
use crate::session::{Chore, PracticeAction, Switch, Theme};
use crate::source::Charset;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    New,
    Open,
    OpenRecent,
    OpenFolder,
    Recover,
    Reload,
    Save,
    SaveAs,
    /// The file's bytes, as another encoding.
    ReadAs(Charset),
    SaveAsUtf8,
    Export(Format),
    ExportBook,
    Print,
    ExportPages,
    CopyPicture,
    RehearsalPack,
    Convert(Format),
    /// The text, by semitones.
    Transpose(i32),
    ChooseInterval,
    ChooseTidying,
    Tidy(Tidying),
    Renumber {
        sorted: bool,
    },
    Close,
    Quit,
    /// Among the open ones; -1 is the one before.
    NextSong(isize),
    Edit(EditorAction),
    PlayPause,
    PlayFromCursor,
    Stop,
    PreviousTune,
    NextTune,
    Toggle(Switch),
    Practice(PracticeAction),
    SingAlong,
    Stand,
    /// By a step either way; 0 goes back to the usual size.
    ZoomMusic(i32),
    ChooseSoundFont,
    ChooseKeyboard,
    Record,
    Reconnect,
    FindSong,
    FindMelody,
    FindAlike,
    Chore(Chore),
    FocusEditor,
    Theme(Theme),
    ShowCommands,
    ShowShortcuts,
    ShowManual,
    ShowAbout,
    OpenCrashReport,
}
