//! Reading and writing text in the encodings that songs are found in. Line ends are left as they are.

use std::borrow::Cow;
use std::collections::HashMap;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::arrival::without_padding;
use super::charset::Charset;
use super::limits;
use super::markup::markup;

/// All that it takes to turn a file's text back into its bytes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Encoding {
    charset: Charset,
    byte_order_mark: bool,
    /// The lines that the character set would not give back, as with a stray byte, each with its bytes for every time
    /// that it occurs.
    odd_lines: HashMap<String, Vec<Box<[u8]>>>,
}

impl Default for Encoding {
    fn default() -> Self {
        Self::plain(Charset(UTF_8), false)
    }
}

impl Encoding {
    fn plain(charset: Charset, byte_order_mark: bool) -> Self {
        Self {
            charset,
            byte_order_mark,
            odd_lines: HashMap::new(),
        }
    }

    pub fn charset(&self) -> Charset {
        self.charset
    }

    pub fn has_stray_bytes(&self) -> bool {
        !self.odd_lines.is_empty()
    }

    /// Valid UTF-8 or UTF-16 is never anything else, so there is nothing to choose.
    pub fn is_certain(&self) -> bool {
        self.charset.is_utf16() || self.is_clean_utf8()
    }

    pub fn is_clean_utf8(&self) -> bool {
        self.charset.0 == UTF_8 && !self.has_stray_bytes()
    }
}

#[derive(Clone, Debug)]
pub struct Decoded {
    pub text: String,
    pub encoding: Encoding,
}

pub fn read_file(path: &Path) -> io::Result<Decoded> {
    let file = File::open(path)?;
    let size = file.metadata()?.len().min(limits::FILE_BYTES as u64);
    read_into(Vec::with_capacity(size as usize), file)
}

/// Fails with [`io::ErrorKind::FileTooLarge`] or [`io::ErrorKind::InvalidData`], and a message for the user, on
/// what cannot be a song.
pub fn read(reader: impl Read) -> io::Result<Decoded> {
    read_into(Vec::new(), reader)
}

fn read_into(mut bytes: Vec<u8>, reader: impl Read) -> io::Result<Decoded> {
    reader
        .take(limits::FILE_BYTES as u64 + 1)
        .read_to_end(&mut bytes)?;
    if bytes.len() > limits::FILE_BYTES {
        let message = format!(
            "This file is larger than the limit of {} MB",
            limits::FILE_BYTES >> 20
        );
        return Err(io::Error::new(io::ErrorKind::FileTooLarge, message));
    }
    let decoded = decode(&bytes);
    // A stray zero or two is damage to a song; other kinds of file are full of them.
    let zeros = without_padding(&decoded.text).matches('\0').count();
    if zeros > 2 + decoded.text.len() / 1000 {
        let message =
            "This is not a text file. If it comes from a word processor, save it as plain text";
        return Err(io::Error::new(io::ErrorKind::InvalidData, message));
    }
    match markup(&decoded.text) {
        Some(message) => Err(io::Error::new(io::ErrorKind::InvalidData, message)),
        None => Ok(decoded),
    }
}

/// The end of a sentence, in plain words.
pub fn why_unread(error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::NotFound | io::ErrorKind::NotADirectory => "there is no such file".into(),
        io::ErrorKind::IsADirectory => "it is a folder".into(),
        io::ErrorKind::PermissionDenied => "you are not allowed to read it".into(),
        _ => error.to_string(),
    }
}

pub(super) fn decode(bytes: &[u8]) -> Decoded {
    let marked = encoding_rs::Encoding::for_bom(bytes).map(|(charset, _)| Charset(charset));
    // Valid UTF-8 outranks a declaration, which outlives many a conversion.
    let exact = [marked, Charset::unmarked_utf16(bytes), Some(Charset(UTF_8))];
    let exact = exact.into_iter().flatten().find_map(|charset| {
        let (bytes, byte_order_mark) = without_mark(bytes, charset);
        let text = charset
            .0
            .decode_without_bom_handling_and_without_replacement(bytes)?;
        Some(Decoded {
            text: text.into(),
            encoding: Encoding::plain(charset, byte_order_mark),
        })
    });
    let charset = || {
        marked
            .filter(|it| !it.is_utf16())
            .unwrap_or_else(|| Charset::guess(bytes))
    };
    exact.unwrap_or_else(|| decode_as(bytes, charset()))
}

fn without_mark(bytes: &[u8], charset: Charset) -> (&[u8], bool) {
    match encoding_rs::Encoding::for_bom(bytes) {
        Some((marked, length)) if marked == charset.0 => (&bytes[length..], true),
        _ => (bytes, false),
    }
}

/// Whatever the bytes are, [`encode`] gives them back. `charset` is not UTF-16.
pub fn decode_as(bytes: &[u8], charset: Charset) -> Decoded {
    let (bytes, byte_order_mark) = without_mark(bytes, charset);
    let (mut text, mut encoding) = (String::new(), Encoding::plain(charset, byte_order_mark));
    // No character set has a line end inside a character.
    let is_end = |byte: &u8| matches!(byte, b'\r' | b'\n');
    let mut ends = bytes.iter().copied().filter(is_end).map(char::from);
    for line in bytes.split(is_end) {
        let read = decode_line(line, charset);
        if !line.is_ascii() && encode_line(&read, charset).is_none_or(|again| again != line) {
            encoding.odd_lines.entry(read.to_string()).or_default();
        }
        text += &read;
        text.extend(ends.next());
    }
    if encoding.has_stray_bytes() {
        for (read, line) in text.split(['\r', '\n']).zip(bytes.split(is_end)) {
            encoding
                .odd_lines
                .get_mut(read)
                .into_iter()
                .for_each(|all| all.push(line.into()));
        }
    }
    Decoded { text, encoding }
}

/// A stray byte in UTF-8 is most often a letter pasted from an older file, and is shown as that.
fn decode_line(line: &[u8], charset: Charset) -> Cow<'_, str> {
    if charset.0 != UTF_8 {
        return charset.0.decode_without_bom_handling(line).0;
    }
    let chunks = line.utf8_chunks();
    chunks
        .flat_map(|chunk| {
            [
                chunk.valid().into(),
                WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0,
            ]
        })
        .collect::<String>()
        .into()
}

fn encode_line(line: &str, charset: Charset) -> Option<Cow<'_, [u8]>> {
    let (bytes, _, has_lost) = charset.0.encode(line);
    (!has_lost).then_some(bytes)
}

/// The bytes to save. `None` if the encoding cannot hold the text.
pub fn encode(text: &str, encoding: &Encoding) -> Option<Vec<u8>> {
    let mark = if encoding.byte_order_mark {
        "\u{feff}"
    } else {
        ""
    };
    let units = mark.encode_utf16().chain(text.encode_utf16());
    if encoding.charset.0 == UTF_16LE {
        return Some(units.flat_map(u16::to_le_bytes).collect());
    } else if encoding.charset.0 == UTF_16BE {
        return Some(units.flat_map(u16::to_be_bytes).collect());
    }
    let odd_lines = encoding.odd_lines.iter();
    let mut odd_lines: HashMap<_, _> = odd_lines
        .map(|(line, bytes)| (line.as_str(), bytes.iter()))
        .collect();
    let mut bytes = Vec::from(mark);
    for ended in text.split_inclusive(['\r', '\n']) {
        let line = ended.trim_end_matches(['\r', '\n']);
        match odd_lines.get_mut(line).and_then(Iterator::next) {
            Some(own) => bytes.extend_from_slice(own),
            None => bytes.extend_from_slice(&encode_line(line, encoding.charset)?),
        }
        bytes.extend_from_slice(&ended.as_bytes()[line.len()..]);
    }
    Some(bytes)
}
