//! The formats that a song can be taken to.

use super::{abc, musicxml, numbered};
use crate::notation::Notation;
use crate::score::Score;
use std::path::Path;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Format {
    #[default]
    Midi,
    Wav,
    MusicXml,
    Abc,
    Numbered,
}

impl Format {
    pub const ALL: [Self; 5] = [
        Self::Midi,
        Self::Wav,
        Self::MusicXml,
        Self::Abc,
        Self::Numbered,
    ];

    pub fn label(self) -> &'static str {
        ["MIDI", "WAV", "MusicXML", "ABC", "Numbered notation"][self as usize]
    }

    pub fn extension(self) -> &'static str {
        ["mid", "wav", "musicxml", "abc", "num"][self as usize]
    }

    pub fn of_extension(extension: &str) -> Option<Self> {
        match extension.to_lowercase().as_str() {
            "midi" => Some(Self::Midi),
            "xml" => Some(Self::MusicXml),
            name => Self::ALL.into_iter().find(|it| it.extension() == name),
        }
    }

    pub fn of_path(path: &Path) -> Option<Self> {
        Self::of_extension(path.extension()?.to_str()?)
    }

    /// The notation that a file of this format opens as, if it opens as a song.
    pub fn notation(self) -> Option<Notation> {
        match self {
            Self::Abc => Some(Notation::Abc),
            Self::Numbered => Some(Notation::Numbered),
            Self::Midi | Self::Wav | Self::MusicXml => None,
        }
    }

    /// The score as text, and a sentence for each thing that the text could not hold.
    /// `None` for the formats that hold a performance instead.
    pub fn text(self, score: &Score) -> Option<(String, Vec<String>)> {
        match self {
            Self::Abc => Some(abc::write(score)),
            Self::Numbered => Some(numbered::write(score)),
            Self::MusicXml => Some(musicxml::write(score)),
            Self::Midi | Self::Wav => None,
        }
    }
}
