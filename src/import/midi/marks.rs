//! What stands above and below the notes: tempos, instruments, loudness and syllables.

use crate::import::losses::Losses;
use crate::import::played::Note;
use crate::import::played::bars::Bar;
use crate::score::{Direction, Dynamic, Frac, Key, Placed, Syllable, Voice};
use crate::source::Span;

/// A voice, with the time at which each of its events starts.
pub struct Marker<'a> {
    voice: &'a mut Voice,
    bars: &'a [(Bar, Key)],
    /// Each with its measure and its event, of which an empty measure has none.
    starts: Vec<(f64, usize, Option<usize>)>,
}

impl<'a> Marker<'a> {
    pub fn new(voice: &'a mut Voice, bars: &'a [(Bar, Key)]) -> Self {
        let mut starts = Vec::new();
        for (at, (measure, (bar, _))) in voice.measures.iter().zip(bars).enumerate() {
            starts.extend((measure.events.is_empty()).then(|| (bar.start.to_f64(), at, None)));
            for (index, event) in measure.events.iter().enumerate() {
                starts.push(((bar.start + event.offset).to_f64(), at, Some(index)));
            }
        }
        Self {
            voice,
            bars,
            starts,
        }
    }

    fn nearest(&self, time: f64) -> Option<(f64, usize, Option<usize>)> {
        let next = self.starts.partition_point(|it| it.0 < time);
        let around = self.starts.iter().skip(next.saturating_sub(1)).take(2);
        (around.copied()).min_by(|a, b| (a.0 - time).abs().total_cmp(&(b.0 - time).abs()))
    }

    /// At the note or rest nearest to `time`, in place of one of its kind that is there.
    pub fn direct(&mut self, time: f64, what: Direction) {
        let is_past_end = (self.bars.last()).is_none_or(|(bar, _)| bar.end.to_f64() <= time);
        let Some((_, at, event)) = self.nearest(time).filter(|_| !is_past_end) else {
            return;
        };
        let measure = &mut self.voice.measures[at];
        let offset = event.map_or(Frac::ZERO, |index| measure.events[index].offset);
        let kind = std::mem::discriminant::<Direction>;
        let directions = &mut measure.directions;
        directions.retain(|it| it.offset != offset || kind(&it.what) != kind(&what));
        let span = Span::default();
        let place = directions.partition_point(|it| it.offset <= offset);
        directions.insert(place, Placed { offset, what, span });
    }

    /// False if no note starts near `time`.
    pub fn sing(&mut self, time: f64, syllable: &Syllable) -> bool {
        let Some((start, at, Some(index))) = self.nearest(time) else {
            return false;
        };
        let event = &mut self.voice.measures[at].events[index];
        if event.tones().is_empty() || (start - time).abs() > 1.0 {
            return false;
        }
        match &mut event.marks_mut().verses[..] {
            [Some(first)] => {
                first.text += if first.hyphen { "" } else { " " };
                first.text += &syllable.text;
                first.hyphen = syllable.hyphen;
            }
            _ => event.marks_mut().verses = vec![Some(syllable.clone())],
        }
        true
    }

    /// A dynamic wherever a bar is clearly louder or softer than the last one marked, if any is.
    pub fn dynamics(&mut self, notes: &[Note]) {
        let mut levels: Vec<(f64, u8)> = Vec::new();
        let mut rest = notes;
        for (bar, _) in self.bars {
            let count = rest.partition_point(|note| note.start < bar.end);
            let (inside, ahead) = (&rest[..count], &rest[..rest.len().min(count.max(12))]);
            rest = &rest[count..];
            let Some(first) = inside.first() else {
                continue;
            };
            // A program sets a level outright; a player's few notes may differ by chance.
            let is_even = count > 2
                && inside
                    .iter()
                    .all(|it| it.velocity.abs_diff(first.velocity) < 2);
            let (judged, clear) = if is_even {
                (inside, 14)
            } else {
                (ahead, 20 + 60 / ahead.len().min(60) as u8)
            };
            let sum: usize = judged.iter().map(|note| usize::from(note.velocity)).sum();
            let mean = (sum / judged.len()) as u8;
            if levels
                .last()
                .is_none_or(|last| last.1.abs_diff(mean) >= clear)
            {
                levels.push((first.start.to_f64(), mean));
            }
        }
        for &(time, velocity) in levels.iter().filter(|_| levels.len() > 1) {
            let step = usize::from(velocity.saturating_sub(13) / 15).min(7);
            self.direct(time, Direction::Dynamic(Dynamic::ALL[step]));
        }
    }

    /// Gives the opening tempo. Where the tempo sways from beat to beat, only its larger moves are written.
    pub fn tempos(&mut self, tempos: &[(f64, f64)], losses: &mut Losses) -> Frac {
        let start = self.starts.first().map_or(0.0, |first| first.0) + 0.1;
        let (before, later) = tempos.split_at(tempos.partition_point(|it| it.0 <= start));
        let opening = rounded(before.last().map_or(120.0, |it| it.1));
        let sways = later.len() > 8 && later.len() * 2 > self.bars.len();
        let mut current = opening;
        for (index, &(time, tempo)) in later.iter().enumerate() {
            let lasts = later.get(index + 1).map_or(f64::MAX, |next| next.0 - time);
            let is_slight = (tempo / current.to_f64()).ln().abs() < 0.08;
            if rounded(tempo) == current || lasts == 0.0 {
                continue;
            }
            let is_last_of_beat = (time + lasts).floor() > time.floor();
            if sways && (is_slight || !is_last_of_beat) {
                losses.left_out("Slight changes of tempo");
            } else {
                current = rounded(tempo);
                self.direct(time, Direction::Tempo(current));
            }
        }
        opening
    }
}

fn rounded(tempo: f64) -> Frac {
    Frac::nearest(tempo.min(1000.0), if tempo < 20.0 { 2 } else { 1 })
}
