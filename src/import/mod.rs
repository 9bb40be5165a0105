//! Other programs' files as songs. An importer only builds a [`Score`]; the ABC writer makes the text.

mod archive;
mod limits;
mod losses;
mod midi;
mod musicxml;
mod options;
pub mod played;
mod staves;
#[cfg(test)]
mod tests;

pub use options::Options;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::export::Format;
use crate::score::Score;
use crate::source::{self, limits::FILE_BYTES};
use limits::SAMPLE_BYTES;
use losses::Losses;

pub const EXTENSIONS: [&str; 6] = ["musicxml", "xml", "mxl", "mid", "midi", "kar"];

#[derive(Clone, Debug)]
pub struct Imported {
    pub abc: String,
    /// A sentence for each kind of thing that could not be carried over.
    pub losses: Vec<String>,
    /// The file is damaged or too long, so some of its music is missing.
    pub is_partial: bool,
    pub has_notes: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Midi,
    Archive,
    Xml,
}

impl Kind {
    fn of(bytes: &[u8]) -> Option<Self> {
        let start = &bytes[..bytes.len().min(SAMPLE_BYTES)];
        if midi::start_of(start).is_some() {
            Some(Self::Midi)
        } else if start.starts_with(b"PK\x03\x04") {
            Some(Self::Archive)
        } else {
            musicxml::opens(start).then_some(Self::Xml)
        }
    }
}

pub fn has_extension(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    EXTENSIONS
        .iter()
        .any(|known| extension.eq_ignore_ascii_case(known))
}

/// Whether a file starts as MusicXML or MIDI does.
pub fn is_music(path: &Path) -> bool {
    let mut start = Vec::new();
    let sample = |file: File| file.take(SAMPLE_BYTES as u64).read_to_end(&mut start);
    if !path.is_file() || File::open(path).and_then(sample).is_err() {
        return false;
    }
    // A word processor's files are archives too.
    Kind::of(&start).is_some_and(|kind| kind != Kind::Archive || has_extension(path))
}

/// Whether a file is one to import rather than a text to edit.
pub fn takes(path: &Path) -> bool {
    has_extension(path) || is_music(path)
}

/// A song with no title is named after its file. The error is the end of a sentence, in plain words.
pub fn file(path: &Path, options: Options) -> Result<Imported, String> {
    let file = File::open(path).map_err(|error| source::why_unread(&error))?;
    let name = path.file_stem().unwrap_or_default().to_string_lossy();
    read(file, &name.replace('_', " "), options)
}

pub fn read(reader: impl Read, name: &str, options: Options) -> Result<Imported, String> {
    let bytes = within_limit(reader).map_err(|error| source::why_unread(&error))?;
    let mut losses = Losses::default();
    let mut score = score(&bytes, options, &mut losses)?;
    drop(bytes);
    if score.title.is_empty() {
        score.title = name.into();
    }
    let (abc, unwritten) = Format::Abc.text(&score).unwrap_or_default();
    let measures = score.voices.iter().flat_map(|voice| &voice.measures);
    let mut events = measures.flat_map(|measure| &measure.events);
    Ok(Imported {
        abc,
        has_notes: events.any(|event| !event.tones().is_empty()),
        is_partial: losses.is_partial(),
        losses: losses.sentences().chain(unwritten).collect(),
    })
}

fn within_limit(reader: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut reader = reader.take(FILE_BYTES as u64 + 1);
    if reader.read_to_end(&mut bytes)? > FILE_BYTES {
        let megabytes = FILE_BYTES >> 20;
        let reason = format!("it is larger than the limit of {megabytes} MB");
        return Err(io::Error::other(reason));
    }
    Ok(bytes)
}

fn score(bytes: &[u8], options: Options, losses: &mut Losses) -> Result<Score, String> {
    match Kind::of(bytes) {
        Some(Kind::Midi) => midi::read(bytes, options, losses),
        Some(Kind::Archive) => musicxml::read(&archive::score_in(bytes, losses)?, losses),
        Some(Kind::Xml) => musicxml::read(bytes, losses),
        None if bytes.is_empty() => Err("it is empty".into()),
        // Its opening may lie behind long comments.
        None => musicxml::read(bytes, losses),
    }
}
