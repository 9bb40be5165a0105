//! Finding, loading and playing SoundFonts.

use std::fs::File;
use std::io::{self, BufReader, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustysynth::{Synthesizer, SynthesizerSettings};

use crate::playback::midi::{Encoder, Wire};
use crate::source::why_unread;

/// Where Linux distributions put a General MIDI font, the user's own choice first.
const SYSTEM_FONTS: [&str; 7] = [
    "/usr/share/sounds/sf2/default-GM.sf2",
    "/usr/share/soundfonts/default.sf2",
    "/usr/local/share/soundfonts/default.sf2",
    "/opt/homebrew/share/soundfonts/default.sf2",
    "/usr/share/sounds/sf2/FluidR3_GM.sf2",
    "/usr/share/soundfonts/FluidR3_GM.sf2",
    "/usr/share/sounds/sf2/TimGM6mb.sf2",
];

/// A font starts and ends notes on multiples of this many samples.
const BLOCK_SIZE: usize = 32;
/// Makes a typical font about as loud as the built-in instruments.
const FONT_LEVEL: f32 = 1.5;

/// Which instruments the synth plays.
#[derive(Clone, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum SoundFont {
    /// The system's General MIDI font if there is one, else the built-in instruments.
    #[default]
    System,
    Builtin,
    File(PathBuf),
}

/// Reads a `--soundfont` argument.
impl From<std::ffi::OsString> for SoundFont {
    fn from(argument: std::ffi::OsString) -> Self {
        if argument == "builtin" {
            Self::Builtin
        } else {
            Self::File(argument.into())
        }
    }
}

/// A SoundFont in memory.
#[derive(Clone)]
pub struct LoadedFont {
    pub name: String,
    data: Arc<rustysynth::SoundFont>,
}

impl SoundFont {
    /// Reads the font, which can take seconds. `None` means the built-in instruments.
    pub fn load(&self) -> Result<Option<LoadedFont>, String> {
        let path = match self {
            Self::System => SYSTEM_FONTS
                .iter()
                .map(Path::new)
                .find(|path| path.is_file()),
            Self::Builtin => None,
            Self::File(path) => Some(path.as_path()),
        };
        path.map(|path| {
            LoadedFont::read(path).map_err(|reason| {
                format!(
                    "Cannot use the SoundFont {}: {reason}. Using the built-in instruments.",
                    path.display()
                )
            })
        })
        .transpose()
    }
}

impl LoadedFont {
    fn read(path: &Path) -> Result<Self, String> {
        const DAMAGED: &str = "it is damaged, or is not an .sf2 file";
        let file = BufReader::new(File::open(path).map_err(|error| why_unread(&error))?);
        let mut file = without_description(file).map_err(|_| DAMAGED)?;
        // The reader trusts some of the indices in the file.
        let data = std::panic::catch_unwind(move || rustysynth::SoundFont::new(&mut file).ok())
            .ok()
            .flatten()
            .filter(|font| !font.get_presets().is_empty())
            .ok_or(DAMAGED)?;
        let real_path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let name = real_path
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned();
        Ok(Self {
            name,
            data: Arc::new(data),
        })
    }

    /// `None` at a sample rate that SoundFonts cannot be played at.
    pub fn synth(&self, rate: u32) -> Option<Box<FontSynth>> {
        let mut settings = SynthesizerSettings::new(rate.try_into().ok()?);
        settings.block_size = BLOCK_SIZE;
        settings.maximum_polyphony = 128;
        settings.enable_reverb_and_chorus = false;
        let mut synthesizer = Synthesizer::new(&self.data, &settings).ok()?;
        synthesizer.set_master_volume(FONT_LEVEL);
        Some(Box::new(Encoder::new(synthesizer)))
    }
}

/// Empties the INFO list. No sound depends on it, and the reader refuses entries that it does not know.
fn without_description(mut file: impl Read) -> io::Result<impl Read> {
    // RIFF, its size, sfbk, LIST, its size, INFO
    let mut header = [[0; 4]; 6];
    file.read_exact(header.as_flattened_mut())?;
    let size = u32::from_le_bytes(std::mem::replace(&mut header[4], 4_u32.to_le_bytes()));
    let entries = u64::from(size).next_multiple_of(2).saturating_sub(4);
    io::copy(&mut file.by_ref().take(entries), &mut io::sink())?;
    Ok(io::Cursor::new(header.concat()).chain(file))
}

pub type FontSynth = Encoder<Synthesizer>;

/// Without the standard kit, a font would play drums as notes of its first instrument.
pub fn has_drums(font: &FontSynth) -> bool {
    let mut presets = font.wire.get_sound_font().get_presets().iter();
    presets.any(|it| (it.get_bank_number(), it.get_patch_number()) == (128, 0))
}

impl Wire for Synthesizer {
    fn send(&mut self, message: &[u8]) {
        let byte = |index: usize| i32::from(message.get(index).copied().unwrap_or(0));
        self.process_midi_message(byte(0) & 0x0F, byte(0) & 0xF0, byte(1), byte(2));
    }
}
