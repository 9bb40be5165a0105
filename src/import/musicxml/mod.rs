//! MusicXML 1.0 to 4.0, part by part or bar by bar.
//!
//! Each [`Part`] takes down its notes and marks as they come. Then the parts are given common bars and one form,
//! and the notes of each are dealt to its staves and melodies.

mod assemble;
mod attributes;
mod direction;
mod form;
mod harmony;
mod header;
mod lanes;
mod lyrics;
mod notations;
mod note;
mod part;
#[cfg(test)]
mod tests;
mod xml;

use super::limits::{MOST_BARS, MOST_NOTES};
use super::losses::Losses;
use crate::score::Score;
use crate::source::limits;
use header::Header;
use part::{Common, Part};
use xml::{Element, Stream};

/// Whether these bytes are how a score starts.
pub fn opens(bytes: &[u8]) -> bool {
    let start = xml::decode(&bytes[..bytes.len().min(super::limits::SAMPLE_BYTES)]);
    start.trim_start().starts_with('<')
        && (start.contains("score-partwise") || start.contains("score-timewise"))
}

/// The name of the score that an archive's `container.xml` points to.
pub fn root_file(container: &[u8]) -> Option<String> {
    let container = xml::decode(container);
    let root = Stream::new(&container).tree()?;
    let first = root.child("rootfiles")?.child("rootfile")?;
    Some(first.attribute("full-path")?.into_owned())
}

pub fn read(bytes: &[u8], losses: &mut Losses) -> Result<Score, String> {
    let text = xml::decode(bytes);
    let mut stream = Stream::new(&text);
    let root = stream.open().filter(|_| text.trim_start().starts_with('<'));
    match root.as_ref().map(Element::name) {
        Some("score-partwise" | "score-timewise") => {}
        Some("opus") => return Err("it only lists other files; import those instead".into()),
        None if opens(bytes) => return Err("it is cut off before the music starts".into()),
        _ => return Err("it is neither MusicXML nor MIDI".into()),
    }
    let mut document = Document {
        header: Header::default(),
        parts: Vec::new(),
        common: Common::new(losses),
    };
    document.read(&mut stream);
    let Document {
        header,
        mut parts,
        common,
    } = document;
    parts.retain(|part| !part.lengths.is_empty());
    if parts.is_empty() {
        return Err(match stream.fault {
            Some(fault) => format!("it is {fault}, before the music starts"),
            None => "it is a score with no music".into(),
        });
    }
    if let Some(fault) = stream.fault {
        common.losses.damaged(&fault);
    }
    Ok(assemble::score(header, parts, common))
}

struct Document<'out> {
    header: Header,
    parts: Vec<Part>,
    common: Common<'out>,
}

impl Document<'_> {
    /// Either parts hold measures, or measures hold parts.
    fn read(&mut self, stream: &mut Stream) -> Option<()> {
        while let Some(outer) = stream.open() {
            match outer.name() {
                "part" => {
                    let part = self.part(&outer)?;
                    while let Some(inner) = stream.open() {
                        self.measure(stream, part, inner)?;
                    }
                }
                "measure" => {
                    while let Some(inner) = stream.open() {
                        let part = self.part(&inner)?;
                        self.measure(stream, part, inner)?;
                    }
                }
                _ => self.header.take(&stream.whole(outer)?),
            }
        }
        Some(())
    }

    fn part(&mut self, element: &Element) -> Option<usize> {
        let listing = self.header.listing(element, self.parts.len());
        let known = self.parts.iter().position(|part| part.id == listing.id);
        if known.is_none() && self.parts.len() == limits::VOICES {
            (self.common.losses).past_limit(&format!("{} voices", limits::VOICES));
            return None;
        }
        Some(known.unwrap_or_else(|| {
            self.parts.push(Part::new(&listing));
            self.parts.len() - 1
        }))
    }

    fn measure<'a>(
        &mut self,
        stream: &mut Stream<'a>,
        part: usize,
        opened: Element<'a>,
    ) -> Option<()> {
        if !matches!(opened.name(), "measure" | "part") {
            return stream.whole(opened).map(drop);
        }
        let part = &mut self.parts[part];
        if part.lengths.len() == MOST_BARS {
            self.common.losses.too_long();
            return None;
        }
        part.open_measure(&mut self.common);
        // Bar lines and other marks may be as many again as the notes.
        while self.common.taken < 2 * MOST_NOTES && self.common.notes < MOST_NOTES {
            let Some(element) = stream.tree() else {
                return Some(());
            };
            part.take(&element, &mut self.common);
        }
        self.common.losses.too_long();
        None
    }
}
