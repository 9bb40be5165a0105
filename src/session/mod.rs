//! All that the window knows apart from how it looks: the open songs and their files, what plays,
//! and the settings. It knows nothing of egui.

mod books;
mod chores;
mod dialog;
mod exporting;
mod files;
mod importing;
mod job;
mod keyboard;
mod listing;
mod notice;
mod open_set;
mod open_song;
mod open_songs;
mod orphans;
mod passage;
mod practice;
mod printing;
mod question;
mod recording;
mod sets;
mod settings;
mod sheet_music;
mod songbooks;
mod state;
mod tabs;
#[cfg(test)]
mod tests;
mod transport;

pub use dialog::{FileRequest, Picked, RequestKind};
pub use job::{Job, Waker};
pub use notice::{Notice, Remedy, Tone};
pub use open_set::OpenSet;
pub use open_song::{OpenSong, name_of};
pub use practice::{FARTHEST_TRANSPOSITION, PracticeAction, set_speed};
pub use printing::{Preview, Proof, Scope};
pub use question::{Arrival, Chore, Departure, Question, Reply, Subject};
pub use sets::SetChange;
pub use settings::{Layout, Settings, SettingsFile, Sound, Switch, Theme};
pub use sheet_music::{Grip, MARGIN, Room, Row, Strip, Tune, stands_for_a_note};
pub use state::{Cue, Session, Surroundings};
pub use transport::Transport;
