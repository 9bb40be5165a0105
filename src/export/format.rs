//! The formats that a song can be taken to.

use super::audio::Codec;
use super::{abc, musicxml, numbered};
use crate::notation::Notation;
use crate::score::{Dialect, Score};
use std::path::Path;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Format {
    #[default]
    Midi,
    Wav,
    Mp3,
    Flac,
    MusicXml,
    Abc,
    Numbered(Dialect),
    Pdf,
    Svg,
    Png,
}

impl Format {
    pub const ALL: [Self; 11] = [
        Self::Midi,
        Self::Wav,
        Self::Mp3,
        Self::Flac,
        Self::MusicXml,
        Self::Abc,
        Self::Numbered(Dialect::NotAngka),
        Self::Numbered(Dialect::Jianpu),
        Self::Pdf,
        Self::Svg,
        Self::Png,
    ];

    pub fn label(self) -> &'static str {
        match self {
            Self::Midi => "MIDI",
            Self::Wav => "WAV",
            Self::Mp3 => "MP3",
            Self::Flac => "FLAC",
            Self::MusicXml => "MusicXML",
            Self::Abc => "ABC",
            Self::Numbered(Dialect::NotAngka) => "Numbers (not angka)",
            Self::Numbered(Dialect::Jianpu) => "Numbers (jianpu)",
            Self::Pdf => "PDF",
            Self::Svg => "SVG",
            Self::Png => "PNG",
        }
    }

    pub fn extension(self) -> &'static str {
        match self {
            Self::Midi => "mid",
            Self::Wav => "wav",
            Self::Mp3 => "mp3",
            Self::Flac => "flac",
            Self::MusicXml => "musicxml",
            Self::Abc => "abc",
            Self::Numbered(_) => "num",
            Self::Pdf => "pdf",
            Self::Svg => "svg",
            Self::Png => "png",
        }
    }

    /// Each once.
    pub fn extensions() -> Vec<&'static str> {
        let mut all = Vec::from(Self::ALL.map(Self::extension));
        all.dedup();
        all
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
        self.is_performed() || matches!(self, Self::Pdf | Self::Png)
    }

    /// For the formats that hold sound.
    pub fn codec(self) -> Option<Codec> {
        match self {
            Self::Wav => Some(Codec::Wav),
            Self::Mp3 => Some(Codec::Mp3),
            Self::Flac => Some(Codec::Flac),
            _ => None,
        }
    }

    /// Whether it holds the music as played, rather than as written.
    pub fn is_performed(self) -> bool {
        self == Self::Midi || self.codec().is_some()
    }

    /// The notation that a file of this format opens as, if it opens as a song.
    pub fn notation(self) -> Option<Notation> {
        match self {
            Self::Abc => Some(Notation::Abc),
            Self::Numbered(_) => Some(Notation::Numbered),
            _ => None,
        }
    }

    /// The score as text, and a sentence for each thing that the text could not hold.
    /// `None` for the formats that hold a performance or pages instead.
    pub fn text(self, score: &Score) -> Option<(String, Vec<String>)> {
        let (score, of_sheet) = super::sheet::for_staff(score);
        let (text, losses) = match self {
            Self::Abc => abc::write(&score),
            Self::Numbered(dialect) => numbered::write(&score, dialect),
            Self::MusicXml => musicxml::write(&score),
            _ => return None,
        };
        Some((text, [losses, of_sheet].concat()))
    }
}
