//! A rendered song in a nameless file, so that it can be measured before it is levelled, however long it is.

use super::level::{Leveller, Meter};
use crate::playback::{Frame, Renderer};
use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::path::Path;
use std::sync::mpsc;
use std::{mem, panic, thread};

/// Frames that are passed on at a time.
const CHUNK: usize = 1 << 14;
/// Chunks that the renderer may be ahead of the meter.
const LEAD: usize = 4;

pub struct Take {
    file: File,
    frames: usize,
    meter: Meter,
}

impl Take {
    /// Renders on this thread, while another measures and stores.
    pub fn record(
        mut renderer: Renderer,
        scratch: &Path,
        report: impl Fn(f64) -> io::Result<()>,
    ) -> io::Result<Self> {
        let mut take = Self {
            file: tempfile::tempfile_in(scratch).or_else(|_| tempfile::tempfile())?,
            frames: 0,
            meter: Meter::new()?,
        };
        let (rendered, chunks) = mpsc::sync_channel::<Vec<Frame>>(LEAD);
        thread::scope(|scope| {
            let keeper = scope.spawn(|| chunks.into_iter().try_for_each(|it| take.keep(&it)));
            let mut done = 0.0;
            loop {
                let mut chunk = Vec::with_capacity(CHUNK);
                while chunk.len() < CHUNK
                    && let Some(block) = renderer.next_block()
                {
                    chunk.extend_from_slice(block);
                }
                let now = renderer.progress().max(done);
                report(now - mem::replace(&mut done, now))?;
                if chunk.is_empty() || rendered.send(chunk).is_err() {
                    break;
                }
            }
            drop(rendered);
            keeper.join().unwrap_or_else(|it| panic::resume_unwind(it))
        })?;
        Ok(take)
    }

    fn keep(&mut self, frames: &[Frame]) -> io::Result<()> {
        self.meter.add(frames)?;
        self.frames += frames.len();
        self.file.write_all(bytemuck::cast_slice(frames))
    }

    /// Hands on the levelled sound piece by piece, each with its share of the whole.
    pub fn play(mut self, mut hear: impl FnMut(&[Frame], f64) -> io::Result<()>) -> io::Result<()> {
        if self.frames == 0 {
            return hear(&[], 1.0);
        }
        self.file.rewind()?;
        let mut left = self.frames;
        let mut read = |chunk: &mut Vec<Frame>| {
            chunk.resize(left.min(CHUNK), [0.0; 2]);
            left -= chunk.len();
            self.file.read_exact(bytemuck::cast_slice_mut(chunk))
        };
        let (mut now, mut next) = (Vec::new(), Vec::new());
        read(&mut now)?;
        let mut leveller = Leveller::new(self.meter.gain(), &now);
        while !now.is_empty() {
            read(&mut next)?;
            leveller.apply(&mut now, &next);
            hear(&now, now.len() as f64 / self.frames as f64)?;
            mem::swap(&mut now, &mut next);
        }
        Ok(())
    }
}
