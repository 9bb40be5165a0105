//! MP3 files at a constant bit rate, in which a player can find any moment exactly.
//!
//! They are made frame by frame, because the crate's own stream keeps such a file in memory until its end.

use super::encoder::{Encoder, RATE, Tags};
use crate::playback::Frame;
use rusty_mp3::Mp3Encode;
use rusty_mp3::encode::lametag::{self, ENCODER_DELAY, TagInfo, TagStats};
use rusty_mp3::header::FrameHeader;
use std::io::{self, Seek, SeekFrom, Write};

/// Of each channel, in one MP3 frame.
const SAMPLES: usize = 1152;

pub struct Mp3<W> {
    file: W,
    encoder: Mp3Encode,
    header: FrameHeader,
    waiting: Vec<Vec<f32>>,
    length: u64,
    /// The first frame holds no sound. It tells players the exact length, once that is known.
    summary_at: u64,
    totals: TagStats,
}

impl<W: Write + Seek> Mp3<W> {
    pub fn new(mut file: W, tags: &Tags, channels: u16, kilobits: u32) -> io::Result<Self> {
        let header =
            rusty_mp3::encoder_header(RATE, channels, kilobits).map_err(io::Error::other)?;
        file.write_all(&id3(tags))?;
        let summary_at = file.stream_position()?;
        let summary_size = lametag::tag_header(&header).frame_size();
        file.write_all(&vec![0; summary_size])?;
        Ok(Self {
            file,
            encoder: Mp3Encode::default(),
            header,
            waiting: vec![Vec::new(); channels.into()],
            length: 0,
            summary_at,
            totals: TagStats::new(summary_size),
        })
    }

    fn push(&mut self, frame: Frame) -> io::Result<()> {
        match &mut self.waiting[..] {
            [mono] => mono.push(0.5 * (frame[0] + frame[1])),
            stereo => (stereo.iter_mut().zip(frame)).for_each(|(side, it)| side.push(it)),
        }
        if self.waiting[0].len() < SAMPLES {
            return Ok(());
        }
        // A frame's share of the bit rate is no whole number of bytes, so some take one more.
        let bytes_in = |frames| {
            frames * SAMPLES as u64 * u64::from(self.header.bitrate_kbps * 125) / u64::from(RATE)
        };
        let done = u64::from(self.totals.frames());
        self.header.padding = bytes_in(done + 1) - bytes_in(done) > bytes_in(1);
        let bytes = (self.encoder.encode_frame(&self.header, &self.waiting, None))
            .map_err(io::Error::other)?;
        self.waiting.iter_mut().for_each(Vec::clear);
        self.totals.add_frame(&bytes);
        self.file.write_all(&bytes)
    }
}

impl<W: Write + Seek> Encoder for Mp3<W> {
    fn write(&mut self, frames: &[Frame]) -> io::Result<()> {
        self.length += frames.len() as u64;
        frames.iter().try_for_each(|&frame| self.push(frame))
    }

    fn finish(mut self: Box<Self>) -> io::Result<()> {
        let frames = lametag::frames_for(self.length, ENCODER_DELAY, SAMPLES);
        (self.length..frames * SAMPLES as u64).try_for_each(|_| self.push([0.0; 2]))?;
        let info = TagInfo {
            vbr: false,
            delay: ENCODER_DELAY,
            padding: lametag::padding_for(self.length, ENCODER_DELAY, SAMPLES) as usize,
        };
        let summary = lametag::tag_frame(&lametag::tag_header(&self.header), &self.totals, &info);
        self.file.seek(SeekFrom::Start(self.summary_at))?;
        self.file.write_all(&summary)
    }
}

/// ID3 version 2.3 with UTF-16 text, which old and new players all read.
fn id3(tags: &Tags) -> Vec<u8> {
    let mut entries = Vec::new();
    for (name, text) in tags.named(["TIT2", "TPE1", "TALB"]) {
        let mut body = b"\x01\xFF\xFE".to_vec();
        body.extend(text.encode_utf16().flat_map(u16::to_le_bytes));
        let size = (body.len() as u32).to_be_bytes();
        entries.extend([name.as_bytes(), &size, &[0, 0], &body].concat());
    }
    if entries.is_empty() {
        return entries;
    }
    let size = [21, 14, 7, 0].map(|shift| (entries.len() >> shift) as u8 & 0x7F);
    [&b"ID3\x03\0\0"[..], &size, &entries].concat()
}
