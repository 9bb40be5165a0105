//! Reading and writing text in the encodings that songs are found in. Line ends are left as they are.

use super::{limits, lines};
use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::{fs::File, io, io::Read, path::Path};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding {
    charset: &'static encoding_rs::Encoding,
    byte_order_mark: bool,
}

impl Default for Encoding {
    fn default() -> Self {
        Self {
            charset: UTF_8,
            byte_order_mark: false,
        }
    }
}

impl Encoding {
    pub fn name(self) -> &'static str {
        self.charset.name()
    }
}

#[derive(Clone, Debug)]
pub struct Decoded {
    pub text: String,
    pub encoding: Encoding,
}

pub fn read_file(path: &Path) -> io::Result<Decoded> {
    read(File::open(path)?)
}

/// Fails with [`io::ErrorKind::FileTooLarge`] or [`io::ErrorKind::InvalidData`], and a message for the user, on
/// what cannot be a song.
pub fn read(reader: impl Read) -> io::Result<Decoded> {
    let mut bytes = Vec::new();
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
    let zeros = decoded.text.trim_end_matches('\0').matches('\0').count();
    if zeros > 2 + decoded.text.len() / 1000 {
        let message =
            "This is not a text file. If it comes from a word processor, save it as plain text";
        return Err(io::Error::new(io::ErrorKind::InvalidData, message));
    }
    Ok(decoded)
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

fn decode(bytes: &[u8]) -> Decoded {
    if let Some((charset, mark)) = encoding_rs::Encoding::for_bom(bytes)
        && let Some(decoded) = decode_as(charset, &bytes[mark..], true)
    {
        return decoded;
    }
    // Valid UTF-8 outranks a declaration, which outlives many a conversion.
    let charsets = [unmarked_utf16(bytes), Some(UTF_8), declared_charset(bytes)];
    charsets
        .into_iter()
        .flatten()
        .find_map(|charset| decode_as(charset, bytes, false))
        .unwrap_or_else(|| Decoded {
            // Windows-1252 gives every byte a character, so even a damaged file is saved as it was.
            text: WINDOWS_1252
                .decode_without_bom_handling(bytes)
                .0
                .into_owned(),
            encoding: Encoding {
                charset: WINDOWS_1252,
                byte_order_mark: false,
            },
        })
}

/// The bytes to save and their encoding, which is UTF-8 if `wanted` cannot hold the text.
pub fn encode(text: &str, wanted: Encoding) -> (Vec<u8>, Encoding) {
    let mark = if wanted.byte_order_mark {
        "\u{feff}"
    } else {
        ""
    };
    let units = mark.encode_utf16().chain(text.encode_utf16());
    let bytes = if wanted.charset == UTF_16LE {
        units.flat_map(u16::to_le_bytes).collect()
    } else if wanted.charset == UTF_16BE {
        units.flat_map(u16::to_be_bytes).collect()
    } else {
        match wanted.charset.encode(text) {
            (bytes, _, false) => [mark.as_bytes(), &bytes].concat(),
            (_, _, true) => return (text.into(), Encoding::default()),
        }
    };
    (bytes, wanted)
}

fn decode_as(
    charset: &'static encoding_rs::Encoding,
    bytes: &[u8],
    byte_order_mark: bool,
) -> Option<Decoded> {
    let text = charset
        .decode_without_bom_handling_and_without_replacement(bytes)?
        .into_owned();
    Some(Decoded {
        text,
        encoding: Encoding {
            charset,
            byte_order_mark,
        },
    })
}

/// Songs start in ASCII, so UTF-16 shows as a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    match bytes {
        [1..=127, 0, 1..=127, 0, ..] => Some(UTF_16LE),
        [0, 1..=127, 0, 1..=127, ..] => Some(UTF_16BE),
        _ => None,
    }
}

fn declared_charset(bytes: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    const FIELD: &str = "abc-charset";
    let after = &bytes[memchr::memmem::find(bytes, FIELD.as_bytes())? + FIELD.len()..];
    let after = String::from_utf8_lossy(&after[..after.len().min(64)]);
    let label = lines(&after).next()?.1.split_whitespace().next()?;
    // Only one-byte charsets are sure to give the same bytes back.
    encoding_rs::Encoding::for_label(label.as_bytes()).filter(|charset| charset.is_single_byte())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn opening_and_saving_changes_no_byte() {
        let files: [(&[u8], &str); 7] = [
            (b"T:Caf\xc3\xa9\r\n", "T:Café\r\n"),
            (b"\xef\xbb\xbfT:x\r", "T:x\r"),
            (b"\xff\xfeT\0\xe9\0", "Té"),
            (b"\xfe\xff\0T\0\xe9", "Té"),
            (b"T\0:\0", "T:"),
            (b"T:Caf\xe9 \x93\x81", "T:Café “\u{81}"),
            (
                b"%%abc-charset iso-8859-2\n\xb9",
                "%%abc-charset iso-8859-2\nš",
            ),
        ];
        for (bytes, text) in files {
            let decoded = decode(bytes);
            assert_eq!(decoded.text, text);
            assert_eq!(
                encode(text, decoded.encoding),
                (bytes.to_vec(), decoded.encoding)
            );
        }
    }

    #[test]
    fn text_that_does_not_fit_is_saved_as_utf8() {
        assert_eq!(
            encode("♭", decode(b"\xe9").encoding),
            ("♭".into(), Encoding::default())
        );
    }

    #[test]
    fn binary_and_endless_files_are_refused() {
        assert_eq!(
            read(&b"MThd\0\0\0\x06"[..]).unwrap_err().kind(),
            io::ErrorKind::InvalidData
        );
        assert_eq!(
            read(io::repeat(b'a')).unwrap_err().kind(),
            io::ErrorKind::FileTooLarge
        );
    }
}
