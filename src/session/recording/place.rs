//! Where in a song a take goes, what is heard meanwhile, and the text that it becomes.

use std::ops::Range;
use std::sync::Arc;

use crate::document::Document;
use crate::export::{Format, abc_passage};
use crate::import::played::{Press, take};
use crate::notation::Notation;
use crate::score::{
    Event, Frac, Interval, Look, Measure, Meter, NoteName, Pitch, Score, Shown, Signature, Voice,
};
use crate::song::Song;
use crate::timeline::{Bar, Timeline};

/// How long the metronome goes on.
const MOST_BARS: u32 = 2000;
/// Put at the cursor for a trial, this note shows all that holds there.
const PROBE: &str = "=C";

pub struct Place {
    /// Of the file's text.
    pub range: Range<usize>,
    /// When the place is reached in the song.
    pub start: Frac,
    /// The song's other voices, and bars for the metronome.
    pub backing: Arc<Timeline>,
    slot: take::Slot,
    /// `None` in a notation other than ABC.
    manner: Option<Manner>,
}

/// How ABC is to be typed at the place.
struct Manner {
    unit: Frac,
    /// From the note typed to the one that sounds.
    transposition: Interval,
    signature: Signature,
    /// The notes that stand earlier in the bar, whose accidentals still hold.
    earlier: Vec<Pitch>,
    needs_space: bool,
}

impl Place {
    pub fn at_cursor(document: &Document) -> Option<Self> {
        let range = document.selection().range();
        if document.notation() != Notation::Abc {
            let timeline = &document.song().timeline;
            let bar = timeline.bars.first();
            let slot = take::Slot {
                meter: bar.and_then(|bar| bar.meter).unwrap_or_default(),
                key: bar.map(|bar| bar.key).unwrap_or_default(),
                lead: Frac::ZERO,
                opens_voice: true,
            };
            let silent = Timeline {
                tempos: timeline.tempos.clone(),
                ..Timeline::default()
            };
            return Some(Self::new(range, Frac::ZERO, silent, slot, None));
        }
        let (song, at) = document.trial(PROBE)?;
        let (voice, index, probe) = find(&song, at)?;
        let (measure, pitch) = (&voice.measures[index], probe.tones().first()?.pitch);
        let before = || {
            (measure.events.iter()).filter(|it| it.layer == probe.layer && it.offset < probe.offset)
        };
        let meter = measure.meter.unwrap_or_default();
        let filled = probe.offset + completed(voice, index, probe.offset);
        let slot = take::Slot {
            meter,
            key: measure.key,
            lead: filled - meter.bar_length() * (filled / meter.bar_length()).floor(),
            opens_voice: index == 0 && before().next().is_none() && song.score.voices.len() == 1,
        };
        let last_typed = document.text().slice(document.tune_start()..range.start);
        let manner = Manner {
            unit: probe.length,
            transposition: Interval::between(NoteName::default().in_octave(4), pitch),
            signature: measure.look.signature,
            earlier: before()
                .flat_map(Event::tones)
                .map(|tone| tone.pitch)
                .collect(),
            needs_space: !last_typed.ends_with(char::is_whitespace),
        };
        let heard = song
            .timeline
            .notes
            .iter()
            .find(|note| note.span.range().contains(&at))?;
        let mut backing = Timeline::clone(&song.timeline);
        backing.notes.retain(|note| note.voice != heard.voice);
        Some(Self::new(range, heard.start, backing, slot, Some(manner)))
    }

    fn new(
        range: Range<usize>,
        start: Frac,
        mut backing: Timeline,
        slot: take::Slot,
        manner: Option<Manner>,
    ) -> Self {
        let length = slot.meter.bar_length();
        let bar = |count: u32| Bar {
            start: start - slot.lead + length * i64::from(count),
            length,
            number: count + 1,
            lead: Frac::ZERO,
            meter: Some(slot.meter),
            key: slot.key,
        };
        backing.bars = (0..MOST_BARS).map(bar).collect();
        backing.end = bar(MOST_BARS).start;
        Self {
            range,
            start,
            backing: Arc::new(backing),
            slot,
            manner,
        }
    }

    /// `presses` are timed as the song is.
    pub fn measures(&self, mut presses: Vec<Press>, quarter_seconds: f64) -> Vec<Measure> {
        let downbeat = (self.start - self.slot.lead).to_f64();
        for press in &mut presses {
            (press.start, press.end) = (press.start - downbeat, press.end - downbeat);
        }
        take::measures(presses, self.slot, quarter_seconds)
    }

    /// What to put in the text, if its notation is ABC.
    pub fn passage(&self, measures: &[Measure]) -> Option<String> {
        let (manner, mut measures) = (self.manner.as_ref()?, measures.to_vec());
        for (index, measure) in measures.iter_mut().enumerate() {
            measure.key = measure.key.transposed(-manner.transposition);
            measure.look = Look {
                signature: manner.signature,
                ..Look::default()
            };

            for tone in measure.events.iter_mut().flat_map(Event::tones_mut) {
                let name = tone.pitch.name;
                let clashes = |it: &Pitch| it.name.step == name.step && it.name != name;
                if index == 0 && manner.earlier.iter().any(clashes) {
                    tone.accidental = Shown::Always;
                }
                tone.pitch = tone.pitch.transposed(-manner.transposition);
            }
        }
        let space = if manner.needs_space { " " } else { "" };
        Some(space.to_owned() + &abc_passage(&self.score(measures), manner.unit))
    }

    /// The take as a tune of its own.
    pub fn song(&self, measures: Vec<Measure>) -> String {
        let (text, _) = Format::Abc.text(&self.score(measures)).unwrap_or_default();
        text
    }

    fn score(&self, measures: Vec<Measure>) -> Score {
        let voice = Voice {
            measures,
            ..Voice::default()
        };
        Score {
            title: "Recording".into(),
            tempo: Frac::nearest(self.backing.tempos.qpm_at(self.start.to_f64()), 1),
            voices: vec![voice],
            ..Score::default()
        }
    }
}

/// The note written at this place of the tune, with its voice and the index of its measure.
fn find(song: &Song, at: usize) -> Option<(&Voice, usize, &Event)> {
    song.score.voices.iter().find_map(|voice| {
        voice
            .measures
            .iter()
            .enumerate()
            .find_map(|(index, measure)| {
                let is_it =
                    |event: &&Event| event.span.range().contains(&at) && event.tones().len() == 1;
                Some((voice, index, measure.events.iter().find(is_it)?))
            })
    })
}

/// How much of its bar lies before a measure that follows a short one at a repeat sign or double bar.
fn completed(voice: &Voice, index: usize, offset: Frac) -> Frac {
    let is_split = |before: &&Measure| {
        let full = before.meter.map_or(Frac::ZERO, Meter::bar_length);
        index > 1 && before.length + offset < full && voice.section_breaks()[index]
    };
    (voice.measures[..index].last().filter(is_split)).map_or(Frac::ZERO, |before| before.length)
}
