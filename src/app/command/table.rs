//! Each command's menu, label and keys.

use egui::{Context, Key, KeyboardShortcut, Modifiers};

use super::edit::EditorAction;
use super::list::Command;
use crate::export::Format;
use crate::score::Dialect;
use crate::session::{self, PracticeAction, Switch};

#[derive(Clone, Copy)]
pub enum Keys {
    Anywhere(KeyboardShortcut),
    /// Only while no text field has the keyboard.
    OutsideText(KeyboardShortcut),
    /// Listed here, but handled by whichever text field has the keyboard.
    InText(KeyboardShortcut),
}

pub struct Entry {
    pub command: Command,
    pub label: &'static str,
    pub keys: &'static [Keys],
}

pub struct Menu {
    pub title: &'static str,
    /// The letter of the title that opens it, with Alt.
    pub letter: Key,
    pub groups: &'static [&'static [Entry]],
}

#[rustfmt::skip]
pub const MENUS: &[Menu] = {
    use Command::*;
    use EditorAction::*;
    use Keys::*;
    use PracticeAction::*;
    use session::Chore::*;
    const fn row(command: Command, label: &'static str, keys: &'static [Keys]) -> Entry {
        Entry { command, label, keys }
    }
    const fn with(modifiers: Modifiers, logical_key: Key) -> KeyboardShortcut {
        KeyboardShortcut { modifiers, logical_key }
    }
    const PLAIN: Modifiers = Modifiers::NONE;
    const SHIFT: Modifiers = Modifiers::SHIFT;
    const CTRL: Modifiers = Modifiers::COMMAND;
    const CTRL_SHIFT: Modifiers = CTRL.plus(SHIFT);
    &[
        Menu { title: "File", letter: Key::F, groups: &[
            &[
                row(New, "New Song…", &[Anywhere(with(CTRL, Key::N))]),
                row(Open, "Open…", &[Anywhere(with(CTRL, Key::O))]),
                row(OpenRecent, "Open Recent…", &[]),
                row(OpenFolder, "Open Folder…", &[Anywhere(with(CTRL_SHIFT, Key::O))]),
                row(Recover, "Recover Unsaved Work…", &[]),
                row(Reload, "Reload the File", &[]),
            ],
            &[
                row(Save, "Save", &[Anywhere(with(CTRL, Key::S))]),
                row(SaveAs, "Save As…", &[Anywhere(with(CTRL_SHIFT, Key::S))]),
            ],
            &[row(Print, "Print…", &[Anywhere(with(CTRL, Key::P))])],
            &[
                row(Close, "Close Song", &[Anywhere(with(CTRL, Key::W))]),
                row(Quit, "Quit", &[Anywhere(with(CTRL, Key::Q))]),
            ],
        ] },
        Menu { title: "Edit", letter: Key::E, groups: &[
            &[
                row(Edit(Undo), "Undo", &[InText(with(CTRL, Key::Z))]),
                row(Edit(Redo), "Redo", &[InText(with(CTRL_SHIFT, Key::Z))]),
            ],
            &[
                row(Edit(Cut), "Cut", &[InText(with(CTRL, Key::X))]),
                row(Edit(Copy), "Copy", &[InText(with(CTRL, Key::C))]),
                row(Edit(Paste), "Paste", &[InText(with(CTRL, Key::V))]),
                row(Edit(SelectAll), "Select All", &[InText(with(CTRL, Key::A))]),
            ],
            &[
                row(Edit(Find), "Find…", &[Anywhere(with(CTRL, Key::F))]),
                row(Edit(Replace), "Replace…", &[Anywhere(with(CTRL, Key::H))]),
                row(Edit(FindNext), "Find Next", &[Anywhere(with(PLAIN, Key::F3))]),
                row(Edit(FindPrevious), "Find Previous", &[Anywhere(with(SHIFT, Key::F3))]),
                row(Edit(GoToLine), "Go to Line…", &[Anywhere(with(CTRL, Key::G))]),
            ],
            &[
                row(Edit(ToggleComment), "Comment or Uncomment", &[Anywhere(with(CTRL, Key::Slash))]),
                row(Edit(Complete), "Suggest", &[Anywhere(with(Modifiers::CTRL, Key::Space))]),
                row(Edit(NextProblem), "Next Problem", &[Anywhere(with(PLAIN, Key::F8))]),
                row(Edit(FixProblem), "Fix Problem", &[Anywhere(with(CTRL, Key::Period))]),
            ],
        ] },
        Menu { title: "Notes", letter: Key::N, groups: &[
            &[
                row(Transpose(1), "Transpose Up a Semitone", &[Anywhere(with(CTRL, Key::U))]),
                row(Transpose(-1), "Transpose Down a Semitone", &[Anywhere(with(CTRL, Key::D))]),
                // GNOME's input method keeps Ctrl+Shift+U for itself.
                row(Transpose(12), "Transpose Up an Octave",
                    &[Anywhere(with(CTRL_SHIFT, Key::PageUp)), Anywhere(with(CTRL_SHIFT, Key::U))]),
                row(Transpose(-12), "Transpose Down an Octave",
                    &[Anywhere(with(CTRL_SHIFT, Key::PageDown)), Anywhere(with(CTRL_SHIFT, Key::D))]),
                row(ChooseInterval, "Transpose…", &[Anywhere(with(CTRL_SHIFT, Key::T))]),
                row(ChooseTidying, "Tidy the Text…", &[Anywhere(with(CTRL, Key::I))]),
            ],
            &[
                row(Toggle(Switch::SoundTypedNotes), "Sound Notes as You Type", &[]),
                row(ChooseKeyboard, "Write from a MIDI Keyboard…", &[]),
                row(Record, "Record from the MIDI Keyboard", &[Anywhere(with(SHIFT, Key::F6))]),
            ],
        ] },
        Menu { title: "Playback", letter: Key::P, groups: &[
            &[
                row(PlayPause, "Play or Pause",
                    &[Anywhere(with(PLAIN, Key::F5)), OutsideText(with(PLAIN, Key::Space))]),
                row(PlayFromCursor, "Play from Cursor", &[Anywhere(with(PLAIN, Key::F6))]),
                row(Stop, "Stop", &[Anywhere(with(SHIFT, Key::F5))]),
            ],
            &[
                row(PreviousTune, "Previous Tune", &[Anywhere(with(CTRL, Key::PageUp))]),
                row(NextTune, "Next Tune", &[Anywhere(with(CTRL, Key::PageDown))]),
                row(Toggle(Switch::PlayOn), "Play On Through the Book", &[]),
            ],
            &[
                row(Toggle(Switch::Ornaments), "Ornaments", &[]),
                row(Toggle(Switch::Accompaniment), "Accompaniment", &[]),
                row(Toggle(Switch::Swing), "Swing", &[]),
            ],
            &[
                row(ChooseSoundFont, "Choose a SoundFont…", &[]),
                row(Reconnect, "Reconnect Sound", &[]),
            ],
        ] },
        Menu { title: "Practice", letter: Key::R, groups: &[
            &[
                row(Toggle(Switch::PracticeBar), "Practice Bar", &[Anywhere(with(PLAIN, Key::F7))]),
                row(Toggle(Switch::Mixer), "Mixer", &[Anywhere(with(PLAIN, Key::F9))]),
                row(Stand, "Music Stand", &[Anywhere(with(PLAIN, Key::F11))]),
                row(SingAlong, "Sing Along", &[Anywhere(with(CTRL_SHIFT, Key::L))]),
            ],
            &[
                row(Practice(Loop), "Loop", &[Anywhere(with(CTRL, Key::L))]),
                row(Practice(Metronome), "Metronome", &[Anywhere(with(CTRL, Key::K))]),
                row(Practice(CountIn), "Count In", &[Anywhere(with(CTRL_SHIFT, Key::K))]),
            ],
            &[
                row(Practice(Slower), "Slower", &[Anywhere(with(CTRL, Key::J))]),
                row(Practice(Faster), "Faster", &[Anywhere(with(CTRL_SHIFT, Key::J))]),
                row(Practice(Trainer), "Speed Trainer", &[]),
            ],
            &[
                row(Practice(Lower), "Play a Semitone Lower", &[]),
                row(Practice(Higher), "Play a Semitone Higher", &[]),
            ],
            &[
                row(Practice(EveryVerse), "Every Verse", &[]),
                row(Practice(NextVerse), "Next Verse", &[]),
            ],
            &[row(Practice(Reset), "Reset Practice Settings", &[])],
        ] },
        Menu { title: "Library", letter: Key::L, groups: &[
            &[
                row(FindSong, "Find a Song", &[Anywhere(with(CTRL_SHIFT, Key::F))]),
                row(FindMelody, "Find by Melody", &[]),
                row(FindAlike, "Find Tunes Like This One", &[]),
            ],
            &[
                row(Chore(AddTune), "New Tune in This Book", &[Anywhere(with(CTRL_SHIFT, Key::N))]),
                row(Chore(AddToSet), "Add to a Set…", &[]),
                row(Chore(CopyTunes), "Copy to a Book…", &[]),
                row(Chore(Split), "Split Book into Files", &[]),
                row(Chore(Join), "Join Folder into a Book", &[]),
                row(Chore(PrintBook), "Print Folder as a Book…", &[]),
            ],
            &[
                row(Chore(NewFolder), "New Folder…", &[]),
                row(Chore(Rename), "Rename…", &[Anywhere(with(PLAIN, Key::F2))]),
                row(Chore(Move), "Move to a Folder…", &[]),
                row(Chore(Duplicate), "Duplicate", &[]),
                row(Chore(Reveal), "Show in File Manager", &[]),
                row(Chore(Trash), "Move to Trash…", &[]),
            ],
        ] },
        Menu { title: "Export", letter: Key::X, groups: &[
            &[
                row(ExportPages, "Export PDF, SVG or PNG…", &[Anywhere(with(CTRL_SHIFT, Key::E))]),
                row(CopyPicture, "Copy as a Picture", &[Anywhere(with(CTRL_SHIFT, Key::I))]),
            ],
            &[
                row(Export(Format::Midi), "Export MIDI…", &[Anywhere(with(CTRL, Key::E))]),
                row(Export(Format::Mp3), "Export MP3 Audio…", &[]),
                row(Export(Format::Flac), "Export FLAC Audio…", &[]),
                row(Export(Format::Wav), "Export WAV Audio…", &[]),
                row(Export(Format::MusicXml), "Export MusicXML…", &[]),
                row(Export(Format::Abc), "Export ABC…", &[]),
                row(Export(Format::Numbered(Dialect::NotAngka)), "Export Numbered Notation (Not Angka)…", &[]),
                row(Export(Format::Numbered(Dialect::Jianpu)), "Export Numbered Notation (Jianpu)…", &[]),
            ],
            &[
                row(ExportBook, "Export Every Tune…", &[]),
                row(RehearsalPack, "Make Rehearsal Pack…", &[]),
            ],
            &[
                row(Convert(Format::Abc), "Convert to ABC", &[]),
                row(Convert(Format::Numbered(Dialect::NotAngka)), "Convert to Numbered Notation (Not Angka)", &[]),
                row(Convert(Format::Numbered(Dialect::Jianpu)), "Convert to Numbered Notation (Jianpu)", &[]),
            ],
        ] },
        Menu { title: "View", letter: Key::V, groups: &[
            &[
                row(Toggle(Switch::Browser), "Song List", &[Anywhere(with(CTRL, Key::B))]),
                row(Toggle(Switch::Score), "Score", &[Anywhere(with(CTRL_SHIFT, Key::R))]),
                row(Toggle(Switch::Roll), "Piano Roll", &[Anywhere(with(CTRL, Key::R))]),
                row(Toggle(Switch::Ensemble), "Angklung and Handbell Players", &[Anywhere(with(PLAIN, Key::F4))]),
                row(Toggle(Switch::Problems), "Problem List", &[Anywhere(with(CTRL_SHIFT, Key::M))]),
            ],
            &[
                row(FocusEditor, "Go to the Text", &[Anywhere(with(CTRL, Key::T))]),
                row(NextSong(1), "Next Open Song", &[Anywhere(with(Modifiers::CTRL, Key::Tab))]),
                row(NextSong(-1), "Previous Open Song", &[Anywhere(with(Modifiers::CTRL.plus(SHIFT), Key::Tab))]),
            ],
            &[
                row(Edit(LargerText), "Larger Text",
                    &[Anywhere(with(CTRL, Key::Plus)), Anywhere(with(CTRL, Key::Equals))]),
                row(Edit(SmallerText), "Smaller Text", &[Anywhere(with(CTRL, Key::Minus))]),
                row(Edit(NormalText), "Normal Text Size", &[Anywhere(with(CTRL, Key::Num0))]),
                row(Toggle(Switch::Wrap), "Wrap Long Lines", &[]),
                row(ZoomMusic(1), "Larger Music", &[]),
                row(ZoomMusic(-1), "Smaller Music", &[]),
            ],
            &[
                row(Theme(session::Theme::Light), "Light Theme", &[]),
                row(Theme(session::Theme::Dark), "Dark Theme", &[]),
                row(Theme(session::Theme::System), "System Theme", &[]),
            ],
        ] },
        Menu { title: "Help", letter: Key::H, groups: &[
            &[
                row(ShowManual, "Manual", &[Anywhere(with(SHIFT, Key::F1))]),
                row(ShowShortcuts, "Keyboard Shortcuts", &[Anywhere(with(PLAIN, Key::F1))]),
                row(ShowCommands, "All Commands…", &[Anywhere(with(CTRL_SHIFT, Key::P))]),
            ],
            &[row(ShowAbout, "About Plainsong", &[])],
        ] },
    ]
};

impl Keys {
    /// As this system writes it, with a sign such as `/` shown as itself.
    pub fn text(self, ctx: &Context) -> String {
        let key = self.shortcut().logical_key;
        ctx.format_shortcut(&self.shortcut())
            .replace(key.name(), key.symbol_or_name())
    }

    pub fn shortcut(self) -> KeyboardShortcut {
        let (Self::Anywhere(shortcut) | Self::OutsideText(shortcut) | Self::InText(shortcut)) =
            self;
        shortcut
    }
}

impl Menu {
    pub fn entries(&self) -> impl Iterator<Item = &'static Entry> + use<> {
        self.groups.iter().copied().flatten()
    }
}

pub fn entries() -> impl Iterator<Item = &'static Entry> {
    MENUS.iter().flat_map(Menu::entries)
}
