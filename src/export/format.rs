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
    Pdf,
    Svg,
    Png,
}

impl Format {
    pub const ALL: [Self; 8] = [
        Self::Midi,
        Self::Wav,
        Self::MusicXml,
        Self::Abc,
        Self::Numbered,
        Self::Pdf,
        Self::Svg,
        Self::Png,
    ];

    pub fn label(self) -> &'static str {
        [
            "MIDI",
            "WAV",
            "MusicXML",
            "ABC",
            "Numbered notation",
            "PDF",
            "SVG",
            "PNG",
        ][self as usize]
    }

    pub fn extension(self) -> &'static str {
        ["mid", "wav", "musicxml", "abc", "num", "pdf", "svg", "png"][self as usize]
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

    pub fn is_sheet_music(self) -> bool {
        matches!(self, Self::Pdf | Self::Svg | Self::Png)
    }

    pub fn is_binary(self) -> bool {
        matches!(self, Self::Midi | Self::Wav | Self::Pdf | Self::Png)
    }

    /// The notation that a file of this format opens as, if it opens as a song.
    pub fn notation(self) -> Option<Notation> {
        match self {
            Self::Abc => Some(Notation::Abc),
            Self::Numbered => Some(Notation::Numbered),
            _ => None,
        }
    }

    /// The score as text, and a sentence for each thing that the text could not hold.
    /// `None` for the formats that hold a performance or pages instead.
    pub fn text(self, score: &Score) -> Option<(String, Vec<String>)> {
        match self {
            Self::Abc => Some(abc::write(score)),
            Self::Numbered => Some(numbered::write(score)),
            Self::MusicXml => Some(musicxml::write(score)),
            Self::Midi | Self::Wav | Self::Pdf | Self::Svg | Self::Png => None,
        }
    }
}
