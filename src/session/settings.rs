//! What comes back at the next start.

use std::collections::BTreeMap;
use std::error::Error;
use std::fs;
use std::path::PathBuf;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::disk;
use crate::ensemble::Setup;
use crate::export::{PageSetup, PaperSize};
use crate::playback::{Output, SoundFont};
use crate::timeline::Performance;

/// Raise it when a field changes its meaning. Adding a field needs no new version.
const VERSION: u32 = 1;
const WRITE_DELAY_SECONDS: f64 = 1.5;
const MOST_RECENT: usize = 12;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    version: u32,
    pub theme: Theme,
    pub layout: Layout,
    #[serde(skip_serializing_if = "is_default")]
    pub score: ScoreLook,
    /// `None` until the user has chosen.
    #[serde(skip_serializing_if = "Option::is_none")]
    paper: Option<Paper>,
    pub sound: Sound,
    pub ensemble: Setup,
    /// Only those that the user has set.
    switches: BTreeMap<Switch, bool>,
    /// The current song and its tune.
    pub open_song: Option<PathBuf>,
    pub open_tune: usize,
    /// All of them, in the order of their tabs.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub open_songs: Vec<Place>,
    /// Latest first.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub recent: Vec<PathBuf>,
    pub opened_folders: Vec<PathBuf>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Place {
    pub path: PathBuf,
    /// In bytes.
    pub cursor: usize,
}

/// A setting that is either on or off. The names are stored in the settings file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Switch {
    Ornaments,
    Accompaniment,
    Swing,
    PlayOn,
    SoundTypedNotes,
    Browser,
    Score,
    Roll,
    Problems,
    PracticeBar,
    Mixer,
    Ensemble,
    Wrap,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Theme {
    Dark,
    Light,
    System,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Paper {
    size: String,
    landscape: bool,
    scale: f32,
}

/// Sizes are in points.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Layout {
    pub window: [f32; 2],
    pub browser_width: f32,
    pub roll_height: f32,
    pub ensemble_height: f32,
    pub text_size: f32,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct ScoreLook {
    /// Of the width that it has together with the text.
    pub share: f32,
    pub zoom: f32,
    pub stand_zoom: f32,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Sound {
    pub volume: f32,
    /// `None` is the internal synthesizer.
    pub midi_port: Option<String>,
    /// Where the synthesizer plays. `None` follows the system.
    #[serde(skip_serializing_if = "is_default")]
    pub audio_device: Option<String>,
    pub font: SoundFont,
    /// The MIDI port that notes are written from.
    pub keyboard: Option<String>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            version: VERSION,
            theme: Theme::System,
            layout: Layout::default(),
            score: ScoreLook::default(),
            paper: None,
            sound: Sound::default(),
            ensemble: Setup::default(),
            switches: BTreeMap::new(),
            open_song: None,
            open_tune: 0,
            open_songs: Vec::new(),
            recent: Vec::new(),
            opened_folders: Vec::new(),
        }
    }
}

impl Layout {
    pub const NORMAL_TEXT: f32 = 14.0;
}

impl Default for Layout {
    fn default() -> Self {
        Self {
            window: [1240.0, 800.0],
            browser_width: 260.0,
            roll_height: 190.0,
            ensemble_height: 270.0,
            text_size: Self::NORMAL_TEXT,
        }
    }
}

impl Default for ScoreLook {
    fn default() -> Self {
        Self {
            share: 0.52,
            zoom: 1.0,
            stand_zoom: 1.0,
        }
    }
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

impl Default for Sound {
    fn default() -> Self {
        Self {
            volume: 0.8,
            midi_port: None,
            audio_device: None,
            font: SoundFont::default(),
            keyboard: None,
        }
    }
}

impl Settings {
    pub fn is_on(&self, switch: Switch) -> bool {
        let at_first = !matches!(
            switch,
            Switch::PlayOn
                | Switch::Problems
                | Switch::PracticeBar
                | Switch::Mixer
                | Switch::Ensemble
        );
        self.switches.get(&switch).copied().unwrap_or(at_first)
    }

    pub fn set(&mut self, switch: Switch, on: bool) {
        self.switches.insert(switch, on);
    }

    /// Puts the current song first among the recent ones.
    pub(super) fn note_recent(&mut self) {
        if let Some(path) = self
            .open_song
            .as_ref()
            .filter(|&it| self.recent.first() != Some(it))
        {
            self.recent.retain(|it| it != path);
            self.recent.insert(0, path.clone());
            self.recent.truncate(MOST_RECENT);
        }
    }

    /// The paper that was last used, and nothing that belongs to one song.
    pub fn page_setup(&self) -> PageSetup {
        let mut setup = PageSetup::default();
        if let Some(paper) = &self.paper {
            setup.paper = PaperSize::named(&paper.size).unwrap_or(setup.paper);
            setup.landscape = paper.landscape;
            setup.scale = paper
                .scale
                .clamp(*PageSetup::SCALES.start(), *PageSetup::SCALES.end());
        }
        setup
    }

    pub fn remember_paper(&mut self, setup: &PageSetup) {
        self.paper = Some(Paper {
            size: setup.paper.name().into(),
            landscape: setup.landscape,
            scale: setup.scale,
        });
    }

    pub fn performance(&self) -> Performance {
        Performance {
            ornaments: self.is_on(Switch::Ornaments),
            accompaniment: self.is_on(Switch::Accompaniment),
            swing: self.is_on(Switch::Swing),
            ..Performance::FULL
        }
    }

    fn parse(bytes: &[u8]) -> Self {
        let mut settings: Self = serde_json::from_slice(bytes).unwrap_or_default();
        settings.version = VERSION;
        settings.sound.volume = settings.sound.volume.clamp(0.0, 1.0);
        settings
    }
}

impl Sound {
    pub fn output(&self) -> Output {
        Output::named(self.midi_port.clone(), self.audio_device.clone())
    }
}

pub struct SettingsFile {
    path: Option<PathBuf>,
    stored: Settings,
    /// When the changes made since the last write are to be written.
    due: Option<f64>,
}

impl SettingsFile {
    pub fn usual_path() -> Option<PathBuf> {
        Some(dirs::config_dir()?.join("plainsong").join("settings.json"))
    }

    /// A missing or damaged file gives the defaults.
    pub fn load(path: Option<PathBuf>) -> Self {
        let bytes = path.as_ref().and_then(|path| fs::read(path).ok());
        Self {
            path,
            stored: Settings::parse(&bytes.unwrap_or_default()),
            due: None,
        }
    }

    pub fn stored(&self) -> &Settings {
        &self.stored
    }

    /// Gathers the changes of a drag or a resize into one write, and says how long until it is due.
    pub fn store_when_calm(
        &mut self,
        now: f64,
        settings: &Settings,
    ) -> Result<Option<Duration>, Box<dyn Error>> {
        if self.path.is_none() || self.stored == *settings {
            return Ok(None);
        }
        let left = *self.due.get_or_insert(now + WRITE_DELAY_SECONDS) - now;
        if left > 0.0 {
            return Ok(Some(Duration::from_secs_f64(left)));
        }
        self.due = None;
        self.store(settings).map(|()| None)
    }

    /// Writes only if something has changed, so a failure is reported once for each change.
    pub fn store(&mut self, settings: &Settings) -> Result<(), Box<dyn Error>> {
        let Some(path) = self.path.as_ref().filter(|_| self.stored != *settings) else {
            return Ok(());
        };
        self.stored = settings.clone();
        if let Some(folder) = path.parent() {
            fs::create_dir_all(folder)?;
        }
        Ok(disk::save(path, &serde_json::to_vec_pretty(settings)?)?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Every later release must read all of this.
    #[test]
    fn version_1_opens_whole() {
        let stored = include_str!("../../tests/first-release/settings.json");
        let stored: serde_json::Value = serde_json::from_str(stored).unwrap();
        let settings = Settings::parse(stored.to_string().as_bytes());
        assert_eq!(serde_json::to_value(settings).unwrap(), stored);
    }

    #[test]
    fn damage_gives_the_defaults() {
        for bytes in [&b""[..], b"{\"theme\": \"da", b"\xff\0", b"{\"layout\": 3}"] {
            assert_eq!(Settings::parse(bytes), Settings::default());
        }
    }

    #[test]
    fn missing_and_unknown_fields_do_no_harm() {
        let settings = Settings::parse(br#"{"version": 9, "new": 1, "sound": {"volume": 40}}"#);
        assert_eq!(
            (settings.sound.volume, settings.is_on(Switch::Swing)),
            (1.0, true)
        );
    }
}
