//! The character sets that songs are found in, and telling them by their bytes.

use super::lines;
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Charset(pub(super) &'static encoding_rs::Encoding);

impl Charset {
    /// Those that a text can be read again as, each with whose letters it holds.
    pub const CHOICES: [(&str, Self); 15] = [
        ("Unicode", Self(&encoding_rs::UTF_8_INIT)),
        ("Western European", Self(&encoding_rs::WINDOWS_1252_INIT)),
        (
            "Western European, old Mac",
            Self(&encoding_rs::MACINTOSH_INIT),
        ),
        ("Central European", Self(&encoding_rs::WINDOWS_1250_INIT)),
        ("Baltic", Self(&encoding_rs::WINDOWS_1257_INIT)),
        ("Cyrillic", Self(&encoding_rs::WINDOWS_1251_INIT)),
        ("Greek", Self(&encoding_rs::WINDOWS_1253_INIT)),
        ("Turkish", Self(&encoding_rs::WINDOWS_1254_INIT)),
        ("Hebrew", Self(&encoding_rs::WINDOWS_1255_INIT)),
        ("Arabic", Self(&encoding_rs::WINDOWS_1256_INIT)),
        ("Vietnamese", Self(&encoding_rs::WINDOWS_1258_INIT)),
        ("Chinese, simplified", Self(&encoding_rs::GBK_INIT)),
        ("Chinese, traditional", Self(&encoding_rs::BIG5_INIT)),
        ("Japanese", Self(&encoding_rs::SHIFT_JIS_INIT)),
        ("Korean", Self(&encoding_rs::EUC_KR_INIT)),
    ];

    pub fn name(self) -> String {
        self.0
            .name()
            .replace("windows", "Windows")
            .replace("macintosh", "Mac Roman")
            .replace('_', "-")
    }

    pub(super) fn is_utf16(self) -> bool {
        [UTF_16LE, UTF_16BE].contains(&self.0)
    }

    /// Songs start in ASCII, so UTF-16 shows as a zero in every other byte.
    pub(super) fn unmarked_utf16(bytes: &[u8]) -> Option<Self> {
        match bytes {
            [1..=127, 0, 1..=127, 0, ..] => Some(Self(UTF_16LE)),
            [0, 1..=127, 0, 1..=127, ..] => Some(Self(UTF_16BE)),
            _ => None,
        }
    }

    /// For bytes that are not all valid UTF-8.
    pub(super) fn guess(bytes: &[u8]) -> Self {
        let sample = sample(bytes);
        let (mut valid, mut stray) = (0, 0);
        for chunk in sample.utf8_chunks() {
            valid += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
            stray += chunk.invalid().len();
        }
        let legacy = declared(bytes).unwrap_or_else(|| detected(&sample));
        // Pairs of bytes in an Asian character set are often valid UTF-8 by chance; single bytes hardly ever.
        let is_utf8 = if legacy.is_single_byte() {
            2 * valid >= stray
        } else {
            valid >= 2 * stray
        };
        Self(if is_utf8 { UTF_8 } else { legacy })
    }
}

/// The first lines that are not plain ASCII, since only they tell anything.
fn sample(bytes: &[u8]) -> Vec<u8> {
    const ENOUGH: usize = 32 << 10;
    let telling = bytes
        .split_inclusive(|&byte| byte == b'\n')
        .filter(|line| !line.is_ascii());
    let from_near = |line: &'_ [u8]| {
        line.iter()
            .position(|byte| !byte.is_ascii())
            .unwrap_or(0)
            .saturating_sub(64)
    };
    telling
        .flat_map(|line| &line[from_near(line)..])
        .copied()
        .take(ENOUGH)
        .collect()
}

fn detected(sample: &[u8]) -> &'static encoding_rs::Encoding {
    // A word processor's quotes, dashes and spaces alone would pass for halves of Asian characters.
    if sample
        .iter()
        .all(|byte| matches!(byte, ..0x80 | 0x85 | 0x91..=0x97 | 0xa0))
    {
        return WINDOWS_1252;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, false);
    detector.guess(None, Utf8Detection::Deny)
}

fn declared(bytes: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    const FIELD: &str = "abc-charset";
    let after = &bytes[memchr::memmem::find(bytes, FIELD.as_bytes())? + FIELD.len()..];
    let after = String::from_utf8_lossy(&after[..after.len().min(64)]);
    let label = lines(&after).next()?.1.split_whitespace().next()?;
    encoding_rs::Encoding::for_label(label.as_bytes()).filter(|charset| charset.is_single_byte())
}
