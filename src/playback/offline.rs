//! Renders a song without a device, through the same code as the speakers.

use std::sync::Arc;

use rayon::prelude::*;

use super::font::LoadedFont;
use super::frame::Frame;
use super::music::Music;
use super::practice::Practice;
use super::sequencer::Sequencer;
use super::synth::Synth;
use crate::timeline::Timeline;

/// The longest that releases and reverb may ring after the last note.
const LONGEST_TAIL_SECONDS: usize = 8;
const BLOCK: usize = 2048;

pub struct Renderer {
    sequencer: Sequencer,
    synth: Synth,
    length: f64,
    tail_left: usize,
    block: Vec<Frame>,
}

impl Renderer {
    /// Plays the song once from its start, so the loop and the trainer do not apply.
    pub fn new(
        timeline: Arc<Timeline>,
        practice: &Practice,
        font: Option<&LoadedFont>,
        rate: u32,
    ) -> Self {
        if let Some(font) = font {
            let samples = font.samples_for(&timeline, practice);
            samples.par_iter().for_each(|&it| _ = font.fetch(it));
        }
        let (mut sequencer, mut synth) = (Sequencer::default(), Synth::new(rate, font));
        let length = timeline.end.to_f64();
        sequencer.swap_music(&mut Music::new(timeline), &mut synth);
        sequencer.swap_practice(
            &mut Box::new(Practice {
                loop_range: None,
                ..practice.clone()
            }),
            &mut synth,
        );
        sequencer.play(&mut synth);
        Self {
            sequencer,
            synth,
            length,
            tail_left: LONGEST_TAIL_SECONDS * rate as usize,
            block: vec![[0.0; 2]; BLOCK],
        }
    }

    /// The next frames, within -1 to 1, or `None` once the last note has died away.
    pub fn next_block(&mut self) -> Option<&[Frame]> {
        if !self.sequencer.is_playing() {
            self.tail_left = self
                .tail_left
                .checked_sub(BLOCK)
                .filter(|_| !self.synth.is_asleep())?;
        }
        self.synth.perform(&mut self.sequencer, &mut self.block);
        Some(&self.block)
    }

    /// From 0 to 1.
    pub fn progress(&self) -> f64 {
        if self.sequencer.is_playing() {
            self.sequencer.position() / self.length
        } else {
            1.0
        }
    }
}
