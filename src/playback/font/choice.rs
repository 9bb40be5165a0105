//! Which SoundFont to play, and where the standard one is found.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::{env, fs};

use super::loaded::LoadedFont;

/// Where a package puts its font, from the folder of the program.
const PACKAGED_FOLDERS: [&str; 2] = ["soundfonts", "../Resources/soundfonts"];

/// Where systems put a General MIDI font, the best first.
const SYSTEM_FONTS: [&str; 9] = [
    "/usr/share/sounds/sf3/default-GM.sf3",
    "/usr/share/sounds/sf2/default-GM.sf2",
    "/usr/share/soundfonts/default.sf3",
    "/usr/share/soundfonts/default.sf2",
    "/usr/local/share/soundfonts/default.sf2",
    "/opt/homebrew/share/soundfonts/default.sf2",
    "/usr/share/sounds/sf2/FluidR3_GM.sf2",
    "/usr/share/soundfonts/FluidR3_GM.sf2",
    "/usr/share/sounds/sf2/TimGM6mb.sf2",
];

/// Which instruments the synth plays.
#[derive(Clone, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum SoundFont {
    /// The General MIDI font that came with the program or the system, else the built-in instruments.
    #[default]
    System,
    Builtin,
    File(PathBuf),
}

/// Reads a `--soundfont` argument.
impl From<OsString> for SoundFont {
    fn from(argument: OsString) -> Self {
        if argument == "builtin" {
            Self::Builtin
        } else {
            Self::File(argument.into())
        }
    }
}

impl SoundFont {
    pub const EXTENSIONS: &[&str] = &["sf2", "sf3"];

    /// `None` means the built-in instruments.
    pub fn load(&self) -> Result<Option<LoadedFont>, String> {
        let path = match self {
            Self::System => standard_font(),
            Self::Builtin => None,
            Self::File(path) => Some(path.clone()),
        };
        path.map(|path| {
            LoadedFont::open(&path).map_err(|reason| {
                format!(
                    "Cannot use the SoundFont {}: {reason}. Using the built-in instruments.",
                    path.display()
                )
            })
        })
        .transpose()
    }
}

fn standard_font() -> Option<PathBuf> {
    let program = env::current_exe().ok();
    let packaged = program.as_deref().and_then(packaged_font);
    packaged.or_else(|| {
        SYSTEM_FONTS
            .iter()
            .map(PathBuf::from)
            .find(|it| it.is_file())
    })
}

pub(super) fn packaged_font(program: &Path) -> Option<PathBuf> {
    let folders = PACKAGED_FOLDERS.map(|folder| program.with_file_name(folder));
    let files = folders.iter().flat_map(fs::read_dir).flatten().flatten();
    let is_font = |path: &PathBuf| {
        let extension = path.extension().unwrap_or_default();
        (SoundFont::EXTENSIONS.iter()).any(|it| extension.eq_ignore_ascii_case(it))
    };
    files.map(|entry| entry.path()).filter(is_font).min()
}
