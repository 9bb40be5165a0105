//! Plays the synth through the sound card, by way of rodio.

mod devices;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::time::{Duration, Instant};

pub use devices::{audio_devices, default_audio_device};
use rodio::cpal::{self, BufferSize, ErrorKind};
use rodio::{ChannelCount, DeviceSinkBuilder, MixerDeviceSink, SampleRate, Source};
use rtrb::{Consumer, Producer, RingBuffer};

use super::font::LoadedFont;
use super::frame::Frame;
use super::link::Engine;
use super::sink::Sink;
use super::synth::Synth;

/// Frames for each call from the device: 16 ms at 48 kHz. A call may be about that late unheard.
/// Some cards take only the second, or only their own.
const PERIODS: [BufferSize; 3] = [
    BufferSize::Fixed(768),
    BufferSize::Fixed(1024),
    BufferSize::Default,
];
/// Frames rendered between looks at the commands.
const BLOCK: usize = 256;
/// Devices report errors and go on playing, so only a long silence proves one lost.
const STALL: Duration = Duration::from_millis(2500);
/// An open device wakes the processor a hundred times a second, even for silence.
const IDLE_SECONDS: u64 = 3;
const FADE_OUT: Duration = Duration::from_millis(70);

type Font = Option<LoadedFont>;

#[derive(Default)]
struct Signals {
    blocks: AtomicU64,
    idle_frames: AtomicU64,
    lost: AtomicBool,
    replaced: AtomicBool,
    closing: AtomicBool,
}

pub enum Health {
    Playing,
    /// The system has another output for us, as when a headset is connected.
    Replaced,
    Stopped,
}

/// An open sound card that plays nothing yet.
pub struct Device {
    sink: MixerDeviceSink,
    signals: Arc<Signals>,
}

impl Device {
    /// Opens the output with this name, or else the one that the system has chosen.
    pub fn open(name: Option<&str>) -> Option<Self> {
        devices::find(name).iter().find_map(Self::open_card)
    }

    fn open_card(card: &cpal::Device) -> Option<Self> {
        let signals = Arc::new(Signals::default());
        let flags = signals.clone();
        let on_error = move |error: cpal::Error| match error.kind() {
            ErrorKind::DeviceNotAvailable => flags.lost.store(true, Relaxed),
            ErrorKind::StreamInvalidated => flags.replaced.store(true, Relaxed),
            _ => {}
        };
        let builder = || {
            let builder = DeviceSinkBuilder::from_device(card.clone()).ok()?;
            Some(builder.with_error_callback(on_error.clone()))
        };
        let at_own_rate = |period| builder()?.with_buffer_size(period).open_stream().ok();
        let mut sink = (PERIODS.into_iter().find_map(at_own_rate))
            .or_else(|| builder()?.open_sink_or_fallback().ok())?;
        sink.log_on_drop(false);
        Some(Self { sink, signals })
    }

    pub fn play(self, engine: Engine, font: Option<&LoadedFont>) -> Speakers {
        let (channels, rate) = (
            self.sink.config().channel_count(),
            self.sink.config().sample_rate(),
        );
        let (stream, controls) = Stream::new(engine, font, channels, rate, self.signals.clone());
        self.sink.mixer().add(stream);
        Speakers {
            device: self,
            controls,
            last_progress: (0, Instant::now()),
        }
    }
}

/// The far ends of a stream's queues.
struct Controls {
    new_fonts: Producer<Font>,
    old_fonts: Consumer<Font>,
    engine: Receiver<Engine>,
}

/// A sound card whose audio thread has the engine.
pub struct Speakers {
    device: Device,
    controls: Controls,
    last_progress: (u64, Instant),
}

impl Speakers {
    pub fn set_font(&mut self, font: Option<&LoadedFont>) {
        // Only a stalled stream lets the ring fill, and the next stream starts with this font.
        self.controls.new_fonts.push(font.cloned()).ok();
    }

    /// Frees replaced fonts, and says whether the device still takes sound.
    pub fn tend(&mut self) -> Health {
        while self.controls.old_fonts.pop().is_ok() {}
        let blocks = self.device.signals.blocks.load(Relaxed);
        if blocks != self.last_progress.0 {
            self.last_progress = (blocks, Instant::now());
        }
        let signals = &self.device.signals;
        // One that is replaced before it has played anything would only be so again.
        if signals.replaced.load(Relaxed) && blocks > 0 {
            Health::Replaced
        } else if signals.lost.load(Relaxed) || self.last_progress.1.elapsed() > STALL {
            Health::Stopped
        } else {
            Health::Playing
        }
    }

    /// Whether nothing has sounded or been asked for in a while.
    pub fn is_idle(&self) -> bool {
        let rate = u64::from(self.device.sink.config().sample_rate().get());
        self.device.signals.idle_frames.load(Relaxed) > IDLE_SECONDS * rate
    }

    /// Fades out, closes the device and takes the engine back.
    pub fn close(self) -> Option<Engine> {
        if !self.is_idle() {
            self.device.signals.closing.store(true, Relaxed);
            std::thread::sleep(FADE_OUT);
        }
        drop(self.device);
        self.controls.engine.recv().ok()
    }
}

/// The audio callback. It takes no lock, and neither allocates nor frees.
struct Stream {
    engine: Option<Engine>,
    engine_return: SyncSender<Engine>,
    synth: Synth,
    new_fonts: Consumer<Font>,
    old_fonts: Producer<Font>,
    signals: Arc<Signals>,
    channels: ChannelCount,
    rate: SampleRate,
    /// One block, interleaved for the device.
    samples: Vec<f32>,
    next: usize,
}

impl Stream {
    fn new(
        mut engine: Engine,
        font: Option<&LoadedFont>,
        channels: ChannelCount,
        rate: SampleRate,
        signals: Arc<Signals>,
    ) -> (Self, Controls) {
        let mut synth = Synth::new(rate.get(), font);
        engine.attach(&mut synth);
        let (engine_return, returned) = sync_channel(1);
        let ((to_stream, new_fonts), (old_fonts, from_stream)) =
            (RingBuffer::new(16), RingBuffer::new(16));
        let samples = vec![0.0; BLOCK * usize::from(channels.get())];
        let next = samples.len();
        let stream = Self {
            engine: Some(engine),
            engine_return,
            synth,
            new_fonts,
            old_fonts,
            signals,
            channels,
            rate,
            samples,
            next,
        };
        (
            stream,
            Controls {
                new_fonts: to_stream,
                old_fonts: from_stream,
                engine: returned,
            },
        )
    }

    fn refill(&mut self) {
        let Some(engine) = &mut self.engine else {
            return;
        };
        if !self.old_fonts.is_full()
            && let Ok(mut font) = self.new_fonts.pop()
        {
            engine.sequencer.silence(&mut self.synth);
            self.synth.swap_font(&mut font);
            engine.attach(&mut self.synth);
            self.old_fonts.push(font).ok();
        }
        if engine.has_work() || !self.synth.is_asleep() {
            self.signals.idle_frames.store(0, Relaxed);
        } else {
            self.signals.idle_frames.fetch_add(BLOCK as u64, Relaxed);
        }
        // The position is reported before rendering, which is about what is being heard.
        engine.obey(&mut self.synth);
        if self.signals.closing.load(Relaxed) {
            self.synth.set_volume(0.0);
        }
        let mut frames: [Frame; BLOCK] = [[0.0; 2]; BLOCK];
        self.synth.perform(&mut engine.sequencer, &mut frames);
        for (slots, [left, right]) in self
            .samples
            .chunks_exact_mut(self.channels.get().into())
            .zip(frames)
        {
            match slots {
                [first, second, ..] => (*first, *second) = (left, right),
                mono => mono.fill(0.5 * (left + right)),
            }
        }
        self.signals.blocks.fetch_add(1, Relaxed);
    }
}

impl Iterator for Stream {
    type Item = f32;

    #[inline]
    fn next(&mut self) -> Option<f32> {
        if self.next == self.samples.len() {
            self.refill();
            self.next = 0;
        }
        self.next += 1;
        Some(self.samples[self.next - 1])
    }
}

impl Source for Stream {
    fn current_span_len(&self) -> Option<usize> {
        None
    }

    fn channels(&self) -> ChannelCount {
        self.channels
    }

    fn sample_rate(&self) -> SampleRate {
        self.rate
    }

    fn total_duration(&self) -> Option<Duration> {
        None
    }
}

impl Drop for Stream {
    fn drop(&mut self) {
        if let Some(mut engine) = self.engine.take() {
            engine.sequencer.silence(&mut self.synth);
            self.engine_return.send(engine).ok();
        }
    }
}

#[cfg(test)]
mod tests;
