//! The score inside a compressed MusicXML file.

use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_with_limit};
use rawzip::{CompressionMethod, ZipArchive};

use super::losses::Losses;
use super::musicxml;
use crate::source::limits;

const CONTAINER: &str = "META-INF/container.xml";
const CONTAINER_BYTES: usize = 1 << 20;
const MOST_ENTRIES: usize = 10_000;

struct Entry<'a> {
    name: String,
    is_deflated: bool,
    packed: &'a [u8],
    checksum: Option<u32>,
}

pub fn score_in(bytes: &[u8], losses: &mut Losses) -> Result<Vec<u8>, String> {
    let entries = listed(bytes).unwrap_or_else(|| salvaged(bytes));
    let named = |name: &str| entries.iter().find(|entry| entry.name == name);
    let stated = named(CONTAINER)
        .and_then(|container| container.unpack(CONTAINER_BYTES))
        .and_then(|container| musicxml::root_file(&container));
    let is_score = |entry: &&Entry| {
        let name = entry.name.to_lowercase();
        let is_extra = name.starts_with("meta-inf/") || name.starts_with("__macosx/");
        !is_extra && (name.ends_with(".xml") || name.ends_with(".musicxml"))
    };
    let entry = (stated.and_then(|name| named(&name)))
        .or_else(|| entries.iter().find(is_score))
        .ok_or("it is an archive with no MusicXML score in it")?;
    let megabytes = limits::FILE_BYTES >> 20;
    let score = (entry.unpack(limits::FILE_BYTES))
        .ok_or_else(|| format!("it unpacks to more than the limit of {megabytes} MB"))?;
    if !musicxml::opens(&score) && entry.checksum != Some(rawzip::crc32(&score)) {
        return Err("it is an archive that is damaged, or locked with a password".into());
    }
    if (entry.checksum).is_some_and(|checksum| checksum != rawzip::crc32(&score)) {
        losses.damaged("a damaged archive");
    }
    Ok(score)
}

impl Entry<'_> {
    /// As much as is sound, or `None` if that passes the limit, whatever size the archive claims.
    fn unpack(&self, limit: usize) -> Option<Vec<u8>> {
        if !self.is_deflated {
            return (self.packed.len() <= limit).then(|| self.packed.into());
        }
        match decompress_to_vec_with_limit(self.packed, limit) {
            Ok(bytes) => Some(bytes),
            Err(error) if error.status == TINFLStatus::HasMoreOutput => None,
            Err(error) => Some(error.output),
        }
    }
}

fn listed(bytes: &[u8]) -> Option<Vec<Entry<'_>>> {
    let archive = ZipArchive::from_slice(bytes).ok()?;
    let (mut directory, mut entries) = (archive.entries(), Vec::new());
    while let Some(header) = directory.next_entry().ok()?
        && entries.len() < MOST_ENTRIES
    {
        let (start, end) = (archive.get_entry(header.wayfinder()).ok()?).compressed_data_range();
        entries.push(Entry {
            name: String::from_utf8_lossy(header.file_path().as_ref()).into(),
            is_deflated: header.compression_method() == CompressionMethod::DEFLATE,
            packed: bytes.get(start as usize..end as usize)?,
            checksum: Some(header.crc32()),
        });
    }
    Some(entries)
}

/// An archive that is cut off has lost its directory, but each entry starts with a header of its own.
fn salvaged(bytes: &[u8]) -> Vec<Entry<'_>> {
    let entry = |at: usize| {
        let (header, rest) = bytes[at..].split_at_checked(30)?;
        let number = |at: usize| usize::from(u16::from_le_bytes([header[at], header[at + 1]]));
        let (name, rest) = rest.split_at_checked(number(26))?;
        Some(Entry {
            name: String::from_utf8_lossy(&name[..name.len().min(1024)]).into(),
            is_deflated: number(8) == 8,
            packed: rest.get(number(28)..)?,
            checksum: None,
        })
    };
    let headers = memchr::memmem::find_iter(bytes, b"PK\x03\x04");
    headers.take(MOST_ENTRIES).filter_map(entry).collect()
}
