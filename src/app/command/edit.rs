//! What menus and shortcuts can ask of the editor.

use crate::document::Document;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EditorAction {
    Undo,
    Redo,
    Cut,
    Copy,
    Paste,
    SelectAll,
    Find,
    Replace,
    FindNext,
    FindPrevious,
    GoToLine,
    ToggleComment,
    /// Lists what could be written at the cursor.
    Complete,
    NextProblem,
    /// Makes the fix of the problem at the cursor, or says that there is none.
    FixProblem,
    LargerText,
    SmallerText,
    NormalText,
}

impl EditorAction {
    pub fn is_enabled(self, document: &Document) -> bool {
        match self {
            Self::Undo => document.can_undo(),
            Self::Redo => document.can_redo(),
            Self::Cut | Self::Copy => !document.selection().is_empty(),
            Self::NextProblem => document.problems().next().is_some(),
            _ => true,
        }
    }

    /// Whether it changes the text, or leads to a change at the next key.
    pub fn changes_text(self) -> bool {
        use EditorAction::*;
        match self {
            Undo | Redo | Cut | Paste | ToggleComment | Complete | FixProblem => true,
            Copy | SelectAll | Find | Replace | FindNext | FindPrevious | GoToLine
            | NextProblem | LargerText | SmallerText | NormalText => false,
        }
    }
}
