//! A font's recordings, as they are stored in its file.

use std::io::{self, Cursor, Read, Seek, SeekFrom};
use std::ops::Range;

use lewton::inside_ogg::OggStreamReader;

/// Over ten minutes: more than that is a damaged file.
const LONGEST_SAMPLE: usize = 1 << 25;

pub struct Sample {
    /// Where it is in the file.
    pub bytes: Range<u64>,
    pub is_compressed: bool,
    /// Counted from its first point.
    pub looped: Range<i64>,
    pub rate: u32,
    pub key: u8,
    pub cents: i8,
}

impl Sample {
    pub fn read(&self, mut file: impl Read + Seek) -> io::Result<Vec<u8>> {
        let size = (self.bytes.end - self.bytes.start).min(2 * LONGEST_SAMPLE as u64);
        let mut bytes = vec![0; size as usize];
        file.seek(SeekFrom::Start(self.bytes.start))?;
        file.read_exact(&mut bytes)?;
        Ok(bytes)
    }

    /// Gives as much as is sound of a damaged one.
    pub fn decode(&self, bytes: &[u8]) -> Box<[i16]> {
        if self.is_compressed {
            // The decoder trusts some of the numbers in a stream.
            std::panic::catch_unwind(|| decompress(bytes)).unwrap_or_default()
        } else {
            let (points, _) = bytes.as_chunks();
            points.iter().map(|&it| i16::from_le_bytes(it)).collect()
        }
    }
}

fn decompress(bytes: &[u8]) -> Box<[i16]> {
    let mut points = Vec::new();
    if let Ok(mut stream) = OggStreamReader::new(Cursor::new(bytes)) {
        while points.len() < LONGEST_SAMPLE
            && let Ok(Some(channels)) = stream.read_dec_packet()
        {
            points.extend(channels.iter().take(1).flatten());
        }
    }
    points.into()
}
