//! FLAC files: the samples of the WAV, in less room.
//!
//! They are made block by block, because the crate's own stream keeps a file in memory until its end.

use super::encoder::{Encoder, RATE, Tags, sixteen_bits};
use crate::playback::Frame;
use flacenc::bitsink::ByteSink;
use flacenc::component::{BitRepr, MetadataBlockData, Stream};
use flacenc::config;
use flacenc::error::{Verified, Verify};
use flacenc::source::{Context, Fill, FrameBuf};
use std::io::{self, Seek, Write};

/// In frames.
const BLOCK: usize = 4096;
const VORBIS_COMMENT: u8 = 4;

pub struct Flac<W> {
    file: W,
    config: Verified<config::Encoder>,
    /// Holds no sound. It is written again at the end, with the length and the checksum.
    head: Stream,
    block: (FrameBuf, Context),
    waiting: Vec<i32>,
}

impl<W: Write + Seek> Flac<W> {
    pub fn new(mut file: W, tags: &Tags) -> io::Result<Self> {
        let mut head = Stream::new(RATE as usize, 2, 16).map_err(as_io)?;
        let comment = MetadataBlockData::new_unknown(VORBIS_COMMENT, &vorbis_comment(tags));
        head.add_metadata_block(comment.map_err(as_io)?);
        put(&head, &mut file)?;
        let config = config::Encoder::default().into_verified();
        let buffer = FrameBuf::with_size(2, BLOCK).map_err(as_io)?;
        Ok(Self {
            file,
            config: config.map_err(|(_, error)| as_io(error))?,
            head,
            block: (buffer, Context::new(16, 2)),
            waiting: Vec::new(),
        })
    }

    fn encode_waiting(&mut self) -> io::Result<()> {
        self.block.fill_interleaved(&self.waiting).map_err(as_io)?;
        self.waiting.clear();
        let ((buffer, context), info) = (&self.block, self.head.stream_info_mut());
        let number = context.current_frame_number().unwrap_or(0);
        let encoded =
            flacenc::encode_fixed_size_frame(&self.config, buffer, number, info).map_err(as_io)?;
        info.update_frame_info(&encoded);
        put(&encoded, &mut self.file)
    }
}

impl<W: Write + Seek> Encoder for Flac<W> {
    fn write(&mut self, frames: &[Frame]) -> io::Result<()> {
        for frame in frames {
            if self.waiting.len() == 2 * BLOCK {
                self.encode_waiting()?;
            }
            (self.waiting).extend(frame.map(|sample| i32::from(sixteen_bits(sample))));
        }
        Ok(())
    }

    fn finish(mut self: Box<Self>) -> io::Result<()> {
        if self.waiting.is_empty() {
            // In FLAC a length of nought means "unknown".
            self.waiting.resize(2 * BLOCK, 0);
        }
        self.encode_waiting()?;
        let info = self.head.stream_info_mut();
        info.set_block_sizes(BLOCK, BLOCK).map_err(as_io)?;
        info.set_md5_digest(&self.block.1.md5_digest());
        self.file.rewind()?;
        put(&self.head, &mut self.file)
    }
}

fn put(piece: &impl BitRepr, file: &mut impl Write) -> io::Result<()> {
    let mut bytes = ByteSink::new();
    piece.write(&mut bytes).map_err(as_io)?;
    file.write_all(bytes.as_slice())
}

fn vorbis_comment(tags: &Tags) -> Vec<u8> {
    let count = |count: usize| (count as u32).to_le_bytes();
    let counted = |text: &str| [&count(text.len()), text.as_bytes()].concat();
    let entries: Vec<_> = (tags.named(["TITLE", "ARTIST", "ALBUM"]))
        .map(|(name, text)| counted(&format!("{name}={text}")))
        .collect();
    [
        &counted("Plainsong")[..],
        &count(entries.len()),
        &entries.concat(),
    ]
    .concat()
}

fn as_io(error: impl ToString) -> io::Error {
    io::Error::other(error.to_string())
}
