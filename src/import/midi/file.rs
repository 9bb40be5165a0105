//! The events of a MIDI file, gathered by kind. Times are in quarter notes, and every list is in their order.

use std::collections::{BTreeMap, VecDeque};

use midly::{EventIter, Format, MetaMessage, MidiMessage, Timing, TrackEventKind};

use crate::import::limits::MOST_NOTES;
use crate::import::losses::Losses;
use crate::import::played::Press;
use crate::score::{Frac, Key, Meter, Mode, NoteName};
use crate::source::limits;

/// More notes than are kept are read, so that a long file loses its end and not its last tracks.
const MOST_READ: usize = 4 * MOST_NOTES;

#[derive(Default)]
pub struct File<'a> {
    /// The smallest step of time.
    pub tick: f64,
    pub track_count: usize,
    /// By track and channel.
    pub parts: BTreeMap<(usize, u8), Vec<Press>>,
    /// Each with its channel.
    pub programs: Vec<(f64, (u8, u8))>,
    /// Quarter notes a minute.
    pub tempos: Vec<(f64, f64)>,
    pub meters: Vec<(f64, Meter)>,
    pub keys: Vec<(f64, Key)>,
    pub texts: Vec<(f64, Text<'a>)>,
}

#[derive(Clone, Copy)]
pub struct Text<'a> {
    pub track: usize,
    pub kind: TextKind,
    pub bytes: &'a [u8],
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TextKind {
    Name,
    Lyric,
    Marker,
    Copyright,
    Remark,
}

struct Reader<'a, 'out> {
    file: File<'a>,
    losses: &'out mut Losses,
    /// A file that counts in seconds has no use for tempos.
    is_metrical: bool,
    taken: usize,
    /// By channel and pitch, the keys that are down in this track, the earliest first.
    held: BTreeMap<(u8, u8), VecDeque<Press>>,
}

pub fn read<'a>(bytes: &'a [u8], losses: &mut Losses) -> Result<File<'a>, String> {
    const BAD_HEADER: &str = "it is a MIDI file whose header is damaged";
    // The parser cannot take the one frame rate that has no opposite.
    if bytes.get(12) == Some(&0x80) {
        return Err(BAD_HEADER.into());
    }
    let (header, tracks) = midly::parse(bytes).map_err(|_| BAD_HEADER)?;
    let ticks = match header.timing {
        Timing::Metrical(ticks) => f64::from(ticks.as_int()),
        Timing::Timecode(frames, parts) => f64::from(frames.as_f32()) * f64::from(parts) / 2.0,
    };
    if ticks == 0.0 {
        return Err(BAD_HEADER.into());
    }
    let promised = tracks.size_hint().0;
    let mut reader = Reader {
        file: File {
            tick: 1.0 / ticks,
            ..File::default()
        },
        losses,
        is_metrical: matches!(header.timing, Timing::Metrical(_)),
        taken: 0,
        held: BTreeMap::new(),
    };
    let mut start = 0.0;
    for events in tracks.flatten() {
        let end = reader.track(events, start);
        reader.file.track_count += 1;
        if header.format == Format::Sequential {
            start = end.ceil();
        }
    }
    if reader.file.track_count < promised {
        reader.losses.damaged("cut off or damaged");
    }
    Ok(reader.finish())
}

impl<'a> Reader<'a, '_> {
    /// Gives the time at which the track ends.
    fn track(&mut self, mut events: EventIter<'a>, start: f64) -> f64 {
        let (mut ticks, mut now, mut status) = (0, start, None);
        let mut is_closed = false;
        while let Some(Ok(event)) = events.next() {
            // Some programs let running status go on past a meta event, which the standard does not.
            status = events.running_status().or(status);
            *events.running_status_mut() = status;
            ticks += u64::from(event.delta.as_int());
            let time = start + ticks as f64 * self.file.tick;
            if self.taken > MOST_READ || time > f64::from(limits::HOURS) * 3600.0 * 8.0 {
                self.losses.too_long();
                is_closed = true;
                break;
            }
            now = time;
            match event.kind {
                TrackEventKind::Midi { channel, message } => {
                    self.message(now, channel.as_int(), message);
                }
                TrackEventKind::Meta(MetaMessage::EndOfTrack) => is_closed = true,
                TrackEventKind::Meta(message) => self.meta(now, message),
                TrackEventKind::SysEx(_) | TrackEventKind::Escape(_) => {}
            }
        }
        if !is_closed {
            self.losses.damaged("cut off or damaged");
        }
        self.end_held_notes(now);
        now
    }

    fn message(&mut self, now: f64, channel: u8, message: MidiMessage) {
        match message {
            MidiMessage::NoteOn { key, vel } if vel > 0 => {
                self.taken += 1;
                let press = Press {
                    start: now,
                    end: now,
                    pitch: key.as_int(),
                    velocity: vel.as_int(),
                };
                let held = self.held.entry((channel, press.pitch)).or_default();
                held.push_back(press);
            }
            MidiMessage::NoteOn { key, .. } | MidiMessage::NoteOff { key, .. } => {
                let held = self.held.get_mut(&(channel, key.as_int()));
                if let Some(press) = held.and_then(VecDeque::pop_front) {
                    self.part(channel).push(Press { end: now, ..press });
                }
            }
            MidiMessage::ProgramChange { program } => {
                self.taken += 1;
                self.file.programs.push((now, (channel, program.as_int())));
            }
            MidiMessage::PitchBend { bend } if bend.as_int() != 0 => {
                self.losses.left_out("Pitch bends");
            }
            MidiMessage::Controller { controller, value } if controller == 64 && value >= 64 => {
                self.losses.left_out("Presses of the sustain pedal");
            }
            MidiMessage::Controller { controller, .. }
                if now > 0.0 && controller != 64 && controller < 120 =>
            {
                (self.losses).left_out("Changes of volume and other controllers");
            }
            _ => {}
        }
    }

    fn part(&mut self, channel: u8) -> &mut Vec<Press> {
        let track = self.file.track_count;
        self.file.parts.entry((track, channel)).or_default()
    }

    /// A note that is never let go lasts until the next note of its part starts, and for a beat at least.
    fn end_held_notes(&mut self, end: f64) {
        let mut unended: BTreeMap<u8, Vec<Press>> = BTreeMap::new();
        for ((channel, _), presses) in std::mem::take(&mut self.held) {
            unended.entry(channel).or_default().extend(presses);
        }
        for (channel, presses) in unended.into_iter().filter(|it| !it.1.is_empty()) {
            let all = self.part(channel).iter().chain(&presses);
            let mut starts: Vec<_> = all.map(|press| press.start).collect();
            starts.sort_by(f64::total_cmp);
            for press in presses {
                let next = starts.get(starts.partition_point(|&it| it < press.start + 0.1));
                let last = end.clamp(press.start + 1.0, press.start + 4.0);
                let end = next.copied().unwrap_or(last);
                self.part(channel).push(Press { end, ..press });
                if channel != DRUM_CHANNEL {
                    (self.losses).changed("Notes that never end", "last until the next");
                }
            }
        }
    }

    fn meta(&mut self, now: f64, message: MetaMessage<'a>) {
        self.taken += 1;
        let (track, file) = (self.file.track_count, &mut self.file);
        let (kind, bytes) = match message {
            MetaMessage::Tempo(microseconds) if microseconds > 0 && self.is_metrical => {
                return (file.tempos).push((now, 60e6 / f64::from(microseconds.as_int())));
            }
            MetaMessage::TimeSignature(count, halvings @ 0..=6, ..) => {
                let meter = Meter::new(count.into(), 1 << halvings);
                return file.meters.extend(meter.map(|meter| (now, meter)));
            }
            MetaMessage::KeySignature(fifths @ -7..=7, is_minor) => {
                let (above, mode) = if is_minor {
                    (3, Mode::Minor)
                } else {
                    (0, Mode::Major)
                };
                let tonic = NoteName::of_fifths(i32::from(fifths) + above);
                return file.keys.push((now, Key { tonic, mode }));
            }
            MetaMessage::TrackName(bytes) => (TextKind::Name, bytes),
            MetaMessage::Lyric(bytes) => (TextKind::Lyric, bytes),
            MetaMessage::Marker(bytes) => (TextKind::Marker, bytes),
            MetaMessage::Copyright(bytes) => (TextKind::Copyright, bytes),
            MetaMessage::Text(bytes) => (TextKind::Remark, bytes),
            _ => return,
        };
        let bytes = &bytes[..bytes.len().min(limits::SYLLABLE_BYTES)];
        file.texts.push((now, Text { track, kind, bytes }));
    }

    fn finish(self) -> File<'a> {
        fn sort<T>(timed: &mut [(f64, T)]) {
            timed.sort_by(|a, b| a.0.total_cmp(&b.0));
        }
        let mut file = self.file;
        sort(&mut file.programs);
        sort(&mut file.tempos);
        sort(&mut file.meters);
        sort(&mut file.keys);
        sort(&mut file.texts);
        let mut starts: Vec<_> = file.parts.values().flatten().map(|it| it.start).collect();
        if starts.len() > MOST_NOTES {
            self.losses.too_long();
            let (_, &mut cut, _) = starts.select_nth_unstable_by(MOST_NOTES, f64::total_cmp);
            (file.parts.values_mut()).for_each(|part| part.retain(|press| press.start < cut));
        }
        file.parts.retain(|_, part| !part.is_empty());
        if file.parts.len() > limits::VOICES {
            (self.losses).past_limit(&format!("{} voices", limits::VOICES));
            file.parts = file.parts.into_iter().take(limits::VOICES).collect();
        }
        for part in file.parts.values_mut() {
            part.sort_by(|a, b| a.start.total_cmp(&b.start).then(a.pitch.cmp(&b.pitch)));
        }
        file
    }
}

/// For the times of signatures, which some programs put a tick or two late.
pub fn on_grid(time: f64) -> Frac {
    Frac::nearest(time, 24)
}

pub(super) const DRUM_CHANNEL: u8 = 9;
