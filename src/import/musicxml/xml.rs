//! XML as a stream of small trees, so that a long score takes little memory and a damaged one gives its start.
//! Nothing that a document type declares is ever fetched or expanded.

use crate::source::limits;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use quick_xml::Reader;
use quick_xml::events::{BytesRef, BytesStart, Event};
use std::borrow::Cow;
use std::str::FromStr;

/// In one tree: far more than the list of an orchestra's parts has.
const MOST_ELEMENTS: usize = 50_000;
const LONGEST_TEXT: usize = 1000;

/// In the encoding that the bytes show or declare.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let charset = match bytes {
        [b'<', 0, ..] => UTF_16LE,
        [0, b'<', ..] => UTF_16BE,
        // A declaration outlives many a conversion, so valid UTF-8 outranks it.
        _ if !bytes.is_ascii() && str::from_utf8(bytes).is_ok() => UTF_8,
        _ => declared_charset(bytes).unwrap_or_else(|| likely_charset(bytes)),
    };
    charset.decode(bytes).0
}

fn declared_charset(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(200)]);
    let (_, rest) = start.split_once("?>")?.0.split_once("encoding")?;
    let charset = Encoding::for_label(rest.split(['"', '\'']).nth(1)?.as_bytes());
    charset.filter(|it| ![UTF_8, UTF_16LE, UTF_16BE].contains(it))
}

/// UTF-8 with a stray byte or cut short is still UTF-8.
fn likely_charset(bytes: &[u8]) -> &'static Encoding {
    let has_sequences = || bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii());
    if bytes.is_ascii() || has_sequences() {
        UTF_8
    } else {
        WINDOWS_1252
    }
}

pub struct Element<'a> {
    tag: BytesStart<'a>,
    text: Cow<'a, str>,
    pub children: Vec<Element<'a>>,
}

impl<'a> Element<'a> {
    pub fn name(&self) -> &str {
        self.tag.name().0
    }

    pub fn text(&self) -> &str {
        self.text[..self.text.floor_char_boundary(LONGEST_TEXT)].trim()
    }

    pub fn lines(&self) -> impl Iterator<Item = &str> {
        self.text
            .trim()
            .lines()
            .map(|line| &line[..line.floor_char_boundary(LONGEST_TEXT)])
    }

    pub fn attribute(&self, name: &str) -> Option<Cow<'_, str>> {
        let mut all = self.tag.attributes();
        let mut all = all.with_checks(false).take(64).flatten();
        let value = all.find(|it| it.key.0 == name)?.value;
        if value.contains('&') {
            return Some(
                html_escape::decode_html_entities(&value)
                    .into_owned()
                    .into(),
            );
        }
        Some(value)
    }

    pub fn is(&self, attribute: &str, value: &str) -> bool {
        self.attribute(attribute).is_some_and(|it| it == value)
    }

    pub fn number<T: FromStr>(&self, attribute: &str) -> Option<T> {
        self.attribute(attribute)?.trim().parse().ok()
    }

    pub fn all(&self, name: &str) -> impl Iterator<Item = &Self> {
        self.children.iter().filter(move |it| it.name() == name)
    }

    pub fn child(&self, name: &str) -> Option<&Self> {
        self.children.iter().find(|it| it.name() == name)
    }

    /// Empty if there is no such child.
    pub fn text_of(&self, name: &str) -> &str {
        self.child(name).map_or("", Self::text)
    }

    pub fn value<T: FromStr>(&self, name: &str) -> Option<T> {
        self.child(name)?.text().parse().ok()
    }
}

pub struct Stream<'a> {
    reader: Reader<&'a [u8]>,
    source: &'a str,
    depth: usize,
    /// Why reading has stopped early.
    pub fault: Option<String>,
}

impl<'a> Stream<'a> {
    pub fn new(source: &'a str) -> Self {
        let mut reader = Reader::from_str(source);
        let config = reader.config_mut();
        config.expand_empty_elements = true;
        config.allow_dangling_amp = true;
        Self {
            reader,
            source,
            depth: 0,
            fault: None,
        }
    }

    /// The next element inside the one that is open, with nothing in it yet. `None` closes the one that is open.
    pub fn open(&mut self) -> Option<Element<'a>> {
        self.next(None)
    }

    /// Reads the rest of the element that was opened last. `None` if the file ends or fails inside it.
    pub fn whole(&mut self, mut element: Element<'a>) -> Option<Element<'a>> {
        self.fill(&mut element, &mut { MOST_ELEMENTS });
        self.fault.is_none().then_some(element)
    }

    /// The next element inside the one that is open, with all that is in it.
    pub fn tree(&mut self) -> Option<Element<'a>> {
        let element = self.open()?;
        self.whole(element)
    }

    fn fill(&mut self, element: &mut Element<'a>, room: &mut usize) {
        while let Some(mut child) = self.next(Some(&mut element.text)) {
            self.fill(&mut child, room);
            if *room > 0 {
                *room -= 1;
                element.children.push(child);
            }
        }
    }

    fn next(&mut self, mut text: Option<&mut Cow<'a, str>>) -> Option<Element<'a>> {
        while self.fault.is_none() {
            let piece = match self.reader.read_event() {
                Ok(Event::Start(_)) if self.depth == limits::NESTING => {
                    self.fail(&format!(
                        "nested past the limit of {} levels",
                        limits::NESTING
                    ));
                    continue;
                }
                Ok(Event::Start(tag)) => {
                    self.depth += 1;
                    let (text, children) = Default::default();
                    return Some(Element {
                        tag,
                        text,
                        children,
                    });
                }
                Ok(Event::End(_)) => {
                    self.depth = self.depth.saturating_sub(1);
                    return None;
                }
                Ok(Event::Eof) if self.depth == 0 => return None,
                Ok(Event::Text(piece)) => piece.into_inner(),
                Ok(Event::CData(piece)) => piece.into_inner(),
                Ok(Event::GeneralRef(name)) => character(&name).into(),
                Ok(Event::Eof) | Err(_) => {
                    let is_at_end = self.reader.buffer_position() >= self.source.len() as u64;
                    self.fail(if is_at_end { "cut off" } else { "damaged" });
                    continue;
                }
                Ok(_) => continue,
            };
            match &mut text {
                Some(text) if text.len() < LONGEST_TEXT && text.trim_ascii().is_empty() => {
                    **text = piece
                }
                Some(text) if text.len() < 64 * LONGEST_TEXT => *text.to_mut() += &piece,
                _ => {}
            }
        }
        None
    }

    fn fail(&mut self, cause: &str) {
        let end = (self.reader.buffer_position() as usize).min(self.source.len());
        let line = 1 + memchr::memchr_iter(b'\n', &self.source.as_bytes()[..end]).count();
        self.fault = Some(format!("{cause} at line {line}"));
    }
}

/// An entity that is no character stays as it was written.
fn character(name: &BytesRef) -> String {
    html_escape::decode_html_entities(&format!("&{};", &**name)).into_owned()
}
