//! All that the window knows apart from how it looks: the open songs and their files, what plays,
//! and the settings. It knows nothing of egui.

mod commands;
mod dialog;
mod exporting;
mod imports;
mod job;
mod listing;
mod notice;
mod open_set;
mod open_song;
mod open_songs;
mod orphans;
mod playing;
mod printer;
mod question;
mod recording;
mod settings;
mod sheet_music;
mod state;
#[cfg(test)]
mod tests;

pub use commands::sets::SetChange;
pub use dialog::{FileRequest, Picked, RequestKind};
pub use job::{Job, Waker};
pub use notice::{Notice, Remedy, Tone};
pub use open_set::OpenSet;
pub use open_song::{OpenSong, name_of};
pub use playing::practice::{FARTHEST_TRANSPOSITION, PracticeAction, set_speed};
pub use playing::transport::Transport;
pub use printer::{Preview, Proof, Scope};
pub use question::{Arrival, Chore, Departure, Question, Reply, Subject};
pub use settings::{Layout, Settings, SettingsFile, Sound, Switch, Theme};
pub use sheet_music::{Grip, MARGIN, Room, Row, Strip, Tune, stands_for_a_note};
pub use state::{Cue, Session, Surroundings};
