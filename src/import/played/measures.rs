//! A melody cut at the bar lines, its notes named and tied.

use super::bars::Bar;
use super::key;
use super::press::Note;
use crate::score::{Event, Frac, Key, Measure, Sound, Tone};
use crate::source::{Span, limits};

/// `notes` are in the order of their starts, none before the first bar. `room` is how many more tones may be made;
/// once it is used up the bars stay empty.
pub fn of(notes: &[Note], bars: &[(Bar, Key)], room: &mut usize) -> Vec<Measure> {
    let mut melody = Melody {
        waiting: notes,
        sounding: Vec::new(),
    };
    let measure = |&(bar, key): &(Bar, Key)| {
        let mut measure = Measure {
            length: bar.end - bar.start,
            meter: Some(bar.meter),
            key,
            ..Measure::default()
        };
        let mut now = bar.start;
        while now < bar.end && *room > 0 {
            let mut event = melody.advance(now, bar.end, key);
            (event.offset, now) = (now - bar.start, now + event.length);
            *room = room.saturating_sub(event.tones().len());
            if event.length < measure.length || !event.tones().is_empty() {
                measure.events.push(event);
            }
        }
        measure
    };
    bars.iter().map(measure).collect()
}

struct Melody<'a> {
    waiting: &'a [Note],
    /// Each with its end.
    sounding: Vec<(Tone, Frac)>,
}

impl Melody<'_> {
    /// What sounds from `now` until the next note starts or ends, or the bar does.
    fn advance(&mut self, now: Frac, bar_end: Frac, key: Key) -> Event {
        let due;
        (due, self.waiting) =
            (self.waiting).split_at(self.waiting.partition_point(|note| note.start <= now));
        let next_start = self.waiting.first().map(|note| note.start);
        let mut graces = Vec::new();
        for note in due.iter().take(limits::TONES) {
            let next = (self.waiting.iter().take(8)).filter(|next| next.start == note.end);
            let pitch = key::spell(key, note.pitch, next.map(|next| next.pitch));
            let tone = Tone::new(pitch, Frac::ONE, Span::default());
            if note.end > now {
                self.sounding.push((tone, note.end));
            } else {
                graces.push(tone);
            }
        }
        self.sounding.sort_by_key(|(tone, _)| tone.pitch.midi());
        let ends = self.sounding.iter().map(|&(_, end)| end);
        let end = ends.chain(next_start).fold(bar_end, Frac::min);
        let end = change_of_division(now, end).unwrap_or(end);
        let piece = |&(tone, last): &(Tone, Frac)| Tone {
            length: end - now,
            tied: last > end,
            ..tone
        };
        let sound = match &self.sounding[..] {
            [] => Sound::Rest,
            tones => Sound::Tones(tones.iter().map(piece).collect()),
        };
        self.sounding.retain(|&(_, last)| last > end);
        let mut event = Event::new(now, end - now, sound, Span::default());
        if !graces.is_empty() {
            event.marks_mut().graces = graces;
        }
        event
    }
}

/// Where a note that is held between beats of different divisions has to be tied, as no tuplet can span both.
fn change_of_division(start: Frac, end: Frac) -> Option<Frac> {
    let [from, to] = [start, end].map(|time| time.den() >> time.den().trailing_zeros());
    let beat = match from {
        1 => Frac::from(end.floor()),
        _ => Frac::from(start.ceil()),
    };
    (from != to && !start.is_whole() && !end.is_whole() && start < beat && beat < end)
        .then_some(beat)
}
